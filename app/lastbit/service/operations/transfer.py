"""The route that moves fields between meshes."""

from __future__ import annotations

import math

import numpy as np

from lastbit import Field, Mesh, Transfer
from lastbit.core.errors import renamed
from lastbit.mesh.destinations import Destination, destinations
from lastbit.mesh.transfer import TransferredField
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.schemas import transfer as schemas
from lastbit.service.settings import ServiceSettings

# Of intersecting, by the highest order of the geometries and the fields.
_SECONDS_PER_TRIANGLE = {1: 3e-6, 2: 3e-5, 3: 8e-5}
_TRIANGLES_PER_QUADRILATERAL = 3


@operation("transfer", schemas.Transferred, tag="triangles")
def transfer(request: schemas.TransferRequest, settings: ServiceSettings) -> Fields:
    """Move fields from one curved mesh to another by Galerkin projection, keeping their integrals."""
    donor, target = _mesh(request.donor, "donor"), _mesh(request.target, "target")
    # JSON does not tell 1 from 1.0, so only `kind` makes a label.
    numbered = (
        Field(str(i), field.location, np.asarray(field.values, np.float64), kind=field.kind, order=field.order)
        for i, field in enumerate(request.fields)
    )
    places = destinations(
        (Field("", field.location, None, kind=field.kind) for field in request.fields),
        request.target_location,
        request.target_order,
    )
    check_reply_size(settings, sum(math.prod(target.layout(*place)) for place in places), "fields")
    check_work(settings, _seconds(donor, target, request, places), "target")
    fields = donor.with_fields(numbered).fields.values()
    mover = Transfer(donor, target, request.shape_functions, request.uncovered, bounded=request.bounded)
    moved = []
    for i, (given, field, place) in enumerate(zip(request.fields, fields, places, strict=True)):
        with renamed(0, "fields", i):
            result = mover.apply(field, target_location=place.location, target_order=place.order)
        moved.append(field_reply(result) | {"name": given.name})
    return {"fields": moved, "uncovered_area": mover.uncovered_area, "notes": list(mover.notes)}


def field_reply(field: TransferredField) -> Fields:
    names = "name", "location", "values", "donor_integral", "target_integral", "kind", "order"
    known = {name: value for name in names if (value := getattr(field, name)) is not None}
    return known | {"values": field.values.ravel(), "notes": list(field.notes)}


def _mesh(given: schemas.Mesh, name: str) -> Mesh:
    with renamed(0, name):
        return Mesh(given.nodes, given.elements, quadrilaterals=given.quadrilaterals)


def _seconds(donor: Mesh, target: Mesh, request: schemas.TransferRequest, places: list[Destination]) -> float:
    """The meshes are intersected once for each pair of orders. A field costs a tenth of that, and more if bounded."""
    size = sum(len(mesh.elements) + _TRIANGLES_PER_QUADRILATERAL * len(mesh.quadrilaterals) for mesh in (donor, target))

    def intersecting(orders: tuple[int | None, int | None]) -> float:
        return size * _SECONDS_PER_TRIANGLE[min(max(donor.order, target.order, *(each or 1 for each in orders)), 3)]

    pairs = [(field.order, place.order) for field, place in zip(request.fields, places, strict=True)]
    each_field = sum(3e-4 + intersecting(pair) / 10 for pair in pairs)
    return sum(map(intersecting, {(None, None), *pairs})) + each_field * (5 if request.bounded else 1)
