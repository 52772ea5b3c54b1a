"""What polynomials, curves and surfaces have in common: coefficients in a space, and their evaluation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import settings
from lastbit.core.arrays import Doubles, first_index, freeze_arrays, frozen, whole_number
from lastbit.core.errors import InputError, LimitError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import Basis, Cuts, Space, make_space
from lastbit.evaluation.correct_rounding import ExactRatio, RoundedEvaluator
from lastbit.evaluation.dask_arrays import evaluate_lazily, is_lazy
from lastbit.evaluation.method_table import choose
from lastbit.evaluation.parameters import Parameters
from lastbit.evaluation.published_methods import evaluate_named
from lastbit.evaluation.results import Evaluation, Extra, parse_extras
from lastbit.exact.derivatives import derivative as differentiate
from lastbit.exact.derivatives import ratio_derivative
from lastbit.exact.net import ExactNet

Derivative = int | Sequence[int] | None


class Shape:
    """Immutable, and so safe to share between threads."""

    _field: ClassVar[str]
    _layout: ClassVar[str]

    @in_standard_mode
    def __init__(self, numbers: ArrayLike, basis: str | None, cuts: Cuts | None, weights: ArrayLike | None = None):
        self._numbers = frozen(numbers, self._field, self._layout)
        self._net = self._numbers if self._has_axes else self._numbers[..., None]
        self.space = self._make_space(basis, cuts)
        settings.check_degree(max(self.space.degrees), self._degree_setting, self._field)
        self._weights = None if weights is None else self._checked_weights(weights)
        self._evaluators: dict[tuple[int, ...], RoundedEvaluator] = {}

    @property
    def basis(self) -> Basis:
        return self.space.basis

    @property
    def dimension(self) -> int:
        """How many numbers a value has."""
        return int(self._net.shape[-1])

    @in_standard_mode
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
        choice, orders, extras = choose(self.space, method, k), self._orders(derivative), parse_extras(include)
        if choice.algorithm is None:
            flat = self._evaluator(orders).evaluate(at, extras)
        elif any(orders) or self._weights is not None:
            raise InputError(f"derivatives and weights go with auto only, not with {choice.method}", "method")
        else:
            # The condition number belongs to the problem, so it comes from `auto` whichever method was named.
            conditions = extras - {Extra.ERROR_BOUNDS}
            rounded = self._evaluator(orders).evaluate(at, conditions) if conditions else None
            flat = Evaluation(
                *evaluate_named(self.space, self._net, at, choice.algorithm, choice.k, Extra.ERROR_BOUNDS in extras),
                rounded.condition_numbers if rounded else None,
                choice.method.value,
                rounded.stages if rounded else {},
            )
        shape = (*at.shape, self.dimension) if self._has_axes else at.shape

        def shaped(array: Doubles | None) -> Any:
            return None if array is None else array.reshape(shape)[()]

        return replace(
            flat,
            values=shaped(flat.values),
            error_bounds=shaped(flat.error_bounds),
            condition_numbers=shaped(flat.condition_numbers),
        )

    def _evaluator(self, orders: tuple[int, ...]) -> RoundedEvaluator:
        if orders not in self._evaluators:
            if any(orders) or self._weights is not None:
                self._evaluators[orders] = RoundedEvaluator.of_exact(*self._exact_derivative(orders))
            else:
                self._evaluators[orders] = RoundedEvaluator.of_doubles(self.space, self._net)
        return self._evaluators[orders]

    def _exact_derivative(self, orders: tuple[int, ...]) -> ExactRatio:
        top, bottom = self.exact()
        if bottom is None:
            return differentiate(top, orders), None
        if not any(orders):
            return top, bottom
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
    def _has_axes(self) -> bool:
        return self._field == "control_points"

    @property
    def _degree_setting(self) -> str:
        return "max_degree" if self.space.variables == 1 else "max_bivariate_degree"

    def _make_space(self, basis: str | None, cuts: Cuts | None) -> Space:
        return make_space(basis, tuple(length - 1 for length in self._net.shape[:-1]), cuts)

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

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of degree {'x'.join(map(str, self.space.degrees))} in the {self.basis} basis>"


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

    @in_standard_mode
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
