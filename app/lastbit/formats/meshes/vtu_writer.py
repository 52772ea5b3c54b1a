"""Writes VTK's unstructured grids through meshio, always in binary: its text has only 12 digits."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import numpy as np

from lastbit.core.arrays import Indices
from lastbit.core.fields import Location
from lastbit.formats.meshes.contents import Writable, in_space
from lastbit.formats.meshes.naming import DISCONTINUOUS, NODE_OF_POINT, check_writable, field_error

_CELL_TYPES = {1: "triangle", 2: "triangle6", 3: "VTK_LAGRANGE_TRIANGLE"}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write(mesh: Writable, path: Path) -> None:
    # Importing meshio takes a while, and Gmsh's files do without it.
    import meshio

    point_data: dict[str, Any] = {}
    cell_data: dict[str, Any] = {}
    node_of_point, cells = np.arange(len(mesh.nodes)), mesh.elements
    if any(field.location == Location.ELEMENT_NODE for field in mesh.fields.values()):
        node_of_point, cells = _separated(mesh)
        point_data[NODE_OF_POINT] = node_of_point
    for field in mesh.fields.values():
        name = _escaped(field.name)
        if field.location == Location.NODE:
            point_data[name] = field.values[node_of_point]
        elif field.location == Location.ELEMENT:
            cell_data[name] = [field.values]
        else:
            # Points outside every cell get one of the field's values, which leaves the colour scale alone.
            point_data[name] = np.full((len(node_of_point), *field.values.shape[2:]), field.values[0, 0])
            point_data[name][cells] = field.values
            cell_data[DISCONTINUOUS + name] = [np.ones(len(cells), np.uint8)]
    grid = meshio.Mesh(in_space(mesh.nodes[node_of_point]), [(_CELL_TYPES[mesh.order], cells)], point_data, cell_data)
    meshio.vtu.write(str(path), grid, binary=True, compression="zlib")


def _separated(mesh: Writable) -> tuple[Indices, Indices]:
    """Each point's node, and cells that share no point: VTK has no other way to draw a jump.

    The nodes come first, each in the first cell that has it. Later cells get copies.
    """
    uses = mesh.elements.ravel()
    again = np.ones(len(uses), dtype=bool)
    again[np.unique(uses, return_index=True)[1]] = False
    cells = np.where(again, len(mesh.nodes) + np.cumsum(again) - 1, uses)
    return np.concatenate([np.arange(len(mesh.nodes)), uses[again]]), cells.reshape(mesh.elements.shape)


def _escaped(name: str) -> str:
    """meshio puts a name into the XML as it is, in the locale's encoding."""
    check_writable(name)
    if _NOT_IN_XML.search(name):
        raise field_error(name, "has a control character in its name, which XML cannot hold")
    return "".join(c if " " <= c <= "~" and c not in "<>&\"'" else f"&#{ord(c)};" for c in name)
