"""Outlines made of lines, quadratic and cubic curves, and arcs."""

from __future__ import annotations

from typing import Self

from lastbit.core.arrays import Doubles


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
