"""The operations of native/arithmetic/eft.hpp and pair.hpp, rounding for rounding, and pairs' weights."""

from fractions import Fraction
from typing import NamedTuple

from proofs.script import ONE, ZERO, Constant, Real, Script, U

# Room for the terms of higher order in u. Over 2^19 steps in succession it stays below 1 + 2^-10.
HIGHER_ORDER = 1 + Fraction(1, 2**30)


class Pair(NamedTuple):
    hi: Real
    lo: Real

    def __neg__(self) -> "Pair":
        return Pair(-self.hi, -self.lo)

    @property
    def sum(self) -> Real:
        return self.hi + self.lo


class Machine(Script):
    def two_sum(self, a: Real, b: Real) -> Pair:
        """Assumed exact."""
        return self._with_error(a + b)

    def two_prod(self, a: Real, b: Real) -> Pair:
        """Assumed exact."""
        return self._with_error(a * b)

    def _with_error(self, x: Real) -> Pair:
        error = self.rounding_error(x)
        return Pair(self.named(self.named(x) + error), -error) if x.expanded else Pair(ZERO, ZERO)

    def product_for_sum(self, a: Real, b: Real) -> Real:
        return a * b if self.fma else self.rounded(a * b)

    def mul_add(self, a: Real, b: Real, c: Real) -> Real:
        return self.rounded(self.product_for_sum(a, b) + c)

    def residual(self, a: Real, b: Real, c: Real) -> Real:
        if self.fma:
            return self.rounded(a * b + c)
        product = self.two_prod(a, b)
        return self.rounded(self.rounded(product.hi + c) + product.lo)

    def multiply(self, a: Pair, b: Pair) -> Pair:
        product = self.two_prod(a.hi, b.hi)
        return Pair(product.hi, self.mul_add(a.hi, b.lo, self.mul_add(a.lo, b.hi, product.lo)))

    def times_double(self, a: Pair, b: Real) -> Pair:
        product = self.two_prod(a.hi, b)
        return Pair(product.hi, self.mul_add(a.lo, b, product.lo))

    def over(self, a: Real, b: Real) -> Real:
        assert b is ONE, "scale the divisor so that its high part is 1"
        return a

    def divide(self, a: Pair, b: Pair) -> Pair:
        inverse = self.rounded(self.over(ONE, b.hi))
        quotient = self.rounded(a.hi * inverse)
        rest = self.mul_add(-quotient, b.lo, self.residual(-quotient, b.hi, a.hi))
        return Pair(quotient, self.rounded(self.rounded(rest + a.lo) * inverse))

    def pair_sum(self, a: Pair, b: Pair) -> Pair:
        highs = self.two_sum(a.hi, b.hi)
        return Pair(highs.hi, self.rounded(self.rounded(a.lo + b.lo) + highs.lo))

    def plus_double(self, a: Pair, b: Real) -> Pair:
        """The end of `third_coordinate`, and a periodic parameter's `less_knot`."""
        highs = self.two_sum(a.hi, b)
        return self.two_sum(highs.hi, self.rounded(a.lo + highs.lo))

    def split(self, x: Real) -> Pair:
        """TwoSum or TwoProd in a ball: all that is used is that the parts add up."""
        low = self.within("low", 2**1024)
        return Pair(x - low, low)

    def rounded_with_size(self, x: Real) -> tuple[Real, Real]:
        """A rounding is at most u times the size of its result."""
        size = self.size("result")
        return x + size * self.within("e", U), size

    def pair_for(self, x: Real, weight: Constant, exact: bool = False) -> Pair:
        """Any pair of this weight for x, on the scale 1."""
        low = self.within("low", weight * U)
        error = ZERO if exact else self.within("error", 3 * weight**2 * U**2)
        return Pair(self.named(x - low + error), low)

    def operand(self, weight: Constant, present: bool = True, exact: bool = False) -> tuple[Real, Pair]:
        """Any number on the scale 1 and a pair for it, or zeros."""
        if not present:
            return ZERO, Pair(ZERO, ZERO)
        x = self.within("x", 1)
        return x, self.pair_for(x, weight, exact)

    def quotient_of_one(self, j: int, k: int, exact: bool) -> Pair:
        """`divide` on pairs of weights j and k, scaled so that the true quotient and the divisor's high part are 1."""
        low = self.within("low", k * U * (1 + 4 * U))
        return self.divide(self.pair_for(ONE + low, j * (1 + 4 * U), exact), Pair(ONE, low))

    def claim_weight(self, pair: Pair, x: Real, weight: int) -> None:
        self.claim(pair.sum - x, 3 * weight**2 * U**2)
        self.show(pair.hi - x, weight * U * HIGHER_ORDER)
        self.show(pair.lo, weight * U * HIGHER_ORDER)
