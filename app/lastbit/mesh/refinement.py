"""Cuts each element into four."""

from __future__ import annotations

import numpy as np

from lastbit.core import reference_element
from lastbit.core.arrays import Doubles, Indices

# Each child's corners, as twice their barycentric coordinates in the parent.
_CHILDREN = np.array(
    [
        [[2, 0, 0], [1, 1, 0], [1, 0, 1]],
        [[1, 1, 0], [0, 2, 0], [0, 1, 1]],
        [[1, 0, 1], [0, 1, 1], [0, 0, 2]],
        [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
    ]
)


def refine(nodes: Doubles, elements: Indices, order: int) -> tuple[Doubles, Indices]:
    weights = (reference_element.barycentric(order) @ _CHILDREN).reshape(-1, 3)
    own = nodes[elements]
    points = own[:, :1] + reference_element.shape_functions(order, weights / (2 * order)) @ (own - own[:, :1])
    # A node is known by the corners that it lies between and its weights for them, whichever element it is seen from.
    keys = np.sort(np.where(weights > 0, elements[:, None, :3] * 8 + weights, 0), axis=2).reshape(-1, 3)
    _, first, inverse = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return points.reshape(-1, 2)[first], inverse.reshape(-1, elements.shape[1])
