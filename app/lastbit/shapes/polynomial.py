"""Polynomials in one variable and in two."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles
from lastbit.core.spaces import Cuts
from lastbit.evaluation import comparison, rewriting
from lastbit.geometry.roots import Root, find_roots
from lastbit.shapes.base import Shape, TensorShape


class Polynomial(Shape):
    """The sum of `coefficients[i]` times the i-th function of the basis."""

    _field, _layout, _has_axes = "coefficients", "[i]", False

    def __init__(self, coefficients: ArrayLike, basis: str | None = "bernstein", *, cuts: Cuts | None = None) -> None:
        super().__init__(coefficients, basis, cuts)

    @property
    def coefficients(self) -> Doubles:
        return self._numbers

    @property
    def degree(self) -> int:
        return self.space.degrees[0]

    def compare(self, at: ArrayLike) -> comparison.Comparison:
        """Run every method that fits the basis, and hold each to the exact values."""
        return comparison.compare(self, at)

    def roots(self, interval: ArrayLike | None = None) -> list[Root]:
        """Every distinct real root in the closed interval, ascending and correctly rounded.

        The default is [0, 1], or the whole line for the monomial, Chebyshev and Legendre bases.
        """
        return find_roots(self.space, self._numbers, interval)

    def convert(self, to: str, *, to_cuts: Cuts | None = None) -> rewriting.Conversion:
        """The coefficients in the basis `to`, each correctly rounded."""
        return rewriting.convert(self.space, self.coefficients, to, to_cuts)


class Bivariate(TensorShape):
    """The sum of `coefficients[i][j]` times the i-th function of x and the j-th of y."""

    _field, _layout, _has_axes = "coefficients", "[i][j]", False

    def __init__(self, coefficients: ArrayLike, basis: str | None = "bernstein", *, cuts: Cuts | None = None) -> None:
        super().__init__(coefficients, basis, cuts)

    @property
    def coefficients(self) -> Doubles:
        return self._numbers

    def compare(self, at: ArrayLike) -> comparison.Comparison:
        """Run every method that fits the basis, and hold each to the exact values."""
        return comparison.compare(self, at)
