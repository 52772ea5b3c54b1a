"""A spline's minima and maxima: the places where it turns from falling to rising, or back."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core import native
from lastbit.core.arrays import Doubles, nonnegative
from lastbit.core.errors import ResultOverflowError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.splines import Outside, SplineForm
from lastbit.evaluation.splines import spline_evaluator
from lastbit.geometry.spline_spans import solve_spans

_KINDS = np.array(["flat", "limit", "jump", "end", "corner", "stationary"], dtype=object)


class Extremum(NamedTuple):
    """A minimum or maximum: its place `at` and its `value`, each correctly rounded, its `kind`, and `until`.

    >>> from lastbit import Spline
    >>> Spline([0, 0, 1, 2, 2], [0, 3, 1], 1).extrema().greatest
    Extremum(at=1.0, value=3.0, kind='corner', until=1.0)
    """

    at: float
    #: At the exact place, not at the rounded one.
    value: float
    #: "stationary", "corner", "end", "flat", "jump", or "limit" for a value that is only approached, from the left.
    kind: str
    #: The end of a flat stretch; otherwise `at`.
    until: float


class Extrema(NamedTuple):
    """The local `minima` and `maxima`, ascending by place, and the `least` and `greatest` of all.

    >>> from lastbit import Spline
    >>> [each.at for each in Spline([0, 0, 1, 2, 2], [0, 3, 1], 1).extrema().minima]
    [0.0, 2.0]
    """

    minima: list[Extremum]
    maxima: list[Extremum]
    least: Extremum
    greatest: Extremum


@in_standard_mode
def spline_extrema(form: SplineForm, tolerance: float) -> Extrema:
    smallest_step = nonnegative(tolerance, "tolerance")
    course = _Course(form)
    minima, maxima = course.turns(0.0)
    # Of equal values, one that is taken comes before a limit.
    least = min(minima, key=lambda each: (each.value, each.kind == "limit"))
    greatest = max(maxima, key=lambda each: (each.value, each.kind != "limit"))
    if not np.isfinite([least.value, greatest.value]).all():
        raise ResultOverflowError("an extreme value overflows a double", "coefficients")
    return Extrema(*(course.turns(smallest_step) if smallest_step else (minima, maxima)), least, greatest)


class _Course:
    """The graph as stations, with a move up, down or level from each to the next.

    A span's stations are its start, the places inside it where the slope changes sign, and its end. The move from
    there to the next span's start is the step at the knot.
    """

    def __init__(self, form: SplineForm) -> None:
        start, end, inner = solve_spans(form, 1, 0.0)
        self._form, breaks = form, form.axes[0].breaks + 0.0
        turning = inner.multiplicity % 2 == 1
        counts = np.bincount(inner.span[turning], minlength=len(breaks) - 1) + 2
        self._ends = ends = np.cumsum(counts) - 1
        starts, total = ends - counts + 1, int(ends[-1]) + 1
        inside = np.ones(total, dtype=bool)
        inside[starts] = inside[ends] = False

        self._at, self._values, self._has_slope = np.empty(total), np.empty(total), np.zeros(total, dtype=bool)
        self._at[starts], self._at[ends], self._at[inside] = breaks[:-1], breaks[1:], inner.at[turning]
        self._values[starts], self._values[ends], self._steps = _at_knots(form)
        self._values[inside] = inner.figure[turning]
        self._has_slope[starts], self._has_slope[ends] = start.multiplicity == 0, end.multiplicity == 0
        self._span = np.repeat(np.arange(len(counts)), counts)
        self._moves = (start.sign[self._span] * (1 - 2 * ((np.arange(total) - starts[self._span]) % 2)))[:-1]

    def turns(self, tolerance: float) -> tuple[list[Extremum], list[Extremum]]:
        """The minima and the maxima, where steps up to the tolerance count as none."""
        moves, last_station = self._moves, len(self._moves)
        moves[self._ends[:-1]] = np.where(abs(self._steps) > tolerance, np.sign(self._steps), 0)
        # Between each two moves that are not level, and beyond the outer ones, the value is constant.
        real = np.flatnonzero(moves)
        before, after = np.append(0, moves[real]), np.append(moves[real], 0)
        turns = (before != after) | (len(real) == 0)
        first, last = np.append(0, real + 1)[turns], np.append(real, last_station)[turns]
        before, after = before[turns], after[turns]

        span, alone = self._span, first == last
        is_flat = (self._at[first] < self._at[last]) & ~alone
        is_limit = alone & (last < last_station) & (span[np.minimum(last + 1, last_station)] != span[last])
        is_jump = alone & (span[np.maximum(first - 1, 0)] != span[first])
        is_end = (first == 0) | (last == last_station)
        is_corner = self._has_slope[first] | self._has_slope[last]
        kinds = _KINDS[np.select([is_flat, is_limit, is_jump, is_end, is_corner], list(range(5)), 5)]

        # Where two spans meet without a step, the value is that of the later one.
        meets = ~alone & (span[np.minimum(first + 1, last_station)] != span[first])
        at, values = self._at[first], self._values[first + meets]
        if (unknown := np.isnan(values)).any():
            evaluator = spline_evaluator(self._form.with_outside((Outside.EXTEND,)), None, False)
            values[unknown] = evaluator.evaluate(at[unknown], None, False, False)[0]
        columns = at, values + 0.0, kinds, self._at[last]
        minima, maxima = (
            [*map(Extremum._make, zip(*(column[chosen].tolist() for column in columns), strict=True))]
            for chosen in (before <= after, before >= after)
        )
        return minima, maxima


def _at_knots(form: SplineForm) -> tuple[Doubles, Doubles, Doubles]:
    """Each span's value at its start and limit at its end, NaN where evaluation gives it, and the steps."""
    axis, c = form.axes[0], form.net[:, 0]
    firsts = axis.firsts
    if form.in_powers:
        limits, steps = native.piece_ends(form.kernel).T
        return c[firsts], limits, steps[:-1]
    # Two spans that share no coefficient end on their outer ones. Any others meet.
    parted = np.diff(firsts) > axis.degree
    left, right = np.where(parted, c[firsts[:-1] + axis.degree], np.nan), np.where(parted, c[firsts[1:]], np.nan)
    with np.errstate(over="ignore"):
        return np.append(np.nan, right), np.append(left, np.nan), np.where(parted, right - left, 0.0)
