"""A path's table from contours of curves or control points, and its rows as curves."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from lastbit.core import segments
from lastbit.core.arrays import Doubles, doubles, frozen
from lastbit.core.errors import InputError, LastbitError, renamed, shortened
from lastbit.core.spaces import Basis
from lastbit.formats.svg import plane
from lastbit.formats.svg.arcs import MOST_SLACK, weights_for
from lastbit.formats.svg.plane import Rounded, Vector
from lastbit.formats.svg.table_builder import TableBuilder
from lastbit.shapes.curve import Curve

_WEIGHT_RANGE = 2.0**100
_EXAMPLE = "Path([[[(0, 0), (4, 0)], [(4, 0), (4, 3)]]]): a list of contours, each a list of segments' control points"


def curve_of(row: Doubles) -> Curve:
    return Curve(*segments.net_of(row))


def listed(items: Any, what: str, *loc: str | int) -> list[Any]:
    if isinstance(items, str | bytes | Mapping) or not isinstance(items, Iterable) or getattr(items, "ndim", 1) == 0:
        hint = "; Path.from_svg reads path data" if isinstance(items, str) else ""
        raise InputError(f"must be a list of {what}, not a {shortened(type(items).__name__)}{hint}", *loc)
    return list(items)


def contour_table(contour: Any, closed: bool | None) -> Doubles:
    given, builder = listed(contour, "segments"), TableBuilder()
    segments.check_segments(len(given))
    start = here = None
    for i, segment in enumerate(given):
        try:
            points, weights = _checked(segment)
            if here is None:
                builder.move(start := points[0])
            elif points[0] != here:
                raise InputError(f"starts at {points[0]}, but the segment before it ends at {here}")
            if weights is None or len(points) == 2:
                builder.curve(*points[1:])
            else:
                _add_conic(builder, points, weights)
        except LastbitError as error:
            raise error.within(i) from None
        here = points[-1]
    if closed or (closed is None and here == start):
        builder.close()
    return builder.table()


def _checked(segment: Any) -> tuple[list[Rounded], list[float] | None]:
    if isinstance(segment, Curve):
        if segment.basis is not Basis.BERNSTEIN:
            raise InputError(f"must be in the bernstein basis, not {segment.basis}")
        points, weights = segment.control_points, None if segment.weights is None else segment.weights.tolist()
    else:
        with renamed(1):
            if doubles(segment, "control_points").ndim < 2:
                raise InputError(f"must be a segment, as in {_EXAMPLE}", "control_points")
            points, weights = frozen(segment, "control_points", "[i][axis]"), None
    if points.shape not in ((2, 2), (3, 2), (4, 2)):
        raise InputError(f"must have 2, 3 or 4 control points in the plane, but has shape {points.shape}")
    if weights and len(set(weights)) == 1:
        weights = None
    if weights and len(points) == 4:
        raise InputError("is a rational cubic, but a path's rational segments are arcs of ellipses")
    return [(x, y) for x, y in points.tolist()], weights


def _add_conic(builder: TableBuilder, points: list[Rounded], weights: list[float]) -> None:
    """With k = w₁² / (w₀ w₂) below 1, it is an arc of an ellipse, and k is the squared cosine of half its angle."""
    first, middle, last = map(plane.exact, weights)
    k = middle * middle / (first * last)
    start, control, end = map(plane.vector, points)
    if k == 1:
        builder.curve(*points[1:])
        return
    if k > 1:
        raise InputError("is an arc of a hyperbola, but a path's rational segments are arcs of ellipses")
    if not plane.turn(*points) and plane.dot(plane.minus(control, start), plane.minus(end, control)) < 0:
        raise InputError("has weights, and doubles back along a line")
    half_chord = plane.minus(end, centre := _between(start, end, plane.ONE))
    # These two are conjugate radii, once multiplied by √k / (1 - k) and 1 / √(1 - k).
    ellipse = plane.ellipse_of(plane.Affine(*plane.minus(control, centre), *half_chord), k / (1 - k) ** 2, 1 / (1 - k))
    if 2 * k - 1 >= -plane.exact(MOST_SLACK):
        with np.errstate(over="ignore"):
            scaled = np.ldexp(weights, 1 - math.frexp(weights[1])[1]).tolist()
        kept = next((w for w in (weights, scaled) if 1 / _WEIGHT_RANGE <= min(w) <= max(w) <= _WEIGHT_RANGE), None)
        builder.conic(points[1], points[2], kept or weights_for(k)[0], ellipse)
        return
    cosine = plane.square_root(k)[0]
    before, after = _between(start, control, cosine), _between(end, control, cosine)
    halved = weights_for((1 + cosine) / 2)[0]
    builder.conic(plane.rounded(before), plane.rounded(_between(before, after, plane.ONE)), halved, ellipse)
    builder.conic(plane.rounded(after), points[2], halved, ellipse)


def _between(p: Vector, q: Vector, weight: Any) -> Vector:
    return (p[0] + weight * q[0]) / (1 + weight), (p[1] + weight * q[1]) / (1 + weight)
