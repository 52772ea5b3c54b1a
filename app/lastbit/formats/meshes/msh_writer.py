"""Writes Gmsh's formats 2.2 and 4.1. A tag is an index plus one, and all elements lie on one surface."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core.fields import Field, Location
from lastbit.formats.meshes.contents import Writable, in_space
from lastbit.formats.meshes.msh_sections import TRIANGLES
from lastbit.formats.meshes.msh_views import LOCATIONS
from lastbit.formats.meshes.naming import COMPONENTS, check_writable, field_error

_INT, _SIZE, _DOUBLE = "<i4", "<u8", "<f8"
_TYPES = {count: kind for kind, count in TRIANGLES.items()}
_SECTIONS = {str(location): section for section, location in LOCATIONS.items()}
# Gmsh reads a name into a buffer of 256 bytes, with its quotes and the end of its line.
_LONGEST_NAME = 250
_ROWS_AT_ONCE = 10_000


class _Output:
    def __init__(self, file: BinaryIO, binary: bool) -> None:
        self.file, self.binary = file, binary

    def lines(self, *lines: object) -> None:
        self.file.write("".join(f"{line}\n" for line in lines).encode())

    def table(self, count: int, *groups: tuple[str, ArrayLike]) -> None:
        """`count` rows from groups of columns. A flat list is the same in every row."""
        arrays = [np.asarray(values, dtype) for dtype, values in groups]
        arrays = [np.broadcast_to(array, (count, array.shape[-1])) for array in arrays]
        for start in range(0, count, _ROWS_AT_ONCE):
            chunks = [array[start : start + _ROWS_AT_ONCE] for array in arrays]
            if self.binary:
                self.file.write(np.hstack([np.ascontiguousarray(chunk).view(np.uint8) for chunk in chunks]).tobytes())
            else:
                # repr gives the shortest digits that read back as the same double.
                rows = np.hstack([chunk.astype(object) for chunk in chunks]).tolist()
                self.lines(*(" ".join(map(repr, row)) for row in rows))

    @contextmanager
    def section(self, name: str) -> Iterator[None]:
        self.lines(f"${name}")
        yield
        self.lines(f"\n$End{name}" if self.binary else f"$End{name}")


def write(mesh: Writable, path: Path, version: str, binary: bool) -> None:
    for name in mesh.fields:
        _check_name(name)
    with path.open("wb") as file:
        output = _Output(file, binary)
        with output.section("MeshFormat"):
            output.lines(f"{version} {1 if binary else 0} 8")
            if binary:
                output.table(1, (_INT, [1]))
        (_mesh_2 if version == "2.2" else _mesh_4)(output, mesh)
        for field in mesh.fields.values():
            _view(output, field, mesh.layout(field.location))


def _check_name(name: str) -> None:
    check_writable(name)
    if any(character in '"\n\r\0' for character in name):
        raise field_error(name, "has a double quote, line break or NUL in its name, which .msh cannot hold")
    if len(name.encode()) > _LONGEST_NAME:
        raise field_error(name, f"has a name longer than the {_LONGEST_NAME} bytes that Gmsh reads")


def _tags(count: int) -> ArrayLike:
    return np.arange(1, count + 1)[:, None]


def _mesh_2(output: _Output, mesh: Writable) -> None:
    count = len(mesh.nodes)
    with output.section("Nodes"):
        output.lines(count)
        output.table(count, (_INT, _tags(count)), (_DOUBLE, in_space(mesh.nodes)))
    count, kind = len(mesh.elements), _TYPES[mesh.elements.shape[1]]
    with output.section("Elements"):
        output.lines(count)
        # Two labels: no physical group, and surface 1. In binary their number and the type are given once.
        labels = [0, 1] if output.binary else [kind, 2, 0, 1]
        if output.binary:
            output.table(1, (_INT, [kind, count, 2]))
        output.table(count, (_INT, _tags(count)), (_INT, labels), (_INT, mesh.elements + 1))


def _mesh_4(output: _Output, mesh: Writable) -> None:
    points = in_space(mesh.nodes)
    with output.section("Entities"):
        output.table(1, (_SIZE, [0, 0, 1, 0]))
        output.table(1, (_INT, [1]), (_DOUBLE, points.min(axis=0)), (_DOUBLE, points.max(axis=0)), (_SIZE, [0, 0]))
    count = len(points)
    with output.section("Nodes"):
        output.table(1, (_SIZE, [1, count, 1, count]))
        output.table(1, (_INT, [2, 1, 0]), (_SIZE, [count]))
        output.table(count, (_SIZE, _tags(count)))
        output.table(count, (_DOUBLE, points))
    count = len(mesh.elements)
    with output.section("Elements"):
        output.table(1, (_SIZE, [1, count, 1, count]))
        output.table(1, (_INT, [2, 1, _TYPES[mesh.elements.shape[1]]]), (_SIZE, [count]))
        output.table(count, (_SIZE, _tags(count)), (_SIZE, mesh.elements + 1))


def _view(output: _Output, field: Field, layout: tuple[int, ...]) -> None:
    count = layout[0]
    values = field.values.reshape(*layout, -1)
    components = values.shape[-1]
    if components > 9:
        raise field_error(field.name, f"has {components:,} components, and a Gmsh view at most 9; write .vtu instead")
    padded = next(size for size in (1, 3, 9) if size >= components)
    strings = [field.name]
    if components != padded or field.values.shape[len(layout) :] == (1,):
        # The second string would name an interpolation scheme. Gmsh ignores the third.
        strings += ["", f"{COMPONENTS}{components}"]
        values = np.concatenate([values, np.zeros((*layout, padded - components))], axis=-1)
    widths = [(_INT, layout[1:])] if field.location == Location.ELEMENT_NODE else []
    with output.section(_SECTIONS[field.location]):
        output.lines(len(strings), *(f'"{string}"' for string in strings))
        # One real, the time; three integers, the first of which is the time step.
        output.lines(1, 0.0, 3, 0, padded, count)
        output.table(count, (_INT, _tags(count)), *widths, (_DOUBLE, values.reshape(count, -1)))
