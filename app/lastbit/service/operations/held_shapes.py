"""The splines, curves and paths that requests hold."""

from __future__ import annotations

from lastbit.core.errors import InputError, renamed
from lastbit.service.schemas.measures import HeldCurve
from lastbit.service.schemas.spline_values import HeldPieces, HeldSpline, HeldSplineCurve, HeldSplineSurface
from lastbit.shapes.curve import Curve
from lastbit.shapes.path import Path
from lastbit.shapes.spline import Piecewise, Spline
from lastbit.shapes.spline_curve import SplineCurve
from lastbit.shapes.spline_surface import SplineSurface

_SECONDS_PER_CHARACTER = 1e-6
_SECONDS_PER_ARC = 2e-4
_SECONDS_PER_PATH = 3e-5


def spline_of(request: HeldSpline, outside: str | None = None) -> Spline:
    return Spline(request.knots, request.coefficients, request.degree, outside=outside)


def curve_of(request: HeldSplineCurve, outside: str | None = None) -> SplineCurve:
    return SplineCurve(request.knots, request.control_points, request.degree, request.weights, outside=outside)


def surface_of(request: HeldSplineSurface, outside: str | None = None) -> SplineSurface:
    return SplineSurface(request.knots, request.control_points, request.degrees, request.weights, outside=outside)


def pieces_of(request: HeldPieces, outside: str | None = None) -> Piecewise:
    return Piecewise(request.breakpoints, request.coefficients, request.basis, outside=outside)


def any_curve_of(request: HeldCurve) -> Curve | SplineCurve:
    if request.knots is None:
        curve = Curve(request.control_points, request.weights)
        if request.degree not in (None, curve.degree):
            raise InputError(f"without knots the control points give degree {curve.degree}", "degree")
        return curve
    implied = max(len(request.knots) - len(request.control_points) - 1, 0)
    degree = implied if request.degree is None else request.degree
    return SplineCurve(request.knots, request.control_points, degree, request.weights)


def path_of(data: str, *loc: str | int) -> Path:
    with renamed(1, *loc):
        return Path.from_svg(data)


def seconds_to_read(data: str) -> float:
    arcs = data.count("a") + data.count("A")
    return _SECONDS_PER_PATH + _SECONDS_PER_CHARACTER * len(data) + _SECONDS_PER_ARC * arcs
