"""Balls (native/arithmetic/ball*.hpp) and the quotient of enclosures (evaluate/rounding.hpp).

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
                    hi, lo = self.m.split(x * y)
                    self._add_at(i + j, hi)
                    self._add_at(i + j + 1, lo)
                elif i + j == self.last:
                    self._add_at(self.last, self._charged(x * y))
                else:
                    self.radius += a.sizes[i] * b.sizes[j]
        self.radius += a.radius * (reduce(add, b.sizes) + b.radius) + b.radius * reduce(add, a.sizes)

    @property
    def whole_radius(self) -> Real:
        return self.rounded * U + self.radius

    def claim_holds(self, x: Real) -> None:
        self.m.claim_radius(reduce(add, self.limbs.values()) - x, self.whole_radius)

    def _add_at(self, level: int, x: Real) -> None:
        for i in range(level, self.last + 1):
            if i not in self.limbs:
                self.limbs[i] = x
                return
            if i < self.last:
                self.limbs[i], x = self.m.split(self.limbs[i] + x)
            else:
                self.limbs[i] = self._charged(self.limbs[i] + x)

    def _charged(self, x: Real) -> Real:
        result, size = self.m.rounded_with_size(x)
        self.rounded += size
        return result


@proof(1 - 2**-20, limbs=((2, 2), (2, 3), (3, 3), (5, 5)))
def ball_sum(m: Machine, limbs: tuple[int, int]) -> None:
    total, a, b = BallSum(m, limbs[0]), Ball.any(m, limbs[0]), Ball.any(m, limbs[1])
    total.add(a)
    total.add(b)
    total.claim_holds(a.member + b.member)


@proof(
    1 - 2**-20,
    limbs=((2, 1, 1), (2, 1, 2), (2, 2, 1), (2, 2, 2), (2, 3, 2), (3, 3, 2), (3, 3, 3), (5, 1, 5), (5, 5, 5)),
    onto_sum=(False, True),
)
def ball_product(m: Machine, limbs: tuple[int, int, int], onto_sum: bool) -> None:
    """`limbs` are those of the result and of the two factors."""
    total, a, b = BallSum(m, limbs[0]), Ball.any(m, limbs[1]), Ball.any(m, limbs[2])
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


def radius_of_ball_quotient(m: Machine, rest: Real, inverse: Real) -> Real:
    return shrunk(m, shrunk(m, rest) * shrunk(m, inverse * (1 + 2**-8)))


@proof(1 - 2**-8)
def ball_quotient(m: Machine) -> None:
    """With the divisor's first limb 1. The error is (a - q b) / b, and the last remainder's ball holds a - q b."""
    b = ONE + m.within("doubt", Fraction(1 + 2**-10) / 2**10)
    rest = m.size("rest")
    m.claim_radius(rest * m.within("place", 1), radius_of_ball_quotient(m, rest, shrunk(m, ONE)) * b)


def radius_of_root(rest_radius: Real, step_size: Real, half_inverse: Real) -> Real:
    doubt = rest_radius * half_inverse + step_size * (4 * U)
    reach = step_size + doubt
    return reach * half_inverse * reach * 4.5 + doubt


@proof(7 / 8, wide=(False, True))
def ball_sqrt(m: Machine, wide: bool) -> None:
    """With the first limb 1. A ball holds d = X - 1, and sqrt X - 1 = dg = d / 2 - (dg)^2 / 2 for a g in [0, 1]."""
    size, sign, rest_radius = m.size("size"), m.within("sign", 1), m.size("radius") if wide else ZERO
    d, g = size * sign + rest_radius * m.within("place", 1), m.between("g", 0, 1)
    step_size = shrunk(m, shrunk(m, shrunk(m, size * 0.5)))
    error = step_size * sign - (d - d * g * d * g) * 0.5
    m.claim_radius(error, radius_of_root(rest_radius, step_size, Real.of(0.5)))


def radius_of_quotient(top_radius: Real, bottom_radius: Real, q_size: Real, bottom_size: Real = ONE) -> Real:
    """Times the size of the denominator."""
    return (top_radius + q_size * bottom_radius) * 1.01 + q_size * bottom_size * (64 * U**2)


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
    radius = radius_of_quotient(top_radius, bottom_radius, q_size) * roundings
    m.claim_radius(q * bottom - top, radius * bottom)
