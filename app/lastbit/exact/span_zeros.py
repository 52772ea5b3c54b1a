"""The zeros of one span of a spline on FLINT, for the spans that the kernel leaves open."""

from __future__ import annotations

import math
from collections.abc import Iterable

from flint import fmpq_poly

from lastbit.core.splines import SplineForm
from lastbit.exact import balls, effort
from lastbit.exact.algebraic import Algebraic, sign
from lastbit.exact.real_roots import real_roots
from lastbit.exact.rounding import rational

Row = tuple[float, ...]


class ExactSpan:
    """In t = (x - start) / width. The question and the rows are those of native/roots/spans.hpp."""

    def __init__(self, form: SplineForm, span: int, order: int, level: float) -> None:
        axis = form.axes[0]
        first, n = int(axis.firsts[span]), axis.degree
        self._span, self._order, self._level, self._in_powers = span, order, rational(level), form.in_powers
        self._knots = [*map(rational, axis.knots[first : first + 2 * n + 2])]
        self._x = fmpq_poly([self._knots[n], self._knots[n + 1] - self._knots[n]])
        self._coefficients = form.net[first : first + n + 1, 0]
        self._value = self._sum(self._coefficients) - self._level
        self._p = self._value.derivative() if order else self._value

    def solved(self) -> tuple[Row, list[Row]]:
        """The row of its two ends, and one for each zero between them."""
        if self._p.is_zero():
            return (0.0,) * 6, []
        roots = real_roots(self._p)
        size = self._sum(abs(self._coefficients)) + abs(self._level) if roots and not self._order else fmpq_poly()
        ends: Row = ()
        for t in (0, 1):
            p, count = self._p, 0
            while p(t) == 0:
                p, count = p.derivative(), count + 1
            condition = self._condition(roots.pop(-t), size) if count else 0.0
            ends += (sign(p(t)) * (-1) ** (t * count), count, condition)
        zeros: list[Row] = []
        for root in roots:
            figure = root.rounded(self._value) if self._order else self._condition(root, size)
            zeros.append((self._span, root.rounded(self._x), root.multiplicity, figure, root.is_root_of(self._x)))
        return ends, zeros

    def _sum(self, coefficients: Iterable[float]) -> fmpq_poly:
        numbers, u, x = [*map(rational, coefficients)], self._knots, self._x
        n = len(numbers) - 1
        if self._in_powers:
            return fmpq_poly(numbers)(x - u[n])
        row = [fmpq_poly([c]) for c in numbers]
        for r in range(1, n + 1):
            for i in range(n + 1 - r):
                effort.check(r * row[i].numer().height_bits())
                row[i] += (row[i + 1] - row[i]) * ((x - u[i + r]) / (u[i + n + 1] - u[i + r]))
        return row[0]

    def _condition(self, root: Algebraic, size: fmpq_poly) -> float:
        if root.multiplicity > 1 or root.is_root_of(self._x):
            return math.inf
        if size.is_zero():
            return 0.0
        top, bottom = size * self._x[1], self._x * self._p.derivative()
        return balls.estimate(lambda bits: abs(root.value_of(top, bits) / root.value_of(bottom, bits)), 40)
