"""Isolates the real roots of a rational polynomial by Descartes's rule of signs."""

from __future__ import annotations

import math
from itertools import pairwise

from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz, fmpz_poly

from lastbit.exact import balls, effort
from lastbit.exact.algebraic import Algebraic, sign
from lastbit.exact.rounding import binary_exponent

UNIT = (fmpq(0), fmpq(1))
_SHIFT = fmpz_poly([1, 1])


def real_roots(p: fmpq_poly | fmpz_poly, interval: tuple[fmpq, fmpq] | None = UNIT) -> list[Algebraic]:
    """The distinct roots of a nonzero polynomial in a closed interval, or anywhere for None; ascending."""
    integral = p.numer() if isinstance(p, fmpq_poly) else p
    if integral.degree() < 1:
        return []
    effort.check(integral.degree() * integral.height_bits())
    factors = integral.factor_squarefree()[1]
    square_free = math.prod((factor for factor, _ in factors), start=fmpz_poly([1]))
    bound = fmpq(2) ** _root_exponent(square_free.coeffs())
    low, high = (-bound, bound) if interval is None else (max(interval[0], -bound), min(interval[1], bound))
    if low > high:
        return []
    roots = []
    for a, b in _Isolation(square_free).run(low, high):
        # Exactly one factor vanishes on a rational root, or changes sign across an interval.
        factor, power = next((f, k) for f, k in factors if len(factors) == 1 or sign(f(a)) * sign(f(b)) <= 0)
        roots.append(Algebraic(factor, a, b, power))
    return roots


def _root_exponent(coefficients: list[fmpz]) -> int:
    """Every root is smaller than 2 to this power (Fujiwara's bound)."""
    *lower, top = (c.bit_length() for c in coefficients)
    return 1 + max((-((top - size - 1) // (len(lower) - i)) for i, size in enumerate(lower) if size), default=0)


class _Isolation:
    def __init__(self, square_free: fmpz_poly) -> None:
        self._p = fmpq_poly(square_free)
        self._rational: list[fmpq] = []
        self._bits = 256
        nonzero = square_free.coeffs()[square_free[0] == 0 :]
        self._least_exponent = -_root_exponent(nonzero[::-1])

    def run(self, low: fmpq, high: fmpq) -> list[tuple[fmpq, fmpq]]:
        """Closed intervals that each hold one root, as both ends or strictly inside."""
        self._take_out(low)
        self._take_out(high)
        found = []
        waiting = [(low, high, self._changes(low, high), 2)] if low < high else []
        while waiting:
            a, b, changes, leap = waiting.pop()
            if changes == 1:
                found.append(self._clear_of_rational_roots(a, b))
            elif changes > 1:
                if leap > 2 and (cluster := self._leap_to_cluster(a, b, changes, leap)):
                    waiting.append((*cluster, changes, 2 * leap))
                    continue
                middle = self._middle(a, b)
                self._take_out(middle)
                for part in ((a, middle), (middle, b)):
                    count = self._changes(*part)
                    waiting.append((*part, count, max(3, leap // 2) if count == changes else 2))
        return sorted(found + [(x, x) for x in self._rational])

    def _take_out(self, x: fmpq) -> None:
        if self._p(x) == 0:
            self._rational.append(x)
            self._p //= fmpq_poly([-x, 1])

    def _changes(self, a: fmpq, b: fmpq) -> int:
        """Changes of sign in the Bernstein coefficients: the count of roots in (a, b), plus an even number."""
        return sum(x != y for x, y in pairwise(filter(None, self._signs(a, b))))

    def _signs(self, a: fmpq, b: fmpq) -> list[int]:
        n, p = self._p.degree(), self._p.numer()
        exact_bits = p.height_bits() + n * max(a.height_bits(), b.height_bits())
        # Balls pay only where they are much shorter than the exact numbers.
        while 8 * self._bits < exact_bits:
            effort.check(n * self._bits)
            with balls.working_precision(self._bits):
                near = arb_poly(p)(arb_poly([arb(a), arb(b - a)]))
                signs = [*map(sign, arb_poly(near.coeffs()[::-1])(arb_poly(_SHIFT)).coeffs())]
            if all(signs):
                return signs
            self._bits *= 2
        effort.check(n * exact_bits)
        local = self._p(fmpq_poly([a, b - a])).numer()
        return [*map(sign, fmpz_poly(local.coeffs()[::-1])(_SHIFT).coeffs())]

    def _middle(self, a: fmpq, b: fmpq) -> fmpq:
        """Zero, then the middle exponent, then the middle value: roots may span the whole range of doubles."""
        if a < 0 < b:
            return fmpq(0)
        near, far = sorted((abs(a), abs(b)))
        least, most = binary_exponent(near) if near else self._least_exponent, binary_exponent(far)
        return sign(a + b) * fmpq(2) ** ((least + most) // 2) if most - least > 8 else (a + b) / 2

    def _leap_to_cluster(self, a: fmpq, b: fmpq, changes: int, leap: int) -> tuple[fmpq, fmpq] | None:
        """Newton's step for a multiple root, after Sagraloff. A part with all the changes has all the roots."""
        middle, width = (a + b) / 2, (b - a) / (1 << leap)
        p = self._p.numer()
        with balls.working_precision(self._bits + 2 * changes * (middle.height_bits() + leap)):
            place = (middle - a - changes * p(arb(middle)) / p.derivative()(arb(middle))) / width + 0.5
        if not 0 < place < 2 << leap:
            return None
        index = balls.ends(place.mid())[0].floor()
        low, high = max(a, a + (index - 1) * width), min(b, a + (index + 1) * width)
        fits = low < high and self._p(low) != 0 and self._p(high) != 0 and self._changes(low, high) == changes
        # The count may be from before a rational root was divided out, and both must be of one polynomial.
        fits = fits and (not self._rational or self._changes(a, b) == changes)
        return (low, high) if fits else None

    def _clear_of_rational_roots(self, a: fmpq, b: fmpq) -> tuple[fmpq, fmpq]:
        if a in self._rational or b in self._rational:
            root = Algebraic(self._p.numer(), a, b)
            while root.low in self._rational or root.high in self._rational:
                root.refine()
            return root.low, root.high
        return a, b
