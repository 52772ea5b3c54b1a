"""The routes that measure curves and paths."""

from __future__ import annotations

from lastbit import Curve, Path, SplineCurve
from lastbit.core import settings as library_settings
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.held_shapes import any_curve_of, path_of, seconds_to_read
from lastbit.service.schemas import measures as schemas
from lastbit.service.settings import ServiceSettings

# For its box, length and area.
_SECONDS_PER_SEGMENT = 2e-5
_SECONDS_PER_STEP = 4e-7
# From about this many terms in the velocity, a piece is first halved in exact numbers.
_MOST_NATIVE_TERMS = 40
_EXACT_SLOWDOWN = 6
# The kernel cuts a piece into panels afresh for this many lengths.
_LENGTHS_AT_ONCE = 64


def measures_of(shape: Curve | SplineCurve | Path) -> Fields:
    box: object = [] if isinstance(shape, Path) and not len(shape.table) else shape.box()
    length = shape.length()
    area = {"area": shape.area()} if isinstance(shape, Path) else {}
    return {"box": box, "length": float(length), "error_bound": length.error_bound} | area


@operation("curves/measure", schemas.CurveMeasures)
def measure_curve(request: schemas.MeasureCurveRequest, settings: ServiceSettings) -> Fields:
    """Find a Bézier or spline curve's box, correctly rounded, and its length, within one ulp and with a bound."""
    curve = any_curve_of(request)
    check_reply_size(settings, 2 * curve.dimension, "control_points")
    # The box takes about as long as the length.
    check_work(settings, 2 * _seconds_to_measure(curve, 0), "control_points")
    return measures_of(curve)


@operation("curves/at_length", schemas.ParametersAtLengths)
def curve_at_length(request: schemas.AtLengthRequest, settings: ServiceSettings) -> Fields:
    """Find the parameters at which a Bézier or spline curve has come given lengths from its start."""
    curve = any_curve_of(request)
    check_reply_size(settings, len(request.lengths), "lengths")
    check_work(settings, _seconds_to_measure(curve, 0), "control_points")
    check_work(settings, _seconds_to_measure(curve, len(request.lengths)), "lengths")
    return {"t": curve.at_length(request.lengths)}


@operation("paths/measure", schemas.PathMeasures)
def measure_path(request: schemas.MeasurePathRequest, settings: ServiceSettings) -> Fields:
    """Find a path's box and signed area, correctly rounded, and its length, within one ulp and with a bound."""
    check_work(settings, work := seconds_to_read(request.path), "path")
    path = path_of(request.path, "path")
    check_work(settings, work + _SECONDS_PER_SEGMENT * len(path.table), "path")
    return measures_of(path)


def _seconds_to_measure(curve: Curve | SplineCurve, lengths: int) -> float:
    """A piece has about as many panels as its velocity has terms, and a length takes the work of a few panels."""
    library_settings.check_degree(curve.degree, "max_root_degree", "control_points")
    pieces = len(curve.form.axes[0].firsts) if isinstance(curve, SplineCurve) else 1
    terms = max(curve.degree, 2) * (1 if curve.weights is None else 2)
    panel = _SECONDS_PER_STEP * terms * max(curve.dimension, 2)
    piece = panel * terms * (_EXACT_SLOWDOWN if terms > _MOST_NATIVE_TERMS else 1)
    return piece * (pieces + min(pieces, lengths) + lengths // _LENGTHS_AT_ONCE) + panel * lengths
