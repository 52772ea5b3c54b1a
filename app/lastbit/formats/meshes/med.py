"""Reads Salome's MED, from version 3. meshio's reader would round the times, and take Gauss points for components."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lastbit.core.arrays import Indices
from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Location
from lastbit.formats.meshes.grid import Cells, Grid, series
from lastbit.formats.text import decoded

# VTK's types, in the order in which MED counts elements. MED orders these nodes as VTK does.
_KINDS = {"TR3": 5, "QU4": 9, "TR6": 22, "QU8": 23, "QU9": 28, "SE2": 3, "SE3": 21, "PO1": 1}
_WHOLE = "MED_NO_PROFILE_INTERNAL"


def read(file: Any) -> Grid:
    """`file` is open in h5py."""
    name, versions = _only(file["ENS_MAA"], "meshes")
    if "NOE" in versions:
        raise InputError("is in MED's version 2; save it in version 3 or later")
    mesh = _only(versions, "states of its mesh")[1]
    if "MAI" not in mesh or "COO" not in mesh["NOE"]:
        raise InputError("holds no unstructured mesh")
    if others := sorted(set(mesh["MAI"]) - set(_KINDS)):
        raise InputError(f"has elements of type {shortened(others[0])}, which are not supported")
    families = file.get(f"FAS/{name}", {})
    cells, blocks = Cells(), {}
    for shape in (shape for shape in _KINDS if shape in mesh["MAI"]):
        block = mesh["MAI"][shape]
        blocks[shape] = cells.add(_KINDS[shape], _columns(block["NOD"]) - 1)
        for group, members in _groups(families.get("ELEME", {}), block):
            cells.group(group, blocks[shape][members])
    for group, members in _groups(families.get("NOEUD", {}), mesh["NOE"]):
        cells.group(group, cells.derived(members[:, None].tolist()))
    tags = [mesh["MAI"][shape]["NUM"][()] for shape in blocks if "NUM" in mesh["MAI"][shape]]
    joined = np.concatenate(tags) if tags and len(tags) == len(blocks) else None
    # Some programs number each dimension on its own.
    distinct = joined is not None and len(np.unique(joined)) == len(joined) and joined.min() > 0
    grid = cells.grid(_columns(mesh["NOE"]["COO"]), joined if distinct else None)
    if "NUM" in mesh["NOE"]:
        grid.node_tags = mesh["NOE"]["NUM"][()].astype(np.int64)
    for field, steps in file.get("CHA", {}).items():
        _add_field(grid, blocks, field, sorted(steps.values(), key=lambda s: (s.attrs["NDT"], s.attrs["NOR"])), file)
    return grid


def _only(group: Any, what: str) -> tuple[str, Any]:
    if len(group) != 1:
        raise InputError(f"has {len(group):,} {what}, and must have exactly one")
    (item,) = group.items()
    return str(item[0]), item[1]


def _columns(dataset: Any) -> NDArray[Any]:
    """MED lists the first entry of every row, then the second, and so on."""
    return np.asarray(dataset[()].reshape(-1, int(dataset.attrs["NBR"])).T)


def _groups(families: Any, entities: Any) -> list[tuple[str, Indices]]:
    if "FAM" not in entities:
        return []
    numbers = entities["FAM"][()]
    return [
        (decoded(name.tobytes().partition(b"\0")[0]).strip(), members)
        for family in families.values()
        if "GRO" in family and len(members := np.flatnonzero(numbers == family.attrs["NUM"]))
        for name in family["GRO/NOM"][()].reshape(int(family["GRO"].attrs["NBR"]), -1)
    ]


def _add_field(grid: Grid, blocks: dict[str, Indices], name: str, steps: list[Any], file: Any) -> None:
    lengths = {Location.NODE: len(grid.points), Location.ELEMENT: len(grid.kinds)}
    found: dict[Location, list[tuple[float, NDArray[Any]]]] = {}
    for step in steps:
        parts: dict[Location, list[tuple[Indices, NDArray[Any]]]] = {}
        for support, profiles in step.items():
            entity, _, shape = support.partition(".")
            for profile, data in profiles.items():
                rows = blocks[shape] if shape else np.arange(len(grid.points))
                rows = rows if profile == _WHOLE else rows[file["PROFILS"][profile]["PFL"][()] - 1]
                location = Location.NODE if not shape else Location.ELEMENT
                if shape and entity == "NOE":
                    location, rows = Location.ELEMENT_NODE, grid.places(rows).ravel()
                elif data.attrs.get("NGA", 1) != 1:
                    grid.unread[name] = "is given at Gauss points"
                    return
                values = data["CO"][()].reshape(int(step.parent.attrs["NCO"]), len(rows)).T
                parts.setdefault(location, []).append((rows, values))
        for location, pieces in parts.items():
            rows, values = (np.concatenate(column) for column in zip(*pieces, strict=True))
            full = np.zeros((lengths.get(location, len(grid.connectivity)), values.shape[1]), values.dtype)
            missing = np.ones(len(full), bool)
            full[rows], missing[rows] = values, False
            # Integers stay integers if only points and lines go without.
            faces = np.isin(grid.kinds, (5, 9, 22, 23, 28))
            if full.dtype.kind == "f" or missing[faces if location is Location.ELEMENT else slice(None)].any():
                full = np.where(missing[:, None], np.nan, full)
            found.setdefault(location, []).append((float(step.attrs["PDT"]), full))
    for location, timed in found.items():
        grid.fields += series(name, location, timed)
