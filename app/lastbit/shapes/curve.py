"""Curves in any number of dimensions."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lastbit.evaluation import rewriting
from lastbit.geometry.intersection import Intersection, intersect_pair
from lastbit.shapes.base import WeightedShape
from lastbit.shapes.spline_curve import SplineCurve


class Curve(WeightedShape):
    """A Bézier curve with `control_points[i][axis]`, or its like in another basis; rational with `weights`."""

    _field, _layout = "control_points", "[i][axis]"

    @property
    def degree(self) -> int:
        return self.space.degrees[0]

    def restrict(self, interval: ArrayLike) -> Curve:
        """The piece from `interval[0]` to `interval[1]`, with correctly rounded control points."""
        control_points, weights = rewriting.restrict(self.space, self.control_points, self.weights, interval)
        return Curve(control_points, weights, basis=self.basis, cuts=self.space.cuts)

    def intersect(
        self, other: Curve | SplineCurve | ArrayLike | None = None, tolerance: float | None = 0.0
    ) -> Intersection:
        """Every crossing, tangency and overlap with another planar curve, or with itself.

        A positive `tolerance` also finds the stretches that come within that distance of the other.
        """
        return intersect_pair(self, other, tolerance)
