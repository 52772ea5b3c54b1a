"""Calling a shape, the results that come back, and the limit on a call's exact work."""

import dataclasses
import pickle

import numpy as np
import pytest

import lastbit
from lastbit import Bivariate, Curve, Polynomial, Surface, Triangle
from lastbit.core import native
from lastbit.exact import effort

RNG = np.random.default_rng(5)
SHAPES = [
    Polynomial(RNG.random(4)),
    Bivariate(RNG.random((3, 4)), "chebyshev"),
    Curve(RNG.random((4, 1))),
    Curve(RNG.random((4, 2)), RNG.uniform(1, 2, 4)),
    Surface(RNG.random((3, 4, 3))),
    Triangle(RNG.random((6, 2))),
]
P = Polynomial([1, -2, 4])


def parameters(shape, size):
    return np.random.default_rng(6).random((*size, 2) if shape.space.variables == 2 else size)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("size", [(), (1,), (0,), (2, 3), (5000,)])
def test_a_call_gives_the_values_of_evaluate(shape, size):
    at = parameters(shape, size)
    expected = shape.evaluate(at).values
    assert expected.shape == (size if isinstance(shape, Polynomial | Bivariate) else (*size, shape.dimension))
    for given in (at, at.tolist(), at.astype(object), at.copy(order="F")):
        np.testing.assert_array_equal(shape(given), expected, strict=True)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_call_on_a_dask_array_is_lazy(shape):
    da = pytest.importorskip("dask.array")
    at, orders = parameters(shape, (10,)), 1 if shape.space.variables == 1 else (1, 0)
    lazy = shape(da.from_array(at, chunks=4), derivative=orders)
    assert isinstance(lazy, da.Array)
    assert lazy.compute().tolist() == shape.evaluate(at, derivative=orders).values.tolist()


@pytest.mark.parametrize("at", [0.3, 1, np.float64(0.3), np.float32(0.5), np.array(0.3), 1 / 3, 1e-320, 1e150])
def test_one_point_gives_numpy_scalars(at):
    result = P.evaluate(at)
    for name in ("values", "error_bounds", "condition_numbers"):
        assert type(getattr(result, name)) is np.float64
        assert getattr(result, name) == getattr(P.evaluate([at]), name)[0]
    assert sum(result.stages.values()) == 1


def test_a_result_is_an_ordinary_frozen_record():
    result = P.evaluate([0.25, 0.5])
    assert vars(result).keys() == {field.name for field in dataclasses.fields(result)}
    assert dataclasses.replace(result, method="other").values is result.values
    assert pickle.loads(pickle.dumps(result)).stages == result.stages
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.values = None
    result.stages.clear()
    assert sum(P.evaluate([0.25, 0.5]).stages.values()) == 2


def test_numpy_reads_a_result_as_its_values():
    result = P.evaluate([0.25, 0.5])
    assert np.asarray(result) is result.values
    assert not np.shares_memory(np.array(result), result.values)
    assert np.asarray(result, dtype=np.float32).dtype == np.float32
    assert np.asarray(P.evaluate(0.25)).tolist() == 0.0625


def test_large_results_are_reused_only_once_nothing_refers_to_them():
    at = np.linspace(0.1, 0.9, 300_001)
    tail = P(at)[-5:]
    others = [SHAPES[0](at[: len(at) - 9000 * i]) for i in range(20)] + [SHAPES[0](at) for _ in range(20)]
    assert tail.tolist() == P(at[-5:]).tolist()
    assert all(other[:9].tolist() == SHAPES[0](at[:9]).tolist() and other.flags.writeable for other in others)
    del others
    assert P(at)[-5:].tolist() == tail.tolist()


@pytest.mark.parametrize("mode", [native.FLUSH_TO_ZERO, native.ROUND_UPWARD])
def test_calls_ignore_and_keep_a_foreign_floating_point_mode(mode):
    tiny, single = 5e-324, np.array([1e-45], dtype=np.float32)

    def answers():
        line = Polynomial([0, 1])
        values = [line(tiny), line(2**53 + 1), line(single)[0], line(np.array([2**53 + 1]))[0]]
        return [*values, Curve([[0], [1]], [tiny, tiny])(0.5)[0], Polynomial([tiny]) == Polynomial([0])]

    expected, saved = answers(), native.read_mode()
    native.write_mode(native.STANDARD_MODE | mode)
    try:
        found, left = answers(), native.read_mode()
    finally:
        native.write_mode(saved)
    assert found == expected
    assert left & mode == mode


def test_settings_take_effect_between_calls():
    usual = lastbit.core.runtime.execution()
    with lastbit.settings.override(simd="baseline", threads=1):
        assert lastbit.core.runtime.execution() == ("baseline", 1)
    assert lastbit.core.runtime.execution() == usual


@pytest.fixture
def a_second_a_step(monkeypatch):
    class Clock:
        monotonic = iter(range(10**9)).__next__

    monkeypatch.setattr(effort, "time", Clock)


@pytest.mark.usefixtures("a_second_a_step")
def test_the_time_limit_covers_all_exact_points_of_a_call_together():
    # Coefficients this far apart are left to Python.
    line, at = Polynomial([1e300, 1e-300, 0], "vs"), np.ones(50)
    with lastbit.settings.override(max_exact_seconds=20):
        assert line.evaluate(at[:2]).stages["exact"] == 2
        with pytest.raises(lastbit.LimitError, match=r"^at: .*LASTBIT_MAX_EXACT_SECONDS"):
            line.evaluate(at)


def test_the_time_limit_covers_the_kernels_exact_stage():
    cancelling = Polynomial((-1.0) ** np.arange(101))
    with lastbit.settings.override(max_exact_seconds=1e-7):
        assert cancelling.evaluate([0.001, 0.999]).stages["exact"] == 0
        with pytest.raises(lastbit.LimitError, match=r"^at: .*LASTBIT_MAX_EXACT_SECONDS"):
            cancelling.evaluate(np.linspace(0.45, 0.46, 100))


@pytest.mark.usefixtures("a_second_a_step")
def test_the_time_limit_covers_preparing_a_derivative():
    arc = Curve([[1, 0], [1, 1], [0, 1]], [1, 1, 2])
    with (
        lastbit.settings.override(max_exact_seconds=0.5),
        pytest.raises(lastbit.LimitError, match=r"^derivative: .*LASTBIT_MAX_EXACT_SECONDS"),
    ):
        arc(0.3, derivative=3)
    assert arc(0, derivative=1).tolist() == [0, 2]
