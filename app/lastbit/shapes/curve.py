"""Curves in any number of dimensions."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lastbit.core.errors import LastbitError
from lastbit.evaluation import rewriting
from lastbit.geometry.intersection import Intersection, intersect_curves
from lastbit.shapes.base import WeightedShape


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

    def intersect(self, other: Curve | ArrayLike | None = None, tolerance: float | None = 0.0) -> Intersection:
        """Every crossing, tangency and overlap with another planar curve, or with itself.

        A positive `tolerance` also finds the stretches that come within that distance of the other.
        """
        try:
            return intersect_curves([self], [other], tolerance)[0]
        except LastbitError as error:
            names = {"firsts": "control_points", "seconds": "other"}
            raise error.moved(2, names.get(str(error.loc[0]), error.loc[0])) from None
