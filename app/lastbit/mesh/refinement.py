"""Cuts each element into four."""

from __future__ import annotations

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.reference_element import ElementType

# By the number of corners: twice each child's first corner in the parent, and twice its steps along s and t.
_ALONG = [(1, 0), (0, 1)]
_CHILDREN = {
    3: np.array([[(0, 0), *_ALONG], [(1, 0), *_ALONG], [(0, 1), *_ALONG], [(1, 1), (-1, 0), (0, -1)]]),
    4: np.array([[corner, *_ALONG] for corner in ((0, 0), (1, 0), (1, 1), (0, 1))]),
}
# Places are in twelfths, which the children of every order share.
_WHOLE = 12


def refine(nodes: Doubles, blocks: list[tuple[ElementType, Indices]]) -> tuple[Doubles, dict[int, Indices]]:
    """The nodes, and the elements by their number of corners."""
    points, keys = [], []
    for kind, elements in blocks:
        children = _CHILDREN[kind.corners]
        steps = children[:, :1] * kind.order + np.array(kind.lattice) @ children[:, 1:]
        places = steps.reshape(-1, 2) * (_WHOLE // (2 * kind.order))
        own = nodes[elements]
        points.append((own[:, :1] + kind.values(places / _WHOLE) @ (own - own[:, :1])).reshape(-1, 2))
        # A node is known by the corners that it lies between and its weights for them, from whichever element.
        weights = _corner_weights(kind.corners, places)
        named = np.where(weights > 0, elements[:, None, [0, 1, 2, kind.corners - 1]] * 256 + weights, 0)
        keys.append(np.sort(named, axis=2).reshape(-1, 4))
    _, first, inverse = np.unique(np.concatenate(keys), axis=0, return_index=True, return_inverse=True)
    parts = np.split(inverse.ravel(), [len(keys[0])])
    refined = {kind.corners: part.reshape(-1, kind.width) for (kind, _), part in zip(blocks, parts, strict=False)}
    return np.concatenate(points)[first], refined


def _corner_weights(corners: int, places: Indices) -> Indices:
    """Four for each place, with a sum of 144. Along an edge they are the same for both shapes."""
    s, t = places.T
    if corners == 3:
        return np.column_stack([_WHOLE * weight for weight in (_WHOLE - s - t, s, t, 0 * s)])
    return np.column_stack([(_WHOLE - s) * (_WHOLE - t), s * (_WHOLE - t), s * t, (_WHOLE - s) * t])
