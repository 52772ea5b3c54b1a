"""A complex polynomial split into square-free pieces, with rational arithmetic alone (docs/complex-roots.md)."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq_poly

from lastbit.exact import effort
from lastbit.exact.complex_discs import ComplexPolynomial

_ZERO = fmpq_poly()


class Piece(NamedTuple):
    """No two pieces share a root."""

    polynomial: ComplexPolynomial
    #: That of all its roots. It may be 0.
    multiplicity: int
    #: Added for one root of each conjugate pair: the one at which the unpaired factor vanishes.
    unpaired: int = 0


def split(p: ComplexPolynomial) -> tuple[list[Piece], ComplexPolynomial]:
    """The pieces, and the unpaired factor: what is left of p without its largest real factor."""
    effort.check(p.bits)
    common = p.real.gcd(p.imaginary)
    rest = ComplexPolynomial(p.real // common, p.imaginary // common)
    effort.check(4 * rest.bits)
    paired, unpaired = _square_free(common), _square_free(rest.real**2 + rest.imaginary**2)
    if rest.degree > 0 and all(m == 1 and f.gcd(common).degree() == 0 for f, m in unpaired):
        pieces = [Piece(rest, 1)]
    else:
        pieces = []
        for f, more in unpaired:
            alone = f
            for i, (g, count) in enumerate(paired):
                effort.check()
                both = alone.gcd(g)
                alone, paired[i] = alone // both, (g // both, count)
                pieces.append(Piece(ComplexPolynomial(both, _ZERO), count, more))
            pieces.append(Piece(ComplexPolynomial(alone, _ZERO), 0, more))
    for g, count in paired:
        # Roots on the imaginary axis go to an even factor, where symmetry proves their place.
        effort.check()
        even = g.gcd(fmpq_poly([-c if k % 2 else c for k, c in enumerate(g.coeffs())]))
        pieces += [Piece(ComplexPolynomial(factor, _ZERO), count) for factor in (even, g // even)]
    return [piece for piece in pieces if piece.polynomial.degree > 0], rest


def _square_free(p: fmpq_poly) -> list[tuple[fmpq_poly, int]]:
    effort.check()
    return [(fmpq_poly(factor), count) for factor, count in p.numer().factor_squarefree()[1]]
