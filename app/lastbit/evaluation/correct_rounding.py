"""Correctly rounded evaluation: the kernels first, then exact arithmetic for the points that they leave open."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native, runtime, settings
from lastbit.core.arrays import Doubles, check_finite
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.spaces import WHOLE_LINE_BASES, Space
from lastbit.evaluation.kernel_nets import net_of_doubles, net_of_exact
from lastbit.evaluation.parameters import Parameters
from lastbit.exact import effort
from lastbit.exact.net import ExactNet
from lastbit.exact.rounding import nearest_ratio, rounding_bound

ExactRatio = tuple[ExactNet, ExactNet | None]
#: Values, error bounds, condition numbers, and how many points each stage settled.
Rounded = tuple[Doubles, Doubles | None, Doubles | None, tuple[int, ...]]
#: Each column's value, bound and condition number at the point with this index.
Exactly = Callable[[Parameters, int], Iterator[tuple[float, float, float]]]
_SCAN_LENGTH = 1 << 16
_SHORT = 16


class RoundedEvaluator:
    """Polynomials that share a basis, optionally all divided by one more.

    With `has_axes` the results get a last axis, with an entry for each polynomial.
    """

    def __init__(self, kernel: native.Evaluator | native.SplineEvaluator, variables: int, exactly: Exactly) -> None:
        self._kernel, self._variables, self._exactly = kernel, variables, exactly

    @classmethod
    def of_doubles(cls, space: Space, coefficients: Doubles, has_axes: bool) -> RoundedEvaluator:
        if space.basis in WHOLE_LINE_BASES and len(coefficients) > _SHORT and not coefficients[-1].any():
            # These functions do not depend on the degree, and the unused ones might overflow.
            length = int(np.nonzero(coefficients)[0].max(initial=0)) + 1
            space, coefficients = replace(space, degrees=(length - 1, *space.degrees[1:])), coefficients[:length]
        kernel = native.Evaluator(net_of_doubles(space, coefficients), None, has_axes)
        return cls(kernel, space.variables, _ExactNets(lambda: (ExactNet.of(space, coefficients), None)))

    @classmethod
    def of_exact(cls, top: ExactNet, bottom: ExactNet | None, has_axes: bool) -> RoundedEvaluator:
        kernel = native.Evaluator(net_of_exact(top), net_of_exact(bottom) if bottom else None, has_axes)
        return cls(kernel, top.space.variables, _ExactNets(lambda: (top, bottom)))

    def evaluate(self, at: ArrayLike, grid_y: Doubles | None, bounds: bool, conditions: bool) -> Rounded:
        """Shaped like the parameters. Python does no arithmetic here, so the kernel's guard of the mode is enough."""
        simd, threads = runtime.execution()
        found = self._kernel.run(at, grid_y, bounds, conditions, simd, threads, settings.current().max_exact_seconds)
        if found is None:
            return self.evaluate(Parameters.scattered(at, self._variables).at, grid_y, bounds, conditions)
        rounded, left_open, seconds_left = found
        if left_open:
            parameters = Parameters.scattered(at, self._variables) if grid_y is None else Parameters.grid(at, grid_y)
            return self._completed(parameters, left_open, seconds_left, *rounded)
        return rounded

    @runtime.in_standard_mode
    def _completed(
        self,
        parameters: Parameters,
        left_open: int,
        seconds_left: float,
        values: Doubles,
        bounds: Doubles | None,
        conditions: Doubles | None,
        settled: tuple[int, ...],
    ) -> Rounded:
        # The kernels leave a parameter that is not finite open, so ordinary calls never pay for this pass.
        check_finite(parameters.at, "at")
        tables = [
            None if array is None else array.reshape(parameters.count, -1) for array in (values, bounds, conditions)
        ]
        with effort.limited(parameters.name, seconds=seconds_left):
            for index in runtime.counted(_open_points(values.reshape(parameters.count, -1)), left_open):
                effort.check()
                for column, numbers in enumerate(self._exactly(parameters, index)):
                    if math.isinf(numbers[0]):
                        message = f"the value at {parameters.describe(index)} overflows a double"
                        raise ResultOverflowError(message, *parameters.location(index))
                    for table, number in zip(tables, numbers, strict=True):
                        if table is not None:
                            table[index, column] = number
        return (
            values[()],
            None if bounds is None else bounds[()],
            None if conditions is None else conditions[()],
            settled,
        )


class _ExactNets:
    def __init__(self, make: Callable[[], ExactRatio]) -> None:
        self._make = make

    @cached_property
    def _nets(self) -> ExactRatio:
        return self._make()

    def __call__(self, parameters: Parameters, index: int) -> Iterator[tuple[float, float, float]]:
        top, bottom = self._nets
        point = parameters.point(index)
        found = top.at(point)
        divisor, exponent = 1, found.exponent
        if bottom is not None:
            below = bottom.at(point)
            divisor, exponent = int(below.values[0]), exponent - below.exponent
            if divisor == 0:
                raise pole(parameters, index)
        for exact, magnitude in zip(found.values, found.magnitudes, strict=True):
            if exact == 0:
                yield 0.0, 0.0, math.inf
            else:
                value = nearest_ratio(exact, divisor, exponent)
                yield value, rounding_bound(value), nearest_ratio(magnitude, abs(exact))


def pole(parameters: Parameters, index: int) -> InputError:
    message = f"the weights sum to zero at {parameters.describe(index)}: the shape has a pole there"
    return InputError(message, *parameters.location(index))


def _open_points(values: Doubles) -> Iterator[int]:
    for start in range(0, len(values), _SCAN_LENGTH):
        yield from (start + np.flatnonzero(np.isnan(values[start : start + _SCAN_LENGTH]).any(axis=1))).tolist()
