"""fontTools' pen protocol, into a path's table and out of it. Nothing here needs fontTools to be imported."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from lastbit.core import segments
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, LimitError, shortened
from lastbit.core.given_coefficients import foreign_names
from lastbit.formats.svg.plane import Affine, Given, Number, exact
from lastbit.formats.svg.table_builder import TableBuilder

_DEEPEST, _MOST_COMPONENTS = 64, 100_000
# As a share of an arc's radius. Below it, the cubics' own rounding is the larger error.
_FINEST = 1e-16


def is_drawable(thing: object) -> bool:
    """A recording pen, or a glyph of fontTools or of a library that follows it."""
    packages = {package for package, _ in foreign_names(thing)}
    return hasattr(thing, "drawPoints") or (
        "fontTools" in packages and (hasattr(thing, "draw") or hasattr(thing, "replay"))
    )


def read_glyph(glyph: Any, glyph_set: Any) -> Doubles:
    if glyph_set is None:
        owners = (getattr(glyph, name, None) for name in ("glyphSet", "layer"))
        glyph_set = next((owner for owner in owners if owner is not None), None)
    pen = _TablePen(glyph_set)
    pen.take(glyph)
    return pen.builder.table()


def _double(number: Any) -> float:
    try:
        if isinstance(number, numbers.Real) and math.isfinite(number):
            return float(number)
    except OverflowError:
        pass
    raise InputError(f"draws with '{shortened(repr(number))}', which is not a finite number")


def _point(point: Any) -> tuple[float, float]:
    if not hasattr(point, "__len__") or len(point) != 2:
        raise InputError(f"draws to '{shortened(repr(point))}', which is not a point")
    return _double(point[0]), _double(point[1])


def _halfway(a: float, b: float) -> Number:
    half = (a + b) / 2
    return half if 2 * half - a == b and 2 * half - b == a else (Fraction(a) + Fraction(b)) / 2


class _TablePen:
    def __init__(self, glyph_set: Any) -> None:
        self.builder = TableBuilder()
        self._glyph_set, self._is_down = glyph_set, False
        self._within: list[str] = []
        self._components = 0

    def take(self, glyph: Any) -> None:
        draw = getattr(glyph, "draw", None) or getattr(glyph, "replay", None)
        if not callable(draw):
            raise InputError(f"must have a method draw(pen), which a {shortened(type(glyph).__name__)} lacks")
        if hasattr(glyph, "beginPath"):
            from fontTools.pens.pointPen import PointToSegmentPen

            draw(PointToSegmentPen(self))
        elif foreign_names(glyph)[0] == ("fontTools", "Glyph") and hasattr(glyph, "expand"):
            if not hasattr(self._glyph_set, "getGlyphName"):
                raise InputError("is from a glyf table; pass that table as glyph_set, or use font.getGlyphSet()")
            draw(self, self._glyph_set)
        else:
            draw(self)
        self._is_down = False

    def moveTo(self, point: Any) -> None:
        self.builder.move(_point(point))
        self._is_down = True

    def lineTo(self, point: Any) -> None:
        self._curve(_point(point))

    def curveTo(self, *given: Any) -> None:
        points = [*map(_point, given)]
        if len(points) <= 3:
            self._curve(*points)
            return
        from fontTools.pens.basePen import decomposeSuperBezierSegment

        for cubic in decomposeSuperBezierSegment(points):
            self._curve(*map(_point, cubic))

    def qCurveTo(self, *given: Any) -> None:
        """Between two off-curve points, an on-curve point is implied. A last point of None means that all are."""
        all_implied = len(given) > 1 and given[-1] is None
        points = [*map(_point, (*given[:-1], given[0]) if all_implied else given)]
        implied = [(_halfway(p[0], q[0]), _halfway(p[1], q[1])) for p, q in pairwise(points)]
        if all_implied:
            self.builder.move(implied[-1])
            self._is_down = True
        if len(points) < 2:
            self._curve(*points)
            return
        for control, end in zip(points[:-1], implied if all_implied else [*implied[:-1], points[-1]], strict=True):
            self._curve(control, end)

    def closePath(self) -> None:
        if self._is_down:
            self.builder.close()
        self._is_down = False

    def endPath(self) -> None:
        self._is_down = False

    def addComponent(self, name: str, transformation: Any, **_: Any) -> None:
        if self._glyph_set is None:
            raise InputError(f"has the component '{shortened(name)}', so it needs a glyph_set")
        if name not in self._glyph_set:
            raise InputError(f"has the component '{shortened(name)}', which is not in the glyph set")
        if name in self._within:
            raise InputError(f"has the component '{shortened(name)}', which contains itself")
        self._components += 1
        if len(self._within) == _DEEPEST or self._components > _MOST_COMPONENTS:
            raise LimitError(f"has more than {_MOST_COMPONENTS:,} components, or more than {_DEEPEST} levels of them")
        outer, own = self.builder.placing, Affine(*(exact(_double(number)) for number in transformation))
        self.builder.placing = outer.after(own) if outer else own
        self._within.append(name)
        self.take(self._glyph_set[name])
        self._within.pop()
        self.builder.placing = outer
        segments.check_segments(len(self.builder.sources))

    def _curve(self, *points: Given) -> None:
        if not self._is_down or not points:
            raise InputError("draws a segment without " + ("a moveTo before it" if points else "any point"))
        self.builder.curve(*points)


def draw_table(table: Doubles, pen: Any, tolerance: float | None) -> None:
    for rows, closed in segments.drawn_contours(table):
        pen.moveTo((rows[0][0], rows[0][1]))
        for row in rows:
            points = [(row[2 * i], row[2 * i + 1]) for i in range(int(row[segments.DEGREE]) + 1)]
            if radius := max(row[segments.ELLIPSE][:2]):
                first, middle, last = row[segments.WEIGHTS]
                share = math.inf if tolerance is None else max(tolerance / radius, _FINEST)
                start, control, end = np.array(points)
                for cubic in _cubics(start, control, end, middle / math.sqrt(first * last), share):
                    pen.curveTo(*(tuple(point.tolist()) for point in cubic))
            else:
                (pen.lineTo, pen.qCurveTo, pen.curveTo)[len(points) - 2](*points[1:])
        (pen.closePath if closed else pen.endPath)()


def _cubics(start: Doubles, control: Doubles, end: Doubles, cosine: float, share: float) -> Iterator[list[Doubles]]:
    """Cubics that keep the ends, middles and end tangents of pieces of an arc of angle a, with cosine = cos(a/2).

    On the unit circle such a cubic has |p|² - 1 between 0 and (4/27) sin⁶(a/4) / cos²(a/4), and |p| - 1 is at most half
    of that. An affine map stretches this by the larger radius at most.
    """
    pull = cosine / (1 + cosine)
    if ((1 - cosine) * (1 - cosine) * (1 - cosine)) / (54 * (1 + cosine)) <= share:
        yield [start + (control - start) * (pull * 4 / 3), end + (control - end) * (pull * 4 / 3), end]
        return
    before, after = start + (control - start) * pull, end + (control - end) * pull
    middle, halved = before + (after - before) / 2, math.sqrt((1 + cosine) / 2)
    yield from _cubics(start, before, middle, halved, share)
    yield from _cubics(middle, after, end, halved, share)
