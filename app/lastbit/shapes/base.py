"""What polynomials, curves and surfaces have in common: coefficients in a space, and their evaluation."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import settings
from lastbit.core.arrays import Doubles, first_index, freeze_arrays, frozen, whole_number
from lastbit.core.errors import InputError, LimitError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import FURTHER_FAMILIES, Basis, Cuts, Space, make_space
from lastbit.evaluation.correct_rounding import ExactRatio, RoundedEvaluator
from lastbit.evaluation.dask_arrays import evaluate_lazily, is_lazy
from lastbit.evaluation.method_table import choose
from lastbit.evaluation.parameters import Parameters
from lastbit.evaluation.published_methods import evaluate_named
from lastbit.evaluation.results import Evaluation, Extra, parse_extras, rounded_evaluation
from lastbit.exact import effort
from lastbit.exact.derivatives import derivative as differentiate
from lastbit.exact.derivatives import ratio_derivative
from lastbit.exact.net import ExactNet
from lastbit.shapes.layout import warn_if_transposed

Derivative = int | Sequence[int] | None


class Shape:
    """Immutable, and so safe to share between threads. Shapes with the same numbers, weights and space are equal."""

    _field: ClassVar[str]
    _layout: ClassVar[str]
    _has_axes: ClassVar[bool] = True

    def __init__(self, numbers: ArrayLike, basis: str | None, cuts: Cuts | None, weights: ArrayLike | None = None):
        self._numbers = frozen(numbers, self._field, self._layout)
        self._net = self._numbers if self._has_axes else self._numbers[..., None]
        self.space = self._make_space(basis, cuts)
        settings.check_degree(max(self.space.degrees), self._degree_setting, self._field)
        self._weights = None if weights is None else self._checked_weights(weights)
        self._evaluators: dict[tuple[int, ...] | None, RoundedEvaluator] = {}

    @property
    def basis(self) -> Basis:
        return self.space.basis

    @property
    def dimension(self) -> int:
        """How many numbers a value has."""
        return int(self._net.shape[-1])

    def __call__(self, at: ArrayLike, *, derivative: Derivative = None) -> Doubles:
        """The correctly rounded values alone, as `evaluate` gives them."""
        if is_lazy(at):
            return self.evaluate(at, derivative=derivative, include=()).values
        return self._evaluator(derivative).evaluate(at, None, False, False)[0]

    def evaluate(
        self,
        at: ArrayLike,
        *,
        method: str | None = "auto",
        k: int | None = None,
        derivative: Derivative = None,
        include: Iterable[str] | None = None,
    ) -> Evaluation:
        """The values at `at`: parameters in any shape of array, or pairs of them in two variables.

        `auto` gives the double nearest the exact value. A named method gives what that algorithm gives in k-fold
        precision, with a running bound. `derivative` is an order, or one per variable. `include` chooses among
        `error_bounds` and `condition_numbers`; by default both are computed. On a Dask array the results are lazy.
        """
        if is_lazy(at):
            evaluate = _with_options(self.evaluate, method, k, derivative, include)
            return evaluate_lazily(evaluate, [at], pairs=self.space.variables == 2)
        if k is None and include is None and isinstance(method, str) and method == "auto":
            return rounded_evaluation(*self._evaluator(derivative).evaluate(at, None, True, True))
        return self._evaluate(Parameters.scattered(at, self.space.variables), method, k, derivative, include)

    def exact(self) -> ExactRatio:
        """The shape in integers: its net, and the net of weights that divides it, if any."""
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
            return rounded_evaluation(*self._evaluator(derivative).evaluate(at.at, at.grid_y, bounds, conditions))
        if any(self._orders(derivative)) or self._weights is not None:
            raise InputError(f"derivatives and weights go with auto only, not with {choice.method}", "method")
        if not self._takes_named_methods:
            raise InputError(f"a domain and exact coefficients go with auto only, not with {choice.method}", "method")
        # The condition number belongs to the problem, so it comes from `auto` whichever method was named.
        rounded = (
            rounded_evaluation(*self._evaluator(None).evaluate(at.at, at.grid_y, False, True)) if conditions else None
        )
        values, errors = evaluate_named(self.space, self._net, at, choice.algorithm, choice.k, bounds)
        shape = (*at.shape, self.dimension) if self._has_axes else at.shape
        return Evaluation(
            values.reshape(shape)[()],
            None if errors is None else errors.reshape(shape)[()],
            rounded.condition_numbers if rounded else None,
            choice.method.value,
            rounded.stages if rounded else {},
        )

    def _evaluator(self, derivative: Derivative) -> RoundedEvaluator:
        """Kept under the orders of the derivative, and under None for the shape itself."""
        orders = None if derivative is None or not any(given := self._orders(derivative)) else given
        evaluator = self._evaluators.get(orders)
        if evaluator is None:
            evaluator = self._evaluators[orders] = self._new_evaluator(orders)
        return evaluator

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

    def _orders(self, derivative: Any) -> tuple[int, ...]:
        variables = self.space.variables
        if derivative is None or (isinstance(derivative, int) and derivative == 0):
            return (0,) * variables
        if variables == 1:
            return (whole_number(derivative, "derivative"),)
        if not hasattr(derivative, "__len__") or len(derivative) != variables:
            raise InputError("must hold two orders, one per variable", "derivative")
        return tuple(whole_number(order, "derivative") for order in derivative)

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
    def _checked_weights(self, weights: ArrayLike) -> Doubles:
        array = frozen(weights, "weights", self._layout.removesuffix("[axis]"))
        if array.shape != self._net.shape[:-1]:
            raise InputError(f"has shape {array.shape}, but the control points need {self._net.shape[:-1]}", "weights")
        if np.any(array <= 0):
            raise InputError("must be positive", "weights", *first_index(array <= 0))
        return array

    def __getstate__(self) -> dict[str, Any]:
        # The kernels' nets are rebuilt on first use.
        return self.__dict__ | {"_evaluators": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        freeze_arrays(state.values())
        vars(self).update(state)

    @in_standard_mode
    def _content(self) -> tuple[object, ...]:
        # Adding zero turns -0.0 into 0.0.
        weights = None if self._weights is None else self._weights.tobytes()
        return self.space, self._numbers.shape, (self._numbers + 0.0).tobytes(), weights

    def __eq__(self, other: object) -> bool:
        return self._content() == other._content() if isinstance(other, Shape) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._content())

    def __repr__(self) -> str:
        """The constructor's call, with the numbers under NumPy's print options."""
        start = f"{type(self).__name__}("
        parts = [np.array2string(self._numbers, separator=", ", prefix=start)]
        if self._weights is not None:
            parts.append("weights=" + np.array2string(self._weights, separator=", ", prefix=start + "weights="))
        parts.append(f"basis='{self.basis}'")
        if self.space.cuts is not None:
            parts.append(f"cuts={reprlib.repr(self.space.cuts)}")
        parts += self._further_arguments()
        separator = ",\n" + " " * len(start) if "\n" in parts[0] else ", "
        return f"{start}{separator.join(parts)})"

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
        return self._numbers

    @property
    def weights(self) -> Doubles | None:
        return self._weights


class TensorShape(Shape):
    @property
    def degrees(self) -> tuple[int, ...]:
        """In x and in y."""
        return self.space.degrees

    def evaluate_grid(
        self,
        x: ArrayLike,
        y: ArrayLike,
        *,
        method: str | None = "auto",
        k: int | None = None,
        derivative: Derivative = None,
        include: Iterable[str] | None = None,
    ) -> Evaluation:
        """As `evaluate`, at every pair from `x` and `y`: `values[i, j]` belongs to `(x[i], y[j])`."""
        if is_lazy(x) or is_lazy(y):
            evaluate = _with_options(self.evaluate_grid, method, k, derivative, include)
            return evaluate_lazily(evaluate, [x, y], pairs=False)
        return self._evaluate(Parameters.grid(x, y), method, k, derivative, include)


def _with_options(
    evaluate: Callable[..., Evaluation], method: str | None, k: int | None, orders: Derivative, include: Any
) -> Callable[..., Evaluation]:
    """Copies them, since the caller may change a list before the result is computed."""
    return partial(evaluate, method=method, k=k, derivative=copy(orders), include=parse_extras(include))
