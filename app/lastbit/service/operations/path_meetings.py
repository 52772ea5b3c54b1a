"""The route that intersects paths."""

from __future__ import annotations

from lastbit import Path
from lastbit.core.arrays import nonnegative
from lastbit.core.errors import renamed
from lastbit.geometry.path_intersection import intersect_paths
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.schemas import path_meetings as schemas
from lastbit.service.settings import ServiceSettings

_NUMBERS_PER_ROW = 9


@operation("intersect/paths", schemas.PathIntersection)
def intersect_two_paths(request: schemas.IntersectPathsRequest, settings: ServiceSettings) -> Fields:
    """Find every crossing, touch and overlap of two paths, or of one with itself."""
    with renamed(1, "first"):
        first = Path.from_svg(request.first).table
    with renamed(1, "second"):
        second = None if request.second is None else Path.from_svg(request.second).table
    tolerance = nonnegative(request.tolerance or 0.0, "tolerance")
    with renamed(0, "first"):
        found = intersect_paths(first, second, tolerance, lambda seconds: check_work(settings, seconds))
    check_reply_size(settings, _NUMBERS_PER_ROW * len([*found.points, *found.overlaps, *found.contacts]), "first")
    return found._asdict()
