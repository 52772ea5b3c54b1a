"""What the routes for a polynomial in one variable share: reading it, and saying how it was read."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from lastbit import InputError, LastbitError, Polynomial
from lastbit.core import settings
from lastbit.core.arrays import Doubles, doubles
from lastbit.core.given_coefficients import rounding_notice
from lastbit.service.operation import Fields
from lastbit.service.schemas.complex_numbers import ComplexPolynomial
from lastbit.service.schemas.evaluation import HeldPolynomial

_ADVICE = "send them as strings in `exact_coefficients` to keep them"


def polynomial_of(request: HeldPolynomial) -> Polynomial:
    rounded, exact = request.coefficients, request.exact_coefficients
    options: Fields = {
        "cuts": request.cuts,
        "domain": request.domain,
        "window": request.window,
        "alpha": request.alpha,
        "beta": request.beta,
    }
    if exact is None and rounded is not None:
        # As an array they draw no warning from Python: the reply has it.
        return Polynomial(doubles(rounded, "coefficients"), request.basis, **options)
    if exact is None:
        raise MissingError("give `coefficients` or `exact_coefficients`", "coefficients")
    if rounded is not None:
        raise InputError("give `coefficients` or `exact_coefficients`, not both", "exact_coefficients")
    with naming_coefficients(request):
        settings.check_degree(len(exact) - 1, "max_degree", "coefficients")
        return Polynomial.from_exact(exact, request.basis, **options)


class MissingError(InputError):
    """Of the kind that pydantic gives a missing field."""

    kind = "missing"


@contextmanager
def naming_coefficients(request: HeldPolynomial) -> Iterator[None]:
    """Refusals of `coefficients` from this block name the field that the request has."""
    try:
        yield
    except LastbitError as error:
        if request.exact_coefficients is not None and error.loc[:1] == ("coefficients",):
            raise error.moved(1, "exact_coefficients") from None
        raise


def described(polynomial: Polynomial, request: HeldPolynomial) -> Fields:
    """The reply's `basis`, and its `warnings` if there are any."""
    return {"basis": polynomial.basis} | warnings_of(request.coefficients, polynomial)


def described_complex(polynomial: Polynomial, request: ComplexPolynomial, imaginary: Doubles | None) -> Fields:
    """As `described`, with a warning too if the imaginary parts were rounded when read as `imaginary`."""
    reply, given = described(polynomial, request), request.imaginary_coefficients
    if imaginary is not None and (notice := rounding_notice(given, imaginary, "imaginary_coefficients")):
        reply["warnings"] = [*reply.get("warnings", ()), notice]
    return reply


def warnings_of(given: Any, polynomial: Polynomial, advice: str = _ADVICE) -> Fields:
    notice = given is not None and rounding_notice(given, polynomial.coefficients, "coefficients")
    return {"warnings": [f"{notice}; {advice}"]} if notice else {}
