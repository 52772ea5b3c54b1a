"""Runs a named method."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lastbit.core import native, runtime
from lastbit.core.arrays import Doubles, check_finite
from lastbit.core.errors import ResultOverflowError
from lastbit.core.spaces import WHOLE_LINE_BASES, Space
from lastbit.evaluation.kernel_nets import fourier_basis, kernel_basis
from lastbit.evaluation.method_table import Algorithm, Choice, Method
from lastbit.evaluation.parameters import Parameters


@runtime.in_standard_mode
def evaluate_named(
    space: Space, net: Doubles, parameters: Parameters, algorithm: Algorithm, k: int, with_bounds: bool
) -> tuple[Doubles, Doubles | None]:
    """Values and running bounds, of shape (points, columns)."""
    check_finite(parameters.at, "at")
    if space.basis in WHOLE_LINE_BASES:
        space, net = _without_leading_zeros(space, net)
    columns = net.shape[-1]
    values = native.result_array((parameters.count, columns))
    bounds = native.result_array(values.shape) if with_bounds else None
    overflowed = native.evaluate_named(
        algorithm.kernel,
        k,
        fourier_basis(space) if algorithm.method is Method.BERNSTEIN_FOURIER else kernel_basis(space),
        net.reshape(-1, columns).T,
        parameters.at,
        parameters.grid_y,
        values,
        bounds,
        int(Choice(algorithm, k).seconds_per_value(space) * columns * 1e9),
        *runtime.execution(),
    )
    if overflowed:
        index = int(np.isnan(values).argmax()) // columns
        message = f"{algorithm.method} overflows at {parameters.describe(index)}; auto overflows only if the value does"
        raise ResultOverflowError(message, *parameters.location(index))
    return values, bounds


def _without_leading_zeros(space: Space, net: Doubles) -> tuple[Space, Doubles]:
    """Steps on zeros are exact. Their allowance for underflow would grow with the powers of t, and could overflow."""
    if net.item(-1):
        return space, net
    degrees = tuple(int(used.max(initial=0)) for used in np.nonzero(net)[:-1])
    return replace(space, degrees=degrees), net[tuple(slice(n + 1) for n in degrees)]
