"""`auto` is correctly rounded, on every instruction set and in any floating-point mode."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lastbit
from lastbit import Bivariate, Curve, Polynomial, Surface
from machines import check_auto, everywhere
from oracle import T, U, assert_correctly_rounded, basis_functions, functions_of, nearest, planted, truth
from strategies import nets, points

BASES = ["bernstein", "monomial", "vs", "chebyshev", "legendre", "wang_ball", "dp"]
every_basis = pytest.mark.parametrize("basis", BASES)
SEVENFOLD = Polynomial([float(c) for c in ((T - 1) * (T - Fraction(3, 4)) ** 7).bernstein()])


def check_or_overflow(shape, at):
    exact = list(truth(shape, at))
    if all(math.isfinite(nearest(value)) for value, _ in exact):
        check_auto(shape, at, exact)
    else:
        with pytest.raises(lastbit.ResultOverflowError):
            shape.evaluate(at)


@every_basis
@given(st.tuples(st.integers(1, 10), st.integers(1, 2)).flatmap(nets), points(1))
def test_any_curve(basis, net, at):
    check_or_overflow(Curve(net, basis=basis), at)


@every_basis
@given(st.tuples(st.integers(1, 4), st.integers(1, 4), st.integers(1, 2)).flatmap(nets), points(2))
def test_any_surface(basis, net, at):
    check_or_overflow(Surface(net, basis=basis), at)


@every_basis
@pytest.mark.parametrize("shape", [(13,), (5, 6)])
def test_every_condition_number_and_every_stage(basis, shape, rng):
    kind, used = Polynomial if len(shape) == 1 else Bivariate, set()
    for digits in range(0, 90, 3):
        at = rng.uniform(0.05, 0.95, (1, 2) if len(shape) == 2 else 1)
        functions = functions_of(kind(np.ones(shape), basis), at[0])
        result = check_auto(kind(planted(rng, functions, rng.random(), 10.0**digits).reshape(shape), basis), at)
        used |= {stage for stage, count in result.stages.items() if count}
    assert used == set(lastbit.evaluation.results.STAGES)


@every_basis
@pytest.mark.parametrize("shape", [(12,), (4, 4)])
@pytest.mark.parametrize("below", [1.0, math.nextafter(1, 0), 1.5 + 2 * U, -0.7])
def test_values_planted_beside_a_tie(basis, shape, below, rng):
    kind = Polynomial if len(shape) == 1 else Bivariate
    above = math.nextafter(below, math.inf)
    tie = (Fraction(below) + Fraction(above)) / 2
    for bits in (60, 80, 90, 97, 104, 110, 150, 260):
        for side, expected in ((-1, below), (1, above)):
            at = rng.uniform(0.1, 0.9, (1, 2) if len(shape) == 2 else 1)
            functions = functions_of(kind(np.ones(shape), basis), at[0])
            coefficients = planted(rng, functions, tie + side * Fraction(1, 2**bits), 1.0)
            assert check_auto(kind(coefficients.reshape(shape), basis), at).values[0] == expected


@every_basis
@pytest.mark.filterwarnings("ignore:.*transpose")
@pytest.mark.parametrize("degree", [1, 2, 3, 5])
def test_ties_and_zeros_need_no_exact_arithmetic(basis, degree, rng):
    at = np.arange(17) / 16
    for net in (rng.uniform(-1, 1, (degree + 1, 8)), rng.integers(-2, 3, (degree + 1, 8))):
        assert check_auto(Curve(net, basis=basis), at).stages["exact"] == 0


def test_a_tie_goes_to_even_in_the_first_stage():
    result = check_auto(Curve([[1, 1 + 2 * U], [1 + 2 * U, 1 + 4 * U]]), [0.5])
    assert result.values.tolist() == [[1, 1 + 4 * U]]
    assert result.stages["compensated"] == 1


def test_a_flat_axis_and_a_zero_edge_are_exact_zeros(rng):
    net = rng.uniform(-1, 1, (4, 4, 2))
    net[0], net[..., 1] = 0, 0
    result = check_auto(Surface(net), [[0, y] for y in rng.random(5)])
    assert not result.values.any()
    assert result.stages["exact"] == 0


def test_near_a_sevenfold_root():
    check_auto(SEVENFOLD, [0.75 + side * 1.3**-j for j in range(5, 130, 3) for side in (-1, 1)] + [0.75, 1])


def test_subnormal_results_are_rounded_once():
    at = [5e-324, 1e-320, 2.0**-537, 1.5e-162, 1e-160, 2.0**-511, 1e-300, 0.5, 0.25, 0.75]
    for coefficients in ([0, 0, 1], [5e-324, 0], [5e-324, 1e-323], [-1e-310, 3e-308, 1e-320], [1e308, -1e-308, 0]):
        check_auto(Polynomial(coefficients), at)


def test_the_largest_double_is_not_an_overflow():
    largest = np.finfo(float).max
    assert check_auto(Polynomial([largest] * 6), [0, 0.3, 1, 7.7]).values.tolist() == [largest] * 4


@pytest.mark.parametrize("degree", [64, 65, 200, 800, 801, 2000])
@pytest.mark.parametrize("basis", ["bernstein", "monomial", "chebyshev", "legendre"])
def test_high_degrees_stay_in_the_kernels(basis, degree, rng):
    # Short parameters keep the oracle's numbers small.
    at = [0, 1 / 16, 0.5, 5 / 8] if degree > 200 else [0, 1e-9, *rng.random(3), 1 - U, 1]
    p = Polynomial(rng.uniform(-1, 1, degree + 1), basis)
    check_auto(p, at)
    assert p.evaluate(rng.random(2000)).stages["exact"] <= 20


@every_basis
@pytest.mark.parametrize("lengths", [(1, 1), (3, 70), (140, 5), (9, 2), (0, 4), (4, 0)])
def test_a_grid_equals_its_points(basis, lengths, rng):
    surface = Surface(rng.integers(-3, 4, (4, 5, 2)) / 3, basis=basis)
    x, y = (np.where(rng.random(n) < 0.3, 0.5, rng.uniform(-0.2, 1.2, n)) for n in lengths)
    scattered = surface.evaluate(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1))
    for grid in everywhere(lambda: surface.evaluate_grid(x, y)):
        assert grid.values.shape == (*lengths, 2)
        np.testing.assert_array_equal(grid.values, scattered.values)
        np.testing.assert_allclose(grid.condition_numbers, scattered.condition_numbers, rtol=1e-9)


def test_an_ill_conditioned_grid():
    h = Bivariate([[(-1) ** (i + j) for j in range(9)] for i in range(9)])
    axis = [0.1, 0.49, 0.5, 0.5 + 1e-5, 0.5 + 1e-12]
    exact = list(truth(h, [(x, y) for x in axis for y in axis]))
    for result in everywhere(lambda: h.evaluate_grid(axis, axis)):
        assert_correctly_rounded(result, exact)


def test_threads_change_no_bit_even_in_a_hostile_mode(rng):
    at = np.concatenate([rng.random(100_000), 0.75 + rng.uniform(-1e-3, 1e-3, 50_000)])
    with lastbit.settings.override(threads=1):
        alone = SEVENFOLD.evaluate(at)
    for result in everywhere(lambda: SEVENFOLD.evaluate(at)):
        np.testing.assert_array_equal(result.values, alone.values)
        np.testing.assert_array_equal(result.error_bounds, alone.error_bounds)


def test_the_condition_is_right_beside_a_root_of_a_basis_function():
    root = math.cos(math.pi / 80)
    check_auto(Polynomial([0] * 40 + [1], "chebyshev"), [root, math.nextafter(root, 1), 0, 1.0001])
    assert basis_functions("legendre", 2, 0.5) == [1, Fraction(1, 2), Fraction(-1, 8)]
