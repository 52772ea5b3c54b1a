"""The published numbers."""

import numpy as np
import pytest

import lastbit
from experiments import delgado_pena, hermes_evaluation, lan_jiang_du
from lastbit.evaluation import a_priori_bounds
from lastbit.evaluation.method_table import choose
from listings import k_fold_terms
from oracle import U

E = 1001 * U
# (level, index): the value and its correction.
TABLE_5_1 = {
    (3, 0): (0.125 - (1.75 * E + 0.25 * U), 0.25 * U),
    (3, 1): (-0.125 + (1.25 * E + 0.25 * U), -0.25 * U),
    (3, 2): (0.125 - 0.75 * E, 0),
    (3, 3): (-0.125 + 0.25 * E, 0),
    (2, 0): (-0.5 * E, 3 * E**2),
    (2, 1): (0.5 * E + 0.125 * U, -0.125 * U - 2 * E**2),
    (2, 2): (-0.5 * E, E**2),
    (1, 0): (U / 16 + (E**2 + 239 * U**2), -U / 16 + (0.5 * E**2 - 239 * U**2)),
    (1, 1): (U / 16 - (E**2 + 239 * U**2), -U / 16 - (0.5 * E**2 - 239 * U**2)),
    (0, 0): (U / 16, -U / 16),
}


@pytest.mark.parametrize(("level", "index"), TABLE_5_1)
def test_table_5_1(level, index):
    # Each entry of the scheme is the whole scheme on a run of the coefficients.
    run = [1, -0.75, 0.5, -0.25, 0][index : index + 5 - level]
    value, correction = TABLE_5_1[level, index]
    assert k_fold_terms(run, 0.5 + E, 2) == [value, correction]
    assert lastbit.Polynomial(run).evaluate(0.5 + E, method="de_casteljau").values == value
    assert lastbit.Polynomial(run).evaluate(0.5 + E, method="de_casteljau", k=2).values == value + correction


def noise(curves, name):
    return np.abs(curves[name] - curves["auto"]).max() / np.abs(curves["auto"]).max()


def test_figure_5_1_horner_is_noise_where_de_casteljau_is_smooth():
    _, curves = hermes_evaluation.horner_and_de_casteljau()
    assert noise(curves, "Horner") > 0.05
    assert noise(curves, "de Casteljau") < 1e-5


def test_figure_5_4_compensation_breaks_down():
    assert noise(hermes_evaluation.compensated_breakdown()[1], "K = 2") > 0.01


def test_figure_5_6_takes_three_folds():
    _, curves = hermes_evaluation.near_the_sevenfold_root()
    assert noise(curves, "K = 1") > 1e10
    assert noise(curves, "K = 2") > 1e-3
    assert noise(curves, "K = 3") < 1e-12


def test_figures_5_2_and_5_7_each_fold_buys_a_factor_of_u():
    space = hermes_evaluation.SEVENFOLD_BERNSTEIN.space
    for k, conditions, errors in hermes_evaluation.error_against_condition():
        of_value, of_terms = a_priori_bounds.factors(choose(space, "de_casteljau", k), space)
        assert np.all(errors <= of_value + of_terms * conditions)
        assert np.all(errors[conditions < 1e-2 / U ** (k - 1)] <= U)
        assert np.median(errors[conditions > 1e3 / U**k]) > 0.1


def test_lan_jiang_du_figure_1():
    conditions, errors = lan_jiang_du.figure_1()
    assert conditions.min() < 2e4
    assert conditions.max() > 5e35
    for name in ("CompVSTP", "CompDCTP", "DDVSTP"):
        assert np.all(errors[name] <= lan_jiang_du.corollary_1(conditions))
        assert np.all(errors[name][conditions < 1e13] <= 1.1 * U)
    assert np.median(errors["VSTP"][conditions > 1e19]) > 1


@pytest.mark.parametrize(
    ("case", "algorithm", "mean"),
    [
        ("G", "de Casteljau", "3.37e-13"),
        ("H", "de Casteljau", "5.48e-15"),
        ("G", "VS", "1.61e-13"),
        ("H", "VS", "2.09e+18"),
    ],
)
def test_delgado_pena_means(case, algorithm, mean):
    assert f"{delgado_pena.mean_error(case, algorithm):.2e}" == mean


@pytest.mark.parametrize(
    ("cases", "failing"),
    [("fF", {"Horner"}), ("gG", {"Bernstein-Fourier"}), ("hH", {"VS", "Horner", "Bernstein-Fourier"})],
)
def test_delgado_pena_only_de_casteljau_never_fails(cases, failing):
    for case in cases:
        assert {name for name in delgado_pena.ALGORITHMS if delgado_pena.mean_error(case, name) > 1e-7} == failing
