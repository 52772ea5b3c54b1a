"""Whole kernels put together from the models' steps, in the order in which comparison.cpp runs the real ones."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from operator import add
from random import Random

from proofs import kernels
from proofs.balls import Ball, BallSum, radius_of_ball_quotient, radius_of_quotient, radius_of_root
from proofs.doubles import Doubles, size, value
from proofs.machine import Pair
from proofs.script import ONE, ZERO, Real, U

DEGREE = 4
Line = tuple[str, list[Real]]


def _stored(random: Random, low: float, high: float) -> list[Real]:
    rest, limbs = Fraction(low) + Fraction(high - low) * Fraction(random.getrandbits(400), 2**400), []
    for _ in range(6):
        limbs.append(Real.of(float(rest)))
        rest -= value(limbs[-1])
    return limbs


def _ball(limbs: list[Real], radius: Real = ZERO) -> Ball:
    return Ball(limbs, [size(limb) for limb in limbs], radius, ZERO)


def _stored_ball(limbs: list[Real], length: int) -> Ball:
    return _ball(limbs[:length], size(limbs[length]) * 2)


def _ball_lines(name: str, ball: Ball) -> list[Line]:
    return [*((name, [limb]) for limb in ball.limbs), ("radius", [ball.radius])]


class Replay:
    """One random sample, with x and its mapped parameter in [0, 1]."""

    def __init__(self, m: Doubles, random: Random) -> None:
        self.m = m
        self.x, self.y = (_stored(random, 0, 1)[0] for _ in range(2))
        self.knots = [_stored(random, start, start + 1)[0] for start in (-3, -2, -1, 1, 2, 3)]
        self.zero, self.one, self.scale = (_stored(random, *ends) for ends in ((-0.2, 0), (1, 2), (0.5, 0.8)))
        # Between numbers of like size, most of TwoSum's corrections would be zero.
        sizes = [2.0 ** -random.randrange(6) for _ in range(3 * DEGREE)]
        self.numbers = [_stored(random, -most, most) for most in sizes]
        self.pairs = [Pair(*limbs[:2]) for limbs in self.numbers]
        self.terms = self.pairs[: DEGREE + 1]

    def inputs(self) -> list[float]:
        """The fields of `Sample`."""
        rows = [[self.x, self.y], self.knots, self.zero, self.one, self.scale, *self.numbers]
        return [float(value(x)) for row in rows for x in row]

    def lines(self) -> Iterator[Line]:
        for name, pair in (*self._of_pairs(), *self._of_series(), *self._of_splines()):
            yield name, list(pair)
        for length in (2, 3, 5):
            a, b, c = (_stored_ball(limbs, length) for limbs in self.numbers[:3])
            yield from _ball_lines("ball_product", self._plus_product(a, b, c))
            yield from _ball_lines("ball_quotient", self._ball_quotient(a, b))
        yield from _ball_lines("quotient", self._quotient())
        yield from _ball_lines("ball_sqrt", self._root(_stored_ball(self.scale, 2)))

    def _of_pairs(self) -> Iterator[tuple[str, Pair]]:
        m, t, rest = self.m, Pair(self.x, ZERO), self.m.two_sum(ONE, -self.x)
        yield "times_double", m.times_double(self.pairs[0], self.x)
        yield "third_coordinate", m.plus_double(rest, -self.y)
        yield "less_knot", m.plus_double(self.pairs[0], -self.x)
        yield "vs_ratio", kernels.vs_ratio(m, t, rest) if value(self.x) < 0.5 else kernels.vs_ratio(m, rest, t)

    def _of_series(self) -> Iterator[tuple[str, Pair]]:
        m, plain, mapped = self.m, Pair(self.x, ZERO), self._mapped(self.zero)
        yield "monomial", self._horner(plain, self.terms, ratio_is_pair=False)
        for t, rest in ((plain, m.two_sum(ONE, -self.x)), (mapped, -self._mapped(self.one))):
            forward = self._bernstein(t, rest, self.terms)
            yield "forward", forward
            yield "mirrored", forward if value(t.hi) < 0.5 else self._bernstein(rest, t, self.terms[::-1])
            yield "chebyshev", self._chebyshev(t, t is mapped)
            yield "three_term", self._three_term(t)
        yield "mapped_monomial", self._horner(mapped, self.terms)
        basis, scale = self.pairs[DEGREE + 1 : 2 * DEGREE + 2], ZERO
        for c, function in zip(self.terms, basis, strict=True):
            scale = m.mul_add(size(c.hi), size(function.hi), scale)
        yield "offset_sum", self._offset_sum(scale, basis)
        old, term = (Pair(m.rounded(pair.hi + 12), pair.lo) for pair in self.pairs[:2])
        yield "in_powers", kernels.in_powers(m, Pair(old.hi - 12, old.lo), self.x, term, 41 * U)[0]
        for added in (self.pairs[3], None):
            yield "complex", kernels.complex_part(m, self.pairs[0], self.pairs[1], self.pairs[2], self.y, added)

    def _mapped(self, origin: list[Real]) -> Pair:
        difference = kernels.less_origin(self.m, self.m.two_sum(self.x, -origin[0]), origin[1], origin[2])
        return self.m.two_sum(*self.m.multiply(difference, Pair(*self.scale[:2])))

    def _horner(self, ratio: Pair, terms: list[Pair], ratio_is_pair: bool = True) -> Pair:
        return reduce(lambda old, c: kernels.nested(self.m, old, ratio, c, ratio_is_pair), reversed(terms))

    def _bernstein(self, top: Pair, bottom: Pair, terms: list[Pair]) -> Pair:
        m, square = self.m, self.m.multiply(bottom, bottom)
        return m.multiply(self._horner(m.divide(top, bottom), terms), m.multiply(square, square))

    def _offset_sum(self, scale: Real, basis: list[Pair]) -> Pair:
        total = Pair(scale * 4, ZERO)
        for c, function in zip(self.terms, basis, strict=True):
            total = kernels.on_offset(self.m, total, c, function)
        return Pair(total.hi - scale * 4, total.lo)

    def _chebyshev(self, t: Pair, mapped: bool) -> Pair:
        m, functions, twice = self.m, [t, Pair(ONE, ZERO)], Pair(t.hi * 2, t.lo * 2)
        most_low = Fraction(5 if mapped else 3, 2) * (DEGREE + 1) ** 2 * U
        for _ in range(DEGREE):
            functions.append(kernels.chebyshev(m, twice, functions[-1], functions[-2], mapped, most_low)[0])
        scale = reduce(lambda total, c: m.rounded(total + size(c.hi)), self.terms, ZERO)
        return self._offset_sum(scale, functions[1:])

    def _three_term(self, t: Pair) -> Pair:
        m, total, last, before = self.m, self.terms[0], Pair(ONE, ZERO), Pair(ZERO, ZERO)
        for k in range(DEGREE):
            a, b, c = self.pairs[3 * k : 3 * k + 3]
            last, before = kernels.three_term(m, kernels.plus_product(m, a, t, b), last, c, before), last
            total = kernels.plus_term(m, total, self.terms[k + 1], last)
        return total

    def _of_splines(self) -> Iterator[tuple[str, Pair]]:
        m, knots = self.m, self.knots
        offsets = [m.two_sum(self.x, -knot) for knot in knots]

        def ratios(left: int, right: int) -> tuple[Pair, Pair]:
            width = m.two_sum(knots[right], -knots[left])
            return m.divide(-offsets[right], width), m.divide(offsets[left], width)

        (first, second), (falling, rising), (next_falling, next_rising) = ratios(2, 3), ratios(1, 3), ratios(2, 4)
        middle = kernels.cox_de_boor(m, first, rising, second, next_falling)
        basis = m.multiply(first, falling), middle, m.multiply(second, next_rising)
        yield "spline", reduce(m.pair_sum, (m.times_double(f, self.pairs[i].hi) for i, f in enumerate(basis)))
        yield "taylor", reduce(lambda old, c: kernels.plus_product(m, old, offsets[2], c), self.pairs[2::-1])

    def _plus_product(self, start: Ball, a: Ball, b: Ball) -> Ball:
        total = BallSum(self.m, len(start.limbs))
        total.add(start)
        total.add_product(a, b)
        return _ball(list(total.limbs.values()), total.whole_radius)

    def _distilled(self, ball: Ball) -> Ball:
        limbs = list(ball.limbs)
        for _ in range(1 if len(limbs) == 2 else len(limbs)):
            for i in range(len(limbs) - 1, 0, -1):
                limbs[i - 1 : i + 1] = self.m.two_sum(limbs[i - 1], limbs[i])
        return _ball(limbs, ball.radius)

    def _ball_quotient(self, a: Ball, b: Ball) -> Ball:
        m, rest, b, limbs = self.m, self._distilled(a), self._distilled(b), []
        inverse = m.rounded(m.over(ONE, b.limbs[0]))
        for _ in a.limbs:
            limbs.append(m.rounded(rest.limbs[0] * inverse))
            rest = self._distilled(self._plus_product(rest, _ball([-limbs[-1]]), b))
        return _ball(limbs, radius_of_ball_quotient(m, reduce(add, rest.sizes) + rest.radius, size(inverse)))

    def _quotient(self) -> Ball:
        m, q, below = self.m, self.m.divide(*self.pairs[:2]), size(self.pairs[1].hi)
        top_radius, bottom_radius = (_stored_ball(limbs, 2).radius for limbs in self.numbers[:2])
        radius = m.over(radius_of_quotient(top_radius, bottom_radius, size(q.hi), below), below)
        return _ball(list(m.two_sum(*q)), radius)

    def _root(self, square: Ball) -> Ball:
        m, root = self.m, Real.of(math.sqrt(value(square.limbs[0] + square.limbs[1])))
        rest = self._plus_product(square, _ball([-root]), _ball([root]))
        half_inverse = m.rounded(m.over(Real.of(0.5), root))
        step = m.rounded(m.rounded(rest.limbs[0] + rest.limbs[1]) * half_inverse)
        return _ball([root, step], radius_of_root(rest.radius, size(step), half_inverse))
