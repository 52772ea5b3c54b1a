"""Validity and the inverse map of planar Bézier triangles: floating point first, then exact algebra."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native, runtime, settings
from lastbit.core.arrays import Doubles, check_finite, pairs
from lastbit.core.errors import InputError
from lastbit.exact import effort
from lastbit.exact.triangle_nets import degree_of
from lastbit.exact.triangles import ExactTriangle


class Validity(NamedTuple):
    """What `Triangle.validate` returns. It is true if the triangle is valid.

    >>> clockwise = Triangle([[0, 0], [0, 1], [1, 0]]).validate()
    >>> bool(clockwise), clockwise.witness is None
    (False, False)
    """

    #: Whether the Jacobian's determinant is positive throughout, the boundary included.
    valid: bool
    #: Otherwise (s, t) at which it is not. Where it only touches zero, that place is rounded.
    witness: tuple[float, float] | None

    def __bool__(self) -> bool:
        return self.valid


def validate(net: Doubles, name: str = "control_points") -> Validity:
    throughout, witness = _jacobian(net, name)
    if throughout <= 0 and witness is None:
        with effort.limited(name):
            witness = ExactTriangle.of(net).witness()
    return Validity(witness is None, witness)


def orientation(net: Doubles, name: str) -> int:
    """The sign of the determinant, or a refusal if it has none throughout."""
    if throughout := _jacobian(net, name)[0]:
        return throughout
    with effort.limited(name):
        exact = ExactTriangle.of(net)
        if (witness := exact.witness(exact.first_sign)) is not None:
            raise InputError(f"is inverted or degenerate at (s, t) = {witness}", name)
        return exact.first_sign


def locate(net: Doubles, points: ArrayLike) -> Doubles:
    orientation(net, "control_points")
    array = pairs(points, "points")
    check_finite(array, "points")
    flat, exact = array.reshape(-1, 2), ExactTriangle.of(net)
    parameters = native.locate(net, exact.degree, flat, runtime.threads())
    for i in np.flatnonzero(parameters[:, 0] < 0).tolist():
        with effort.limited("points", i):
            parameters[i] = exact.locate(flat[i].tolist()) or np.nan
    return parameters.reshape(array.shape)


def _jacobian(net: Doubles, name: str) -> tuple[int, tuple[float, float] | None]:
    if net.shape[1] != 2:
        raise InputError(f"must be points [x, y], but has shape {net.shape}", name)
    settings.check_degree(degree_of(len(net)), "max_intersection_degree", name)
    return native.jacobian(net, degree_of(len(net)))
