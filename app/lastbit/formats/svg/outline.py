"""Path data as Bézier pieces. `document.read_svg_paths` gives tables with real arcs."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import svgelements

from lastbit.formats.svg.document import read_svg_paths
from lastbit.formats.svg.transforms import Chain, Point, placed, written

# Cubics of at most this angle stay within `ARC_ERROR` times the larger radius of an arc.
_ARC_STEP = math.tau / 32
ARC_ERROR = 1e-5


@dataclass(eq=False)
class Piece:
    name: str
    chain: Chain
    #: Which of the path's segments this is, from 0, and which of how many parts of it. Only an arc has several.
    segment: int
    control_points: list[Point]
    part: int = 0
    parts: int = 1
    approximate: bool = False
    #: The piece that starts where this one ends.
    next: Piece | None = field(default=None, repr=False)
    _rounded: dict[int, list[tuple[float, float]]] = field(default_factory=dict)

    def points(self, outer: int = 0) -> list[tuple[float, float]]:
        """The control points, under all but the `outer` outermost transforms."""
        if outer not in self._rounded:
            self._rounded[outer] = [placed(point, self.chain[outer:]) for point in self.control_points]
        return self._rounded[outer]


class Outline:
    """Receives the commands of one path."""

    def __init__(self, name: str, chain: Chain) -> None:
        self.pieces: list[Piece] = []
        self.current_point: Point | None = None
        self._name, self._chain, self._segments = name, chain, 0
        self._subpath: list[Piece] = []
        self._last: list[Point] = []

    def move(self, to: Any, **_: Any) -> None:
        self._subpath, self._last = [], []
        self.current_point = Point(*map(Fraction, to))

    def curve(self, *points: Any) -> None:
        self._add(*points)

    def skip(self) -> None:
        self._segments += 1

    def close(self, **_: Any) -> None:
        start = self._subpath[0].control_points[0] if self._subpath else self._here
        self._add(start)
        self.move(start)

    def arc(self, rx: Any, ry: Any, rotation: Any, large: bool, sweep: bool, to: Any, **_: Any) -> None:
        start, end = self._here, Point(*map(Fraction, to))
        rx, ry = Fraction(rx), Fraction(ry)
        if not rx or not ry or start == end:
            self._add(end)
            return
        # Worked out at unit size about the start, because svgelements takes points within 1e-12 for equal.
        size = max(abs(end.x - start.x), abs(end.y - start.y))
        chord = float((end.x - start.x) / size), float((end.y - start.y) / size)
        arc = svgelements.Arc(
            (0, 0), float(abs(rx) / size), float(abs(ry) / size), float(rotation), large, sweep, chord
        )
        cubics = list(arc.as_cubic_curves(max(1, math.ceil(abs(arc.sweep) / _ARC_STEP - 1e-6))))
        for i, cubic in enumerate(cubics):
            # Rounded, so that a handle that should lie along an axis does.
            steps = [(written(round(p.x, 12)), written(round(p.y, 12))) for p in list(cubic)[1:]]
            points = [self._here, *(Point(start.x + x * size, start.y + y * size) for x, y in steps)]
            if i == len(cubics) - 1:
                points[-1] = end
            self._append(Piece(self._name, self._chain, self._segments, points, i, len(cubics), approximate=True))
        self._segments, self._last = self._segments + 1, []

    @property
    def _here(self) -> Point:
        if self.current_point is None:
            raise ValueError("a path starts with a move")
        return self.current_point

    def _add(self, *points: Any) -> None:
        self._last = [self._here, *(Point(*map(Fraction, point)) for point in points)]
        self._append(Piece(self._name, self._chain, self._segments, self._last))
        self._segments += 1

    def _append(self, piece: Piece) -> None:
        self.current_point = piece.control_points[-1]
        if len(set(piece.points())) == 1:
            return
        if self._subpath:
            self._subpath[-1].next = piece
        self._subpath.append(piece)
        self.pieces.append(piece)
        if self._subpath[0].control_points[0] == self.current_point:
            piece.next = self._subpath[0]


def read_drawing(text: str) -> tuple[list[Piece], list[str]]:
    """The pieces of every outline, and warnings."""
    paths, warnings, _ = read_svg_paths(text)
    pieces: list[Piece] = []
    for path in paths:
        outline: Any = Outline(path.name, path.chain)
        path.figure.draw(outline)
        pieces += outline.pieces
    if any(piece.approximate for piece in pieces):
        warnings.append(f"arcs are approximated to {ARC_ERROR:g} of their radius; a tangency may be missed or doubled")
    return pieces, warnings
