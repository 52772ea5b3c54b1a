"""The Python classes: what they accept, what they return and how they refuse."""

import math
import os
import subprocess
import sys
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

import lastbit
from lastbit import Bivariate, Curve, Polynomial, Surface

P = Polynomial([1, -2, 4])


def test_results_take_the_shape_of_the_parameters():
    assert P.evaluate(0.25).values == 0.0625
    assert P.evaluate([]).values.shape == (0,)
    assert P.evaluate(np.zeros((2, 3))).error_bounds.shape == (2, 3)
    assert Curve([[0, 0, 0], [1, 2, 3]]).evaluate([0.5]).values.tolist() == [[0.5, 1, 1.5]]
    assert Bivariate([[0, 1], [2, 3]]).evaluate([0.5, 1]).values == 2
    assert Surface(np.ones((2, 2, 3))).evaluate([]).values.shape == (0, 3)


@pytest.mark.parametrize(
    "at",
    [
        np.array([0.25, 9, 0.5])[::2],
        np.array([0.25, 0.5], dtype=np.float32),
        np.array([0.25, 0.5], dtype=">f8"),
        np.frombuffer(b"\0" + np.array([0.25, 0.5]).tobytes(), offset=1),
        (Fraction(1, 4), 0.5),
    ],
)
def test_any_real_array_will_do(at):
    assert P.evaluate(at).values.tolist() == [0.0625, 0.25]


def test_include_leaves_arrays_out():
    result = P.evaluate([0.25], include=["Condition-Numbers"])
    assert result.error_bounds is None
    assert result.condition_numbers.tolist() == [25]


def test_a_shape_keeps_its_own_coefficients():
    coefficients = np.array([1.0, 3.0])
    p = Polynomial(coefficients)
    coefficients[0] = 7
    assert p.evaluate(0).values == 1
    assert not p.coefficients.flags.writeable


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: Polynomial([]), "coefficients: must not be empty"),
        (lambda: Polynomial([1, math.inf]), r"coefficients\[1\]: must be finite"),
        (lambda: Polynomial([True, False]), "real numbers"),
        (lambda: Polynomial(["1"]), "real numbers"),
        (lambda: Polynomial([1j]), "real numbers"),
        (lambda: Polynomial([1, None]), "real numbers"),
        (lambda: Polynomial([10**400]), "overflows"),
        (lambda: Polynomial(np.ma.masked_equal([1.0, 2.0], 2)), "masked"),
        (lambda: Polynomial([1], "power"), "basis: 'power' is not known; choose from bernstein"),
        (lambda: Polynomial([1] * 2002), "degree 2,001 is past the limit of 2,000"),
        (lambda: Bivariate([[1, 2], [3]]), "ragged"),
        (lambda: Bivariate([[1] * 202]), "limit of 200"),
        (lambda: Curve([1, 2]), r"control_points\[i\]\[axis\]"),
        (lambda: P.evaluate([0, math.nan]), r"at\[1\]: must be finite"),
        (lambda: Polynomial([0]).evaluate([math.inf]), r"at\[0\]: must be finite"),
        (lambda: Polynomial([1], "chebyshev").evaluate([math.nan]), "finite"),
        (lambda: Bivariate([[1]]).evaluate([[0, math.nan]]), r"at\[0\]\[1\]"),
        (lambda: Bivariate([[1]]).evaluate([[0, 1, 2]]), "pairs"),
        (lambda: Bivariate([[1]]).evaluate_grid([0], [math.nan]), r"y\[0\]"),
        (lambda: P.evaluate([1, 1e200]), r"at\[1\]: the value at 1e\+200 overflows"),
    ],
)
def test_refusals_name_their_cause(call, said):
    with pytest.raises(lastbit.LastbitError, match=said):
        call()


def test_python_allocates_nothing_per_point_but_the_results():
    at = np.linspace(0, 1, 1_000_000)
    tracemalloc.start()
    P.evaluate(at)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * at.nbytes + 100_000


@pytest.mark.parametrize(("value", "said"), [("Baseline", "baseline"), ("mmx", "LASTBIT_SIMD")])
def test_the_environment_caps_the_instruction_set(value, said):
    command = [sys.executable, "-c", "import lastbit; print(lastbit.core.runtime.instruction_set())"]
    done = subprocess.run(command, env=os.environ | {"LASTBIT_SIMD": value}, capture_output=True, text=True)
    assert said in (done.stdout + done.stderr).splitlines()[-1]
