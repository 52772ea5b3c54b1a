"""The named methods: true bounds, narrow bounds, and the published order of operations."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import lastbit
import listings
from lastbit.evaluation.method_table import ALGORITHMS
from machines import everywhere
from oracle import U, assert_condition, functions_of, planted, truth
from strategies import cut_tables, nets, points

CASES = [
    pytest.param(algorithm, basis, id=f"{algorithm.method}-{'triangle' if algorithm.triangular else basis}")
    for algorithm in ALGORITHMS
    for basis in algorithm.bases
]


def shape_of(net, algorithm, basis, cuts=None):
    if algorithm.triangular:
        return lastbit.Triangle(net[:, None])
    return (lastbit.Polynomial if net.ndim == 1 else lastbit.Bivariate)(net, basis, cuts=cuts)


@pytest.mark.parametrize(("algorithm", "basis"), CASES)
@settings(max_examples=settings().max_examples * 2 // 3)
@given(data=st.data())
def test_the_bound_is_true_and_the_bits_are_the_same_everywhere(algorithm, basis, data):
    lengths = st.tuples(st.integers(1, 10)) | st.tuples(st.integers(1, 5), st.integers(1, 5))
    size = data.draw(st.sampled_from([(1,), (3,), (6,), (15,)]) if algorithm.triangular else lengths)
    cuts = data.draw(cut_tables(max(size) - 1)) if basis == "pruned" else None
    shape = shape_of(data.draw(nets(size)), algorithm, basis, cuts)
    at, k = data.draw(points(shape.space.variables)), data.draw(st.sampled_from(algorithm.folds))
    try:
        results = everywhere(lambda: shape.evaluate(at, method=algorithm.method, k=k))
    except lastbit.ResultOverflowError:
        reject()
    exact = list(truth(shape, at, cuts))
    for result in results:
        assert result.values.tobytes() == results[0].values.tobytes()
        numbers = (array.ravel().tolist() for array in (result.values, result.error_bounds, result.condition_numbers))
        for (true, magnitude), value, bound, condition in zip(exact, *numbers, strict=True):
            assert abs(Fraction(value) - true) <= bound
            assert_condition(condition, true, magnitude)


@pytest.mark.parametrize(("algorithm", "basis"), [case for case in CASES if case.values[1] != "pruned"])
@pytest.mark.parametrize("size", [(15,), (7, 8)])
def test_each_fold_narrows_the_bound_by_a_factor_of_u(algorithm, basis, size, rng):
    size = (15,) if algorithm.triangular else size
    ones = shape_of(np.ones(size), algorithm, basis)
    point = rng.uniform(0.2, 0.45, ones.space.variables).squeeze()
    for k in algorithm.folds:
        # The value is 1, and the terms are so large that the last fold's errors decide the bound.
        net = planted(rng, functions_of(ones, point), 1, U**-k).reshape(size)
        shape = shape_of(net, algorithm, basis)
        ((true, magnitude),) = truth(shape, [point])
        result = shape.evaluate(point, method=algorithm.method, k=k)
        # These two mix all coefficients, whatever the sizes of the basis functions.
        scale = np.abs(net).sum() if algorithm.method in ("bernstein_fourier", "clenshaw") else float(magnitude)
        assert abs(Fraction(result.values.item()) - true) <= result.error_bounds.item() <= (60 * U) ** k * scale


@pytest.mark.parametrize("basis", ["bernstein", "vs", "monomial", "wang_ball", "dp"])
@pytest.mark.parametrize("size", [(4,), (9,), (21,), (7, 8)])
def test_running_bounds_are_no_wider_than_the_a_priori_ones(basis, size, rng):
    shape = (lastbit.Polynomial if len(size) == 1 else lastbit.Bivariate)(rng.uniform(-1, 1, size), basis)
    reports = shape.compare(rng.random((30, len(size))).squeeze()).methods
    assert sum(report.a_priori_bounds is not None for report in reports) > 1
    for report in reports:
        assert np.all(report.errors <= report.error_bounds)
        if report.a_priori_bounds is not None:
            assert np.all(report.error_bounds <= report.a_priori_bounds * 1.000001), (report.method, report.k)


@pytest.mark.parametrize(
    ("method", "basis", "k"),
    [
        *(("de_casteljau", "bernstein", k) for k in range(1, 9)),
        ("horner", "monomial", 1),
        ("horner", "monomial", 2),
        ("vs", "vs", 1),
        ("clenshaw", "chebyshev", 1),
    ],
)
def test_a_method_is_its_listing_bit_for_bit(method, basis, k, rng):
    for t in rng.random(6).tolist():
        ones = lastbit.Polynomial(np.ones(14), basis)
        # So ill-conditioned that the result is rounding noise, which any change of order would alter.
        net = planted(rng, functions_of(ones, t), 1, U ** -(k + 0.3))
        value = lastbit.Polynomial(net, basis).evaluate(t, method=method, k=k).values
        assert value == getattr(listings, method)(net.tolist(), t, k)


def test_a_plain_tensor_product_is_the_listing_applied_twice(rng):
    net, (x, y) = rng.uniform(-1, 1, (4, 6)), rng.random(2).tolist()
    for method, basis in (("de_casteljau", "bernstein"), ("horner", "monomial"), ("vs", "vs")):
        listing = getattr(listings, method)
        expected = listing([listing(row, y, 1) for row in net.tolist()], x, 1)
        assert lastbit.Bivariate(net, basis).evaluate([x, y], method=method).values == expected


def test_a_grid_is_its_points(rng):
    surface, x, y = lastbit.Surface(rng.random((3, 4, 2))), rng.random(5), rng.random(37)
    scattered = surface.evaluate(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1), method="vs", k=2)
    assert np.array_equal(surface.evaluate_grid(x, y, method="vs", k=2).values, scattered.values)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "horner"}, "needs the basis monomial; the bernstein basis takes auto"),
        ({"method": "vs", "k": 3}, r"vs has no k = 3; .* de_casteljau \(k = 1 to 8\)"),
        ({"k": 2}, "auto is correctly rounded and has no k"),
        ({"method": "vs", "derivative": 1}, "auto only"),
    ],
)
def test_a_misfit_is_refused_with_what_fits(options, words):
    with pytest.raises(lastbit.InputError, match=words):
        lastbit.Polynomial([1, 2]).evaluate(0.5, **options)


def test_overflow_on_the_way_is_refused():
    with pytest.raises(lastbit.ResultOverflowError, match=r"at\[1\]: horner overflows"):
        lastbit.Polynomial([-1.7e308, 1.7e308], "monomial").evaluate([0, 1.5], method="horner")


@pytest.mark.parametrize("k", [1, 2])
@pytest.mark.parametrize(
    ("basis", "method"), [("chebyshev", "clenshaw"), ("legendre", "clenshaw"), ("monomial", "horner")]
)
@pytest.mark.parametrize(
    ("net", "at"),
    [
        ([1, 1], 1e160),
        ([1, 1], -1.7e308),
        ([1, 1, 1e-200], 1e160),
        ([1, 1, 0, 0, 0, 0, 0], 1e160),
        ([0, 0, 0, 0, 0, 0], 1e300),
        ([[1, 1, 0, 0, 0], [1, 0, 0, 0, 0]], [1e200, 1e200]),
    ],
)
def test_no_overflow_is_claimed_that_the_method_does_not_have(basis, method, k, net, at):
    shape = (lastbit.Polynomial if np.ndim(net) == 1 else lastbit.Bivariate)(net, basis)
    result = shape.evaluate([at], method=method, k=k)
    ((true, magnitude),) = truth(shape, np.array([at]), None)
    assert abs(Fraction(result.values[0]) - true) <= result.error_bounds[0] <= 16 * U * magnitude + Fraction(1e-300)
