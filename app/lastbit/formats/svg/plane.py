"""Points, affine maps and ellipses in rational numbers, so that every machine gets the same bits."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq, fmpz

from lastbit.core.errors import InputError

Number = Decimal | Fraction | float
Given = tuple[Number, Number]
Vector = tuple[fmpq, fmpq]
Rounded = tuple[float, float]
#: Two radii and a rotation in degrees.
Ellipse = tuple[float, float, float]

#: What is irrational is held to this many bits, far more than the 53 that are kept.
BITS = 160
ZERO, ONE = fmpq(0), fmpq(1)
_UNIT = 1 << (BITS + 32)


def exact(number: Number) -> fmpq:
    return fmpq(*number.as_integer_ratio())


def vector(point: Given) -> Vector:
    return exact(point[0]), exact(point[1])


def nearest(number: fmpq) -> float:
    try:
        return int(number.p) / int(number.q) + 0.0
    except OverflowError:
        raise InputError("a coordinate overflows a double") from None


def rounded(point: Vector) -> Rounded:
    return nearest(point[0]), nearest(point[1])


def dot(p: Vector, q: Vector) -> fmpq:
    return p[0] * q[0] + p[1] * q[1]


def cross(p: Vector, q: Vector) -> fmpq:
    return p[0] * q[1] - p[1] * q[0]


def minus(p: Vector, q: Vector) -> Vector:
    return p[0] - q[0], p[1] - q[1]


def turn(a: Rounded, b: Rounded, c: Rounded) -> int:
    """1 if the way from a through b to c bends from x towards y, -1 if it bends the other way, else 0. Exact."""
    left, right = (b[0] - a[0]) * (c[1] - a[1]), (b[1] - a[1]) * (c[0] - a[0])
    # Each product is within three roundings of the truth.
    if abs(left - right) > 1e-15 * (abs(left) + abs(right)) + 1e-300:
        return 1 if left > right else -1
    area = cross(minus(vector(b), vector(a)), minus(vector(c), vector(a)))
    return int(area > 0) - int(area < 0)


def square_root(number: fmpq) -> tuple[fmpq, bool]:
    """The root to `BITS` bits, and whether it is exact, as every rational root is."""
    top, bottom = number.p, number.q
    if top.is_square() and bottom.is_square():
        return fmpq(top.isqrt(), bottom.isqrt()), True
    scale = fmpq(2) ** (BITS - (top.bit_length() - bottom.bit_length()) // 2)
    return (number * scale * scale).floor().isqrt() / scale, False


def _arc_tangent(x: int) -> int:
    """Of 0 <= x <= 1, in `_UNIT`s, by Euler's series, whose terms at least halve."""
    below = _UNIT * _UNIT + x * x
    ratio, term, total, n = x * x * _UNIT // below, x * _UNIT * _UNIT // below, 0, 0
    while term:
        total, n = total + term, n + 2
        term = term * ratio * n // ((n + 1) * _UNIT)
    return total


_EIGHTH_TURN = _arc_tangent(_UNIT)


@lru_cache(maxsize=1024)
def sine(degrees: Fraction) -> Fraction:
    """To the nearest 2^-BITS. Folded into the first quadrant, which makes right angles exact and tan 45° one."""
    half = degrees % 180
    x = int(min(half, 180 - half) * _EIGHTH_TURN / 45)
    term, total, n = x, 0, 1
    while term:
        total += term if n % 4 == 1 else -term
        term, n = term * x * x // (_UNIT * _UNIT * (n + 1) * (n + 2)), n + 2
    return Fraction((total + (1 << 31)) >> 32, 1 << BITS) * (1 if degrees % 360 < 180 else -1)


class Affine(NamedTuple):
    """SVG's matrix(a, b, c, d, e, f)."""

    a: fmpq = ONE
    b: fmpq = ZERO
    c: fmpq = ZERO
    d: fmpq = ONE
    e: fmpq = ZERO
    f: fmpq = ZERO

    @property
    def determinant(self) -> fmpq:
        return self.a * self.d - self.b * self.c

    def stretch(self, p: Vector) -> Vector:
        return self.a * p[0] + self.c * p[1], self.b * p[0] + self.d * p[1]

    def apply(self, p: Vector) -> Vector:
        return self.a * p[0] + self.c * p[1] + self.e, self.b * p[0] + self.d * p[1] + self.f

    def after(self, inner: Affine) -> Affine:
        return Affine(*self.stretch(inner[0:2]), *self.stretch(inner[2:4]), *self.apply(inner[4:6]))


def ellipse_frame(rx: Number, ry: Number, degrees: Number) -> Affine:
    """Takes the unit circle to that ellipse about the origin."""
    x, y = abs(exact(rx)), abs(exact(ry))
    if x == y or not degrees:
        return Affine(a=x, d=y)
    cos, sin = exact(sine(Fraction(degrees) + 90)), exact(sine(Fraction(degrees)))
    return Affine(x * cos, x * sin, -y * sin, y * cos)


def ellipse_of(frame: Affine, first: fmpq = ONE, second: fmpq = ONE) -> Ellipse:
    """The one whose conjugate radii are the frame's columns, times the roots of `first` and `second`."""
    a, b, c, d = frame[:4]
    xx, xy, yy = first * a * a + second * c * c, first * a * b + second * c * d, first * b * b + second * d * d
    # The squares of the radii are the eigenvalues of [[xx, xy], [xy, yy]]. The one nearer the x axis comes first.
    degrees = 0.0
    if xy * xy > xx * yy / fmpz(2) ** BITS:
        gap = abs(xx - yy) / 2
        spread = square_root(gap * gap + xy * xy)[0]
        large = (xx + yy) / 2 + spread
        small = (xx * yy - xy * xy) / large
        degrees = 45 * _arc_tangent(int((abs(xy) / (gap + spread) * _UNIT).floor())) / _EIGHTH_TURN
        degrees *= 1 if (xy > 0) == (xx >= yy) else -1
        xx, yy = (large, small) if xx >= yy else (small, large)
    # A radius of zero would mark the segment as no arc.
    rx, ry = (max(nearest(square_root(square)[0]), 5e-324) for square in (xx, yy))
    return rx, ry, 0.0 if rx == ry else degrees + 0.0
