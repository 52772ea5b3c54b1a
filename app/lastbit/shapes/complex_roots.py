"""From a polynomial as it is held to the search for its complex roots."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from lastbit.core import settings
from lastbit.core.arrays import Doubles
from lastbit.core.runtime import in_standard_mode
from lastbit.evaluation.complex_values import imaginary_parts
from lastbit.exact.series import Series
from lastbit.geometry.complex_roots import ComplexRoot, roots_of_powers, roots_of_series


def find_complex_roots(
    rounded: Doubles, are_plain_powers: bool, series: Callable[[], Series], imaginary: Iterable[Any] | None
) -> list[ComplexRoot]:
    count = len(rounded)
    settings.check_degree(count - 1, "max_root_degree", "coefficients")
    if are_plain_powers and (imaginary is None or _are_doubles(imaginary, count)):
        roots = roots_of_powers(rounded, None if imaginary is None else np.asarray(imaginary, np.float64))
        if roots is not None:
            return roots
    real = series()
    if imaginary is None:
        return roots_of_series(real, None)
    return roots_of_series(real, replace(real, coefficients=in_standard_mode(imaginary_parts)(imaginary, count)))


def _are_doubles(given: Any, count: int) -> bool:
    """Whether they are plainly `count` finite doubles. Anything else is read exactly, or refused."""
    numbers = given.tolist() if type(given) is np.ndarray else given
    if type(numbers) not in (list, tuple) or len(numbers) != count:
        return False
    return all(math.isfinite(x) if type(x) is float else type(x) is int and abs(x) <= 2**53 for x in numbers)
