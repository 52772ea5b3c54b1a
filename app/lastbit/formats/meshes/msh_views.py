"""Reads and writes Gmsh's sections of data."""

from __future__ import annotations

from dataclasses import dataclass

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Location
from lastbit.formats.meshes.msh_notes import Notes
from lastbit.formats.meshes.msh_output import DOUBLE, INT, Output
from lastbit.formats.meshes.msh_schemes import Scheme, write_scheme
from lastbit.formats.meshes.msh_stream import Numbers, Stream, unquoted

LOCATIONS = {"NodeData": Location.NODE, "ElementData": Location.ELEMENT, "ElementNodeData": Location.ELEMENT_NODE}
_SECTIONS = {location: section for section, location in LOCATIONS.items()}

# Tags, and their values as [tag, value of it, component].
Run = tuple[Indices, Doubles]


@dataclass(frozen=True)
class Part:
    """One section: a view at one time step on one partition."""

    name: str
    location: Location
    step: int
    time: float
    partition: int
    components: int
    notes: Notes
    scheme: Scheme | None
    runs: list[Run]


def read_part(stream: Stream, schemes: dict[str, Scheme]) -> Part:
    location = LOCATIONS[stream.section]
    strings = [unquoted(stream.line()) for _ in range(stream.integer())]
    name, scheme = [*strings, "", ""][:2]
    try:
        notes = Notes.parse(strings[2:])
        reals = [stream.real() for _ in range(stream.integer())]
        integers = [stream.integer() for _ in range(stream.integer())]
        if len(integers) < 3 or integers[1] < 1:
            raise InputError(f"${stream.section} must declare a time step, a number of components and a length")
        step, components, count, partition = [*integers, 0][:4]
        if location == Location.ELEMENT_NODE and scheme and scheme not in schemes:
            raise InputError(f"its interpolation scheme '{shortened(scheme)}' is not defined before it")
        with stream.numbers() as numbers:
            runs = _runs(numbers, location, count, components)
    except InputError as error:
        raise InputError(f"field '{shortened(name)}': {error}") from None
    return Part(name, location, step, [*reals, 0.0][0], partition, components, notes, schemes.get(scheme), runs)


def write_part(output: Output, part: Part) -> None:
    strings = [part.name, part.scheme.name if part.scheme else "", *part.notes.strings()]
    strings = strings if any(strings[1:]) else strings[:1]
    integers = [part.step, part.components, sum(len(tags) for tags, _ in part.runs)]
    integers += [part.partition] if part.partition else []
    if part.scheme:
        write_scheme(output, part.scheme)
    with output.section(_SECTIONS[part.location]):
        output.lines(len(strings), *(f'"{string}"' for string in strings), 1, part.time, len(integers), *integers)
        for tags, values in part.runs:
            count, width, components = values.shape
            widths = [width] if part.location == Location.ELEMENT_NODE else []
            output.table(
                count, (INT, tags[:, None]), (INT, widths), (DOUBLE, values.reshape(count, width * components))
            )


def _runs(numbers: Numbers, location: Location, left: int, components: int) -> list[Run]:
    # These tags are ints even in format 4.1.
    if location != Location.ELEMENT_NODE:
        tags, values = numbers.table(left, ("int", 1), ("double", components))
        return [(tags[:, 0], values[:, None])]
    runs = []
    while left > 0:
        (width,) = numbers.peek(("int", 1), ("int", 1))
        tags, _, values = numbers.run(left, 1, ("int", 1), ("int", 1), ("double", width * components))
        runs.append((tags[:, 0], values.reshape(len(tags), width, components)))
        left -= len(tags)
    return runs
