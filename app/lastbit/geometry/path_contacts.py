"""The stretches of paths that come within a tolerance. See docs/path-intersections.md, "Contacts"."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from lastbit.core import settings
from lastbit.core.arrays import Doubles, Indices
from lastbit.geometry.intersection import intersect_if_affordable
from lastbit.geometry.linked_segments import LinkedSegments
from lastbit.geometry.path_meetings import PathContact
from lastbit.geometry.segment_meetings import PAIRS_AT_ONCE
from lastbit.geometry.spline_intersection import Afford


def path_contacts(segments: LinkedSegments, pairs: Indices, tolerance: float, afford: Afford) -> list[PathContact]:
    """Joined along the first segments of the pairs, for each contour of the second."""
    contours, following = segments.contours.tolist(), segments.following.tolist()

    def both_contours(piece: PathContact) -> tuple[int, int]:
        return contours[piece.first_segments[0]], contours[piece.second_segments[0]]

    def goes_on(before: PathContact, piece: PathContact) -> bool:
        return before.s[1] == 1 and (following[before.first_segments[1]], 0) == _place(piece, 0)

    contacts = []
    pieces = sorted(_pieces(segments, pairs, tolerance, afford), key=lambda x: (both_contours(x), _place(x, 0)))
    for _, group in groupby(pieces, both_contours):
        runs: list[PathContact] = []
        for piece in group:
            if runs and (_place(piece, 0) <= _place(runs[-1], 1) or goes_on(runs[-1], piece)):
                last = max(runs[-1], piece, key=lambda x: _place(x, 1))
                runs[-1] = _spanning(runs[-1], last, min(runs[-1].distance, piece.distance))
            else:
                runs.append(piece)
        if len(runs) > 1 and goes_on(runs[-1], runs[0]):
            last = runs.pop(0)
            runs[-1] = _spanning(runs[-1], last, min(runs[-1].distance, last.distance))
        contacts += runs
    return contacts


def near_misses(segments: LinkedSegments, pairs: Indices, tolerance: float) -> list[PathContact]:
    """The contacts of those pairs that do not meet."""
    is_apart = np.ones(len(pairs), dtype=bool)
    for start in range(0, len(pairs), PAIRS_AT_ONCE):
        some = slice(start, start + PAIRS_AT_ONCE)
        found = intersect_if_affordable(*segments.batches(pairs[some]), 0.0, None, None)
        is_apart[some] = np.diff(found.offsets) == 0
        is_apart[some][list(found.overlaps)] = False
    return path_contacts(segments, pairs[is_apart], tolerance, None)


def _place(contact: PathContact, end: int) -> tuple[int, float]:
    return contact.first_segments[end], contact.s[end]


def _spanning(a: PathContact, b: PathContact, distance: float) -> PathContact:
    firsts, seconds = (a.first_segments[0], b.first_segments[1]), (a.second_segments[0], b.second_segments[1])
    return PathContact(firsts, (a.s[0], b.s[1]), seconds, (a.t[0], b.t[1]), distance)


def _pieces(segments: LinkedSegments, pairs: Indices, tolerance: float, afford: Afford) -> Iterator[PathContact]:
    count = 0
    is_onward, is_back = (gaps <= 5 * tolerance for gaps in _gaps(segments, pairs))
    for start in range(0, len(pairs), PAIRS_AT_ONCE):
        some = pairs[start : start + PAIRS_AT_ONCE]
        found = intersect_if_affordable(*segments.batches(some), tolerance, None, afford).contacts
        count += len(found)
        settings.check_count(count, "the contacts of segments", "max_path_crossings")
        for k, contacts in found.items():
            i, j = some[k].tolist()
            for s, t, distance in contacts:
                # A contour is always near to the part of itself that comes next.
                if not ((is_onward[start + k] and s[1] == 1) or (is_back[start + k] and s[0] == 0)):
                    yield PathContact((i, i), s, (j, j), t, distance)


@np.errstate(all="ignore")
def _gaps(segments: LinkedSegments, pairs: Indices) -> tuple[Doubles, Doubles]:
    """The length of the control polygons from i on to j, and from j round to i; infinite where there is no such way."""
    i, j = pairs.T
    lengths = np.hypot(*np.diff(segments.points, axis=1).T).sum(axis=0)
    before = np.append(0, np.cumsum(lengths))
    first, stop = (np.searchsorted(segments.contours, segments.contours[i], side) for side in ("left", "right"))
    is_one = segments.contours[i] == segments.contours[j]
    is_round = is_one & (segments.preceding[first] >= 0)
    around = (before[stop] - before[j + 1]) + (before[i] - before[first])
    return np.where(is_one, before[j] - before[i + 1], np.inf), np.where(is_round, around, np.inf)
