"""Makes one answer of the meetings of pairs of spans. Derivation: docs/spline-intersections.md, "Knots"."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lastbit.core.arrays import Doubles
from lastbit.core.splines import Outside, SplineForm
from lastbit.exact.span_curves import ExactSpan
from lastbit.geometry.meetings import Overlap

# A place is three columns: its span, its local parameter, and the curve's own parameter. A point's row has the places
# s and t, then x, y, transversal and condition. A stretch's has s and t at each end, then the directions of s and t.
POINT_COLUMNS, STRETCH_COLUMNS = 10, 14
_Name = tuple[tuple[float, float], ...]


class _Knots:
    def __init__(self, form: SplineForm) -> None:
        self._form, (self._axis,) = form, form.axes
        self._spans, self._is_periodic = len(self._axis.firsts), self._axis.outside is Outside.PERIODIC

    def owns(self, span: Doubles, local: Doubles) -> NDArray[np.bool_]:
        """A knot belongs to the span on its right."""
        return np.asarray((local < 1) | ((span == self._spans - 1) & (not self._is_periodic)))

    def jumps_after(self, span: int) -> bool:
        if span == self._spans - 1:
            return self._is_periodic and not self._is_closed
        last, following = self._axis.firsts[span] + self._axis.degree, self._axis.firsts[span + 1]
        return bool(following > last and (self._form.net[last] != self._form.net[following]).any())

    def wrapped(self, place: tuple[float, float]) -> tuple[float, float]:
        return (0, 0) if self._is_periodic and place[0] == self._spans else place

    @cached_property
    def _is_closed(self) -> bool:
        start, end = (ExactSpan.at(self._form, span).coordinates for span in (0, self._spans - 1))
        return all(a(0) == b(1) for a, b in zip(start, end, strict=True))


def joined(
    first: SplineForm, second: SplineForm | None, points: Doubles, stretches: Doubles
) -> tuple[Doubles, list[Overlap]]:
    """The sorted rows of `Intersections.table`, and the maximal overlaps."""
    a, b = _Knots(first), _Knots(second or first)
    points = points[a.owns(points[:, 0], points[:, 1]) & b.owns(points[:, 3], points[:, 4])]
    least = np.minimum(stretches[:, :6], stretches[:, 6:12])
    rows = stretches[a.owns(least[:, 0], least[:, 1]) & b.owns(least[:, 3], least[:, 4])].tolist()
    ends = [(_name(a, b, row[:6]), _name(a, b, row[6:12])) for row in rows]
    if rows:

        def on_the_curves(name: _Name | None) -> _Name:
            places = (a.wrapped(name[0]), b.wrapped(name[1])) if name else ()
            return places if second else tuple(sorted(places))

        taken = {on_the_curves(name) for both in ends for name in both}
        at_knots = np.flatnonzero((points[:, [1, 4]] % 1 == 0).any(axis=1))
        repeated = [i for i in at_knots if on_the_curves(_name(a, b, points[i, :6].tolist())) in taken]
        points = np.delete(points, np.array(repeated, dtype=np.int64), axis=0)
    order = np.lexsort(points[:, [4, 3, 1, 0, 5, 2]].T)
    return points[np.ix_(order, np.array([2, 5, 6, 7, 8, 9]))], sorted(_chains(rows, ends))


def _name(a: _Knots, b: _Knots, places: list[float]) -> _Name | None:
    """The same for all pairs of spans that share this meeting. None where no other pair has it.

    That is just before a jump, and inside both spans, where different meetings may also round alike.
    """
    i, s, _, j, t, _ = places
    if 0 < s < 1 and 0 < t < 1:
        return None
    if (s == 1 and 0 < t < 1 and a.jumps_after(int(i))) or (t == 1 and 0 < s < 1 and b.jumps_after(int(j))):
        return None
    return (i + s // 1, s % 1), (j + t // 1, t % 1)


def _chains(rows: list[list[float]], ends: list[tuple[_Name | None, _Name | None]]) -> list[Overlap]:
    """From one meeting at most one stretch leaves in each direction."""
    leaving = {(start, *rows[i][12:]): i for i, (start, _) in enumerate(ends) if start}
    following = [leaving.get((end, *rows[i][12:])) for i, (_, end) in enumerate(ends)]
    overlaps = []
    for head in set(range(len(rows))).difference(following):
        tail = head
        while (after := following[tail]) is not None:
            tail = after
        overlaps.append(Overlap((rows[head][2], rows[tail][8]), (rows[head][5], rows[tail][11])))
    return overlaps
