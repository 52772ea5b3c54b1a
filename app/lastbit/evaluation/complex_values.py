"""Correctly rounded values at complex points: each stage takes the points that those before it left open."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import ArrayLike, NDArray

from lastbit.core import native, runtime, settings
from lastbit.core.arrays import Doubles, Indices, doubles, first_index, has_masked_entries
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.given_coefficients import refuse_polynomial_object
from lastbit.core.spaces import CORNER_CUTTING_BASES
from lastbit.evaluation.complex_forms import basis_form, exact_form, fits_kernels, power_form
from lastbit.evaluation.results import STAGES, Evaluation, Extra, parse_extras, rounded_evaluation
from lastbit.exact import effort
from lastbit.exact.complex_series import ComplexSeries
from lastbit.exact.numbers import exact_number
from lastbit.exact.rounding import nearest, rational, rounding_bound
from lastbit.exact.series import Series

Complexes = NDArray[np.complex128]
#: Takes the points, the arrays of results, the instruction set and the threads. Returns how many points stay open.
Stage = Callable[..., int]
_NONE = np.empty(0, np.int64)


class ComplexValues:
    """Evaluates one series, and keeps its stored forms for the imaginary coefficients that it was last given."""

    def __init__(self, series: Series) -> None:
        self._series = series
        self._none = (fmpq(0),) * len(series.coefficients)
        self._last: _Evaluator | None = None

    @runtime.in_standard_mode
    def evaluate(self, z: ArrayLike, imaginary: Iterable[Any] | None, include: Iterable[str] | None) -> Evaluation:
        given = self._none if imaginary is None else imaginary_parts(imaginary, len(self._none))
        evaluator = self._last
        if evaluator is None or evaluator.series.imaginary.coefficients != given:
            evaluator = self._last = _Evaluator(ComplexSeries(self._series, replace(self._series, coefficients=given)))
        return evaluator.evaluate(_complex_array(z), parse_extras(include))


def imaginary_parts(given: Iterable[Any], count: int) -> tuple[fmpq, ...]:
    """Each is taken exactly, as by `from_exact`."""
    name = "imaginary_coefficients"
    refuse_polynomial_object(given, name)
    if (
        isinstance(given, str | bytes | Mapping | Set)
        or not isinstance(given, Iterable)
        or not getattr(given, "ndim", 1)
    ):
        raise InputError("must be a list of numbers", name)
    numbers = list(given)
    if len(numbers) != count:
        raise InputError(f"needs {count} numbers, one for each coefficient, not {len(numbers)}", name)
    return tuple(exact_number(number, name, i) for i, number in enumerate(numbers))


def _complex_array(z: Any) -> Complexes:
    if has_masked_entries(z):
        raise InputError("has masked entries", "z")
    try:
        array = np.asarray(z)
    except ValueError:
        raise InputError("is ragged: its rows must have the same length", "z") from None
    if array.dtype.kind not in "ciufO":
        raise InputError("must hold real or complex numbers only", "z")
    if array.dtype.kind == "O":
        pairs: Any = [(x.real, x.imag) if isinstance(x, complex | np.complexfloating) else (x, 0) for x in array.flat]
        return doubles(pairs, "z").view(np.complex128).reshape(array.shape)
    with np.errstate(over="ignore"):
        return np.require(array, np.complex128, ["C", "A"])


class _Evaluator:
    """Each form is made when a point first needs it. Only that and exact work count against the limit on time."""

    def __init__(self, series: ComplexSeries) -> None:
        self.series, self._fits = series, fits_kernels(series.real)

    @cached_property
    def _powers(self) -> native.ComplexPowers | None:
        with effort.limited("coefficients"):
            return power_form(self.series)

    @cached_property
    def _plain(self) -> native.ComplexSeries:
        with effort.limited("coefficients"):
            return basis_form(self.series, for_balls=False)

    @cached_property
    def _balls(self) -> native.ComplexSeries:
        with effort.limited("coefficients"):
            return basis_form(self.series, for_balls=True)

    @cached_property
    def _exact(self) -> native.ExactComplexPowers | None:
        return exact_form(self.series)

    def evaluate(self, z: Complexes, extras: frozenset[Extra]) -> Evaluation:
        points = z.reshape(-1).view(np.float64).reshape(-1, 2)
        values, bounds = np.empty_like(points), np.empty_like(points)
        settled, left = [0] * len(STAGES), _Open(points, values, bounds)
        for stage in range(len(STAGES) - 1 if self._fits else 0):
            if before := left.count:
                left.run(self._floating_stage(stage))
                settled[stage] = before - left.count
                if stage == 0 and left.count:
                    _check_finite(z)
        if left.count:
            _check_finite(z)
            settled[-1] = left.count
            self._settle_exactly(z, left, values, bounds)
        conditions = None
        if Extra.CONDITION_NUMBERS in extras:
            conditions = self._conditions(z, points, values, bounds).reshape(z.shape)[()]
        shaped: list[Any] = [array.view(np.complex128).reshape(z.shape)[()] for array in (values, bounds)]
        wanted_bounds = shaped[1] if Extra.ERROR_BOUNDS in extras else None
        return rounded_evaluation(shaped[0], wanted_bounds, conditions, tuple(settled))

    def _floating_stage(self, stage: int) -> Stage:
        if stage == 0 and self._powers is not None:
            return self._powers.values
        return partial(self._balls.values, (2, 3, 5)[stage])

    def _settle_exactly(self, z: Complexes, left: _Open, values: Doubles, bounds: Doubles) -> None:
        with effort.limited("z"):
            if self._exact is not None:
                left.run(partial(self._exact.values, settings.current().max_exact_seconds))
            for index in runtime.counted(left.indices(), left.count):
                point = complex(z.flat[index])
                for part, exact in enumerate(self.series.at(point)):
                    values[index, part] = value = nearest(exact)
                    bounds[index, part] = rounding_bound(value) if exact else 0.0
                    if math.isinf(value):
                        place = map(int, np.unravel_index(index, z.shape))
                        raise ResultOverflowError(f"the value at {point} overflows a double", "z", *place)

    def _conditions(self, z: Complexes, points: Doubles, values: Doubles, bounds: Doubles) -> Doubles:
        conditions = np.empty(len(points))
        left = _Open(points, values, bounds, conditions)
        if self._fits and left.count:
            left.run(partial(self._plain.conditions, False))
            if left.count and self.series.real.space.basis not in CORNER_CUTTING_BASES:
                left.run(partial(self._balls.conditions, True))
        if left.count:
            with effort.limited("z"):
                for index in runtime.counted(left.indices(), left.count):
                    point = complex(z.flat[index])
                    re, im = values[index].tolist()
                    # A value that is normal stands for the exact one well enough.
                    value = (rational(re), rational(im)) if max(abs(re), abs(im)) > 1e-300 else self.series.at(point)
                    conditions[index] = self.series.condition_at(point, value)
        return conditions


class _Open:
    """The points that no stage has settled: at first all, and then those with NaN among their results."""

    def __init__(self, *arrays: Doubles) -> None:
        self._arrays, self.count = arrays, len(arrays[0])
        self._written = (3,) if len(arrays) == 4 else (1, 2)
        self._listed: Indices | None = None

    def indices(self) -> Iterable[int]:
        return range(self.count) if self._listed is None else self._listed.tolist()

    def run(self, stage: Stage) -> None:
        listed = self._listed
        arrays = self._arrays if listed is None else [array.take(listed, axis=0) for array in self._arrays]
        self.count = stage(*arrays, *runtime.execution())
        if listed is not None:
            for i in self._written:
                _as_points(self._arrays[i])[listed] = _as_points(arrays[i])
        found = np.flatnonzero(np.isnan(_as_points(arrays[self._written[0]]))) if self.count else _NONE
        self._listed = found if listed is None else listed[found]


def _as_points(array: Doubles) -> NDArray[Any]:
    return array if array.ndim == 1 else array.view(np.complex128)[:, 0]


def _check_finite(z: Complexes) -> None:
    if not (finite := np.isfinite(z)).all():
        index = first_index(~finite)
        raise InputError(f"must be finite, not {z[index]}", "z", *index)
