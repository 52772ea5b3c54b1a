"""A span of a planar spline curve, exactly."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq, fmpq_poly

from lastbit.core.splines import SplineForm
from lastbit.exact import effort
from lastbit.exact.curves import ExactCurve
from lastbit.exact.rounding import rational


@dataclass(frozen=True)
class ExactSpan(ExactCurve):
    """`columns` hold the coefficients of the B-splines that act on it. Its polynomials run over [0, 1]."""

    #: Those that shape it, with its ends in the middle.
    knots: list[fmpq]

    @classmethod
    def at(cls, form: SplineForm, span: int) -> ExactSpan:
        (axis,) = form.axes
        first, degree = int(axis.firsts[span]), axis.degree
        acting = slice(first, first + degree + 1)
        net = ExactCurve.of(form.net[acting], None if form.weights is None else form.weights[acting])
        knots = [*map(rational, axis.knots[first : first + 2 * degree + 2].tolist())]
        return cls(net.columns, knots, weights=net.weights)

    @cached_property
    def parameter(self) -> fmpq_poly:
        middle = len(self.knots) // 2
        return fmpq_poly([self.knots[middle - 1], self.knots[middle] - self.knots[middle - 1]])

    def polynomial(self, coefficients: Iterable[fmpq]) -> fmpq_poly:
        """By de Boor's algorithm."""
        row = [fmpq_poly([c]) for c in coefficients]
        degree = len(row) - 1
        for level in range(1, degree + 1):
            effort.check(degree * degree * row[0].numer().height_bits())
            for i in range(degree - level + 1):
                low, high = self.knots[i + level], self.knots[i + degree + 1]
                row[i] += (row[i + 1] - row[i]) * (self.parameter - low) / (high - low)
        return row[0]
