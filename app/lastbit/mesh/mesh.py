"""A planar mesh of straight or curved triangles and quadrilaterals."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import reference_element, runtime
from lastbit.core.arrays import Doubles, Indices, first_index, freeze_arrays, frozen
from lastbit.core.errors import InputError, renamed, shortened
from lastbit.core.fields import Field, FlawedField, Kind, Location, checked_order, holds_integers, shaped_values
from lastbit.core.reference_element import QUADRILATERALS, TRIANGLES, ElementType
from lastbit.formats.meshes import read_mesh, write_mesh
from lastbit.mesh.refinement import refine
from lastbit.mesh.validation import check_elements
from lastbit.shapes.triangle import Triangle


def _none(width: int) -> Indices:
    indices = np.empty((0, width), np.int64)
    indices.flags.writeable = False
    return indices


class Mesh:
    """A planar mesh of straight or curved triangles and quadrilaterals.

    `nodes[i]` is (x, y). `elements[e]` holds a triangle's 3, 6 or 10 indices of nodes, and `quadrilaterals[e]` 4, 8, 9
    or 16, in Gmsh's order and either orientation. Whatever goes by element lists the triangles first. `fields` lists
    the `Field` objects on it, which the attribute of that name holds by their names.

    A mesh is immutable, and each of its elements is proven not to be inverted anywhere.

    >>> Mesh([[0, 0], [1, 0], [1, 1], [0, 1]], [[0, 1, 2], [0, 2, 3]], [Field("heat", "element", [20, 30])])
    <Mesh of 2 elements of order 1, with fields ['heat']>
    """

    #: What a reader kept of the file: its tags, groups, lines and points.
    source: Any = None
    quadrilaterals: Indices = _none(4)

    @runtime.in_standard_mode
    def __init__(
        self,
        nodes: ArrayLike,
        elements: ArrayLike | None = None,
        fields: Iterable[Field] = (),
        *,
        quadrilaterals: ArrayLike | None = None,
    ) -> None:
        self.nodes = _planar(frozen(nodes, "nodes", "[i][axis]"))
        self.elements = _indices(elements, len(self.nodes), "elements", TRIANGLES)
        self.quadrilaterals = _indices(quadrilaterals, len(self.nodes), "quadrilaterals", QUADRILATERALS)
        if not self.count:
            raise InputError("must not be empty", "elements")
        self.order = max(kind.order for kind, _ in self.blocks)
        check_elements(self.nodes, self.elements, self.quadrilaterals)
        self.fields = self._checked(fields)

    @property
    def count(self) -> int:
        """The number of triangles and quadrilaterals together.

        >>> house = Mesh([[0, 0], [2, 0], [2, 2], [0, 2], [1, 3]], [[3, 2, 4]], quadrilaterals=[[0, 1, 2, 3]])
        >>> house.count
        2
        """
        return len(self.elements) + len(self.quadrilaterals)

    @property
    def blocks(self) -> list[tuple[ElementType, Indices]]:
        """The type and the nodes of the triangles, then of the quadrilaterals, for those that the mesh has.

        >>> [(kind.corners, nodes.tolist()) for kind, nodes in Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]]).blocks]
        [(3, [[0, 1, 2]])]
        """
        both = (TRIANGLES, self.elements), (QUADRILATERALS, self.quadrilaterals)
        return [(types[indices.shape[1]], indices) for types, indices in both if len(indices)]

    @property
    def cells(self) -> Indices:
        """Every element's nodes. A narrower element repeats its first.

        >>> house = Mesh([[0, 0], [2, 0], [2, 2], [0, 2], [1, 3]], [[3, 2, 4]], quadrilaterals=[[0, 1, 2, 3]])
        >>> house.cells.tolist()
        [[3, 2, 4, 3], [0, 1, 2, 3]]
        """
        if len(blocks := self.blocks) == 1:
            return blocks[0][1]
        widest = max(kind.width for kind, _ in blocks)
        return np.concatenate(
            [indices[:, [*range(kind.width)] + [0] * (widest - kind.width)] for kind, indices in blocks]
        )

    def types(self, order: int | None = None) -> list[ElementType]:
        """The type of each block's functions of this `order`; by default the geometry's own.

        >>> [(kind.corners, kind.width) for kind in Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]]).types(2)]
        [(3, 6)]
        """
        return [kind.of_order(order) for kind, _ in self.blocks]

    def widths(self, order: int | None = None) -> Indices:
        """How many functions of this `order` each element has; by default of the geometry's own.

        >>> house = Mesh([[0, 0], [2, 0], [2, 2], [0, 2], [1, 3]], [[3, 2, 4]], quadrilaterals=[[0, 1, 2, 3]])
        >>> house.widths().tolist(), house.widths(2).tolist()
        ([3, 4], [6, 9])
        """
        if order == 0:
            return np.ones(self.count, np.int64)
        return np.repeat([kind.width for kind in self.types(order)], [len(indices) for _, indices in self.blocks])

    def padded(self, values: Any, order: int | None = None) -> Any:
        """An array of `values` at "element_node", of this `order`, as `[element, widest, ...]`, filled with zeros.

        >>> house = Mesh([[0, 0], [2, 0], [2, 2], [0, 2], [1, 3]], [[3, 2, 4]], quadrilaterals=[[0, 1, 2, 3]])
        >>> house.padded(np.arange(1, 8)).tolist()
        [[1, 2, 3, 0], [4, 5, 6, 7]]
        """
        if len(self.blocks) == 1:
            return values
        used = self._used(order)
        local = np.zeros((*used.shape, *values.shape[1:]), values.dtype)
        local[used] = values
        return local

    def unpadded(self, local: Any, order: int | None = None) -> Any:
        """The reverse of `padded`: `local[element, widest, ...]`, of this `order`, in the layout of "element_node".

        >>> house = Mesh([[0, 0], [2, 0], [2, 2], [0, 2], [1, 3]], [[3, 2, 4]], quadrilaterals=[[0, 1, 2, 3]])
        >>> house.unpadded(np.array([[1, 2, 3, 0], [4, 5, 6, 7]])).tolist()
        [1, 2, 3, 4, 5, 6, 7]
        """
        return local if len(self.blocks) == 1 else local[self._used(order)]

    def _used(self, order: int | None) -> Any:
        widths = self.widths(order)
        return np.arange(widths.max()) < widths[:, None]

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Mesh:
        """Read the Gmsh, VTK, Abaqus, Medit, SU2, XDMF, MED or Exodus file at `path`, with its fields, groups and tags.

        >>> Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]]).write("one.vtu")
        >>> Mesh.read("one.vtu").elements.tolist()
        [[0, 1, 2]]
        """
        return read_mesh(path, cls)

    def write(self, path: str | os.PathLike[str], *, version: str = "4.1", binary: bool = False) -> None:
        """Write the mesh and its fields to `path`: `.msh`, `.vtu` or `.vtk`. A failure leaves an existing file as it
        was.

        `version` is that of Gmsh's format, "4.1" or "2.2". With `binary` the numbers are not written as text.

        >>> Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]], [Field("heat", "element", [20])]).write("one.msh")
        >>> Mesh.read("one.msh").fields["heat"].values.tolist()
        [20.0]
        """
        write_mesh(self, path, version, binary)

    def with_fields(self, fields: Iterable[Field]) -> Mesh:
        """The same mesh with these `fields` and no others.

        >>> mesh = Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]])
        >>> list(mesh.with_fields([Field("heat", "node", [20, 30, 40])]).fields)
        ['heat']
        """
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), fields=self._checked(fields))
        return copy

    def layout(self, location: str, order: int | None = None) -> tuple[int, ...]:
        """The shape of a scalar field's values at `location`.

        Those at "element_node" may have another `order` than the geometry, and are flat on a mixed mesh.

        >>> mesh = Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]])
        >>> mesh.layout("node"), mesh.layout("element"), mesh.layout("element_node", 2)
        ((3,), (1,), (1, 6))
        """
        place = Location.parse(location, "location")
        if place is not Location.ELEMENT_NODE:
            return (len(self.nodes) if place is Location.NODE else self.count,)
        first, *others = self.types(order)
        return (int(self.widths(order).sum()),) if others else (self.count, first.width)

    def triangle(self, element: int) -> Triangle:
        """The triangle with the index `element`, with correctly rounded control points.

        >>> Mesh([[0, 0], [4, 0], [0, 2]], [[0, 1, 2]]).triangle(0).locate([[1, 1]]).tolist()
        [[0.25, 0.5]]
        """
        return Triangle.from_nodes(self._lattice_nodes(element))

    @runtime.in_standard_mode
    def refined(self) -> Mesh:
        """Each element cut into four, without the fields. The new nodes are rounded.

        >>> Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]]).refined().refined().count
        16
        """
        nodes, blocks = refine(self.nodes, self.blocks)
        return Mesh(nodes, blocks.get(3), quadrilaterals=blocks.get(4))

    def _lattice_nodes(self, element: int) -> Doubles:
        return self.nodes[self.elements[element, reference_element.row_by_row(TRIANGLES[self.elements.shape[1]].order)]]

    def _checked(self, fields: Iterable[Field]) -> dict[str, Field]:
        checked: dict[str, Field] = {}
        for i, field in enumerate(fields.values() if isinstance(fields, dict) else fields):
            if field.name in checked:
                raise InputError(f"two fields are called '{shortened(field.name)}'", "fields", i)
            with renamed(0, "fields", i):
                location = Location.parse(field.location, "location")
                order = checked_order(field.order, location, "order")
                kind = None if field.kind is None else Kind.parse(field.kind, "kind")
                layout, flawed = self.layout(location, order), isinstance(field, FlawedField)
                values: Any = shaped_values(field.values, layout, location, finite=not flawed).copy()
            if holds_integers(field.values) and kind in (None, Kind.LABEL):
                values = field.values.reshape(values.shape).copy()
            values.flags.writeable = False
            series = {name: getattr(field, name) for name in ("view", "step", "time")}
            plain = Field(field.name, location, values, kind=kind, order=order, **series)
            checked[field.name] = replace(field, **vars(plain)) if flawed else plain
        return checked

    def __setstate__(self, state: dict[str, Any]) -> None:
        freeze_arrays([*state.values(), *(field.values for field in state["fields"].values())])
        vars(self).update(state)

    def __repr__(self) -> str:
        return f"<Mesh of {self.count:,} elements of order {self.order}, with fields {list(self.fields)}>"


def _planar(nodes: Doubles) -> Doubles:
    if nodes.shape[1] == 3:
        if (off := nodes[:, 2] != nodes[0, 2]).any():
            raise InputError("the mesh is not flat: this node's z differs from the first's", "nodes", *first_index(off))
        return frozen(nodes[:, :2], "nodes", "[i][axis]")
    if nodes.shape[1] != 2:
        raise InputError(f"must hold points [x, y], but has shape {nodes.shape}", "nodes")
    return nodes


def _indices(elements: Any, node_count: int, name: str, types: dict[int, ElementType]) -> Indices:
    try:
        array = np.asarray(() if elements is None else elements)
    except ValueError:
        raise InputError("is ragged: all elements must have the same order", name) from None
    if not array.size:
        return _none(min(types))
    if array.ndim != 2 or array.shape[1] not in types:
        *some, last = types
        noun = "triangles" if types is TRIANGLES else "quadrilaterals"
        wanted = f"{noun} of {', '.join(map(str, some))} or {last} nodes"
        hint = "; give those as `quadrilaterals`" if array.ndim == 2 and array.shape[1] in QUADRILATERALS else ""
        raise InputError(f"must hold {wanted}, but has shape {array.shape}{hint}", name)
    if array.dtype.kind not in "iuf" or (array.dtype.kind == "f" and (array != np.floor(array)).any()):
        raise InputError("must hold whole numbers", name)
    if (outside := (array < 0) | (array >= node_count)).any():
        place = first_index(outside)
        raise InputError(
            f"index {array[place]:.15g} is out of range: there are {node_count:,} nodes, from 0", name, *place
        )
    indices = np.array(array, dtype=np.int64, order="C")
    indices.flags.writeable = False
    return indices
