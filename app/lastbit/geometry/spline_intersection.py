"""Intersections of planar spline curves, a pair of spans at a time. Derivation: docs/spline-intersections.md."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, partial
from itertools import combinations
from typing import Any

import numpy as np

from lastbit.core import native, runtime, settings
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, LimitError
from lastbit.core.splines import KnotAxis, Outside, SplineForm
from lastbit.exact import effort
from lastbit.exact.algebraic import Algebraic
from lastbit.exact.curves import ExactCurve, condition, meet
from lastbit.exact.span_curves import ExactSpan
from lastbit.geometry.curve_batch import is_spline, planar_net
from lastbit.geometry.meetings import Overlap
from lastbit.geometry.span_joins import POINT_COLUMNS, STRETCH_COLUMNS, joined

Afford = Callable[[float], object] | None


def planar_form(curve: Any, *loc: str | int) -> SplineForm:
    """A spline curve's form, checked for intersecting. A Bézier curve becomes one span over [0, 1]."""
    if not is_spline(curve):
        try:
            points, weights = planar_net(curve, str(loc[0]))
        except (InputError, LimitError) as error:
            raise error.moved(1, *loc) from None
        axis = KnotAxis(np.repeat([0.0, 1.0], len(points)), len(points) - 1, Outside.EXTEND)
        return SplineForm((axis,), points, weights)
    form: SplineForm = curve.form
    if len(form.axes) != 1 or not hasattr(curve, "control_points"):
        raise InputError(f"must be a SplineCurve or a Bézier curve, not a {type(curve).__name__}", *loc)
    if form.net.shape[1] != 2:
        raise InputError(f"must lie in the plane, but its points have {form.net.shape[1]} coordinates", *loc)
    settings.check_degree(form.axes[0].degree, "max_intersection_degree", *loc)
    return form


def intersection_seconds(first: SplineForm, second: SplineForm | None, pairs: int) -> float:
    """About how long ordinary curves take, if this many pairs of spans have touching boxes."""
    axes = [form.axes[0] for form in (first, second or first)]
    spans = sum(axis.count - axis.degree for axis in axes)
    per_pair = 1e-6 + 5e-8 * sum(axis.degree**2 for axis in axes)
    return 1e-4 + 3e-7 * spans + per_pair * pairs


def exact_seconds(sizes: Any, for_cubics: float = 1e-3, growth: float = 1) -> float:
    """For pairs with these products of their counts of control points.

    On the low side. One pair alone is never refused for it, since it has a time limit of its own.
    """
    return float(np.minimum(for_cubics * (sizes / 16) ** growth, settings.current().max_exact_seconds / 4).sum())


def spline_meetings(
    first: SplineForm, second: SplineForm | None, afford: Afford
) -> tuple[Doubles, list[Overlap], bool]:
    """Rows of `Intersections.table`, the overlaps, and whether the kernel left anything. Call in `effort.limited`."""
    pairs = native.SpanPairs(first.kernel, second.kernel if second else None)
    count = pairs.count(settings.current().max_span_pairs)
    settings.check_count(count, "the pairs of spans that come close", "max_span_pairs")
    if afford:
        afford(intersection_seconds(first, second, count))
    points, stretches, undecided, left = pairs.meet(settings.current().max_exact_seconds, runtime.threads())
    if left < 0:
        raise effort.out_of_time()
    with effort.limited(seconds=left):
        if len(undecided):
            if afford:
                afford(exact_seconds(np.full(len(undecided), _terms(first) * _terms(second or first))))
            more_points, more_stretches = _settled(first, second, undecided.astype(np.int64).tolist())
            points, stretches = np.concatenate([points, more_points]), np.concatenate([stretches, more_stretches])
        return *joined(first, second, points, stretches), len(undecided) > 0


def _terms(form: SplineForm) -> int:
    return form.axes[0].degree + 1


def _settled(first: SplineForm, second: SplineForm | None, pairs: list[list[int]]) -> tuple[Doubles, Doubles]:
    of_first, of_second = (cache(partial(ExactSpan.at, form)) for form in (first, second or first))
    return settled_rows(of_first, of_second, second is None, pairs)


def settled_rows(
    of_first: Callable[[int], ExactCurve], of_second: Callable[[int], ExactCurve], itself: bool, pairs: list[list[int]]
) -> tuple[Doubles, Doubles]:
    """The rows of points and of stretches, as in `span_joins`, by exact algebra."""
    points, stretches = [], []
    for i, j in runtime.counted(pairs, len(pairs)):
        effort.check()
        a, b = of_first(i), of_second(j)
        meetings, shared = meet(a, None if itself and i == j else b)
        _check_names([(at.s, at.t) for at in meetings] + [end for ends in shared for end in ends])
        for at in meetings:
            point = a.rounded_point(at.s)
            points.append([*_place(i, a, at.s), *_place(j, b, at.t), *point, at.transversal, condition(a, b, at)])
        for (s0, t0), (s1, t1) in shared:
            places = [*_place(i, a, s0), *_place(j, b, t0), *_place(i, a, s1), *_place(j, b, t1)]
            stretches.append([*places, s1.compare(s0), t1.compare(t0)])
    return np.reshape(points, (-1, POINT_COLUMNS)), np.reshape(stretches, (-1, STRETCH_COLUMNS))


def _place(index: int, span: ExactCurve, at: Algebraic) -> tuple[float, float, float]:
    return index, local_parameter(at), at.rounded(span.parameter)


def local_parameter(at: Algebraic) -> float:
    """Rounded, but 0 or 1 only if it is so exactly."""
    value = at.rounded()
    return math.nextafter(value, 0.5) if value in (0, 1) and at.compare(Algebraic.of(int(value))) else value


def _check_names(meetings: list[tuple[Algebraic, Algebraic]]) -> None:
    """At a knot, rounded local parameters name a meeting for the neighbouring pair of spans."""
    named = [((local_parameter(s), local_parameter(t)), s, t) for s, t in meetings]
    for (name, s, t), (other, u, v) in combinations(named, 2):
        if name == other and {0, 1} & set(name) and (s.compare(u) or t.compare(v)):
            raise LimitError("two meetings at one knot or joint are too close for doubles to tell apart")
