"""An elliptical arc as rational quadratics of at most a quarter turn, exact where doubles allow it.

The ellipse is the affine image of a circle |p|² = R. Its piece from p to q has the middle control point
(p + q) R / (R + p·q), and weights with w₁² / (w₀ w₂) = cos²(half its angle) = (R + p·q) / 2R. Both are rational.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from lastbit.formats.svg import plane
from lastbit.formats.svg.plane import ONE, ZERO, Affine, Ellipse, Rounded, Vector, cross, dot, exact, minus

Weights = tuple[float, float, float]
QUARTER: Weights = (1.0, 1.0, 2.0)
#: The most, in radians, by which a piece may pass a quarter turn because its ends were rounded.
MOST_SLACK = 2.0**-20
_NOISE = fmpq(1, 2 ** (plane.BITS - 30))


class ArcPiece(NamedTuple):
    control: Rounded
    end: Rounded
    #: As for a piece that turns from x towards y. One that turns the other way has them reversed.
    weights: Weights


def arc_pieces(
    start: Vector, end: Vector, shape: Affine, large: bool, sweep: bool, placing: Affine | None
) -> tuple[list[ArcPiece], Ellipse]:
    """SVG's arc on the ellipse that `shape` makes of the unit circle. Drawn backwards, it has the same pieces."""
    if not sweep:
        start, end = end, start
    circle = _Circle(start, end, shape, large, placing)
    stops = circle.even_stops()
    if circle.may_be_exact and not all(circle.is_exact(p, q) for p, q in pairwise(stops)):
        stops = circle.exact_stops() or stops
    if not sweep:
        stops.reverse()
    return [circle.piece(p, q) for p, q in pairwise(stops)], circle.ellipse


def weights_for(cosine_squared: fmpq) -> tuple[Weights, bool]:
    """And whether they are exact: a/b is a² / (a·b)."""
    top, bottom = int(cosine_squared.p), int(cosine_squared.q)
    if bottom <= 2**53:
        scale = 2 ** (top.bit_length() - 1)
        return (top / scale, top / scale, bottom / scale), True
    return (1.0, plane.nearest(plane.square_root(cosine_squared)[0]), 1.0), False


def _is_double(point: Vector) -> bool:
    return all(x.q & (x.q - 1) == 0 for x in point) and plane.vector(plane.rounded(point)) == point


def _quarter_turns(p: Vector) -> Iterator[Vector]:
    for _ in range(4):
        yield p
        p = -p[1], p[0]


class _Circle:
    """The arc from `first` to `last`, anticlockwise about the origin, and the `frame` that puts it in its place."""

    def __init__(self, start: Vector, end: Vector, shape: Affine, large: bool, placing: Affine | None) -> None:
        chord, twice = minus(end, start), 2 * shape.determinant
        half = cross(chord, shape[2:4]) / twice, cross(shape[0:2], chord) / twice
        reach = dot(half, half)
        # Radii that are too short grow until the chord is a diameter.
        rise, rational = plane.square_root(1 / reach - 1) if reach < 1 else (ZERO, True)
        centre = (half[1] * rise, -half[0] * rise) if large else (-half[1] * rise, half[0] * rise)
        self.first, self.last = minus((-half[0], -half[1]), centre), minus(half, centre)
        self.square = dot(self.first, self.first)
        frame = Affine(*shape[:4], *minus(start, shape.stretch(self.first)))
        self.frame = placing.after(frame) if placing else frame
        self.ellipse = plane.ellipse_of(self.frame, max(reach, ONE), max(reach, ONE))
        self._ends = [placing.apply(start), placing.apply(end)] if placing else [start, end]
        self.may_be_exact = rational and all(map(_is_double, self._ends))
        self._noise = _NOISE * max(map(abs, minus(*self._ends)))
        size = max(*self.ellipse[:2], *(abs(x) for point in self._ends for x in plane.rounded(point)))
        self._slack = self.square * exact(min(8 * math.ulp(size) / min(self.ellipse[:2]), MOST_SLACK))

    def even_stops(self) -> list[Vector]:
        """Quarter turns while more than half a turn is left, and then halves, so that no piece is tiny."""
        stops, p, q = [self.first], self.first, self.last
        while cross(p, q) < (0 if dot(p, q) > 0 else -self._slack):
            p = -p[1], p[0]
            stops.append(p)
        if dot(p, q) < -self._slack:
            chord = minus(q, p)
            scale = plane.square_root(self.square / dot(chord, chord))[0]
            stops.append((chord[1] * scale, -chord[0] * scale))
        return [*stops, q]

    def exact_stops(self) -> list[Vector] | None:
        """The fewest exact pieces between points of the axes, and the ends' quarter turns and mirror images."""
        radius, rational = plane.square_root(self.square)
        seeds = [self.first, self.last, self.first[::-1], self.last[::-1], *([(radius, ZERO)] if rational else [])]
        places = {self._place(p): p for seed in seeds for p in _quarter_turns(seed)}
        end = self._place(self.last)
        stops = [places[key] for key in sorted(places) if key <= end and _is_double(self.frame.apply(places[key]))]
        routes = {0: [self.first]}
        for j, q in enumerate(stops):
            for i in sorted(routes, key=lambda i: len(routes[i])):
                if dot(stops[i], q) >= 0 < cross(stops[i], q) and self.is_exact(stops[i], q):
                    routes[j] = [*routes[i], q]
                    break
        return routes.get(len(stops) - 1)

    def is_exact(self, p: Vector, q: Vector) -> bool:
        control, cosine_squared = self._control(p, q)
        return _is_double(control) and _is_double(self.frame.apply(q)) and weights_for(cosine_squared)[1]

    def piece(self, p: Vector, q: Vector) -> ArcPiece:
        control, cosine_squared = self._control(p, q)
        end = self.frame.apply(q)
        rounded_end = plane.rounded(end) if end in self._ends else self._rounded(end)
        return ArcPiece(self._rounded(control), rounded_end, weights_for(cosine_squared)[0])

    def _control(self, p: Vector, q: Vector) -> tuple[Vector, fmpq]:
        share = 1 + dot(p, q) / self.square
        return self.frame.apply(((p[0] + q[0]) / share, (p[1] + q[1]) / share)), share / 2

    def _place(self, p: Vector) -> tuple[bool, fmpq]:
        """Grows with the angle from the start."""
        behind = cross(self.first, p) < 0
        return behind, dot(self.first, p) * (1 if behind else -1)

    def _rounded(self, point: Vector) -> Rounded:
        """What a root's or a sine's last bits leave of a zero is zero."""
        x, y = (0.0 if abs(x) < self._noise else plane.nearest(x) for x in point)
        return x, y
