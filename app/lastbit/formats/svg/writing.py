"""Writes a path's table as SVG path data."""

from __future__ import annotations

from lastbit.core import segments
from lastbit.core.arrays import Doubles
from lastbit.formats.svg import plane


def path_data(table: Doubles) -> str:
    """Absolute commands, with the shortest decimals that read back as the same doubles."""
    parts: list[str] = []
    for rows, closed in segments.drawn_contours(table):
        parts += ["M" + numbers(rows[0][:2]), *map(_command, rows), "Z" * closed]
    return "".join(parts)


def numbers(values: list[float]) -> str:
    return (" ".join(map(repr, values)) + " ").replace(".0 ", " ")[:-1]


def _command(row: list[float]) -> str:
    degree, ellipse = int(row[segments.DEGREE]), row[segments.ELLIPSE]
    if not ellipse[0]:
        return " LQC"[degree] + numbers(row[2 : 2 * degree + 2])
    turn = plane.turn((row[0], row[1]), (row[2], row[3]), (row[6], row[7]))
    return "A" + numbers([*ellipse, 0, int(turn > 0), *row[6:8]]) if turn else "L" + numbers(row[6:8])
