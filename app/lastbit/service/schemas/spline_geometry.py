"""Requests and replies of the routes for splines' roots, extrema and intersections."""

from __future__ import annotations

from lastbit.service.schemas.common import Model, Number, Option, Reply, example
from lastbit.service.schemas.geometry import Contact, IntersectionPoint, Overlap, Root
from lastbit.service.schemas.spline_values import (
    EXAMPLE_CURVE,
    EXAMPLE_PIECES,
    EXAMPLE_SPLINE,
    HeldPieces,
    HeldSpline,
    HeldSplineCurve,
    WithOutside,
)


class AtLevel(WithOutside):
    level: Option[Number] = None
    """Solve s(x) = level over the spline's range, whatever `outside` says. Default: 0."""


class SplineRootsRequest(AtLevel, HeldSpline):
    """A spline, and the level to find."""

    model_config = example(**EXAMPLE_SPLINE, level=0.5)


class PiecewiseRootsRequest(AtLevel, HeldPieces):
    """A table of polynomial pieces, and the level to find."""

    model_config = example(**EXAMPLE_PIECES)


class SplineRoots(Reply):
    roots: list[Root]
    """Every isolated root once, also one at a knot, ascending."""
    stretches: list[list[float]]
    """Each maximal `[from, to]` on which the spline equals the level. Its ends are not repeated in `roots`."""
    jumps: list[float]
    """The knots at which the spline steps across the level, or away from it, without having it there."""


class ExtremaOptions(WithOutside):
    tolerance: Option[Number] = None
    """A step at a knot of at most this size makes no local extremum. Default: 0."""


class SplineExtremaRequest(ExtremaOptions, HeldSpline):
    """A spline, whose range is searched."""

    model_config = example(**EXAMPLE_SPLINE)


class PiecewiseExtremaRequest(ExtremaOptions, HeldPieces):
    """A table of polynomial pieces, whose range is searched."""

    model_config = example(**EXAMPLE_PIECES)


class Extremum(Reply):
    at: float
    """The double nearest the place."""
    value: float
    """The double nearest the value at the exact place."""
    kind: str
    """`stationary`, `corner`, `end`, `flat`, `jump`, or `limit` for a value that is only approached, from the left."""
    until: float
    """The end of a flat stretch; otherwise `at`."""


class Extrema(Reply):
    minima: list[Extremum]
    """The local ones, ascending by place."""
    maxima: list[Extremum]
    least: Extremum
    greatest: Extremum


class PlanarSplineCurve(WithOutside, HeldSplineCurve):
    """Only its range is searched. If it is `periodic`, its last knot is its first again."""


class IntersectSplineCurvesRequest(Model):
    """Two planar spline curves. A Bézier curve of degree n has n + 1 knots at 0 and as many at 1."""

    model_config = example(
        first=EXAMPLE_CURVE, second={"knots": [0, 0, 1, 1], "degree": 1, "control_points": [[0, 1], [4, 1]]}
    )
    first: PlanarSplineCurve
    second: Option[PlanarSplineCurve] = None
    """Leave it out for the places s < t where `first` meets itself."""
    tolerance: Option[Number] = None
    """Default: 0. A positive one is refused between two curves."""


class SplineIntersection(Reply):
    """In the curves' own parameters."""

    points: list[IntersectionPoint]
    """Sorted by (s, t). One at a knot is given once."""
    overlaps: list[Overlap]
    contacts: list[Contact]
