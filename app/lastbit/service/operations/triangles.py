"""The routes for triangles and meshes."""

from __future__ import annotations

import math

import lastbit
from lastbit.core.errors import renamed
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.schemas import triangles as schemas
from lastbit.service.settings import ServiceSettings

# By the higher of the two orders.
_SECONDS_PER_ELEMENT = {1: 3e-6, 2: 3e-5, 3: 8e-5}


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


@operation("transfer", schemas.Transferred)
def transfer(request: schemas.TransferRequest, settings: ServiceSettings) -> Fields:
    """Move fields from one curved mesh to another by Galerkin projection, keeping their integrals."""
    with renamed(0, "donor"):
        donor = lastbit.Mesh(request.donor.nodes, request.donor.elements)
    with renamed(0, "target"):
        target = lastbit.Mesh(request.target.nodes, request.target.elements)
    sizes = [math.prod(target.layout(request.target_location or field.location)) for field in request.fields]
    check_reply_size(settings, sum(sizes), "fields")
    elements = len(donor.elements) + len(target.elements)
    seconds = elements * _SECONDS_PER_ELEMENT[max(donor.order, target.order)]
    check_work(settings, seconds + len(sizes) * (3e-4 + seconds / 10), "target")
    fields = donor.with_fields(lastbit.Field(str(i), f.location, f.values) for i, f in enumerate(request.fields)).fields
    mover = lastbit.Transfer(donor, target, request.shape_functions, request.uncovered)
    moved = []
    for i, (given, field) in enumerate(zip(request.fields, fields.values(), strict=True)):
        with renamed(0, "fields", i):
            result = mover.apply(field, target_location=request.target_location)
        moved.append(
            {name: getattr(result, name) for name in ("location", "donor_integral", "target_integral")}
            | {"name": given.name, "values": result.values.ravel()}
        )
    return {"fields": moved, "uncovered_area": mover.uncovered_area}
