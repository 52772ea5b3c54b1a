"""Correctly rounded evaluation: the kernels first, then exact arithmetic for the points that they leave open."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from lastbit.core import native, runtime
from lastbit.core.arrays import Doubles, check_finite
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.spaces import Space
from lastbit.evaluation.kernel_nets import net_of_doubles, net_of_exact
from lastbit.evaluation.parameters import Parameters
from lastbit.evaluation.results import STAGES, Evaluation, Extra
from lastbit.exact.net import ExactNet
from lastbit.exact.rounding import nearest_ratio, rounding_bound

ExactRatio = tuple[ExactNet, ExactNet | None]
_SCAN_LENGTH = 1 << 16


class RoundedEvaluator:
    """Polynomials that share a basis, optionally all divided by one more."""

    def __init__(
        self, top: native.Net, bottom: native.Net | None, columns: int, exact: Callable[[], ExactRatio]
    ) -> None:
        self._top, self._bottom, self._columns, self._make_exact = top, bottom, columns, exact

    @classmethod
    def of_doubles(cls, space: Space, coefficients: Doubles) -> RoundedEvaluator:
        net = net_of_doubles(space, coefficients)
        return cls(net, None, coefficients.shape[-1], lambda: (ExactNet.of(space, coefficients), None))

    @classmethod
    def of_exact(cls, top: ExactNet, bottom: ExactNet | None) -> RoundedEvaluator:
        return cls(net_of_exact(top), net_of_exact(bottom) if bottom else None, top.columns, lambda: (top, bottom))

    @cached_property
    def exact(self) -> ExactRatio:
        return self._make_exact()

    def evaluate(self, parameters: Parameters, extras: frozenset[Extra]) -> Evaluation:
        """Arrays of shape (points, columns)."""
        shape = (parameters.count, self._columns)
        values = np.empty(shape)
        bounds = np.empty(shape) if Extra.ERROR_BOUNDS in extras else None
        conditions = np.empty(shape) if Extra.CONDITION_NUMBERS in extras else None
        left_open = native.evaluate_rounded(
            self._top,
            self._bottom,
            parameters.at,
            parameters.grid_y,
            values,
            bounds,
            conditions,
            runtime.instruction_set(),
            runtime.threads(),
        )
        if left_open[-1]:
            # The kernels leave a parameter that is not finite open, so ordinary calls never pay for this pass.
            check_finite(parameters.at, "at")
            for index in runtime.counted(_open_points(values), left_open[-1]):
                for column, (value, bound, condition) in enumerate(self._exactly(parameters, index)):
                    if math.isinf(value):
                        message = f"the value at {parameters.describe(index)} overflows a double"
                        raise ResultOverflowError(message, *parameters.location(index))
                    for array, number in ((values, value), (bounds, bound), (conditions, condition)):
                        if array is not None:
                            array[index, column] = number
        settled = (before - after for before, after in pairwise((parameters.count, *left_open, 0)))
        return Evaluation(values, bounds, conditions, "auto", dict(zip(STAGES, settled, strict=True)))

    def _exactly(self, parameters: Parameters, index: int) -> Iterator[tuple[float, float, float]]:
        top, bottom = self.exact
        point = parameters.point(index)
        found = top.at(point)
        divisor, exponent = 1, found.exponent
        if bottom is not None:
            below = bottom.at(point)
            divisor, exponent = int(below.values[0]), exponent - below.exponent
            if divisor == 0:
                message = f"the weights sum to zero at {parameters.describe(index)}: the shape has a pole there"
                raise InputError(message, *parameters.location(index))
        for exact, magnitude in zip(found.values, found.magnitudes, strict=True):
            if exact == 0:
                yield 0.0, 0.0, math.inf
            else:
                value = nearest_ratio(exact, divisor, exponent)
                yield value, rounding_bound(value), nearest_ratio(magnitude, abs(exact))


def _open_points(values: Doubles) -> Iterator[int]:
    for start in range(0, len(values), _SCAN_LENGTH):
        yield from (start + np.flatnonzero(np.isnan(values[start : start + _SCAN_LENGTH]).any(axis=1))).tolist()
