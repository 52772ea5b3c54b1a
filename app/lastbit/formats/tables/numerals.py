"""One number as people write it. Python's `float` is too lax: it takes `1_0`, `nan` and digits of any script."""

from __future__ import annotations

import math
import re

from lastbit.core.errors import InputError, shortened

_MINUS = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-"))
_DECIMAL = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[edq]([+-]?\d+))?", re.ASCII | re.IGNORECASE)
# Fortran drops the letter to make room for an exponent's third digit.
_FORTRAN = re.compile(r"([+-]?\d?\.\d+)([+-][1-3]\d\d)", re.ASCII)
# Without a point or an exponent it could as well be a double's bits.
_HEXADECIMAL = re.compile(r"[+-]?0x(?=.*[.p])(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[+-]?\d+)?", re.ASCII | re.I)
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{other}' \xa0\u2009\u202f\u2019])\d{{3}}(?:\1\d{{3}})*(?:[{mark}]\d*)?")
    for mark, other in (".,", ",.")
}


def with_plain_minus(text: str) -> str:
    return text if text.isascii() else text.translate(_MINUS)


def is_grouped(text: str, mark: str) -> bool:
    """Whether it reads as a number with thousands separators and this decimal mark."""
    return _GROUPED[mark].fullmatch(text) is not None


def parse(text: str, mark: str = ".", grouping: bool = False) -> float | None:
    """The nearest double, which is infinite past the range, or None for what is not a number."""
    if grouping and (grouped := _GROUPED[mark].fullmatch(text)):
        text = text.replace(grouped[1], "")
    if mark == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    if found := _DECIMAL.fullmatch(text) or _FORTRAN.fullmatch(text):
        return float(f"{found[1]}e{found[2] or 0}")
    try:
        return float.fromhex(text) if _HEXADECIMAL.fullmatch(text) else None
    except OverflowError:
        return math.inf


def is_number(text: str) -> bool:
    """In any convention."""
    return parse(text, ".", True) is not None or parse(text, ",", True) is not None


def of_flag(text: str, flag: str, decimal: str | None = None) -> float:
    number = parse(with_plain_minus(text.strip()), "," if decimal == "comma" and "," in text else ".")
    if number is None or math.isinf(number):
        raise InputError(f"'{shortened(text)}' is not a finite number, such as 0.25 or -1e-3", flag)
    return number
