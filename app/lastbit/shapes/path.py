"""Outlines made of lines, quadratic and cubic curves, and arcs."""

from __future__ import annotations

from collections.abc import Iterable

from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, renamed
from lastbit.geometry import booleans
from lastbit.geometry.extremes import Chain, NearestOnPath
from lastbit.geometry.lengths import Length, PathPlaces, Ruler
from lastbit.geometry.path_area import path_area
from lastbit.geometry.path_intersection import intersect_paths
from lastbit.geometry.path_meetings import PathIntersection
from lastbit.shapes.path_base import PathBase


class Path(PathBase):
    """Contours of segments, open or closed. Immutable.

    The operators `|`, `&`, `-` and `^` give the union, intersection, difference and exclusive or, as `combine` does.

    >>> len(Path.from_svg("M0 0C1 2 3 2 4 0Z"))
    2
    """

    def length(self) -> Length:
        """The length of all segments, within one ulp: a float that also has a proven `error_bound`.

        A closed contour's closing line counts. A move between contours does not.

        >>> Path.from_svg("M0 0H4V3Z").length()
        12.0
        """
        return Ruler.of_path(self.table).length

    def at_length(self, lengths: ArrayLike) -> PathPlaces:
        """The segments, and the parameters on them, at these `lengths` from the start, each from 0 to `length()`.

        >>> segments, t = Path.from_svg("M0 0H4V3Z").at_length([1, 9.5])
        >>> segments.tolist(), t.tolist()
        ([0, 2], [0.25, 0.5])
        """
        return Ruler.of_path(self.table).places(lengths)

    def box(self) -> Doubles:
        """`[[least x, least y], [greatest x, greatest y]]` of the outline, correctly rounded.

        >>> Path.from_svg("M0 0Q1 2 2 0").box().tolist()
        [[0.0, 0.0], [2.0, 1.0]]
        """
        return Chain.of_path(self.table).box()

    def nearest(self, points: ArrayLike) -> NearestOnPath:
        """For one point, or each of `points[...][axis]`, the first place that is nearest, and the distance.

        That is on the outline as drawn: an open contour stays open.

        >>> found = Path.from_svg("M0 0H4V4").nearest([[5, 1]])
        >>> found.segments.tolist(), found.t.tolist(), found.distances.tolist()
        ([1], [0.25], [1.0])
        """
        return Chain.of_path(self.table).nearest(points)

    def area(self) -> float:
        """The signed area, correctly rounded: positive where a contour turns from the x axis towards the y axis.

        Open contours are closed by a line, and each region counts as often as the path winds round it.

        >>> Path.from_svg("M0 0H4V3Z").area()
        6.0
        """
        return path_area(self.table)

    def intersect(self, other: Path | None = None, tolerance: float | None = 0.0) -> PathIntersection:
        """The `points` and `overlaps` that this path shares with `other`, or without it with itself.

        With a positive `tolerance`, also the `contacts`: the stretches that come within that distance.

        >>> square = Path.from_svg("M0 0H2V2H0Z")
        >>> [(each.point, each.crosses) for each in square.intersect(Path.from_svg("M1 1L3 1L1 3")).points]
        [((2.0, 1.0), True), ((2.0, 2.0), False)]
        """
        if other is not None and not isinstance(other, Path):
            hint = "; Path.from_svg reads path data" if isinstance(other, str) else ""
            raise InputError(f"must be a Path, not a {type(other).__name__}{hint}", "other")
        return intersect_paths(self.table, None if other is None else other.table, tolerance)

    def winding(self, points: ArrayLike) -> booleans.Winding:
        """The exact winding number round each of `points[...][2]`, and whether it is on the path.

        Open contours are closed by a line.

        >>> found = Path.from_svg("M0 0H2V2H0Z").winding([[1, 1], [2, 1], [3, 1]])
        >>> found.winding_numbers.tolist(), found.on_path.tolist()
        ([1, 0, 0], [False, True, False])
        """
        return booleans.winding(self.table, points)

    def remove_overlaps(self, fill_rule: str | None = "nonzero", tolerance: float | None = 0.0) -> Path:
        """The outline of what this path fills: its union, with the `fill_rule` and `tolerance` of `combine`.

        >>> Path.from_svg("M0 0H2V2H0Z M1 1H2V2H1Z").remove_overlaps().to_svg()
        'M0 0L2 0L2 2L0 2Z'
        """
        return combine([self], "union", fill_rule, tolerance)

    def __or__(self, other: Path) -> Path:
        return combine([self, other], "union") if isinstance(other, Path) else NotImplemented

    def __and__(self, other: Path) -> Path:
        return combine([self, other], "intersection") if isinstance(other, Path) else NotImplemented

    def __sub__(self, other: Path) -> Path:
        return combine([self, other], "difference") if isinstance(other, Path) else NotImplemented

    def __xor__(self, other: Path) -> Path:
        return combine([self, other], "xor") if isinstance(other, Path) else NotImplemented


def combine(
    paths: Iterable[Path | str],
    operation: str | None = "union",
    fill_rule: str | None = "nonzero",
    tolerance: float | None = 0.0,
) -> Path:
    """The outline that an `operation` makes of filled `paths`, each a `Path` or SVG path data.

    The operation is "union", "intersection", "difference" (the first less the others) or "xor". `fill_rule` is
    "nonzero" or "evenodd". The result winds once, positively, round each point inside. A positive `tolerance` also
    closes cracks and drops slivers narrower than that.

    >>> combine(["M0 0H2V2H0Z", "M1 1H3V3H1Z"], "intersection").to_svg()
    'M2 1L2 2L1 2L1 1Z'
    """
    if isinstance(paths, Path | str) or not hasattr(paths, "__iter__"):
        raise InputError("must be a list of paths", "paths")
    tables = [path.table if isinstance(path, Path) else _table_of_data(path, i) for i, path in enumerate(paths)]
    return Path._of_table(booleans.combined(tables, operation, fill_rule, tolerance))


def _table_of_data(data: object, index: int) -> Doubles:
    if not isinstance(data, str):
        raise InputError("must be a Path or a string of SVG path data", "paths", index)
    with renamed(1, "paths", index):
        return Path.from_svg(data).table
