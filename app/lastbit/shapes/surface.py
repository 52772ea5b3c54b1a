"""Tensor-product surfaces in any number of dimensions."""

from __future__ import annotations

from lastbit.shapes.base import TensorShape, WeightedShape


class Surface(TensorShape, WeightedShape):
    """A Bézier patch with `control_points[i][j][axis]`; rational with positive `weights[i][j]`.

    With `basis` and `cuts`, as for a `Polynomial`, the control points multiply other functions.

    >>> saddle = Surface([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 4]]])
    >>> saddle([0.5, 0.25]).tolist()
    [0.5, 0.25, 0.5]
    """

    _field, _layout = "control_points", "[i][j][axis]"
