"""Where two planar polynomial curves meet, in every degenerate case."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from flint import arb, fmpq, fmpq_poly

from lastbit.core.arrays import Doubles
from lastbit.core.spaces import Basis, Space
from lastbit.exact import balls
from lastbit.exact.algebraic import Algebraic
from lastbit.exact.bivariate import S_AXIS, T_AXIS, along, difference
from lastbit.exact.conversion import T, to_monomial
from lastbit.exact.overlaps import Stretch, common_levels
from lastbit.exact.real_roots import real_roots
from lastbit.exact.rounding import rational
from lastbit.exact.systems import solve

_BERNSTEIN = Space(Basis.BERNSTEIN, ())


@dataclass(frozen=True)
class ExactCurve:
    #: The Bernstein coefficients of x and of y.
    columns: list[list[fmpq]]

    @classmethod
    def of(cls, control_points: Doubles) -> ExactCurve:
        return cls([[*map(rational, column)] for column in control_points.T.tolist()])

    @cached_property
    def parameter(self) -> fmpq_poly:
        """The curve's own parameter, as the polynomials' variable runs over [0, 1]."""
        return T

    def polynomial(self, coefficients: Iterable[fmpq]) -> fmpq_poly:
        return to_monomial(_BERNSTEIN, list(coefficients))

    @cached_property
    def axes(self) -> list[fmpq_poly]:
        return [self.polynomial(column) for column in self.columns]

    @cached_property
    def magnitudes(self) -> list[fmpq_poly]:
        return [self.polynomial(map(abs, column)) for column in self.columns]

    @property
    def is_point(self) -> bool:
        return all(axis.degree() < 1 for axis in self.axes)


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
    f, g = (difference(a, b) for a, b in zip(first.axes, other.axes, strict=True))
    common = f.gcd(g)
    found = [
        Meeting(x.s, x.t, x.is_simple)
        for x in solve(f / common, g / common)
        if (not itself or x.s < x.t) and (common.is_constant() or x.sign_of(common))
    ]
    if common.total_degree() <= itself:
        return found, []
    # By Lüroth's theorem both curves are one curve, run through at u(s) and at v(t), and `common` is u(s) - v(t).
    u = along(common, S_AXIS, 0)
    stretches, touches = common_levels(u, u(0) - along(common, T_AXIS, 0), itself)
    return found + [Meeting(s, t, False) for s, t in touches], stretches


def _with_a_point(first: ExactCurve, second: ExactCurve) -> list[Stretch]:
    """Every parameter of a point belongs to the intersection, so none is isolated."""
    start, end = Algebraic.of(0), Algebraic.of(1)
    x, y = (a - b for a, b in zip(first.axes, second.axes, strict=True))
    if (common := x.gcd(y)).is_zero():
        return [((start, start), (end, end))]
    return [((start, r), (end, r)) if first.is_point else ((r, start), (r, end)) for r in real_roots(common)]


def condition(first: ExactCurve, second: ExactCurve, at: Meeting) -> float:
    s, t = at.s, at.t
    if not at.transversal or (s.is_root_of(first.parameter) and t.is_root_of(second.parameter)):
        return math.inf

    def compute(bits: int) -> arb:
        def value(x: Algebraic, p: fmpq_poly) -> arb:
            return x.value_of(p, bits)

        (ax, ay), (bx, by) = (
            [value(x, p.derivative() / curve.parameter[1]) for p in curve.axes]
            for x, curve in ((s, first), (t, second))
        )
        mx, my = (value(s, a) + value(t, b) for a, b in zip(first.magnitudes, second.magnitudes, strict=True))
        square = mx * mx * (ay * ay + by * by) + my * my * (ax * ax + bx * bx) + 2 * mx * my * abs(ax * ay + bx * by)
        x, y = value(s, first.parameter), value(t, second.parameter)
        return (square / (x * x + y * y)).sqrt() / abs(ax * by - ay * bx)

    return balls.estimate(compute, 40)
