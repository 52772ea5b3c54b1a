"""The routes that evaluate splines."""

from __future__ import annotations

import math
from functools import partial

from lastbit.core import native
from lastbit.core.splines import SplineForm
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.evaluation import values_of
from lastbit.service.operations.held_shapes import curve_of, pieces_of, spline_of, surface_of
from lastbit.service.schemas import spline_values as schemas
from lastbit.service.schemas.evaluation import NumbersFound, PointsFound
from lastbit.service.settings import ServiceSettings
from lastbit.shapes.spline_base import SplineShape

_SECONDS_TO_FIND_A_SPAN = 2e-8
_SECONDS_PER_STEP = 2e-9


@operation("evaluate/spline", NumbersFound, variables=1)
def evaluate_spline(request: schemas.SplineRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a spline, correctly rounded, with a proven error bound and the condition number at each point."""
    return _evaluate(spline_of(request, request.outside), request, settings)


@operation("evaluate/spline_curve", PointsFound, variables=1)
def evaluate_spline_curve(request: schemas.SplineCurveRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a B-spline or NURBS curve in any number of dimensions."""
    return _evaluate(curve_of(request, request.outside), request, settings)


@operation("evaluate/spline_surface", PointsFound, variables=2)
def evaluate_spline_surface(request: schemas.SplineSurfaceRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a B-spline or NURBS surface, at scattered points or on a grid."""
    return _evaluate(surface_of(request, request.outside), request, settings)


@operation("evaluate/piecewise", schemas.PiecewiseValues, variables=1)
def evaluate_piecewise(request: schemas.PiecewiseRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a table of polynomial pieces."""
    pieces = pieces_of(request, request.outside)
    return _evaluate(pieces, request, settings) | {"basis": pieces.basis}


def _evaluate(
    shape: SplineShape, request: schemas.AlongKnots | schemas.SplineSurfaceRequest, settings: ServiceSettings
) -> Fields:
    grid = request.grid if isinstance(request, schemas.SplineSurfaceRequest) else None
    options = {"method": request.method, "derivative": request.derivative}
    seconds = partial(_seconds_per_value, shape.form, request.derivative)
    return values_of(shape, request.at, grid, request.include, options, seconds, settings)


def _seconds_per_value(form: SplineForm, derivative: int | list[int] | None) -> float:
    """The recurrence takes a triangle of steps for each variable, and the sum a step for each coefficient."""
    sizes = [axis.degree + 1 for axis in form.axes]
    steps = sum(size**2 for size in sizes) + math.prod(sizes)
    orders = derivative if isinstance(derivative, list) else [derivative or 0]
    if form.is_rational:
        # A quotient needs every lower derivative, and each of those all below it. A higher order is refused anyway.
        lower = math.prod(min(order, native.MOST_RATIONAL_ORDER) + 1 for order in orders)
        steps = 2 * steps * lower + 4 * lower**2
    elif any(orders):
        steps *= 2
    return _SECONDS_TO_FIND_A_SPAN + _SECONDS_PER_STEP * steps
