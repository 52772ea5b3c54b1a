"""A sum of powers, such as `2x^2 - 3x + 1`."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from lastbit.core.errors import InputError, LimitError, shortened
from lastbit.formats.tables import Layout, numerals
from lastbit.formats.tables.cells import is_comment, lines_of
from lastbit.formats.tables.powers import VARIABLES, by_power, with_carets

LONGEST_FORMULA = 200_000
_LEFT_SIDE = re.compile(r"[A-Za-z]\w{0,30} *(?:[(\[] *([A-Za-z])_? *[)\]])? *:?= *(?:@\(([A-Za-z])\))?")
_FIT_QUALITY = re.compile(r"R(?:\^?2|²) *=.*")
_NUMBER = r"(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][+-]?\d+)?"
_TERM = re.compile(
    rf"(?P<signs>(?:[+-] ?){{0,2}})"
    rf"(?:(?P<number>{_NUMBER}(?: ?/ ?{_NUMBER})?)|\( ?(?P<enclosed>[+-]?{_NUMBER}(?: ?/ ?{_NUMBER})?) ?\))?"
    r"(?:(?:(?<=[\d.)]) ?\*? ?)?(?P<variable>[A-Za-z])(?: ?\.?\^ ?(?P<power>\d+|\{\d+\}|\(\d+\))|(?P<flat>\d+))?)?"
    r"(?: ?/ ?(?P<divisor>\d+))? ?",
    re.ASCII,
)


class Formula(NamedTuple):
    #: Exact texts, lowest power first.
    numbers: list[str]
    warnings: list[str]


def read_formula(text: str, layout: Layout) -> Formula | None:
    """None if the text is no formula."""
    lines = [line.strip() for line in lines_of(text)[layout.skip or 0 :] if line.strip() and not is_comment(line)]
    if len(lines) == 2 and _FIT_QUALITY.fullmatch(lines[1]):
        del lines[1]
    if len(lines) > 1 and re.fullmatch(r"[\d ]+", lines[0]) and re.match(r"-?[\d.e+-]+ [a-z](?: +[+-] |$)", lines[1]):
        raise InputError("has its exponents on a line of their own, as a poly1d prints, rounded; paste its repr()")
    if not lines or not all(a.endswith(("+", "-")) or b.startswith(("+ ", "- ")) for a, b in pairwise(lines)):
        return None
    formula = " ".join(" ".join(lines).split()).strip("$;")
    if left := _LEFT_SIDE.match(formula):
        formula = formula[left.end() :].strip()
    declared = left and (left[1] or left[2])
    variable = re.search(rf"(?<![A-Za-z])(?<!\b0)[{declared or VARIABLES}](?![A-Za-z])", formula)
    if not variable or (len(lines) > 1 and not re.search("[+-]", lines[0])):
        return None
    if len(formula) > LONGEST_FORMULA:
        raise LimitError(f"a formula of {len(formula):,} characters is past the limit of {LONGEST_FORMULA:,}")
    terms = _terms(re.sub(r" ?= ?0$", "", re.sub("[·⋅]", "*", with_carets(formula))), variable[0])
    powers = [(term["power"] or term["flat"] or ("1" if term["variable"] else "0")).strip("{}()") for term in terms]
    numbers = by_power(powers, [_coefficient(term, layout) for term in terms])
    flat = next((term for term in terms if term["flat"]), None)
    if flat is None:
        return Formula(numbers, [])
    # A spreadsheet's trend line loses its superscripts when copied. Elsewhere x1 and x2 are two variables.
    order = [int(power) for power in powers]
    is_trend = order == sorted(order, reverse=True) and (left or 1 in order)
    meant = f"{flat['variable']}^{flat['flat']}"
    if not is_trend or any(term["power"] or (term["flat"] and int(term["flat"]) < 2) for term in terms):
        raise InputError(
            f"'{shortened(flat[0].strip())}' may be a power or another variable; for a power, write {meant}"
        )
    return Formula(numbers, [f"{meant.replace('^', '')} is taken for {meant}; a chart's trend line shows few digits"])


def _terms(formula: str, variable: str) -> list[re.Match[str]]:
    terms: list[re.Match[str]] = []
    at = 0
    while at < len(formula):
        term = _TERM.match(formula, at)
        is_term = term and (term["number"] or term["enclosed"] or term["variable"]) and (term["signs"] or not terms)
        if not term or not is_term or term["variable"] not in (None, variable):
            raise InputError(
                f"the formula cannot be read from '{shortened(formula[at:])}'; "
                f"write it as a sum of powers, such as 2{variable}^2 - 3{variable} + 1"
            )
        terms.append(term)
        at = term.end()
    return terms


def _coefficient(term: re.Match[str], layout: Layout) -> str:
    written = (term["number"] or term["enclosed"] or "1").replace(" ", "")
    if term["divisor"]:
        written += f"/{term['divisor']}"
    mark = "," if "," in written and layout.decimal != "point" else "."
    if mark == "," and not layout.decimal and re.search(r"(?<![\d,])[1-9]\d{0,2},\d{3}(?!\d)", written):
        decimal = layout.flag("decimal")
        raise InputError(
            f"the mark in '{shortened(written)}' may be decimal or separate thousands; "
            f"say {decimal} point or {decimal} comma"
        )
    mark = "," if layout.decimal == "comma" else mark
    exact = numerals.exact(written.lstrip("+-"), mark, grouping=bool(layout.decimal), fractions=True)
    if exact is None:
        raise InputError(f"'{shortened(written)}' in the formula is not a number")
    return f"-{exact}" if (term["signs"] + written[0]).count("-") % 2 else exact
