"""Nets with structure: still correctly rounded, and settled early and without Python."""

import math
import os
import signal
import threading
import time
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lastbit
from benchmarks.structured_inputs import cases
from lastbit import Bivariate, Curve, Polynomial, Surface, Triangle
from lastbit.core.spaces import triangle_indices
from lastbit.exact.net import ExactNet
from machines import check_auto, everywhere
from oracle import U, assert_correctly_rounded, functions_of, planted, truth

CASES = list(cases(5000))
pytestmark = pytest.mark.filterwarnings("ignore:.*transpose")


@pytest.fixture
def without_python(monkeypatch):
    monkeypatch.setattr(ExactNet, "at", lambda *_: pytest.fail("a point was left to Python"))


def check_among_many(shape, at):
    """Each point fills whole vectors of a call that is long enough for the kernel in powers."""
    at, exact = np.asarray(at, float), list(truth(shape, at))
    repeats = 16 * math.ceil(16 * shape.space.terms / len(at))
    for result in everywhere(lambda: shape.evaluate(np.repeat(at, repeats, axis=0))):
        arrays = (result.values, result.error_bounds, result.condition_numbers)
        assert_correctly_rounded(lastbit.Evaluation(*(array[::repeats] for array in arrays), "auto"), exact)
        assert np.array_equal(np.repeat(result.values[::repeats], repeats, axis=0), result.values)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_what_people_have_stays_in_the_kernels(case, rng, without_python):
    results = everywhere(case.evaluate)
    stages = results[-1].stages
    assert case.extreme or stages["compensated"] >= 0.9 * sum(stages.values())
    assert all(result.values.tobytes() == results[0].values.tobytes() for result in results)
    if case.derivative is None and not isinstance(case.at, tuple):
        chosen = [0, -1, *rng.integers(len(case.at), size=max(3, 300 // case.shape.space.terms))]
        arrays = (results[-1].values, results[-1].error_bounds, results[-1].condition_numbers)
        sample = lastbit.Evaluation(*(array[chosen] for array in arrays), "auto")
        assert_correctly_rounded(sample, list(truth(case.shape, case.at[chosen])))


parameters = st.sampled_from([0, 1, 0.5, -1, 0.75, 1e-30]) | st.integers(-999, 999).map(lambda i: i / 999)
small = st.sampled_from([0, 0, 0, 1, -1, 2, 3, 0.1, 2.0**-60, 1 + 2 * U])
on_lines = st.builds(
    lambda t, u, kind: [(t, u), (t, t), (t, 1 - t), (t, -t), (t, 1 - 2 * t), (1 - 2 * t, t)][kind],
    parameters,
    parameters,
    st.integers(0, 5),
)


def of_low_degree(draw, i, j):
    a, b, c, d, e = draw(st.lists(small, min_size=5, max_size=5))
    noise = np.reshape(draw(st.lists(small, min_size=i.size, max_size=i.size)), i.shape)
    vanishing = draw(st.sampled_from([0, 1, i, j, i - j, i.max() - i, i.max() - i - j, 2 * i - i.max()]))
    return a + b * i + c * j + d * i * j + e * i * i + noise * vanishing


@given(data=st.data(), degree=st.integers(1, 9), columns=st.integers(1, 4), at=st.lists(parameters, min_size=4))
def test_curves_of_a_lower_true_degree(data, degree, columns, at):
    i = np.arange(degree + 1)
    net = np.transpose([of_low_degree(data.draw, i, 0 * i) for _ in range(columns)])
    check_among_many(Curve(net), at)
    check_auto(Curve(net, basis=data.draw(st.sampled_from(["vs", "chebyshev", "legendre", "wang_ball", "dp"]))), at)
    check_auto(Curve(net, [data.draw(st.sampled_from([1, 3, 0.7]))] * len(i)), at)


@settings(max_examples=settings().max_examples // 2)
@given(data=st.data(), m=st.integers(1, 3), n=st.integers(1, 3), at=st.lists(on_lines, min_size=8, max_size=12))
def test_surfaces_and_triangles_on_their_edges_and_diagonals(data, m, n, at):
    net = np.dstack([of_low_degree(data.draw, *np.indices((m + 1, n + 1))) for _ in range(n)])
    check_among_many(Surface(net), at)
    check_auto(Surface(net, basis=data.draw(st.sampled_from(["monomial", "chebyshev", "legendre"]))), at)
    check_auto(Surface(net, np.outer([1, 0.7, 1, 3][: m + 1], [1] * (n + 1))), np.clip(at, 0, 1))
    i, j = np.transpose(triangle_indices(m + 1))
    check_among_many(Triangle(np.transpose([of_low_degree(data.draw, i, j) for _ in range(n)])), at)


@pytest.mark.parametrize("size", [(6, 1), (12, 1), (3, 3, 1)])
def test_the_kernel_in_powers_beside_a_tie(size, rng):
    kind = Curve if len(size) == 2 else Surface
    for bits in (60, 70, 80, 90, 100, 110):
        for side in (-1, 1):
            at = rng.uniform(0.1, 0.9, (1, 2) if kind is Surface else 1)
            target = 1 + Fraction(U) + side * Fraction(1, 2**bits)
            check_among_many(kind(planted(rng, functions_of(kind(np.ones(size)), at[0]), target, 1).reshape(size)), at)


def test_repeated_roots_are_each_settled_once(without_python):
    root = 2 / 3 - 5 * U
    at = np.tile([root, 0.3, math.nextafter(root, 1)], 50)
    assert sum(check_auto(Polynomial(np.arange(4) - 3 * root), at).stages.values()) == len(at)
    # All terms vanish at 0, and underflow beside it.
    at = np.tile([0, 1, 1e-250], 50)
    odd = Polynomial(np.arange(70) % 2 / 10, "legendre")
    assert sum(check_auto(odd, at, list(truth(odd, at[:3])) * 50).stages.values()) == len(at)


def test_the_last_stage_at_both_ends_of_the_range(without_python):
    check_auto(Polynomial(np.eye(41)[40], "monomial"), [2e-8, 1e-8, -9e-9, 1e-9, 1e-300, 5e7])
    check_auto(Curve([[0], [0], [0], [-3]], [1, 2, 3, 5]), [1e-103, 1e-108, 1e-200])
    check_auto(Polynomial(np.ones(201)), [1.25, 2, -40.5])
    check_auto(Polynomial([1e-300, 0, 1e-305, 1e-320], "monomial"), [1e3, 1e15, 1e80, 1e200])


def test_high_derivatives_of_rational_shapes_stay_in_the_first_stage():
    at = np.linspace(0, 1, 50)
    flat = Curve([[0, 0], [1, 2], [2, 2], [3, 0]], [2] * 4).evaluate(at, derivative=300)
    assert (flat.stages["compensated"], flat.values.any()) == (50, False)
    # 257t / (256 + t) = 257 - 257 * 256 / (256 + t).
    far = Curve([[0], [1]], [2**8, 2**8 + 1])
    exact = [(-257 * 256 * math.factorial(420) / (256 + Fraction(t)) ** 421, None) for t in at]
    assert check_auto(far, at, exact, derivative=420).stages["compensated"] == 50


@pytest.mark.parametrize("degree", [24, 66])
def test_only_the_zero_edges_of_a_large_net_are_zero(degree, rng, without_python):
    t = 0.3125 + 2.0**-30
    i, j = np.indices((degree + 1, degree + 2))
    s, r = np.transpose(triangle_indices(degree))
    for kind, distances, at in (
        (Surface, [i, j, degree - i, degree + 1 - j], [(0, t), (t, 0), (1, t), (t, 1)]),
        (Triangle, [s, r, degree - s - r], [(0, t), (t, 0), (t, 1 - t)]),
    ):
        # Column k vanishes on edge k, and is far too small for the first stage on the others.
        inside = np.min(distances, axis=0) > 0
        noise = rng.uniform(1, 2, inside.shape) * np.where(inside, 1, 2.0**-900)
        net = np.stack([noise * (distance > 0) for distance in distances], axis=-1)
        assert np.array_equal(kind(net).evaluate(at).values == 0, np.eye(len(at)))
        assert kind(net * inside[..., None]).evaluate(at).stages["compensated"] == len(at)


def test_a_large_net_vanishes_on_its_mirror_alone(rng, without_python):
    net, t = rng.integers(-99, 99, (67, 67)), 0.3125 + 2.0**-30
    at = [(0.5, t), (t, 0.5), (t, t), (t, 1 - t)]
    for line, image in enumerate([net[::-1], net[:, ::-1], net.T, net[::-1, ::-1].T]):
        result = Bivariate(net - image).evaluate(at)
        assert (np.flatnonzero(result.values == 0).tolist(), result.stages["compensated"]) == ([line], 4)
    nearly = 1.0 * (net - net.T)
    nearly[0, 0] = 2.0**-20
    assert Bivariate(nearly).evaluate([t, t]).values == float((1 - Fraction(t)) ** 132 / 2**20)


def test_a_high_floor_does_not_send_points_past_the_balls(rng, without_python):
    with lastbit.settings.override(max_bivariate_degree=400):
        assert Bivariate(rng.uniform(1, 2, (391, 391))).evaluate([0.3, 0.6]).stages["threefold"] == 1


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_fork_while_another_thread_studies_the_net(rng):
    net = rng.random((61, 61))
    shape, at = Bivariate(net - net.T), [[0.3, 0.3]] * 8
    shape.evaluate([0.3, 0.6])
    thread = threading.Thread(target=shape.evaluate, args=[at])
    thread.start()
    time.sleep(0.01)
    if (child := os.fork()) == 0:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(20)
        try:
            os._exit(int(shape.evaluate(at).values.any()))
        finally:
            os._exit(2)
    thread.join()
    assert os.waitpid(child, 0)[1] == 0
