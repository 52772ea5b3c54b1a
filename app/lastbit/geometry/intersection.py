"""Intersections of planar curves: floating point where it can prove them, exact algebra where it cannot."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native, runtime
from lastbit.core.arrays import Doubles, nonnegative
from lastbit.core.enums import Name
from lastbit.core.errors import InputError, LastbitError
from lastbit.exact import effort
from lastbit.exact.contacts import contacts as exact_contacts
from lastbit.exact.curves import ExactCurve, condition, meet
from lastbit.exact.overlaps import Stretch
from lastbit.geometry.curve_batch import CurveBatch, check_counts, splines_set_aside
from lastbit.geometry.meetings import Contact, Intersection, IntersectionPoint, Intersections, Overlap, Range
from lastbit.geometry.spline_intersection import Afford, exact_seconds, planar_form, spline_meetings

__all__ = ["Contact", "Intersection", "IntersectionPoint", "Intersections", "OnError", "Overlap", "intersect_curves"]

Refused = dict[int, LastbitError] | None


class OnError(Name):
    """What a refused pair does to its batch: `raise` refuses it all, and `report` answers the other pairs."""

    RAISE = "raise"
    REPORT = "report"


def intersect_curves(
    firsts: Iterable[Any] | ArrayLike,
    seconds: Iterable[Any] | ArrayLike | None = None,
    tolerance: float | None = 0.0,
    *,
    on_error: str | None = "raise",
) -> Intersections:
    """Intersect each of `firsts` with its partner in `seconds`, or with itself where that is None.

    Each is a list of Bézier curves, spline curves (rational or not) or control points, or an array `[pair][i][axis]`,
    which is the fastest. With `on_error="report"` a refused pair has an `error` in its result, and the others are
    answered.

    A positive `tolerance` also finds the stretches that come within that distance.

    >>> arch = [[0, 0], [1, 2], [2, 0]]
    >>> found = intersect_curves([arch, arch], [[[0, 1], [2, 1]], [[0, 0.5], [2, 0.5]]])
    >>> [len(each.points) for each in found]
    [1, 2]
    """
    return intersect_if_affordable(firsts, seconds, tolerance, on_error, None)


def intersect_pair(curve: Any, other: Any, tolerance: float | None) -> Intersection:
    """For a curve's own `intersect`: a refusal names that method's arguments."""
    try:
        return intersect_curves([curve], [other], tolerance)[0]
    except LastbitError as error:
        names = {"firsts": "control_points", "seconds": "other"}
        raise error.moved(2, names.get(str(error.loc[0]), error.loc[0])) from None


@runtime.in_standard_mode
def intersect_if_affordable(
    firsts: Any, seconds: Any, tolerance: float | None, on_error: str | None, afford: Afford
) -> Intersections:
    """`afford` hears the seconds of each costly step that sizes did not foretell, before it starts, and may refuse."""
    reports = on_error is not None and on_error != "raise" and OnError.parse(on_error, "on_error") is OnError.REPORT
    refused: Refused = {} if reports else None
    firsts, seconds, splines = splines_set_aside(firsts, seconds)
    first = CurveBatch.of(firsts, "firsts", False, refused)
    second = CurveBatch.absent(len(first)) if seconds is None else CurveBatch.of(seconds, "seconds", True, refused)
    check_counts(first, second)
    distance = tolerance or 0.0
    if type(distance) is not float or not 0 <= distance < math.inf:
        distance = nonnegative(distance, "tolerance")
    table, offsets, shared, near, open_meetings, open_contacts = native.intersect_curves(
        first.points,
        first.offsets,
        second.points,
        second.offsets,
        distance,
        runtime.threads(),
        first.weights,
        second.weights,
    )
    result = Intersections(table, offsets, {}, {}, 0)
    for i, s, t in shared:
        result.overlaps.setdefault(i, []).append(Overlap(s, t))
    for i, s, t, least in near:
        result.contacts.setdefault(i, []).append(Contact(s, t, least))
    if open_meetings or open_contacts:
        open_meetings, open_contacts = (
            [i for i in own if i not in (refused or ())] for own in (open_meetings, open_contacts)
        )
        if afford:
            afford(
                _exact_seconds(first, second, open_meetings, 1e-3, 1)
                + _exact_seconds(first, second, open_contacts, 6e-3, 2.5)
            )
        result = _completed(result, first, second, open_meetings, refused)
        for i in runtime.counted(open_contacts, len(open_contacts)):
            with _noting(i, refused), effort.limited("firsts", i):
                if i not in (refused or ()) and (contacts := _contacts(first, second, i, distance, result[i])):
                    result.contacts[i] = contacts
    if splines:
        result = _with_splines(result, splines, distance, refused, afford)
    return _without(result, refused) if refused else result


def _with_splines(
    known: Intersections, splines: dict[int, tuple[Any, Any]], tolerance: float, refused: Refused, afford: Afford
) -> Intersections:
    found, exact_pairs = {}, known.exact_pairs
    for i, (curve, other) in splines.items():
        with _noting(i, refused):
            first, second = planar_form(curve, "firsts", i), None if other is None else planar_form(other, "seconds", i)
            if tolerance and second:
                raise InputError("must be 0 with a spline curve: contacts are found between Bézier curves", "tolerance")
            with effort.limited("firsts", i, seconds=math.inf):
                rows, overlaps, was_open = spline_meetings(first, second, afford)
            found[i], exact_pairs = (rows, overlaps), exact_pairs + was_open
    return _filled(known, found, exact_pairs)


def _exact_seconds(first: CurveBatch, second: CurveBatch, pairs: list[int], for_cubics: float, growth: float) -> float:
    sizes = np.diff(first.offsets)[pairs] * np.maximum(np.diff(second.offsets)[pairs], 2)
    return exact_seconds(sizes, for_cubics, growth)


@contextmanager
def _noting(pair: int, refused: Refused) -> Iterator[None]:
    try:
        yield
    except LastbitError as error:
        if refused is None:
            raise
        refused[pair] = error


def _without(found: Intersections, refused: dict[int, LastbitError]) -> Intersections:
    """Nothing that was found for a refused pair, or for what stood in for it, is kept."""
    counts, kept = np.diff(found.offsets), np.ones(len(found), dtype=bool)
    kept[list(refused)] = False
    for i in refused:
        found.overlaps.pop(i, None)
        found.contacts.pop(i, None)
    table, offsets = found.table[np.repeat(kept, counts)], np.cumsum(np.append(0, counts * kept))
    return replace(found, table=table, offsets=offsets, errors=dict(sorted(refused.items())))


def _completed(
    known: Intersections, first: CurveBatch, second: CurveBatch, undecided: list[int], refused: Refused
) -> Intersections:
    found = {}
    for i in runtime.counted(undecided, len(undecided)):
        with _noting(i, refused), effort.limited("firsts", i):
            rows, shared = _exactly(_exact(first, i), _exact(second, i) if len(second[i]) else None)
            found[i] = np.reshape(rows, (-1, known.table.shape[1])), shared
    return _filled(known, found, len(undecided))


def _filled(known: Intersections, found: dict[int, tuple[Doubles, list[Overlap]]], exact_pairs: int) -> Intersections:
    """`found` has, by ascending pair, the rows and overlaps of pairs that have none in `known`."""
    pairs, counts = np.array(list(found), dtype=np.int64), np.diff(known.offsets, prepend=0)
    counts[pairs + 1] = [len(rows) for rows, _ in found.values()]
    added = np.concatenate([known.table[:0], *(rows for rows, _ in found.values())])
    table = np.insert(known.table, np.repeat(known.offsets[pairs], counts[pairs + 1]), added, axis=0)
    overlaps = known.overlaps | {i: shared for i, (_, shared) in found.items() if shared}
    return Intersections(table, np.cumsum(counts), dict(sorted(overlaps.items())), known.contacts, exact_pairs)


def _exact(curves: CurveBatch, i: int) -> ExactCurve:
    return ExactCurve.of(curves[i], curves.weights_of(i))


def _exactly(first: ExactCurve, second: ExactCurve | None) -> tuple[list[tuple[float, ...]], list[Overlap]]:
    meetings, stretches = meet(first, second)
    rows = [
        (
            at.s.rounded(),
            at.t.rounded(),
            *first.rounded_point(at.s),
            at.transversal,
            condition(first, second or first, at),
        )
        for at in meetings
    ]
    return sorted(rows, key=lambda row: row[:2]), sorted(Overlap(*_ranges(stretch)) for stretch in stretches)


def _contacts(first: CurveBatch, second: CurveBatch, i: int, tolerance: float, known: Intersection) -> list[Contact]:
    meetings = [point.s for point in known.points] + [overlap.s[0] for overlap in known.overlaps]
    found = exact_contacts(_exact(first, i), _exact(second, i), tolerance, meetings)
    return [Contact(*_ranges(contact.ends), contact.distance) for contact in found]


def _ranges(stretch: Stretch) -> tuple[Range, Range]:
    (s0, t0), (s1, t1) = stretch
    return (s0.rounded(), s1.rounded()), (t0.rounded(), t1.rounded())
