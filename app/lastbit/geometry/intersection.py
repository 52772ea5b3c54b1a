"""Intersections of planar Bézier curves: floating point where it can prove them, exact algebra where it cannot."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native, runtime
from lastbit.core.arrays import Doubles, Indices, nonnegative
from lastbit.core.errors import InputError
from lastbit.exact import effort
from lastbit.exact.contacts import contacts as exact_contacts
from lastbit.exact.curves import ExactCurve, condition, meet
from lastbit.exact.overlaps import Stretch
from lastbit.geometry.curve_batch import CurveBatch

Range = tuple[float, float]
# Makes a named tuple at a third of the cost of calling its class.
_make = tuple.__new__
_PAIRS_AT_ONCE = 256


class IntersectionPoint(NamedTuple):
    """`s`, `t` and `point` are correctly rounded."""

    s: float
    t: float
    point: tuple[float, float]
    #: False where the tangents are parallel, or one is zero.
    transversal: bool
    condition_number: float


class Overlap(NamedTuple):
    """A maximal stretch that the curves share: `s` ascends, and `t` is in step with it."""

    s: Range
    t: Range


class Contact(NamedTuple):
    """A maximal stretch `s` of the first curve within the tolerance of the second."""

    s: Range
    #: Where the second curve is nearest to each end of the stretch.
    t: Range
    #: The least distance along the stretch.
    distance: float


class Intersection(NamedTuple):
    points: list[IntersectionPoint]
    overlaps: list[Overlap]
    contacts: list[Contact]


@dataclass(frozen=True, eq=False)
class Intersections(Sequence[Intersection]):
    """One `Intersection` per pair. The arrays hold all pairs' points, for work in bulk."""

    #: A row per point: s, t, x, y, transversal (0 or 1), condition number.
    table: Doubles
    #: Pair i has the rows from `offsets[i]` up to `offsets[i + 1]`.
    offsets: Indices
    #: By pair, for the pairs that have any.
    overlaps: dict[int, list[Overlap]]
    contacts: dict[int, list[Contact]]
    #: How many pairs' intersections needed exact algebra.
    exact_pairs: int

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @overload
    def __getitem__(self, index: int) -> Intersection: ...
    @overload
    def __getitem__(self, index: slice) -> list[Intersection]: ...
    def __getitem__(self, index: int | slice) -> Intersection | list[Intersection]:
        i = range(len(self))[index]
        if isinstance(i, range):
            return [self[j] for j in i]
        start, stop = self.offsets[i : i + 2].tolist()
        return _make(Intersection, (self._points(start, stop), self.overlaps.get(i, []), self.contacts.get(i, [])))

    def __iter__(self) -> Iterator[Intersection]:
        overlaps, contacts = self.overlaps.get, self.contacts.get
        for first in range(0, len(self), _PAIRS_AT_ONCE):
            offsets = self.offsets[first : first + _PAIRS_AT_ONCE + 1]
            points = self._points(offsets[0], offsets[-1])
            for i, (start, stop) in enumerate(pairwise((offsets - offsets[0]).tolist()), first):
                yield _make(Intersection, (points[start:stop], overlaps(i, []), contacts(i, [])))

    def _points(self, start: int, stop: int) -> list[IntersectionPoint]:
        return [
            _make(IntersectionPoint, (s, t, (x, y), transversal != 0, size))
            for s, t, x, y, transversal, size in self.table[start:stop].tolist()
        ]


@runtime.in_standard_mode
def intersect_curves(
    firsts: Iterable[Any] | ArrayLike, seconds: Iterable[Any] | ArrayLike | None = None, tolerance: float | None = 0.0
) -> Intersections:
    """Intersect each of `firsts` with its partner in `seconds`, or with itself where that is None.

    Each is a list of curves or of control points, or an array `[pair][i][axis]`, which is the fastest.
    """
    first = CurveBatch.of(firsts, "firsts")
    second = CurveBatch.absent(len(first)) if seconds is None else CurveBatch.of(seconds, "seconds", optional=True)
    if len(first) != len(second):
        raise InputError(f"has {len(second):,} curves, but firsts has {len(first):,}", "seconds")
    distance = tolerance or 0.0
    if type(distance) is not float or not 0 <= distance < math.inf:
        distance = nonnegative(distance, "tolerance")
    table, offsets, shared, near, open_meetings, open_contacts = native.intersect_curves(
        first.points, first.offsets, second.points, second.offsets, distance, runtime.threads()
    )
    result = Intersections(table, offsets, {}, {}, 0)
    for i, s, t in shared:
        result.overlaps.setdefault(i, []).append(_make(Overlap, (s, t)))
    for i, s, t, least in near:
        result.contacts.setdefault(i, []).append(_make(Contact, (s, t, least)))
    if open_meetings:
        result = _completed(result, first, second, open_meetings)
    for i in runtime.counted(open_contacts, len(open_contacts)) if open_contacts else ():
        with effort.limited("firsts", i):
            if contacts := _contacts(first[i], second[i], distance, result[i]):
                result.contacts[i] = contacts
    return result


def _completed(known: Intersections, first: CurveBatch, second: CurveBatch, undecided: list[int]) -> Intersections:
    rows, before, counts, overlaps = [], [], np.diff(known.offsets, prepend=0), dict(known.overlaps)
    for i in runtime.counted(undecided, len(undecided)):
        with effort.limited("firsts", i):
            found, shared = _exactly(ExactCurve.of(first[i]), ExactCurve.of(second[i]) if len(second[i]) else None)
        rows += found
        before += [known.offsets[i]] * len(found)
        counts[i + 1] = len(found)
        if shared:
            overlaps[i] = shared
    table = np.insert(known.table, before, rows, axis=0) if rows else known.table
    return Intersections(table, np.cumsum(counts), dict(sorted(overlaps.items())), known.contacts, len(undecided))


def _exactly(first: ExactCurve, second: ExactCurve | None) -> tuple[list[tuple[float, ...]], list[Overlap]]:
    meetings, stretches = meet(first, second)
    rows = [
        (
            at.s.rounded(),
            at.t.rounded(),
            *map(at.s.rounded, first.axes),
            at.transversal,
            condition(first, second or first, at),
        )
        for at in meetings
    ]
    return sorted(rows, key=lambda row: row[:2]), sorted(Overlap(*_ranges(stretch)) for stretch in stretches)


def _contacts(first: Doubles, second: Doubles, tolerance: float, known: Intersection) -> list[Contact]:
    meetings = [point.s for point in known.points] + [overlap.s[0] for overlap in known.overlaps]
    found = exact_contacts(ExactCurve.of(first), ExactCurve.of(second), tolerance, meetings)
    return [Contact(*_ranges(contact.ends), contact.distance) for contact in found]


def _ranges(stretch: Stretch) -> tuple[Range, Range]:
    (s0, t0), (s1, t1) = stretch
    return (s0.rounded(), s1.rounded()), (t0.rounded(), t1.rounded())
