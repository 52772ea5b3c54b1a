"""Reads Medit's meshes, as text or binary. meshio's reader would round text to singles and skip curved elements."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError, shortened
from lastbit.formats.meshes.grid import Cells, Grid, loose_nodes, parsing
from lastbit.formats.meshes.words import lines, numbers

BINARY_STARTS = tuple((1).to_bytes(4, order) + v.to_bytes(4, order) for order in ("little", "big") for v in range(1, 5))

# VTK's type and the number of nodes.
_CELLS = {"edges": (3, 2), "edgesp2": (21, 3), "triangles": (5, 3), "trianglesp2": (22, 6), "quadrilaterals": (9, 4)}
_CELLS |= {"quadrilateralsq2": (28, 9)}
_UNSUPPORTED = re.compile(r"(tetrahedra|hexah?edra|prisms|pyramids|triangles|quadrilaterals|polygons|polyhedra)\w*")
_END = 54
_KEYWORDS = {3: "dimension", 4: "vertices", 5: "edges", 6: "triangles"}
_KEYWORDS |= {7: "quadrilaterals", 24: "trianglesp2", 25: "edgesp2", 27: "quadrilateralsq2"}
# Volumes, polygons, higher orders, and tables that put the nodes in another order.
_UNSUPPORTED_CODES = (
    8,
    9,
    10,
    30,
    33,
    46,
    47,
    49,
    86,
    87,
    88,
    89,
    90,
    91,
    96,
    97,
    98,
    99,
    100,
    101,
    102,
    103,
    129,
    131,
)

#: A keyword, and its rows of coordinates or nodes with the reference of each.
_Section = tuple[str, Doubles | Indices, Indices]


def read(data: bytes) -> Grid:
    cells = Cells()
    points: Doubles | Indices = np.empty((0, 2))
    with parsing("Medit"):
        for keyword, rows, references in (_binary if data.startswith(BINARY_STARTS) else _text)(data):
            if keyword == "vertices":
                points = rows
                continue
            added = cells.add(_CELLS[keyword][0], rows - 1)
            for number in np.unique(references[references != 0]).tolist():
                cells.group("", added[references == number], number)
    grid = cells.grid(points)
    # A section whose keyword is damaged is skipped like any unknown one.
    grid.warnings = loose_nodes(grid, cells.count)
    # Not every program writes the last keyword. A file without it may have lost whole sections.
    if not data.startswith(BINARY_STARTS) and not re.search(rb"(?i)(?<!\S)End\b", data):
        grid.warnings.append("it has no keyword End")
    return grid


def _wanted(keyword: str, count: int) -> bool:
    known = keyword == "vertices" or keyword in _CELLS
    if count and not known and _UNSUPPORTED.fullmatch(keyword):
        raise _unsupported(keyword)
    return known


def _unsupported(section: object) -> InputError:
    return InputError(
        f"has the section '{shortened(section)}'; only triangles and quadrilaterals up to order 2 are read"
    )


def _text(data: bytes) -> Iterator[_Section]:
    text = " ".join(line.partition("#")[0] for line in lines(data))
    parts = re.split(r"(?<!\S)([A-Za-z]\w*)", text)
    dimension = 0
    for name, body in zip(parts[1::2], parts[2::2], strict=True):
        keyword, words = name.lower(), body.split()
        if keyword == "dimension":
            dimension = int(words[0])
        elif keyword == "end":
            return
        elif _wanted(keyword, words[:1] != ["0"]):
            width = 1 + (dimension if keyword == "vertices" else _CELLS[keyword][1])
            if len(words) != 1 + int(words[0]) * width:
                raise InputError(f"is truncated or damaged: {name} has not {int(words[0]):,} rows of {width} numbers")
            rows = numbers(words[1:], float if keyword == "vertices" else np.int64, name).reshape(-1, width)
            yield keyword, rows[:, :-1], numbers(words[width::width], np.int64, name)


def _binary(data: bytes) -> Iterator[_Section]:
    order = "<" if data[0] else ">"
    version = data[4] + data[7]
    real, count_type = order + ("f4" if version == 1 else "f8"), order + ("i8" if version == 4 else "i4")
    head = np.dtype([("code", f"{order}i4"), ("next", order + ("i8" if version >= 3 else "i4"))])
    at, dimension = 8, 0
    while np.frombuffer(data, f"{order}i4", 1, at)[0] != _END:
        code, following = np.frombuffer(data, head, 1, at)[0].tolist()
        keyword, start = _KEYWORDS.get(code, ""), at + head.itemsize
        if code in _UNSUPPORTED_CODES and np.frombuffer(data, count_type, 1, start)[0]:
            raise _unsupported(code)
        if keyword == "dimension":
            dimension = int(np.frombuffer(data, f"{order}i4", 1, start)[0])
        elif _wanted(keyword, count := int(np.frombuffer(data, count_type, 1, start)[0])):
            row = (real, dimension) if keyword == "vertices" else (count_type, _CELLS[keyword][1])
            layout = np.dtype([("row", row[0], (row[1],)), ("reference", count_type)])
            rows = np.frombuffer(data, layout, count, start + np.dtype(count_type).itemsize)
            yield keyword, rows["row"], rows["reference"]
        if following == 0:
            return
        if following <= at:
            raise InputError("is damaged: its sections run in a circle")
        at = following
