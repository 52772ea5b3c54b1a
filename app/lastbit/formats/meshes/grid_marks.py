"""The arrays in which a VTK file keeps what VTK has no place for: groups, tags, and the fields' kinds and times."""

from __future__ import annotations

import json
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Field, Location
from lastbit.core.reference_element import ElementType, element_type
from lastbit.formats.meshes.grid import Grid, parsing, whole

VERSION = 1
#: JSON in UTF-8, among the grid's constants.
DESCRIPTION = "lastbit:description"
#: The start of the name of a cell array with the values of a discontinuous field of another order.
OWN_VALUES = "lastbit:values:"
#: Where meshio has each cell's group, and so do the programs that read its files.
PHYSICAL = "gmsh:physical"
_NODE_TAG, _CELL_TAG, _GROUP = "lastbit:node_tag", "lastbit:cell_tag", "lastbit:group:"
_PROPERTIES = {"kind": str, "order": int, "view": str, "step": int, "time": float}


def marked(grid: Grid, fields: list[Field]) -> Grid:
    """With arrays for the grid's groups and tags, and for the properties of these fields."""
    arrays = []
    if grid.node_tags is not None and grid.cell_tags is not None:
        arrays += [Field(_NODE_TAG, Location.NODE, grid.node_tags), Field(_CELL_TAG, Location.ELEMENT, grid.cell_tags)]
    physical, groups = np.zeros(len(grid.kinds), np.int64), []
    for i, ((tag, name), cells) in enumerate(grid.groups.items()):
        inside = np.zeros(len(grid.kinds), np.uint8)
        inside[cells] = 1
        physical[(inside == 1) & (physical == 0)] = tag
        label = "".join(c if c.isprintable() else "?" for c in name) or tag
        groups.append({"array": f"{_GROUP}{i}:{label}", "tag": int(tag), "name": name})
        arrays.append(Field(f"{_GROUP}{i}:{label}", Location.ELEMENT, inside))
    if physical.any() and all(field.name != PHYSICAL for field in grid.fields):
        arrays.append(Field(PHYSICAL, Location.ELEMENT, physical))
    properties = {field.name: given for field in fields if (given := _properties(vars(field)))}
    if not arrays and not properties:
        return grid
    text = json.dumps({"version": VERSION, "fields": properties, "groups": groups})
    constants = grid.constants | {DESCRIPTION: np.frombuffer(text.encode(), np.uint8)}
    return replace(grid, fields=grid.fields + arrays, constants=constants)


def unmarked(grid: Grid) -> tuple[Grid, dict[str, dict[str, Any]]]:
    """With its groups and tags in their places, and the properties of its fields by name."""
    on_cells = {field.name: field.values for field in grid.fields if field.location == Location.ELEMENT}
    on_nodes = {field.name: field.values for field in grid.fields if field.location == Location.NODE}
    if DESCRIPTION not in grid.constants:
        return replace(grid, groups=grid.groups or _physical_groups(grid, on_cells.get(PHYSICAL))), {}
    with parsing("VTK"):
        description = json.loads(grid.constants[DESCRIPTION].astype(np.uint8).tobytes())
        if description["version"] != VERSION:
            raise InputError(f"has marks of version {shortened(description['version'])}, and needs a newer lastbit")
        properties = {name: _properties(given) for name, given in description["fields"].items()}
        groups = {
            (int(group["tag"]), str(group["name"])): np.flatnonzero(on_cells[group["array"]])
            for group in description["groups"]
            if group["array"] in on_cells
        }
    constants = {name: values for name, values in grid.constants.items() if name != DESCRIPTION}
    grid = replace(grid, groups=groups, constants=constants)
    nodes, cells = on_nodes.get(_NODE_TAG), on_cells.get(_CELL_TAG)
    if nodes is not None and cells is not None and _can_be_tags(nodes) and _can_be_tags(cells):
        grid.node_tags, grid.cell_tags = nodes.astype(np.int64), cells.astype(np.int64)
    return grid, properties


def at_nodes(values: NDArray[Any], order: int, kind: ElementType) -> Doubles:
    """`values[element, function, ...]` of this order, evaluated at the nodes of elements of this kind."""
    weights = element_type(kind.corners, order).values(kind.points)
    with np.errstate(all="ignore"):
        return np.asarray(np.einsum("nf,ef...->en...", weights, values))


def _properties(given: dict[str, Any]) -> dict[str, Any]:
    return {name: convert(given[name]) for name, convert in _PROPERTIES.items() if given.get(name) is not None}


def _can_be_tags(values: NDArray[Any]) -> bool:
    """A filter may have copied or interpolated them."""
    return values.ndim == 1 and values.dtype.kind in "iu" and len(np.unique(values)) == len(values)


def _physical_groups(grid: Grid, physical: NDArray[Any] | None) -> dict[tuple[int, str], Any]:
    if physical is None or physical.ndim != 1:
        return {}
    tags = whole(physical, f"the array '{PHYSICAL}'")
    return {(tag, ""): np.flatnonzero(tags == tag) for tag in np.unique(tags[tags > 0]).tolist()}
