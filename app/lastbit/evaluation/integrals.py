"""Definite integrals of a polynomial, computed exactly and rounded once."""

from __future__ import annotations

import math

from flint import fmpq

from lastbit.core.errors import ResultOverflowError
from lastbit.core.runtime import in_standard_mode
from lastbit.exact import effort, series_work
from lastbit.exact.rounding import bound_unless_exact, nearest
from lastbit.exact.series import Series


@in_standard_mode
def definite_integral(series: Series, a: fmpq, b: fmpq) -> tuple[float, float]:
    """The double nearest the integral in x, and a bound on its error: zero where it is exact."""
    with effort.limited("coefficients"):
        series_work.check_affordable(series_work.integral_seconds(series, (a, b)))
        antiderivative = series.in_t.integral()
        start, end = (antiderivative(series.offset + series.scale * x) for x in (a, b))
    exact = (end - start) / series.scale
    value = nearest(exact)
    if math.isinf(value):
        raise ResultOverflowError("the integral overflows a double", "coefficients")
    return value, bound_unless_exact(value, exact)
