"""The request and the reply of complex evaluation."""

from __future__ import annotations

from lastbit.service.schemas.common import ListOf, Number, NumberOrNull, Option, PairOf, Reply, example
from lastbit.service.schemas.complex_numbers import ComplexPolynomial
from lastbit.service.schemas.evaluation import BasisRead, Include, Warnings


class ComplexValuesRequest(ComplexPolynomial):
    """A polynomial, and the complex numbers at which to evaluate it."""

    model_config = example(coefficients=[1, -2, 4], basis="monomial", at=[[0.25, 0.5], [0, 1]])
    at: ListOf[PairOf[Number]]
    """Points `[re, im]`."""
    include: Include = None


class ComplexValues(Reply):
    """One pair `[re, im]` per point."""

    values: list[list[float]]
    """Each part is the double nearest the exact one."""
    error_bounds: Option[list[list[float]]] = None
    """Proven: each part is at most this far from the exact one."""
    condition_numbers: Option[list[NumberOrNull]] = None
    """The terms' total modulus over the exact value's; `null` where that is zero or the ratio overflows."""
    basis: BasisRead
    warnings: Warnings = None
