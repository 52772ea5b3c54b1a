"""Curves in any number of dimensions."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles
from lastbit.evaluation import rewriting
from lastbit.geometry.extremes import Chain, Nearest
from lastbit.geometry.intersection import Intersection, intersect_pair
from lastbit.geometry.lengths import Length, Ruler, curve_length
from lastbit.shapes.base import WeightedShape
from lastbit.shapes.spline_curve import SplineCurve


class Curve(WeightedShape):
    """A Bézier curve with `control_points[i][axis]`; rational with positive `weights[i]`.

    With `basis` and `cuts`, as for a `Polynomial`, the control points multiply other functions.

    >>> Curve([[0, 0], [1, 2], [2, 0]])([0, 0.5]).tolist()
    [[0.0, 0.0], [1.0, 1.0]]
    """

    _field, _layout = "control_points", "[i][axis]"

    @property
    def degree(self) -> int:
        """One less than the number of control points.

        >>> Curve([[0, 0], [1, 2], [2, 0]]).degree
        2
        """
        return self.space.degrees[0]

    def length(self) -> Length:
        """The arc length from t = 0 to 1, within one ulp: a float that also has a proven `error_bound`.

        >>> Curve([[1, 0], [1, 1], [0, 1]], [1, 1, 2]).length()
        1.5707963267948966
        """
        return curve_length(self.space, self._numbers, self._weights)

    def at_length(self, lengths: ArrayLike) -> Doubles:
        """The parameters at which the arc from the start has these `lengths`, each from 0 to `length()`.

        Each is the double nearest a parameter whose arc is off by at most 2^-55 of the whole length.

        >>> Curve([[0, 0], [0, 0], [8, 6]]).at_length([0, 2.5, 10]).tolist()
        [0.0, 0.5, 1.0]
        """
        return Ruler.of_curve(self.space, self._numbers, self._weights).places(lengths).t

    def box(self) -> Doubles:
        """`[[least, ...], [greatest, ...]]` of each coordinate for t from 0 to 1, correctly rounded.

        >>> Curve([[0, 0], [1, 2], [2, 0]]).box().tolist()
        [[0.0, 0.0], [2.0, 1.0]]
        """
        return Chain.of_curve(self.basis, self.control_points, self.weights).box()

    def nearest(self, points: ArrayLike) -> Nearest:
        """For one point, or each of `points[...][axis]`, the least t in [0, 1] that is nearest, and the distance.

        >>> found = Curve([[0, 0], [1, 2], [2, 0]]).nearest([[1, 3], [1, -5]])
        >>> found.t.tolist(), found.distances.tolist()
        ([0.5, 0.0], [2.0, 5.0990195135927845])
        """
        return Nearest(*Chain.of_curve(self.basis, self.control_points, self.weights).nearest(points)[:2])

    def restrict(self, interval: ArrayLike) -> Curve:
        """The piece from `interval[0]` to `interval[1]`, with correctly rounded control points.

        >>> Curve([[0, 0], [1, 2], [2, 0]]).restrict([0, 0.5]).control_points.tolist()
        [[0.0, 0.0], [0.5, 1.0], [1.0, 1.0]]
        """
        control_points, weights = rewriting.restrict(self.space, self.control_points, self.weights, interval)
        return Curve(control_points, weights, basis=self.basis, cuts=self.space.cuts)

    def intersect(
        self, other: Curve | SplineCurve | ArrayLike | None = None, tolerance: float | None = 0.0
    ) -> Intersection:
        """Every crossing, tangency and overlap with the planar curve `other`, or without it with itself.

        A positive `tolerance` also finds the stretches that come within that distance of the other.

        >>> arch = Curve([[0, 0], [1, 2], [2, 0]])
        >>> [at.point for at in arch.intersect([[0, 0.75], [2, 0.75]]).points]
        [(0.5, 0.75), (1.5, 0.75)]
        """
        return intersect_pair(self, other, tolerance)
