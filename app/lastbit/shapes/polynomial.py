"""Polynomials in one variable and in two."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import ArrayLike

from lastbit.core import settings
from lastbit.core.arrays import Doubles, whole_number
from lastbit.core.domains import Ends, checked_domain
from lastbit.core.errors import InputError, shortened
from lastbit.core.given_coefficients import refuse_polynomial_object, rounding_notice
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import FURTHER_FAMILIES, Basis, Cuts, Space, make_space
from lastbit.evaluation import comparison
from lastbit.evaluation.complex_values import ComplexValues
from lastbit.evaluation.correct_rounding import ExactRatio, RoundedEvaluator
from lastbit.evaluation.integrals import definite_integral
from lastbit.evaluation.results import Evaluation
from lastbit.evaluation.rewriting import Conversion, Converter
from lastbit.evaluation.series_nets import series_evaluator
from lastbit.exact import effort, series_work
from lastbit.exact.numbers import exact_number
from lastbit.exact.rounding import nearest, rational
from lastbit.exact.series import Series
from lastbit.geometry.complex_roots import ComplexRoot
from lastbit.geometry.roots import KERNEL_BASES, Root, roots_of_doubles, roots_of_series, searched_interval
from lastbit.shapes.base import Shape, TensorShape
from lastbit.shapes.complex_roots import find_complex_roots

Exact = float | str | Fraction | Decimal
_ZERO = fmpq(0)


class Polynomial(Shape):
    """The sum of `coefficients[i]` times the i-th function of the `basis`: "monomial" for plain powers, lowest first.

    With a `domain` the basis is taken at the exact image of x in the `window`, as in NumPy. `alpha` and `beta` are the
    parameters of Laguerre's, Gegenbauer's and Jacobi's families, and `cuts` defines the basis "pruned".

    >>> p = Polynomial([-2, 0, 1], "monomial")
    >>> p([0, 3]).tolist(), p.roots()[1].value
    ([-2.0, 7.0], 1.4142135623730951)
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
        refuse_polynomial_object(coefficients, "coefficients")
        super().__init__(coefficients, basis, cuts)
        if domain is not None or window is not None:
            self.domain, self.window = in_standard_mode(checked_domain)(self.basis, domain, window)
        if notice := rounding_notice(coefficients, self._numbers, "coefficients"):
            warnings.warn(f"{notice}; Polynomial.from_exact keeps them as they are", stacklevel=2)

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
        """From `coefficients` such as "0.1" or "1/3", whole numbers, fractions and decimals, each taken exactly.

        `basis`, `cuts`, `domain`, `window`, `alpha` and `beta` are as for the constructor.

        >>> Polynomial.from_exact(["-0.3", "0.1"], "monomial").roots()[0].value
        3.0
        >>> Polynomial([-0.3, 0.1], "monomial").roots()[0].value
        2.9999999999999996
        """
        refuse_polynomial_object(coefficients, "coefficients")
        if isinstance(coefficients, str | bytes | Mapping | Set) or not isinstance(coefficients, Iterable):
            raise InputError("must be a list of numbers or of their text", "coefficients")
        given = list(coefficients)
        blank = cls(np.zeros(len(given)), basis, cuts=cuts, domain=domain, window=window, alpha=alpha, beta=beta)
        return in_standard_mode(
            lambda: blank._holding([exact_number(c, "coefficients", i) for i, c in enumerate(given)])
        )()

    @classmethod
    def of_series(cls, series: Series, domain: Ends | None, window: Ends | None) -> Polynomial:
        """The polynomial with another's `series`, and the `domain` and `window` that the series was made with.

        >>> p = Polynomial([1, 2], "chebyshev", domain=[0, 10])
        >>> Polynomial.of_series(p.series, p.domain, p.window) == p
        True
        """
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
        """The doubles nearest `exact_coefficients`.

        >>> Polynomial.from_exact(["1/3", 2]).coefficients.tolist()
        [0.3333333333333333, 2.0]
        """
        return self._numbers

    @property
    @in_standard_mode
    def exact_coefficients(self) -> tuple[Fraction, ...]:
        """The coefficients as fractions, with nothing rounded.

        >>> Polynomial.from_exact(["1/3", 2]).exact_coefficients
        (Fraction(1, 3), Fraction(2, 1))
        """
        return self._exact or tuple(map(Fraction, self._numbers.tolist()))

    @property
    def is_plain(self) -> bool:
        """Whether it is doubles alone, with no domain, in a basis that curves and surfaces have too.

        >>> Polynomial([0.1, 2]).is_plain, Polynomial.from_exact(["0.1", 2]).is_plain
        (True, False)
        """
        return self._exact is None and self.domain == self.window and self.space.basis not in FURTHER_FAMILIES

    @cached_property
    @in_standard_mode
    def series(self) -> Series:
        """The polynomial in FLINT's rationals, which the library's exact arithmetic works on.

        >>> [str(c) for c in Polynomial([0.5, 2]).series.coefficients]
        ['1/2', '2']
        """
        exact = (fmpq(*c.as_integer_ratio()) for c in self._exact or self._numbers.tolist())
        return Series.of(self.space, exact, self.domain, self.window)

    def _new_evaluator(self, orders: tuple[int, ...] | None) -> RoundedEvaluator:
        if self.is_plain:
            return super()._new_evaluator(orders)
        return series_evaluator(self.series, orders[0] if orders else 0)

    def exact(self) -> ExactRatio:
        """The net of integers that the library's exact arithmetic works on, and None for weights. Needs `is_plain`.

        >>> net, weights = Polynomial([0.5, 2]).exact()
        >>> weights is None
        True
        """
        if not self.is_plain:
            raise InputError("this polynomial is no net of integers; see `series`", "coefficients")
        return super().exact()

    @property
    def _takes_named_methods(self) -> bool:
        return self.is_plain

    def _content(self) -> tuple[object, ...]:
        return *super()._content(), self._exact, self.domain, self.window

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value for name, value in super().__getstate__().items() if name not in ("series", "_complex_values")
        }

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
        """One less than the number of coefficients, even if the last is zero.

        >>> Polynomial([1, 2, 0], "monomial").degree
        2
        """
        return self.space.degrees[0]

    def evaluate_complex(
        self, z: ArrayLike, imaginary_coefficients: Iterable[Any] | None = None, *, include: Iterable[str] | None = None
    ) -> Evaluation:
        """The values at `z`, an array of complex numbers. Each part is correctly rounded, and has its own bound.

        `imaginary_coefficients` gives the coefficients imaginary parts. `include` is as for `evaluate`.

        >>> Polynomial([1, 0, 1], "monomial").evaluate_complex([1j, 1 + 1j]).values.tolist()
        [0j, (1+2j)]
        """
        return self._complex_values.evaluate(z, imaginary_coefficients, include)

    @cached_property
    def _complex_values(self) -> ComplexValues:
        return ComplexValues(self.series)

    def compare(self, at: ArrayLike) -> comparison.Comparison:
        """Run every method that fits the basis at the parameters `at`, and hold each to the exact values.

        >>> auto, *others = Polynomial([1, -2, 4]).compare([0.25]).methods
        >>> auto.method, auto.errors.tolist()
        ('auto', [0.0])
        """
        comparison.check_has_methods(self.basis)
        if not self.is_plain:
            field = "coefficients" if self.domain == self.window else "domain"
            raise InputError("a domain and exact coefficients go with auto only; compare takes plain doubles", field)
        return comparison.compare(self, at)

    @in_standard_mode
    def roots(self, interval: ArrayLike | None = None, *, level: Exact | None = None) -> list[Root]:
        """Every distinct real x in the closed `interval` with p(x) = `level`, ascending and correctly rounded.

        The default is the whole line for monomials and the orthogonal families, else the domain, else [0, 1]. `level`
        is 0 by default, and is taken exactly, as by `from_exact`.

        >>> square = Polynomial([0, 0, 1], "monomial")
        >>> [root.value for root in square.roots([0, 10], level=2)]
        [1.4142135623730951]
        """
        settings.check_degree(self.degree, "max_root_degree", "coefficients")
        low, high = searched_interval(self.basis, self.domain, interval)
        height = _ZERO if level is None else exact_number(level, "level")
        is_direct = self.basis in KERNEL_BASES and self.is_plain and not height
        if is_direct and (found := roots_of_doubles(self.basis, self._numbers, low, high)) is not None:
            return found
        return roots_of_series(self.series, height, low, high, try_kernel=not is_direct)

    def complex_roots(self, imaginary_coefficients: Iterable[Any] | None = None) -> list[ComplexRoot]:
        """Every distinct complex root, each part correctly rounded, sorted by real and then imaginary part.

        `imaginary_coefficients` gives the coefficients imaginary parts.

        >>> [root.value for root in Polynomial([5, -2, 1], "monomial").complex_roots()]
        [(1-2j), (1+2j)]
        """
        plain_powers = self.space.basis is Basis.MONOMIAL and self.is_plain
        return find_complex_roots(self._numbers, plain_powers, lambda: self.series, imaginary_coefficients)

    def convert(
        self,
        to: str,
        *,
        to_cuts: Cuts | None = None,
        to_alpha: float | None = None,
        to_beta: float | None = None,
        to_domain: ArrayLike | None = None,
        to_window: ArrayLike | None = None,
        keep_domain: bool | None = None,
    ) -> Conversion:
        """The coefficients of the same function of x in the basis `to`, each correctly rounded.

        The domain stays, unless `to_domain` names another or `keep_domain` is false: then `monomial` gives plain powers
        of x. The window is `to_window`, or the new basis's default. The result names both.

        `to_cuts`, `to_alpha` and `to_beta` are the new basis's `cuts`, `alpha` and `beta`.

        >>> Polynomial([0, 0, 1], "chebyshev").convert("monomial").coefficients.tolist()
        [-1.0, 0.0, 2.0]
        """
        options = to_cuts, to_alpha, to_beta, to_domain, to_window, keep_domain
        return Converter(self.series, self.domain, to, *options).run()

    @in_standard_mode
    def derivative(self, order: int = 1) -> Polynomial:
        """The exact derivative of this `order`, with respect to x.

        The domain and the basis stay, but a corner-cutting system gives `vs`.

        >>> Polynomial([1, 1, 1, 1], "monomial").derivative().coefficients.tolist()
        [1.0, 2.0, 3.0]
        """
        order = whole_number(order, "order")
        with effort.limited("order"):
            series_work.check_affordable(series_work.derivative_seconds(self.series, order))
            return self.of_series(self.series.derivative(order), self.domain, self.window)

    @in_standard_mode
    def integral(self, a: Exact, b: Exact) -> float:
        """The double nearest the integral from `a` to `b`, which are taken exactly, as by `from_exact`.

        >>> Polynomial([0, 0, 3], "monomial").integral(0, "0.1")
        0.001
        """
        return definite_integral(self.series, exact_number(a, "a"), exact_number(b, "b"))[0]


class Bivariate(TensorShape):
    """The sum of `coefficients[i][j]` times the i-th function of x and the j-th of y.

    `basis` and `cuts` are as for a `Polynomial`, and hold for both variables.

    >>> one_plus_xy = Bivariate([[1, 0], [0, 1]], "monomial")
    >>> one_plus_xy([[2, 3], [4, 5]]).tolist()
    [7.0, 21.0]
    """

    _field, _layout, _has_axes = "coefficients", "[i][j]", False

    def __init__(self, coefficients: ArrayLike, basis: str | None = "bernstein", *, cuts: Cuts | None = None) -> None:
        super().__init__(coefficients, basis, cuts)

    @property
    def coefficients(self) -> Doubles:
        """Read-only, with a row for each function of x.

        >>> Bivariate([[1, 2], [3, 4]]).coefficients.tolist()
        [[1.0, 2.0], [3.0, 4.0]]
        """
        return self._numbers

    def compare(self, at: ArrayLike) -> comparison.Comparison:
        """Run every method that fits the basis at the pairs `at`, and hold each to the exact values.

        >>> auto, *others = Bivariate([[1, 2], [3, 4]]).compare([[0.5, 0.5]]).methods
        >>> auto.method, auto.values.tolist()
        ('auto', [2.5])
        """
        return comparison.compare(self, at)
