"""A polynomial's coefficients from text, with every digit kept, and what the text says of their meaning."""

from __future__ import annotations

import re
from typing import NamedTuple

from lastbit.core.errors import InputError, shortened
from lastbit.formats.pasted.formula import read_formula
from lastbit.formats.pasted.lists import read_list
from lastbit.formats.tables import Layout, names
from lastbit.formats.tables.cells import is_comment, lines_of
from lastbit.formats.tables.powers import by_power, powers_of
from lastbit.formats.tables.reader import read_cells

_ASSIGNMENT = re.compile(r"\s*([^\s=:,;]+)\s*[=:]\s*([^\s=:;]+?)[,;]?\s*")
_POWER_HEADINGS = {"power", "exponent"}


class WrittenPolynomial(NamedTuple):
    #: Texts such as `-2e-1` and `1/3`.
    numbers: list[str]
    #: None unless the text names one.
    basis: str | None
    #: Whether the text says which number is which. They then come lowest first.
    ordered: bool
    warnings: list[str]


class NotOneListError(InputError):
    """The text holds several rows and columns, as the points of a curve do."""

    @classmethod
    def of(cls, shape: tuple[int, ...]) -> NotOneListError:
        held = f"{shape[0]:,} row(s) of {shape[1]:,} column(s)" if len(shape) == 2 else f"an array of shape {shape}"
        return cls(f"holds {held}, but a polynomial's coefficients are one row or one column")


def read_polynomial(text: str, layout: Layout) -> WrittenPolynomial:
    if pasted := read_list(text, layout):
        if pasted.numbers.size != max(pasted.numbers.shape):
            raise NotOneListError.of(pasted.numbers.shape)
        return WrittenPolynomial(list(pasted.numbers.flat), pasted.basis, bool(pasted.basis), pasted.warnings)
    if formula := read_formula(text, layout):
        return WrittenPolynomial(formula.numbers, "monomial", True, formula.warnings)
    return _of_table(_assignments_as_rows(text), layout)


def _assignments_as_rows(text: str) -> str:
    """Lines such as `c2 = 1`, where the last two are."""
    lines = lines_of(text)
    last = [line for line in lines if line.strip() and not is_comment(line)][-2:]
    if len(last) < 2 or not all(len(line) < 10_000 and _ASSIGNMENT.fullmatch(line) for line in last):
        return text
    found = [None if len(line) >= 10_000 or is_comment(line) else _ASSIGNMENT.fullmatch(line) for line in lines]
    return "\n".join(f"{pair[1]}\t{pair[2]}" if pair else line for pair, line in zip(found, lines, strict=True))


def _of_table(text: str, layout: Layout) -> WrittenPolynomial:
    table = read_cells(text, layout, several_columns=False, of_polynomial=True)
    rows = table.texts
    if len(rows[0]) == 2 and table.column_names and table.column_names[0].casefold() in _POWER_HEADINGS:
        if bad := next((power for power, _ in rows if not power.isdecimal()), None):
            raise InputError(f"the power '{shortened(bad)}' is not a whole number from 0 up")
        return WrittenPolynomial(by_power(*map(list, zip(*rows, strict=True))), "monomial", True, table.warnings)
    if len(rows) > 1 and len(rows[0]) > 1:
        raise NotOneListError.of((len(rows), len(rows[0])))
    numbers = [number for row in rows for number in row]
    labels = table.row_names if len(rows) > 1 else table.column_names
    if powers := powers_of(labels):
        return WrittenPolynomial(by_power(powers, numbers), "monomial", True, table.warnings)
    if any(re.search(r"\^|\*\*|[²³]", label) for label in labels) and len(labels) > 1:
        raise InputError(f"the names '{shortened(','.join(labels))}' are not all powers, such as x^2, x and 1")
    indices = names.indices_of(labels)
    if indices and len(rows) > 1 and not names.is_unbroken(indices):
        raise InputError(f"the names '{shortened(','.join(labels))}' skip or repeat a number; add the missing rows")
    for part in [] if indices else [labels[1:], labels[:-1]]:
        if (some := names.indices_of(part)) and some != sorted(some):
            raise InputError(f"the names '{shortened(','.join(labels))}' are out of order, and not all numbered")
    # MATLAB's p1, p2, p3 start at the highest power, so only a count from 0 says which end is which.
    return WrittenPolynomial(numbers, None, len(numbers) > 1 and indices == list(range(len(numbers))), table.warnings)
