"""Complex roots: the kernel where it can prove them, exact algebra where it cannot (docs/complex-roots.md)."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from flint import acb, arb, fmpq, fmpq_poly, fmpz

from lastbit.core import native
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import WHOLE_LINE_BASES, Basis, Space
from lastbit.exact import balls, effort
from lastbit.exact.complex_discs import ComplexPolynomial, Discs, Enclosed, Guess
from lastbit.exact.complex_factors import Piece, split
from lastbit.exact.conversion import from_monomial
from lastbit.exact.rounding import nearest
from lastbit.exact.series import Series, functions_at

# Sweeps with exact residuals that the kernel may take, besides one for each degree.
_SPARE_SWEEPS = 20
# Up to here, the kernel's own starting points do as well in any basis.
_LOW_DEGREE = 20
_CONDITION_BITS = 30
# Beside a root as close as this, relatively, the slope at the rounded value says little.
_CLOSE = 2.0**-26


class ComplexRoot(NamedTuple):
    """A distinct complex root, with its exact `multiplicity`.

    >>> root = Polynomial([1, 0, 2, 0, 1], "monomial").complex_roots()[1]
    >>> root.value, root.multiplicity
    (1j, 2)
    """

    #: Each part is the double nearest the root's. Distinct roots may share a value.
    value: complex
    #: On the distance from the root.
    error_bound: float
    multiplicity: int
    #: The sum of the terms' sizes over `|root * slope|`. Infinite at a multiple root and at zero.
    condition_number: float


def roots_of_powers(real: Doubles, imaginary: Doubles | None) -> list[ComplexRoot] | None:
    """For monomial coefficients, if the kernel alone proves the roots."""
    rows = native.complex_roots_of_doubles(real, imaginary)
    return None if rows is None else [tuple.__new__(ComplexRoot, row) for row in rows]


@in_standard_mode
def roots_of_series(real: Series, imaginary: Series | None) -> list[ComplexRoot]:
    """The two have one space and one domain."""
    with effort.limited("coefficients"):
        roots = _Problem(real, imaginary).roots()
    return sorted(roots, key=lambda root: (root.value.real, root.value.imag, root.multiplicity))


class _Problem:
    def __init__(self, real: Series, imaginary: Series | None) -> None:
        self._series = real
        self._imaginary_coefficients = imaginary.coefficients if imaginary else (fmpq(0),) * len(real.coefficients)
        self._p = ComplexPolynomial(real.in_x, imaginary.in_x if imaginary else fmpq_poly())
        self._in_t = ComplexPolynomial(real.in_t, imaginary.in_t if imaginary else fmpq_poly())
        if self._p.degree < 0:
            raise InputError("this is the zero polynomial: every number is a root", "coefficients")

    def roots(self) -> list[ComplexRoot]:
        zeros, p = _without_zeros(self._p)
        roots = [ComplexRoot(0j, 0.0, zeros, math.inf)] if zeros else []
        pieces, unpaired = split(p)
        solved = [_by_kernel(piece.polynomial, self._starts(piece.polynomial)) for piece in pieces]
        in_powers = self._series.space.basis is Basis.MONOMIAL and not self._series.offset
        if in_powers and [(piece.multiplicity, piece.unpaired) for piece in pieces] == [(1, 0)] and solved[0][0]:
            return roots + solved[0][0]  # with the kernel's own condition numbers
        crowded = _are_close([root.value for root in found] for found, _ in solved)
        unproven = not all(found for found, _ in solved)
        for piece, (found, guesses) in zip(pieces, solved, strict=True):
            if found and not piece.unpaired and not (piece.multiplicity == 1 and (crowded or unproven)):
                enclosed = [Enclosed(acb(z.real, z.imag), z, bound) for z, bound, _, _ in found]
                roots += self._as_rounded(enclosed, piece.multiplicity)
            else:
                roots += self._in_discs(piece, unpaired, guesses or [(root.value, 0) for root in found])
        return roots

    def _as_rounded(self, roots: Sequence[Enclosed], multiplicity: int) -> list[ComplexRoot]:
        return balls.sharpen(lambda _: self._described(roots, [multiplicity] * len(roots)))

    def _starts(self, piece: ComplexPolynomial) -> list[Guess]:
        """Roots that are ill-conditioned in powers of x may not be in t, or in s = t / (1 - t) for bases on [0, 1]."""
        series, n = self._series, self._p.degree
        in_s = series.space.basis not in WHOLE_LINE_BASES and n > _LOW_DEGREE
        if not (series.offset or in_s) or piece.degree != n:
            return []
        p = self._in_t
        if in_s:
            p = ComplexPolynomial(*(fmpq_poly(from_monomial(Space(Basis.VS, (n,)), part, n)) for part in p))
        at_one = [acb(1)] * (n - p.degree)
        zeros, p = _without_zeros(p)
        found, guesses = _by_kernel(p, [], sweeps=0) if p.degree else ([], [])
        starts = []
        with balls.working_precision(balls.FIRST_BITS):
            points = [*[(0j, 0)] * zeros, *((root.value, 0) for root in found), *guesses]
            roots = [acb(z.real, z.imag) * arb(2) ** shift for z, shift in points]
            for t in [*(s / (1 + s) if in_s else s for s in roots), *at_one]:
                x = (t - series.offset) / series.scale
                if x.contains(0) or not x.is_finite():
                    return []
                mantissa, exponent = map(int, x.abs_upper().man_exp())
                exponent += mantissa.bit_length()
                starts.append((complex(x.mid() / arb(2) ** exponent), exponent))
        # The iteration needs distinct points, off the real axis.
        return [(z * (1 + 2.0**-46 * (k + 1) * 1j ** (k + 0.5)), shift) for k, (z, shift) in enumerate(starts)]

    def _in_discs(self, piece: Piece, unpaired: ComplexPolynomial, guesses: Sequence[Guess]) -> list[ComplexRoot]:
        discs = Discs(piece.polynomial, guesses)

        def attempt(bits: int) -> list[ComplexRoot] | None:
            if (enclosed := discs.rounded(bits)) is None:
                return None
            counts = [piece.multiplicity] * len(enclosed)
            if piece.unpaired:
                q = unpaired.in_balls()
                vanishing = [q(root.ball).contains(0) for root in enclosed]
                # It vanishes at exactly half of them, so that any more are still in doubt.
                if 2 * sum(vanishing) != len(enclosed):
                    return None
                counts = [piece.multiplicity + piece.unpaired * vanishes for vanishes in vanishing]
            kept = [i for i, count in enumerate(counts) if count]
            return self._described([enclosed[i] for i in kept], [counts[i] for i in kept])

        return balls.sharpen(attempt)

    def _described(self, roots: Sequence[Enclosed], counts: Sequence[int]) -> list[ComplexRoot] | None:
        if any(cmath.isinf(root.value) for root in roots):
            raise ResultOverflowError("a root overflows a double", "coefficients")
        simple = [root.ball for root, count in zip(roots, counts, strict=True) if count == 1]
        if (conditions := self._conditions(simple) if simple else []) is None:
            return None
        remaining = iter(conditions)
        return [
            ComplexRoot(root.value, root.error_bound, count, next(remaining) if count == 1 else math.inf)
            for root, count in zip(roots, counts, strict=True)
        ]

    def _conditions(self, roots: Sequence[acb]) -> list[float] | None:
        series, slope = self._series, self._p.in_balls().derivative()
        divisors = [abs(z * slope(z)) for z in roots]
        if any(divisor.rel_accuracy_bits() < _CONDITION_BITS for divisor in divisors):
            return None
        # An array of balls, so that the basis is walked once for all the roots.
        t: Any = np.array([z.mid() * series.scale + series.offset for z in roots], dtype=object)
        sizes = np.array([arb(0)] * len(roots), dtype=object)
        terms = zip(series.coefficients, self._imaginary_coefficients, functions_at(series.space, t), strict=False)
        for real, imaginary, functions in terms:
            effort.check()
            if real or imaginary:
                sizes = sizes + abs(functions) * abs(acb(real, imaginary))
        # An absolute accuracy will do where every term vanishes at the root.
        ratios = [size / divisor for size, divisor in zip(sizes, divisors, strict=True)]
        if not all(ratio.rad() < (ratio.mid() + 2.0**-30) * 2.0**-_CONDITION_BITS for ratio in ratios):
            return None
        return [nearest(balls.ends(ratio.mid())[0]) for ratio in ratios]


def _without_zeros(p: ComplexPolynomial) -> tuple[int, ComplexPolynomial]:
    zeros = next(k for k in range(p.degree + 1) if p.real[k] or p.imaginary[k])
    return zeros, ComplexPolynomial(p.real.right_shift(zeros), p.imaginary.right_shift(zeros))


def _are_close(groups: Iterable[list[complex]]) -> bool:
    """Whether a root of one piece is close to a root of another."""
    pairs = ((z, w) for first, second in combinations(groups, 2) for z in first for w in second)
    return any(abs(z / 4 - w / 4) <= _CLOSE * abs(z / 4) for z, w in pairs)


def _by_kernel(
    p: ComplexPolynomial, starts: list[Guess], sweeps: int | None = None
) -> tuple[list[ComplexRoot], list[Guess]]:
    """Every root, or else a guess for each."""
    most = p.degree + _SPARE_SWEEPS if sweeps is None else sweeps

    def may_go_on(done: int) -> bool:
        effort.check()
        return done < most

    def packed(x: fmpz) -> bytes:
        return int(x).to_bytes(x.bit_length() // 8 + 1, "little", signed=True)

    effort.check(p.bits)
    real, imaginary = p.real.numer() * p.imaginary.denom(), p.imaginary.numer() * p.real.denom()
    whole = [(packed(real[k]), packed(imaginary[k])) for k in range(p.degree + 1)]
    rows, guesses = native.complex_roots_of_integers(whole, starts, may_go_on)
    return [ComplexRoot(*row) for row in rows], guesses
