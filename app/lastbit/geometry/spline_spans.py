"""The zeros of a spline less a level, or of its slope, span by span: the kernel first, then FLINT."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core import native, runtime, settings
from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError
from lastbit.core.splines import SplineForm
from lastbit.exact import effort
from lastbit.exact.span_zeros import ExactSpan


class SpanEnds(NamedTuple):
    """One end of each span."""

    #: Just inside the span; 0 if it is zero throughout.
    sign: Doubles
    #: 0 unless the end is a zero.
    multiplicity: Doubles
    condition: Doubles


class InnerZeros(NamedTuple):
    """Ascending, and strictly inside their spans before rounding."""

    span: Indices
    at: Doubles
    multiplicity: Doubles
    #: A root's condition, or the spline's value where its slope is zero.
    figure: Doubles
    is_origin: Doubles


def solve_spans(form: SplineForm, order: int, level: float) -> tuple[SpanEnds, SpanEnds, InnerZeros]:
    """The spans' starts, their ends, and the zeros between. `order` is 1 for the slope, whose level is 0."""
    if (columns := form.net.shape[-1]) != 1:
        raise InputError(f"roots and extrema need one number for a value, not {columns:,}", "coefficients")
    allowed = settings.current().max_exact_seconds
    ends, zeros, seconds = native.solve_spans(form.kernel, order, level, runtime.threads(), allowed)
    if len(undecided := np.flatnonzero(np.isnan(ends[:, 0]))):
        further = []
        with effort.limited("coefficients", seconds=seconds):
            for span in undecided.tolist():
                effort.check()
                ends[span], rows = ExactSpan(form, span, order, level).solved()
                further += rows
        zeros = np.concatenate([zeros, np.reshape(further, (-1, zeros.shape[1]))])
        zeros = zeros[np.argsort(zeros[:, 0], kind="stable")]
    return SpanEnds(*ends.T[:3]), SpanEnds(*ends.T[3:]), InnerZeros(zeros[:, 0].astype(np.int64), *zeros.T[1:])
