"""Requests and replies of the routes that measure curves and paths."""

from __future__ import annotations

from lastbit.service.schemas.common import Count, ListOf, Model, NonEmpty, Number, Option, Reply, example

_ARCH = [[0, 0], [1, 2], [3, 2], [4, 0]]


class HeldCurve(Model):
    control_points: NonEmpty[NonEmpty[Number]]
    """`control_points[i][axis]`, in any number of dimensions, not multiplied by their weights."""
    weights: Option[NonEmpty[Number]] = None
    """Positive `weights[i]`, for a rational curve."""
    knots: Option[NonEmpty[Number]] = None
    """For a B-spline or NURBS curve over its range. Default: a Bézier curve, from t = 0 to 1."""
    degree: Option[Count] = None
    """Default: the one that the numbers of knots and control points imply."""


class MeasureCurveRequest(HeldCurve):
    """A Bézier or spline curve."""

    model_config = example(control_points=_ARCH)


class AtLengthRequest(HeldCurve):
    """A Bézier or spline curve, and lengths along it."""

    model_config = example(control_points=_ARCH, lengths=[0, 1, 2.5])
    lengths: ListOf[Number]
    """From the curve's start. Each is from 0 to the whole length."""


class MeasurePathRequest(Model):
    """A path to measure."""

    model_config = example(path="M0 0C1 2 3 2 4 0Z")
    path: str
    """SVG path data."""


class CurveMeasures(Reply):
    box: list[list[float]]
    """`[[least, ...], [greatest, ...]]` on each axis, correctly rounded."""
    length: float
    """Within one ulp. A jump or a move adds nothing."""
    error_bound: float
    """The true length is at most this far from `length`."""


class PathMeasures(CurveMeasures):
    """An empty path has an empty `box`."""

    area: float
    """Correctly rounded, with open contours closed by a line. A turn from the x axis towards the y axis is positive."""


class ParametersAtLengths(Reply):
    t: list[float]
    """Each is the double nearest a parameter whose arc is off by at most 2^-55 of the whole length."""
