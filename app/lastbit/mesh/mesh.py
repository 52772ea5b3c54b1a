"""A planar mesh of straight or curved triangles."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native, reference_element, runtime
from lastbit.core.arrays import Doubles, Indices, first_index, freeze_arrays, frozen
from lastbit.core.errors import InputError, renamed, shortened
from lastbit.core.fields import Field, Location, shaped_values
from lastbit.exact import effort
from lastbit.exact.triangles import ExactTriangle
from lastbit.formats.meshes import read_mesh, write_mesh
from lastbit.mesh.refinement import refine
from lastbit.shapes.triangle import Triangle


class Mesh:
    """`nodes[i]` is (x, y). `elements[e]` holds 3, 6 or 10 indices of nodes in Gmsh's order, in either orientation.

    A mesh is immutable, and each of its elements is proven not to be inverted anywhere.
    """

    @runtime.in_standard_mode
    def __init__(self, nodes: ArrayLike, elements: ArrayLike, fields: Iterable[Field] = ()) -> None:
        self.nodes = _planar(frozen(nodes, "nodes", "[i][axis]"))
        self.elements = _indices(elements, len(self.nodes))
        self.order = reference_element.ORDERS[self.elements.shape[1]]
        self._check_elements()
        self.fields = self._checked(fields)

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Mesh:
        """Read a Gmsh (2.2 or 4.1, text or binary) or VTU file, with its fields."""
        return read_mesh(path, cls)

    def write(self, path: str | os.PathLike[str], *, version: str = "4.1", binary: bool = False) -> None:
        """Write the mesh and its fields as `.msh` or `.vtu`. A failure leaves an existing file as it was."""
        write_mesh(self, path, version, binary)

    def with_fields(self, fields: Iterable[Field]) -> Mesh:
        """The same mesh with these fields and no others."""
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), fields=self._checked(fields))
        return copy

    def layout(self, location: str) -> tuple[int, ...]:
        """The shape of a scalar field's values."""
        shapes = {Location.NODE: self.nodes.shape[:1], Location.ELEMENT: self.elements.shape[:1]}
        return shapes.get(Location.parse(location, "location"), self.elements.shape)

    def triangle(self, element: int) -> Triangle:
        """An element, with correctly rounded control points."""
        return Triangle.from_nodes(self._lattice_nodes(element))

    @runtime.in_standard_mode
    def refined(self) -> Mesh:
        """Each element cut into four, without the fields. The new nodes are rounded."""
        return Mesh(*refine(self.nodes, self.elements, self.order))

    def _lattice_nodes(self, element: int) -> Doubles:
        return self.nodes[self.elements[element, reference_element.row_by_row(self.order)]]

    def _check_elements(self) -> None:
        for element in np.flatnonzero(native.orientations(self.nodes, self.elements, runtime.threads()) == 0).tolist():
            with effort.limited("elements", element):
                exact = ExactTriangle.of_nodes(self._lattice_nodes(element))
                if exact.witness(exact.first_sign) is not None:
                    message = "is inverted or degenerate: its Jacobian's determinant changes sign or vanishes"
                    raise InputError(message, "elements", element)

    def _checked(self, fields: Iterable[Field]) -> dict[str, Field]:
        checked: dict[str, Field] = {}
        for i, field in enumerate(fields.values() if isinstance(fields, dict) else fields):
            if field.name in checked:
                raise InputError(f"two fields are called '{shortened(field.name)}'", "fields", i)
            with renamed(0, "fields", i):
                location = Location.parse(field.location, "location")
                values = shaped_values(field.values, self.layout(location), location).copy()
            values.flags.writeable = False
            checked[field.name] = Field(field.name, location, values)
        return checked

    def __setstate__(self, state: dict[str, Any]) -> None:
        freeze_arrays([*state.values(), *(field.values for field in state["fields"].values())])
        vars(self).update(state)

    def __repr__(self) -> str:
        return f"<Mesh of {len(self.elements):,} elements of order {self.order}, with fields {list(self.fields)}>"


def _planar(nodes: Doubles) -> Doubles:
    if nodes.shape[1] == 3:
        if (off := nodes[:, 2] != nodes[0, 2]).any():
            raise InputError("the mesh is not flat: this node's z differs from the first's", "nodes", *first_index(off))
        return frozen(nodes[:, :2], "nodes", "[i][axis]")
    if nodes.shape[1] != 2:
        raise InputError(f"must hold points [x, y], but has shape {nodes.shape}", "nodes")
    return nodes


def _indices(elements: Any, node_count: int) -> Indices:
    try:
        array = np.asarray(elements)
    except ValueError:
        raise InputError("is ragged: all elements must have the same order", "elements") from None
    if not array.size:
        raise InputError("must not be empty", "elements")
    if array.ndim != 2 or array.shape[1] not in reference_element.ORDERS:
        raise InputError(f"must hold triangles of 3, 6 or 10 nodes, but has shape {array.shape}", "elements")
    if array.dtype.kind not in "iuf" or (array.dtype.kind == "f" and (array != np.floor(array)).any()):
        raise InputError("must hold whole numbers", "elements")
    if (outside := (array < 0) | (array >= node_count)).any():
        place = first_index(outside)
        raise InputError(
            f"index {array[place]:.15g} is out of range: there are {node_count:,} nodes, from 0", "elements", *place
        )
    indices = np.array(array, dtype=np.int64, order="C")
    indices.flags.writeable = False
    return indices
