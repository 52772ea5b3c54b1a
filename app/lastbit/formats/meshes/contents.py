"""What a reader found, and its way into a mesh, with refusals in the file's own numbering."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from lastbit.core.arrays import Doubles, Indices, first_index
from lastbit.core.errors import InputError, LastbitError
from lastbit.core.fields import Field, Location
from lastbit.formats.meshes.naming import distinct, field_error

# z may vary by this part of the mesh's width, and by a few roundings of z itself.
_FLATNESS = 1e-11
_ROUNDINGS = 8 * 2.0**-52

Made = TypeVar("Made")
#: Builds a mesh from its nodes, elements and fields.
Maker = Callable[[Doubles, Indices, list[Field]], Made]


class Writable(Protocol):
    """What the writers need of a mesh."""

    nodes: Doubles
    elements: Indices
    order: int
    fields: dict[str, Field]

    def layout(self, location: str) -> tuple[int, ...]: ...


@dataclass(frozen=True)
class Contents:
    """`points[i]` is (x, y, z). The tags are what the file calls each node and each element."""

    points: Doubles
    elements: Indices
    node_tags: Indices
    element_tags: Indices
    fields: list[Field]

    def mesh(self, make: Maker[Made]) -> Made:
        self._check_finite()
        self._check_flat()
        names = distinct(field.name for field in self.fields)
        fields = [Field(name, field.location, field.values) for name, field in zip(names, self.fields, strict=True)]
        try:
            return make(self.points[:, :2], self.elements, fields)
        except LastbitError as error:
            match error.loc:
                case ("elements", int(element)):
                    joint = " " if isinstance(error, InputError) else ": "
                    raise type(error)(f"element {self.element_tags[element]}{joint}{error.message}") from None
            raise

    def _check_finite(self) -> None:
        if (bad := ~np.isfinite(self.points)).any():
            raise InputError(f"node {self.node_tags[first_index(bad)[0]]} has a coordinate that is not finite")
        for field in self.fields:
            if (bad := ~np.isfinite(field.values)).any():
                noun, tags = (
                    ("node", self.node_tags) if field.location == Location.NODE else ("element", self.element_tags)
                )
                raise field_error(field.name, f"is not finite at {noun} {tags[first_index(bad)[0]]}")

    def _check_flat(self) -> None:
        # A node outside every triangle, such as a construction point, may lie anywhere.
        used = np.flatnonzero(np.bincount(self.elements.ravel()))
        # Halved, so that no difference overflows.
        with np.errstate(under="ignore"):
            halves = self.points[used] / 2
        width, height, thickness = np.ptp(halves, axis=0).tolist()
        if thickness > _FLATNESS * max(width, height) + _ROUNDINGS * abs(float(halves[0, 2])):
            ends = used[[halves[:, 2].argmin(), halves[:, 2].argmax()]]
            low, high = (f"{self.points[node, 2]} at node {self.node_tags[node]}" for node in ends)
            raise InputError(f"the mesh is not flat: z is {low} and {high}")


def check_one_order(node_counts: Collection[int]) -> None:
    """Refuse unless the triangles, which have these distinct numbers of nodes, are of exactly one kind."""
    if not node_counts:
        raise InputError("has no triangles")
    if len(node_counts) > 1:
        raise InputError(f"mixes orders: it has triangles of {' and '.join(map(str, sorted(node_counts)))} nodes")


def unsupported(tag: int, shape: str) -> InputError:
    return InputError(f"element {tag} is {shape}; only triangles of 3, 6 or 10 nodes are supported")


def in_space(nodes: Doubles) -> Doubles:
    return np.column_stack([nodes, np.zeros(len(nodes))])
