"""The route for complex roots."""

from __future__ import annotations

from lastbit.core.arrays import doubles
from lastbit.core.settings import check_degree
from lastbit.service.limits import check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.polynomials import described_complex, naming_coefficients, polynomial_of
from lastbit.service.schemas.complex_roots import ComplexRoots, ComplexRootsRequest
from lastbit.service.settings import ServiceSettings

# For the kernel's sweeps. Exact algebra has its own limit.
_SECONDS_PER_PAIR_OF_ROOTS = 1e-7


@operation("roots/complex", ComplexRoots)
def complex_roots(request: ComplexRootsRequest, settings: ServiceSettings) -> Fields:
    """Find every complex root of a polynomial, each part correctly rounded, with its multiplicity."""
    polynomial, given = polynomial_of(request), request.imaginary_coefficients
    imaginary = None if given is None else doubles(given, "imaginary_coefficients")
    with naming_coefficients(request):
        check_degree(polynomial.degree, "max_root_degree", "coefficients")
        check_work(settings, polynomial.degree**2 * _SECONDS_PER_PAIR_OF_ROOTS, "coefficients")
        found = polynomial.complex_roots(imaginary)
    roots = [root._asdict() | {"value": [root.value.real, root.value.imag]} for root in found]
    return {"roots": roots} | described_complex(polynomial, request, imaginary)
