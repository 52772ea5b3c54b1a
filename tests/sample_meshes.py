"""A small mesh that exercises every part of a file format."""

import numpy as np

from lastbit import Field, Mesh
from lastbit.core import reference_element

GMSH_FORMATS = [("m.msh", version, binary) for version in ("2.2", "4.1") for binary in (False, True)]


def sample(order, rng):
    """Two triangles and a spare node, shuffled, with every kind of field and awkward numbers."""
    corners = np.array([[(0, 0), (1, 0), (1, 1)], [(0, 0), (0, 1), (1, 1)]])
    points, elements = np.unique(
        (reference_element.barycentric(order) @ corners).reshape(-1, 2), axis=0, return_inverse=True
    )
    shuffle = rng.permutation(len(points) + 1)
    nodes = np.vstack([points, [9, 9]]) + rng.uniform(-0.01, 0.01, (len(shuffle), 2))
    mesh = Mesh(nodes[shuffle], np.argsort(shuffle)[elements].reshape(2, -1))
    fields = [Field("extremes", "element", [[5e-324, -0.0, 1.7976931348623157e308], [0.1, 1e22, -1 / 3]])]
    for location in ("node", "element", "element_node"):
        for shape in ((), (2,), (3,), (9,)):
            fields.append(Field(f"{location} {shape}", location, rng.normal(size=mesh.layout(location) + shape)))
    return mesh.with_fields([*fields, Field("continuous", "element_node", np.ones(mesh.elements.shape))])
