"""Polynomials in one variable and in two."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles
from lastbit.core.domains import Ends, checked_domain
from lastbit.core.errors import InputError, shortened
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import FURTHER_FAMILIES, Basis, Cuts, Space, make_space
from lastbit.evaluation import comparison, rewriting
from lastbit.evaluation.correct_rounding import ExactRatio, RoundedEvaluator
from lastbit.evaluation.series_nets import series_evaluator
from lastbit.exact.numbers import exact_number
from lastbit.exact.rounding import nearest, rational
from lastbit.exact.series import Series
from lastbit.geometry.complex_roots import ComplexRoot
from lastbit.geometry.roots import Root, find_roots
from lastbit.shapes.base import Shape, TensorShape
from lastbit.shapes.complex_roots import find_complex_roots


class Polynomial(Shape):
    """The sum of `coefficients[i]` times the i-th function of the basis.

    With a `domain` the basis is taken at the exact image of x in the `window`, as in NumPy. `alpha` and `beta` are the
    parameters of Laguerre's, Gegenbauer's and Jacobi's families.
    """

    _field, _layout, _has_axes = "coefficients", "[i]", False
    domain: Ends | None = None
    window: Ends | None = None
    _parameters: tuple[float | None, float | None] = (None, None)
    #: Only where some coefficient is no double.
    _exact: tuple[Fraction, ...] | None = None

    def __init__(
        self,
        coefficients: ArrayLike,
        basis: str | None = "bernstein",
        *,
        cuts: Cuts | None = None,
        domain: ArrayLike | None = None,
        window: ArrayLike | None = None,
        alpha: float | None = None,
        beta: float | None = None,
    ) -> None:
        if alpha is not None or beta is not None:
            self._parameters = alpha, beta
        super().__init__(coefficients, basis, cuts)
        if domain is not None or window is not None:
            self.domain, self.window = in_standard_mode(checked_domain)(self.basis, domain, window)

    @classmethod
    def from_exact(
        cls,
        coefficients: Iterable[Any],
        basis: str | None = "bernstein",
        *,
        cuts: Cuts | None = None,
        domain: ArrayLike | None = None,
        window: ArrayLike | None = None,
        alpha: float | None = None,
        beta: float | None = None,
    ) -> Polynomial:
        """From strings such as "0.1" or "1/3", whole numbers, fractions and decimals, each taken exactly."""
        if isinstance(coefficients, str | bytes | Mapping | Set) or not isinstance(coefficients, Iterable):
            raise InputError("must be a list of numbers or of their text", "coefficients")
        given = list(coefficients)
        blank = cls(np.zeros(len(given)), basis, cuts=cuts, domain=domain, window=window, alpha=alpha, beta=beta)
        return in_standard_mode(
            lambda: blank._holding([exact_number(c, "coefficients", i) for i, c in enumerate(given)])
        )()

    @classmethod
    def of_series(cls, series: Series, domain: Ends | None, window: Ends | None) -> Polynomial:
        space = series.space
        options: dict[str, Any] = {"cuts": space.cuts, "alpha": space.alpha, "beta": space.beta}
        return cls(np.zeros(space.terms), space.basis, domain=domain, window=window, **options)._holding(
            series.coefficients
        )

    @in_standard_mode
    def _holding(self, exact: Sequence[fmpq]) -> Polynomial:
        self._numbers = np.array([*map(nearest, exact)])
        self._numbers.flags.writeable = False
        self._net = self._numbers[:, None]
        if any(math.isinf(x) or rational(x) != c for x, c in zip(self._numbers.tolist(), exact, strict=True)):
            self._exact = tuple(Fraction(int(c.p), int(c.q)) for c in exact)
        return self

    def _make_space(self, basis: str | None, cuts: Cuts | None) -> Space:
        return make_space(basis, (len(self._net) - 1,), cuts, *self._parameters)

    @property
    def coefficients(self) -> Doubles:
        """The doubles nearest `exact_coefficients`."""
        return self._numbers

    @property
    @in_standard_mode
    def exact_coefficients(self) -> tuple[Fraction, ...]:
        return self._exact or tuple(map(Fraction, self._numbers.tolist()))

    @property
    def is_plain(self) -> bool:
        """Whether it is doubles alone, with no domain, in a basis that curves and surfaces have too."""
        return self._exact is None and self.domain == self.window and self.space.basis not in FURTHER_FAMILIES

    @cached_property
    @in_standard_mode
    def series(self) -> Series:
        exact = (fmpq(*c.as_integer_ratio()) for c in self._exact or self._numbers.tolist())
        return Series.of(self.space, exact, self.domain, self.window)

    def _new_evaluator(self, orders: tuple[int, ...] | None) -> RoundedEvaluator:
        if self.is_plain:
            return super()._new_evaluator(orders)
        return series_evaluator(self.series, orders[0] if orders else 0)

    def exact(self) -> ExactRatio:
        if not self.is_plain:
            raise InputError("this polynomial is no net of integers; see `series`", "coefficients")
        return super().exact()

    @property
    def _takes_named_methods(self) -> bool:
        return self.is_plain

    def _content(self) -> tuple[object, ...]:
        return *super()._content(), self._exact, self.domain, self.window

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in super().__getstate__().items() if name != "series"}

    def _further_arguments(self) -> list[str]:
        given = {"domain": self.domain, "window": self.window, "alpha": self.space.alpha, "beta": self.space.beta}
        return [f"{name}={value}" for name, value in given.items() if value is not None]

    def __repr__(self) -> str:
        if self._exact is None:
            return super().__repr__()
        texts = [shortened(fmpq(c.numerator, c.denominator), 60) for c in self._exact]
        parts = [str(texts), f"basis='{self.basis}'", *self._further_arguments()]
        return f"Polynomial.from_exact({', '.join(parts)})"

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
        if not self.is_plain:
            raise InputError("takes doubles in a basis without a domain", "coefficients")
        return find_roots(self.space, self._numbers, interval)

    def complex_roots(self, imaginary_coefficients: ArrayLike | None = None) -> list[ComplexRoot]:
        """Every distinct complex root, each part correctly rounded, sorted by real and then imaginary part."""
        plain_powers = self.space.basis is Basis.MONOMIAL and self.is_plain
        return find_complex_roots(self._numbers, plain_powers, lambda: self.series, imaginary_coefficients)

    def convert(self, to: str, *, to_cuts: Cuts | None = None) -> rewriting.Conversion:
        """The coefficients in the basis `to`, each correctly rounded."""
        if not self.is_plain:
            raise InputError("takes doubles in a basis without a domain", "coefficients")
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
