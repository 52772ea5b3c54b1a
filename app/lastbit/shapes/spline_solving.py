"""What can be asked of a spline or a table of pieces with a number for a value."""

from __future__ import annotations

from lastbit.geometry.spline_extrema import Extrema, spline_extrema
from lastbit.geometry.spline_roots import SplineRoots, spline_roots
from lastbit.shapes.spline_base import SplineInOneVariable


class SolvableSpline(SplineInOneVariable):
    def roots(self, level: float | None = 0.0) -> SplineRoots:
        """Every isolated x of the range with s(x) = `level`, ascending and correctly rounded; one at a knot once.

        The list also has `stretches`, on which s equals the level, and `jumps`, where it steps across or away from it.

        >>> from lastbit import Spline
        >>> found = Spline([0, 0, 1, 2, 3, 4, 4], [1, 0, -1, 3, 3], 1).roots()
        >>> [root.value for root in found]
        [1.0, 2.25]
        """
        return spline_roots(self.form, level)

    def extrema(self, *, tolerance: float = 0.0) -> Extrema:
        """The local and global minima and maxima over the range, with places and values correctly rounded.

        A step at a knot of at most `tolerance` makes no local extremum. Pieces with rounded coefficients, such as a
        `CubicSpline`'s, have a tiny step at most knots.

        >>> from lastbit import Spline
        >>> Spline([0, 0, 0, 3, 3, 3], [0, 2, 1], 2).extrema().maxima
        [Extremum(at=2.0, value=1.3333333333333333, kind='stationary', until=2.0)]
        """
        return spline_extrema(self.form, tolerance)
