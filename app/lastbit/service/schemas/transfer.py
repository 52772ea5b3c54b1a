"""The request and the reply of a transfer between meshes."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from lastbit.core.fields import Kind, Location
from lastbit.mesh.transfer import ShapeFunctions, Uncovered
from lastbit.service.schemas.common import (
    Count,
    Index,
    ListOf,
    Model,
    NonEmpty,
    Number,
    Option,
    Reply,
    Text,
    example,
    lenient,
)
from lastbit.service.schemas.geometry import PlanarPoints

_SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]


class Mesh(Model):
    """Triangles, quadrilaterals or both. Whatever goes by element lists the triangles first."""

    nodes: PlanarPoints
    elements: Option[ListOf[NonEmpty[Index]]] = None
    """Triangles: 3, 6 or 10 zero-based indices each, in Gmsh's order, in either orientation."""
    quadrilaterals: Option[ListOf[NonEmpty[Index]]] = None
    """4, 8, 9 or 16 indices each, likewise."""


class MeshField(Model):
    name: Text
    location: Annotated[Location, lenient(Location)]
    values: NonEmpty[Number]
    """Flat: by node, by element and then its nodes, or by element."""
    kind: Annotated[Option[Kind], lenient(Kind)] = None
    """Default: `density`."""
    order: Option[Count] = None
    """1, 2 or 3, of a field at `element_node`. Default: the geometry's."""


class TransferRequest(Model):
    """Two meshes, and fields on the first."""

    model_config = example(
        donor={"nodes": _SQUARE, "elements": [[0, 1, 2], [0, 2, 3]]},
        target={"nodes": _SQUARE, "elements": [[0, 1, 3], [1, 2, 3]]},
        fields=[{"name": "density", "location": "element", "values": [1, 3]}],
    )
    donor: Mesh
    target: Mesh
    fields: ListOf[MeshField]
    target_location: Annotated[Option[Location], lenient(Location)] = None
    """Default: each field's own. Totals stay at `element`."""
    shape_functions: Annotated[Option[ShapeFunctions], lenient(ShapeFunctions)] = None
    """Default: `isoparametric`."""
    uncovered: Annotated[Option[Uncovered], lenient(Uncovered)] = None
    """Default: `zero`."""
    bounded: Option[Annotated[bool, Field(strict=True)]] = None
    """Keep each value within the range of the donor's values nearby, and still keep the integral. Default: false."""
    target_order: Option[Count] = None
    """1, 2 or 3, of the results that are at `element_node`. Default: the target's own."""


class TransferredField(Reply):
    name: str
    location: Location
    values: list[float]
    donor_integral: float
    """For a total, the sum of its values."""
    target_integral: float
    kind: Option[Kind] = None
    order: Option[int] = None
    """Present where it is not the target's own."""
    notes: Option[list[str]] = None
    """What to know about this field's result."""


class Transferred(Reply):
    fields: list[TransferredField]
    uncovered_area: float
    """The area of the target that lies outside the donor."""
    notes: Option[list[str]] = None
    """What to know about this pair of meshes."""
