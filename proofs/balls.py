"""Balls (native/arithmetic/ball.hpp, ball_quotient.hpp) and the quotient of enclosures (evaluate/rounding.hpp).

A ball's radius is summed exactly here. kRadiusMargin covers its own roundings.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import add

from proofs.catalogue import proof
from proofs.machine import HIGHER_ORDER, Machine
from proofs.script import ONE, ZERO, Real, U


@dataclass
class Ball:
    limbs: list[Real]
    sizes: list[Real]
    radius: Real
    member: Real

    @staticmethod
    def any(m: Machine, length: int) -> "Ball":
        """Limbs of any signs and sizes, in any order, and any number in the ball."""
        sizes, radius = [m.size("size") for _ in range(length)], m.size("radius")
        limbs = [size * m.within("sign", 1) for size in sizes]
        return Ball(limbs, sizes, radius, m.named(reduce(add, limbs) + radius * m.within("place", 1)))


class BallSum:
    def __init__(self, m: Machine, length: int) -> None:
        self.m, self.last = m, length - 1
        self.limbs: dict[int, Real] = {}
        self.rounded, self.radius = ZERO, ZERO

    def add(self, a: Ball) -> None:
        for i, limb in enumerate(a.limbs):
            self._add_at(min(i, self.last), limb)
        self.radius += a.radius

    def add_product(self, a: Ball, b: Ball) -> None:
        for i, x in enumerate(a.limbs):
            for j, y in enumerate(b.limbs):
                if i + j < self.last:
                    hi, lo = self._split(x * y)
                    self._add_at(i + j, hi)
                    self._add_at(i + j + 1, lo)
                elif i + j == self.last:
                    self._add_at(self.last, self._charged(x * y))
                else:
                    self.radius += a.sizes[i] * b.sizes[j]
        self.radius += a.radius * (reduce(add, b.sizes) + b.radius) + b.radius * reduce(add, a.sizes)

    def claim_holds(self, x: Real) -> None:
        self.m.claim_radius(reduce(add, self.limbs.values()) - x, self.rounded * U + self.radius)

    def _add_at(self, level: int, x: Real) -> None:
        for i in range(level, self.last + 1):
            if i not in self.limbs:
                self.limbs[i] = x
                return
            if i < self.last:
                self.limbs[i], x = self._split(self.limbs[i] + x)
            else:
                self.limbs[i] = self._charged(self.limbs[i] + x)

    def _split(self, x: Real) -> tuple[Real, Real]:
        """TwoSum or TwoProd: all that is used is that the parts add up."""
        low = self.m.within("low", 2**1024)
        return x - low, low

    def _charged(self, x: Real) -> Real:
        """A rounding is at most u times the size of its result, and that size goes on the bill."""
        size = self.m.size("result")
        self.rounded += size
        return x + size * self.m.within("e", U)


@proof(1 - 2**-20, limbs=((2, 2), (2, 3), (3, 3), (5, 5)))
def ball_sum(m: Machine, limbs: tuple[int, int]) -> None:
    total, a, b = BallSum(m, limbs[0]), Ball.any(m, limbs[0]), Ball.any(m, limbs[1])
    total.add(a)
    total.add(b)
    total.claim_holds(a.member + b.member)


@proof(1 - 2**-20, limbs=((2, 1), (2, 2), (3, 2), (3, 3), (5, 5)), onto_sum=(False, True))
def ball_product(m: Machine, limbs: tuple[int, int], onto_sum: bool) -> None:
    total, a, b = BallSum(m, limbs[0]), Ball.any(m, limbs[0]), Ball.any(m, limbs[1])
    exact = a.member * b.member
    if onto_sum:
        start = Ball.any(m, limbs[0])
        total.add(start)
        exact += start.member
    total.add_product(a, b)
    total.claim_holds(exact)


def shrunk(m: Machine, x: Real) -> Real:
    """A rounding in a radius, in the form that keeps the sizes as factors."""
    return x * (ONE + m.within("e", U))


@proof(1 - 2**-8)
def ball_quotient(m: Machine) -> None:
    """With the divisor's first limb 1. The error is (a - q b) / b, and the last remainder's ball holds a - q b."""
    b = ONE + m.within("doubt", Fraction(1 + 2**-10) / 2**10)
    rest = m.size("rest")
    factor = shrunk(m, shrunk(m, ONE) * (1 + 2**-8))
    m.claim_radius(rest * m.within("place", 1), shrunk(m, shrunk(m, rest) * factor) * b)


@proof(63 / 64)
def quotient_radius(m: Machine) -> None:
    """With the denominator's high part 1, and the pairs' quotient of weight 4. Both sides are times the denominator."""
    top_radius, bottom_radius, ratio = m.size("top_radius"), m.size("bottom_radius"), m.size("ratio")
    bottom = ONE + m.within("doubt", Fraction(2**-10) + 4 * U)
    bottom_pair = bottom + bottom_radius * m.within("place", 1)
    top = ratio * bottom_pair + top_radius * m.within("place", 1)
    q = ratio * (ONE + m.within("error", 48 * U**2))
    q_size = ratio * (ONE + m.within("low", 4 * U * HIGHER_ORDER))
    # Eight roundings at most follow any term: three in the bracket, the division, 1.01 and its product, two sums.
    roundings = m.between("roundings", 1 - 8 * U, 1)
    radius = ((top_radius + q_size * bottom_radius) * 1.01 + q_size * (64 * U**2)) * roundings
    m.claim_radius(q * bottom - top, radius * bottom)
