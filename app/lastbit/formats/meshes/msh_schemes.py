"""Gmsh's `$InterpolationScheme`: the basis in which a view's element-node values are given."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.core.reference_element import ElementType
from lastbit.formats.meshes.msh_output import DOUBLE, Output
from lastbit.formats.meshes.msh_stream import Stream, unquoted

# Gmsh finds its coefficients by inverting a matrix, so those of its own nodal basis carry noise.
_NOISE = 1e-11
# Gmsh numbers these two families of element as they have corners.
_SHAPES = {3: "triangle", 4: "quadrilateral"}


class Basis(NamedTuple):
    """Function i is the sum over j of `coefficients[i, j] * u**exponents[j, 0] * v**exponents[j, 1]`."""

    coefficients: Doubles
    exponents: Doubles

    def fits(self, kind: ElementType) -> bool:
        """Whether the element's functions span these. Terms that no function uses do not count."""
        used = self.exponents[self.coefficients.any(axis=0), :2]
        return set(map(tuple, used.tolist())) <= set(_monomials(kind))


class Scheme(NamedTuple):
    name: str
    #: By Gmsh's family of element. Two more matrices may follow the basis, for the geometry.
    matrices: dict[int, list[Doubles]]

    def basis(self, corners: int) -> Basis | None:
        return Basis(*matrices[:2]) if (matrices := self.matrices.get(corners)) else None


def read_scheme(stream: Stream) -> Scheme:
    scheme = Scheme(unquoted(stream.line()), {})
    with stream.numbers(always_text=True) as numbers:
        for _ in range(*numbers.integers(1)):
            shape, matrix_count = numbers.integers(2)
            matrices = scheme.matrices[shape] = []
            for _ in range(matrix_count):
                rows, columns = numbers.integers(2)
                if rows < 1 or columns < 1:
                    raise InputError("$InterpolationScheme has an empty matrix")
                matrices += numbers.table(rows, ("double", columns))
            if shape in _SHAPES and matrices and (len(matrices) < 2 or not _is_basis(*matrices[:2])):
                raise InputError(f"$InterpolationScheme does not describe polynomials on a {_SHAPES[shape]}")
    return scheme


def write_scheme(output: Output, scheme: Scheme) -> None:
    with output.section("InterpolationScheme", always_text=True):
        output.lines(f'"{scheme.name}"', len(scheme.matrices))
        for shape, matrices in scheme.matrices.items():
            output.lines(shape, len(matrices))
            for matrix in matrices:
                output.lines(" ".join(map(str, matrix.shape)))
                output.table(len(matrix), (DOUBLE, matrix))


def nodal_basis(kind: ElementType) -> Basis:
    exponents = np.array(_monomials(kind), np.float64)
    # Up to order 3 the coefficients are multiples of 1/256, so this makes them exact.
    return Basis(np.round(np.linalg.inv(_terms(kind, exponents)).T * 256) / 256 + 0.0, exponents)


def at_nodes(values: Doubles, basis: Basis, kind: ElementType) -> Doubles:
    """`[element, node, component]` from `[element, function of the basis, component]`."""
    used = basis.coefficients.any(axis=0)
    # An overflow marks the field later, as one that is not finite.
    with np.errstate(all="ignore"):
        matrix = _terms(kind, basis.exponents[used, :2]) @ basis.coefficients[:, used].T
        largest = matrix.argmax(axis=1)
        if abs(matrix - (np.arange(matrix.shape[1]) == largest[:, None])).max() < _NOISE:
            # A nodal basis, in whatever order, keeps the values to the bit.
            return values[:, largest]
        return np.asarray(matrix @ values)


def _monomials(kind: ElementType) -> list[tuple[int, int]]:
    powers = [(i, j) for j in range(kind.order + 1) for i in range(kind.order + 1)]
    # The square of eight nodes lacks the last.
    return [each for each in powers if kind.corners == 4 or sum(each) <= kind.order][: kind.width]


def _terms(kind: ElementType, exponents: Doubles) -> Doubles:
    """`[node, term]`. Gmsh's reference square runs from -1 to 1."""
    points = kind.points if kind.corners == 3 else 2 * kind.points - 1
    return np.asarray((points[:, None] ** exponents).prod(axis=2))


def _is_basis(coefficients: Doubles, exponents: Doubles) -> bool:
    if len(exponents) != coefficients.shape[1] or exponents.shape[1] < 2 or exponents[:, 2:].any():
        return False
    return bool(np.isfinite(coefficients).all() and np.isin(exponents, np.arange(100)).all())
