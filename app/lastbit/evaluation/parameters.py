"""Where a shape is evaluated: at scattered points, or on a grid."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles, check_finite, doubles, pairs
from lastbit.core.errors import InputError, Location


@dataclass(frozen=True)
class Parameters:
    """`at` holds the points, or a grid's x when `grid_y` is given."""

    at: Doubles
    shape: tuple[int, ...]
    grid_y: Doubles | None = None

    @classmethod
    def scattered(cls, at: ArrayLike, variables: int) -> Parameters:
        array = doubles(at, "at") if variables == 1 else pairs(at, "at")
        return cls(array, array.shape if variables == 1 else array.shape[:-1])

    @classmethod
    def grid(cls, x: ArrayLike, y: ArrayLike) -> Parameters:
        axes = []
        for name, axis in (("x", x), ("y", y)):
            axes.append(np.atleast_1d(doubles(axis, name)))
            if axes[-1].ndim != 1:
                raise InputError(f"must be a flat list, but has shape {axes[-1].shape}", name)
            check_finite(axes[-1], name)
        return cls(axes[0], (len(axes[0]), len(axes[1])), axes[1])

    @property
    def count(self) -> int:
        return math.prod(self.shape)

    @property
    def name(self) -> str:
        return "at" if self.grid_y is None else "grid"

    def point(self, index: int) -> list[float]:
        if self.grid_y is not None:
            row, column = divmod(index, len(self.grid_y))
            return [float(self.at[row]), float(self.grid_y[column])]
        coordinates: list[float] = self.at.reshape(self.count, -1)[index].tolist()
        return coordinates

    def location(self, index: int) -> Location:
        return (self.name, *(int(i) for i in np.unravel_index(index, self.shape)))

    def describe(self, index: int) -> str:
        point = self.point(index)
        return repr(point[0]) if len(point) == 1 else repr(tuple(point))
