"""What polynomials, curves and surfaces have in common: coefficients in a space, and their evaluation."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable

from numpy.typing import ArrayLike

from lastbit.core import settings
from lastbit.core.arrays import Doubles, frozen
from lastbit.core.errors import InputError, LimitError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import FURTHER_FAMILIES, Basis, Cuts, Space, make_space
from lastbit.evaluation.correct_rounding import ExactRatio, RoundedEvaluator
from lastbit.evaluation.method_table import choose
from lastbit.evaluation.parameters import Parameters
from lastbit.evaluation.published_methods import evaluate_named
from lastbit.evaluation.results import Evaluation, Extra, parse_extras
from lastbit.exact import effort
from lastbit.exact.derivatives import derivative as differentiate
from lastbit.exact.derivatives import ratio_derivative
from lastbit.exact.net import ExactNet
from lastbit.shapes.evaluable import Derivative as Derivative
from lastbit.shapes.evaluable import Evaluable, OnGrids
from lastbit.shapes.layout import warn_if_transposed


class Shape(Evaluable):
    """Immutable, and so safe to share between threads. Shapes with the same numbers, weights and space are equal."""

    def __init__(self, numbers: ArrayLike, basis: str | None, cuts: Cuts | None, weights: ArrayLike | None = None):
        self._numbers = frozen(numbers, self._field, self._layout)
        self._net = self._numbers if self._has_axes else self._numbers[..., None]
        self.space = self._make_space(basis, cuts)
        settings.check_degree(max(self.space.degrees), self._degree_setting, self._field)
        self._weights = None if weights is None else self._checked_weights(weights)
        self._evaluators = {}

    @property
    def basis(self) -> Basis:
        """The functions that the numbers multiply. It equals its name as a string.

        >>> Polynomial([1, 2]).basis == "bernstein"
        True
        """
        return self.space.basis

    def exact(self) -> ExactRatio:
        """The shape in integers: its net, and the net of weights that divides it, if any.

        This is the form that the library's exact arithmetic works on. For values, use `evaluate`.

        >>> net, weights = Curve([[0, 0], [1, 2]]).exact()
        >>> weights is None
        True
        """
        net = ExactNet.of(self.space, self._net)
        if self._weights is None:
            return net, None
        weights = ExactNet.of(self.space, self._weights[..., None])
        return net.weighted(weights), weights

    def _evaluate(
        self, at: Parameters, method: str | None, k: int | None, derivative: Derivative, include: Iterable[str] | None
    ) -> Evaluation:
        choice, extras = choose(self.space, method, k), parse_extras(include)
        bounds, conditions = Extra.ERROR_BOUNDS in extras, Extra.CONDITION_NUMBERS in extras
        if choice.algorithm is None:
            return self._rounded(at, derivative, extras)
        if any(self._orders(derivative)) or self._weights is not None:
            raise InputError(f"derivatives and weights go with auto only, not with {choice.method}", "method")
        if not self._takes_named_methods:
            raise InputError(f"a domain and exact coefficients go with auto only, not with {choice.method}", "method")
        # The condition number belongs to the problem, so it comes from `auto` whichever method was named.
        rounded = self._rounded(at, None, extras - {Extra.ERROR_BOUNDS}) if conditions else None
        values, errors = evaluate_named(self.space, self._net, at, choice.algorithm, choice.k, bounds)
        shape = (*at.shape, self.dimension) if self._has_axes else at.shape
        return Evaluation(
            values.reshape(shape)[()],
            None if errors is None else errors.reshape(shape)[()],
            rounded.condition_numbers if rounded else None,
            choice.method.value,
            rounded.stages if rounded else {},
        )

    @in_standard_mode
    def _new_evaluator(self, orders: tuple[int, ...] | None) -> RoundedEvaluator:
        if orders is None and self._weights is None:
            return RoundedEvaluator.of_doubles(self.space, self._net, self._has_axes)
        if orders is None:
            return RoundedEvaluator.of_exact(*self.exact(), self._has_axes)
        with effort.limited("derivative"):
            return RoundedEvaluator.of_exact(*self._exact_derivative(orders), self._has_axes)

    def _exact_derivative(self, orders: tuple[int, ...]) -> ExactRatio:
        top, bottom = self.exact()
        if bottom is None:
            return differentiate(top, orders), None
        try:
            settings.check_degree(max(1, *self.space.degrees) * (sum(orders) + 1), self._degree_setting)
        except LimitError as error:
            raise LimitError(f"each order raises a rational shape's degree: {error.message}", "derivative") from None
        return ratio_derivative(top, bottom, orders)

    @property
    def _variables(self) -> int:
        return self.space.variables

    @property
    def _takes_named_methods(self) -> bool:
        return True

    @property
    def _degree_setting(self) -> str:
        return "max_degree" if self.space.variables == 1 else "max_bivariate_degree"

    def _make_space(self, basis: str | None, cuts: Cuts | None) -> Space:
        if basis is not None and basis != "bernstein" and Basis.parse(basis, "basis") in FURTHER_FAMILIES:
            raise InputError(f"{Basis.parse(basis)} goes only with a polynomial in one variable", "basis")
        return make_space(basis, tuple([length - 1 for length in self._net.shape[:-1]]), cuts)

    @in_standard_mode
    def _content(self) -> tuple[object, ...]:
        # Adding zero turns -0.0 into 0.0.
        weights = None if self._weights is None else self._weights.tobytes()
        return self.space, self._numbers.shape, (self._numbers + 0.0).tobytes(), weights

    def _arguments(self) -> list[tuple[str, Doubles] | str]:
        arguments: list[tuple[str, Doubles] | str] = [("", self._numbers)]
        if self._weights is not None:
            arguments.append(("weights=", self._weights))
        arguments.append(f"basis='{self.basis}'")
        if self.space.cuts is not None:
            arguments.append(f"cuts={reprlib.repr(self.space.cuts)}")
        return [*arguments, *self._further_arguments()]

    def _further_arguments(self) -> list[str]:
        return []


class WeightedShape(Shape):
    """Has control points, and is rational if it has weights."""

    def __init__(
        self,
        control_points: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        basis: str | None = "bernstein",
        cuts: Cuts | None = None,
    ) -> None:
        super().__init__(control_points, basis, cuts, weights)
        warn_if_transposed(self._numbers, self._field)

    @property
    def control_points(self) -> Doubles:
        """The control points, read-only, and not multiplied by their weights.

        >>> Curve([[0, 0], [1, 2]], [1, 3]).control_points.tolist()
        [[0.0, 0.0], [1.0, 2.0]]
        """
        return self._numbers

    @property
    def weights(self) -> Doubles | None:
        """One for each control point, or None if none were given.

        >>> Curve([[0, 0], [1, 2]], [1, 3]).weights.tolist()
        [1.0, 3.0]
        """
        return self._weights


class TensorShape(OnGrids, Shape):
    @property
    def degrees(self) -> tuple[int, ...]:
        """The degrees in x and in y.

        >>> Bivariate([[1, 2, 3], [4, 5, 6]]).degrees
        (1, 2)
        """
        return self.space.degrees
