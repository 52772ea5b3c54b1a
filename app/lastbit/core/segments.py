"""A path as the kernels read it: a table with a row for each segment, contour after contour.

Each segment starts where the one before it in its contour ends, and a closed contour holds its closing line.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from lastbit.core import settings
from lastbit.core.arrays import Doubles, Indices

#: Four points. A segment of a lower degree repeats its last, so the fourth is always the end.
POINTS = slice(0, 8)
#: An arc's three, within 2^100 of 1; ones for any other segment.
WEIGHTS = slice(8, 11)
#: An arc's radii and its ellipse's rotation in degrees, as SVG writes them; zeros for any other segment.
ELLIPSE = slice(11, 14)
#: 1, 2 or 3. An arc has 2, and is at most a quarter turn.
DEGREE = 14
#: On a contour's first segment, whether that contour is open or closed.
BEGINS = 15
NOTHING, OPEN, CLOSED = 0, 1, 2
WIDTH = 16


def row(
    points: Sequence[Sequence[float]],
    begins: int = NOTHING,
    weights: Sequence[float] = (1, 1, 1),
    ellipse: Sequence[float] = (0, 0, 0),
) -> list[float]:
    padded = [*points, points[-1], points[-1]][:4]
    return [*(number for point in padded for number in point), *weights, *ellipse, len(points) - 1, begins]


def contour_starts(table: Doubles) -> Indices:
    """Each contour's first row, and then the number of rows."""
    return np.append(np.flatnonzero(table[:, BEGINS]), len(table))


def drawn_contours(table: Doubles) -> Iterator[tuple[list[list[float]], bool]]:
    """Each contour's rows, without a last line that closing it draws, and whether it is closed."""
    rows = (table + 0.0).tolist()
    for first, end in pairwise(contour_starts(table).tolist()):
        closed, last = rows[first][BEGINS] == CLOSED, rows[end - 1]
        implied = closed and last[DEGREE] == 1 and last[0:2] != last[6:8]
        yield rows[first : end - implied], closed


def net_of(segment: Doubles) -> tuple[Doubles, Doubles | None]:
    """A row's control points, and its weights if it is an arc."""
    points = segment[POINTS].reshape(4, 2)[: int(segment[DEGREE]) + 1]
    return points, segment[WEIGHTS] if segment[ELLIPSE.start] else None


def check_segments(count: int, *loc: str | int) -> None:
    settings.check_count(count, "{:,} segments", "max_path_segments", *loc)
