"""The unit square in elements of any type."""

import numpy as np

from experiments.meshes import square
from lastbit import Mesh
from lastbit.core.reference_element import QUADRILATERALS, TRIANGLES

#: By the number of nodes. A mixed mesh has triangles of 6 and quadrilaterals of 9.
TYPES = [3, 6, 10, 4, 8, 9, 16, "mixed"]


def grid(width, cells, warp=0.0, scale=1.0, shift=0.0):
    """Elements of eight nodes leave their middles unused."""
    if width in TRIANGLES:
        mesh = square(TRIANGLES[width].order, cells, warp)
        return Mesh(mesh.nodes * scale + shift, mesh.elements)
    kind = QUADRILATERALS[9 if width == "mixed" else width]
    side = kind.order * cells + 1
    x, y = np.array(np.divmod(np.arange(side**2), side)) / (side - 1)
    bump = warp * np.sin(np.pi * np.minimum(x, 1 - x)) * np.sin(np.pi * np.minimum(y, 1 - y))
    nodes = np.column_stack([x + bump * np.cos(3 * y), y + bump * np.cos(1 - 2 * x)]) * scale + shift
    origins = kind.order * (np.arange(cells)[:, None] * side + np.arange(cells)).reshape(-1, 1)
    quadrilaterals = origins + np.array(kind.lattice) @ [side, 1]
    if width != "mixed":
        return Mesh(nodes, quadrilaterals=quadrilaterals)
    triangles = quadrilaterals[::2][:, [[0, 1, 2, 4, 5, 8], [0, 2, 3, 8, 6, 7]]].reshape(-1, 6)
    return Mesh(nodes, triangles, quadrilaterals=quadrilaterals[1::2])


def places(mesh, location):
    """`[..., axis]`, in the layout of a field's values."""
    if location == "node":
        return mesh.nodes
    if location == "element":
        return np.concatenate([mesh.nodes[indices].mean(axis=1) for _, indices in mesh.blocks])
    return mesh.unpadded(mesh.nodes[mesh.cells])
