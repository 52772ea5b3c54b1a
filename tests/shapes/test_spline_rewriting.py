"""Integrals, Bézier pieces and knot insertion, against fractions."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from lastbit import InputError, LimitError, Piecewise, ResultOverflowError, Spline, SplineCurve, SplineSurface
from spline_oracle import exact_values, functions_at

KINDS = ["whole", "halves", "random", "timestamps", "ulps", "wild"]
fractions = np.vectorize(Fraction, otypes=[object])


def knots_of(rng, kind, degree, count):
    """Unclamped, and unless random, often repeated."""
    while True:
        steps = np.sort(rng.integers(0, 6, count + degree + 1)).astype(float)
        knots = {
            "random": np.sort(rng.normal(size=len(steps))),
            "timestamps": 1.7e9 + steps / 10,
            "ulps": 1 + steps * 2.0**-52,
            "wild": np.array([-1e20, -1e-310, 0, 5e-324, 0.1, 1e15])[steps.astype(int)],
        }.get(kind, steps)
        if knots[degree] < knots[count]:
            return knots


def numbers_of(rng, kind, *shape):
    if kind == "whole":
        return rng.integers(-3, 4, shape).astype(float)
    if kind == "halves":
        return 1 + rng.integers(0, 4, shape) * 2.0**-52
    return rng.normal(size=shape) * (10.0 ** rng.choice([-320, -300, 0, 200], shape) if kind == "wild" else 1)


def shapes_of(rng, kind):
    for degree in (0, 1, 2, 3, 5):
        count = degree + 4
        knots = knots_of(rng, kind, degree, count)
        yield Spline(knots, numbers_of(rng, kind, count), degree)
        yield SplineCurve(knots, numbers_of(rng, kind, count, 2), degree, abs(numbers_of(rng, kind, count)) + 1)
    for weights in (None, abs(numbers_of(rng, kind, 4, 5)) + 1):
        knots = [knots_of(rng, kind, 2, 4), knots_of(rng, kind, 3, 5)]
        yield SplineSurface(knots, numbers_of(rng, kind, 4, 5, 2), [2, 3], weights)


def homogeneous(form):
    weights = fractions(np.ones(form.net.shape[:-1]) if form.weights is None else form.weights)[..., None]
    return np.concatenate([fractions(form.net) * weights, weights], axis=-1)


def boehm(axis, net, inserted):
    knots, p, net = list(map(Fraction, axis.knots)), axis.degree, list(net)
    for x in map(Fraction, inserted):
        span = max(i for i in range(p, len(net)) if knots[i] <= x and knots[i] < knots[i + 1])
        ratios = {i: (x - knots[i]) / (knots[i + p] - knots[i]) for i in range(span - p + 1, span + 1)}
        net = net[: span - p + 1] + [net[i - 1] * (1 - r) + net[i] * r for i, r in ratios.items()] + net[span:]
        knots.insert(span + 1, x)
    return knots, np.array(net)


def assert_rounded(values, bounds, exact):
    for value, bound, number in zip(values.flat, bounds.flat, exact.flat, strict=True):
        assert value == float(number)
        assert abs(Fraction(value) - number) <= Fraction(bound)
        assert bound == 0 if value == number else bound <= max(math.ulp(value) / 2, 5e-324)


def assert_homogeneous(net, weights, result, exact):
    assert_rounded(net, result.error_bounds, exact[..., :-1] / exact[..., -1:])
    if weights is not None:
        assert_rounded(weights, result.weight_error_bounds, exact[..., -1])


@pytest.mark.parametrize("kind", KINDS)
def test_inserted_knots_give_the_rounded_exact_net(kind):
    rng = np.random.default_rng(KINDS.index(kind))
    for shape in shapes_of(rng, kind):
        exact, inserted = homogeneous(shape.form), []
        for i, axis in enumerate(shape.form.axes):
            start, end = axis.interval
            inserted.append([*rng.choice(axis.breaks, 3), *[start / 2 + end / 2] * 2, end, start])
            exact = boehm(axis, exact.swapaxes(0, i), inserted[-1])[1].swapaxes(0, i)
        result = shape.refinement(*inserted)
        form = result.spline.form
        assert_homogeneous(form.net, form.weights, result, exact)
        assert shape.insert_knots(*inserted) == result.spline != shape
        at, orders = [rng.uniform(*axis.interval) for axis in form.axes], [0] * len(form.axes)
        for (old, _), (new, _) in zip(*(exact_values(s, at, orders) for s in (shape, result.spline)), strict=True):
            assert abs(old - new) <= result.distance_bound <= 2.0**-51 * abs(shape.form.net).max() + 1e-323


def bernstein_rows(form, axis):
    """Each old coefficient's share in each Bézier coefficient, from the derivatives at the spans' starts."""
    p, breaks = axis.degree, fractions(axis.breaks)
    rows = np.zeros((len(breaks) - 1, p + 1, axis.count), dtype=object)
    for piece, start in enumerate(breaks[:-1]):
        for order in range(p + 1):
            scale = (breaks[piece + 1] - start) ** order / math.perm(p, order)
            for i, derivative in functions_at(axis, start, order, form.in_powers).items():
                rows[piece, :, i] += [math.comb(k, order) * scale * derivative for k in range(p + 1)]
    return rows


def tables_of(rng, kind):
    for basis in ("monomial", "bernstein"):
        for shape in [(4, 1), (4, 4), (4, 3, 2)]:
            yield Piecewise(knots_of(rng, kind, 0, 4), numbers_of(rng, kind, *shape), basis)


@pytest.mark.parametrize("kind", KINDS)
def test_bezier_pieces_are_the_rounded_exact_ones(kind):
    rng = np.random.default_rng(10 + KINDS.index(kind))
    for shape in (*shapes_of(rng, kind), *tables_of(rng, kind)):
        form, pieces = shape.form, shape.bezier_pieces()
        exact = np.tensordot(bernstein_rows(form, form.axes[0]), homogeneous(form), 1)
        if len(form.axes) == 2:
            exact = np.tensordot(bernstein_rows(form, form.axes[1]), exact, (2, 2)).transpose(2, 0, 3, 1, 4)
        if form.in_powers:
            exact[..., -1] = 1
        assert pieces.coefficients.shape[: exact.ndim - 1] == exact.shape[:-1]
        assert_homogeneous(pieces.coefficients, pieces.weights, pieces, exact)


def exact_integral(shape, a, b):
    """From Taylor's series on each stretch between knots."""
    if a > b:
        return -exact_integral(shape, b, a)
    breaks = fractions(shape.form.axes[0].breaks)
    shifts = range(-2, 3) if shape.outside == "periodic" else [0]
    cuts = sorted({a, b} | {x for n in shifts for x in breaks + n * (breaks[-1] - breaks[0]) if a < x < b})
    total = np.zeros(shape.dimension, dtype=object)
    for start, end in pairwise(cuts):
        for k in range(shape.degree + 1):
            total += [
                d * (end - start) ** (k + 1) / math.factorial(k + 1) for d, _ in exact_values(shape, [start], [k])
            ]
    return total


@pytest.mark.parametrize("kind", KINDS[:-1])
def test_integrals_are_correctly_rounded(kind):
    rng = np.random.default_rng(20 + KINDS.index(kind))
    for shape in (*shapes_of(rng, kind), *tables_of(rng, kind)):
        if shape.form.weights is None and len(shape.form.axes) == 1:
            start, end = map(Fraction, shape.interval)
            a, b = (start + (end - start) * Fraction(int(n), 7) for n in rng.integers(-7, 15, 2))
            for each, ends in [(shape, ()), (shape, (a, b)), (shape.with_outside("periodic"), (b, a))]:
                expected = exact_integral(each, *(ends or (start, end)))
                assert np.ravel(each.integral(*ends)).tolist() == list(map(float, expected))


def test_integrals_over_many_spans_and_periods():
    line = Spline(np.arange(-3.0, 20_004), np.arange(-1.0, 20_002), 3)
    assert line.integral() == 2e8
    assert line.integral("0.1", 10_000) == 49_999_999.995
    wave = SplineCurve([0, 0, 1, 2, 2], [[1, 1], [-1, 1], [1, 1]], 1, [3, 3, 3], outside="periodic")
    assert wave.integral(0, 10**30 + Fraction(1, 2)).tolist() == [0.25, 1e30]
    pieces = line.bezier_pieces()
    assert (pieces.coefficients == (3 * np.arange(20_000)[:, None] + np.arange(4)) / 3).all()
    assert (pieces.breakpoints == np.arange(20_001)).all()
    assert wave.insert_knots(0.5).weights.tolist() == [3] * 4


def test_refusals():
    line = Spline([0, 0, 4, 4], [0, 1e308], 1, outside="refuse")
    with pytest.raises(InputError, match="b: is outside the range"):
        line.integral(0, 5)
    with pytest.raises(InputError, match="a: must be finite"):
        line.integral(math.nan)
    with pytest.raises(ResultOverflowError):
        line.integral()
    with pytest.raises(InputError, match="weights: a rational spline"):
        SplineCurve([0, 0, 1, 1], [[0], [1]], 1, [1, 2]).integral()
    with pytest.raises(InputError, match=r"knots\[1\]: 5.0 is outside the range"):
        line.insert_knots([1, 5])
    with pytest.raises(InputError, match=r"knots\[0\]: must be finite"):
        line.insert_knots([math.nan])
    with pytest.raises(ResultOverflowError):
        Piecewise([0, 1e200], [[0, 0, 1]]).bezier_pieces()
    with pytest.raises(LimitError, match="numbers, past the limit"):
        SplineSurface([np.arange(351)] * 2, np.zeros((300, 300)), [50, 50]).bezier_pieces()
    assert line.insert_knots([]) == line
