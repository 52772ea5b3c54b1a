import math

import numpy as np
import pytest

import lastbit
from experiments import hermes_newton
from oracle import U


@pytest.mark.parametrize(
    "experiment", [hermes_newton.monomial_roots, hermes_newton.bernstein_roots, hermes_newton.almost_tangent_curves]
)
def test_each_variant_is_as_accurate_as_the_thesis_says(experiment):
    conditions, errors = experiment()
    moderate, hard = conditions < 1e14, (conditions > 1e18) & (conditions < 1e29)
    assert np.all(errors["basic"][moderate] <= 10 * U * (1 + conditions[moderate]))
    assert errors["basic"][moderate].max() > 1e-9
    assert np.all(errors["accurate"][moderate] <= 2 * U)
    assert hard.any()
    assert np.all(errors["full"][moderate | hard] <= 2 * U + 10 * U * U * conditions[moderate | hard])


def test_a_plain_derivative_collapses_past_a_condition_of_one_over_u():
    conditions, errors = hermes_newton.bernstein_roots()
    assert np.median(errors["accurate"][conditions > 1e20]) > 1e-3


def test_condition_numbers():
    root = lastbit.newton_root([-2, 0, 1], 1, "monomial")
    assert (root.value, root.converged, root.condition_number) == (math.sqrt(2), True, pytest.approx(1))
    found = lastbit.newton_intersection([[0, 0], [2, 2]], [[0, 2], [0, 2], [4, -2]], [0.4, 0.6])
    assert (found.s, found.t, found.condition_number) == (0.5, 0.5, pytest.approx(math.sqrt(202) / 8))


def test_failure_is_reported_with_a_finite_iterate():
    assert lastbit.newton_root([1, 0, 1], 0, "monomial") == (0, 0, False, math.inf)
    assert lastbit.newton_root([1, 0, 1], 0.3, "monomial", max_iterations=7)[1:3] == (7, False)
    assert not lastbit.newton_intersection([[0, 0], [1, 0]], [[0, 1], [1, 1]], [0, 0]).converged
