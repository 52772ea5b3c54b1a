"""The ways in which a table that parses may still not mean what it seems to."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.formats.tables import numerals
from lastbit.formats.tables.cells import Cells, Row, is_comment, is_label
from lastbit.formats.tables.layout import Layout
from lastbit.formats.tables.names import indices_of
from lastbit.formats.tables.powers import powers_of

_INDEX_NAMES = {"", "#", "i", "j", "k", "n", "id", "idx", "index", "no", "no.", "nr", "nr.", "row", "point"}
_MATLAB = re.compile(r"\s*(1\.0e[+-]\d+ \*|Columns \d+ (through|and) \d+:?)\s*")
YEAR = re.compile(r"(19|20)\d\d")


def matlab_display(cells: Cells, layout: Layout) -> None:
    """Its scale factor and its wrapped columns look like titles, and skipping them changes the numbers."""
    for row in (*cells.above, *cells.rows):
        if row.line > (layout.skip or 0) and _MATLAB.fullmatch(row.text):
            raise InputError(f"{row} belongs to MATLAB's rounded display; save the numbers with writematrix")


def one_number_or_two(cells: Cells, layout: Layout) -> None:
    """`1,5` and `1,234.5` and `1 234` are each one number in some country."""
    decimal, separator = layout.flag("decimal"), layout.flag("separator")
    first = next((row for row in cells.rows if re.search(r"\d(,| +)\d", row.text) and len(row.cells) > 1), None)
    if first is None or cells.separator not in ", ":
        return
    if len(cells.rows) == 1 and first.text.count(",") > 1:
        if not layout.decimal and cells.separator == "," and _all_read(cells, ",", False):
            raise InputError(f"{first} may have decimal commas; say {decimal} comma, or {separator} comma")
    elif cells.separator == " ":
        whole = [row.text.strip() for row in cells.rows if len(row.cells) > 1]
        if (len(cells.rows) > 1 or len(first.cells) == 2) and all(map(numerals.is_number, whole)):
            raise InputError(
                f"{first} may have thousands separators; "
                f"say {separator} newline {decimal} {layout.decimal or 'point'}, or {separator} space"
            )
    elif not layout.decimal and _all_read(cells, ",", True):
        raise InputError(f"{first} may have a decimal comma; say {decimal} comma, or {separator} comma for two numbers")
    elif _all_read(cells, ".", True):
        raise InputError(
            f"{first} may have thousands separators; say {separator} newline {decimal} point, or {separator} comma"
        )


def _all_read(cells: Cells, mark: str, grouping: bool) -> bool:
    words = (word.removesuffix(",") for row in cells.rows for word in row.text.split())
    return all(numerals.parse(word, mark, grouping) is not None for word in words)


def split_thousands(cells: Cells, layout: Layout) -> None:
    """Nobody writes 5 as `005` or `05`, but `1,005` and `1,05` split that way."""
    if cells.separator in ", ":
        for row in cells.rows:
            is_title = row is cells.rows[0] and len(cells.rows) > 1 and is_label(row.cells[0])
            if not is_title and any(re.match(r"0\d+(?:[.,]|$)", cell) for cell in row.cells[1:]):
                has_commas = cells.separator == ","
                fits = has_commas and _all_read(cells, ",", False)
                joined = f"say {layout.flag('decimal')} comma" if fits else "take it out"
                raise InputError(
                    f"{row} seems to have a separator inside a number; "
                    f"{joined} if so, or else say {layout.flag('separator')} {'comma' if has_commas else 'space'}"
                )


def numeric_heading(cells: Cells, rows: list[Row], layout: Layout) -> None:
    """A title such as 2024, a count, or the column numbers that pandas writes."""
    first, rest = rows[0], rows[1:]
    if not rest or not all(cell.isdecimal() for cell in first.cells):
        return
    width = len(first.cells)
    set_apart = width == 1 and len(rest) > 1 and cells.gaps and rest[0].line > cells.gaps[-1]
    counting = first.cells == [str(j) for j in range(width)] and not cells.above
    below = [cell for row in rest for cell in row.cells]
    only_integers = not any(cell.lstrip("+-").isdecimal() for cell in below)
    # A program that writes 4.0 would also have written 0.0.
    other_style = only_integers and any(cell.endswith(".0") for cell in below)
    size_or_degree = only_integers and len(rest) > 2 and first.cells[0] in (str(len(rest)), str(len(rest) - 1))
    if set_apart or size_or_degree or (counting and (other_style or width > 2)):
        skip = layout.flag("skip")
        raise InputError(f"{first} may be a heading; say {skip} {first.line} if it is, or {skip} {first.line - 1}")


def number_in_heading(cells: Cells, layout: Layout) -> None:
    """`about 1.5` or `c0 = 1`, right above the numbers, may be the first of them."""
    if powers_of([row.text.strip() for row in cells.above[-2:]]):
        raise InputError(f"{cells.above[-1]} names a power; put the names in one row, or each beside its number")
    for row in cells.above[-1:]:
        adjacent = row.line + 1 == cells.rows[0].line and not is_comment(row.text)
        # Skipping `c0 = 1` would lose a coefficient.
        if adjacent and re.fullmatch(r"\s*[^\W\d]+_?\[?\d+\]?\s*=\s*[-+.\d][-+.,\deE]*;?\s*", row.text):
            raise InputError(f"{row} seems to hold the first number; name every number in this way, or none")
        if adjacent and re.search(r"(?:\s[+-]?\d*[.,]\d+|=\s*[+-]?\.?\d[\d.,]*)(?:[eE][+-]?\d+)?\W*$", row.text[-200:]):
            raise InputError(f"{row} may hold the first number; if it is a title, say {layout.flag('skip')} {row.line}")


def columns_left_out(
    cells: Cells, names: list[str], columns: list[int], used: list[int], layout: Layout
) -> Iterator[str]:
    taken = {*columns, *used}
    for j in range(max(len(names), len(cells.rows[0].cells))):
        if j not in taken and any(any(row[j : j + 1]) for row in (names, *(row.cells for row in cells.rows))):
            listed = ",".join(str(column + 1) for column in columns)
            yield f"column {j + 1} has no numbers and is left out; {layout.flag('columns')} {listed} confirms that"


def names_in_heading(cells: Cells, column: int, row_names: list[str], column_names: list[str]) -> None:
    """A first row whose number is missing, and a header that lacks a name, both look like titles."""
    for row in cells.above[-1:]:
        if is_comment(row.text):
            return
        name = row.cells[column] if column < len(row.cells) else ""
        if row_names and name not in row_names and (indices_of([name, *row_names]) or powers_of([name, *row_names])):
            raise InputError(f"{row} is named like the rows below it, but has no plain number")
        if not column_names and not row_names and powers_of([cell for cell in row.cells if cell]):
            raise InputError(f"{row} names powers, but not one for each number")


def counts_down(numbers: Doubles, name: str) -> bool:
    """Whether the first of two columns numbers the rows from the highest to 0."""
    count, width = numbers.shape
    is_index = name.casefold() in _INDEX_NAMES and count > 1 and width == 2
    return is_index and np.array_equal(numbers[::-1, 0], np.arange(count))


def index_columns(numbers: Doubles, names: list[str], columns: list[int], layout: Layout) -> int:
    """How many columns at the left only number the rows."""
    count, width = numbers.shape
    listed, flag = [str(j + 1) for j in columns], layout.flag("columns")
    if count > 1 and width > 2 and names and names[-1] in ("w", "weight", "weights"):
        raise InputError(
            f"column {listed[-1]} may hold weights, which only a request's JSON can give; "
            f"if it is a coordinate, say {flag} {','.join(listed)}"
        )
    if width < 2:
        return 0
    counts = numbers[0, 0] in (0, 1) and bool(np.all(np.diff(numbers[:, 0]) == 1))
    name = names[0] if names else None
    # One row cannot show that it counts. R and pandas leave just the index without a name.
    if counts and name in _INDEX_NAMES and (count > 1 or (name in ("", "#") and all(names[1:]))):
        return 1
    if name in _INDEX_NAMES or (counts and count > 1 and width > 2 and name != "x"):
        raise InputError(
            f"column {listed[0]} may only number the rows; "
            f"say {flag} {','.join(listed[1:])} if so, or {flag} {','.join(listed)}"
        )
    return 0


def warnings(cells: Cells, numbers: Doubles, layout: Layout) -> Iterator[str]:
    """What is too often innocent to refuse."""
    rows, skip = cells.rows, layout.flag("skip")
    if layout.skip is None:
        for row in cells.above[-1:]:
            is_known = is_comment(row.text) or powers_of([cell for cell in row.cells if cell])
            if not is_known and re.search(r"(?<![^\W\d])\d|^\s*.\d+\s*$", row.text):
                yield f"{row} is taken for a heading; {skip} {row.line} confirms that"
        if len(rows) > 1 and YEAR.fullmatch(rows[0].text.strip()):
            yield f"{rows[0]} is taken for a number; if it is a title, say {skip} {rows[0].line}"
    if cells.gaps:
        yield (
            f"line {cells.gaps[0]} is blank and is passed over; "
            "if it stands for zeros, write them, and if it ends a list or a curve, split the file there"
        )
    with np.errstate(all="ignore"):
        if len(rows) > 3 and numbers[-1].all() and np.allclose(numbers[:-1].sum(axis=0), numbers[-1], 1e-12, 0):
            yield f"{rows[-1]} is the sum of the lines above; it is read as data, so remove it if it is a total"
