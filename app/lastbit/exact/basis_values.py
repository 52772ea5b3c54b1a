"""The exact values of basis functions at doubles, as integers over a common power of two."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from flint import fmpq, fmpz

from lastbit.core.spaces import CORNER_CUTTING_BASES, Basis, Cut, Space, triangle_indices

# A double, or a rational whose denominator is a power of two.
Dyadic = float | fmpq


def _dyadic(t: Dyadic) -> tuple[fmpz, int]:
    numerator, denominator = (t.p, t.q) if isinstance(t, fmpq) else t.as_integer_ratio()
    return fmpz(numerator), denominator.bit_length() - 1


def axis_values(space: Space, degree: int, t: Dyadic) -> tuple[Iterable[fmpz], int]:
    """Integers, and the power of two to divide them by. They come one at a time, since each may be megabits long."""
    top, bits = _dyadic(t)
    halves = space.basis is Basis.LEGENDRE or space.basis is Basis.DP
    shift = degree * (bits + halves)
    one = fmpz(1) << shift
    if space.basis in (Basis.BERNSTEIN, Basis.VS):
        return _bernstein(degree, top, (fmpz(1) << bits) - top, space.basis is Basis.BERNSTEIN), shift
    if space.basis in CORNER_CUTTING_BASES:
        return _corner_cutting(space.stages(degree), one, top, bits), shift
    return _recurrence(space.basis, degree, one, top, bits), shift


def triangle_values(degree: int, s: Dyadic, t: Dyadic) -> tuple[Iterable[fmpz], int]:
    (s_top, s_bits), (t_top, t_bits) = _dyadic(s), _dyadic(t)
    bits = max(s_bits, t_bits)
    b, c = s_top << (bits - s_bits), t_top << (bits - t_bits)
    of_a, of_b, of_c = ([base**i for i in range(degree + 1)] for base in ((fmpz(1) << bits) - b - c, b, c))
    values = (
        math.comb(degree, k) * math.comb(degree - k, j) * of_a[degree - j - k] * of_b[j] * of_c[k]
        for j, k in triangle_indices(degree)
    )
    return values, degree * bits


def _bernstein(n: int, t: fmpz, rest: fmpz, binomials: bool) -> Iterator[fmpz]:
    if rest == 0:
        yield from [fmpz(0)] * n + [t**n]
        return
    value = rest**n
    for i in range(n + 1):
        yield value
        value = value * (t * (n - i)) // (rest * (i + 1)) if binomials else value * t // rest


def _recurrence(basis: Basis, n: int, one: fmpz, top: fmpz, bits: int) -> Iterator[fmpz]:
    before, last = fmpz(0), one
    for i in range(n + 1):
        yield last
        following = last * top >> bits
        if basis is Basis.CHEBYSHEV and i > 0:
            following = 2 * following - before
        elif basis is Basis.LEGENDRE:
            following = ((2 * i + 1) * following - i * before) // (i + 1)
        before, last = last, following


def _corner_cutting(stages: tuple[bytes, ...], one: fmpz, top: fmpz, bits: int) -> list[fmpz]:
    values = [one]
    for cuts in stages:
        grown = [fmpz(0)] * (len(values) + 1)
        for j, (value, cut) in enumerate(zip(values, cuts, strict=True)):
            if cut in (Cut.ZERO, Cut.ONE):
                grown[j + cut] = grown[j + cut] + value if grown[j + cut] else value
            else:
                passed = value >> 1 if cut == Cut.HALF else value * top >> bits
                grown[j] += value - passed
                grown[j + 1] = passed
        values = grown
    return values
