"""The sum of the sizes of a series' terms, for condition numbers: an estimate, far cheaper than the exact sum."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from flint import arb, fmpq

from lastbit.core.spaces import THREE_TERM_BASES
from lastbit.exact import balls, effort
from lastbit.exact.basis_values import axis_values
from lastbit.exact.conversion import recurrence
from lastbit.exact.series import Series


class TermSizes:
    def __init__(self, series: Series) -> None:
        self._space, (self._degree,) = series.space, series.space.degrees
        # A recurrence in balls widens by up to 1.3 bits a step among the roots.
        self._bits = 128 + 2 * self._degree
        with balls.working_precision(self._bits):
            self._sizes = [abs(arb(c)) for c in series.coefficients]

    def at(self, t: fmpq) -> arb:
        """`t` is dyadic. The result has no radius, and is 0 where the sum is too small to tell from that."""
        effort.check()
        with balls.working_precision(self._bits):
            if self._space.basis in THREE_TERM_BASES:
                functions, shift = self._by_recurrence(arb(t)), 0
            else:
                values, shift = axis_values(self._space, self._degree, t)
                functions = map(arb, values)
            total = sum((size * abs(f) for size, f in zip(self._sizes, functions, strict=True)), arb(0))
            return (total / arb(2) ** shift).mid() if total > 0 else arb(0)

    def _by_recurrence(self, t: arb) -> Iterator[arb]:
        before, last = arb(0), arb(1)
        yield last
        for a, b, c in self._steps:
            before, last = last, (a * t + b) * last - c * before
            yield last

    @cached_property
    def _steps(self) -> list[tuple[arb, ...]]:
        return [tuple(map(arb, recurrence(self._space, k))) for k in range(self._degree)]
