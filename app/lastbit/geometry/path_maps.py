"""A path's table run backwards, or under an affine map."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import segments
from lastbit.core.arrays import Doubles, finite_numbers
from lastbit.core.errors import InputError, renamed
from lastbit.core.segments import BEGINS, DEGREE, ELLIPSE, POINTS, WEIGHTS
from lastbit.formats.svg import plane
from lastbit.formats.svg.table_builder import TableBuilder

# For each degree, the control points backwards, with the last repeated.
_BACKWARDS = np.array([[0, 0, 0, 0], [1, 0, 0, 0], [2, 1, 0, 0], [3, 2, 1, 0]])


def reversed_table(table: Doubles) -> Doubles:
    starts = segments.contour_starts(table)
    result: Doubles = table[np.repeat(starts[:-1] + starts[1:] - 1, np.diff(starts)) - np.arange(len(table))]
    order = _BACKWARDS[result[:, DEGREE].astype(np.int64), :, None]
    result[:, POINTS] = np.take_along_axis(result[:, POINTS].reshape(-1, 4, 2), order, axis=1).reshape(-1, 8)
    result[:, WEIGHTS] = result[:, WEIGHTS][:, ::-1]
    result[:, BEGINS] = table[:, BEGINS]
    return result


def transformed_table(table: Doubles, matrix: ArrayLike) -> Doubles:
    numbers = finite_numbers(matrix, "matrix", (6,), "the six numbers a, b, c, d, e, f of (ax + cy + e, bx + dy + f)")
    placing = plane.Affine(*map(plane.exact, numbers))
    if not placing.determinant:
        raise InputError("flattens the plane: ad - bc is zero", "matrix")
    builder = TableBuilder(placing)
    with renamed(0, "matrix"):
        for first, end in pairwise(segments.contour_starts(table).tolist()):
            builder.move((table[first, 0], table[first, 1]))
            for row in table[first:end].tolist():
                points = [(row[2 * i], row[2 * i + 1]) for i in range(1, int(row[DEGREE]) + 1)]
                if row[ELLIPSE][0]:
                    ellipse = plane.ellipse_of(placing.after(plane.ellipse_frame(*row[ELLIPSE])))
                    builder.conic(points[0], points[1], row[WEIGHTS], ellipse)
                else:
                    builder.curve(*points)
            if table[first, BEGINS] == segments.CLOSED:
                builder.close()
    return builder.table()
