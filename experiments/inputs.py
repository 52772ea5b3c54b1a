"""Polynomials given by their roots, and relative errors against exact values."""

from collections.abc import Iterable, Sequence

import numpy as np
from flint import fmpq, fmpq_poly

from lastbit.core.arrays import Doubles
from lastbit.core.spaces import Basis, Space
from lastbit.exact.conversion import T, from_monomial
from lastbit.exact.rounding import nearest, rational

U = 2.0**-53


def with_roots(roots: Iterable[fmpq]) -> fmpq_poly:
    product = fmpq_poly([1])
    for root in roots:
        product *= T - root
    return product


def coefficients_of(p: fmpq_poly, basis: str = "bernstein") -> list[fmpq]:
    return from_monomial(Space(Basis(basis), (p.degree(),)), p, p.degree())


def rounded(numbers: Iterable[fmpq]) -> Doubles:
    return np.array([nearest(number) for number in numbers])


def relative_errors(values: Doubles, exact: Sequence[fmpq]) -> Doubles:
    """NaN where the exact value is zero."""
    pairs = zip(np.ravel(values).tolist(), exact, strict=True)
    return np.array([nearest(abs(rational(value) / true - 1)) if true else np.nan for value, true in pairs])
