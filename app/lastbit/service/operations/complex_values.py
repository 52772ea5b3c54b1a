"""The route for complex values."""

from __future__ import annotations

import numpy as np

from lastbit import LastbitError
from lastbit.core.arrays import doubles, pairs
from lastbit.core.spaces import CORNER_CUTTING_BASES
from lastbit.evaluation.results import Extra, parse_extras
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.polynomials import described_complex, naming_coefficients, polynomial_of
from lastbit.service.schemas.complex_values import ComplexValues, ComplexValuesRequest
from lastbit.service.settings import ServiceSettings

# Per point: for a term in balls of two doubles, and for a cut.
_SECONDS_PER_TERM, _SECONDS_PER_CUT = 3e-8, 1e-9


@operation("evaluate/complex", ComplexValues, variables=2)
def evaluate_complex(request: ComplexValuesRequest, settings: ServiceSettings) -> Fields:
    """Evaluate a polynomial at complex numbers. Each part of each value is correctly rounded."""
    polynomial, extras, count = polynomial_of(request), parse_extras(request.include), len(request.at)
    check_reply_size(
        settings, count * (2 + 2 * (Extra.ERROR_BOUNDS in extras) + (Extra.CONDITION_NUMBERS in extras)), "at"
    )
    terms = polynomial.degree + 1
    cuts = terms * terms / 2 if polynomial.space.basis in CORNER_CUTTING_BASES else 0
    check_work(settings, count * (terms * _SECONDS_PER_TERM + cuts * _SECONDS_PER_CUT), "at")

    given = request.imaginary_coefficients
    imaginary = None if given is None else doubles(given, "imaginary_coefficients")
    try:
        with naming_coefficients(request):
            z = pairs(request.at, "at").view(np.complex128)[:, 0]
            result = polynomial.evaluate_complex(z, imaginary, include=extras)
    except LastbitError as error:
        raise (error.moved(1, "at") if error.loc[:1] == ("z",) else error) from None
    reply: Fields = {"values": result.values.view(np.float64).reshape(count, 2)}
    if result.error_bounds is not None:
        reply["error_bounds"] = result.error_bounds.view(np.float64).reshape(count, 2)
    if result.condition_numbers is not None:
        reply["condition_numbers"] = result.condition_numbers
    return reply | described_complex(polynomial, request, imaginary) | {"stages": result.stages}
