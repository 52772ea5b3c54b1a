"""Hands a series to the kernels: rational coefficients, a domain, or one of the further families."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from lastbit.core import native
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import Basis, Space
from lastbit.evaluation.correct_rounding import RoundedEvaluator
from lastbit.evaluation.kernel_nets import kernel_basis
from lastbit.evaluation.parameters import Parameters
from lastbit.exact import effort
from lastbit.exact.rounding import nearest, rational, rounding_bound
from lastbit.exact.series import Series


@in_standard_mode
def series_evaluator(series: Series, order: int) -> RoundedEvaluator:
    with effort.limited("derivative" if order else "coefficients"):
        series = series.derivative(order)
        unknown = np.full((1, 1, native.LIMBS), math.nan)
        net = native.Net.of_limbs(kernel_basis(Space(Basis.MONOMIAL, (0,))), unknown, [(0, -native.NO_BITS)])
        return RoundedEvaluator(native.Evaluator(net, None, False), 1, partial(_exactly, series))


def _exactly(series: Series, parameters: Parameters, index: int) -> Iterator[tuple[float, float, float]]:
    exact, size = series.at(rational(parameters.point(index)[0]))
    value = nearest(exact)
    yield (value, rounding_bound(value), nearest(size / abs(exact))) if exact else (0.0, 0.0, math.inf)
