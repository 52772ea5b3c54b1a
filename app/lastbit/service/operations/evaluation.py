"""The evaluation routes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from lastbit import Bivariate, Curve, InputError, Surface, Triangle
from lastbit.evaluation.method_table import Method, choose
from lastbit.evaluation.results import Extra, parse_extras
from lastbit.exact.series_work import derivative_seconds
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.polynomials import polynomial_of, warnings_of
from lastbit.service.schemas import evaluation as schemas
from lastbit.service.settings import ServiceSettings
from lastbit.shapes.base import Shape
from lastbit.shapes.evaluable import Evaluable, OnGrids


@operation("evaluate/polynomial", schemas.ScalarValues, variables=1)
def evaluate_polynomial(request: schemas.PolynomialRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a polynomial, with a proven error bound and the condition number at each point."""
    polynomial = polynomial_of(request)
    if request.derivative and not polynomial.is_plain:
        check_work(settings, derivative_seconds(polynomial.series, request.derivative), "derivative")
    return _evaluate(polynomial, request, settings) | warnings_of(request.coefficients, polynomial)


@operation("evaluate/bivariate", schemas.ScalarValues, variables=2)
def evaluate_bivariate(request: schemas.BivariateRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a tensor-product polynomial in two variables, at scattered points or on a grid."""
    return _evaluate(Bivariate(request.coefficients, request.basis, cuts=request.cuts), request, settings)


@operation("evaluate/curve", schemas.PointValues, variables=1)
def evaluate_curve(request: schemas.CurveRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a Bézier curve in any number of dimensions."""
    return _evaluate(
        Curve(request.control_points, request.weights, basis=request.basis, cuts=request.cuts), request, settings
    )


@operation("evaluate/surface", schemas.PointValues, variables=2)
def evaluate_surface(request: schemas.SurfaceRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a tensor-product Bézier surface, at scattered points or on a grid."""
    return _evaluate(
        Surface(request.control_points, request.weights, basis=request.basis, cuts=request.cuts), request, settings
    )


@operation("evaluate/triangle", schemas.PointValues, variables=2)
def evaluate_triangle(request: schemas.TriangleRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a Bézier triangle in any number of dimensions."""
    if request.cuts is not None:
        raise InputError("a triangle takes the bernstein basis only", "cuts")
    return _evaluate(Triangle(request.control_points, basis=request.basis), request, settings)


def _evaluate(
    shape: Shape,
    request: schemas.OneVariable | schemas.TwoVariables | schemas.TriangleRequest,
    settings: ServiceSettings,
) -> Fields:
    grid = request.grid if isinstance(request, schemas.TwoVariables) else None

    def seconds_per_value() -> float:
        return choose(shape.space, request.method, request.k).seconds_per_value(shape.space)

    options = {"method": request.method, "k": request.k, "derivative": request.derivative}
    reply = values_of(shape, request.at, grid, request.include, options, seconds_per_value, settings)
    return reply | {"basis": shape.basis}


def values_of(
    shape: Evaluable,
    at: Sequence[Any] | None,
    grid: schemas.Grid | None,
    include: list[Extra] | None,
    options: Fields,
    seconds_per_value: Callable[[], float],
    settings: ServiceSettings,
) -> Fields:
    """What every evaluation route replies, once the request is known to be within the limits."""
    if (grid is None) == (at is None):
        raise InputError("give either `at` or `grid`", "at")
    at = () if at is None else at
    field, count = ("grid", len(grid.x) * len(grid.y)) if grid else ("at", len(at))
    extras = parse_extras(include)
    check_reply_size(settings, count * shape.dimension * (1 + len(extras)), field)
    check_work(settings, seconds_per_value() * count * shape.dimension, field)

    if grid and isinstance(shape, OnGrids):
        result = shape.evaluate_grid(grid.x, grid.y, include=extras, **options)
    else:
        result = shape.evaluate(at, include=extras, **options)
    layout = (count, *result.values.shape[2 if grid else 1 :])
    names = ["values", *(extra.value for extra in Extra if extra in extras)]
    return {name: getattr(result, name).reshape(layout) for name in names} | {
        "method": result.method,
        "stages": result.stages if result.method == Method.AUTO else {},
    }
