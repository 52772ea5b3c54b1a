"""The reference triangle's nodes in Gmsh's order, and what follows from them."""

from __future__ import annotations

import numpy as np

from lastbit.core.arrays import Doubles, Indices

# (s, t) times the order.
LATTICE = {
    1: [(0, 0), (1, 0), (0, 1)],
    2: [(0, 0), (2, 0), (0, 2), (1, 0), (1, 1), (0, 1)],
    3: [(0, 0), (3, 0), (0, 3), (1, 0), (2, 0), (2, 1), (1, 2), (0, 2), (0, 1), (1, 1)],
}
ORDERS = {len(nodes): order for order, nodes in LATTICE.items()}


def barycentric(order: int) -> Indices:
    """Each node's weights for the three corners, times the order."""
    return np.array([(order - j - k, j, k) for j, k in LATTICE[order]])


def row_by_row(order: int) -> list[int]:
    """The nodes in the order of a triangle's control points."""
    return sorted(range(len(LATTICE[order])), key=lambda i: LATTICE[order][i][::-1])


def shape_functions(order: int, points: Doubles) -> Doubles:
    """`[point, node]`, for barycentric points."""
    values = np.ones((len(points), len(LATTICE[order])))
    for node, weights in enumerate(barycentric(order).tolist()):
        for corner, weight in enumerate(weights):
            for step in range(weight):
                values[:, node] *= (order * points[:, corner] - step) / (step + 1)
    return values
