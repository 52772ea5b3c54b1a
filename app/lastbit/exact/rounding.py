"""Between exact numbers and doubles."""

from __future__ import annotations

import math
from typing import SupportsInt

from flint import fmpq


def rational(x: float) -> fmpq:
    return fmpq(*float(x).as_integer_ratio())


def nearest_ratio(numerator: SupportsInt, denominator: SupportsInt = 1, exponent: int = 0) -> float:
    """The double nearest numerator / denominator * 2^exponent, ties to even; infinite on overflow."""
    top, bottom = int(numerator) << max(exponent, 0), int(denominator) << max(-exponent, 0)
    try:
        return top / bottom  # Python rounds this division correctly
    except OverflowError:
        return math.inf if (top > 0) == (bottom > 0) else -math.inf


def nearest(x: fmpq) -> float:
    return nearest_ratio(x.p, x.q)


def rounding_bound(value: float) -> float:
    """How far a nonzero number can be from its nearest double, `value`."""
    return max(math.ulp(value) / 2, math.ulp(0.0))


def bound_unless_exact(value: float, exact: fmpq) -> float:
    """For the double nearest `exact`: zero if it is that number."""
    return 0.0 if rational(value) == exact else rounding_bound(value)


def tie_between(below: float, above: float) -> fmpq:
    """Where rounding passes from a double to the next. An infinity rounds as 2^1024 would."""
    a, b = (rational(x) if math.isfinite(x) else fmpq(2) ** 1024 * (1 if x > 0 else -1) for x in (below, above))
    return (a + b) / 2


def binary_exponent(x: fmpq) -> int:
    """|x| is within a factor of 2 of this power of two."""
    return int(x.p.bit_length() - x.q.bit_length())


def limbs(numerator: int, denominator: int, count: int) -> list[float]:
    """Doubles that approach the ratio, each the rounded remainder of those before it."""
    found = [0.0] * count
    for i in range(count):
        found[i] = numerator / denominator
        if found[i] == 0:
            break
        top, bottom = found[i].as_integer_ratio()
        common = math.lcm(denominator, bottom)
        numerator, denominator = numerator * (common // denominator) - top * (common // bottom), common
    return found
