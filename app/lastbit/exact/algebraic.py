"""A real algebraic number: the one root of a square-free polynomial in an interval."""

from __future__ import annotations

import math
from functools import cached_property

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from lastbit.exact import balls, effort
from lastbit.exact.conversion import T
from lastbit.exact.rounding import binary_exponent, nearest, tie_between


def sign(x: fmpz | fmpq | arb) -> int:
    """0 for a ball that holds zero."""
    return int(x > 0) - int(x < 0)


class Algebraic:
    """Rational if `low == high`. Otherwise the polynomial changes sign strictly between them."""

    def __init__(self, polynomial: fmpz_poly, low: fmpq, high: fmpq, multiplicity: int = 1) -> None:
        if polynomial.degree() == 1:
            low = high = fmpq(-polynomial[0], polynomial[1])
        self.polynomial, self.low, self.high = polynomial, low, high
        #: As a root of the polynomial that was solved.
        self.multiplicity = multiplicity
        #: That polynomial has no other root in this closed interval.
        self.alone = (low, high)
        self._leap = 2
        self._spare_bits = 64
        self._at_low, self._at_high = self._near_value(low), self._near_value(high)
        # No interval round the root 0 would ever have a small relative width.
        if low < 0 < high:
            self._cut(fmpq(0))

    @classmethod
    def of(cls, x: fmpq | int) -> Algebraic:
        x = fmpq(x)
        return cls(fmpz_poly([-x.p, x.q]), x, x)

    @property
    def is_rational(self) -> bool:
        """Whether it is known to be."""
        return bool(self.low == self.high)

    def refine(self) -> None:
        """One step of Abbott's quadratic interval refinement: the secant picks one of 2^leap parts."""
        if self.is_rational:
            return
        effort.check(self.polynomial.degree() * (self.high.height_bits() + self._leap))
        parts = 1 << self._leap
        width = (self.high - self.low) / parts
        below, above = abs(self._at_low.p) * self._at_high.q, abs(self._at_high.p) * self._at_low.q
        guess = self.low + min(max(int(2 * parts * below // (below + above) + 1) // 2, 1), parts - 1) * width
        self._cut(guess)
        if self.high - self.low > width:
            self._cut(guess + width if self.low == guess else guess - width)
        self._leap = 2 * self._leap if self.high - self.low <= width else max(2, self._leap // 2)

    def ball(self, bits: int) -> arb:
        """An enclosure with this many correct bits, at the working precision."""
        while (self.high - self.low) * (1 << bits) > abs(self.low):
            self._leap = min(self._leap, bits)
            self.refine()
        return arb(self.low) if self.is_rational else arb(self.low).union(arb(self.high))

    def value_of(self, p: fmpq_poly, bits: int) -> arb:
        if self.is_rational:
            return arb(p(self.low))
        return arb(p.numer()(self.ball(bits))) / p.denom()

    def ratio_of(self, top: fmpq_poly, bottom: fmpq_poly | None, bits: int) -> arb:
        return self.value_of(top, bits) if bottom is None else self.value_of(top, bits) / self.value_of(bottom, bits)

    def is_root_of(self, p: fmpq_poly) -> bool:
        if self.is_rational:
            return bool(p(self.low) == 0)
        common = self.polynomial.gcd(p.numer())
        return sign(common(self.low)) != sign(common(self.high))

    def sign_of(self, p: fmpq_poly) -> int:
        if self.is_rational:
            return sign(p(self.low))

        def attempt(bits: int) -> int | None:
            return sign(self.value_of(p, bits)) or (0 if bits == balls.FIRST_BITS and self.is_root_of(p) else None)

        return balls.sharpen(attempt)

    def rounded(self, p: fmpq_poly = T, bottom: fmpq_poly | None = None) -> float:
        """The double nearest p, or p / bottom, at this number; infinite on overflow. The bottom is positive there."""
        below_line = fmpq_poly([1]) if bottom is None else bottom

        def attempt(bits: int) -> float | None:
            if not (value := self.ratio_of(p, bottom, bits)).is_finite():
                return None
            low, high = balls.ends(value)
            below, above = nearest(low), nearest(high)
            if below == above:
                return below + 0.0
            if low <= 0 <= high:
                return 0.0 if self.is_root_of(p) else None
            if math.nextafter(below, math.inf) != above:
                return None
            tie = tie_between(below, above)
            return (nearest(tie), above, below)[self.sign_of(p - tie * below_line)] + 0.0

        return nearest(p(self.low) / below_line(self.low)) + 0.0 if self.is_rational else balls.sharpen(attempt)

    def compare(self, other: Algebraic) -> int:
        """-1, 0 or 1."""
        if self is other:
            return 0
        if other.is_rational:
            inside = self.low <= other.low <= self.high
            return self.sign_of(T - other.low) if inside else sign(self.low - other.low)
        if self.is_rational:
            return -other.compare(self)
        low, high = max(self.low, other.low), min(self.high, other.high)
        if low < high:
            common = self.polynomial.gcd(other.polynomial)
            if sign(common(low)) != sign(common(high)):
                return 0
        while max(self.low, other.low) < min(self.high, other.high):
            max(self, other, key=lambda x: x.high - x.low).refine()
        return self.compare(other) if self.is_rational or other.is_rational else sign(self.low - other.low)

    def __lt__(self, other: Algebraic) -> bool:
        return self.compare(other) < 0

    @cached_property
    def minimal_polynomial(self) -> fmpq_poly:
        if self.is_rational:
            return T - self.low
        return next(p for factor, _ in self.polynomial.factor()[1] if self.is_root_of(p := fmpq_poly(factor)))

    def _near_value(self, x: fmpq) -> fmpq:
        """The polynomial's value with the right sign, and with enough correct bits for the next secants."""
        p, wanted = self.polynomial, 4 * self._leap
        # Balls pay only where they are much shorter than the exact value.
        while 8 * (bits := x.height_bits() + wanted + self._spare_bits) < p.degree() * x.height_bits():
            with balls.working_precision(bits):
                if (value := p(arb(x))).rel_accuracy_bits() >= wanted:
                    return balls.ends(value.mid())[0]
            self._spare_bits *= 2
        return p(x)

    def _cut(self, x: fmpq) -> None:
        value = self._near_value(x)
        side = sign(value) * sign(self._at_low)
        if side >= 0:
            self.low, self._at_low = x, value
        if side <= 0:
            self.high, self._at_high = x, value


def rational_between(below: Algebraic, above: Algebraic) -> fmpq:
    """A short dyadic number strictly between two different numbers."""
    while below.high >= above.low:
        max(below, above, key=lambda x: x.high - x.low).refine()
    gap = above.low - below.high
    unit = fmpq(2) ** (binary_exponent(gap) - 2)
    return ((below.high / unit).floor() + 1) * unit
