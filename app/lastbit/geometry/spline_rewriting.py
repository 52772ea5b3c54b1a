"""The same spline in Bézier pieces or on more knots, with every number correctly rounded."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native, runtime, settings
from lastbit.core.arrays import Doubles, check_finite, doubles, first_index, freeze_arrays
from lastbit.core.errors import InputError, LimitError, ResultOverflowError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.splines import KnotAxis, SplineForm, check_spans
from lastbit.exact import effort
from lastbit.exact.rounding import nearest, rational

Breaks = TypeVar("Breaks")
Shape = TypeVar("Shape")

#: With their bounds, these fill 2 GiB.
MOST_NUMBERS = 2**27


@dataclass(frozen=True, eq=False)
class BezierPieces(Generic[Breaks]):
    """Piece i lies between `breakpoints[i]` and the next, with Bernstein `coefficients[i][k]`, or `[i][k][axis]`.

    A surface has breakpoints in x and in y, and `coefficients[i][j][k][l]` for patch (i, j). A spline with weights has
    `weights` likewise. `error_bounds` and `weight_error_bounds` are zero just where a number is exact. Within the
    range, no coordinate of the pieces is further from the spline's than `distance_bound`.

    >>> from lastbit import Spline
    >>> pieces = Spline([0, 0, 0, 1, 2, 2, 2], [1, 0, 2, 1], 2).bezier_pieces()
    >>> pieces.coefficients.tolist(), pieces.distance_bound
    ([[1.0, 0.0, 1.0], [1.0, 2.0, 1.0]], 0.0)
    """

    breakpoints: Breaks
    coefficients: Doubles
    weights: Doubles | None
    error_bounds: Doubles
    weight_error_bounds: Doubles | None
    distance_bound: float


@dataclass(frozen=True, eq=False)
class Refinement(Generic[Shape]):
    """The `spline` on more knots.

    `error_bounds`, `weight_error_bounds` and `distance_bound` are as in `BezierPieces`.

    >>> from lastbit import Spline
    >>> Spline([0, 0, 3, 3], [0, 1], 1).refinement([1]).error_bounds.tolist()
    [0.0, 2.7755575615628914e-17, 0.0]
    """

    spline: Shape
    error_bounds: Doubles
    weight_error_bounds: Doubles | None
    distance_bound: float


def rewriting_steps(form: SplineForm, inserted: Sequence[int] | None = None) -> int:
    """About how many products of balls Bézier pieces take, or inserting this many knots on each axis."""
    terms = [axis.degree + 1 for axis in form.axes]
    each: int = sum(n * n for n in terms) + math.prod(terms) * (form.net.shape[-1] + form.is_rational)
    return _new_count(form, inserted) * each


@in_standard_mode
def bezier_pieces(form: SplineForm, has_axes: bool) -> BezierPieces[Any]:
    _check_size(form, None, "coefficients")
    found = native.spline_bezier_pieces(form.kernel, runtime.threads(), settings.current().max_exact_seconds)
    net, weights, bounds, weight_bounds, distance = _unpacked(form, found)
    split = [n for axis in form.axes for n in (len(axis.firsts), axis.degree + 1)]

    def by_piece(array: Doubles) -> Doubles:
        pieces = array.reshape(*split, *array.shape[len(form.axes) :])
        return np.ascontiguousarray(pieces.swapaxes(1, 2)) if len(form.axes) == 2 else pieces

    breaks = tuple(axis.breaks for axis in form.axes)
    return BezierPieces(
        breaks if len(breaks) == 2 else breaks[0],
        by_piece(net if has_axes else net[..., 0]),
        None if weights is None else by_piece(weights),
        by_piece(bounds if has_axes else bounds[..., 0]),
        None if weight_bounds is None else by_piece(weight_bounds),
        distance,
    )


@in_standard_mode
def refined(form: SplineForm, given: dict[str, ArrayLike], has_axes: bool) -> Refinement[SplineForm]:
    """`given` has the knots for each axis, under the name that a refusal uses."""
    inserted = [_checked_knots(axis, *named) for axis, named in zip(form.axes, given.items(), strict=True)]
    lengths = [len(knots) for knots in inserted]
    longest = list(given)[lengths.index(max(lengths))]
    check_spans(math.prod(a.count - a.degree + n for a, n in zip(form.axes, lengths, strict=True)), longest)
    _check_size(form, lengths, longest)
    x, y, *_ = (*inserted, np.empty(0))
    seconds = settings.current().max_exact_seconds
    found = native.spline_insert_knots(form.kernel, form.axes[0].count, x, y, runtime.threads(), seconds)
    net, weights, bounds, weight_bounds, distance = _unpacked(form, found)
    axes = tuple(
        replace(axis, knots=np.insert(axis.knots, axis.knots.searchsorted(knots), knots))
        for axis, knots in zip(form.axes, inserted, strict=True)
    )
    freeze_arrays([net, weights, *(axis.knots for axis in axes)])
    return Refinement(SplineForm(axes, net, weights), bounds if has_axes else bounds[..., 0], weight_bounds, distance)


def _checked_knots(axis: KnotAxis, name: str, given: ArrayLike) -> Doubles:
    knots = np.atleast_1d(doubles(given, name))
    if knots.ndim != 1:
        raise InputError(f"must be a number or a list of them, but has shape {knots.shape}", name)
    check_finite(knots, name)
    start, end = axis.interval
    if (beyond := (knots < start) | (knots > end)).any():
        index = first_index(beyond)
        raise InputError(f"{float(knots[index])!r} is outside the range {[start, end]}", name, *index)
    return np.sort(knots)


def _new_count(form: SplineForm, inserted: Sequence[int] | None) -> int:
    """The coefficients of Bézier pieces, or after inserting this many knots on each axis."""
    if inserted is None:
        return math.prod(len(axis.firsts) * (axis.degree + 1) for axis in form.axes)
    return math.prod(axis.count + n for axis, n in zip(form.axes, inserted, strict=True))


def result_size(form: SplineForm, inserted: Sequence[int] | None) -> int:
    """The numbers in those coefficients and their weights."""
    return _new_count(form, inserted) * int(form.net.shape[-1] + (form.weights is not None))


def _check_size(form: SplineForm, inserted: Sequence[int] | None, name: str) -> None:
    numbers = result_size(form, inserted)
    if numbers > MOST_NUMBERS:
        raise LimitError(f"the result would have {numbers:,} numbers, past the limit of {MOST_NUMBERS:,}", name)


def _unpacked(
    form: SplineForm, found: tuple[Doubles, Doubles] | None
) -> tuple[Doubles, Doubles | None, Doubles, Doubles | None, float]:
    """The net and the weights, their bounds, and the bound on the distance."""
    if found is None:
        raise effort.out_of_time().within("coefficients")
    values, bounds = (array if len(form.axes) == 2 else array[:, 0] for array in found)
    if form.in_powers and np.isinf(values).any():
        raise ResultOverflowError("a Bézier coefficient overflows a double", "coefficients")
    if form.weights is None:
        return values, None, bounds, None, float(bounds.max())
    if not form.is_rational:
        weights = np.full(values.shape[:-1], form.weights.flat[0])
        return values, weights, bounds, np.zeros_like(weights), float(bounds.max())
    net, weights = values[..., :-1].copy(), values[..., -1].copy()
    bounds, weight_bounds = bounds[..., :-1].copy(), bounds[..., -1].copy()
    distance = float(bounds.max())
    if weight_bounds.any():
        # Derivation: docs/spline-rewriting.md, "How far the result is from the spline".
        old = form.net.reshape(-1, net.shape[-1])
        spread = max(rational(high) - rational(low) for low, high in zip(old.min(0), old.max(0), strict=True))
        relative = math.nextafter(float((weight_bounds / weights).max()), math.inf)
        distance = math.nextafter(nearest(rational(distance) + rational(relative) * spread), math.inf)
    return net, weights, bounds, weight_bounds, distance
