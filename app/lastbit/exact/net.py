"""Coefficients held exactly, as integers times one power of two."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpz, fmpz_mat
from numpy.typing import NDArray

from lastbit.core.arrays import Doubles
from lastbit.core.spaces import Space
from lastbit.exact.basis_values import Dyadic, axis_values, triangle_values

Integers = NDArray[np.object_]


def integers_of(array: Doubles) -> tuple[Integers, int]:
    """Python integers and an exponent that together equal the doubles."""
    ratios = [x.as_integer_ratio() for x in array.ravel().tolist()]
    common = max(denominator for _, denominator in ratios)
    integers = np.array([top * (common // bottom) for top, bottom in ratios], dtype=object)
    return integers.reshape(array.shape), 1 - common.bit_length()


@dataclass(frozen=True)
class ExactValues:
    """Each column's value and the sum of its terms' sizes, both to be multiplied by 2^exponent."""

    values: list[fmpz]
    magnitudes: list[fmpz]
    exponent: int


@dataclass(frozen=True, eq=False)
class ExactNet:
    """`integers[i, column]`, or `[i, j, column]` for a tensor product, times 2^exponent."""

    space: Space
    integers: Integers
    exponent: int

    @classmethod
    def of(cls, space: Space, coefficients: Doubles) -> ExactNet:
        return cls(space, *integers_of(coefficients))

    @property
    def columns(self) -> int:
        return int(self.integers.shape[-1])

    def weighted(self, weights: ExactNet) -> ExactNet:
        return ExactNet(self.space, self.integers * weights.integers, self.exponent + weights.exponent)

    def at(self, point: Sequence[Dyadic]) -> ExactValues:
        space = self.space
        if space.triangular:
            basis, shift = triangle_values(space.degrees[0], *point)
        else:
            basis, shift = axis_values(space, space.degrees[0], point[0])
        if len(space.degrees) == 1:
            return self._combine(*self._rows, basis, shift)
        lazy_inner, inner_shift = axis_values(space, space.degrees[1], point[1])
        inner = list(lazy_inner)
        signed, sizes = self._matrices
        rows = (signed * fmpz_mat(len(inner), 1, inner)).entries()
        row_sizes = (sizes * fmpz_mat(len(inner), 1, [abs(value) for value in inner])).entries()
        return self._combine(rows, row_sizes, basis, shift + inner_shift)

    def _combine(self, rows: list[fmpz], row_sizes: list[fmpz], basis: Iterable[fmpz], shift: int) -> ExactValues:
        columns = self.columns
        values, magnitudes = [fmpz(0)] * columns, [fmpz(0)] * columns
        for i, function in enumerate(basis):
            for column in range(columns):
                if size := row_sizes[i * columns + column]:
                    values[column] += rows[i * columns + column] * function
                    magnitudes[column] += size * abs(function)
        return ExactValues(values, magnitudes, self.exponent - shift)

    @cached_property
    def _rows(self) -> tuple[list[fmpz], list[fmpz]]:
        signed = [fmpz(c) for c in self.integers.ravel().tolist()]
        return signed, [abs(c) for c in signed]

    @cached_property
    def _matrices(self) -> tuple[fmpz_mat, fmpz_mat]:
        by_row = self.integers.transpose(0, 2, 1).reshape(-1, self.integers.shape[1])
        return fmpz_mat(by_row.tolist()), fmpz_mat(np.abs(by_row).tolist())
