"""Where two planar polynomial or rational curves meet, in every degenerate case."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from flint import arb, fmpq, fmpq_poly

from lastbit.core.arrays import Doubles
from lastbit.core.spaces import Basis, Space
from lastbit.exact import balls
from lastbit.exact.algebraic import Algebraic
from lastbit.exact.bivariate import cross_difference
from lastbit.exact.conversion import T, to_monomial
from lastbit.exact.overlaps import Stretch, common_levels, separated
from lastbit.exact.ratios import ONE, Ratio
from lastbit.exact.real_roots import real_roots
from lastbit.exact.rounding import rational
from lastbit.exact.systems import solve

_BERNSTEIN = Space(Basis.BERNSTEIN, ())


@dataclass(frozen=True)
class ExactCurve:
    #: The Bernstein coefficients of x and of y.
    columns: list[list[fmpq]]
    #: Positive, or None for a polynomial curve.
    weights: list[fmpq] | None = field(default=None, kw_only=True)

    @classmethod
    def of(cls, control_points: Doubles, weights: Doubles | None = None) -> ExactCurve:
        columns = [[*map(rational, column)] for column in control_points.T.tolist()]
        return cls(columns, weights=None if weights is None else [*map(rational, weights.tolist())])

    @cached_property
    def parameter(self) -> fmpq_poly:
        """The curve's own parameter, as the polynomials' variable runs over [0, 1]."""
        return T

    def polynomial(self, coefficients: Iterable[fmpq]) -> fmpq_poly:
        return to_monomial(_BERNSTEIN, list(coefficients))

    @cached_property
    def axes(self) -> list[fmpq_poly]:
        """x and y, times the weight if there is one."""
        return [self._weighted(column) for column in self.columns]

    @cached_property
    def coordinates(self) -> list[Ratio]:
        """x and y over one bottom, which is positive on [0, 1]. No factor divides all three."""
        if self.weights is None:
            return [Ratio(axis) for axis in self.axes]
        common = self._weight.gcd(self.axes[0]).gcd(self.axes[1])
        common /= common(0)
        return [Ratio.of(axis // common, self._weight // common) for axis in self.axes]

    @cached_property
    def magnitudes(self) -> list[Ratio]:
        return [Ratio.of(self._weighted(map(abs, column)), self._weight) for column in self.columns]

    @property
    def is_point(self) -> bool:
        return all(p.degree() < 1 for coordinate in self.coordinates for p in coordinate)

    def rounded_point(self, at: Algebraic) -> list[float]:
        return [coordinate.rounded(at) for coordinate in self.coordinates]

    @cached_property
    def _weight(self) -> fmpq_poly:
        return ONE if self.weights is None else self.polynomial(self.weights)

    def _weighted(self, column: Iterable[fmpq]) -> fmpq_poly:
        return self.polynomial(column if self.weights is None else map(fmpq.__mul__, column, self.weights))


@dataclass(frozen=True)
class Meeting:
    s: Algebraic
    t: Algebraic
    transversal: bool


def meet(first: ExactCurve, second: ExactCurve | None) -> tuple[list[Meeting], list[Stretch]]:
    """The isolated intersections and the shared stretches. Without `second`, those of `first` with itself, s < t."""
    itself, other = second is None, second or first
    if first.is_point or other.is_point:
        return [], _with_a_point(first, other)
    f, g = (cross_difference(a, b) for a, b in zip(first.coordinates, other.coordinates, strict=True))
    common = f.gcd(g)
    found = [
        Meeting(x.s, x.t, x.is_simple)
        for x in solve(f / common, g / common)
        if (not itself or x.s < x.t) and (common.is_constant() or x.sign_of(common))
    ]
    if common.total_degree() <= itself:
        return found, []
    # By Lüroth's theorem both curves are one curve, run through at u(s) and at v(t), and `common` is u(s) - v(t).
    stretches, touches = common_levels(*separated(common), itself)
    return found + [Meeting(s, t, False) for s, t in touches], stretches


def _with_a_point(first: ExactCurve, second: ExactCurve) -> list[Stretch]:
    """Every parameter of a point belongs to the intersection, so none is isolated."""
    start, end = Algebraic.of(0), Algebraic.of(1)
    x, y = (a.top * b.bottom - b.top * a.bottom for a, b in zip(first.coordinates, second.coordinates, strict=True))
    if (common := x.gcd(y)).is_zero():
        return [((start, start), (end, end))]
    return [((start, r), (end, r)) if first.is_point else ((r, start), (r, end)) for r in real_roots(common)]


def condition(first: ExactCurve, second: ExactCurve, at: Meeting) -> float:
    s, t = at.s, at.t
    if not at.transversal or (s.is_root_of(first.parameter) and t.is_root_of(second.parameter)):
        return math.inf

    def compute(bits: int) -> arb:
        (ax, ay), (bx, by) = (
            [p.derivative().ball(x, bits) / curve.parameter[1] for p in curve.coordinates]
            for x, curve in ((s, first), (t, second))
        )
        mx, my = (a.ball(s, bits) + b.ball(t, bits) for a, b in zip(first.magnitudes, second.magnitudes, strict=True))
        square = mx * mx * (ay * ay + by * by) + my * my * (ax * ax + bx * bx) + 2 * mx * my * abs(ax * ay + bx * by)
        x, y = s.value_of(first.parameter, bits), t.value_of(second.parameter, bits)
        return (square / (x * x + y * y)).sqrt() / abs(ax * by - ay * bx)

    return balls.estimate(compute, 40)
