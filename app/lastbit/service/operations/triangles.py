"""The routes for triangles."""

from __future__ import annotations

import math

import lastbit
from lastbit.core.errors import renamed
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.schemas import triangles as schemas
from lastbit.service.settings import ServiceSettings


@operation("triangles/validate", schemas.Validity)
def validate_triangle(request: schemas.ValidateRequest, settings: ServiceSettings) -> Fields:
    """Prove that a triangle's Jacobian has a positive determinant throughout, or show where it has not."""
    valid, witness = lastbit.Triangle(request.control_points).validate()
    return {"valid": valid} | ({} if valid else {"witness": witness})


@operation("triangles/locate", schemas.Located)
def locate_points(request: schemas.LocateRequest, settings: ServiceSettings) -> Fields:
    """Find the parameters at which a triangle reaches each point."""
    triangle = lastbit.Triangle(request.control_points)
    check_reply_size(settings, 2 * len(request.points), "points")
    check_work(settings, len(request.points) * (3e-6 + 5e-8 * triangle.degree**3), "points")
    return {"parameters": [None if math.isnan(pair[0]) else pair for pair in triangle.locate(request.points).tolist()]}


@operation("intersect/triangles", schemas.TriangleIntersection)
def intersect_triangles(request: schemas.IntersectTrianglesRequest, settings: ServiceSettings) -> Fields:
    """Find the curved polygons in which two triangles overlap."""
    with renamed(1, "first"):
        first = lastbit.Triangle(request.first)
    return first.intersect(request.second)._asdict()


@operation("integrate", schemas.Integral)
def integrate(request: schemas.IntegrateRequest, settings: ServiceSettings) -> Fields:
    """Integrate a polynomial over a curved polygon, correctly rounded."""
    terms = len(request.coefficients) * len(request.coefficients[0])
    check_work(settings, len(request.boundary) * (1e-4 + 2e-6 * terms), "boundary")
    return {"value": lastbit.integrate(request.boundary, request.coefficients)}
