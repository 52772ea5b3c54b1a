"""What a path is made from, and what it can be written as. Its geometry is in `path`."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import Any, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import segments as layout
from lastbit.core.arrays import Doubles, nonnegative
from lastbit.core.errors import InputError, renamed
from lastbit.core.runtime import in_standard_mode
from lastbit.formats.pens import draw_table, read_glyph
from lastbit.formats.svg.path_data import read_path_data
from lastbit.formats.svg.writing import path_data
from lastbit.geometry.path_maps import reversed_table, transformed_table
from lastbit.shapes.curve import Curve
from lastbit.shapes.path_contours import contour_table, curve_of, listed

_MOST_SHOWN = 12


class PathBase:
    """Paths are equal if their contours have the same control points and weights, in the same order."""

    #: Read-only, laid out as `core.segments` says.
    table: Doubles

    @in_standard_mode
    def __init__(self, contours: Iterable[Any] = (), closed: bool | None = None) -> None:
        """Each of `contours` is a list of segments, or a path. A list of `Curve` objects is one contour.

        A segment is a `Curve` or two to four control points, and starts where the one before it ends. `closed=True`
        closes each list, with a line if need be, and `False` none; by default, one that ends at its start is closed.

        >>> from lastbit import Path
        >>> Path([[[(0, 0), (4, 0)], [(4, 0), (2, 3), (0, 1)]]], closed=True)
        Path.from_svg('M0 0L4 0Q2 3 0 1Z')
        """
        if not (closed is None or isinstance(closed, bool | np.bool_)):
            raise InputError("must be True, False or None", "closed")
        given = [contours] if isinstance(contours, PathBase) else listed(contours, "contours", "contours")
        is_bare = bool(given) and isinstance(given[0], Curve)
        tables = [np.empty((0, layout.WIDTH))]
        for i, contour in enumerate([given] if is_bare else given):
            with renamed(0, "contours", *([] if is_bare else [i])):
                tables.append(contour.table if isinstance(contour, PathBase) else contour_table(contour, closed))
        layout.check_segments(sum(map(len, tables)), "contours")
        vars(self)["table"] = np.concatenate(tables)
        self.table.setflags(write=False)

    @classmethod
    def _of_table(cls, table: Doubles) -> Self:
        """Takes over a sound table."""
        path = object.__new__(cls)
        table.setflags(write=False)
        vars(path)["table"] = table
        return path

    @classmethod
    @in_standard_mode
    def from_svg(cls, data: str) -> Self:
        """The path that `data`, the `d` of an SVG `<path>`, draws.

        Relative steps are added exactly, from the decimals as written, and each control point is rounded once. An arc
        becomes rational quadratics of at most a quarter turn.

        >>> from lastbit import Path
        >>> Path.from_svg("m.1 0 h.2 v1 z")
        Path.from_svg('M0.1 0L0.3 0L0.3 1Z')
        """
        if not isinstance(data, str):
            raise InputError("must be a string of SVG path data", "data")
        with renamed(0, "data"):
            return cls._of_table(read_path_data(data))

    @in_standard_mode
    def to_svg(self) -> str:
        """SVG path data: absolute commands, and the shortest decimals that read back as the same doubles.

        >>> from lastbit import Path
        >>> Path.from_svg("M5 0 a5 5 0 0 1 -10 0").to_svg()
        'M5 0A5 5 0 0 1 0 5A5 5 0 0 1 -5 0'
        """
        return path_data(self.table)

    @classmethod
    @in_standard_mode
    def from_glyph(cls, glyph: Any, glyph_set: Any = None) -> Self:
        """What `glyph` draws on a fontTools pen. Components come from `glyph_set`, or the glyph's own.

        >>> from fontTools.pens.recordingPen import RecordingPen
        >>> from lastbit import Path
        >>> pen = RecordingPen()
        >>> pen.moveTo((0, 0)); pen.qCurveTo((0, 2), (3, 2), (3, 0)); pen.closePath()
        >>> Path.from_glyph(pen)
        Path.from_svg('M0 0Q0 2 1.5 2Q3 2 3 0Z')
        """
        with renamed(0, "glyph"):
            return cls._of_table(read_glyph(glyph, glyph_set))

    @in_standard_mode
    def draw(self, pen: Any, tolerance: float | None = None) -> None:
        """Draws on a fontTools `pen`. Pens have no arcs, so each becomes cubics that stay within `tolerance` of it.

        By default an arc is one cubic, within 2.8e-4 times its larger radius.

        >>> from fontTools.pens.recordingPen import RecordingPen
        >>> from lastbit import Path
        >>> Path.from_svg("M0 0H1").draw(pen := RecordingPen())
        >>> pen.value
        [('moveTo', ((0.0, 0.0),)), ('lineTo', ((1.0, 0.0),)), ('endPath', ())]
        """
        if not all(hasattr(pen, name) for name in ("moveTo", "lineTo", "closePath")):
            raise InputError("must be a segment pen, with moveTo, lineTo, qCurveTo, curveTo and closePath", "pen")
        draw_table(self.table, pen, None if tolerance is None else nonnegative(tolerance, "tolerance"))

    @cached_property
    def segments(self) -> tuple[Curve, ...]:
        """The `len(path)` segments, closing lines included, as results number them. An arc has weights.

        >>> from lastbit import Path
        >>> [segment.degree for segment in Path.from_svg("M0 0Q1 1 2 0Z").segments]
        [2, 1]
        """
        return tuple(map(curve_of, self.table))

    @cached_property
    def contours(self) -> tuple[Self, ...]:
        """Each contour as a path of its own.

        >>> from lastbit import Path
        >>> [(len(contour), contour.is_closed) for contour in Path.from_svg("M0 0H1V1Z M5 5H6").contours]
        [(3, True), (1, False)]
        """
        return tuple(self._of_table(self.table[a:b]) for a, b in pairwise(layout.contour_starts(self.table)))

    @property
    def is_closed(self) -> bool:
        """Whether no contour is open.

        >>> from lastbit import Path
        >>> Path.from_svg("M0 0H1V1").is_closed
        False
        """
        return not (self.table[:, layout.BEGINS] == layout.OPEN).any()

    def reversed(self) -> Self:
        """Each contour run backwards, exactly.

        >>> from lastbit import Path
        >>> Path.from_svg("M0 0H4V3Z").reversed()
        Path.from_svg('M0 0L4 3L4 0Z')
        """
        return self._of_table(reversed_table(self.table))

    @in_standard_mode
    def transformed(self, matrix: ArrayLike) -> Self:
        """With each control point at (ax + cy + e, bx + dy + f), correctly rounded, for `matrix` = (a, b, c, d, e, f).

        >>> from lastbit import Path
        >>> Path.from_svg("M1 0A1 1 0 0 1 0 1").transformed((2, 0, 0, 1, 10, 0))
        Path.from_svg('M12 0A2 1 0 0 1 10 1')
        """
        return self._of_table(transformed_table(self.table, matrix))

    def __len__(self) -> int:
        return len(self.table)

    def __eq__(self, other: object) -> bool:
        return self._content() == other._content() if isinstance(other, PathBase) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._content())

    @in_standard_mode
    def _content(self) -> bytes:
        # The radii only describe what the points and weights fix. Adding zero turns -0.0 into 0.0.
        return (np.delete(self.table, layout.ELLIPSE, axis=1) + 0.0).tobytes()

    def __repr__(self) -> str:
        if len(self) > _MOST_SHOWN:
            contours = len(layout.contour_starts(self.table)) - 1
            return f"<{type(self).__name__} of {len(self):,} segments in {contours:,} contour{'s' * (contours > 1)}>"
        return f"{type(self).__name__}.from_svg({self.to_svg()!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of_table, (self.table,)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")
