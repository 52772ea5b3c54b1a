"""What an intersection of curves returns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, overload

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import LastbitError

Range = tuple[float, float]
# Makes a named tuple at a third of the cost of calling its class.
_make = tuple.__new__
_PAIRS_AT_ONCE = 256


class IntersectionPoint(NamedTuple):
    """An isolated meeting, at `s` on the first curve and `t` on the second. These and `point` are correctly rounded.

    The `condition_number` is that of (s, t), and is infinite at a tangency.

    >>> (at,) = Curve([[0, 0], [4, 4]]).intersect([[0, 1], [2, 1]]).points
    >>> at.s, at.t, at.point, at.transversal
    (0.25, 0.5, (1.0, 1.0), True)
    """

    s: float
    t: float
    point: tuple[float, float]
    #: False where the tangents are parallel, or one is zero.
    transversal: bool
    condition_number: float


class Overlap(NamedTuple):
    """A maximal stretch that the curves share: `s` ascends, and `t` is in step with it.

    >>> Curve([[0, 0], [4, 0]]).intersect([[6, 0], [2, 0]]).overlaps
    [Overlap(s=(0.5, 1.0), t=(1.0, 0.5))]
    """

    s: Range
    t: Range


class Contact(NamedTuple):
    """A maximal stretch `s` of the first curve within the tolerance of the second.

    >>> (contact,) = Curve([[0, 0], [4, 0]]).intersect([[0, 0.25], [4, 0.25]], tolerance=0.5).contacts
    >>> contact.s, contact.distance
    ((0.0, 1.0), 0.25)
    """

    s: Range
    #: Where the second curve is nearest to each end of the stretch.
    t: Range
    #: The least distance along the stretch.
    distance: float


class Intersection(NamedTuple):
    """Where two curves meet: isolated `points`, shared `overlaps` and, with a tolerance, `contacts`.

    >>> points, overlaps, contacts = Curve([[0, 0], [2, 2]]).intersect([[0, 2], [2, 0]])
    >>> points[0].point, overlaps, contacts
    ((1.0, 1.0), [], [])
    """

    points: list[IntersectionPoint]
    overlaps: list[Overlap]
    contacts: list[Contact]

    @property
    def error(self) -> LastbitError | None:
        """Why the pair was refused, with `on_error="report"`. Its empty lists then say nothing.

        >>> too_high = [[i, i % 2] for i in range(30)]
        >>> intersect_curves([too_high], [[[0, 0], [1, 1]]], on_error="report")[0].error.kind
        'past_limit'
        """
        return getattr(self, "_error", None)


class _Refused(Intersection):
    _error: LastbitError

    def __repr__(self) -> str:
        return f"<Intersection refused: {self.error}>"


@dataclass(frozen=True, eq=False)
class Intersections(Sequence[Intersection]):
    """One `Intersection` per pair. The arrays hold all pairs' points, for work in bulk.

    `overlaps` and `contacts` map a pair's index to its list.

    >>> found = intersect_curves([[[0, 0], [4, 4]]] * 2, [[[0, 1], [2, 1]], [[0, 9], [2, 9]]])
    >>> len(found), found.offsets.tolist(), found.table[:, :4].tolist()
    (2, [0, 1, 1], [[0.25, 0.5, 1.0, 1.0]])
    """

    #: A row per point: s, t, x, y, transversal (0 or 1), condition number.
    table: Doubles
    #: Pair i has the rows from `offsets[i]` up to `offsets[i + 1]`.
    offsets: Indices
    #: By pair, for the pairs that have any.
    overlaps: dict[int, list[Overlap]]
    contacts: dict[int, list[Contact]]
    #: How many pairs' intersections needed exact algebra.
    exact_pairs: int
    #: By pair, for the pairs that were refused with `on_error="report"`.
    errors: dict[int, LastbitError] = field(default_factory=dict)

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({"errors": {}} | state)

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
        if i in self.errors:
            refused = _Refused([], [], [])
            refused._error = self.errors[i]
            return refused
        start, stop = self.offsets[i : i + 2].tolist()
        return _make(Intersection, (self._points(start, stop), self.overlaps.get(i, []), self.contacts.get(i, [])))

    def __iter__(self) -> Iterator[Intersection]:
        if self.errors:
            yield from self[:]
            return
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
