"""Reads Exodus II. meshio's reader would lose the side sets, the blocks' names and all time steps but the first."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Field, Location
from lastbit.formats.meshes.companions import library
from lastbit.formats.meshes.grid import (
    LINE_KINDS,
    QUADRILATERAL_KINDS,
    TRIANGLE_KINDS,
    VERTEX,
    Cells,
    Grid,
    parsing,
    series,
    side,
)
from lastbit.formats.text import decoded

# By the start of the type's name, and then by the number of nodes. Exodus orders these nodes as VTK does.
_LINES = {size: LINE_KINDS[size] for size in (2, 3)}
_TRIANGLES = {size: TRIANGLE_KINDS[size] for size in (3, 6)}
_QUADRILATERALS = {size: QUADRILATERAL_KINDS[size] for size in (4, 8, 9)}
_KINDS = {"TRI": _TRIANGLES, "QUA": _QUADRILATERALS, "SHE": _QUADRILATERALS, "SPH": {1: VERTEX}, "CIR": {1: VERTEX}}
_KINDS |= dict.fromkeys(("BAR", "BEA", "TRU", "EDG"), _LINES)


def read(data: bytes) -> Grid:
    with parsing("Exodus"), library("netCDF4").Dataset("mesh", memory=data) as file:
        file.set_auto_chartostring(False)
        if "num_nodes" not in file.dimensions:
            raise InputError("is netCDF or HDF5, but neither Exodus nor MED; of an XDMF pair, give the .xdmf file")
        return _grid(file.variables)


def _grid(variables: Any) -> Grid:
    axes = [variables[name][:] for name in ("coordx", "coordy", "coordz") if name in variables]
    points = _filled(np.ma.stack(axes) if axes else variables["coord"][:]).T
    cells, counts = Cells(), {}
    # Of each element: its nodes, and how many faces come before its edges among its sides.
    elements: list[tuple[list[int], int]] = []
    for index, number, name in _entities(variables, "connect", "eb"):
        block = variables[f"connect{index}"]
        shape, nodes = block.elem_type.upper(), np.asarray(block[:], np.int64) - 1
        if (kind := _KINDS.get(shape[:3], {}).get(nodes.shape[-1])) is None:
            raise InputError(f"block {number} has elements of type {shortened(shape)}, which are not supported")
        cells.group(name, cells.add(kind, nodes), number)
        counts[index] = len(nodes)
        faces = 2 * ("SHELL" in shape or (shape.startswith("TRI") and points.shape[1] == 3))
        elements += [(row, faces) for row in nodes.tolist()]
    for index, number, name in _entities(variables, "elem_ss", "ss"):
        owners, sides = (np.asarray(variables[f"{part}_ss{index}"][:]) - 1 for part in ("elem", "side"))
        if ((owners < 0) | (owners >= len(elements))).any():
            raise InputError(f"side set {number} names an element that is not there")
        for owner, which in zip(owners.tolist(), sides.tolist(), strict=True):
            row, faces = elements[owner]
            cells.group(name, [owner] if which < faces else cells.derived([side(row, which - faces)]), number)
    for index, number, name in _entities(variables, "node_ns", "ns"):
        cells.group(name, cells.derived((np.asarray(variables[f"node_ns{index}"][:]) - 1)[:, None].tolist()), number)
    grid = cells.grid(points, variables["elem_num_map"][:] if "elem_num_map" in variables else None)
    if "node_num_map" in variables:
        grid.node_tags = np.asarray(variables["node_num_map"][:], np.int64)
    grid.fields = _fields(variables, counts, cells.count)
    return grid


def _fields(variables: Any, counts: dict[int, int], cell_count: int) -> list[Field]:
    times = _filled(variables["time_whole"][:]).tolist() if "time_whole" in variables else []
    fields = []
    for i, name in enumerate(_names(variables, "name_nod_var") if times else []):
        own = f"vals_nod_var{i + 1}"
        values = _filled(variables[own][:] if own in variables else variables["vals_nod_var"][:, i])
        fields += series(name, Location.NODE, list(zip(times, values, strict=True)))
    for i, name in enumerate(_names(variables, "name_elem_var") if times else []):
        values, start = np.full((len(times), cell_count), np.nan), 0
        for index, count in counts.items():
            if (own := f"vals_elem_var{i + 1}eb{index}") in variables:
                values[:, start : start + count] = _filled(variables[own][:])
            start += count
        fields += series(name, Location.ELEMENT, list(zip(times, values, strict=True)))
    return fields


def _entities(variables: Any, stem: str, prefix: str) -> list[tuple[int, int, str]]:
    """Each block's or set's place from 1, its number and its name."""
    indices = sorted(int(match[1]) for key in variables if (match := re.fullmatch(rf"{stem}(\d+)", key)))
    names = dict(enumerate(_names(variables, f"{prefix}_names"), 1))
    numbers = {i: int(variables[f"{prefix}_prop1"][i - 1]) for i in indices}
    # Other formats number their groups from 1, so a lower number lives on as a name.
    return [(i, n, names.get(i) or ("" if n > 0 else f"{prefix} {n}")) for i, n in numbers.items()]


def _names(variables: Any, key: str) -> list[str]:
    rows: Any = np.ma.filled(variables[key][:], b"\0") if key in variables else []
    return [decoded(row.tobytes().partition(b"\0")[0]).strip() for row in rows]


def _filled(values: Any) -> NDArray[np.float64]:
    """What was never written is NaN, not netCDF's large number."""
    return np.asarray(np.ma.filled(values.astype(np.float64), np.nan))
