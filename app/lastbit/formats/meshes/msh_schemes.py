"""Gmsh's `$InterpolationScheme`: the basis in which a view's element-node values are given."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core import reference_element
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.formats.meshes.msh_stream import Stream
from lastbit.formats.meshes.naming import field_error

_TRIANGLE = 3
# Gmsh finds its coefficients by inverting a matrix, so those of its own nodal basis carry noise.
_NOISE = 1e-11


class Scheme(NamedTuple):
    """Function i is the sum over j of `coefficients[i, j] * s**exponents[j, 0] * t**exponents[j, 1]`."""

    coefficients: Doubles
    exponents: Doubles


def read_scheme(stream: Stream) -> Scheme | None:
    """The basis on triangles, if the section has one."""
    scheme = None
    with stream.numbers(always_text=True) as numbers:
        for _ in range(*numbers.integers(1)):
            shape, matrix_count = numbers.integers(2)
            matrices = []
            for _ in range(matrix_count):
                rows, columns = numbers.integers(2)
                if rows < 1 or columns < 1:
                    raise InputError("$InterpolationScheme has an empty matrix")
                matrices += numbers.table(rows, ("double", columns))
            # Two more matrices may follow, for the geometry, which the mesh's nodes already give.
            if shape == _TRIANGLE and matrices:
                scheme = Scheme(*matrices[:2]) if len(matrices) > 1 else None
                if scheme is None or not _is_basis(scheme):
                    raise InputError("$InterpolationScheme does not describe polynomials on a triangle")
    return scheme


def at_nodes(name: str, values: Doubles, scheme: Scheme, order: int) -> Doubles:
    """`[element, node, component]` from `[element, function of the scheme, component]`."""
    # Terms that no function uses do not count towards the degree.
    terms = scheme.coefficients.any(axis=0)
    exponents = scheme.exponents[terms, :2]
    if exponents.sum(axis=1).max(initial=0) > order:
        raise field_error(name, f"has an interpolation scheme of a degree above the mesh's order, {order}")
    points = np.array(reference_element.LATTICE[order]) / order
    # An overflow is refused later, as a value that is not finite.
    with np.errstate(all="ignore"):
        matrix = (points[:, None] ** exponents).prod(axis=2) @ scheme.coefficients[:, terms].T
        largest = matrix.argmax(axis=1)
        if abs(matrix - (np.arange(matrix.shape[1]) == largest[:, None])).max() < _NOISE:
            # A nodal basis, in whatever order, keeps the values to the bit.
            return values[:, largest]
        return np.asarray(matrix @ values)


def _is_basis(scheme: Scheme) -> bool:
    coefficients, exponents = scheme
    if len(exponents) != coefficients.shape[1] or exponents.shape[1] < 2 or exponents[:, 2:].any():
        return False
    return bool(np.isfinite(coefficients).all() and np.isin(exponents, np.arange(100)).all())
