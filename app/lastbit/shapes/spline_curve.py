"""B-spline and NURBS curves in any number of dimensions."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles
from lastbit.geometry.intersection import Intersection, intersect_pair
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
        return self.form.axes[0].knots

    @property
    def control_points(self) -> Doubles:
        return self._net

    @property
    def weights(self) -> Doubles | None:
        return self.form.weights

    def intersect(
        self, other: SplineCurve | WeightedShape | ArrayLike | None = None, tolerance: float | None = 0.0
    ) -> Intersection:
        """Every crossing, tangency and overlap with another planar spline or Bézier curve, or with itself.

        Parameters are in each curve's own range, and a meeting at a knot is given once. Unequal weights are refused,
        and so is a positive `tolerance` between two curves.

        >>> zigzag = SplineCurve([0, 0, 1, 2, 2], [[0, 0], [2, 2], [4, 0]], 1)
        >>> [(at.s, at.t, at.point) for at in zigzag.intersect([[0, 2], [8, 2]]).points]
        [(1.0, 0.25, (2.0, 2.0))]
        """
        return intersect_pair(self, other, tolerance)

    def _arguments(self) -> list[tuple[str, Doubles] | str]:
        return [("", self.knots), ("", self.control_points), str(self.degree), *self._options()]
