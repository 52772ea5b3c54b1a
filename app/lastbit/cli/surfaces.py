"""A surface's net from a table, and the patches of a .bpt file."""

from __future__ import annotations

import math

import numpy as np

from lastbit.cli import sources
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.formats.tables import Layout, read_table
from lastbit.formats.tables.cells import split


def indexed_net(text: str, layout: Layout) -> Doubles | None:
    """From a table whose columns `i` and `j` place each point."""
    headings = split(text, layout.separator, layout.decimal, layout.skip).above
    lines = ({cell.casefold() for cell in row.cells if cell} for row in reversed(headings))
    names = next((names for names in lines if {"i", "j"} <= names), None)
    if layout.columns or names is None:
        return None
    if (axes := sorted(names - {"i", "j"})) not in (["x", "y"], ["x", "y", "z"]):
        raise InputError("beside i and j, the columns must be x, y and perhaps z; weights go in a request's JSON")
    table = read_table(text, layout._replace(columns=",".join(["i", "j", *axes])), several_columns=True)
    return _placed(table.numbers)


def _placed(table: Doubles) -> Doubles:
    table = table[np.lexsort((table[:, 1], table[:, 0]))]
    indices = table[:, :2] - table[0, :2]
    sizes = [len(np.unique(column)) for column in indices.T]
    if math.prod(sizes) != len(table) or not np.array_equal(indices, np.indices(sizes).reshape(2, -1).T):
        raise InputError("the columns i and j must name each point of a rectangular net once")
    return table[:, 2:].reshape(*sizes, -1)


def net_of(numbers: Doubles, net: list[int] | None) -> tuple[Doubles, list[str]]:
    """With a note where the net's size was not said. A table has a line for each point, or for each row of the net."""
    if numbers.ndim > 2:
        if net and tuple(net) != numbers.shape[:2]:
            raise InputError(f"holds a net of {numbers.shape[0]} by {numbers.shape[1]}; leave out --net")
        return numbers, []
    count, width = (numbers[:, None] if numbers.ndim == 1 else np.atleast_2d(numbers)).shape
    if net:
        rows, columns = net
        if not (count == rows * columns or (count == rows and columns and width % columns == 0)):
            raise InputError(f"has {sources.described(numbers)}, which is no net of {rows:,} by {columns:,} points")
        return numbers.reshape(rows, columns, -1), []
    side = math.isqrt(count)
    if side**2 != count or width != 3:
        raise InputError(f"has {sources.described(numbers)}; say the size of the surface's net with --net ROWS COLUMNS")
    note = f"note: read as a net of {side} by {side} points, row by row; --net ROWS COLUMNS says its size"
    return numbers.reshape(side, side, 3), [note]


def chosen(patches: list[Doubles], patch: int | None) -> list[Doubles]:
    if patch is not None and patch >= len(patches):
        raise InputError(f"has no patch {patch}; they are 0 to {len(patches) - 1}")
    return patches if patch is None else [patches[patch]]
