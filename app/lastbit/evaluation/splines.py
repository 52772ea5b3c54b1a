"""Correctly rounded evaluation of splines. Even the exact stage is native; Python only words the refusals."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from lastbit.core import native
from lastbit.core.errors import InputError, LimitError
from lastbit.core.splines import Outside, SplineForm
from lastbit.evaluation.correct_rounding import RoundedEvaluator, pole
from lastbit.evaluation.parameters import Parameters
from lastbit.exact import effort


def spline_evaluator(form: SplineForm, orders: tuple[int, ...] | None, has_axes: bool) -> RoundedEvaluator:
    in_x, in_y, *_ = (*(orders or ()), 0, 0)
    if not form.is_rational:
        # Every order above the degree gives zero.
        in_x, in_y = min(in_x, form.axes[0].degree + 1), min(in_y, form.axes[-1].degree + 1)
    elif in_x + in_y > (most := native.MOST_RATIONAL_ORDER):
        raise LimitError(f"order {in_x + in_y:,} is past the limit of {most} for a rational spline", "derivative")
    kernel = native.SplineEvaluator(form.kernel, in_x, in_y, has_axes)
    return RoundedEvaluator(kernel, len(form.axes), partial(_exactly, form, kernel))


def _exactly(
    form: SplineForm, kernel: native.SplineEvaluator, parameters: Parameters, index: int
) -> Iterator[tuple[float, float, float]]:
    x, y, *_ = (*parameters.point(index), 0.0)
    verdict, columns = kernel.exactly(x, y, effort.seconds_left())
    if verdict == native.Verdict.outside:
        ranges = (list(axis.interval) if axis.outside is Outside.REFUSE else "any" for axis in form.axes)
        message = f"{parameters.describe(index)} is outside the range {' by '.join(map(str, ranges))}"
        raise InputError(f"{message}, and `outside` is 'refuse'", *parameters.location(index))
    if verdict == native.Verdict.pole:
        raise pole(parameters, index)
    if verdict == native.Verdict.out_of_time:
        raise effort.out_of_time()
    return iter(columns)
