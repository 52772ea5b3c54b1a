"""The routes that compare methods and rewrite coefficients."""

from __future__ import annotations

from lastbit import Bivariate, Curve, InputError, Polynomial
from lastbit.evaluation import comparison
from lastbit.evaluation.method_table import choices_for
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, fields_of, operation
from lastbit.service.schemas import rewriting as schemas
from lastbit.service.settings import ServiceSettings

_ARRAYS_PER_METHOD = 4


@operation("compare", schemas.Comparison)
def compare(request: schemas.CompareRequest, settings: ServiceSettings) -> Fields:
    """Run every method that fits a polynomial, and report each one's true errors, bounds and time."""
    shape: Polynomial | Bivariate
    at: list[float] | list[list[float]]
    if request.bivariate and request.coefficients is None and request.at is None:
        shape, at = Bivariate(request.bivariate.coefficients, request.basis, cuts=request.cuts), request.bivariate.at
    elif request.bivariate is None and request.coefficients is not None and request.at is not None:
        shape, at = Polynomial(request.coefficients, request.basis, cuts=request.cuts), request.at
    else:
        raise InputError("give either `coefficients` and `at`, or `bivariate`")
    check_reply_size(settings, len(at) * (1 + _ARRAYS_PER_METHOD * len(list(choices_for(shape.space)))), "at")
    check_work(settings, comparison.estimated_seconds(shape.space, len(at)), "at")
    result = shape.compare(at)
    return {"condition_numbers": result.condition_numbers, "methods": [fields_of(each) for each in result.methods]}


@operation("convert", schemas.Conversion)
def convert(request: schemas.ConvertRequest, settings: ServiceSettings) -> Fields:
    """Write a polynomial in another basis, each coefficient correctly rounded."""
    polynomial = Polynomial(request.coefficients, request.basis, cuts=request.cuts)
    return fields_of(polynomial.convert(request.to, to_cuts=request.to_cuts))


@operation("restrict", schemas.Piece)
def restrict(request: schemas.RestrictRequest, settings: ServiceSettings) -> Fields:
    """The control points of a piece of a curve, each correctly rounded."""
    curve = Curve(request.control_points, request.weights, basis=request.basis, cuts=request.cuts)
    check_work(settings, curve.dimension * (1e-4 + 1e-9 * curve.degree**3), "control_points")
    piece = curve.restrict(request.interval)
    return {"control_points": piece.control_points} | ({} if piece.weights is None else {"weights": piece.weights})
