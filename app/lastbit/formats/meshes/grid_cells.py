"""Which of a grid's cells are a mesh's elements, in Gmsh's order of nodes, and which are its points and lines."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lastbit.core.arrays import Indices, first_index
from lastbit.core.errors import InputError
from lastbit.core.reference_element import QUADRILATERALS, TRIANGLES, ElementType
from lastbit.formats.meshes.contents import check_one_order, unsupported
from lastbit.formats.meshes.grid import Grid
from lastbit.formats.meshes.source import Cells, Group

# VTK's types of cell, with the sizes that make them our elements.
_TRIANGLES = {5: (3,), 7: (3,), 22: (6,), 69: (3, 6, 10)}
_QUADRILATERALS = {7: (4,), 8: (4,), 9: (4,), 23: (8,), 28: (9,), 70: (4, 9, 16)}
_EMPTY, _POINTS, _POLYLINE, _PIXEL, _BEZIER_CURVE = 0, (1, 2), 4, 8, 75
_POINTS_AND_LINES = (_EMPTY, *_POINTS, 3, _POLYLINE, 21, 35, 68, _BEZIER_CURVE)
# Any other size shows that the type is damaged, and that an element may be lost.
_FIXED_SIZES = {_EMPTY: 0, 1: 1, 3: 2, 21: 3, 35: 4}
_REFUSED = {
    "a triangle of {size} nodes": (5, 22, 34, 69),
    "a polygon of {size} nodes": (7,),
    "a quadrilateral of {size} nodes": (8, 9, 23, 28, 30, 70),
    "a Bézier cell": (76, 77),
    "a volume element": (*range(10, 17), 24, 25, 26, 27, 29, 31, 32, 33, 42, *range(71, 75), *range(78, 82)),
}
#: Where VTK lists each of Gmsh's 16 nodes: its last two edges run the other way, and its inside goes row by row.
CUBIC_QUADRILATERAL = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8, 11, 10, 12, 13, 15, 14]


@dataclass(frozen=True)
class Faces:
    """Elements of one type. `places[element, node of it]` indexes the grid's connectivity."""

    kind: ElementType
    cells: Indices
    places: Indices


def faces(grid: Grid) -> list[Faces]:
    """The triangles and then the quadrilaterals, if there are any."""
    triangles, quadrilaterals = (
        np.any([(grid.kinds == kind) & np.isin(grid.sizes, sizes) for kind, sizes in types.items()], axis=0)
        for types in (_TRIANGLES, _QUADRILATERALS)
    )
    if (refused := ~triangles & ~quadrilaterals & ~np.isin(grid.kinds, _POINTS_AND_LINES)).any():
        (cell,) = first_index(refused)
        kind = grid.kinds[cell]
        shape = next((name for name, known in _REFUSED.items() if kind in known), f"of VTK's type {kind}")
        raise unsupported(int(grid.tags[cell]), shape.format(size=grid.sizes[cell]))
    for fixed, size in _FIXED_SIZES.items():
        if len(odd := np.flatnonzero((grid.kinds == fixed) & (grid.sizes != size))):
            cause = f"it has {grid.sizes[odd[0]]} nodes, and VTK's type {fixed} has {size}"
            raise InputError(f"element {grid.tags[odd[0]]} is damaged: {cause}")
    check_one_order(*(np.unique(grid.sizes[mask]).tolist() for mask in (triangles, quadrilaterals)))
    blocks = []
    for types, mask in (TRIANGLES, triangles), (QUADRILATERALS, quadrilaterals):
        if len(cells := np.flatnonzero(mask)):
            places = grid.places(cells)
            if places.shape[1] == 16:
                places = places[:, CUBIC_QUADRILATERAL]
            elif (pixels := grid.kinds[cells] == _PIXEL).any():
                places[pixels] = places[pixels][:, [0, 1, 3, 2]]
            blocks.append(Faces(types[places.shape[1]], cells, places))
    return blocks


def check_nodes(grid: Grid) -> None:
    if (outside := (grid.connectivity < 0) | (grid.connectivity >= len(grid.points))).any():
        (place,) = first_index(outside)
        tag = grid.tags[np.searchsorted(grid.ends, place, side="right")]
        node = grid.connectivity[place] + (grid.node_tags is not None)
        raise InputError(f"element {tag} has a node out of range: there is no node {node}")


def others_and_groups(grid: Grid, elements: Indices) -> tuple[tuple[Cells, ...], tuple[Group, ...]]:
    """As `Source` has them. `elements` are the cells that the mesh has."""
    pieces: dict[int, list[tuple[int, int, list[int]]]] = {}
    ends, tags = grid.ends, grid.tags
    spare = int(tags.max())
    for cell in np.flatnonzero(np.isin(grid.kinds, _POINTS_AND_LINES[1:])).tolist():
        nodes = grid.connectivity[ends[cell] - grid.sizes[cell] : ends[cell]].tolist()
        for i, piece in enumerate(_pieces(int(grid.kinds[cell]), nodes)):
            spare += i > 0
            pieces.setdefault(len(piece), []).append((cell, spare if i else int(tags[cell]), piece))
    listed = [[np.array(column, np.int64) for column in zip(*pieces[size], strict=True)] for size in sorted(pieces)]
    others = tuple(Cells(min(nodes.shape[1] - 1, 1), nodes, own) for _, own, nodes in listed)
    origins = np.array([cell for size in sorted(pieces) for cell, _, _ in pieces[size]], np.int64)
    is_line = np.arange(len(origins)) >= len(pieces.get(1, ()))
    groups = []
    for (tag, name), cells in grid.groups.items():
        inside = np.zeros(len(grid.kinds), bool)
        inside[cells] = True
        for dimension, mask in enumerate([inside[origins] & ~is_line, inside[origins] & is_line, inside[elements]]):
            if mask.any():
                groups.append(Group(name, dimension, tag, np.flatnonzero(mask)))
    return others, tuple(groups)


def _pieces(kind: int, nodes: list[int]) -> list[list[int]]:
    if kind in _POINTS or len(nodes) < 2:
        return [[node] for node in nodes]
    if kind == _POLYLINE:
        return [nodes[i : i + 2] for i in range(len(nodes) - 1)]
    # A Bézier curve's other points do not lie on it.
    return [nodes[:2] if kind == _BEZIER_CURVE else nodes]
