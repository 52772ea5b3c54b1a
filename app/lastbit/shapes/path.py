"""Outlines made of lines, quadratic and cubic curves, and arcs."""

from __future__ import annotations

from typing import Self

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, renamed
from lastbit.core.runtime import in_standard_mode
from lastbit.formats.svg.path_data import read_path_data
from lastbit.formats.svg.writing import path_data
from lastbit.geometry.path_area import path_area


class Path:
    """Contours of segments, open or closed. Immutable."""

    #: Read-only, laid out as `core.segments` says.
    table: Doubles

    @classmethod
    def _of_table(cls, table: Doubles) -> Self:
        """Takes over a sound table."""
        path = object.__new__(cls)
        table.setflags(write=False)
        path.table = table
        return path

    @classmethod
    @in_standard_mode
    def from_svg(cls, data: str) -> Self:
        """The path that `data`, the `d` of an SVG `<path>`, draws.

        Relative steps are added exactly, from the decimals as written, and each control point is rounded once. An arc
        becomes rational quadratics of at most a quarter turn.

        >>> Path.from_svg("m.1 0 h.2 v1 z").to_svg()
        'M0.1 0L0.3 0L0.3 1Z'
        """
        if not isinstance(data, str):
            raise InputError("must be a string of SVG path data", "data")
        with renamed(0, "data"):
            return cls._of_table(read_path_data(data))

    @in_standard_mode
    def to_svg(self) -> str:
        """SVG path data: absolute commands, and the shortest decimals that read back as the same doubles.

        >>> Path.from_svg("M5 0 a5 5 0 0 1 -10 0").to_svg()
        'M5 0A5 5 0 0 1 0 5A5 5 0 0 1 -5 0'
        """
        return path_data(self.table)

    def area(self) -> float:
        """The signed area, correctly rounded: positive where a contour turns from the x axis towards the y axis.

        Open contours are closed by a line, and each region counts as often as the path winds round it.

        >>> Path.from_svg("M0 0H4V3Z").area()
        6.0
        """
        return path_area(self.table)
