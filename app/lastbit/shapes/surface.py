"""Tensor-product surfaces in any number of dimensions."""

from __future__ import annotations

from lastbit.shapes.base import TensorShape, WeightedShape


class Surface(TensorShape, WeightedShape):
    """A Bézier patch with `control_points[i][j][axis]`, or its like in another basis; rational with `weights`."""

    _field, _layout = "control_points", "[i][j][axis]"
