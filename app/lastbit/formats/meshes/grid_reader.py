"""From a grid to the contents of a mesh."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lastbit.core.errors import InputError
from lastbit.core.fields import Field, FlawedField, Location
from lastbit.formats.meshes.contents import Contents, in_space, no_cells
from lastbit.formats.meshes.grid import Grid, whole
from lastbit.formats.meshes.grid_cells import Faces, check_nodes, faces, others_and_groups
from lastbit.formats.meshes.grid_marks import OWN_VALUES, at_nodes, unmarked
from lastbit.formats.meshes.naming import DISCONTINUOUS, NODE_OF_POINT, field_error, is_bookkeeping

_GHOST_TYPE, _GHOST_LEVELS, _DEGREES = "vtkGhostType", "vtkGhostLevels", "HigherOrderDegrees"
# The bits of vtkGhostType for a copy of another partition's cell, a cell that finer ones replace, and a hidden one.
_GHOST = 1 | 8 | 32


def contents(grid: Grid) -> Contents:
    """Its `details` are the grid, from which the same cells are written again."""
    _check_lengths(grid)
    check_nodes(grid)
    grid, properties = unmarked(_rejoined(grid))
    grid = _without_ghosts(grid)
    blocks = faces(grid)
    cells = np.concatenate([block.cells for block in blocks])
    if (degrees := _array(grid, _DEGREES)) is not None and degrees.ndim == 2:
        uneven = (grid.kinds == 70) & (degrees[:, 0] != degrees[:, 1])
        if uneven.any():
            raise InputError(f"element {grid.tags[uneven][0]} has different orders in its two directions")
    fields = [
        _on_mesh(replace(field, **properties.get(field.name, {})), grid, blocks)
        for field in grid.fields
        if not is_bookkeeping(field.name)
    ]
    missing = np.full(len(cells), np.nan)
    fields += [FlawedField(name, Location.ELEMENT, missing, flaw=why) for name, why in grid.unread.items()]
    nodes = {block.kind.corners: grid.connectivity[block.places] for block in blocks}
    others, groups = others_and_groups(grid, cells)
    # The mesh has the rest. Only values on points and lines would be lost.
    kept = [
        field
        for field in grid.fields
        if not field.name.startswith(("lastbit:", _GHOST_TYPE, _GHOST_LEVELS))
        and (is_bookkeeping(field.name) or (field.location == Location.ELEMENT and len(cells) < len(grid.kinds)))
    ]
    points = grid.points if grid.points.shape[1] == 3 else in_space(grid.points)
    return Contents(
        points,
        nodes.get(3, no_cells(3)),
        np.arange(len(points)) if grid.node_tags is None else grid.node_tags,
        grid.tags[cells],
        fields,
        quadrilaterals=nodes.get(4, no_cells(4)),
        others=others,
        groups=groups,
        details=replace(grid, points=points, fields=kept),
        warnings=tuple(f"may be incomplete: {sign}" for sign in grid.warnings),
    )


def _array(grid: Grid, name: str, location: Location = Location.ELEMENT) -> NDArray[Any] | None:
    return next((field.values for field in grid.fields if (field.name, field.location) == (name, location)), None)


def _check_lengths(grid: Grid) -> None:
    if grid.points.shape[1] not in (2, 3):
        raise InputError(f"its points have {grid.points.shape[1]} coordinates, not 2 or 3")
    for tags, count in (grid.node_tags, len(grid.points)), (grid.cell_tags, len(grid.kinds)):
        if tags is not None and tags.shape != (count,):
            raise InputError(f"has {tags.size:,} numbers for {count:,} nodes or elements")
    counts = {"node": len(grid.points), "element": len(grid.kinds), "element_node": len(grid.connectivity)}
    for field in grid.fields:
        if len(field.values) != counts[field.location]:
            raise field_error(field.name, f"has {len(field.values):,} values, not {counts[field.location]:,}")


def _without_ghosts(grid: Grid) -> Grid:
    real = np.ones(len(grid.kinds), bool)
    for name, bits in (_GHOST_TYPE, _GHOST), (_GHOST_LEVELS, 255):
        if (marks := _array(grid, name)) is not None:
            real &= ~(whole(marks, f"the array '{name}'") & bits).reshape(len(real), marks[:1].size).any(axis=1)
    if real.all():
        return grid
    masks = {"node": slice(None), "element": real, "element_node": np.repeat(real, grid.sizes)}
    return replace(
        grid,
        kinds=grid.kinds[real],
        sizes=grid.sizes[real],
        connectivity=grid.connectivity[np.repeat(real, grid.sizes)],
        fields=[replace(field, values=field.values[masks[field.location]]) for field in grid.fields],
        cell_tags=grid.tags[real],
        groups={key: (np.cumsum(real) - 1)[cells[real[cells]]] for key, cells in grid.groups.items()},
    )


def _rejoined(grid: Grid) -> Grid:
    """Undo the writer's copying of nodes."""
    if (node_of_point := _array(grid, NODE_OF_POINT, Location.NODE)) is None:
        return grid
    if node_of_point.ndim != 1:
        raise InputError(f"the array '{NODE_OF_POINT}' must hold single whole numbers")
    _, first, nodes = np.unique(node_of_point, return_index=True, return_inverse=True)

    def is_continuous(values: NDArray[Any]) -> bool:
        return np.array_equal(values[first][nodes], values, equal_nan=True)

    def rejoined(field: Field) -> Field:
        if field.location != Location.NODE:
            return field
        if _array(grid, DISCONTINUOUS + field.name) is not None or not is_continuous(field.values):
            return replace(field, location=Location.ELEMENT_NODE, values=field.values[grid.connectivity])
        return replace(field, values=field.values[first])

    if not is_continuous(grid.points):
        raise InputError(f"its points no longer agree with the array '{NODE_OF_POINT}'; remove that array")
    fields = [rejoined(field) for field in grid.fields]
    return replace(grid, points=grid.points[first], connectivity=nodes[grid.connectivity], fields=fields)


def _on_mesh(field: Field, grid: Grid, blocks: list[Faces]) -> Field:
    if field.location == Location.NODE:
        return replace(field, order=None)
    if field.location == Location.ELEMENT:
        return replace(field, values=np.concatenate([field.values[block.cells] for block in blocks]), order=None)
    parts = [field.values[block.places] for block in blocks]
    if field.order is not None and any(block.kind.order != field.order for block in blocks):
        own = _own_values(field, grid, blocks)
        field, parts = (field, own) if own else (replace(field, order=None), parts)
    if len(parts) > 1:
        parts = [np.concatenate([part.reshape(-1, *part.shape[2:]) for part in parts])]
    return replace(field, values=parts[0])


def _own_values(field: Field, grid: Grid, blocks: list[Faces]) -> list[NDArray[Any]]:
    """In the field's own order; none if another program has since changed the values that it shows."""
    stored, order = _array(grid, OWN_VALUES + field.name), field.order
    if stored is None or order is None or order not in (1, 2, 3):
        return []
    widths = [block.kind.of_order(order).width for block in blocks]
    if stored[0].size != max(widths) * field.values[0].size:
        return []
    stored = stored.reshape(len(stored), -1, *field.values.shape[1:])
    parts = [stored[block.cells, :width] for block, width in zip(blocks, widths, strict=True)]
    for block, part in zip(blocks, parts, strict=True):
        # The evaluation may round differently on another machine.
        slack = 1e-13 * np.abs(part[np.isfinite(part)]).max(initial=0)
        shown = part if block.kind.order == order else at_nodes(part, order, block.kind)
        if not np.allclose(shown, field.values[block.places], rtol=0, atol=slack, equal_nan=True):
            return []
    return parts
