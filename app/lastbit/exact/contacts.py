"""The stretches of one curve that lie within a distance of another. Derivation: docs/geometry-proofs.md, "Contacts"."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from flint import fmpq, fmpz, fmpz_mpoly

from lastbit.exact import balls
from lastbit.exact.algebraic import Algebraic, rational_between
from lastbit.exact.bivariate import S_AXIS, T_AXIS, along, at_ball, coefficients, cross_difference, lift
from lastbit.exact.curves import ExactCurve
from lastbit.exact.overlaps import Place, Stretch, least_place
from lastbit.exact.ratios import Ratio
from lastbit.exact.real_roots import real_roots
from lastbit.exact.rounding import nearest, rational
from lastbit.exact.systems import special_points

_ENDS = (0, 1)


@dataclass(frozen=True)
class Contact:
    ends: Stretch
    distance: float


def contacts(first: ExactCurve, second: ExactCurve, tolerance: float, meetings: Sequence[float]) -> list[Contact]:
    """`meetings` holds the rounded s of each intersection, and of one place on each overlap."""
    gap = _Gap(first, second, rational(tolerance))
    stretches = list(gap.stretches())
    ranges = [(start[0].rounded(), end[0].rounded()) for start, end in stretches]
    holders = [[i for i, (low, high) in enumerate(ranges) if low <= s <= high] for s in meetings]
    return [Contact(ends, 0.0 if [i] in holders else gap.least_on(ends)) for i, ends in enumerate(stretches)]


class _Gap:
    """The squared distance between first(s) and second(t), as `_square` over the square of `_divisor`."""

    def __init__(self, first: ExactCurve, second: ExactCurve, tolerance: fmpq) -> None:
        scale = fmpz(math.lcm(*(int(p.top.denom()) for p in first.coordinates + second.coordinates)))
        f, g = (cross_difference(a, b, scale) for a, b in zip(first.coordinates, second.coordinates, strict=True))
        self._weights = [lift(curve.coordinates[0].bottom.numer(), axis) for axis, curve in enumerate((first, second))]
        self._divisor = self._weights[S_AXIS] * self._weights[T_AXIS] * scale
        self._square = f * f + g * g
        self._rows = [coefficients(h, T_AXIS) for h in (self._square, self._divisor)]
        self._excess = self._square * tolerance.q**2 - (self._divisor * tolerance.p) ** 2
        self._both_move = not (first.is_point or second.is_point)

    def stretches(self) -> Iterator[Stretch]:
        marks = self._marks()
        between = [self._is_within(rational_between(a, b)) for (a, _), (b, _) in pairwise(marks)]
        start = None
        for (s, t), goes_on in zip(marks, [*between, False], strict=True):
            if t is not None:
                start = start or (s, t)
                if not goes_on:
                    yield start, (s, t)
                    start = None

    def least_on(self, stretch: Stretch) -> float:
        (low, _), (high, _) = stretch
        inside = [(s, t) for s, t in self._stationary if not (s < low or high < s)]
        return min(self._distance(place) for place in (*stretch, *inside))

    def _marks(self) -> list[tuple[Algebraic, Algebraic | None]]:
        """Every s at which a stretch could end, ascending, with a t within the tolerance if there is one."""
        places = [(s, Algebraic.of(t)) for t in _ENDS for s in real_roots(along(self._excess, S_AXIS, t))]
        places += self._special_points(self._excess, self._slope(T_AXIS))
        start, end = ((Algebraic.of(s), self._foot(s) if self._is_within(fmpq(s)) else None) for s in _ENDS)
        marks = [start]
        for s, t in sorted(places, key=lambda place: place[0]):
            if marks[-1][0] < s < end[0]:
                marks.append((s, t))
        return [*marks, end]

    @cached_property
    def _stationary(self) -> list[Place]:
        """Where the distance can be least, apart from the ends of a stretch."""
        slope = self._slope(S_AXIS)
        places = [(s, Algebraic.of(t)) for t in _ENDS for s in real_roots(along(slope, S_AXIS, t))]
        return places + self._special_points(slope, self._slope(T_AXIS))

    def _slope(self, axis: int) -> fmpz_mpoly:
        """The squared distance's derivative, times a positive function."""
        weight = self._weights[axis]
        return self._square.derivative(axis) * weight - 2 * self._square * weight.derivative(axis)

    def _special_points(self, f: fmpz_mpoly, g: fmpz_mpoly) -> list[Place]:
        return [(x.s, x.t) for x in special_points(f, g)] if self._both_move else []

    def _is_within(self, s: fmpq) -> bool:
        excess = along(self._excess, T_AXIS, s)
        return bool(excess(0) <= 0 or real_roots(excess))

    def _foot(self, s: int) -> Algebraic:
        """The t nearest to first(s)."""
        return least_place(Ratio.of(along(self._square, T_AXIS, s), along(self._divisor, T_AXIS, s) ** 2))

    def _distance(self, place: Place) -> float:
        def attempt(bits: int) -> float | None:
            square, divisor = (at_ball(rows, place[0].ball(bits))(place[1].ball(bits)) for rows in self._rows)
            if not divisor > 0:
                return None
            low, high = (nearest(max(end, fmpq(0))) for end in balls.ends(square.nonnegative_part().sqrt() / divisor))
            return high if high <= math.nextafter(low, math.inf) and (low > 0 or high == 0 or bits > 4000) else None

        if place[0].is_rational and place[1].is_root_of(along(self._square, T_AXIS, place[0].low)):
            return 0.0
        return balls.sharpen(attempt)
