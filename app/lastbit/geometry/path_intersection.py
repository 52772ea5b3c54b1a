"""Where paths meet each other or themselves. Derivation: docs/path-intersections.md."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from lastbit.core import runtime
from lastbit.core.arrays import Doubles, Indices, nonnegative
from lastbit.core.errors import LastbitError
from lastbit.geometry.linked_segments import LinkedSegments
from lastbit.geometry.path_contacts import path_contacts
from lastbit.geometry.path_crossings import crossings
from lastbit.geometry.path_joins import isolated, joined_overlaps
from lastbit.geometry.path_meetings import PathContact, PathIntersection, PathOverlap, PathPoint
from lastbit.geometry.segment_meetings import segment_meetings
from lastbit.geometry.spline_intersection import Afford

_Stretch = TypeVar("_Stretch", PathOverlap, PathContact)
_SECONDS_PER_SEGMENT, _SECONDS_PER_PAIR, _SECONDS_PER_NEAR_PAIR = 1e-6, 1e-6, 5e-6


@runtime.in_standard_mode
def intersect_paths(
    first: Doubles, second: Doubles | None, tolerance: float | None, afford: Afford = None
) -> PathIntersection:
    """For paths' tables. `afford` hears the estimated seconds in all before each costly step, and may refuse."""
    distance, itself = nonnegative(tolerance or 0.0, "tolerance"), second is None
    segments = LinkedSegments([first] if second is None else [first, second])
    spend = _adding_up(afford)
    pairs = segments.pairs(itself)
    near = segments.pairs(itself, distance) if distance else pairs[:0]
    spend(
        _SECONDS_PER_SEGMENT * len(segments.rows) + _SECONDS_PER_PAIR * len(pairs) + _SECONDS_PER_NEAR_PAIR * len(near)
    )
    try:
        points, overlaps = points_and_overlaps(segments, pairs, segments.rows, spend)
        contacts = path_contacts(segments, near, distance, spend)
    except LastbitError as error:
        # Its place is in a batch of pairs, which the caller never sees.
        raise error.moved(len(error.loc)) from None
    return PathIntersection(points, overlaps, renumbered(contacts, segments.rows))


def points_and_overlaps(
    segments: LinkedSegments, pairs: Indices, numbers: Indices, afford: Afford = None
) -> tuple[list[PathPoint], list[PathOverlap]]:
    """`pairs` has all or none of the pairs between any two contours. Segments are given by their `numbers`."""
    rows, stretches = segment_meetings(segments, pairs, afford)
    rows = isolated(segments, rows, stretches)
    columns = (
        *numbers[rows[:, [0, 3]].astype(np.int64)].T.tolist(),
        crossings(segments, rows, afford).tolist(),
        rows[:, [2, 5, 6, 7, 8, 9]].tolist(),
    )
    points = [
        PathPoint(i, s, j, t, (x, y), crosses, transversal != 0, condition)
        for i, j, crosses, (s, t, x, y, transversal, condition) in zip(*columns, strict=True)
    ]
    return points, renumbered(joined_overlaps(segments, stretches), numbers)


def renumbered(stretches: list[_Stretch], numbers: Indices) -> list[_Stretch]:
    """In order along the first path."""

    def ends(pair: tuple[int, int]) -> tuple[int, int]:
        return int(numbers[pair[0]]), int(numbers[pair[1]])

    return [
        each._replace(first_segments=ends(each.first_segments), second_segments=ends(each.second_segments))
        for each in sorted(stretches, key=lambda x: (x.first_segments[0], x.s[0], x.second_segments[0], x.t[0]))
    ]


def _adding_up(afford: Afford) -> Callable[[float], None]:
    total = 0.0

    def spend(seconds: float) -> None:
        nonlocal total
        total += seconds
        if afford:
            afford(total)

    return spend
