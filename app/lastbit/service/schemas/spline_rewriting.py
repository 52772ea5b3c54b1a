"""Requests and replies of the routes that integrate splines, split them into Bézier pieces and insert knots."""

from __future__ import annotations

from lastbit.service.schemas.common import ListOf, Model, Number, Option, PairOf, Reply, example
from lastbit.service.schemas.spline_values import (
    EXAMPLE_CURVE,
    EXAMPLE_PIECES,
    EXAMPLE_SPLINE,
    EXAMPLE_SURFACE,
    HeldPieces,
    HeldSpline,
    HeldSplineCurve,
    HeldSplineSurface,
    WithOutside,
)


class IntegralOptions(WithOutside):
    interval: Option[PairOf[Number]] = None
    """From and to, which may descend. Default: the spline's range."""


class SplineIntegralRequest(IntegralOptions, HeldSpline):
    """A spline, and the limits of its integral."""

    model_config = example(**EXAMPLE_SPLINE, interval=[0.5, 2])


class PiecewiseIntegralRequest(IntegralOptions, HeldPieces):
    """A table of polynomial pieces, and the limits of its integral."""

    model_config = example(**EXAMPLE_PIECES)


class SplineIntegral(Reply):
    value: float
    """The double nearest the exact integral."""
    error_bound: float
    """Zero where the value is exact."""


class SplitSplineRequest(HeldSpline):
    """A spline to split at its knots."""

    model_config = example(**EXAMPLE_SPLINE)


class SplitPiecewiseRequest(HeldPieces):
    """A table of polynomial pieces."""

    model_config = example(**EXAMPLE_PIECES)


class SplitSplineCurveRequest(HeldSplineCurve):
    """A B-spline or NURBS curve to split at its knots."""

    model_config = example(**EXAMPLE_CURVE, weights=[1, 2, 1, 1])


class SplitSplineSurfaceRequest(HeldSplineSurface):
    """A B-spline or NURBS surface to split at its knots."""

    model_config = example(**EXAMPLE_SURFACE)


class Rewritten(Reply):
    distance_bound: float
    """Within the range, no coordinate of the result is further than this from the original's."""


class SplinePieces(Rewritten):
    """Piece i lies between breakpoint i and the next."""

    breakpoints: list[float]
    coefficients: list[list[float]]
    """`coefficients[piece][i]` in the Bernstein basis, each correctly rounded."""
    error_bounds: list[list[float]]
    """Zero where a number is exact."""


class SplineCurvePieces(Rewritten):
    """Piece i lies between breakpoint i and the next."""

    breakpoints: list[float]
    control_points: list[list[list[float]]]
    """`control_points[piece][i][axis]`, each correctly rounded."""
    error_bounds: list[list[list[float]]]
    weights: Option[list[list[float]]] = None
    weight_error_bounds: Option[list[list[float]]] = None


class SplineSurfacePieces(Rewritten):
    """Patch (i, j) lies after breakpoint i in x and breakpoint j in y."""

    breakpoints: list[list[float]]
    """Those in x, then those in y."""
    control_points: list[list[list[list[list[float]]]]]
    """`control_points[i][j][k][l][axis]` of patch (i, j), each correctly rounded."""
    error_bounds: list[list[list[list[list[float]]]]]
    weights: Option[list[list[list[list[float]]]]] = None
    weight_error_bounds: Option[list[list[list[list[float]]]]] = None


class NewKnots(Model):
    new_knots: ListOf[Number]
    """The knots to insert: within the range, in any order, and perhaps repeated."""


class RefineSplineRequest(NewKnots, HeldSpline):
    """A spline, and the knots to insert."""

    model_config = example(**EXAMPLE_SPLINE, new_knots=[0.1, 1])


class RefineSplineCurveRequest(NewKnots, HeldSplineCurve):
    """A B-spline or NURBS curve, and the knots to insert."""

    model_config = example(**EXAMPLE_CURVE, weights=[1, 2, 1, 1], new_knots=[0.1, 1])


class RefineSplineSurfaceRequest(HeldSplineSurface):
    """A B-spline or NURBS surface, and the knots to insert."""

    model_config = example(**EXAMPLE_SURFACE, new_knots=[[0.5], []])
    new_knots: PairOf[ListOf[Number]]
    """Those to insert in x, then those in y."""


class RefinedSpline(Rewritten):
    knots: list[float]
    degree: int
    coefficients: list[float]
    """Each is correctly rounded."""
    error_bounds: list[float]
    """Zero where a number is exact."""


class RefinedSplineCurve(Rewritten):
    knots: list[float]
    degree: int
    control_points: list[list[float]]
    """Each is correctly rounded."""
    error_bounds: list[list[float]]
    weights: Option[list[float]] = None
    weight_error_bounds: Option[list[float]] = None


class RefinedSplineSurface(Rewritten):
    knots: list[list[float]]
    degrees: list[int]
    control_points: list[list[list[float]]]
    """Each is correctly rounded."""
    error_bounds: list[list[list[float]]]
    weights: Option[list[list[float]]] = None
    weight_error_bounds: Option[list[list[float]]] = None
