"""The sign of a Lagrange quadrilateral's Jacobian, in exact arithmetic."""

from __future__ import annotations

import math
from functools import cache

from flint import fmpq, fmpq_mat

from lastbit.core.arrays import Doubles
from lastbit.core.reference_element import QUADRILATERALS
from lastbit.core.spaces import triangle_indices
from lastbit.exact.triangle_nets import matrix_of, node_matrix
from lastbit.exact.triangles import ExactTriangle


def keeps_orientation(nodes: Doubles) -> bool:
    """Whether the determinant is nowhere zero. The nodes are in Gmsh's order."""
    points = matrix_of(nodes)
    halves = [ExactTriangle((_half_at(len(nodes), corner) * points).transpose().tolist()) for corner in range(4)]
    wanted = halves[0].first_sign
    # Most faults show at a corner. Two opposite halves cover the square.
    if wanted == 0 or any(half.first_sign != wanted for half in halves):
        return False
    return all(half.witness(wanted) is None for half in halves[::2])


@cache
def _half_at(width: int, corner: int) -> fmpq_mat:
    """Takes nodes to the control points of the triangle, of twice the order, with its right angle at this corner."""
    kind = QUADRILATERALS[width]
    order, rows = kind.order, []

    def factor(own: int, at: fmpq) -> fmpq:
        return math.prod(((at - other) / (own - other) for other in range(order + 1) if other != own), start=fmpq(1))

    for j, k in triangle_indices(2 * order):
        s, t = fmpq(j, 2), fmpq(k, 2)
        for _ in range(corner):
            s, t = order - t, s
        row = [factor(a, s) * factor(b, t) for a, b in kind.lattice]
        if width == 8:
            middle = factor(1, s) * factor(1, t)
            row = [value + middle * fmpq(-1 if node < 4 else 2, 4) for node, value in enumerate(row)]
        rows.append(row)
    return node_matrix(2 * order).solve(fmpq_mat(rows))
