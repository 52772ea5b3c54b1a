"""Ratios of polynomials in one variable."""

from __future__ import annotations

from typing import NamedTuple

from flint import arb, fmpq, fmpq_poly

from lastbit.exact.algebraic import Algebraic

ONE = fmpq_poly([1])


class Ratio(NamedTuple):
    top: fmpq_poly
    #: Its coefficients are whole numbers.
    bottom: fmpq_poly = ONE

    @classmethod
    def of(cls, top: fmpq_poly, bottom: fmpq_poly) -> Ratio:
        """The bottom keeps its sign, unless it is constant."""
        scale = 1 / bottom[0] if bottom.degree() < 1 else fmpq(bottom.denom(), bottom.numer().content())
        return cls(top * scale, bottom * scale)

    def __call__(self, x: fmpq | int) -> fmpq:
        return self.top(x) / self.bottom(x)

    def ball(self, x: Algebraic, bits: int) -> arb:
        return x.ratio_of(self.top, self._divisor, bits)

    def rounded(self, x: Algebraic) -> float:
        """The bottom must be positive at x."""
        return x.rounded(self.top, self._divisor)

    def derivative(self) -> Ratio:
        top, bottom = self
        return Ratio(top.derivative() * bottom - top * bottom.derivative(), bottom * bottom)

    def put_into(self, p: fmpq_poly) -> fmpq_poly:
        """p at this ratio, times the bottom to p's degree."""
        if self._divisor is None:
            return p(self.top)
        total, power = fmpq_poly(), ONE
        for c in reversed(p.coeffs()):
            total, power = total * self.top + c * power, power * self.bottom
        return total

    @property
    def _divisor(self) -> fmpq_poly | None:
        return None if self.bottom.is_one() else self.bottom
