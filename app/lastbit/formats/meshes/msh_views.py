"""Parses Gmsh's sections of data."""

from __future__ import annotations

import re
from dataclasses import dataclass

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Location
from lastbit.formats.meshes.msh_schemes import Scheme
from lastbit.formats.meshes.msh_stream import Numbers, Stream
from lastbit.formats.meshes.naming import COMPONENTS

LOCATIONS = {"NodeData": Location.NODE, "ElementData": Location.ELEMENT, "ElementNodeData": Location.ELEMENT_NODE}

# Tags, and their values as [tag, value of it, component].
Run = tuple[Indices, Doubles]


@dataclass(frozen=True)
class Part:
    """One section: a view at one time step on one partition."""

    name: str
    location: Location
    step: int
    partition: int
    components: int
    unpadded: int | None
    scheme: Scheme | None
    runs: list[Run]


def unquoted(line: str) -> str:
    return line[1:-1] if len(line) > 1 and line[0] == line[-1] == '"' else line


def read_part(stream: Stream, schemes: dict[str, Scheme | None]) -> Part:
    location = LOCATIONS[stream.section]
    strings = [unquoted(stream.line()) for _ in range(stream.integer())]
    name, scheme, note = [*strings, "", "", ""][:3]
    try:
        for _ in range(stream.integer()):
            stream.line()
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
    unpadded = int(match[1]) if (match := re.fullmatch(COMPONENTS + "([1-9])", note)) else None
    return Part(name, location, step, partition, components, unpadded, schemes.get(scheme), runs)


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
