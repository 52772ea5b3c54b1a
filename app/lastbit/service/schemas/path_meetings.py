"""The request and the reply of the route that intersects paths."""

from __future__ import annotations

from lastbit.service.schemas.common import Model, Number, NumberOrNull, Option, Reply, example


class IntersectPathsRequest(Model):
    """Two paths, as SVG path data. An open contour stays open."""

    model_config = example(first="M0 0C1 2 3 2 4 0Z", second="M1 -1V1.5H3")
    first: str
    second: Option[str] = None
    """Leave it out for the places where `first` meets itself, other than its joints."""
    tolerance: Option[Number] = None
    """If positive, also find the `contacts` within this distance. Default: 0."""


class PathPoint(Reply):
    """An isolated meeting. `s`, `t` and `point` are correctly rounded. A joint is the start of the segment after it."""

    first_segment: int
    """From 0, through all contours. An arc counts once for each piece of at most a quarter turn."""
    s: float
    second_segment: int
    t: float
    point: list[float]
    crosses: bool
    """Whether each passes from one side of the other to the other side. False for a touch, and where either ends."""
    transversal: bool
    """False where the tangents are parallel, or one is zero, on any of the segments that meet here."""
    condition_number: NumberOrNull


class PathOverlap(Reply):
    """A maximal shared stretch. Each list is `[from, to]`, forwards on `first`, perhaps past a contour's start."""

    first_segments: list[int]
    s: list[float]
    second_segments: list[int]
    t: list[float]
    same_direction: bool
    """Whether `second` runs forwards too."""


class PathContact(Reply):
    """A maximal stretch of `first` within the tolerance of a contour of `second`."""

    first_segments: list[int]
    s: list[float]
    second_segments: list[int]
    """For each end of the stretch, a segment within the tolerance."""
    t: list[float]
    """The nearest places on those segments."""
    distance: float
    """The least distance along the stretch."""


class PathIntersection(Reply):
    """Each list is in order along `first`."""

    points: list[PathPoint]
    """One at a joint is given once, and the ends of overlaps not at all."""
    overlaps: list[PathOverlap]
    contacts: list[PathContact]
