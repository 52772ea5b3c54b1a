"""The box of a curve or a path, and its points nearest to given ones. Derivation: docs/nearest.md."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native, runtime, settings
from lastbit.core.arrays import Doubles, Indices, check_finite, doubles, first_index
from lastbit.core.errors import InputError, LimitError, ResultOverflowError
from lastbit.core.spaces import Basis
from lastbit.core.splines import SplineForm
from lastbit.exact import effort

LARGEST_DEGREE = 50
_NONE = np.empty(0)
_TOO_SLOW = 1


class Nearest(NamedTuple):
    """For each point, the least parameter `t` at which a curve is nearest, and the `distances`, correctly rounded.

    >>> t, distances = lastbit.Curve([[0, 0], [4, 0]]).nearest([[1, 2], [7, 4]])
    >>> t.tolist(), distances.tolist()
    ([0.25, 1.0], [2.0, 5.0])
    """

    t: Doubles
    distances: Doubles


class NearestOnPath(NamedTuple):
    """As `Nearest`, with `distances`, and `t` from 0 to 1 on the segment that `segments` numbers.

    Of several segments that are as near, it is the first.

    >>> lastbit.Path.from_svg("M0 0H4V4").nearest([[5, 1]]).segments.tolist()
    [1]
    """

    t: Doubles
    distances: Doubles
    segments: Indices


class Chain(NamedTuple):
    """A Bézier curve, a spline curve or a path, as the kernels take it."""

    spline: native.Spline | None
    numbers: Doubles
    weights: Doubles | None
    dimension: int
    degree: int
    links: int
    #: What a refusal calls it.
    name: str

    @classmethod
    def of_curve(cls, basis: Basis, control_points: Doubles, weights: Doubles | None) -> Chain:
        if basis is not Basis.BERNSTEIN:
            raise InputError(f"boxes and nearest points need the bernstein basis, not {basis}", "basis")
        count, dimension = control_points.shape
        return cls(
            None, control_points, _NONE if weights is None else weights, dimension, count - 1, 1, "control_points"
        )

    @classmethod
    def of_spline(cls, form: SplineForm) -> Chain:
        (axis,) = form.axes
        return cls(form.kernel, _NONE, None, form.net.shape[-1], axis.degree, len(axis.firsts), "control_points")

    @classmethod
    def of_path(cls, table: Doubles) -> Chain:
        if not len(table):
            raise InputError("is empty, so it has no box and no nearest point", "path")
        return cls(None, table, None, 2, 3, len(table), "path")

    def box(self) -> Doubles:
        self._check_degree()
        refusal, box = native.curve_box(self.spline, self.numbers, self.weights, settings.current().max_exact_seconds)
        _check_answered(refusal, self.name)
        return box

    def nearest(self, points: ArrayLike) -> NearestOnPath:
        self._check_degree()
        array = self.checked_points(points)
        refusal, links, t, distances = native.nearest_points(
            self.spline, self.numbers, self.weights, array, settings.current().max_exact_seconds, runtime.execution()[1]
        )
        _check_answered(refusal, "points")
        if not native.all_finite(distances):
            raise ResultOverflowError("the distance overflows a double", "points", *first_index(np.isinf(distances)))
        return NearestOnPath(t[()], distances[()], links[()])

    def checked_points(self, points: ArrayLike) -> Doubles:
        array = doubles(points, "points")
        if array.shape == (0,):
            return array.reshape(0, self.dimension)
        if array.shape[-1:] != (self.dimension,):
            raise InputError(
                f"needs {self.dimension:,} coordinates for each point, but has shape {array.shape}", "points"
            )
        check_finite(array, "points")
        return array

    def seconds_to_search(self, points: int) -> float:
        """An estimate. A point sees a few links, and more where many crowd together."""
        self._check_degree()
        terms = self.degree + 1
        to_prepare = 1e-7 * self.dimension * terms**2
        to_visit = 1e-7 * terms * (terms + 2 * self.dimension)
        visits = points * min(self.links, 2 + math.log2(self.links))
        return 1e-6 * self.links + to_prepare * (visits if self.links > 10_000 else self.links) + to_visit * visits

    def _check_degree(self) -> None:
        if self.degree > LARGEST_DEGREE:
            limit = f"the limit of {LARGEST_DEGREE} for boxes and nearest points"
            raise LimitError(f"degree {self.degree:,} is past {limit}", self.name)


def _check_answered(refusal: int, name: str) -> None:
    if refusal == _TOO_SLOW:
        raise effort.out_of_time().within(name)
    if refusal:
        raise LimitError("this needs exact numbers that are too long: a lower degree or fewer digits would do", name)
