import math
import pickle
import time
from fractions import Fraction

import dask.array as da
import numpy as np
import pytest

import lastbit
from lastbit import InputError, LimitError, Piecewise, Spline, SplineCurve, SplineSurface
from lastbit.core import native
from spline_oracle import clamped, exact_values

KNOTS = {
    "random": lambda rng, p: clamped(np.sort(rng.uniform(-1, 1, 5)), p),
    "unclamped": lambda rng, p: np.sort(rng.uniform(-1, 1, 2 * p + 4)),
    "whole": lambda rng, p: np.arange(-p, p + 5),
    "tenths": lambda rng, p: clamped([0.1, 0.2, 0.3, 0.7], p),
    "repeated": lambda rng, p: clamped([0, *[1] * (p + 2), 2, 2, 5], p),
    "an ulp apart": lambda rng, p: clamped([-1, 0, 5e-324, 0.5, math.nextafter(0.5, 1), 1], p),
    "seconds": lambda rng, p: clamped(1.7e9 + np.sort(rng.random(4)), p),
    "huge": lambda rng, p: clamped([-1e308, 1, 1e308], p),
}
CIRCLE = SplineCurve(
    [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
    [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]],
    2,
    [1, math.sqrt(0.5)] * 4 + [1],
)


def places(rng, axis, count=6):
    breaks = axis.breaks
    beside = [np.nextafter(breaks[1:], -np.inf), np.nextafter(breaks[:-1], np.inf), breaks[:-1] / 2 + breaks[1:] / 2]
    return np.concatenate([breaks, *beside, 2 * rng.uniform(breaks[0] / 2, breaks[-1] / 2, count)])


def check(shape, at, orders):
    """On every instruction set, by itself and among enough points to pay for a table."""
    at = np.asarray(at, float).reshape(-1, len(orders))
    exact = [pair for point in at for pair in exact_values(shape, point, orders)]
    values = [float(value) for value, _ in exact]
    bounds = [max(math.ulp(float(value)) / 2, 5e-324) if value else 0 for value, _ in exact]
    conditions = [float(size / abs(value)) if size < abs(value) * 10**308 else 1e308 for value, size in exact]
    at, derivative = (at[:, 0], orders[0]) if len(orders) == 1 else (at, orders)
    for simd in native.instruction_sets():
        fresh = pickle.loads(pickle.dumps(shape))
        for copies in (1, 20) if at.ndim == 1 else (1,):
            with lastbit.settings.override(simd=simd):
                points = np.repeat(at, copies, axis=0)
                found, alone = fresh.evaluate(points, derivative=derivative), fresh(points, derivative=derivative)
            assert np.array_equal(found.values, alone)
            assert found.values[::copies].ravel().tolist() == values
            assert found.error_bounds[::copies].ravel().tolist() == bounds
            np.testing.assert_allclose(np.minimum(found.condition_numbers[::copies].ravel(), 1e308), conditions, 1e-9)


@pytest.mark.parametrize("degree", [0, 1, 2, 3, 8])
@pytest.mark.parametrize("kind", KNOTS)
def test_values_and_derivatives_on_any_knots(kind, degree):
    rng = np.random.default_rng([degree, len(kind)])
    knots = KNOTS[kind](rng, degree)
    count = len(knots) - degree - 1
    net = np.column_stack([rng.uniform(-1, 1, count), rng.integers(-2, 3, count), np.arange(count)])
    net *= 2.0**-60 if kind == "an ulp apart" else 1
    curve = SplineCurve(knots, net, degree)
    at = places(rng, curve.form.axes[0])[:: 1 + degree // 4]
    check(curve, at, (0,))
    check(curve, at, (1,))
    if kind not in ("an ulp apart", "huge"):
        beyond = [curve.interval[0] - 0.3, curve.interval[1] + 7]
        check(curve, [*beyond, *at[:4]], (0,))
        check(curve, [*beyond, *at[:4]], (int(rng.integers(2, degree + 3)),))


@pytest.mark.parametrize("scale", [1, 1e-300, 1e-320, 1e300])
def test_beside_a_fivefold_root_at_any_scale(scale):
    spline = Spline(clamped([0, 3], 5), np.array([1, -2, 4, -8, 16, -32]) * scale, 5)
    check(spline, 1 + np.array([0, 1e-2, 1e-4, 1e-6, 1e-9, 1e-15]), (0,))


@pytest.mark.parametrize("order", [0, 1, 3])
def test_rational_curves(order):
    rng = np.random.default_rng(order)
    check(CIRCLE, places(rng, CIRCLE.form.axes[0]), (order,))
    net = np.column_stack([rng.normal(size=7), np.full(7, 0.3)])
    curve = SplineCurve(KNOTS["random"](rng, 3), net, 3, 10 ** rng.uniform(-3, 3, 7))
    check(curve, [*places(rng, curve.form.axes[0]), 3], (order,))


@pytest.mark.parametrize("basis", ["monomial", "bernstein"])
@pytest.mark.parametrize("order", [0, 1, 2, 4])
def test_pieces(basis, order):
    rng = np.random.default_rng(order)
    table = Piecewise([-0.3, 0, 0, 1, 4, 4], [rng.normal(size=4), [9] * 4, [1, 1, 0, 0], [0, 2, -1, 3], [9] * 4], basis)
    check(table, [*places(rng, table.form.axes[0], 12), -2, 5], (order,))


@pytest.mark.parametrize("breaks", [[0, 1, 3], [0.1, 0.5, 0.7], [-math.pi, 1e-30, math.pi], [1e-30, 1, 2]])
def test_periods_are_taken_off_exactly(breaks):
    rng = np.random.default_rng(1)
    spline = Spline(clamped([breaks[0], breaks[1], *breaks[1:]], 1), [1, 3, -2, 0.7], 1, outside="periodic")
    shifted = [knot + turns * (breaks[-1] - breaks[0]) for knot in breaks for turns in (-3, -1, 0, 1, 2)]
    at = [
        *shifted,
        *np.nextafter(shifted, 99),
        *np.nextafter(shifted, -99),
        *rng.normal(0, 9, 9),
        1e15,
        -1e300,
        -1e-300,
    ]
    check(spline, at, (0,))
    check(spline, at, (1,))


def surfaces():
    rng = np.random.default_rng(2)
    knots = [clamped([0, 1, 2, 4], 2), clamped([0, 1 / 3, 1], 3)]
    i, j = np.indices((5, 5))
    yield SplineSurface(knots, np.dstack([rng.normal(size=(5, 5)), i, i + j, 0 * i]), [2, 3])
    yield SplineSurface(
        knots, rng.normal(size=(5, 5)), [2, 3], rng.uniform(0.2, 3, (5, 5)), outside=["periodic", "extend"]
    )
    cylinder = [[[*point, 0], [*point, 10]] for point in CIRCLE.control_points]
    yield SplineSurface([CIRCLE.knots, [0, 0, 1, 1]], cylinder, [2, 1], np.outer(CIRCLE.weights, [1, 1]))
    yield SplineSurface([np.arange(-2, 6), np.arange(-2, 6)], np.dstack([i + j, i * j]), [2, 2])


@pytest.mark.parametrize("surface", list(surfaces()))
@pytest.mark.parametrize("orders", [(0, 0), (1, 0), (0, 1), (2, 1)])
def test_surfaces(surface, orders):
    rng = np.random.default_rng(3)
    x, y = (rng.choice([*places(rng, axis, 12), 4.5], 11) for axis in surface.form.axes)
    check(surface, np.column_stack([x, y]), orders)
    for along in (y[:3], np.resize(y, 70)):
        grid = surface.evaluate_grid(x, along, derivative=orders).values
        assert np.array_equal(grid, surface(np.stack(np.meshgrid(x, along, indexing="ij"), -1), derivative=orders))


def test_ordinary_ties_and_zeros_stay_in_the_first_stage():
    rng = np.random.default_rng(4)
    line, noise = (Spline(np.arange(-3, 24), c, 3) for c in (np.arange(23), rng.normal(size=23)))
    at = rng.uniform(0, 20, 3000)
    assert line(at).tolist() == [float(Fraction(x) + 1) for x in at]
    cylinder, plane = list(surfaces())[2:]
    pairs = rng.random((3000, 2))
    for shape, points, derivative in [
        (line, at, 0),
        (line, at, 2),
        (noise, np.arange(161) / 8, 0),
        (cylinder, pairs, None),
        (cylinder, pairs, (0, 1)),
        (plane, pairs, (2, 0)),
    ]:
        assert shape.evaluate(points, derivative=derivative).stages["compensated"] == len(points)


def test_many_spans_crowded_at_one_end():
    breaks = np.geomspace(1e-9, 1, 5001)
    steps, at = Spline(breaks, np.arange(5000), 0), np.random.default_rng(5).permutation(breaks[:-1])
    assert np.array_equal(steps(at), np.searchsorted(breaks, at))
    assert np.array_equal(steps(np.nextafter(breaks[1:], 0)), np.arange(5000))


def test_dask_equality_and_repr():
    at = np.linspace(0, 9, 50)
    lazy = CIRCLE.evaluate(da.from_array(at, 16), outside="periodic")
    assert np.array_equal(lazy.values.compute(), CIRCLE(at, outside="periodic"))
    assert CIRCLE.with_outside("periodic") != CIRCLE == pickle.loads(pickle.dumps(CIRCLE))
    for shape in (Spline([0, 1], [2], 0, outside="refuse"), Piecewise([0, 1], [[[1, 2]]]), list(surfaces())[3]):
        assert eval(repr(shape), vars(lastbit)) == shape


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Spline([0, 2, 1, 3], [1, 2], 1), r"knots\[2\]: must not descend, but 1.0 follows 2.0"),
        (
            lambda: Spline([0, 0, 1, 2, 2], [1, 2], 1),
            "has 5 knots, but 2 coefficients of degree 1 need 4; these would fit 3",
        ),
        (lambda: Spline([0, 1, 2, 3], [1], 2), "needs at least 3 coefficients"),
        (lambda: Spline([0, 1, 1, 2], [1, 2], 1), "the range is empty"),
        (lambda: Spline([0, 1], [1], 0)(math.nan), "at: must be finite"),
        (lambda: Spline([0, 1], [1], 0)([0, math.inf], derivative=1), r"at\[1\]: must be finite"),
        (lambda: Spline([0, 1], [1], 0, outside="refuse")([1, 1.5]), r"at\[1\]: 1.5 is outside the range \[0.0, 1.0\]"),
        (lambda: Spline([0, 1], [1], 0).evaluate(0, method="horner"), "auto only"),
        (lambda: SplineCurve([0, 0, 1, 1], [[0], [1]], 1, [1, 0]), r"weights\[1\]: must be positive"),
        (lambda: SplineCurve([0, 0, 1, 1], [[0], [1]], 1, [1, 2])(-1), "pole"),
        (
            lambda: SplineSurface([[0, 1], [0, 1, 2]], [[1]], [0, 0]),
            r"knots\[1\]: has 3 knots, but 1 control points in y",
        ),
        (lambda: Piecewise([0, 1], [[1], [2]]), "2 pieces need 3"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_limits_and_overflow():
    with pytest.raises(lastbit.ResultOverflowError):
        Spline([0, 0, 1, 1], [0, 1e308], 1)(3)
    with pytest.raises(LimitError, match="limit of 24"):
        CIRCLE(0, derivative=25)
    with lastbit.settings.override(max_spline_spans=2), pytest.raises(LimitError, match="LASTBIT_MAX_SPLINE_SPANS"):
        Spline([0, 1, 2, 3], [1, 2, 3], 0)
    with (
        lastbit.settings.override(max_exact_seconds=1e-9),
        pytest.raises(LimitError, match="LASTBIT_MAX_EXACT_SECONDS"),
    ):
        Spline([0, 0, 1, 1], [0, 1e-320], 1)([0.3, 0.4])


@pytest.mark.parametrize("derivative", [0, 1])
def test_the_time_limit_interrupts_one_long_recurrence(derivative):
    # Every width has 2,000 bits and no two are alike, so the last level's numbers have millions.
    steps = np.arange(1, 52)
    spline = Spline([*steps[::-1] * -1.1e-300, *steps * 1.3e300], (-1.0) ** steps * 1e-310, 50)
    start = time.process_time()
    with lastbit.settings.override(max_exact_seconds=0.05), pytest.raises(LimitError, match="MAX_EXACT_SECONDS"):
        spline(1.0, derivative=derivative)
    assert time.process_time() - start < 3
