"""Real roots: floating point where it can prove them, exact algebra where it cannot."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq, fmpq_poly
from numpy.typing import ArrayLike

from lastbit.core import native
from lastbit.core.arrays import Doubles, interval_of
from lastbit.core.domains import Ends
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.spaces import THREE_TERM_BASES, WHOLE_LINE_BASES, Basis, Space
from lastbit.exact import balls, effort
from lastbit.exact.algebraic import Algebraic
from lastbit.exact.conversion import T, from_monomial, padded
from lastbit.exact.real_roots import real_roots
from lastbit.exact.rounding import binary_exponent, limbs, nearest, rational, rounding_bound
from lastbit.exact.series import Series
from lastbit.exact.series_roots import all_real_roots
from lastbit.exact.term_sizes import TermSizes

KERNEL_BASES = (Basis.BERNSTEIN, Basis.MONOMIAL)
# Cutting longer coefficients to doubles would be slow, and could not be interrupted.
_MOST_BITS_FOR_THE_KERNEL = 2**16


class Root(NamedTuple):
    """A distinct real root, at most `error_bound` from its value, with its exact `multiplicity`.

    >>> (root,) = Polynomial([4, 0, -4, 0, 1], "monomial").roots([0, 2])
    >>> root.value, root.error_bound, root.multiplicity
    (1.4142135623730951, 1.1102230246251565e-16, 2)
    """

    #: The double nearest the root. Distinct roots may share it.
    value: float
    error_bound: float
    multiplicity: int
    #: The sum of the terms' sizes over `|root * slope|`. Infinite at a multiple root and at zero.
    condition_number: float


def searched_interval(basis: Basis, domain: Ends | None, interval: ArrayLike | None) -> Ends:
    if interval is not None:
        low, high = interval_of(interval)
        if low > high:
            raise InputError("must not descend", "interval")
        return low, high
    if basis in WHOLE_LINE_BASES:
        return -math.inf, math.inf
    return (0.0, 1.0) if domain is None else (min(domain), max(domain))


def roots_of_doubles(basis: Basis, coefficients: Doubles, low: float, high: float) -> list[Root] | None:
    """In one of `KERNEL_BASES`. None leaves them to `roots_of_series`."""
    found = native.proven_roots(basis is Basis.BERNSTEIN, coefficients, None, low, high)
    if found is None:
        return None
    return [Root(x, rounding_bound(x) if x else 0.0, count, condition) for x, count, condition in found]


def roots_of_series(series: Series, level: fmpq, low: float, high: float, try_kernel: bool = True) -> list[Root]:
    with effort.limited("coefficients"):
        return _ExactProblem(series, level).roots(low, high, try_kernel)


class _ExactProblem:
    """Roots are isolated in t, where the numbers are short, and each is rounded as the x that it stands for."""

    def __init__(self, series: Series, level: fmpq) -> None:
        self._series, self._level = series, level
        self._p = series.in_t - level
        if self._p.is_zero():
            what = "the polynomial equals the level everywhere" if level else "this is the zero polynomial"
            raise InputError(f"{what}: every number is a root", "coefficients")
        self._x = (T - series.offset) / series.scale
        self._slope = self._p.derivative()
        self._sizes = TermSizes(series)
        self._is_one_term = not level and sum(map(bool, series.coefficients)) == 1

    def roots(self, low: float, high: float, try_kernel: bool) -> list[Root]:
        series, ends = self._series, None
        if math.isfinite(low):
            a, b = sorted(series.offset + series.scale * rational(x) for x in (low, high))
            ends = a, b
        found = self._in_floating_point(ends) if try_kernel else None
        if found is None and series.space.basis in THREE_TERM_BASES:
            constant, *others = series.coefficients
            found = all_real_roots(series.space, [constant - self._level, *others], self._p.numer())
        if found is None:
            found = real_roots(self._p, ends)
        elif ends is not None:
            first, last = map(Algebraic.of, ends)
            found = [root for root in found if root.compare(first) >= 0 and root.compare(last) <= 0]
        return [*map(self._described, found if series.scale > 0 else found[::-1])]

    def _in_floating_point(self, ends: tuple[fmpq, fmpq] | None) -> list[Algebraic] | None:
        """Rewrite in a basis that the kernel knows, as pairs of doubles. The ends are rounded outward."""
        low, high = (-math.inf, math.inf) if ends is None else (_not_above(ends[0]), -_not_above(-ends[1]))
        (n,), bernstein = self._series.space.degrees, self._series.space.basis not in WHOLE_LINE_BASES
        integral = self._p.numer()
        if integral.height_bits() > _MOST_BITS_FOR_THE_KERNEL or (ends and not math.isfinite(high - low)):
            return None
        p = fmpq_poly(integral)
        exact = from_monomial(Space(Basis.BERNSTEIN, (n,)), p, n) if bernstein else padded(p, n)
        unit = fmpq(2) ** max(binary_exponent(c) for c in exact if c)
        scaled = [c / unit for c in exact]
        if any(0 < abs(c) < fmpq(1, 2**700) for c in scaled):
            return None
        leading, trailing = np.array([limbs(int(c.p), int(c.q), 2) for c in scaled]).T
        found = native.proven_roots(bernstein, leading, trailing, low, high)
        return None if found is None else [self._rounding_to(t, count) for t, count, _ in found]

    def _rounding_to(self, t: float, multiplicity: int) -> Algebraic:
        """The kernel's root is 0 or 1 exactly, or is simple and alone between the midpoints on either side of `t`."""
        point = rational(t)
        # That proof leaves a root so well separated that, unmapped, its rounded value will do for the condition.
        if not self._series.is_mapped or self._p(point) == 0:
            return Algebraic((T - point).numer(), point, point, multiplicity)
        below, above = ((point + rational(math.nextafter(t, side))) / 2 for side in (-math.inf, math.inf))
        return Algebraic(self._p.numer(), below, above)

    def _described(self, root: Algebraic) -> Root:
        value, multiplicity = root.rounded(self._x), root.multiplicity
        if math.isinf(value):
            raise ResultOverflowError("a root overflows a double; give an interval", "coefficients")
        if value == 0 and root.is_root_of(self._x):
            return Root(0.0, 0.0, multiplicity, math.inf)
        return Root(
            value, rounding_bound(value), multiplicity, self._condition(root) if multiplicity == 1 else math.inf
        )

    def _condition(self, root: Algebraic) -> float:
        if self._is_one_term:
            return 0.0

        def compute(bits: int) -> arb:
            # Any point of the ball will do for the terms' sizes, whose sum does not cancel.
            size = self._sizes.at(balls.ends(root.ball(bits).mid())[0]) + abs(self._level)
            return size / abs(root.value_of(self._x, bits) * self._series.scale * root.value_of(self._slope, bits))

        return balls.estimate(compute, 40)


def _not_above(x: fmpq) -> float:
    near = nearest(x)
    return near if math.isinf(near) or rational(near) <= x else math.nextafter(near, -math.inf)
