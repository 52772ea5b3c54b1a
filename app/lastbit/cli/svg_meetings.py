"""Where a drawing's outlines meet, by the file's own names and segments."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lastbit.cli.svg_places import Drawn, Frame, frames, traced
from lastbit.core.arrays import nonnegative
from lastbit.core.errors import LastbitError, LimitError, shortened
from lastbit.formats.any_file import Body
from lastbit.formats.svg import plane
from lastbit.formats.svg.document import SvgPath
from lastbit.geometry.meetings import Range
from lastbit.geometry.path_contacts import near_misses, path_contacts
from lastbit.geometry.path_intersection import points_and_overlaps
from lastbit.geometry.path_meetings import PathContact, PathOverlap, PathPoint

#: Of the largest coordinate: a few times what the rounding of control points can open up.
_ROUNDING = 2.0**-48
_MOST_TOLD = 5


class Point(NamedTuple):
    s: float
    t: float
    point: tuple[float, float]
    transversal: bool
    condition_number: float
    crosses: bool


class Overlap(NamedTuple):
    s: Range
    t: Range
    first_segment_end: int
    second_segment_end: int
    same_direction: bool


class Contact(NamedTuple):
    s: Range
    t: Range
    first_segment_end: int
    second_segment_end: int
    distance: float


class SvgMeetings:
    def __init__(self, paths: list[SvgPath], tolerance: float) -> None:
        tolerance = nonnegative(tolerance, "--tolerance")
        self._paths = paths
        self._results: dict[tuple[int, ...], Body] = {}
        self._stretches: list[tuple[Frame, PathOverlap | PathContact]] = []
        self.near_misses: list[Body] = []
        self._enough = _ROUNDING * max(abs(path.table[:, :8]).max() for path in paths)
        self._unsearched: set[str] = set()
        try:
            for frame in frames(paths):
                points = self._meet(frame)
                if not tolerance:
                    self._find_near_misses(frame, points)
            if tolerance:
                # A distance is one in user units, so no transform is put off.
                frame = Frame(paths, list(range(len(paths))), 0)
                for contact in path_contacts(frame.segments, frame.segments.pairs(True, tolerance), tolerance, None):
                    self._add_stretch(frame, contact)
        except LastbitError as error:
            raise error.moved(len(error.loc)) from None
        #: One for each two segments on which something lies or starts.
        self.results = [self._results[key] for key in sorted(self._results)]
        for result in self.results:
            for kind in "points", "overlaps", "contacts":
                result[kind].sort()
        crosses = [point.crosses for result in self.results for point in result["points"]]
        self.summary = {"crossings": sum(crosses), "touches": len(crosses) - sum(crosses)}
        self.summary |= {kind: sum(len(result[kind]) for result in self.results) for kind in ("overlaps", "contacts")}

    def stretches(self) -> list[tuple[Drawn, Range]]:
        return [part for frame, each in self._stretches for part in frame.along(each.first_segments, each.s)]

    def remarks(self) -> Iterator[str]:
        if self.results:
            yield ", ".join(f"{kind}: {count:,}" for kind, count in self.summary.items())
        for miss in self.near_misses[:_MOST_TOLD]:
            names = " and ".join(f"{shortened(miss[k])} (segment {miss[f'{k}_segment']})" for k in ("first", "second"))
            yield f"near miss: {names} at ({miss['point'][0]:.12g}, {miss['point'][1]:.12g})"
        if count := len(self.near_misses):
            enough = 10.0 ** math.ceil(math.log10(min(max(self._enough, 1e-300), 1e300)))
            yield (
                f"near misses: {count:,}; their gaps are no wider than rounding to doubles makes, and "
                f"--tolerance {enough:g} lists them as contacts"
            )
        for cause in sorted(self._unsearched):
            yield f"note: near misses were not sought everywhere: {cause}"

    def _meet(self, frame: Frame) -> list[PathPoint]:
        if not len(pairs := frame.pairs()):
            return []
        points, overlaps = points_and_overlaps(frame.segments, pairs, np.arange(len(frame.segments.rows)))
        for each in points:
            result, s, t = self._result(frame, each.first_segment, each.s, each.second_segment, each.t)
            where = frame.placed(each.point)
            result["points"].append(Point(s, t, where, each.transversal, each.condition_number, each.crosses))
        for overlap in overlaps:
            self._add_stretch(frame, overlap)
        return points

    def _result(self, frame: Frame, i: int, s: float, j: int, t: float) -> tuple[Body, float, float]:
        (a, first, s), (b, second, t) = frame.written(i, s), frame.written(j, t)
        names = {"first": self._paths[a].name, "first_segment": first}
        names |= {"second": self._paths[b].name, "second_segment": second}
        empty = {"approximate": False, "points": [], "overlaps": [], "contacts": []}
        result = self._results.setdefault((a, first, b, second), {**names, **empty})
        result["approximate"] |= frame.is_approximate(i) or frame.is_approximate(j)
        return result, s, t

    def _add_stretch(self, frame: Frame, each: PathOverlap | PathContact) -> None:
        result, s, t = self._result(frame, each.first_segments[0], each.s[0], each.second_segments[0], each.t[0])
        _, first, s_end = frame.written(each.first_segments[1], each.s[1])
        _, second, t_end = frame.written(each.second_segments[1], each.t[1])
        if isinstance(each, PathOverlap):
            result["overlaps"].append(Overlap((s, s_end), (t, t_end), first, second, each.same_direction))
        else:
            result["contacts"].append(Contact((s, s_end), (t, t_end), first, second, each.distance))
        self._stretches.append((frame, each))

    def _find_near_misses(self, frame: Frame, points: list[PathPoint]) -> None:
        reach = _ROUNDING * float(abs(frame.segments.points).max(initial=0))
        try:
            misses = near_misses(frame.segments, frame.pairs(reach), reach) if reach else []
        except LimitError as error:
            self._unsearched.add(error.message)
            return
        met = np.reshape([each.point for each in points], (-1, 2))
        for miss in misses:
            i, j = miss.first_segments[0], miss.second_segments[0]
            x, y = traced((frame.segments.table[i], None), miss.s, 1)[0].tolist()
            # Just beside a joint, the neighbouring segment misses what this one meets.
            if not (abs(met - (x, y)).max(axis=1) <= 1024 * reach).any():
                (a, first, _), (b, second, _) = frame.written(i, 0), frame.written(j, 0)
                found: Body = {"first": self._paths[a].name, "first_segment": first}
                found |= {"second": self._paths[b].name, "second_segment": second, "point": frame.placed((x, y))}
                self.near_misses.append(found)
                growth = plane.nearest(sum(map(abs, frame.placing[:4]), plane.ZERO)) if frame.placing else 1
                self._enough = max(self._enough, reach * growth)
