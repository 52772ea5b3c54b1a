"""Requests and replies of the routes for triangles."""

from __future__ import annotations

from typing import Annotated

from pydantic import WithJsonSchema

from lastbit.service.schemas.common import ListOf, Model, NonEmpty, Number, Option, PairOf, Reply, example
from lastbit.service.schemas.geometry import PlanarPoints

_CURVED = [[0, 4], [2, 4], [4, 4], [2, 6], [6, 8], [4, 8]]
PairOrNull = Annotated[
    list[float] | None, WithJsonSchema({"type": ["array", "null"], "items": {"type": "number", "format": "double"}})
]


class ValidateRequest(Model):
    """A planar Bézier triangle."""

    model_config = example(control_points=[[1, 0], [0, 0], [1, 1], [0, 0], [0, 0], [0, 1]])
    control_points: PlanarPoints
    """Row by row from the edge t = 0."""


class Validity(Reply):
    valid: bool
    """Whether the Jacobian's determinant is positive throughout, the boundary included."""
    witness: Option[list[float]] = None
    """Otherwise `[s, t]` at which it is not. Where it only touches zero, that place is rounded."""


class LocateRequest(ValidateRequest):
    """A planar Bézier triangle, and points."""

    model_config = example(control_points=_CURVED, points=[[2.25, 5.25], [9, 9]])
    points: ListOf[PairOf[Number]]


class Located(Reply):
    parameters: list[PairOrNull]
    """Each point's correctly rounded `[s, t]`, or `null` outside. The boundary counts as inside."""


class IntersectTrianglesRequest(Model):
    """The control points of two planar Bézier triangles, in either orientation."""

    model_config = example(first=[[0, 0], [8, 0], [0, 8]], second=[[-2, 4], [4, -4], [10, 4], [-1, 7], [5, 7], [0, 10]])
    first: PlanarPoints
    second: PlanarPoints


class Edge(Reply):
    """A piece of a triangle's edge."""

    source: str
    """`first` or `second`."""
    edge: int
    """0 runs from (s, t) = (0, 0) to (1, 0), 1 on to (0, 1), and 2 back."""
    range: list[float]
    """From and to, in that edge's parameter."""
    control_points: list[list[float]]


class Region(Reply):
    area: float
    edges: list[Edge]
    """Counter-clockwise. Each starts exactly where the last one ends."""


class TriangleIntersection(Reply):
    area: float
    regions: list[Region]
    """Those of positive area."""


class IntegrateRequest(Model):
    """A curved polygon and a polynomial."""

    model_config = example(boundary=[[[0, 0], [2, 0]], [[2, 0], [1, 2], [0, 0]]], coefficients=[[1, 0], [0, 3]])
    boundary: NonEmpty[PlanarPoints]
    """Bézier curves, each starting where the last one ends until a loop closes. Clockwise loops count negatively."""
    coefficients: NonEmpty[NonEmpty[Number]]
    """`coefficients[i][j]` multiplies x^i y^j."""


class Integral(Reply):
    value: float
    """Correctly rounded."""
