"""What a reader found, and its way into a mesh, with refusals in the file's own numbering."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Protocol, TypeVar, cast

import numpy as np

from lastbit.core.arrays import Doubles, Indices, first_index
from lastbit.core.errors import InputError, LastbitError
from lastbit.core.fields import Field, FlawedField, Location
from lastbit.core.reference_element import ElementType, element_type
from lastbit.formats.meshes.naming import distinct
from lastbit.formats.meshes.source import Cells, Group, Source

# z may vary by this part of the mesh's width, and by a few roundings of z itself.
_FLATNESS = 1e-11
_ROUNDINGS = 8 * 2.0**-52

Made = TypeVar("Made")
#: Builds a mesh from its nodes, triangles and fields, and the keyword `quadrilaterals`.
Maker = Callable[..., Made]


class Writable(Protocol):
    """What the writers need of a mesh."""

    nodes: Doubles
    elements: Indices
    quadrilaterals: Indices
    order: int
    fields: dict[str, Field]
    source: Any

    @property
    def count(self) -> int: ...

    @property
    def blocks(self) -> list[tuple[ElementType, Indices]]: ...

    def types(self, order: int | None = None) -> list[ElementType]: ...

    def widths(self, order: int | None = None) -> Indices: ...

    def layout(self, location: str, order: int | None = None) -> tuple[int, ...]: ...


def no_cells(width: int) -> Indices:
    return np.empty((0, width), np.int64)


@dataclass(frozen=True)
class Contents:
    """`points[i]` is (x, y, z), and `elements` are the triangles, which come first in all that goes by element.

    The fields' values are in the mesh's layout and need not be finite. `Source` describes the rest.
    """

    points: Doubles
    elements: Indices
    node_tags: Indices
    element_tags: Indices
    fields: list[Field]
    _: KW_ONLY
    quadrilaterals: Indices = field(default_factory=lambda: no_cells(4))
    others: tuple[Cells, ...] = ()
    groups: tuple[Group, ...] = ()
    details: Any = None
    warnings: tuple[str, ...] = ()

    def mesh(self, make: Maker[Made], name: str = "") -> Made:
        """`name` is the file's, as refusals show it."""
        if (bad := ~np.isfinite(self.points)).any():
            raise InputError(f"node {self.node_tags[first_index(bad)[0]]} has a coordinate that is not finite")
        self._check_flat()
        names = distinct(each.name for each in self.fields)
        fields = [self._judged(replace(each, name=own), name) for own, each in zip(names, self.fields, strict=True)]
        try:
            mesh: Any = make(self.points[:, :2], self.elements, fields, quadrilaterals=self.quadrilaterals)
        except LastbitError as error:
            match error.loc:
                case ("elements" | "quadrilaterals" as block, int(element)):
                    tag = self.element_tags[element + (len(self.elements) if block == "quadrilaterals" else 0)]
                    joint = " " if isinstance(error, InputError) else ": "
                    raise type(error)(f"element {tag}{joint}{error.message}") from None
            raise
        rest = self.others, self.groups, self.details, self.warnings
        mesh.source = Source(name, self.node_tags, self.element_tags, self.points[:, 2].copy(), *rest)
        return cast(Made, mesh)

    def _judged(self, given: Field, file: str) -> Field:
        """The field, marked with the reason if it cannot be moved."""
        if isinstance(given, FlawedField):
            flaw = given.flaw
        elif (bad := ~np.isfinite(given.values)).any():
            flaw = f"is not finite at {self._place(given, first_index(bad)[0])}"
        else:
            return given
        marks: dict[str, Any] = {"flaw": flaw, "file": file}
        return FlawedField(**vars(given) | marks)

    def _place(self, given: Field, row: int) -> str:
        if given.location == Location.NODE:
            return f"node {self.node_tags[row]}"
        if given.location == Location.ELEMENT_NODE and len(self.elements) and len(self.quadrilaterals):
            widths = [self.elements.shape[1], self.quadrilaterals.shape[1]]
            if given.order is not None:
                widths = [element_type(corners, given.order).width for corners in (3, 4)]
            ends = np.repeat(widths, [len(self.elements), len(self.quadrilaterals)]).cumsum()
            row = int(np.searchsorted(ends, row, side="right"))
        return f"element {self.element_tags[row]}"

    def _check_flat(self) -> None:
        # A node outside every element, such as a construction point, may lie anywhere.
        used = np.flatnonzero(np.bincount(np.append(self.elements, self.quadrilaterals)))
        # Halved, so that no difference overflows.
        with np.errstate(under="ignore"):
            halves = self.points[used] / 2
        width, height, thickness = np.ptp(halves, axis=0).tolist()
        if thickness > _FLATNESS * max(width, height) + _ROUNDINGS * abs(float(halves[0, 2])):
            ends = used[[halves[:, 2].argmin(), halves[:, 2].argmax()]]
            low, high = (f"{self.points[node, 2]} at node {self.node_tags[node]}" for node in ends)
            raise InputError(f"the mesh is not flat: z is {low} and {high}")


def check_one_order(triangles: Collection[int], quadrilaterals: Collection[int] = ()) -> None:
    """Refuse unless the elements, which have these distinct numbers of nodes, are of one kind for each shape."""
    if not triangles and not quadrilaterals:
        raise InputError("has no triangles or quadrilaterals")
    for noun, counts in ("triangles", triangles), ("quadrilaterals", quadrilaterals):
        if len(counts) > 1:
            raise InputError(f"mixes orders: it has {noun} of {' and '.join(map(str, sorted(counts)))} nodes")


def unsupported(tag: int, shape: str) -> InputError:
    return InputError(f"element {tag} is {shape}; triangles may have 3, 6 or 10 nodes, quadrilaterals 4, 8, 9 or 16")


def in_space(nodes: Doubles, source: Source | None = None) -> Doubles:
    """With the z of the file that they came from."""
    return np.column_stack([nodes, np.zeros(len(nodes)) if source is None else source.z])
