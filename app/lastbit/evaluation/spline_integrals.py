"""Definite integrals of splines: whole B-splines are summed natively, and only the ends need fractions."""

from __future__ import annotations

import math
from bisect import bisect_right

from flint import fmpq

from lastbit.core import native
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.splines import KnotAxis, Outside, SplineForm
from lastbit.exact import effort
from lastbit.exact.numbers import exact_number
from lastbit.exact.rounding import bound_unless_exact, nearest, rational


@in_standard_mode
def spline_integrals(form: SplineForm, a: object = None, b: object = None) -> list[tuple[float, float]]:
    """For each column, the double nearest the integral and a bound on its error: zero where it is exact."""
    if form.is_rational:
        raise InputError("a rational spline has no exact integral here; only one with equal weights has", "weights")
    axis = form.axes[0]
    start, end = map(rational, axis.interval)
    turns_to_a, low = (0, start) if a is None else _reduced(axis, exact_number(a, "a"), "a")
    turns_to_b, high = (0, end) if b is None else _reduced(axis, exact_number(b, "b"), "b")
    with effort.limited("coefficients"):
        exact = _between(form, low, high)
        if turns := turns_to_b - turns_to_a:
            exact = [part + turns * whole for part, whole in zip(exact, _between(form, start, end), strict=True)]
    values = list(map(nearest, exact))
    if any(map(math.isinf, values)):
        raise ResultOverflowError("the integral overflows a double", "coefficients")
    return [(v, bound_unless_exact(v, x)) for v, x in zip(values, exact, strict=True)]


def _reduced(axis: KnotAxis, x: fmpq, name: str) -> tuple[int, fmpq]:
    """The whole periods in x, and what is left."""
    start, end = map(rational, axis.interval)
    if start <= x <= end or axis.outside is Outside.EXTEND:
        return 0, x
    if axis.outside is Outside.REFUSE:
        raise InputError(f"is outside the range {list(axis.interval)}, and `outside` is 'refuse'", name)
    turns = int(((x - start) / (end - start)).floor())
    return turns, x - turns * (end - start)


def _between(form: SplineForm, low: fmpq, high: fmpq) -> list[fmpq]:
    """The end spans go on beyond the range."""
    if low > high:
        return [-part for part in _between(form, high, low)]
    axis, columns = form.axes[0], form.net.shape[1]
    first, last = _first_acting(axis, low), _first_acting(axis, high)
    found = native.spline_area_sums(form.kernel, first, last, effort.seconds_left())
    if found is None:
        raise effort.out_of_time()
    sums = [sum((whole * fmpq(2) ** exponent for whole, exponent in terms), fmpq(0)) for terms in found]
    divisors = range(1, axis.degree + 2) if form.in_powers else [axis.degree + 1]
    shares = _shares_of_powers if form.in_powers else _shares_of_b_splines
    ends = [(first, [-share for share in shares(axis, first, low)]), (last, shares(axis, last, high))]
    totals = []
    for column in range(columns):
        effort.check()
        total = sum((part / n for part, n in zip(sums[column::columns], divisors, strict=True)), fmpq(0))
        for index, factors in ends:
            for factor, coefficient in zip(factors, form.net[index : index + len(factors), column], strict=True):
                total += factor * rational(coefficient)
        totals.append(total)
    return totals


def _first_acting(axis: KnotAxis, x: fmpq) -> int:
    """The first of the coefficients that act at x."""
    first = bisect_right(axis.knots, x, key=rational) - 1 - axis.degree
    return min(max(first, int(axis.firsts[0])), int(axis.firsts[-1]))


def _shares_of_powers(axis: KnotAxis, first: int, x: fmpq) -> list[fmpq]:
    """The integral of each power from the piece's start to x."""
    offset = x - rational(axis.knots[first])
    effort.check(offset.height_bits() * (axis.degree + 1) ** 2)
    return [offset**n / n for n in range(1, axis.degree + 2)]


def _shares_of_b_splines(axis: KnotAxis, first: int, x: fmpq) -> list[fmpq]:
    """The integral up to x of each B-spline that acts there: its area times the later ones of the next degree."""
    degree = axis.degree + 1
    knots = [rational(knot) for knot in axis.knots[first : first + 2 * degree]]
    basis = [fmpq(1)]
    for level in range(1, degree + 1):
        carried = fmpq(0)
        for j in range(level):
            effort.check(basis[j].height_bits() * level)
            left, right = knots[degree - level + j], knots[degree + j]
            share = basis[j] / (right - left)
            basis[j], carried = carried + share * (right - x), share * (x - left)
        basis.append(carried)
    later, shares = fmpq(1), []
    for j in range(degree):
        later -= basis[j]
        shares.append(later * (knots[degree + j] - knots[j]) / degree)
    return shares
