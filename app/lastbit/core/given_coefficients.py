"""Notices coefficients that reading them as a list of doubles would change or misread."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, shortened

_COMPARED_EXACTLY = {float, int}


def foreign_names(thing: object) -> list[tuple[str, str]]:
    """The package and the name of its class, then of each base. This imports nothing."""
    return [(str(kind.__module__).partition(".")[0], kind.__name__) for kind in type(thing).__mro__]


def refuse_polynomial_object(thing: object, name: str) -> None:
    """NumPy's polynomials pass for lists, but without their basis and domain, and `poly1d` backwards."""
    if type(thing) in (list, np.ndarray, tuple):
        return
    if {("numpy", "poly1d"), ("numpy", "ABCPolyBase")}.intersection(foreign_names(thing)):
        kind = shortened(type(thing).__name__)
        raise InputError(f"a {kind} object has its own basis and order; read it with lastbit.from_object", name)


def rounding_notice(given: Any, read: Doubles, name: str) -> str | None:
    """Says which whole numbers, fractions or decimals of a flat list are not the doubles that they were `read` as."""
    if type(given) is np.ndarray and given.dtype.kind == "f":
        return None
    doubles = read.tolist()
    items = given if type(given) is list else np.asarray(given, dtype=object).tolist()
    if _COMPARED_EXACTLY.issuperset(map(type, items)) and items == doubles:
        return None
    changed = [i for i, pair in enumerate(zip(items, doubles, strict=True)) if _differs(*pair)]
    if not changed:
        return None
    others = f", and so were {len(changed) - 1:,} more" if len(changed) > 1 else ""
    return f"{name}[{changed[0]}] is no double and was rounded to {doubles[changed[0]]!r}{others}"


def _differs(number: object, double: float) -> bool:
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator)) != double
    return isinstance(number, Decimal) and number != Decimal.from_float(double)
