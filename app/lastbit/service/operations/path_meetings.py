"""The route that intersects paths."""

from __future__ import annotations

from lastbit.core.arrays import nonnegative
from lastbit.core.errors import renamed
from lastbit.geometry.path_intersection import intersect_paths
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.held_shapes import path_of, seconds_to_read
from lastbit.service.schemas import path_meetings as schemas
from lastbit.service.settings import ServiceSettings

_NUMBERS_PER_ROW = 9


@operation("intersect/paths", schemas.PathIntersection)
def intersect_two_paths(request: schemas.IntersectPathsRequest, settings: ServiceSettings) -> Fields:
    """Find every crossing, touch and overlap of two paths, or of one with itself."""
    check_work(settings, work := seconds_to_read(request.first), "first")
    if request.second is not None:
        check_work(settings, work := work + seconds_to_read(request.second), "second")
    first = path_of(request.first, "first").table
    second = None if request.second is None else path_of(request.second, "second").table
    tolerance = nonnegative(request.tolerance or 0.0, "tolerance")
    with renamed(0, "first"):
        found = intersect_paths(first, second, tolerance, lambda seconds: check_work(settings, work + seconds))
    check_reply_size(settings, _NUMBERS_PER_ROW * len([*found.points, *found.overlaps, *found.contacts]), "first")
    return found._asdict()
