"""What an intersection of paths returns. A place on a path is a segment's index and a parameter from 0 to 1."""

from __future__ import annotations

from typing import NamedTuple

from lastbit.geometry.meetings import Range


class PathPoint(NamedTuple):
    """An isolated meeting, at `s` on the `first_segment` and `t` on the `second_segment`.

    `s`, `t` and `point` are correctly rounded, and `condition_number` is as for curves. A joint is the start of the
    segment after it.

    >>> (at,) = Path.from_svg("M0 0H4V4").intersect(Path.from_svg("M3 1H5")).points
    >>> at.first_segment, at.s, at.point, at.crosses
    (1, 0.25, (4.0, 1.0), True)
    """

    first_segment: int
    s: float
    second_segment: int
    t: float
    point: tuple[float, float]
    #: Whether each passes from one side of the other to the other side. False for a touch, and where either ends.
    crosses: bool
    #: False where the tangents are parallel, or one is zero, on any of the segments that meet here.
    transversal: bool
    condition_number: float


class PathOverlap(NamedTuple):
    """A maximal shared stretch: `s` on the `first_segments`, and `t` on the `second_segments`.

    Each pair is (from, to), forwards on the first path, perhaps past its start.

    >>> (shared,) = Path.from_svg("M0 0H4V4").intersect(Path.from_svg("M4 1V0H2")).overlaps
    >>> shared.first_segments, shared.s, shared.same_direction
    ((0, 1), (0.5, 0.25), False)
    """

    first_segments: tuple[int, int]
    s: Range
    second_segments: tuple[int, int]
    t: Range
    #: Whether the second path runs forwards too.
    same_direction: bool


class PathContact(NamedTuple):
    """A maximal stretch of the first path within the tolerance of a contour of the second.

    It runs from `s[0]` on `first_segments[0]` to `s[1]` on `first_segments[1]`; `t` is on the second path.

    >>> (near,) = Path.from_svg("M0 0H4").intersect(Path.from_svg("M0 0.25H4"), tolerance=0.5).contacts
    >>> near.s, near.distance
    ((0.0, 1.0), 0.25)
    """

    first_segments: tuple[int, int]
    s: Range
    #: For each end of the stretch, a segment within the tolerance, and its nearest place.
    second_segments: tuple[int, int]
    t: Range
    #: The least distance along the stretch.
    distance: float


class PathIntersection(NamedTuple):
    """Where two paths meet: `points`, `overlaps` and, with a tolerance, `contacts`, each in order along the first.

    >>> found = Path.from_svg("M0 0L2 2H0L2 0").intersect()
    >>> [at.point for at in found.points], found.overlaps
    ([(1.0, 1.0)], [])
    """

    points: list[PathPoint]
    overlaps: list[PathOverlap]
    contacts: list[PathContact]
