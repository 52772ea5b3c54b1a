"""What the requests of the complex routes share."""

from __future__ import annotations

from lastbit.service.schemas.common import NonEmpty, Number, Option
from lastbit.service.schemas.evaluation import HeldPolynomial


class ComplexPolynomial(HeldPolynomial):
    imaginary_coefficients: Option[NonEmpty[Number]] = None
    """The imaginary parts, one for each coefficient. Default: zeros."""
