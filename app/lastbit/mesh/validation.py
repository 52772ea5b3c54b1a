"""Proves that no element of a mesh is inverted anywhere."""

from __future__ import annotations

import numpy as np

from lastbit.core import native, runtime
from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError
from lastbit.core.reference_element import ORDERS, row_by_row
from lastbit.exact import effort
from lastbit.exact.quadrilaterals import keeps_orientation
from lastbit.exact.triangles import ExactTriangle


def check_elements(nodes: Doubles, triangles: Indices, quadrilaterals: Indices) -> None:
    """Floating point settles nearly all of them, and exact arithmetic the rest."""
    for element in np.flatnonzero(
        native.orientations(nodes, triangles, quadrilaterals, runtime.threads()) == 0
    ).tolist():
        name, index = path_of(element, len(triangles))
        with effort.limited(name, index):
            if element < len(triangles):
                exact = ExactTriangle.of_nodes(nodes[triangles[index, row_by_row(ORDERS[triangles.shape[1]])]])
                sound = exact.witness(exact.first_sign) is None
            else:
                sound = keeps_orientation(nodes[quadrilaterals[index]])
        if not sound:
            message = "is inverted or degenerate: its Jacobian's determinant changes sign or vanishes"
            raise InputError(message, name, index)


def path_of(element: int, triangle_count: int) -> tuple[str, int]:
    """The argument of `Mesh` that holds an element, and its place there."""
    return ("elements", element) if element < triangle_count else ("quadrilaterals", element - triangle_count)
