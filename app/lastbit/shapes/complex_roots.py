"""From a polynomial as it is held to the search for its complex roots."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import settings
from lastbit.core.arrays import Doubles, doubles
from lastbit.core.errors import InputError
from lastbit.core.runtime import in_standard_mode
from lastbit.exact.rounding import rational
from lastbit.exact.series import Series
from lastbit.geometry.complex_roots import ComplexRoot, roots_of_powers, roots_of_series


def find_complex_roots(
    rounded: Doubles, are_plain_powers: bool, series: Callable[[], Series], imaginary_coefficients: ArrayLike | None
) -> list[ComplexRoot]:
    settings.check_degree(len(rounded) - 1, "max_root_degree", "coefficients")
    imaginary = None
    if imaginary_coefficients is not None:
        imaginary = doubles(imaginary_coefficients, "imaginary_coefficients")
        if imaginary.shape != rounded.shape:
            raise InputError(f"must be {len(rounded)} numbers, one for each coefficient", "imaginary_coefficients")
        if not all(map(math.isfinite, imaginary.tolist())):
            raise InputError("must be finite", "imaginary_coefficients", int(np.argmin(np.isfinite(imaginary))))
    if are_plain_powers and (roots := roots_of_powers(rounded, imaginary)) is not None:
        return roots
    real = series()
    return roots_of_series(real, None if imaginary is None else _alike(real, imaginary))


@in_standard_mode
def _alike(series: Series, coefficients: Doubles) -> Series:
    return replace(series, coefficients=tuple(map(rational, coefficients.tolist())))
