"""The routes that integrate splines, split them into Bézier pieces and insert knots."""

from __future__ import annotations

from typing import Any

import numpy as np

from lastbit import LastbitError, Piecewise, Spline, SplineCurve, SplineSurface
from lastbit.core.splines import SplineForm
from lastbit.evaluation.spline_integrals import spline_integrals
from lastbit.geometry.spline_rewriting import result_size, rewriting_steps
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, fields_of, operation
from lastbit.service.operations.held_shapes import curve_of, pieces_of, spline_of, surface_of
from lastbit.service.schemas import spline_rewriting as schemas
from lastbit.service.settings import ServiceSettings

_SECONDS_PER_STEP = 3e-8
_SECONDS_PER_AREA = 2e-7
# Where the library's arguments stand in a request.
_PLACES: dict[str | int, tuple[str | int, ...]] = {
    "a": ("interval", 0),
    "b": ("interval", 1),
    "knots": ("new_knots",),
    "x": ("new_knots", 0),
    "y": ("new_knots", 1),
}


@operation("integrate/spline", schemas.SplineIntegral)
def integrate_spline(request: schemas.SplineIntegralRequest, settings: ServiceSettings) -> Fields:
    """Integrate a spline over an interval, correctly rounded."""
    return _integral(spline_of(request, request.outside).form, request.interval, settings)


@operation("integrate/piecewise", schemas.SplineIntegral)
def integrate_piecewise(request: schemas.PiecewiseIntegralRequest, settings: ServiceSettings) -> Fields:
    """Integrate a table of pieces over an interval, correctly rounded."""
    return _integral(pieces_of(request, request.outside).form, request.interval, settings)


@operation("split/spline", schemas.SplinePieces)
def split_spline(request: schemas.SplitSplineRequest, settings: ServiceSettings) -> Fields:
    """The Bézier form of each span of a spline, correctly rounded."""
    return _split(spline_of(request), "coefficients", settings)


@operation("split/piecewise", schemas.SplinePieces)
def split_piecewise(request: schemas.SplitPiecewiseRequest, settings: ServiceSettings) -> Fields:
    """The Bézier form of each piece of a table, correctly rounded."""
    return _split(pieces_of(request), "coefficients", settings)


@operation("split/spline_curve", schemas.SplineCurvePieces)
def split_spline_curve(request: schemas.SplitSplineCurveRequest, settings: ServiceSettings) -> Fields:
    """The Bézier curve of each span of a spline curve, correctly rounded."""
    return _split(curve_of(request), "control_points", settings)


@operation("split/spline_surface", schemas.SplineSurfacePieces)
def split_spline_surface(request: schemas.SplitSplineSurfaceRequest, settings: ServiceSettings) -> Fields:
    """The Bézier patch of each cell of a spline surface, correctly rounded."""
    return _split(surface_of(request), "control_points", settings)


@operation("refine/spline", schemas.RefinedSpline)
def refine_spline(request: schemas.RefineSplineRequest, settings: ServiceSettings) -> Fields:
    """Insert knots into a spline, with each new coefficient correctly rounded."""
    return _refined(spline_of(request), [request.new_knots], settings, "degree", "coefficients")


@operation("refine/spline_curve", schemas.RefinedSplineCurve)
def refine_spline_curve(request: schemas.RefineSplineCurveRequest, settings: ServiceSettings) -> Fields:
    """Insert knots into a spline curve, with each new control point and weight correctly rounded."""
    return _refined(curve_of(request), [request.new_knots], settings, "degree", "control_points", "weights")


@operation("refine/spline_surface", schemas.RefinedSplineSurface)
def refine_spline_surface(request: schemas.RefineSplineSurfaceRequest, settings: ServiceSettings) -> Fields:
    """Insert knots into a spline surface, with each new control point and weight correctly rounded."""
    return _refined(surface_of(request), list(request.new_knots), settings, "degrees", "control_points", "weights")


def _integral(form: SplineForm, interval: list[float] | None, settings: ServiceSettings) -> Fields:
    check_work(settings, _SECONDS_PER_AREA * form.net.size, "coefficients")
    try:
        ((value, bound),) = spline_integrals(form, *(() if interval is None else interval))
    except LastbitError as error:
        raise _in_request(error) from None
    return {"value": value, "error_bound": bound}


def _split(shape: Spline | Piecewise | SplineCurve | SplineSurface, field: str, settings: ServiceSettings) -> Fields:
    _check_limits(shape.form, None, field, settings)
    found = fields_of(shape.bezier_pieces())
    return _packed({field if name == "coefficients" else name: value for name, value in found.items()})


def _refined(
    shape: Spline | SplineCurve | SplineSurface, knots: list[Any], settings: ServiceSettings, *names: str
) -> Fields:
    """`names` are the fields that hold the shape, beside its knots."""
    _check_limits(shape.form, [*map(len, knots)], "new_knots", settings)
    try:
        found = fields_of(shape.refinement(*knots))
    except LastbitError as error:
        raise _in_request(error) from None
    refined = found.pop("spline")
    return _packed({name: getattr(refined, name) for name in ("knots", *names)} | found)


def _check_limits(form: SplineForm, inserted: list[int] | None, field: str, settings: ServiceSettings) -> None:
    check_reply_size(settings, 2 * result_size(form, inserted), field)
    check_work(settings, _SECONDS_PER_STEP * rewriting_steps(form, inserted), field)


def _packed(fields: Fields) -> Fields:
    """The writer of JSON takes no strided arrays."""
    given = {name: value for name, value in fields.items() if value is not None}
    return {
        name: np.ascontiguousarray(value) if isinstance(value, np.ndarray) else value for name, value in given.items()
    }


def _in_request(error: LastbitError) -> LastbitError:
    return error.moved(1, *_PLACES[error.loc[0]]) if error.loc and error.loc[0] in _PLACES else error
