"""Draws closed contours with their points on a font's grid. No coordinate moves by more than half a step."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from lastbit.core import segments
from lastbit.core.arrays import Doubles


def draw_on_grid(table: Doubles, pen: Any, step: float = 1) -> None:
    """`step` is a power of two. What rounding shrinks to a point, or to a line there and back, is left out."""
    for start, stop in pairwise(segments.contour_starts(table)):
        degrees = table[start:stop, segments.DEGREE].astype(int)
        points = _rounded(table[start:stop, segments.POINTS].reshape(-1, 4, 2), degrees, step)
        kept = [
            [tuple(point) for point in (*row[:degree], row[3])]
            for row, degree in zip(points.tolist(), degrees, strict=True)
        ]
        kept = [segment for segment in kept if len(set(segment)) > 1]
        if len({point for segment in kept for point in segment}) < 3:
            continue
        pen.moveTo(kept[0][0])
        for segment in kept[:-1] if len(kept[-1]) == 2 else kept:
            (pen.lineTo, pen.qCurveTo, pen.curveTo)[len(segment) - 2](*segment[1:])
        pen.closePath()


def _rounded(points: Doubles, degrees: Any, step: float) -> Doubles:
    rounded: Doubles = np.floor(points / step + 0.5) * step
    # TrueType implies a point midway between two control points, so that one need not be on the grid.
    midway = (rounded[:, 1] + np.roll(rounded[:, 1], 1, axis=0)) / 2
    closer = (abs(midway - points[:, 0]) <= abs(rounded[:, 0] - points[:, 0])).all(axis=1)
    implied = closer & (degrees == 2) & (np.roll(degrees, 1) == 2)
    rounded[implied, 0] = midway[implied]
    rounded[:, 3] = np.roll(rounded[:, 0], -1, axis=0)
    return rounded
