"""From a mesh to a grid with only the arrays that VTK knows: on points and on cells."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lastbit.core.arrays import Indices
from lastbit.core.fields import Field, FlawedField, Location
from lastbit.formats.meshes.contents import Writable, in_space
from lastbit.formats.meshes.grid import LINE_KINDS, QUADRILATERAL_KINDS, TRIANGLE_KINDS, VERTEX, Cells, Grid
from lastbit.formats.meshes.grid_cells import CUBIC_QUADRILATERAL, Faces, faces
from lastbit.formats.meshes.grid_marks import OWN_VALUES, at_nodes, marked
from lastbit.formats.meshes.naming import DISCONTINUOUS, NODE_OF_POINT, check_writable, is_bookkeeping


def grid_of(mesh: Writable) -> Grid:
    for name in mesh.fields:
        check_writable(name)
    details = getattr(mesh.source, "details", None)
    came = details if isinstance(details, Grid) else _cells(mesh)
    blocks = faces(came)
    cells = np.concatenate([block.cells for block in blocks])
    element_of_cell = _element_of_cell(came, cells)
    fields = [f for f in mesh.fields.values() if not isinstance(f, FlawedField) or np.isfinite(f.values).any()]
    arrays = [field for field in came.fields if is_bookkeeping(field.name)]
    for field in fields:
        if field.location == Location.ELEMENT:
            same = (old.values for old in came.fields if (old.name, old.location) == (field.name, field.location))
            unchanged = (values for values in same if np.array_equal(values[cells], field.values, equal_nan=True))
            values = next(unchanged, field.values[element_of_cell])
            arrays.append(replace(field, values=values.astype(field.values.dtype)))
        else:
            arrays.append(field)
    grid = marked(replace(came, fields=arrays), fields)
    if any(field.location == Location.ELEMENT_NODE for field in fields):
        return _separated(grid, blocks, mesh)
    return grid


def _cells(mesh: Writable) -> Grid:
    cells, source = Cells(), mesh.source
    for kind, nodes in mesh.blocks:
        ordered = nodes[:, np.argsort(CUBIC_QUADRILATERAL)] if kind.width == 16 else nodes
        cells.add((TRIANGLE_KINDS | QUADRILATERAL_KINDS)[kind.width], ordered)
    if source is None:
        return replace(cells.grid(in_space(mesh.nodes)), node_tags=None, cell_tags=None)
    for other in source.others:
        cells.add(LINE_KINDS.get(other.nodes.shape[1], LINE_KINDS[4]) if other.dimension else VERTEX, other.nodes)
    for group in source.groups:
        cells.group(group.name, group.members + (0 if group.dimension == 2 else mesh.count), group.tag)
    tags = np.concatenate([source.element_tags, *(other.tags for other in source.others)])
    return replace(cells.grid(in_space(mesh.nodes, source), tags), node_tags=source.node_tags)


def _element_of_cell(grid: Grid, elements: Indices) -> Indices:
    """A cell array needs values on points and lines too. Each takes those of the element that it touches most."""
    result = np.zeros(len(grid.kinds), np.int64)
    result[elements] = np.arange(len(elements))
    if len(elements) < len(result):
        from scipy import sparse

        entries = np.ones(len(grid.connectivity)), grid.connectivity, np.append(0, grid.ends)
        incidence = sparse.csr_array(entries, (len(result), len(grid.points)), copy=True)
        rest = np.setdiff1d(np.arange(len(result)), elements)
        result[rest] = (incidence[rest] @ incidence[elements].T).argmax(axis=1).ravel()
    return result


def _separated(grid: Grid, blocks: list[Faces], mesh: Writable) -> Grid:
    """With elements that share no point: VTK has no other way to draw a jump.

    The nodes come first, each in the first element that has it. Later elements get copies.
    """
    places = np.concatenate([block.places.ravel() for block in blocks])
    again = np.delete(places, np.unique(grid.connectivity[places], return_index=True)[1])
    node_of_point = np.concatenate([np.arange(len(grid.points)), grid.connectivity[again]])
    connectivity = grid.connectivity.copy()
    connectivity[again] = len(grid.points) + np.arange(len(again))
    arrays = [Field(NODE_OF_POINT, Location.NODE, node_of_point)]
    for field in grid.fields:
        if field.location != Location.ELEMENT_NODE:
            arrays.append(replace(field, values=field.values[node_of_point]) if field.location == "node" else field)
            continue
        parts = _by_block(field, mesh)
        shown = [
            part if field.order in (None, block.kind.order) else at_nodes(part, field.order or 1, block.kind)
            for block, part in zip(blocks, parts, strict=True)
        ]
        # Points outside every element get one of the field's values, which leaves the colour scale alone.
        values = np.full((len(node_of_point), *shown[0].shape[2:]), shown[0][0, 0], np.result_type(*shown))
        for block, part in zip(blocks, shown, strict=True):
            values[connectivity[block.places]] = part
        arrays.append(Field(field.name, Location.NODE, values))
        arrays.append(Field(DISCONTINUOUS + field.name, Location.ELEMENT, np.ones(len(grid.kinds), np.uint8)))
        if any(field.order not in (None, block.kind.order) for block in blocks):
            own = np.zeros((len(grid.kinds), max(part[0].size for part in parts)), field.values.dtype)
            for block, part in zip(blocks, parts, strict=True):
                own[block.cells, : part[0].size] = part.reshape(len(part), -1)
            arrays.append(Field(OWN_VALUES + field.name, Location.ELEMENT, own))
    return replace(grid, points=grid.points[node_of_point], connectivity=connectivity, fields=arrays)


def _by_block(field: Field, mesh: Writable) -> list[NDArray[Any]]:
    """`[element, function, ...]` for each block."""
    kinds = mesh.types(field.order)
    if len(kinds) == 1:
        return [field.values]
    parts = np.split(field.values, [len(mesh.elements) * kinds[0].width])
    return [part.reshape(-1, kind.width, *part.shape[1:]) for kind, part in zip(kinds, parts, strict=True)]
