"""A drawing's outlines as linked segments, and the way back from those to the file's names and user units."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import groupby

import numpy as np

from lastbit.cli.plots import along_bezier
from lastbit.core.arrays import Doubles, Indices
from lastbit.core.segments import BEGINS, ELLIPSE, WEIGHTS, net_of
from lastbit.formats.svg import plane
from lastbit.formats.svg.document import Rows, SvgPath
from lastbit.formats.svg.plane import Affine
from lastbit.formats.svg.transforms import Matrix, composed
from lastbit.geometry.linked_segments import LinkedSegments
from lastbit.geometry.meetings import Range

#: A row of a table, and the transform that is still to be applied to it.
Drawn = tuple[Doubles, Affine | None]


class Frame:
    """The outlines `members`, without the `depth` outermost transforms, which they share."""

    def __init__(self, paths: list[SvgPath], members: list[int], depth: int) -> None:
        self._members, self._rows = members, [paths[i].rows(depth) for i in members]
        self.segments = LinkedSegments([rows.table for rows in self._rows])
        self.placing = composed(paths[members[0]].chain[:depth])
        inner: defaultdict[tuple[Matrix, ...], list[int]] = defaultdict(list)
        for i in members:
            inner[paths[i].chain[depth : depth + 1]].append(i)
        inner.pop((), None)
        #: The members that share a further transform.
        self.groups = list(inner.values())
        self._as_written = cache(lambda member: _as_written(self._rows[member]))
        self.is_approximate = cache(lambda i: bool(self.segments.is_arc[i]) and not self._is_exact_arc(i))

    def pairs(self, reach: float = 0.0) -> Indices:
        """Those that belong to no inner frame."""
        pairs = self.segments.pairs(True, reach)
        first, second = self._group_of[pairs].T
        return np.asarray(pairs[(first != second) | (first < 0)])

    def written(self, i: int, parameter: float) -> tuple[int, int, float]:
        """The outline, its segment as the file has it, and the parameter on that."""
        member = self.segments.paths[i]
        segment, part, parts = self._as_written(member)[self.segments.rows[i]]
        return self._members[member], segment, (part + parameter) / parts

    def placed(self, point: tuple[float, float]) -> tuple[float, float]:
        return plane.rounded(self.placing.apply(plane.vector(point))) if self.placing else point

    def along(self, ends: tuple[int, int], s: Range) -> Iterator[tuple[Drawn, Range]]:
        """The parts of a stretch."""
        return (((row, self.placing), part) for row, part in parts_of_stretch(self.segments, ends, s))

    @cached_property
    def _group_of(self) -> Indices:
        groups = {i: number for number, group in enumerate(self.groups) for i in group}
        return np.array([groups.get(i, -1) for i in self._members])[self.segments.paths]

    def _is_exact_arc(self, i: int) -> bool:
        """Whether the conic has the upright radii that it was given."""
        rx, ry, degrees = map(plane.exact, self.segments.table[i, ELLIPSE].tolist())
        if degrees and rx != ry:
            return False
        w0, w1, w2 = map(plane.exact, self.segments.table[i, WEIGHTS].tolist())
        start, control, end = ((x / rx, y / ry) for x, y in map(plane.vector, self.segments.points[i, :3].tolist()))
        legs, chord = (plane.minus(control, start), plane.minus(end, control)), plane.minus(end, start)
        # On the unit circle an arc of 2a has legs of tan a, a chord of 2 sin a, and w1² / (w0 w2) = cos² a.
        cosine_squared = w1 * w1 / (w0 * w2)
        has_legs = all(plane.dot(leg, leg) == 1 / cosine_squared - 1 for leg in legs)
        return has_legs and bool(plane.dot(chord, chord) == 4 * (1 - cosine_squared))


def parts_of_stretch(segments: LinkedSegments, ends: tuple[int, int], s: Range) -> Iterator[tuple[Doubles, Range]]:
    """Each segment's row that a stretch runs over, with the range on it."""
    i, start = ends[0], s[0]
    while i != ends[1] or start > s[1]:
        yield segments.table[i], (start, 1)
        i, start = segments.following[i], 0
    yield segments.table[i], (start, s[1])


def frames(paths: list[SvgPath]) -> Iterator[Frame]:
    """Two outlines meet inside all the transforms that they share, since rounding could undo a tangency."""
    waiting = [(list(range(len(paths))), 0)]
    while waiting:
        members, depth = waiting.pop()
        chain = paths[members[0]].chain
        while depth < len(chain) and all(paths[i].chain[depth : depth + 1] == (chain[depth],) for i in members):
            depth += 1
        yield (frame := Frame(paths, members, depth))
        waiting += [(group, depth + 1) for group in frame.groups]


def _as_written(rows: Rows) -> list[tuple[int, int, int]]:
    """For each row: its segment, and which of how many parts of that it is."""
    sources, spare = list(rows.sources), rows.sources[-1]
    for k in np.flatnonzero(rows.table[1:, BEGINS]).tolist():
        # A closing edge that nobody wrote has the number of the segment after it.
        if sources[k] == sources[k + 1]:
            sources[k] = spare = spare + 1
    runs = ((source, len(list(run))) for source, run in groupby(sources))
    return [(source, part, parts) for source, parts in runs for part in range(parts)]


def traced(drawn: Drawn, stretch: Range | None, count: int) -> Doubles:
    row, placing = drawn
    points = along_bezier(net_of(row), stretch, count)
    if placing is None:
        return points
    matrix = np.reshape([*map(plane.nearest, placing)], (3, 2))
    return np.asarray(points @ matrix[:2] + matrix[2])
