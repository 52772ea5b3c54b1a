"""Splines as requests hold them, and the routes that evaluate them."""

from __future__ import annotations

from typing import Annotated

from lastbit.core.spaces import Basis
from lastbit.core.splines import Outside
from lastbit.evaluation.method_table import Method
from lastbit.service.schemas.common import Count, ListOf, Model, NonEmpty, Number, Option, PairOf, example, lenient
from lastbit.service.schemas.evaluation import BasisRead, Grid, Include, NumbersFound

EXAMPLE_SPLINE = {"knots": [0, 0, 0, 1, 2, 2, 2], "degree": 2, "coefficients": [1, -2, 2, -1]}
EXAMPLE_PIECES = {"breakpoints": [0, 1, 3], "coefficients": [[-1, 0, 2], [1, 4, -3]]}
EXAMPLE_CURVE = {"knots": [0, 0, 0, 1, 2, 2, 2], "degree": 2, "control_points": [[0, 0], [1, 2], [3, 2], [4, 0]]}
EXAMPLE_SURFACE = {
    "knots": [[0, 0, 1, 2, 2], [0, 0, 1, 1]],
    "degrees": [1, 1],
    "control_points": [[[0, 0, 0], [0, 1, 1]], [[1, 0, 1], [1, 1, 0]], [[2, 0, 0], [2, 1, 3]]],
}


class WithOutside(Model):
    outside: Annotated[Option[Outside], lenient(Outside)] = None
    """Beyond the range: `extend` (the default) continues the end spans, `periodic` repeats the range, or `refuse`."""


class OnKnots(Model):
    knots: NonEmpty[Number]
    """They never descend, number coefficients + degree + 1, and may repeat or be unclamped."""
    degree: Count


class HeldSpline(OnKnots):
    coefficients: NonEmpty[Number]
    """`coefficients[i]` multiplies the i-th B-spline."""


class HeldSplineCurve(OnKnots):
    """A B-spline or NURBS curve."""

    control_points: NonEmpty[NonEmpty[Number]]
    """`control_points[i][axis]`, not multiplied by their weights."""
    weights: Option[NonEmpty[Number]] = None
    """Positive `weights[i]`, for a NURBS curve."""


class HeldSplineSurface(Model):
    knots: PairOf[NonEmpty[Number]]
    """Those in x, then those in y."""
    degrees: PairOf[Count]
    control_points: NonEmpty[NonEmpty[NonEmpty[Number]]]
    """`control_points[i][j][axis]`, in any number of dimensions, not multiplied by their weights."""
    weights: Option[NonEmpty[NonEmpty[Number]]] = None
    """Positive `weights[i][j]`, for a NURBS surface."""


class HeldPieces(Model):
    breakpoints: NonEmpty[Number]
    """They never descend, and number one more than the pieces."""
    coefficients: NonEmpty[NonEmpty[Number]]
    """`coefficients[piece][i]`, lowest index first."""
    basis: Annotated[Option[Basis], lenient(Basis)] = None
    """`monomial` (the default), in x less the piece's start, or `bernstein`, over the piece."""


class SplineOptions(WithOutside):
    method: Annotated[Option[Method], lenient(Method)] = None
    """Splines have only `auto`, which is correctly rounded."""
    include: Include = None


class AlongKnots(SplineOptions):
    at: ListOf[Number]
    """The parameters. A knot belongs to the span on its right, and the last to the span on its left."""
    derivative: Option[Count] = None
    """The order of the derivative. Default: 0."""


class SplineRequest(AlongKnots, HeldSpline):
    """A spline, and where to evaluate it."""

    model_config = example(**EXAMPLE_SPLINE, at=[0.1, 1, 2])


class SplineCurveRequest(AlongKnots, HeldSplineCurve):
    """A B-spline or NURBS curve, and where to evaluate it."""

    model_config = example(**EXAMPLE_CURVE, weights=[1, 2, 2, 1], at=[0.1, 1])


class PiecewiseRequest(AlongKnots, HeldPieces):
    """A table of polynomial pieces, and where to evaluate it."""

    model_config = example(**EXAMPLE_PIECES, at=[0.1, 1, 3])


class SplineSurfaceRequest(SplineOptions, HeldSplineSurface):
    """A B-spline or NURBS surface, and where to evaluate it."""

    model_config = example(**EXAMPLE_SURFACE, grid={"x": [0.3, 2], "y": [0.1, 1]})
    at: Option[ListOf[PairOf[Number]]] = None
    """Points `[x, y]`. Give this or `grid`."""
    grid: Option[Grid] = None
    """A grid of points. Give this or `at`."""
    derivative: Option[PairOf[Count]] = None
    """The orders of the derivative in x and in y. Default: `[0, 0]`."""


class PiecewiseValues(NumbersFound):
    """One number per parameter."""

    basis: BasisRead
