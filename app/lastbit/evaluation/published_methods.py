"""Runs a named method."""

from __future__ import annotations

import numpy as np

from lastbit.core import native, runtime
from lastbit.core.arrays import Doubles, check_finite
from lastbit.core.errors import ResultOverflowError
from lastbit.core.spaces import Space
from lastbit.evaluation.kernel_nets import fourier_basis, kernel_basis
from lastbit.evaluation.method_table import Algorithm, Choice, Method
from lastbit.evaluation.parameters import Parameters


def evaluate_named(
    space: Space, net: Doubles, parameters: Parameters, algorithm: Algorithm, k: int, with_bounds: bool
) -> tuple[Doubles, Doubles | None]:
    """Values and running bounds, of shape (points, columns)."""
    check_finite(parameters.at, "at")
    columns = net.shape[-1]
    values = np.empty((parameters.count, columns))
    bounds = np.empty_like(values) if with_bounds else None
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
        runtime.instruction_set(),
        runtime.threads(),
    )
    if overflowed:
        index = int(np.isnan(values).argmax()) // columns
        message = f"{algorithm.method} overflows at {parameters.describe(index)}; auto overflows only if the value does"
        raise ResultOverflowError(message, *parameters.location(index))
    return values, bounds
