"""The request and the reply of the route for complex roots."""

from __future__ import annotations

from lastbit.service.schemas.common import NumberOrNull, Reply, example
from lastbit.service.schemas.complex_numbers import ComplexPolynomial
from lastbit.service.schemas.evaluation import BasisRead, Warnings


class ComplexRootsRequest(ComplexPolynomial):
    """A polynomial with real or complex coefficients."""

    model_config = example(coefficients=[-2, 0, 0, 1], basis="monomial")


class ComplexRoot(Reply):
    value: list[float]
    """`[re, im]`, each the double nearest the root's part."""
    error_bound: float
    """Proven: the root is at most this far from `value`."""
    multiplicity: int
    condition_number: NumberOrNull
    """The terms' total modulus over |root * slope|; `null` at a multiple root and at zero."""


class ComplexRoots(Reply):
    roots: list[ComplexRoot]
    """Every distinct root once, sorted by real and then imaginary part."""
    basis: BasisRead
    warnings: Warnings = None
