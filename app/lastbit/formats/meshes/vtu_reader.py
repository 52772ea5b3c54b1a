"""Reads VTK's unstructured grids. Nodes and elements are named by their place in the file, from 0."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lastbit.core.arrays import Doubles, Indices, first_index
from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Field, Location
from lastbit.formats.meshes.contents import Contents, check_one_order, in_space, unsupported
from lastbit.formats.meshes.naming import DISCONTINUOUS, NODE_OF_POINT, is_bookkeeping
from lastbit.formats.meshes.vtu_document import Document

# VTK's types of cell with the sizes that make them our triangles, whose nodes VTK orders as Gmsh does.
_TRIANGLES = {5: (3,), 7: (3,), 22: (6,), 69: (3, 6, 10)}
_POINTS_AND_LINES = (0, 1, 2, 3, 4, 21, 35, 68, 75)
_REFUSED = {
    "a triangle of {size} nodes": (5, 22, 34, 69),
    "a polygon of {size} nodes": (7,),
    "a quadrilateral": (8, 9, 23, 28, 30, 70, 77),
    "a volume element": (*range(10, 17), 24, 25, 26, 27, 29, 31, 32, 33, 42, *range(71, 75), *range(78, 82)),
}
# The bit of vtkGhostType that marks a copy of another partition's cell.
_GHOST = 1


def read(data: bytes) -> Contents:
    document = Document(data)
    point_count, cell_count = document.count("NumberOfPoints"), document.count("NumberOfCells")
    cells, elements = _triangles(document, cell_count)
    points = document.array(document.piece.find("Points/DataArray"), "the array of points", point_count).astype(float)
    if points.shape[1] not in (2, 3):
        raise InputError(f"its points have {points.shape[1]} coordinates, not 3")
    if (outside := (elements < 0) | (elements >= point_count)).any():
        place = first_index(outside)
        raise InputError(f"element {cells[place[0]]} has a node out of range: there is no node {elements[place]}")
    fields = [Field(name, Location.NODE, values) for name, values in _arrays(document, "PointData", point_count)]
    fields += [Field(name, Location.ELEMENT, rows[cells]) for name, rows in _arrays(document, "CellData", cell_count)]
    contents = Contents(
        points if points.shape[1] == 3 else in_space(points), elements, np.arange(point_count), cells, fields
    )
    if document.piece.find(f"PointData/DataArray[@Name='{NODE_OF_POINT}']") is None:
        return contents
    names = [element.get("Name", "") for element in document.piece.iterfind("CellData/DataArray")]
    discontinuous = {name.removeprefix(DISCONTINUOUS) for name in names if name.startswith(DISCONTINUOUS)}
    return _rejoined(contents, _integers(document, "PointData", NODE_OF_POINT, point_count), discontinuous)


def _integers(document: Document, parent: str, name: str, count: int) -> Indices:
    what = f"the array '{name}'"
    values = document.array(document.piece.find(f"{parent}/DataArray[@Name='{name}']"), what, count)
    if values.shape[1] != 1 or (
        values.dtype.kind == "f" and not ((values == values.round()) & (abs(values) < 2**53)).all()
    ):
        raise InputError(f"{what} must hold single whole numbers")
    return values[:, 0].astype(np.int64)


def _triangles(document: Document, count: int) -> tuple[Indices, Indices]:
    """The cells that are triangles, and their points."""
    kinds, ends = (_integers(document, "Cells", name, count) for name in ("types", "offsets"))
    sizes = np.diff(ends, prepend=0)
    if (sizes < 0).any():
        raise InputError("the array 'offsets' must not decrease")
    wanted = np.zeros(count, dtype=bool)
    for kind, allowed in _TRIANGLES.items():
        wanted |= (kinds == kind) & np.isin(sizes, allowed)
    if (refused := ~wanted & ~np.isin(kinds, _POINTS_AND_LINES)).any():
        (cell,) = first_index(refused)
        shape = next((name for name, known in _REFUSED.items() if kinds[cell] in known), f"of VTK's type {kinds[cell]}")
        raise unsupported(cell, shape.format(size=sizes[cell]))
    if document.piece.find("CellData/DataArray[@Name='vtkGhostType']") is not None:
        wanted &= _integers(document, "CellData", "vtkGhostType", count) & _GHOST == 0
    cells = np.flatnonzero(wanted)
    check_one_order(np.unique(sizes[cells]).tolist())
    connectivity = _integers(document, "Cells", "connectivity", int(ends[-1]))
    return cells, connectivity[ends[cells, None] + np.arange(-sizes[cells[0]], 0)]


def _arrays(document: Document, parent: str, count: int) -> list[tuple[str, Doubles]]:
    arrays = []
    for element in document.piece.iterfind(f"{parent}/DataArray"):
        name = element.get("Name", "")
        if not is_bookkeeping(name) and element.get("type") != "String":
            values = document.array(element, f"field '{shortened(name)}'", count).astype(np.float64)
            arrays.append((name, values[:, 0] if values.shape[1] == 1 else values))
    return arrays


def _rejoined(contents: Contents, node_of_point: Indices, discontinuous: set[str]) -> Contents:
    """Undo the writer's copying of nodes."""
    _, first, nodes = np.unique(node_of_point, return_index=True, return_inverse=True)

    def is_continuous(values: Doubles) -> bool:
        return np.array_equal(values[first][nodes], values, equal_nan=True)

    if not is_continuous(contents.points):
        raise InputError(f"its points no longer agree with the array '{NODE_OF_POINT}'; remove that array")
    fields = []
    for field in contents.fields:
        if field.location == Location.ELEMENT:
            fields.append(field)
        elif field.name in discontinuous or not is_continuous(field.values):
            fields.append(Field(field.name, Location.ELEMENT_NODE, field.values[contents.elements]))
        else:
            fields.append(replace(field, values=field.values[first]))
    return Contents(contents.points[first], nodes[contents.elements], first, contents.element_tags, fields)
