"""B-spline and NURBS curves in any number of dimensions."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles
from lastbit.geometry.extremes import Chain, Nearest
from lastbit.geometry.intersection import Intersection, intersect_pair
from lastbit.geometry.lengths import Length, Ruler
from lastbit.shapes.base import WeightedShape
from lastbit.shapes.spline_base import BSplineInOneVariable


class SplineCurve(BSplineInOneVariable):
    """A B-spline curve with `control_points[i][axis]`; a NURBS curve with positive `weights[i]`.

    `knots`, `degree` and `outside` are as for a `Spline`. The control points are not multiplied by their weights.

    >>> quarter_circle = SplineCurve([0, 0, 0, 1, 1, 1], [[5, 0], [5, 5], [0, 5]], 2, [1, 1, 2])
    >>> quarter_circle(0.5).tolist()
    [3.0, 4.0]
    """

    _field, _layout = "control_points", "[i][axis]"

    def __init__(
        self,
        knots: ArrayLike,
        control_points: ArrayLike,
        degree: int,
        weights: ArrayLike | None = None,
        *,
        outside: str | None = "extend",
    ) -> None:
        self._set_b_splines([knots], control_points, [degree], weights, outside)

    @property
    def knots(self) -> Doubles:
        """Read-only, with their repeats.

        >>> SplineCurve([0, 0, 2, 2], [[0, 0], [3, 4]], 1).knots.tolist()
        [0.0, 0.0, 2.0, 2.0]
        """
        return self.form.axes[0].knots

    @property
    def control_points(self) -> Doubles:
        """Read-only, and not multiplied by their weights.

        >>> SplineCurve([0, 0, 2, 2], [[0, 0], [3, 4]], 1, [1, 2]).control_points.tolist()
        [[0.0, 0.0], [3.0, 4.0]]
        """
        return self._net

    @property
    def weights(self) -> Doubles | None:
        """One for each control point, or None if none were given.

        >>> SplineCurve([0, 0, 2, 2], [[0, 0], [3, 4]], 1, [1, 2]).weights.tolist()
        [1.0, 2.0]
        """
        return self.form.weights

    def length(self) -> Length:
        """The arc length over the range, within one ulp: a float that also has a proven `error_bound`.

        A jump at a knot adds nothing.

        >>> SplineCurve([0, 0, 1, 2, 2], [[0, 0], [3, 4], [3, 0]], 1).length()
        9.0
        """
        return Ruler.of_spline(self.form).length

    def at_length(self, lengths: ArrayLike) -> Doubles:
        """The parameters at which the arc from the range's start has these `lengths`, each from 0 to `length()`.

        Each is the double nearest a parameter whose arc is off by at most 2^-55 of the whole length.

        >>> SplineCurve([0, 0, 1, 2, 2], [[0, 0], [3, 4], [3, 0]], 1).at_length([2.5, 8]).tolist()
        [0.5, 1.75]
        """
        return Ruler.of_spline(self.form).places(lengths).t

    def box(self) -> Doubles:
        """`[[least, ...], [greatest, ...]]` of each coordinate over the range, correctly rounded.

        >>> SplineCurve([0, 1, 2, 3, 4, 5], [[0, 0], [2, 4], [4, 0]], 2).box().tolist()
        [[1.0, 2.0], [3.0, 3.0]]
        """
        return Chain.of_spline(self.form).box()

    def nearest(self, points: ArrayLike) -> Nearest:
        """For one point, or each of `points[...][axis]`, the least t of the range that is nearest, and the distance.

        >>> found = SplineCurve([0, 0, 1, 2, 2], [[0, 0], [4, 0], [4, 4]], 1).nearest([[5, 1], [3, 1]])
        >>> found.t.tolist(), found.distances.tolist()
        ([1.25, 0.75], [1.0, 1.0])
        """
        return Nearest(*Chain.of_spline(self.form).nearest(points)[:2])

    def intersect(
        self, other: SplineCurve | WeightedShape | ArrayLike | None = None, tolerance: float | None = 0.0
    ) -> Intersection:
        """Every crossing, tangency and overlap with `other`, a planar spline or Bézier curve, or else with itself.

        Parameters are in each curve's own range, and a meeting at a knot is given once. A positive `tolerance`
        between two curves is refused.

        >>> zigzag = SplineCurve([0, 0, 1, 2, 2], [[0, 0], [2, 2], [4, 0]], 1)
        >>> [(at.s, at.t, at.point) for at in zigzag.intersect([[0, 2], [8, 2]]).points]
        [(1.0, 0.25, (2.0, 2.0))]
        """
        return intersect_pair(self, other, tolerance)

    def _arguments(self) -> list[tuple[str, Doubles] | str]:
        return [("", self.knots), ("", self.control_points), str(self.degree), *self._options()]
