"""A slice of the hunt on the installed module, and faults that the hunt must catch."""

import math
import os
import subprocess
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import lastbit
from hunt import probed, trial
from hunt.cases import Case, make_case
from hunt.functions import ONE, X
from hunt.judge import Judge
from hunt.kinds import KINDS


@pytest.fixture(scope="module")
def judge(tmp_path_factory):
    probe = [os.environ.get("CXX", "c++"), "-E", "-x", "c++", "-"]
    if subprocess.run(probe, input=b"#include <gmp.h>", capture_output=True).returncode:
        pytest.skip("GMP's header is missing")
    return Judge(tmp_path_factory.mktemp("judge"), "-O0")


def one_value(judge, top, x):
    judge.take(Case("", "", {}, "evaluate", [], {}, [[ONE, top]], np.array([[x, 0.0]]), np.zeros(1, np.int64)))


def test_every_kind_agrees_with_exact_arithmetic(judge):
    hunt = trial.Hunt(judge, seed=2, most_points=1200)
    for number in range(3 * len(KINDS)):
        hunt.run(number)
    assert list(hunt.by_kind) == list(KINDS)
    for name in trial.COLUMNS:
        assert any(counts[name] for counts in hunt.by_kind.values()), name


def test_a_seed_and_a_number_give_the_same_case_again():
    first, again, other = (make_case(seed, 10, 100) for seed in (1, 1, 2))
    assert first.arguments == again.arguments != other.arguments
    assert np.array_equal(first.points, again.points)


@pytest.mark.parametrize("number", range(len(KINDS)), ids=list(KINDS))
def test_a_value_one_ulp_off_is_caught_and_its_call_is_printed(judge, monkeypatch, number):
    honest, right = trial.evaluate, []

    def spoiled(case, simd):
        values, bounds, stages = honest(case, simd)
        right.append(values[-1])
        return np.append(values[:-1], math.nextafter(values[-1], math.inf)), 4 * bounds, stages

    monkeypatch.setattr(trial, "evaluate", spoiled)
    with pytest.raises(trial.FoundError, match="is not the nearest double") as caught:
        trial.Hunt(judge, seed=2, most_points=64).run(number)
    _, call, again = str(caught.value).splitlines()
    assert np.ravel(eval(call, {"lastbit": lastbit}).values).view(np.float64)[-1] == right[0]
    assert f'SEED=2 OPTIONS="--first {number}"' in again


def test_a_reported_bound_that_is_too_small_is_caught(judge, monkeypatch):
    honest = lastbit.Polynomial.evaluate

    def spoiled(*arguments, **options):
        result = honest(*arguments, **options)
        return replace(result, error_bounds=result.error_bounds * 0.9)

    monkeypatch.setattr(lastbit.Polynomial, "evaluate", spoiled)
    with pytest.raises(trial.FoundError, match="the error is above its bound"):
        trial.Hunt(judge, seed=2, most_points=500).run(0)


def test_only_the_even_neighbour_of_a_tie_passes(judge):
    one_value(judge, 1 + X, 2.0**-53)
    even, odd = (judge.tally(np.array([value]), np.array([2.0**-53])) for value in (1.0, 1 + 2.0**-52))
    assert (even.wrong_value, even.wrong_bound, even.ties, odd.wrong_value) == (-1, -1, 1, 0)


def test_an_enclosure_that_is_one_ulp_too_narrow_is_caught(judge):
    limbs = np.array([1 / 3, float(Fraction(1, 3) - Fraction(1 / 3))])
    error = abs(Fraction(1, 3) - sum(map(Fraction, limbs)))
    assert float(error) < error
    for radius, broken in (float(error), 0), (math.nextafter(float(error), 1), -1):
        one_value(judge, X / 3, 32.0)
        judge.library.hunt_ball(b"stage", b"", 0, limbs, 2, radius, 5)
        (record,) = judge.records()
        assert (record.broken, record.count, record.share) == (broken, 1, pytest.approx(1))


def test_every_probe_still_has_its_place_in_the_kernels():
    assert set(probed.headers()) == {"evaluate/probe.hpp", *probed.PROBES}
