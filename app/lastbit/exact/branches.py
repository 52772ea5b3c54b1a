"""Whether paths cross or touch, from the order of their branches. Derivation: docs/path-intersections.md."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from flint import fmpq, fmpq_poly

from lastbit.exact import balls
from lastbit.exact.algebraic import Algebraic, rational_between, sign
from lastbit.exact.curves import ExactCurve
from lastbit.exact.ratios import Ratio
from lastbit.exact.real_roots import real_roots

# Anticlockwise. A branch that leans at all is to the right or to the left.
_RIGHT, _UP, _LEFT, _DOWN = range(4)


class Branch:
    """A short piece of a curve that is no point: from the parameter `start`, forwards (`way` 1) or back (-1)."""

    def __init__(self, curve: ExactCurve, start: Algebraic, way: int) -> None:
        self.curve, self.start, self.way = curve, start, way
        self.x, self.y = curve.coordinates
        #: Times a positive function.
        self.velocity = [each.derivative().top for each in curve.coordinates]

    @cached_property
    def sector(self) -> int:
        along_x, along_y = self.velocity
        if along_x.is_zero():
            return _UP if self._drift(along_y) > 0 else _DOWN
        return _RIGHT if self._drift(along_x) > 0 else _LEFT

    @cached_property
    def tangent(self) -> list[fmpq_poly]:
        """At `start`, these have its direction."""
        both, way = self.velocity, self.way
        while all(self.start.is_root_of(p) for p in both):
            both, way = [p.derivative() for p in both], way * self.way
        return [way * p for p in both]

    def stop_before(self, events: Sequence[Algebraic]) -> fmpq:
        """A parameter up to which x is monotonic and none of the events lies."""
        marks = [*events, *real_roots(self.velocity[0]), Algebraic.of(int(self.way > 0))]
        ahead = [mark for mark in marks if mark.compare(self.start) == self.way]
        return rational_between(self.start, min(ahead)) if self.way > 0 else rational_between(max(ahead), self.start)

    def point(self, at: fmpq) -> tuple[fmpq, fmpq]:
        return self.x(at), self.y(at)

    def height_over(self, x: fmpq, y: fmpq) -> int:
        """The sign of its height above the point, where it first comes to that x."""
        ahead = [root for root in real_roots(_less(self.x, x)) if root.compare(self.start) == self.way]
        return ahead[0 if self.way > 0 else -1].sign_of(_less(self.y, y))

    def _drift(self, rate: fmpq_poly) -> int:
        """The sign of the change, along the branch, of what has this derivative."""
        way = self.way
        while not (side := self.start.sign_of(rate)):
            rate, way = rate.derivative(), way * self.way
        return side * way


#: The parameters, on each branch's curve, of all that the two curves share.
Events = Callable[[Branch, Branch], tuple[list[Algebraic], list[Algebraic]]]


def interleave(firsts: Sequence[Branch], seconds: Sequence[Branch], events: Events) -> bool:
    """Whether two paths' branches alternate round their common start. None may run along one of the other path."""
    return sum(_precedes(a, b, events) for a in firsts for b in seconds) % 2 == 1


def _precedes(a: Branch, b: Branch, events: Events) -> bool:
    if a.sector != b.sector:
        return a.sector < b.sector
    if turn := _turn(a, b):
        return turn > 0
    # Until they meet again one stays above the other, so a single x tells which.
    on_a, on_b = events(a, b)
    p, q = a.point(a.stop_before(on_a)), b.point(b.stop_before(on_b))
    rightwards = a.sector == _RIGHT
    b_is_above = b.height_over(*p) > 0 if (p[0] < q[0]) == rightwards else a.height_over(*q) < 0
    return b_is_above == rightwards


def _turn(a: Branch, b: Branch) -> int:
    """The sign of the tangents' cross product, or 0 if it is not plain."""
    if a.start.is_rational and b.start.is_rational:
        (ax, ay), (bx, by) = ([p(each.start.low) for p in each.tangent] for each in (a, b))
        return sign(ax * by - ay * bx)
    with balls.working_precision(2 * balls.FIRST_BITS):
        u, v = ([each.start.value_of(p, balls.FIRST_BITS) for p in each.tangent] for each in (a, b))
        return sign(u[0] * v[1] - u[1] * v[0])


def parameters_at(curve: ExactCurve, x: fmpq, y: fmpq) -> list[Algebraic]:
    """Where a curve that is no point passes through (x, y)."""
    return real_roots(_less(curve.coordinates[0], x).gcd(_less(curve.coordinates[1], y)))


def _less(coordinate: Ratio, level: fmpq) -> fmpq_poly:
    return coordinate.top - level * coordinate.bottom
