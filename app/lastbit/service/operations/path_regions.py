"""The routes for what paths enclose: winding numbers and booleans."""

from __future__ import annotations

import numpy as np

from lastbit import Path, combine
from lastbit.core import segments
from lastbit.core.arrays import Doubles
from lastbit.core.errors import renamed
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.held_shapes import path_of, seconds_to_read
from lastbit.service.schemas import path_regions as schemas
from lastbit.service.settings import ServiceSettings

# To cut it, and to write it and its area. What crossings add is held by the library's own limits.
_SECONDS_PER_SEGMENT = 1e-5
_SECONDS_PER_POINT = 5e-7
_SECONDS_PER_SEGMENT_ON_RAY = 2e-8


@operation("paths/winding", schemas.WindingNumbers)
def path_winding(request: schemas.WindingRequest, settings: ServiceSettings) -> Fields:
    """Count, exactly, how often a path goes round each point, and tell the points that lie on it."""
    check_reply_size(settings, 2 * len(request.points), "points")
    check_work(settings, work := seconds_to_read(request.path), "path")
    path = path_of(request.path, "path")
    points = np.asarray(request.points, float).reshape(-1, 2)
    work += _SECONDS_PER_POINT * len(points) + _SECONDS_PER_SEGMENT_ON_RAY * _segments_on_rays(path, points[:, 1])
    check_work(settings, work, "points")
    return path.winding(points)._asdict()


@operation("paths/combine", schemas.CombinedPath)
def combine_paths(request: schemas.CombineRequest, settings: ServiceSettings) -> Fields:
    """Find the union, intersection, difference or exclusive or of filled paths, or remove one path's overlaps."""
    work = sum(map(seconds_to_read, request.paths))
    check_work(settings, work, "paths")
    paths, count = [], 0
    for i, data in enumerate(request.paths):
        paths.append(path_of(data, "paths", i))
        segments.check_segments(count := count + len(paths[-1].table), "paths")
    check_work(settings, work + _SECONDS_PER_SEGMENT * count, "paths")
    result = combine(paths, request.operation or "union", request.fill_rule or "nonzero", request.tolerance or 0.0)
    check_reply_size(settings, 2 * int(result.table[:, segments.DEGREE].sum()), "paths")
    with renamed(0, "paths"):
        return {"path": result.to_svg(), "area": result.area()}


def _segments_on_rays(path: Path, heights: Doubles) -> int:
    """Over all points, how many segments have control points both above and below."""
    own, heights = path.table[:, segments.POINTS][:, 1::2], np.sort(heights)
    return int((heights.searchsorted(own.max(axis=1), "right") - heights.searchsorted(own.min(axis=1))).sum())
