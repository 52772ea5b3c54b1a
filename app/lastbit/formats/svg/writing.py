"""Writes a path's table as SVG path data, or as a whole file."""

from __future__ import annotations

import re
from xml.etree import ElementTree

from lastbit.core import segments
from lastbit.core.arrays import Doubles
from lastbit.formats.svg import plane

_COLOUR = re.compile(r"#?\w+|(?:rgb|hsl)a?\([\w\s.,%/]*\)", re.IGNORECASE)


def path_data(table: Doubles) -> str:
    """Absolute commands, with the shortest decimals that read back as the same doubles."""
    parts: list[str] = []
    for rows, closed in segments.drawn_contours(table):
        parts += ["M" + numbers(rows[0][:2]), *map(_command, rows), "Z" * closed]
    return "".join(parts)


def document(table: Doubles, page: dict[str, str], paint: str) -> str:
    """A file with the one path. A paint that refers to something in another file becomes black."""
    root = ElementTree.Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **page})
    ElementTree.SubElement(root, "path", fill=paint if _COLOUR.fullmatch(paint) else "black", d=path_data(table))
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def numbers(values: list[float]) -> str:
    return (" ".join(map(repr, values)) + " ").replace(".0 ", " ")[:-1]


def _command(row: list[float]) -> str:
    degree, ellipse = int(row[segments.DEGREE]), row[segments.ELLIPSE]
    if not ellipse[0]:
        return " LQC"[degree] + numbers(row[2 : 2 * degree + 2])
    turn = plane.turn((row[0], row[1]), (row[2], row[3]), (row[6], row[7]))
    return "A" + numbers([*ellipse, 0, int(turn > 0), *row[6:8]]) if turn else "L" + numbers(row[6:8])
