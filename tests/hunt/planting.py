"""Coefficients that have a root or a tie at a chosen place, and parameters that crowd round it."""

import math
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly
from numpy.random import Generator

from hunt.axes import Axis, pick
from hunt.functions import ZERO, Functions, exact


def combination(coefficients: list[fmpq], functions: Functions) -> fmpq_mpoly:
    return sum((f * c for c, f in zip(coefficients, functions, strict=True) if f), ZERO)


def rounded(numbers: list[fmpq]) -> list[fmpq]:
    return [exact(int(c.p) / int(c.q)) for c in numbers]


def short(x: np.ndarray, axis: Axis, bits: np.ndarray | int) -> np.ndarray:
    """Rounded to a grid that cuts the axis into about 2^bits steps."""
    step = np.ldexp(1.0, math.frexp(axis.marks[-1] - axis.marks[0])[1] - bits)
    return np.clip(np.rint(x / step) * step, axis.marks[0], axis.marks[-1])


def with_root(rng: Generator, conditions: list[list[fmpq]], count: int, whole: bool) -> list[fmpq]:
    """Random coefficients whose product with each of the conditions is 0. Whole ones often need no rounding."""
    spread = np.exp2(rng.integers(-1, 2, count) * pick(rng, 0, 0, 0, 3, 25))
    small = rng.integers(1, 20, count) * rng.choice([-1, 1], count)
    numbers = [exact(c) for c in (small if whole else rng.normal(size=count) * spread)]
    if not conditions:
        return numbers
    # Solving for the largest functions keeps the solution of the size of the other coefficients.
    order = sorted(range(count), key=lambda i: -abs(conditions[0][i]))
    reduced, rank = fmpq_mat([[row[i] for i in order] for row in conditions]).rref()
    for row in reduced.tolist()[:rank]:
        (pivot, _), *others = ((i, factor) for i, factor in zip(order, row, strict=True) if factor)
        numbers[pivot] = -sum((numbers[i] * factor for i, factor in others), fmpq(0))
    common = math.lcm(*(int(c.q) for c in numbers))
    return [c * common for c in numbers] if whole and common < 2**50 else numbers


def nearly_constant(rng: Generator, one: list[int]) -> list[fmpq]:
    """A constant and a few of its ulps, so that the values pass slowly through ties."""
    level = pick(rng, 1.0, rng.uniform(-2, 2))
    steps = rng.integers(-4, 5, len(one)).tolist()
    return [(exact(level) * c + exact(math.ulp(level)) * step * max(c, 1)) for c, step in zip(one, steps, strict=True)]


def tie_between(top: fmpq_mpoly, bottom: fmpq_mpoly, low: float, high: float, y: float) -> float:
    """Bisects for a parameter at which the rounded value changes."""

    def value(x: float) -> float:
        ratio = top(exact(x), exact(y)) / bottom(exact(x), exact(y))
        return float(Fraction(int(ratio.p), int(ratio.q)))

    first = value(low)
    for _ in range(54):
        middle = (low + high) / 2
        low, high = (middle, high) if value(middle) == first else (low, middle)
    return low


def parameters(rng: Generator, axis: Axis, centre: float, count: int, closest: int, degree: int) -> np.ndarray:
    """Half lie at all distances from the centre, down to 2^-closest of the axis, and the others all over it."""
    low, high = axis.marks[0], axis.marks[-1]

    def around(places: np.ndarray | float, size: int, bits: int) -> np.ndarray:
        return places + np.ldexp(rng.uniform(-1, 1, size) * (high - low), -rng.integers(0, bits, size))

    near = around(centre, count // 2, closest)
    # A step of few bits from a root of whole coefficients gives a value of few bits, and a far smaller remainder.
    fractions, exponents = np.frexp(near[: count // 8] - centre)
    near[: count // 8] = centre + np.ldexp(np.rint(fractions * 1024), exponents - 10)
    # At these the values are a little longer than a double, and so are often ties.
    bits = np.maximum(rng.integers(40, 58, count // 6) // max(degree, 1), 2) + rng.integers(0, 2, count // 6)
    coarse = short(rng.uniform(low, high, count // 6), axis, bits)
    edges = around(rng.choice(axis.marks, count // 32), count // 32, 56)
    tiny = np.ldexp(rng.uniform(-1, 1, 2), -rng.integers(60, 1074 if degree < 12 else 100, 2))
    listed = np.concatenate([near, coarse, edges, tiny, axis.marks, [centre]])
    anywhere = rng.uniform(low, high, max(count - len(listed), 0))
    return np.clip(np.concatenate([listed, anywhere])[:count], low, high) + 0.0
