"""Requests and replies of the routes for nearest points."""

from __future__ import annotations

from lastbit.service.schemas.common import ListOf, Model, NonEmpty, Number, PairOf, Reply, example
from lastbit.service.schemas.measures import HeldCurve


class NearestOnCurveRequest(HeldCurve):
    """A Bézier curve, or with `knots` a spline curve, and the points to project onto it."""

    model_config = example(control_points=[[0, 0], [1, 2], [2, 0]], points=[[1, 3], [1, -5]])
    points: ListOf[NonEmpty[Number]]
    """`points[i][axis]`, with as many axes as the curve."""


class NearestOnPathRequest(Model):
    """A path, and the points to project onto its outline."""

    model_config = example(path="M0 0H4V4", points=[[5, 1], [3, 1]])
    path: str
    """SVG path data. An open contour stays open."""
    points: ListOf[PairOf[Number]]
    """Each is `[x, y]`."""


class NearestPoints(Reply):
    t: list[float]
    """The parameter of the nearest point, correctly rounded: the least, of several exactly as near."""
    distances: list[float]
    """Correctly rounded."""


class NearestPointsOnPath(NearestPoints):
    segments: list[int]
    """The segment on which `t` runs from 0 to 1: the first, of several exactly as near."""
