"""Numbers from text as people save it. What can be read two ways is refused, with the flag that settles it."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, shortened
from lastbit.formats.tables import doubts, numerals
from lastbit.formats.tables.cells import Cells, Row, is_label, is_stand_in, split
from lastbit.formats.tables.layout import Layout
from lastbit.formats.tables.names import column_order, row_order
from lastbit.formats.tables.powers import powers_of


class _Style(NamedTuple):
    mark: str
    grouping: bool


class Table(NamedTuple):
    #: `[row, column]`.
    numbers: Doubles
    warnings: list[str]


class NamedTable(NamedTuple):
    numbers: Doubles
    #: The same numbers with every digit.
    texts: list[list[str]]
    #: Either list is empty if the file has none.
    column_names: list[str]
    row_names: list[str]
    warnings: list[str]


def read_table(text: str, layout: Layout, several_columns: bool) -> Table:
    """`several_columns` says that points are expected, so that `1,5` is two numbers."""
    table = read_cells(text, layout, several_columns, of_polynomial=False)
    if powers_of(table.column_names) or powers_of(table.row_names):
        raise InputError("names powers, so it holds a polynomial's coefficients, which are not expected here")
    return Table(table.numbers, table.warnings)


def read_cells(text: str, layout: Layout, several_columns: bool, of_polynomial: bool) -> NamedTable:
    """A polynomial's numbers may be fractions, and past the range of doubles. Elsewhere `1/3` is likelier a date."""
    cells = split(text, layout.separator, layout.decimal, layout.skip)
    doubts.matlab_display(cells, layout)
    names = _header(cells)
    # A header of several names shows that commas separate. In a title, a space follows the comma.
    named = cells.separator == "," and sum(map(bool, names)) > 1 and not any(", " in row.text for row in cells.above)
    if not (several_columns or layout.separator or layout.columns or named or powers_of(names)):
        doubts.one_number_or_two(cells, layout)
    if not layout.separator:
        doubts.split_thousands(cells, layout)
    labels = _label_columns(cells.rows)
    columns = _chosen(layout, names, cells) if layout.columns else _numeric(cells, names, labels, layout)
    rows = [row._replace(cells=[row.cells[j] if j < len(row.cells) else "" for j in columns]) for row in cells.rows]
    style = _style(rows, cells.separator, layout)
    texts = [[_number(cell, row, style, cells, layout, of_polynomial) for cell in row.cells] for row in rows]
    numbers = np.array([[numerals.nearest(number) for number in row] for row in texts])
    names = names and [*names, *[""] * (max(columns) + 1 - len(names))]
    naming, row_names = _row_names(cells.rows, labels)
    if layout.skip is None:
        doubts.names_in_heading(cells, naming, row_names, names)
        doubts.numeric_heading(cells, rows, layout)
        doubts.number_in_heading(cells, layout)
    # Parameters stay in the file's order, in which their values are expected.
    down = None if layout.prefix == "at-" else row_order(row_names)
    if (
        of_polynomial
        and names
        and not row_names
        and not layout.columns
        and doubts.counts_down(numbers, names[columns[0]])
    ):
        numbers, texts, row_names = numbers[::-1], texts[::-1], [f"c{i}" for i in range(len(rows))]
    warnings: list[str] = []
    kept = columns
    if not layout.columns:
        used = [naming] if down or powers_of(row_names) else []
        warnings += doubts.columns_left_out(cells, names, columns, used, layout)
        folded = [names[j].casefold() for j in columns] if names else []
        start = doubts.index_columns(numbers, folded, columns, layout)
        kept = column_order(folded[start:], columns[start:], layout)
    position = {column: j for j, column in enumerate(columns)}
    across = [position[column] for column in kept]
    warnings += doubts.warnings(cells, numbers[:, across], layout)
    down = down or list(range(len(rows)))
    return NamedTable(
        numbers[np.ix_(down, across)],
        [[texts[i][j] for j in across] for i in down],
        names and [names[j] for j in kept],
        row_names and [row_names[i] for i in down],
        warnings,
    )


def _row_names(rows: list[Row], labels: set[int]) -> tuple[int, list[str]]:
    """The column that names the rows, and the names."""
    found = [(j, [row.cells[j] for row in rows]) for j in sorted(labels)]
    telling = [(j, names) for j, names in found if powers_of(names) or row_order(names)]
    return (*telling, *found, (0, []))[0]


def _header(cells: Cells) -> list[str]:
    """The nearest line above that has a name for each column."""
    first = cells.rows[0]
    return next((row.cells for row in reversed(cells.above) if _width(first) <= _width(row) <= len(first.cells)), [])


def _width(row: Row) -> int:
    return max((j + 1 for j, cell in enumerate(row.cells) if cell), default=1)


def _numeric(cells: Cells, names: list[str], labels: set[int], layout: Layout) -> list[int]:
    """The columns, but for those of labels and a spreadsheet's empty margins."""
    rows = [row._replace(cells=["" if j in labels else c for j, c in enumerate(row.cells)]) for row in cells.rows]
    first, width = rows[0], _width(rows[0])
    for row in rows:
        if _width(row) != width:
            hint = f"; if line {first.line} is a title, say {layout.flag('skip')} {first.line}"
            is_title = row is rows[1] and _may_be_title(cells.rows[0], str(len(rows) - 1), str(len(rows) - 2))
            raise InputError(f"{row} has {_width(row)} column(s), but {first} has {width}{hint if is_title else ''}")
    margin = min(next((j for j, cell in enumerate(row.cells) if cell), 0) for row in rows)
    # One row has no neighbour to show that its first cell is a margin and not a missing number.
    if margin and len(rows) == 1 and not (names and not any(names[:margin])):
        margin = 0
    return [j for j in range(margin, width) if j not in labels]


def _may_be_title(row: Row, *counts: str) -> bool:
    """Whether skipping it loses no data: it is words, a year, a count of the rows below, or column numbers."""
    words = [cell for cell in row.cells if cell]
    if len(words) == 1 and (words[0] in counts or doubts.YEAR.fullmatch(words[0])):
        return True
    if row.cells[:1] == [""] and words == [str(j) for j in range(len(row.cells) - 1)]:
        return True
    # In `NACA 0012` the digits are a name.
    return not any(re.search(r"(?<![\w.,])(?!0\d)[.,]?\d|\d[.,]\d", word) for word in words)


def _label_columns(rows: list[Row]) -> set[int]:
    """A word in a single row, or one that the other rows do not reach, may be a mistyped number."""
    columns = list(zip(*(row.cells for row in rows), strict=False)) if len(rows) > 1 else []
    labels = {j for j, column in enumerate(columns) if _is_labels(list(column))}
    return labels if any(any(column) for j, column in enumerate(columns) if j not in labels) else set()


def _is_labels(column: list[str]) -> bool:
    return any(column) and (all(is_label(cell) for cell in column if cell) or bool(powers_of(column)))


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


def _number(cell: str, row: Row, style: _Style, cells: Cells, layout: Layout, of_polynomial: bool) -> str:
    number = numerals.exact(cell, *style, fractions=of_polynomial)
    if number is not None and (of_polynomial or math.isfinite(numerals.nearest(number))):
        return number
    shown = f"line {row.line}: '{shortened(cell)}'"
    if number is not None:
        raise InputError(f"{shown} overflows a double")
    if cell in ("...", "…", ".."):
        raise InputError(f"{shown} stands for numbers that were left out; print them all")
    above = [other for other in cells.rows[:3] if other.line <= row.line]
    early = above[-1].line == row.line != cells.rows[-1].line
    early = early and all(_may_be_title(other) for other in above)
    if not cell:
        hint = f"; if it is a header, say {layout.flag('skip')} {row.line}"
        raise InputError(f"{row} has an empty cell{hint if early else ''}")
    if numerals.is_number(cell):
        hint = "" if style.grouping else f"; for thousands separators, say {layout.flag('decimal')} point or comma"
        mark = "comma" if style.mark == "," else "point"
        raise InputError(f"{shown} is not a plain number with a decimal {mark}{hint}")
    hints = []
    # `#DATA` on the first line may be a title. Other stand-ins mean that a number is missing.
    missing = is_stand_in(cell) and not (row.line == cells.rows[0].line and cell[0] == "#" and cell[1:].isalpha())
    if early and not missing:
        hints.append(f"; if the numbers start below it, say {layout.flag('skip')} {row.line}")
    if len(row.cells) > 1 and len(cells.rows) > 1 and not layout.columns:
        hints.append(f"; {layout.flag('columns')} can leave a column out")
    raise InputError(f"{shown} is not a number{''.join(hints)}")
