"""Every method that fits a polynomial, beside the exact values."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from flint import fmpq
from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.runtime import counted, in_standard_mode
from lastbit.core.spaces import FURTHER_FAMILIES, Basis, Space
from lastbit.evaluation import a_priori_bounds
from lastbit.evaluation.correct_rounding import ExactRatio
from lastbit.evaluation.method_table import Choice, Method, choices_for
from lastbit.evaluation.parameters import Parameters
from lastbit.evaluation.results import Evaluation, Extra
from lastbit.exact.rounding import nearest, rational

# Fewer points than this are repeated, so that the time is the kernel's and not the call's.
_TIMED_POINTS = 2048
_TIMING_SECONDS = 1e-3


class Shape(Protocol):
    space: Space

    def evaluate(self, at: ArrayLike, *, method: Any = ..., k: Any = ..., include: Any = ...) -> Evaluation: ...
    def exact(self) -> ExactRatio: ...


@dataclass(frozen=True, eq=False)
class MethodReport:
    """The `values` of one `method` in a `Comparison`, their errors, and the time it took in `seconds_per_point`.

    >>> report = Polynomial([1, -2, 4]).compare([0.1]).methods[1]
    >>> bool(report.errors[0] <= report.error_bounds[0])
    True
    """

    method: str
    #: None for `auto`.
    k: int | None
    values: Doubles
    #: `|value - exact|`, correctly rounded.
    errors: Doubles
    #: The running bounds.
    error_bounds: Doubles
    #: None where no theorem gives one, and NaN at a parameter outside its hypotheses.
    a_priori_bounds: Doubles | None
    seconds_per_point: float


@dataclass(frozen=True, eq=False)
class Comparison:
    """What `compare` returns: the points' `condition_numbers`, and a report on each method.

    >>> found = Polynomial([1, -2, 4]).compare([0.5])
    >>> found.condition_numbers.tolist(), found.methods[0].method
    ([9.0], 'auto')
    """

    condition_numbers: Doubles
    #: `auto` first. A method that overflows at one of the points is left out.
    methods: list[MethodReport]


@in_standard_mode
def compare(shape: Shape, at: ArrayLike) -> Comparison:
    parameters = Parameters.scattered(at, shape.space.variables)
    conditions = shape.evaluate(parameters.at).condition_numbers
    assert conditions is not None
    return Comparison(conditions, list(_reports(shape, parameters)))


def check_has_methods(basis: Basis | None) -> None:
    if basis in FURTHER_FAMILIES:
        raise InputError(f"the {basis} basis takes auto only, so there are no methods to compare", "basis")


def estimated_seconds(space: Space, count: int) -> float:
    choices = list(choices_for(space))
    exact = 2e-5 + space.terms * (1e-6 + sum(space.degrees) * 1e-8)
    return count * (exact + sum(1e-5 + 2 * choice.seconds_per_value(space) for choice in choices))


def _reports(shape: Shape, parameters: Parameters) -> Iterator[MethodReport]:
    net, _ = shape.exact()
    points = parameters.at.reshape(parameters.count, shape.space.variables)
    found = [net.at(point) for point in counted(points.tolist(), len(points))]
    exact = [(each.values[0] * (scale := fmpq(2) ** each.exponent), each.magnitudes[0] * scale) for each in found]
    covered = np.ravel(((points >= 0) & (points <= 1)).all(axis=1))

    def shaped(numbers: list[float]) -> Doubles:
        return np.array(numbers).reshape(parameters.shape)

    for choice in choices_for(shape.space):
        try:
            result = _run(shape, choice, parameters.at)
        except ResultOverflowError:
            continue
        assert result.error_bounds is not None
        values = np.ravel(result.values).tolist()
        errors = [nearest(abs(rational(value) - true)) for value, (true, _) in zip(values, exact, strict=True)]
        bounds = None
        if factors := a_priori_bounds.factors(choice, shape.space):
            of_value, of_terms = map(rational, factors)
            anywhere = shape.space.basis is Basis.MONOMIAL or choice.method is Method.AUTO
            bounds = [
                nearest(of_value * abs(true) + of_terms * magnitude) if inside or anywhere else math.nan
                for (true, magnitude), inside in zip(exact, covered, strict=True)
            ]
        yield MethodReport(
            result.method,
            choice.k if choice.algorithm else None,
            result.values,
            shaped(errors),
            result.error_bounds,
            None if bounds is None else shaped(bounds),
            _seconds_per_point(shape, choice, points),
        )


def _run(shape: Shape, choice: Choice, at: Doubles) -> Evaluation:
    k = choice.k if choice.algorithm else None
    return shape.evaluate(at, method=choice.method, k=k, include=[Extra.ERROR_BOUNDS])


def _seconds_per_point(shape: Shape, choice: Choice, points: Doubles) -> float:
    if not len(points):
        return 0.0
    start = time.perf_counter()
    _run(shape, choice, points)
    elapsed = time.perf_counter() - start
    if len(points) >= _TIMED_POINTS or elapsed > _TIMING_SECONDS:
        return elapsed / len(points)
    repeated = np.tile(points, (min(_TIMED_POINTS // len(points), 128), 1))
    start = time.perf_counter()
    _run(shape, choice, repeated)
    return (time.perf_counter() - start) / len(repeated)
