"""What an intersection of paths returns. A place on a path is a segment's index and a parameter from 0 to 1."""

from __future__ import annotations

from typing import NamedTuple

from lastbit.geometry.meetings import Range


class PathPoint(NamedTuple):
    """An isolated meeting. `s`, `t` and `point` are correctly rounded. A joint is the start of the segment after it."""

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
    """A maximal shared stretch. Each pair is (from, to), forwards on the first path, perhaps past its start."""

    first_segments: tuple[int, int]
    s: Range
    second_segments: tuple[int, int]
    t: Range
    #: Whether the second path runs forwards too.
    same_direction: bool


class PathContact(NamedTuple):
    """A maximal stretch of the first path within the tolerance of a contour of the second."""

    first_segments: tuple[int, int]
    s: Range
    #: For each end of the stretch, a segment within the tolerance, and its nearest place.
    second_segments: tuple[int, int]
    t: Range
    #: The least distance along the stretch.
    distance: float


class PathIntersection(NamedTuple):
    """Each list is in order along the first path."""

    points: list[PathPoint]
    overlaps: list[PathOverlap]
    contacts: list[PathContact]
