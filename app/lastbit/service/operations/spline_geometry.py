"""The routes for splines' roots, extrema and intersections."""

from __future__ import annotations

from lastbit import LastbitError, Piecewise, Spline, SplineCurve
from lastbit.core.errors import renamed
from lastbit.geometry.intersection import intersect_if_affordable
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.held_shapes import curve_of, pieces_of, spline_of
from lastbit.service.schemas import spline_geometry as schemas
from lastbit.service.settings import ServiceSettings
from lastbit.shapes.spline_base import SplineInOneVariable

# Most of it goes to building the reply.
_SECONDS_PER_SPAN = 2e-6
_SECONDS_PER_STEP = 1e-8
_NUMBERS_PER_ROW = 4


@operation("roots/spline", schemas.SplineRoots)
def spline_roots(request: schemas.SplineRootsRequest, settings: ServiceSettings) -> Fields:
    """Find every place where a spline has a level: isolated roots, flat stretches, and jumps past it."""
    return _roots(spline_of(request, request.outside), request.level, settings)


@operation("roots/piecewise", schemas.SplineRoots)
def piecewise_roots(request: schemas.PiecewiseRootsRequest, settings: ServiceSettings) -> Fields:
    """Find every place where a table of pieces has a level: isolated roots, flat stretches, and jumps past it."""
    return _roots(pieces_of(request, request.outside), request.level, settings)


@operation("extrema/spline", schemas.Extrema)
def spline_extrema(request: schemas.SplineExtremaRequest, settings: ServiceSettings) -> Fields:
    """Find a spline's local and global minima and maxima, with places and values correctly rounded."""
    return _extrema(spline_of(request, request.outside), request.tolerance, settings)


@operation("extrema/piecewise", schemas.Extrema)
def piecewise_extrema(request: schemas.PiecewiseExtremaRequest, settings: ServiceSettings) -> Fields:
    """Find the local and global minima and maxima of a table of pieces."""
    return _extrema(pieces_of(request, request.outside), request.tolerance, settings)


@operation("intersect/spline_curves", schemas.SplineIntersection)
def intersect_spline_curves(request: schemas.IntersectSplineCurvesRequest, settings: ServiceSettings) -> Fields:
    """Find every crossing, tangency and overlap of two planar spline curves, or of one with itself."""
    curves: dict[str, SplineCurve] = {}
    for name in ("first", "second"):
        if (held := getattr(request, name)) is not None:
            with renamed(0, name):
                curves[name] = curve_of(held, held.outside)
    work = sum(map(_seconds_to_search, curves.values()))
    check_work(settings, work, "first")
    try:
        found = intersect_if_affordable(
            [curves["first"]],
            [curves.get("second")],
            request.tolerance,
            None,
            lambda more: check_work(settings, work + more, "first"),
        )[0]
    except LastbitError as error:
        raise _in_request(error) from None
    check_reply_size(settings, 2 * _NUMBERS_PER_ROW * len([*found.points, *found.overlaps, *found.contacts]), "first")
    return found._asdict()


def _in_request(error: LastbitError) -> LastbitError:
    if error.loc[:1] not in (("firsts",), ("seconds",)):
        return error
    return error.moved(2, str(error.loc[0]).removesuffix("s"))


def _roots(shape: Spline | Piecewise, level: float | None, settings: ServiceSettings) -> Fields:
    check_work(settings, _seconds_to_search(shape), "coefficients")
    found = shape.roots(level)
    check_reply_size(
        settings, _NUMBERS_PER_ROW * len(found) + 2 * len(found.stretches) + len(found.jumps), "coefficients"
    )
    return {"roots": found.roots, "stretches": found.stretches, "jumps": found.jumps}


def _extrema(shape: Spline | Piecewise, tolerance: float | None, settings: ServiceSettings) -> Fields:
    check_work(settings, _seconds_to_search(shape), "coefficients")
    found = shape.extrema(tolerance=tolerance or 0.0)
    check_reply_size(settings, _NUMBERS_PER_ROW * (len(found.minima) + len(found.maxima)), "coefficients")
    return found._asdict()


def _seconds_to_search(shape: SplineInOneVariable) -> float:
    """A span's Bézier form takes a triangle of steps for each coefficient."""
    return len(shape.form.axes[0].firsts) * (_SECONDS_PER_SPAN + _SECONDS_PER_STEP * (shape.degree + 1) ** 3)
