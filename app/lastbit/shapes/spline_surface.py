"""Tensor-product B-spline and NURBS surfaces in any number of dimensions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles, doubles
from lastbit.core.errors import InputError
from lastbit.core.splines import Outside
from lastbit.evaluation.results import Evaluation
from lastbit.geometry.spline_rewriting import BezierPieces, Refinement, bezier_pieces
from lastbit.shapes.evaluable import Derivative, OnGrids
from lastbit.shapes.spline_base import OutsideRule, SplineShape


class SplineSurface(SplineShape, OnGrids):
    """A B-spline surface with `control_points[i][j][axis]`; a NURBS surface with positive `weights[i][j]`.

    `knots` and `degrees` each hold one entry for x and one for y, and `outside` may. With `control_points[i][j]` a
    value is a plain number.

    >>> saddle = SplineSurface([[0, 0, 2, 2], [0, 0, 1, 1]], [[0, 0], [0, 8]], [1, 1])
    >>> float(saddle([1, 0.5]))
    2.0
    """

    _field, _layout = "control_points", "[i][j][axis]"

    def __init__(
        self,
        knots: Sequence[ArrayLike],
        control_points: ArrayLike,
        degrees: Sequence[int],
        weights: ArrayLike | None = None,
        *,
        outside: OutsideRule = "extend",
    ) -> None:
        net = doubles(control_points, self._field)
        self._set_b_splines(
            _two(knots, "knots", "lists of knots"),
            net[..., None] if net.ndim == 2 else net,
            _two(degrees, "degrees", "degrees"),
            weights,
            outside,
        )
        self._has_axes = net.ndim != 2

    @property
    def knots(self) -> tuple[Doubles, ...]:
        """The knots in x and in y.

        >>> SplineSurface([[0, 0, 2, 2], [0, 0, 1, 1]], [[0, 0], [0, 8]], [1, 1]).knots[0].tolist()
        [0.0, 0.0, 2.0, 2.0]
        """
        return tuple(axis.knots for axis in self.form.axes)

    @property
    def degrees(self) -> tuple[int, ...]:
        """The degrees in x and in y.

        >>> SplineSurface([[0, 0, 2, 2], [0, 1]], [[0], [8]], [1, 0]).degrees
        (1, 0)
        """
        return tuple(axis.degree for axis in self.form.axes)

    @property
    def intervals(self) -> tuple[tuple[float, float], ...]:
        """The first and last knot of the range, in x and in y.

        >>> SplineSurface([[0, 0, 2, 2], [0, 0, 1, 1]], [[0, 0], [0, 8]], [1, 1]).intervals
        ((0.0, 2.0), (0.0, 1.0))
        """
        return tuple(axis.interval for axis in self.form.axes)

    @property
    def outside(self) -> tuple[Outside, ...]:
        """The rules beyond the range, in x and in y.

        >>> strip = SplineSurface([[0, 0, 2, 2], [0, 1]], [[0], [8]], [1, 0], outside=["periodic", "refuse"])
        >>> strip.outside == ("periodic", "refuse")
        True
        """
        return tuple(axis.outside for axis in self.form.axes)

    @property
    def control_points(self) -> Doubles:
        """Read-only, shaped as they were given, and not multiplied by their weights.

        >>> SplineSurface([[0, 0, 2, 2], [0, 0, 1, 1]], [[0, 0], [0, 8]], [1, 1]).control_points.tolist()
        [[0.0, 0.0], [0.0, 8.0]]
        """
        return self._net if self._has_axes else self._net[..., 0]

    @property
    def weights(self) -> Doubles | None:
        """One for each control point, or None if none were given.

        >>> SplineSurface([[0, 0, 2, 2], [0, 1]], [[0], [8]], [1, 0], [[1], [3]]).weights.tolist()
        [[1.0], [3.0]]
        """
        return self.form.weights

    def evaluate_grid(
        self,
        x: ArrayLike,
        y: ArrayLike,
        *,
        method: str | None = "auto",
        k: int | None = None,
        derivative: Derivative = None,
        include: Iterable[str] | None = None,
        outside: OutsideRule = None,
    ) -> Evaluation:
        """As `evaluate`, at every pair from `x` and `y`: `values[i, j]` belongs to `(x[i], y[j])`.

        `method`, `k`, `derivative`, `include` and `outside` are as there.

        >>> saddle = SplineSurface([[0, 0, 2, 2], [0, 0, 1, 1]], [[0, 0], [0, 8]], [1, 1])
        >>> saddle.evaluate_grid([1, 2], [0.5, 1]).values.tolist()
        [[2.0, 4.0], [4.0, 8.0]]
        """
        shape = self.with_outside(outside)
        return OnGrids.evaluate_grid(shape, x, y, method=method, k=k, derivative=derivative, include=include)

    def bezier_pieces(self) -> BezierPieces[tuple[Doubles, Doubles]]:
        """The Bézier patch of each cell that is not empty, correctly rounded and with bounds.

        >>> roof = SplineSurface([[0, 0, 1, 2, 2], [0, 0, 1, 1]], [[0, 0], [3, 4], [0, 0]], [1, 1])
        >>> roof.bezier_pieces().coefficients[1, 0].tolist()
        [[3.0, 4.0], [0.0, 0.0]]
        """
        return bezier_pieces(self.form, self._has_axes)

    def insert_knots(self, x: ArrayLike = (), y: ArrayLike = ()) -> Self:
        """The same surface with these knots too, in `x` and in `y`. Each number is rounded once, correctly.

        >>> saddle = SplineSurface([[0, 0, 2, 2], [0, 0, 1, 1]], [[0, 0], [0, 8]], [1, 1])
        >>> saddle.insert_knots(y=[0.25]).control_points.tolist()
        [[0.0, 0.0, 0.0], [0.0, 2.0, 8.0]]
        """
        return self.refinement(x, y).spline

    def refinement(self, x: ArrayLike = (), y: ArrayLike = ()) -> Refinement[Self]:
        """What `insert_knots` gives for `x` and `y`, with bounds on its numbers and its distance from this surface.

        >>> saddle = SplineSurface([[0, 0, 2, 2], [0, 0, 1, 1]], [[0, 0], [0, 8]], [1, 1])
        >>> saddle.refinement([1], [0.25]).distance_bound
        0.0
        """
        return self._refinement(x=x, y=y)

    def _arguments(self) -> list[tuple[str, Doubles] | str]:
        knots = ", ".join(np.array2string(each, separator=", ") for each in self.knots)
        return [f"[{knots}]", ("", self.control_points), str(list(self.degrees)), *self._options()]


def _two(given: Any, name: str, noun: str) -> Sequence[Any]:
    if isinstance(given, str) or not hasattr(given, "__len__") or getattr(given, "ndim", 1) == 0 or len(given) != 2:
        raise InputError(f"must hold two {noun}, in x and in y", name)
    return list(given)
