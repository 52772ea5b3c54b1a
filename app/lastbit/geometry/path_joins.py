"""Makes one answer of the meetings of pairs of segments. Derivation: docs/path-intersections.md, "Joints"."""

from __future__ import annotations

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.geometry.linked_segments import NONE, LinkedSegments
from lastbit.geometry.path_meetings import PathOverlap

_Name = tuple[float, ...]
# A stretch's columns with the two segments exchanged, if they run the same way and if not.
_EXCHANGED = [3, 4, 5, 0, 1, 2, 9, 10, 11, 6, 7, 8, 12, 13]
_TURNED = [9, 10, 11, 6, 7, 8, 3, 4, 5, 0, 1, 2, 12, 13]


def _names(segments: LinkedSegments, places: Doubles, in_order: bool = False) -> list[_Name]:
    """For rows of two places: the same for all pairs of segments that share the meeting."""
    own, local = places[:, [0, 3]].astype(np.int64), places[:, [1, 4]]
    moves = (local == 1) & (segments.following[own] != NONE)
    names = np.stack([np.where(moves, segments.following[own], own), np.where(moves, 0, local)], axis=2).reshape(-1, 4)
    if in_order:
        i, s, j, t = names.T
        names = np.where(((i > j) | ((i == j) & (s > t)))[:, None], names[:, [2, 3, 0, 1]], names)
    return list(map(tuple, names.tolist()))


def isolated(segments: LinkedSegments, points: Doubles, stretches: Doubles) -> Doubles:
    """Each meeting once, in order along the path; without the joints themselves, and the ends of overlaps."""
    own, local = points[:, [0, 3]].astype(np.int64), points[:, [1, 4]]
    is_kept = ~((local == 1) & (segments.following[own] != NONE)).any(axis=1)
    at_ends = np.flatnonzero(is_kept & (local % 1 == 0).any(axis=1))
    if len(at_ends):
        taken = set(_names(segments, stretches[:, :12].reshape(-1, 6), True))
        tangent = set(_names(segments, points[~is_kept & (points[:, 8] == 0)], True))
        names = _names(segments, points[at_ends], True)
        is_kept[at_ends] = [name not in taken for name in names]
        points = points.copy()
        points[at_ends[[name in tangent for name in names]], 8:] = 0, np.inf
    points = points[is_kept]
    return np.asarray(points[np.lexsort(points[:, [4, 3, 1, 0]].T)])


def joined_overlaps(segments: LinkedSegments, stretches: Doubles) -> list[PathOverlap]:
    """From one meeting at most one stretch leaves in each direction."""
    # Within a contour a stretch may go on past the start, where the earlier and the later segment change places.
    contours = segments.contours[stretches[:, [0, 3]].astype(np.int64)]
    inner = np.flatnonzero(contours[:, 0] == contours[:, 1])
    mirrored = np.where(stretches[inner, 13:] > 0, stretches[inner][:, _EXCHANGED], stretches[inner][:, _TURNED])
    table = np.concatenate([stretches, mirrored])
    order = np.lexsort(table[:, [4, 3, 1, 0]].T)
    table, sources = table[order], np.append(np.arange(len(stretches)), inner)[order].tolist()
    rows, starts, ends = table.tolist(), _names(segments, table[:, :6]), _names(segments, table[:, 6:12])
    # Where a path turns back on itself, a stretch would go on into its own mirror image.
    # Inside both segments nothing is left to join, and different meetings may round alike.
    leaving = {
        (start, rows[k][13]): k
        for k, start in enumerate(starts)
        if start[:2] != start[2:] and {start[1], start[3]} & {0, 1}
    }
    following = [leaving.get((end, rows[k][13])) for k, end in enumerate(ends)]
    followers, used, overlaps = set(following), set(), []
    # What is left after the stretches that have a start runs round whole contours.
    for head in sorted(range(len(rows)), key=followers.__contains__):
        if sources[head] not in used:
            used.add(sources[tail := head])
            while (after := following[tail]) is not None and sources[after] not in used:
                used.add(sources[tail := after])
            a, b = rows[head], rows[tail]
            firsts, seconds = (int(a[0]), int(b[6])), (int(a[3]), int(b[9]))
            overlaps.append(PathOverlap(firsts, (a[2], b[8]), seconds, (a[5], b[11]), a[13] > 0))
    return overlaps
