"""A triangle's control net, exactly: its standard nodes, its edges and its quarters."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from flint import fmpq, fmpq_mat

from lastbit.core.arrays import Doubles
from lastbit.core.spaces import triangle_indices
from lastbit.exact.rounding import nearest, rational


def degree_of(count: int) -> int:
    return math.isqrt(2 * count) - 1


@lru_cache(maxsize=8)
def node_matrix(n: int) -> fmpq_mat:
    """Takes control points to the values at the standard nodes (j / n, k / n)."""
    indices = triangle_indices(n)
    factors = [math.comb(n, k) * math.comb(n - k, j) for j, k in indices]
    rows = [
        [factor * (n - a - b) ** (n - j - k) * a**j * b**k for factor, (j, k) in zip(factors, indices, strict=True)]
        for a, b in indices
    ]
    return fmpq_mat(rows) * fmpq(1, n**n)


def matrix_of(points: Doubles) -> fmpq_mat:
    return fmpq_mat([[*map(rational, point)] for point in points.tolist()])


def edge_indices(n: int) -> list[list[int]]:
    """The control points of each edge, once round from (0, 0) by way of (1, 0) and (0, 1)."""
    position = {powers: i for i, powers in enumerate(triangle_indices(n))}
    return [
        [position[place] for place in edge]
        for edge in zip(*(((i, 0), (n - i, i), (0, n - i)) for i in range(n + 1)), strict=True)
    ]


def quarters(control_points: Doubles) -> Iterator[list[list[float]]]:
    """The correctly rounded nets of the triangles at (0, 0), (1, 0) and (0, 1), and of the one between them."""
    n = degree_of(len(control_points))
    indices, half = triangle_indices(n), fmpq(1, 2)
    a, b, c, ab, bc, ca = (0, 0), (1, 0), (0, 1), (half, 0), (half, half), (0, half)

    def step(net: dict[tuple[int, int], fmpq], at: tuple[fmpq | int, fmpq | int]) -> dict[tuple[int, int], fmpq]:
        s, t = at
        return {
            (j, k): (1 - s - t) * x + s * net[j + 1, k] + t * net[j, k + 1]
            for (j, k), x in net.items()
            if (j + 1, k) in net
        }

    def blossoms(net: dict[tuple[int, int], fmpq], corners: Sequence[tuple[fmpq | int, fmpq | int]]) -> Iterator[float]:
        for k in range(n + 1):
            row = net
            for j in range(n - k + 1):
                rest = row
                for _ in range(n - j - k):
                    rest = step(rest, corners[0])
                yield nearest(rest[0, 0])
                row = step(row, corners[1])
            net = step(net, corners[2])

    nets = [dict(zip(indices, map(rational, column), strict=True)) for column in control_points.T.tolist()]
    for corners in ((a, ab, ca), (ab, b, bc), (ca, bc, c), (bc, ca, ab)):
        yield [list(point) for point in zip(*(blossoms(net, corners) for net in nets), strict=True)]
