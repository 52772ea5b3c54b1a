"""Stores a complex series as the kernels read it. See docs/complex-values.md."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np
from flint import fmpq, fmpz

from lastbit.core import native
from lastbit.core.arrays import Doubles
from lastbit.core.spaces import CORNER_CUTTING_BASES, THREE_TERM_BASES, WHOLE_LINE_BASES, Basis, Space
from lastbit.exact import effort
from lastbit.exact.complex_series import ComplexSeries
from lastbit.exact.conversion import binomials, from_monomial, padded, recurrence
from lastbit.exact.rounding import binary_exponent, limbs, nearest, rational
from lastbit.exact.series import Series

Parts = Sequence[Sequence[fmpq]]
Steps = list[tuple[fmpq, fmpq, fmpq]]
#: Which parts are zero on the real axis, which on a vertical line, and where that line is.
Zeros = tuple[tuple[bool, bool], tuple[bool, bool], float]

# Above this degree the power form of another basis cancels too much for two doubles.
_LARGEST_DEGREE_IN_POWERS = 36
_MOST_EXACT_BITS = 1 << 15


def fits_kernels(series: Series) -> bool:
    """Whether the degree and the map are within the range that the bounds are derived for."""
    ends = ((end - series.offset) / series.scale for end in (0, 1))
    in_range = abs(binary_exponent(series.scale)) < 500 and all(abs(nearest(end)) < 2.0**1000 for end in ends)
    return in_range and series.space.degrees[0] <= 100_000


def power_form(series: ComplexSeries) -> native.ComplexPowers | None:
    """In powers around the middle of the basis's interval, if those serve."""
    space, offset, scale = series.real.space, series.real.offset, series.real.scale
    if space.degrees[0] > _LARGEST_DEGREE_IN_POWERS and (space.basis is not Basis.MONOMIAL or series.real.is_mapped):
        return None
    middle, reach = (fmpq(0), fmpq(1)) if space.basis in WHOLE_LINE_BASES else (fmpq(1, 2), fmpq(1, 2))
    centre, stretch = nearest((middle - offset) / scale), binary_exponent(scale / reach)
    polynomials = series.in_powers_around(rational(centre))
    parts = [padded(p, max(0, *(each.degree() for each in polynomials))) for p in polynomials]
    stretched = [[_times_two_to(c, -stretch * k) for k, c in enumerate(part)] for part in parts] if stretch else parts
    exponent, table, sizes = _scaled(stretched, 2)
    terms = np.column_stack([table.reshape(-1, 4), sizes])
    return native.ComplexPowers(terms, exponent, _zeros(parts, centre), centre, 2.0**stretch, _unit(parts, exponent))


def basis_form(series: ComplexSeries, for_balls: bool) -> native.ComplexSeries:
    """In its own basis. Balls take a corner-cutting system in the VS basis, and the plain kernel needs few limbs."""
    real, kinds = series.real, native.ComplexFunctions
    space, (n,), count = real.space, real.space.degrees, native.LIMBS if for_balls else 1
    parts: Parts = real.coefficients, series.imaginary.coefficients
    steps: Steps = []
    kind, cuts, vertical = kinds.products, b"", None
    if space.basis in WHOLE_LINE_BASES:
        # These functions do not depend on the degree, and the unused ones might overflow.
        n = max((k for part in parts for k, c in enumerate(part) if c), default=0)
        kind, parts = kinds.powers, [part[: n + 1] for part in parts]
        if space.basis in THREE_TERM_BASES:
            kind, steps = kinds.recurrence, [recurrence(space, k) for k in range(n)]
        if space.basis in (Basis.HERMITE, Basis.HERMITE_E):
            parts, steps = _levelled(parts, steps)
        centre = -real.offset / real.scale
        if not any(b for _, b, _ in steps) and rational(nearest(centre)) == centre:
            vertical = nearest(centre)
    elif space.basis is Basis.BERNSTEIN:
        factors = binomials(n)
        parts = [[c * factor for c, factor in zip(part, factors, strict=True)] for part in parts]
    elif space.basis in CORNER_CUTTING_BASES and for_balls:
        parts = [from_monomial(Space(Basis.VS, (n,)), part.in_t, n) for part in (real, series.imaginary)]
    elif space.basis in CORNER_CUTTING_BASES:
        kind, cuts = kinds.cuts, b"".join(space.stages(n))
    exponent, table, sizes = _scaled(parts, count)
    affine = _stored([real.scale, -real.offset / real.scale, (1 - real.offset) / real.scale], native.LIMBS)
    factor_table = _stored((factor for step in steps for factor in step), count)
    return native.ComplexSeries(
        kind, _widened(table), sizes, exponent, _zeros(parts, vertical), affine, _widened(factor_table), cuts
    )


def exact_form(series: ComplexSeries) -> native.ExactComplexPowers | None:
    """None where the numbers are so long that FLINT is quicker."""
    numerators, denominator = series.whole_powers
    if max(number.bit_length() for pair in [*numerators, (denominator,)] for number in pair) > _MOST_EXACT_BITS:
        return None
    return native.ExactComplexPowers([(_digits(re), _digits(im)) for re, im in numerators], _digits(denominator))


def _levelled(parts: Parts, steps: Steps) -> tuple[Parts, Steps]:
    """The same series in functions divided by powers of two, so that they do not grow like factorials."""
    logarithms = accumulate((math.log2(nearest(c)) / 2 if c else 0.0 for _, _, c in steps), initial=0.0)
    sizes = [fmpq(2) ** round(logarithm) for logarithm in logarithms]
    return [[c * size for c, size in zip(part, sizes, strict=True)] for part in parts], [
        (a * sizes[k] / sizes[k + 1], b * sizes[k] / sizes[k + 1], c * sizes[max(k - 1, 0)] / sizes[k + 1])
        for k, (a, b, c) in enumerate(steps)
    ]


def _digits(number: fmpz) -> Doubles:
    size = abs(int(number))
    digits = np.frombuffer(size.to_bytes(size.bit_length() // 32 * 4 + 4, "little"), "<u4").astype(np.float64)
    return -digits if number < 0 else digits


def _times_two_to(x: fmpq, exponent: int) -> fmpq:
    return x * fmpq(2) ** exponent if x else x


def _stored(numbers: Iterable[fmpq], count: int) -> Doubles:
    rows = []
    for x in numbers:
        effort.check()
        rows.append(limbs(int(x.p), int(x.q), count) if x else [0.0] * count)
    return np.array(rows).reshape(-1, count)


def _widened(table: Doubles) -> Doubles:
    wide = np.zeros((*table.shape[:-1], native.LIMBS))
    wide[..., : table.shape[-1]] = table
    return wide


def _scaled(parts: Parts, count: int) -> tuple[int, Doubles, Doubles]:
    """An exponent, the coefficients over that power of two as [term][part][limb], and their moduli."""
    exponent = max((binary_exponent(c) for part in parts for c in part if c), default=0)
    factor = fmpq(2) ** -exponent
    table = _stored((c * factor for pair in zip(*parts, strict=True) for c in pair), count).reshape(-1, 2, count)
    return exponent, table, np.array([math.hypot(*pair) for pair in table[:, :, 0].tolist()])


def _zeros(parts: Parts, vertical: float | None) -> Zeros:
    """On the line `vertical`, if there is one, the even functions are real and the odd ones imaginary."""
    re, im = parts
    on_real_axis = not any(re), not any(im)
    if vertical is None:
        return on_real_axis, (False, False), 0.0
    return on_real_axis, (not (any(re[::2]) or any(im[1::2])), not (any(im[::2]) or any(re[1::2]))), vertical


def _unit(parts: Parts, exponent: int) -> float:
    """A power of two that divides every coefficient over 2^exponent, or 0."""
    ratios = [(int(c.p), int(c.q)) for part in parts for c in part if c]
    if any(q & (q - 1) for _, q in ratios):
        return 0.0
    lowest = min(((p & -p).bit_length() - q.bit_length() for p, q in ratios), default=exponent)
    return math.ldexp(1.0, min(lowest - exponent, 0))
