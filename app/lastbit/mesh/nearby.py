"""Picks out the part of a mesh that lies near given boxes, so that a small question costs a small overlay."""

from __future__ import annotations

import math

import numpy as np

from lastbit.core import native
from lastbit.core.arrays import Doubles, Indices
from lastbit.mesh.mesh import Mesh


def boxes_of(mesh: Mesh) -> Doubles:
    """`[element, least or most, axis]`."""
    return native.element_boxes(mesh.nodes, mesh.elements, mesh.quadrilaterals)


def near(boxes: Doubles, others: Doubles) -> Indices:
    """All the boxes that meet one of the others, and a few more: those that share a cell of a grid with one."""
    side = math.isqrt(len(boxes)) + 1
    cells = []
    for axis in (0, 1):
        least, most = boxes[:, 0, axis].min(), boxes[:, 1, axis].max()
        # Each step is monotonic, so rounding cannot part two boxes that meet.
        shares = (
            (np.clip(each[..., axis], least, most) / 2 - least / 2) / (most / 2 - least / 2) for each in (boxes, others)
        )
        cells.append([(share * side).astype(np.int64).T + np.array([[0], [1]]) for share in shares])
    ((left, right), (starts, stops)), ((bottom, top), (lows, highs)) = cells
    steps = np.zeros((side + 2, side + 2), np.int64)
    for rows, columns, sign in ((starts, lows, 1), (stops, highs, 1), (starts, highs, -1), (stops, lows, -1)):
        np.add.at(steps, (rows, columns), sign)
    marked = steps.cumsum(axis=0).cumsum(axis=1) > 0
    before = np.pad(marked.cumsum(axis=0).cumsum(axis=1), (1, 0))
    return np.flatnonzero(before[right, top] - before[left, top] - before[right, bottom] + before[left, bottom])
