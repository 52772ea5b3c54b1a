"""Where pairs of segments meet, and which meetings are exactly at their ends. Derivation: docs/path-intersections.md.

Rows are laid out as in `span_joins`: a local parameter is 0 or 1 only if it is so exactly.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from lastbit.core import runtime, settings
from lastbit.core.arrays import Doubles, Indices
from lastbit.exact import effort
from lastbit.exact.algebraic import Algebraic
from lastbit.exact.branches import parameters_at
from lastbit.exact.rounding import rational
from lastbit.geometry.intersection import intersect_if_affordable
from lastbit.geometry.linked_segments import LinkedSegments
from lastbit.geometry.span_joins import POINT_COLUMNS, STRETCH_COLUMNS
from lastbit.geometry.spline_intersection import Afford, local_parameter, settled_rows

PAIRS_AT_ONCE = 1 << 15
_SECONDS_PER_END = 1e-4


def segment_meetings(segments: LinkedSegments, pairs: Indices, afford: Afford) -> tuple[Doubles, Doubles]:
    """The rows of points and of stretches."""
    points, stretches, count = [np.empty((0, POINT_COLUMNS))], [np.empty((0, STRETCH_COLUMNS))], 0
    for start in range(0, len(pairs), PAIRS_AT_ONCE):
        some = pairs[start : start + PAIRS_AT_ONCE]
        found = intersect_if_affordable(*segments.batches(some), 0.0, None, afford)
        owners = np.repeat(np.arange(len(some)), np.diff(found.offsets))
        shared = np.reshape([(k, *each.s, *each.t) for k, own in found.overlaps.items() for each in own], (-1, 5))
        # One at a segment's end is counted with the next segment.
        goes_on = (found.table[:, :2] == 1) & (segments.following[some[owners]] >= 0)
        count += len(shared) + int((~goes_on.any(axis=1)).sum())
        settings.check_count(count, "the meetings of segments", "max_path_crossings")
        for rows, more in zip(
            (points, stretches), _rows(segments, some, owners, found.table, shared, afford), strict=True
        ):
            rows += more
    return np.concatenate(points), np.concatenate(stretches)


def _rows(
    segments: LinkedSegments, pairs: Indices, owners: Indices, table: Doubles, shared: Doubles, afford: Afford
) -> tuple[list[Doubles], list[Doubles]]:
    """`table` has the points of the pairs `owners`. `shared` has each overlap's pair, s and t."""
    sharers = shared[:, 0].astype(np.int64)
    owners = np.concatenate([owners, sharers, sharers])
    rounded = np.concatenate([table[:, :2], shared[:, [1, 3]], shared[:, [2, 4]]])
    places = np.stack([pairs[owners], rounded, rounded], axis=2)
    at_ends = np.flatnonzero((rounded % 1 == 0).any(axis=1))
    # Where rounding has merged two of a pair's meetings, or hidden which way an overlap runs, the pair is done again.
    keys = np.column_stack([owners[at_ends], rounded[at_ends]])
    keys = keys[np.lexsort(keys.T)]
    is_flat = (shared[:, 1] == shared[:, 2]) | (shared[:, 3] == shared[:, 4])
    again = np.union1d(keys[1:, 0][(keys[1:] == keys[:-1]).all(axis=1)], sharers[is_flat]).astype(np.int64)
    is_kept = ~np.isin(owners, again)
    at_ends = at_ends[is_kept[at_ends]]
    doubtful = at_ends[
        ~_plainly_exact(segments, pairs[owners[at_ends]], rounded[at_ends], at_ends < len(table))
    ].tolist()
    if afford:
        afford(_SECONDS_PER_END * (len(doubtful) + 10 * len(again)))
    for k in runtime.counted(doubtful, len(doubtful)):
        with effort.limited():
            places[k, :, 1] = _locals(segments, pairs[owners[k]].tolist(), rounded[k].tolist())
    at, starts, ends = np.split(places.reshape(-1, 6), [len(table), len(table) + len(shared)])
    directions = np.sign(shared[:, [2, 4]] - shared[:, [1, 3]])
    points = [np.hstack([at, table[:, 2:]])[is_kept[: len(table)]]]
    stretches = [np.hstack([starts, ends, directions])[~np.isin(sharers, again)]]
    for pair in pairs[again].tolist():
        with effort.limited():
            more_points, more_stretches = settled_rows(segments.exact, segments.exact, True, [pair])
        points.append(more_points)
        stretches.append(more_stretches)
    return points, stretches


def _plainly_exact(
    segments: LinkedSegments, pairs: Indices, rounded: Doubles, is_point: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Two ends that are one point; or a line's end on a line along an axis, away from the latter's ends."""
    is_end = rounded % 1 == 0
    ends = segments.points[pairs, np.where(rounded == 1, 3, 0)]
    exact = is_end.all(axis=1) & (ends[:, 0] == ends[:, 1]).all(axis=1)
    # Two lines that share no stretch meet only once.
    is_straight = (segments.degrees[pairs] == 1).all(axis=1) & is_point
    for own, other in (0, 1), (1, 0):
        lines = segments.points[pairs[:, other]]
        is_level = (lines == ends[:, None, own]).all(axis=1).any(axis=1)
        is_between = (lines.min(axis=1) <= ends[:, own]).all(axis=1) & (ends[:, own] <= lines.max(axis=1)).all(axis=1)
        exact |= is_end[:, own] & ~is_end[:, other] & is_straight & is_level & is_between
    return np.asarray(exact)


def _locals(segments: LinkedSegments, pair: list[int], rounded: list[float]) -> list[float]:
    """An end that lies on the other segment is a meeting, and only this one is rounded so."""
    for own, other in (0, 1), (1, 0):
        if rounded[own] in (0, 1):
            for at in parameters_of_end(segments, pair[own], rounded[own], pair[other]):
                if at.rounded() == rounded[other]:
                    return [rounded[own], local_parameter(at)][:: 1 - 2 * own]
    return [float(np.nextafter(value, 0.5)) if value in (0, 1) else value for value in rounded]


def parameters_of_end(segments: LinkedSegments, segment: int, end: float, other: int) -> list[Algebraic]:
    """Where `other` passes through the start (0) or the end (1) of a segment."""
    return parameters_at(segments.exact(other), *map(rational, segments.points[segment, 3 * int(end)].tolist()))
