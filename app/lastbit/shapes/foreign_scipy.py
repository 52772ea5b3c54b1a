"""SciPy's splines and tables of pieces, as calling them evaluates them."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np

from lastbit.core.arrays import Doubles, doubles, first_index
from lastbit.core.errors import InputError
from lastbit.core.notices import warn_caller
from lastbit.core.splines import KnotAxis, Outside, checked_degree, rising
from lastbit.shapes.spline import Piecewise, Spline
from lastbit.shapes.spline_base import SplineShape
from lastbit.shapes.spline_curve import SplineCurve
from lastbit.shapes.spline_surface import SplineSurface

AnySpline = TypeVar("AnySpline", bound=SplineShape)
_MIRROR = "PPoly(p.c * (-1.0) ** np.arange(len(p.c))[::-1, None], -p.x)"


def b_spline(thing: Any) -> SplineShape:
    return _in_one_variable(thing.t, _real(thing.c, 1), thing.k, _outside(thing.extrapolate))


def univariate_spline(thing: Any) -> SplineShape:
    """Its public `get_knots` leaves out the outer knots. No rule of ours gives zeros or the end's value outside."""
    knots, numbers, degree = thing._eval_args
    outside = Outside.EXTEND if thing.ext in (0, "extrapolate") else Outside.REFUSE
    return _in_one_variable(knots, _real(numbers, 1), degree, outside)


def bivariate_spline(thing: Any) -> SplineShape:
    return _fitpack_surface(*thing.tck[:3], *thing.degrees)


def nd_b_spline(thing: Any) -> SplineShape:
    if len(thing.t) > 2:
        raise InputError(f"has {len(thing.t)} variables, but a spline has one or two", "t")
    numbers, outside = _real(thing.c, len(thing.t)), _outside(bool(thing.extrapolate))
    if len(thing.t) == 1:
        return _in_one_variable(thing.t[0], numbers, thing.k[0], outside)
    return _minding_empty_ends(SplineSurface(thing.t, numbers, thing.k, outside=outside))


def is_tck(thing: object) -> bool:
    """(t, c, k) or (tx, ty, c, kx, ky): arrays, then a degree for each array of knots."""
    if not isinstance(thing, tuple | list) or len(thing) not in (3, 5):
        return False
    arrays = len(thing) // 2 + 1
    return [isinstance(part, list | tuple | range) or np.ndim(part) > 0 for part in thing] == [
        i < arrays for i in range(len(thing))
    ]


def tck(thing: Any) -> SplineShape:
    if len(thing) == 5:
        return _fitpack_surface(*thing)
    knots, given, degree = thing
    numbers = _real(given, 1)
    if numbers.ndim == 2:
        # splprep lists an array for each coordinate, whereas a BSpline's tck has a row for each point.
        count = _count(knots, degree)
        by_points, by_coordinates = (size >= count for size in numbers.shape)
        as_splprep = isinstance(given, list) and isinstance(given[0], np.ndarray) and isinstance(thing, list)
        if by_points and by_coordinates and not as_splprep:
            raise InputError("its rows could be points or coordinates; pass BSpline(t, c, k), with a row a point", "c")
        numbers = numbers.T if by_coordinates else numbers
    return _in_one_variable(knots, numbers, degree, Outside.EXTEND)


def power_pieces(thing: Any) -> Piecewise:
    breaks, outside = doubles(thing.x, "x"), _outside(thing.extrapolate)
    pieces = np.swapaxes(_real(thing.c, 2)[::-1], 0, 1)
    if breaks[0] > breaks[-1]:
        raise InputError(f"descends, and turning the pieces round would round them; {_MIRROR} is exactly p(-x)", "x")
    if outside is not Outside.PERIODIC and breaks[0] < breaks[-1]:
        # SciPy uses an empty first piece before the range, and an empty last one from the range's end on.
        first = np.flatnonzero(breaks[1:] > breaks[0])[0]
        if not np.array_equal(pieces[0], pieces[first]):
            outside = Outside.REFUSE
        if breaks[-2] == breaks[-1]:
            breaks = np.append(breaks[:-1], np.nextafter(breaks[-1], np.inf))
    return Piecewise(breaks, pieces, "monomial", outside=outside)


def bernstein_pieces(thing: Any) -> Piecewise:
    breaks, outside = doubles(thing.x, "x"), _outside(thing.extrapolate)
    pieces = np.swapaxes(_real(thing.c, 2), 0, 1)
    # Constants are the same in both bases, and SciPy evaluates them even on an empty piece.
    are_constants = pieces.shape[1] == 1
    if are_constants and breaks[0] < breaks[-1]:
        return power_pieces(thing)
    if breaks[0] > breaks[-1]:
        breaks, pieces = breaks[::-1], pieces[::-1, ::-1]
        # A breakpoint then belongs to its other side, which must have the same value there.
        used = pieces if are_constants else pieces[breaks[:-1] < breaks[1:]]
        chain = np.concatenate([used, used[:1]]) if outside is Outside.PERIODIC else used
        if not np.array_equal(chain[:-1, -1], chain[1:, 0], equal_nan=True):
            raise InputError("descends, and the pieces jump at a breakpoint; BPoly(p.c, -p.x) is exactly p(-x)", "x")
    if outside is Outside.EXTEND and (breaks[0] == breaks[1] or breaks[-2] == breaks[-1]):
        # SciPy gives NaN beyond an empty end piece.
        outside = Outside.REFUSE
    return Piecewise(breaks, pieces, "bernstein", outside=outside)


def _in_one_variable(knots: Any, numbers: Doubles, degree: Any, outside: Outside) -> SplineShape:
    """SciPy ignores coefficients past those that the knots call for, and FITPACK pads with them."""
    count = _count(knots, degree)
    kind = Spline if numbers.ndim == 1 else SplineCurve
    return _minding_empty_ends(kind(knots, numbers[:count] if count > degree else numbers, degree, outside=outside))


def _fitpack_surface(knots_x: Any, knots_y: Any, given: Any, degree_x: Any, degree_y: Any) -> SplineShape:
    """y runs fastest. FITPACK moves a point outside to the nearest edge, which no rule of ours does."""
    numbers, rows, columns = _real(given, 1), max(_count(knots_x, degree_x), 0), max(_count(knots_y, degree_y), 0)
    if numbers.shape != (rows * columns,):
        raise InputError(
            f"has shape {numbers.shape}, but the knots need a flat list of {rows:,} times {columns:,}", "c"
        )
    net = numbers.reshape(rows, columns)
    return _minding_empty_ends(SplineSurface([knots_x, knots_y], net, [degree_x, degree_y], outside=Outside.REFUSE))


def _minding_empty_ends(spline: AnySpline) -> AnySpline:
    """SciPy evaluates an empty end span rather than the last real one, and gets zeros."""
    axes = [axis for axis in spline.form.axes if axis.outside is not Outside.PERIODIC]
    if any(map(_ends_empty, axes)):
        message = (
            "the last span is empty, so SciPy gives 0 at the range's end; this spline gives the limit from the left"
        )
        warn_caller(message)
    if any(_ends_empty(axis) or axis.firsts[0] > 0 for axis in axes):
        return spline.with_outside(Outside.REFUSE)
    return spline


def _ends_empty(axis: KnotAxis) -> bool:
    return bool(axis.knots[axis.count - 1] == axis.knots[axis.count])


def _count(knots: Any, degree: Any) -> int:
    return len(rising(knots, "t")) - checked_degree(degree, "k") - 1


def _outside(extrapolate: object) -> Outside:
    if extrapolate == "periodic":
        return Outside.PERIODIC
    return Outside.EXTEND if extrapolate else Outside.REFUSE


def _real(given: Any, indices: int) -> Doubles:
    """Numbers or vectors under so many `indices`. SciPy has already moved its `axis` to the front."""
    if isinstance(given, np.ndarray) and given.dtype.kind == "c":
        if (imaginary := given.imag != 0).any():
            message = "is complex, but a spline is real; take its two parts separately"
            raise InputError(message, "c", *first_index(imaginary))
        given = given.real
    numbers = doubles(given, "c")
    if numbers.ndim > indices + 1:
        raise InputError(f"has values of shape {numbers.shape[indices:]}; reshape each to a vector", "c")
    return numbers
