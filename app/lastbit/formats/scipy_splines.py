"""A spline's numbers, unchanged, in SciPy's objects. SciPy would evaluate an empty end span, so those are left out."""

from __future__ import annotations

from typing import Any

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.core.splines import Outside, SplineForm

_EXTRAPOLATE = {Outside.EXTEND: True, Outside.REFUSE: False, Outside.PERIODIC: "periodic"}


def as_b_spline(form: SplineForm, has_axes: bool) -> Any:
    """A `BSpline`, or in two variables an `NdBSpline`."""
    from scipy.interpolate import BSpline, NdBSpline

    if form.is_rational:
        raise InputError(
            "SciPy has no rational splines; build one spline of the control points times the weights "
            "and one of the weights, and divide their values",
            "weights",
        )
    knots = tuple(axis.knots[axis.firsts[0] : axis.firsts[-1] + 2 * axis.degree + 2].copy() for axis in form.axes)
    acting = tuple(slice(axis.firsts[0], axis.firsts[-1] + axis.degree + 1) for axis in form.axes)
    numbers = (form.net if has_axes else form.net[..., 0])[acting].copy()
    degrees, rules = tuple(axis.degree for axis in form.axes), [axis.outside for axis in form.axes]
    if len(knots) == 1:
        return BSpline(knots[0], numbers, degrees[0], extrapolate=_EXTRAPOLATE[rules[0]])
    if rules[0] is not rules[1] or Outside.PERIODIC in rules:
        message = "SciPy's NdBSpline extends in both variables or in neither; use with_outside('refuse').to_scipy()"
        raise InputError(message, "outside")
    return NdBSpline(knots, numbers, degrees, extrapolate=_EXTRAPOLATE[rules[0]])


def as_pieces(form: SplineForm, coefficients: Doubles) -> Any:
    """A `PPoly` or a `BPoly`, from `coefficients[piece][i]`."""
    from scipy.interpolate import BPoly, PPoly

    (axis,) = form.axes
    numbers = coefficients[axis.firsts // (axis.degree + 1)].swapaxes(0, 1)
    kind, ordered = (PPoly, numbers[::-1]) if form.in_powers else (BPoly, numbers)
    return kind(ordered, axis.breaks, extrapolate=_EXTRAPOLATE[axis.outside])
