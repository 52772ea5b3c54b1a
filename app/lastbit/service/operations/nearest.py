"""The routes for the nearest points of curves and paths."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lastbit import NearestOnPath, SplineCurve
from lastbit.geometry.extremes import Chain
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.held_shapes import any_curve_of, path_of, seconds_to_read
from lastbit.service.schemas import nearest as schemas
from lastbit.service.settings import ServiceSettings


@operation("curves/nearest", schemas.NearestPoints)
def nearest_on_curve(request: schemas.NearestOnCurveRequest, settings: ServiceSettings) -> Fields:
    """Find the point of a Bézier or spline curve that is nearest to each given point, and its distance."""
    found = _nearest(_chain_of(request), request.points, settings)
    return {"t": found.t, "distances": found.distances}


@operation("paths/nearest", schemas.NearestPointsOnPath)
def nearest_on_path(request: schemas.NearestOnPathRequest, settings: ServiceSettings) -> Fields:
    """Find the point of a path's outline that is nearest to each given point, and its distance."""
    check_work(settings, seconds_to_read(request.path), "path")
    path = path_of(request.path, "path")
    return _nearest(Chain.of_path(path.table), request.points, settings)._asdict()


def _chain_of(request: schemas.NearestOnCurveRequest) -> Chain:
    curve = any_curve_of(request)
    if isinstance(curve, SplineCurve):
        return Chain.of_spline(curve.form)
    return Chain.of_curve(curve.basis, curve.control_points, curve.weights)


def _nearest(chain: Chain, points: ArrayLike, settings: ServiceSettings) -> NearestOnPath:
    array = chain.checked_points(points)
    check_reply_size(settings, 3 * len(array), "points")
    check_work(settings, chain.seconds_to_search(len(array)), "points")
    return chain.nearest(array)
