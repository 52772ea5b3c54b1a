"""Reads SU2's meshes. meshio's reader would lose the markers' names and the order of mixed elements."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, islice

import numpy as np

from lastbit.core.errors import InputError, shortened
from lastbit.formats.meshes.grid import Cells, Grid, parsing
from lastbit.formats.meshes.words import lines, numbers, open_end

# SU2's types are VTK's. These are their numbers of nodes.
_SIZES = {1: 1, 3: 2, 5: 3, 9: 4, 10: 4, 12: 8, 13: 6, 14: 5}


def read(data: bytes) -> Grid:
    with parsing("SU2"):
        grid = _grid(filter(None, (line.partition("%")[0].strip() for line in lines(data))))
    grid.warnings += open_end(data)
    return grid


def _grid(rest: Iterator[str]) -> Grid:
    dimension, points = 2, np.empty((0, 2))
    markers: int | None = None
    elements: list[list[str]] = []
    boundaries: list[tuple[str, list[list[str]]]] = []
    name = ""
    for line in rest:
        keyword, equals, value = (part.strip() for part in line.partition("="))
        match keyword.upper():
            case "NDIME":
                dimension = int(value)
            case "NZONE" if int(value) != 1:
                raise InputError(f"has {int(value):,} zones, and must have exactly one")
            case "NPOIN":
                rows = _rows(rest, keyword, value)
                points = numbers([row[axis] for row in rows for axis in range(dimension)], float, keyword)
            case "NELEM":
                elements = _rows(rest, keyword, value)
            case "NMARK":
                markers = int(value)
            case "MARKER_TAG":
                name = value
            case "MARKER_ELEMS":
                boundaries.append((name, _rows(rest, keyword, value)))
            case "NPERIODIC" | "FFD_NBOX" if len(points) and elements:
                break
            case _ if not equals:
                raise InputError(f"is damaged: '{shortened(line)}' stands where a keyword should")
    if len(boundaries) != (markers or 0):
        raise InputError(f"is truncated or damaged: it has {len(boundaries):,} markers, not {markers or 0:,}")
    cells = Cells()
    _add(cells, elements)
    for name, rows in boundaries:
        cells.group(name, _add(cells, rows))
    grid = cells.grid(points.reshape(-1, dimension))
    grid.node_tags = grid.cell_tags = None
    grid.warnings = ["it has no NMARK, and so no boundaries"] if markers is None else []
    return grid


def _rows(rest: Iterator[str], keyword: str, value: str) -> list[list[str]]:
    count = int(value.split()[0])
    rows = [line.split() for line in islice(rest, count) if "=" not in line]
    if len(rows) != count:
        raise InputError(f"is truncated or damaged: {keyword} is not followed by {count:,} rows")
    return rows


def _add(cells: Cells, rows: list[list[str]]) -> range:
    first = cells.count
    for kind, run in groupby(rows, lambda row: int(row[0])):
        if kind not in _SIZES:
            raise InputError(f"has an element of the unknown type {kind}")
        nodes = numbers([row[1 + i] for row in run for i in range(_SIZES[kind])], np.int64, "an element")
        cells.add(kind, nodes.reshape(-1, _SIZES[kind]))
    return range(first, cells.count)
