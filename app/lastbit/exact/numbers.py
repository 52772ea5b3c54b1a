"""Users' numbers, taken exactly."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from numbers import Rational

import numpy as np
from flint import fmpq, fmpz

from lastbit.core.errors import InputError, LimitError, shortened

MOST_DIGITS = 5000
LARGEST_EXPONENT = 5000
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?)(\d+))?", re.ASCII | re.IGNORECASE)


def exact_number(thing: object, *loc: str | int) -> fmpq:
    """From text such as `0.1`, `-2e-1` or `1/3`, a whole number, a fraction, a decimal or a float."""
    if isinstance(thing, str | Decimal):
        return _of_text(str(thing), loc)
    if isinstance(thing, float | np.floating):
        if not np.isfinite(thing):
            raise InputError(f"must be finite, not {thing}", *loc)
        return fmpq(*thing.as_integer_ratio())
    if isinstance(thing, bool | np.timedelta64) or not isinstance(thing, Rational | fmpz | fmpq):
        raise InputError(f"must be a real number or its text, not {shortened(type(thing).__name__)}", *loc)
    top, bottom = int(thing.numerator), int(thing.denominator)
    _check_digits(int(max(top.bit_length(), bottom.bit_length()) * math.log10(2)), loc)
    return fmpq(top, bottom)


def _of_text(text: str, loc: tuple[str | int, ...]) -> fmpq:
    parts = text.replace("−", "-").split("/", 1)
    top, bottom = (_of_decimal(part.strip(), text, loc) for part in (*parts, "1")[:2])
    if bottom == 0:
        raise InputError(f"'{shortened(text)}' divides by zero", *loc)
    return top / bottom


def _of_decimal(part: str, text: str, loc: tuple[str | int, ...]) -> fmpq:
    if len(part) > MOST_DIGITS:
        _check_digits(len(part), loc)
    if not (match := _DECIMAL.fullmatch(part)):
        raise InputError(f"'{shortened(text)}' is no number such as 0.1, -2e-1 or 1/3", *loc)
    sign, whole, fraction, exponent_sign, exponent = match.groups("")
    if len(exponent := exponent.lstrip("0") or "0") > 9 or int(exponent) > LARGEST_EXPONENT:
        raise LimitError(f"the exponent of '{shortened(text)}' is past the limit of {LARGEST_EXPONENT:,}", *loc)
    size = fmpz(whole + fraction) * fmpq(10) ** (int(exponent_sign + exponent) - len(fraction))
    return -size if sign == "-" else size


def _check_digits(count: int, loc: tuple[str | int, ...]) -> None:
    if count > MOST_DIGITS:
        raise LimitError(f"a number of {count:,} digits is past the limit of {MOST_DIGITS:,}", *loc)
