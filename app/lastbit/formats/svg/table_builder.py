"""Takes drawing commands with exact points, and rounds each control point once, into a path's table."""

from __future__ import annotations

import math
from array import array
from collections.abc import Sequence

import numpy as np

from lastbit.core import segments
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.formats.svg import plane
from lastbit.formats.svg.arcs import MOST_SLACK, QUARTER, ArcPiece, arc_pieces
from lastbit.formats.svg.plane import Affine, Ellipse, Given, Number, Rounded

_NO_ARC = (1.0, 1.0, 1.0, 0.0, 0.0, 0.0)


class TableBuilder:
    """With `placing`, every point is mapped before it is rounded. With `closes`, contours close unless straight."""

    def __init__(self, placing: Affine | None = None, closes: bool = False) -> None:
        #: For each row, which of the segments drawn it comes from, counted from 0. An arc may have several rows.
        self.sources: list[int] = []
        self.placing, self._closes = placing, closes
        self._numbers = array("d")
        self._drawn = self._first_row = 0
        #: A second point of the one line on which the contour lies so far, unless it `_bends`.
        self._along: Given | None = None
        self._bends = False
        self._start: Given = (0.0, 0.0)
        self._here: Given = self._start
        self._rounded_start = self._rounded_here = (0.0, 0.0)

    def table(self) -> Doubles:
        self._end_contour()
        segments.check_segments(len(self.sources))
        return np.reshape(np.frombuffer(self._numbers) + 0.0, (-1, segments.WIDTH))

    def move(self, to: Given) -> None:
        self._end_contour()
        self._start = self._here = to
        self._rounded_start = self._rounded_here = self._rounded(to)

    def curve(self, *points: Given) -> None:
        """A line, a quadratic or a cubic, by its control points after the first."""
        self._add([self._rounded(point) for point in points])
        if self._closes and not self._bends:
            self._bends = any(map(self._is_off_line, points))
        self._here = points[-1]
        self._drawn += 1

    def arc(self, rx: Number, ry: Number, degrees: Number, large: bool, sweep: bool, to: Given) -> None:
        """As SVG's: an arc to where it starts is left out, and one without a radius is a line."""
        if to != self._here and not (rx and ry):
            self.curve(to)
            return
        if to != self._here:
            pieces, ellipse = (not large and self._quarter(rx, ry, degrees, sweep, to)) or arc_pieces(
                plane.vector(self._here),
                plane.vector(to),
                plane.ellipse_frame(rx, ry, degrees),
                large,
                sweep,
                self.placing,
            )
            self._bends = True
            mirrored = self.placing is not None and self.placing.determinant < 0
            for control, end, weights in pieces:
                turn = plane.turn(self._rounded_here, control, end)
                if turn == (1 if sweep != mirrored else -1):
                    self._add([control, end], (*weights[::turn], *ellipse))
                else:
                    # It bends by less than its points are rounded.
                    self._add([end])
        self._here = to
        self._drawn += 1

    def conic(self, control: Given, to: Given, weights: Sequence[float], ellipse: Ellipse) -> None:
        """An arc of at most a quarter turn that is a rational quadratic already. `ellipse` is not placed."""
        points = [self._rounded(control), self._rounded(to)]
        if plane.turn(self._rounded_here, *points):
            self._add(points, (*weights, *ellipse))
        else:
            self._add(points[1:])
        self._here, self._bends = to, True
        self._drawn += 1

    def close(self) -> None:
        self._close_rows()
        self.move(self._start)
        self._drawn += 1

    def skip(self) -> None:
        """Counts a segment that draws nothing."""
        self._drawn += 1

    def _is_off_line(self, point: Given) -> bool:
        if self._along is None:
            self._along = None if point == self._start else point
            return False
        start, along, other = map(plane.vector, (self._start, self._along, point))
        return bool(plane.cross(plane.minus(along, start), plane.minus(other, start)))

    def _end_contour(self) -> None:
        if self._closes and self._bends:
            # The edge that nobody wrote takes no number from those that follow.
            self._close_rows()
        self._first_row, self._along, self._bends = len(self.sources), None, False

    def _close_rows(self) -> None:
        if self._first_row < len(self.sources):
            if self._rounded_here != self._rounded_start:
                self._add([self._rounded_start])
            self._numbers[self._first_row * segments.WIDTH + segments.BEGINS] = segments.CLOSED

    def _add(self, points: list[Rounded], arc: tuple[float, ...] = _NO_ARC) -> None:
        degree, end = len(points), points[-1]
        begins = segments.OPEN if self._first_row == len(self.sources) else segments.NOTHING
        third = points[1] if degree == 3 else end
        self._numbers.fromlist([*self._rounded_here, *points[0], *third, *end, *arc, degree, begins])
        self.sources.append(self._drawn)
        self._rounded_here = end

    def _rounded(self, point: Given) -> Rounded:
        if self.placing:
            return plane.rounded(self.placing.apply(plane.vector(point)))
        try:
            x, y = float(point[0]), float(point[1])
        except OverflowError:
            x = y = math.inf
        if math.isinf(x) or math.isinf(y):
            raise InputError("a coordinate overflows a double")
        return x, y

    def _quarter(
        self, rx: Number, ry: Number, degrees: Number, sweep: bool, to: Given
    ) -> tuple[list[ArcPiece], Ellipse] | None:
        """A quarter between the ends of upright axes, to within their rounding, has the corner as its control point."""
        if self.placing or (degrees and rx != ry):
            return None
        (x0, y0), (x1, y1) = self._rounded_here, self._rounded(to)
        width, height = map(abs, self._rounded((rx, ry)))
        for a, b, radius in (x0, x1, width), (y0, y1, height):
            if not abs(abs(b - a) - radius) < min(3 * math.ulp(max(abs(a), abs(b), radius)), MOST_SLACK * radius):
                return None
        corner = (x1, y0) if ((x1 > x0) == (y1 > y0)) == sweep else (x0, y1)
        return [ArcPiece(corner, (x1, y1), QUARTER)], (width, height, 0.0)
