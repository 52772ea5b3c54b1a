"""The reference triangle's and square's nodes in Gmsh's order, and what follows from them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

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


@dataclass(frozen=True)
class ElementType:
    """Lagrange functions on the unit triangle or the unit square."""

    corners: int
    order: int
    #: (s, t) times the order.
    lattice: tuple[tuple[int, int], ...]

    @property
    def width(self) -> int:
        return len(self.lattice)

    @cached_property
    def points(self) -> Doubles:
        return np.array(self.lattice, np.float64) / self.order

    def of_order(self, order: int | None) -> ElementType:
        """On the same shape. None, or its own order, keeps this type, which may be the square of eight nodes."""
        return self if order in (None, self.order) else element_type(self.corners, order or 1)

    def values(self, points: Doubles) -> Doubles:
        """`[point, node]`, for points (s, t)."""
        if self.corners == 3:
            return shape_functions(self.order, np.column_stack([1 - points.sum(axis=1), points]))
        if self.width == 8:
            # The middle of a nine-node element, where the eight leave it.
            full = QUADRILATERALS[9].values(points)
            return np.asarray(full[:, :8] + full[:, 8:] * np.repeat([-0.25, 0.5], 4))
        values = np.ones((len(points), self.width))
        for node, place in enumerate(self.lattice):
            for axis, own in enumerate(place):
                for other in set(range(self.order + 1)) - {own}:
                    values[:, node] *= (self.order * points[:, axis] - other) / (own - other)
        return values


def _square(order: int) -> tuple[tuple[int, int], ...]:
    """The corners, each edge's nodes along it, and then the same again for the square inside."""
    if order <= 0:
        return ((0, 0),) * (order + 1)
    inner = range(1, order)
    edges = [(i, 0) for i in inner] + [(order, i) for i in inner]
    edges += [(order - i, order) for i in inner] + [(0, order - i) for i in inner]
    return (0, 0), (order, 0), (order, order), (0, order), *edges, *((s + 1, t + 1) for s, t in _square(order - 2))


#: By their number of nodes.
TRIANGLES = {len(nodes): ElementType(3, order, tuple(nodes)) for order, nodes in LATTICE.items()}
QUADRILATERALS = {n: ElementType(4, order, _square(order)[:n]) for n, order in ((4, 1), (8, 2), (9, 2), (16, 3))}


def element_type(corners: int, order: int) -> ElementType:
    return TRIANGLES[len(LATTICE[order])] if corners == 3 else QUADRILATERALS[(order + 1) ** 2]
