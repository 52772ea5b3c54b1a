"""One number as people write it. Python's `float` is too lax: it takes `1_0`, `nan` and digits of any script."""

from __future__ import annotations

import math
import re
from fractions import Fraction

from lastbit.core.errors import InputError, shortened

_MINUS = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-"))
_DECIMAL = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+))?", re.ASCII | re.IGNORECASE)
# Fortran drops the letter to make room for an exponent's third digit.
_FORTRAN = re.compile(r"([+-]?\d?\.\d+)([+-][1-3]\d\d)", re.ASCII)
# Without a point or an exponent it could as well be a double's bits.
_HEXADECIMAL = re.compile(r"[+-]?0x(?=.*[.p])(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[+-]?\d+)?", re.ASCII | re.I)
_FRACTION = re.compile(r"([^/]{1,4000})/([^/+-][^/]{0,4000})")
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
    number = exact(text, mark, grouping)
    return None if number is None else nearest(number)


def exact(text: str, mark: str = ".", grouping: bool = False, fractions: bool = False) -> str | None:
    """The same number as a plain decimal or a quotient of two, or None for what is not a number."""
    if fractions and (quotient := _FRACTION.fullmatch(text)):
        top, bottom = (exact(part, mark, grouping) for part in quotient.groups())
        # Beyond these exponents, working out the quotient takes long.
        if not top or not bottom or re.search(r"e[+-]?\d{5}|/", f"{top} {bottom}"):
            return None
        if not Fraction(bottom):
            raise InputError(f"'{shortened(text)}' divides by zero")
        return f"{top}/{bottom}"
    if grouping and (grouped := _GROUPED[mark].fullmatch(text)):
        text = text.replace(grouped[1], "")
    if mark == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    if found := _DECIMAL.fullmatch(text) or _FORTRAN.fullmatch(text):
        return f"{found[1]}e{found[2]}" if found[2] else found[1]
    return _of_hexadecimal(text) if len(text) < 1000 and _HEXADECIMAL.fullmatch(text) else None


def _of_hexadecimal(text: str) -> str:
    digits, _, exponent = text.lower().partition("p")
    whole, _, fraction = digits.replace("0x", "0").partition(".")
    power = int(exponent or 0) - 4 * len(fraction)
    if abs(power) > 8000:
        raise InputError(f"the exponent of '{shortened(text)}' is out of range")
    return ("-" if text[0] == "-" else "") + str(abs(int(whole + fraction, 16)) * Fraction(2) ** power)


def nearest(number: str) -> float:
    """Of a text from `exact`. Infinite past the range."""
    if "/" not in number:
        return float(number)
    top, bottom = map(Fraction, number.split("/"))
    try:
        return float(top / bottom)
    except OverflowError:
        return math.inf


def finite(number: str) -> float:
    if math.isinf(double := nearest(number)):
        raise InputError(f"'{shortened(number)}' overflows a double")
    return double


def is_number(text: str) -> bool:
    """In any convention."""
    return parse(text, ".", True) is not None or parse(text, ",", True) is not None


def of_flag(text: str, flag: str, decimal: str | None = None) -> float:
    number = parse(with_plain_minus(text.strip()), "," if decimal == "comma" and "," in text else ".")
    if number is None or math.isinf(number):
        raise InputError(f"'{shortened(text)}' is not a finite number, such as 0.25 or -1e-3", flag)
    return number
