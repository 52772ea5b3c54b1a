"""The routes that compare methods, rewrite coefficients and integrate."""

from __future__ import annotations

from lastbit import Bivariate, Curve, InputError, Polynomial
from lastbit.core.arrays import doubles
from lastbit.evaluation import comparison
from lastbit.evaluation.integrals import definite_integral
from lastbit.evaluation.method_table import choices_for
from lastbit.evaluation.rewriting import Converter
from lastbit.exact.rounding import rational
from lastbit.exact.series_work import integral_seconds
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, fields_of, operation
from lastbit.service.operations.polynomials import described, naming_coefficients, polynomial_of, warnings_of
from lastbit.service.schemas import rewriting as schemas
from lastbit.service.settings import ServiceSettings

_ARRAYS_PER_METHOD = 4


@operation("compare", schemas.Comparison)
def compare(request: schemas.CompareRequest, settings: ServiceSettings) -> Fields:
    """Run every method that fits a polynomial, and report each one's true errors, bounds and time."""
    shape: Polynomial | Bivariate
    at: list[float] | list[list[float]]
    warnings: Fields = {}
    if request.bivariate and request.coefficients is None and request.at is None:
        shape, at = Bivariate(request.bivariate.coefficients, request.basis, cuts=request.cuts), request.bivariate.at
    elif request.bivariate is None and request.coefficients is not None and request.at is not None:
        comparison.check_has_methods(request.basis)
        shape, at = (
            Polynomial(doubles(request.coefficients, "coefficients"), request.basis, cuts=request.cuts),
            request.at,
        )
        warnings = warnings_of(request.coefficients, shape, "compare takes doubles only")
    else:
        raise InputError("give either `coefficients` and `at`, or `bivariate`")
    check_reply_size(settings, len(at) * (1 + _ARRAYS_PER_METHOD * len(list(choices_for(shape.space)))), "at")
    check_work(settings, comparison.estimated_seconds(shape.space, len(at)), "at")
    result = shape.compare(at)
    methods = [fields_of(each) for each in result.methods]
    return {"condition_numbers": result.condition_numbers, "methods": methods, "basis": shape.basis} | warnings


@operation("convert", schemas.Conversion)
def convert(request: schemas.ConvertRequest, settings: ServiceSettings) -> Fields:
    """Write a polynomial in another basis, each coefficient correctly rounded."""
    polynomial = polynomial_of(request)
    basis = request.to, request.to_cuts, request.to_alpha, request.to_beta
    domain = request.to_domain, request.to_window, request.keep_domain
    converter = Converter(polynomial.series, polynomial.domain, *basis, *domain)
    with naming_coefficients(request):
        check_work(settings, converter.estimated_seconds(), "coefficients")
        result = converter.run()
    return fields_of(result) | {"from_basis": polynomial.basis} | warnings_of(request.coefficients, polynomial)


@operation("integrate/polynomial", schemas.PolynomialIntegral)
def integrate_polynomial(request: schemas.PolynomialIntegralRequest, settings: ServiceSettings) -> Fields:
    """Integrate a polynomial over an interval, correctly rounded."""
    polynomial = polynomial_of(request)
    a, b = map(rational, request.interval)
    with naming_coefficients(request):
        check_work(settings, integral_seconds(polynomial.series, (a, b)), "coefficients")
        value, bound = definite_integral(polynomial.series, a, b)
    return {"value": value, "error_bound": bound} | described(polynomial, request)


@operation("restrict", schemas.Piece)
def restrict(request: schemas.RestrictRequest, settings: ServiceSettings) -> Fields:
    """The control points of a piece of a curve, each correctly rounded."""
    curve = Curve(request.control_points, request.weights, basis=request.basis, cuts=request.cuts)
    check_work(settings, curve.dimension * (1e-4 + 1e-9 * curve.degree**3), "control_points")
    piece = curve.restrict(request.interval)
    return {"control_points": piece.control_points} | ({} if piece.weights is None else {"weights": piece.weights})
