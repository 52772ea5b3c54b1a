"""How every shape is called, compared, printed and pickled, whatever its basis."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles, checked_weights, freeze_arrays, whole_number
from lastbit.core.errors import InputError
from lastbit.core.runtime import in_standard_mode
from lastbit.evaluation.correct_rounding import RoundedEvaluator
from lastbit.evaluation.dask_arrays import evaluate_lazily, is_lazy
from lastbit.evaluation.parameters import Parameters
from lastbit.evaluation.results import Evaluation, Extra, parse_extras, rounded_evaluation

Derivative = int | Sequence[int] | None


class Evaluable(ABC):
    """Immutable, and so safe to share between threads."""

    _field: ClassVar[str]
    _layout: ClassVar[str]
    _has_axes: bool = True
    #: The coefficients, with a last axis for the numbers of a value.
    _net: Doubles
    _evaluators: dict[tuple[int, ...] | None, RoundedEvaluator]

    @property
    def dimension(self) -> int:
        """How many numbers a value has.

        >>> Curve([[0, 0, 0], [1, 2, 3]]).dimension
        3
        """
        return int(self._net.shape[-1])

    def __call__(self, at: ArrayLike, *, derivative: Derivative = None) -> Doubles:
        """The correctly rounded values at `at`, or those of a `derivative`, as `evaluate` gives them but with no
        bounds.

        >>> Polynomial([1, 0, 3], "monomial")([1, 2], derivative=1).tolist()
        [6.0, 12.0]
        """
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

        The `method` "auto" gives the double nearest the exact value. A named method gives what that algorithm gives in
        `k` times the precision, with a running bound. `derivative` is an order, or one per variable. `include` chooses
        among `error_bounds` and `condition_numbers`; by default both are computed. On a Dask array the results are
        lazy.

        >>> result = Polynomial([1, -2, 4]).evaluate([0.25, 0.5])
        >>> result.values.tolist(), result.condition_numbers.tolist()
        ([0.0625, 0.25], [25.0, 9.0])
        """
        if is_lazy(at):
            evaluate = _with_options(self.evaluate, method, k, derivative, include)
            return evaluate_lazily(evaluate, [at], pairs=self._variables == 2)
        if k is None and include is None and isinstance(method, str) and method == "auto":
            return rounded_evaluation(*self._evaluator(derivative).evaluate(at, None, True, True))
        return self._evaluate(Parameters.scattered(at, self._variables), method, k, derivative, include)

    @property
    @abstractmethod
    def _variables(self) -> int: ...

    @abstractmethod
    def _evaluate(
        self, at: Parameters, method: str | None, k: int | None, derivative: Derivative, include: Iterable[str] | None
    ) -> Evaluation: ...

    @abstractmethod
    def _new_evaluator(self, orders: tuple[int, ...] | None) -> RoundedEvaluator: ...

    @abstractmethod
    def _content(self) -> tuple[object, ...]: ...

    @abstractmethod
    def _arguments(self) -> list[tuple[str, Doubles] | str]:
        """The constructor's: arrays with what stands before them, and the others as text."""

    def _rounded(self, at: Parameters, derivative: Derivative, extras: frozenset[Extra]) -> Evaluation:
        bounds, conditions = Extra.ERROR_BOUNDS in extras, Extra.CONDITION_NUMBERS in extras
        return rounded_evaluation(*self._evaluator(derivative).evaluate(at.at, at.grid_y, bounds, conditions))

    def _evaluator(self, derivative: Derivative) -> RoundedEvaluator:
        """Kept under the orders of the derivative, and under None for the shape itself."""
        orders = None if derivative is None or not any(given := self._orders(derivative)) else given
        evaluator = self._evaluators.get(orders)
        if evaluator is None:
            evaluator = self._evaluators[orders] = self._new_evaluator(orders)
        return evaluator

    def _orders(self, derivative: Any) -> tuple[int, ...]:
        variables = self._variables
        if derivative is None or (isinstance(derivative, int) and derivative == 0):
            return (0,) * variables
        if variables == 1:
            return (whole_number(derivative, "derivative"),)
        if not hasattr(derivative, "__len__") or len(derivative) != variables:
            raise InputError("must hold two orders, one per variable", "derivative")
        return tuple(whole_number(order, "derivative") for order in derivative)

    @in_standard_mode
    def _checked_weights(self, weights: ArrayLike) -> Doubles:
        return checked_weights(weights, self._layout.removesuffix("[axis]"), self._net.shape[:-1])

    def __getstate__(self) -> dict[str, Any]:
        # The kernels' nets are rebuilt on first use.
        return self.__dict__ | {"_evaluators": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        freeze_arrays(state.values())
        vars(self).update(state)

    def __eq__(self, other: object) -> bool:
        return self._content() == other._content() if isinstance(other, Evaluable) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._content())

    def __repr__(self) -> str:
        """The constructor's call, with the numbers under NumPy's print options."""
        start = f"{type(self).__name__}("
        parts = [
            each
            if isinstance(each, str)
            else each[0] + np.array2string(each[1], separator=", ", prefix=start + each[0])
            for each in self._arguments()
        ]
        separator = ",\n" + " " * len(start) if any("\n" in part for part in parts) else ", "
        return f"{start}{separator.join(parts)})"


class OnGrids(Evaluable):
    """A tensor product."""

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
        """As `evaluate`, at every pair from `x` and `y`: `values[i, j]` belongs to `(x[i], y[j])`.

        `method`, `k`, `derivative` and `include` are as there.

        >>> Bivariate([[0, 0], [0, 1]], "monomial").evaluate_grid([1, 2], [3, 4, 5]).values.tolist()
        [[3.0, 4.0, 5.0], [6.0, 8.0, 10.0]]
        """
        if is_lazy(x) or is_lazy(y):
            evaluate = _with_options(self.evaluate_grid, method, k, derivative, include)
            return evaluate_lazily(evaluate, [x, y], pairs=False)
        return self._evaluate(Parameters.grid(x, y), method, k, derivative, include)


def _with_options(
    evaluate: Callable[..., Evaluation], method: str | None, k: int | None, orders: Derivative, include: Any
) -> Callable[..., Evaluation]:
    """Copies them, since the caller may change a list before the result is computed."""
    return partial(evaluate, method=method, k=k, derivative=copy(orders), include=parse_extras(include))
