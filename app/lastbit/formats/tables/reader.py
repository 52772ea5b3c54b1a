"""Numbers from text as people save it. What can be read two ways is refused, with the flag that settles it."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError, shortened
from lastbit.formats.tables import doubts, numerals
from lastbit.formats.tables.cells import Cells, Row, is_label, is_stand_in, split
from lastbit.formats.tables.layout import Layout

# Columns with these names are taken in this order, whatever the file's.
_AXES = [list(names) for names in ("xy", "xyz", "st", "uv")]
_NUMBERED = re.compile(r"(\D+)(\d{1,9})[\])}]?")


class _Style(NamedTuple):
    mark: str
    grouping: bool


class Table(NamedTuple):
    #: `[row, column]`.
    numbers: Doubles
    warnings: list[str]


def read_table(text: str, layout: Layout, several_columns: bool) -> Table:
    """`several_columns` says that points are expected, so that `1,5` is two numbers."""
    cells = split(text, layout.separator, layout.decimal, layout.skip)
    doubts.matlab_display(cells, layout)
    names = _header(cells)
    # A header of several names shows that commas separate. In a title, a space follows the comma.
    named = cells.separator == "," and sum(map(bool, names)) > 1 and not any(", " in row.text for row in cells.above)
    if not (several_columns or layout.separator or layout.columns or named):
        doubts.one_number_or_two(cells, layout)
    if not layout.separator:
        doubts.split_thousands(cells, layout)
    columns = _chosen(layout, names, cells) if layout.columns else _numeric(cells, names, layout)
    rows = [row._replace(cells=[row.cells[j] if j < len(row.cells) else "" for j in columns]) for row in cells.rows]
    style = _style(rows, cells.separator, layout)
    numbers = np.array([[_number(cell, row, style, cells, layout) for cell in row.cells] for row in rows])
    if layout.skip is None:
        doubts.numeric_heading(cells, rows, layout)
        doubts.number_in_heading(cells, layout)
    warnings: list[str] = []
    if not layout.columns:
        warnings += doubts.columns_left_out(cells, names, columns, layout)
        labels = [names[j].casefold() if j < len(names) else "" for j in columns] if names else []
        start = doubts.index_columns(numbers, labels, columns, layout)
        numbers = numbers[:, start:][:, _order(labels[start:], columns[start:], layout)]
    return Table(numbers, [*warnings, *doubts.warnings(cells, numbers, layout)])


def _order(labels: list[str], columns: list[int], layout: Layout) -> Indices | slice:
    """Names such as `y,x` and `c2,c1,c0` outrank the file's order."""
    if sorted(labels) in _AXES:
        return np.argsort(labels)
    found = [match for label in labels if (match := _NUMBERED.fullmatch(label))]
    if len(found) != len(columns) or len({match[1] for match in found}) != 1:
        return slice(None)
    indices = [int(match[2]) for match in found]
    if np.any(np.diff(sorted(indices)) != 1):
        raise InputError(
            f"the names '{shortened(','.join(labels))}' skip or repeat a number; add the missing columns, "
            f"or say {layout.flag('columns')} {shortened(','.join(str(j + 1) for j in columns))}"
        )
    return np.argsort(indices)


def _header(cells: Cells) -> list[str]:
    """The nearest line above that has a name for each column."""
    first = cells.rows[0]
    return next((row.cells for row in reversed(cells.above) if _width(first) <= _width(row) <= len(first.cells)), [])


def _width(row: Row) -> int:
    return max((j + 1 for j, cell in enumerate(row.cells) if cell), default=1)


def _numeric(cells: Cells, names: list[str], layout: Layout) -> list[int]:
    """The columns, but for those of labels and a spreadsheet's empty margins."""
    labels = _label_columns(cells.rows)
    rows = [row._replace(cells=["" if j in labels else c for j, c in enumerate(row.cells)]) for row in cells.rows]
    first, width = rows[0], _width(rows[0])
    for row in rows:
        if _width(row) != width:
            hint = f"; if line {first.line} is a title, say {layout.flag('skip')} {first.line}"
            raise InputError(
                f"{row} has {_width(row)} column(s), but {first} has {width}{hint if row is rows[1] else ''}"
            )
    margin = min(next((j for j, cell in enumerate(row.cells) if cell), 0) for row in rows)
    # One row has no neighbour to show that its first cell is a margin and not a missing number.
    if margin and len(rows) == 1 and not (names and not any(names[:margin])):
        margin = 0
    return [j for j in range(margin, width) if j not in labels]


def _label_columns(rows: list[Row]) -> set[int]:
    """A word in a single row, or one that the other rows do not reach, may be a mistyped number."""
    columns = list(zip(*(row.cells for row in rows), strict=False)) if len(rows) > 1 else []
    labels = {j for j, column in enumerate(columns) if any(column) and all(is_label(c) for c in column if c)}
    return labels if any(any(column) for j, column in enumerate(columns) if j not in labels) else set()


def _chosen(layout: Layout, names: list[str], cells: Cells) -> list[int]:
    width, known = _width(cells.rows[0]), [name.casefold() for name in names]
    columns = []
    for wanted in (layout.columns or "").split(","):
        name = wanted.strip().casefold()
        if name.isdecimal() and 1 <= int(name) <= width:
            columns.append(int(name) - 1)
        elif known.count(name) == 1:
            columns.append(known.index(name))
        else:
            raise InputError(f"{layout.flag('columns')}: no one column is '{shortened(wanted)}'; they are 1 to {width}")
    if longer := next((row for row in cells.rows if _width(row) > width), None):
        raise InputError(f"{longer} has {_width(longer)} columns, but {cells.rows[0]} has {width}")
    return columns


def _style(rows: list[Row], separator: str, layout: Layout) -> _Style:
    if layout.decimal:
        return _Style("," if layout.decimal == "comma" else ".", grouping=True)
    # `1,234.5` and `1 234,5` show both marks, and so settle the others.
    for mark in ".,":
        if any(mark in cell and numerals.is_grouped(cell, mark) for row in rows for cell in row.cells):
            return _Style(mark, grouping=True)
    # Semicolons come with decimal commas, so there it is a point that needs a second look.
    for mark, other in ",.", ".,":
        marked = [(row, cell) for row in rows for cell in row.cells if mark in cell and numerals.is_number(cell)]
        if not marked:
            continue
        if (mark == ",") != (separator == ";"):
            row, cell = marked[0]
            if all(numerals.is_grouped(cell, other) for _, cell in marked):
                raise InputError(
                    f"line {row.line}: the mark in '{shortened(cell)}' may be decimal or separate thousands; "
                    f"say {layout.flag('decimal')} point or {layout.flag('decimal')} comma"
                )
        return _Style(mark, grouping=False)
    return _Style(".", grouping=False)


def _number(cell: str, row: Row, style: _Style, cells: Cells, layout: Layout) -> float:
    number = numerals.parse(cell, *style)
    if number is not None and math.isfinite(number):
        return number
    shown = f"line {row.line}: '{shortened(cell)}'"
    if number is not None:
        raise InputError(f"{shown} overflows a double")
    if not cell:
        hint = f"; if it is a header, say {layout.flag('skip')} {row.line}" if row.line == cells.rows[0].line else ""
        raise InputError(f"{row} has an empty cell{hint if len(cells.rows) > 1 else ''}")
    if numerals.is_number(cell):
        hint = "" if style.grouping else f"; for thousands separators, say {layout.flag('decimal')} point or comma"
        mark = "comma" if style.mark == "," else "point"
        raise InputError(f"{shown} is not a plain number with a decimal {mark}{hint}")
    hints = []
    early = row.line <= cells.rows[:3][-1].line and row.line != cells.rows[-1].line
    # `#DATA` on the first line may be a title. Other stand-ins mean that a number is missing.
    missing = is_stand_in(cell) and not (row.line == cells.rows[0].line and cell[0] == "#" and cell[1:].isalpha())
    if early and not missing and (is_label(row.cells[0]) or not any(map(numerals.is_number, row.cells))):
        hints.append(f"; if the numbers start below it, say {layout.flag('skip')} {row.line}")
    if len(row.cells) > 1 and not layout.columns:
        hints.append(f"; {layout.flag('columns')} can leave a column out")
    raise InputError(f"{shown} is not a number{''.join(hints)}")
