"""Chapter 5 of Hermes, "High-order Solution Transfer between Curved Meshes and Ill-conditioned Bézier Curve
Intersection"."""

from collections.abc import Iterator

import numpy as np
from flint import fmpq

import lastbit
from experiments.inputs import T, coefficients_of, relative_errors, rounded
from lastbit.core.arrays import Doubles
from lastbit.exact.rounding import rational

TRIPLE = (2 * T - 1) ** 3
TRIPLE_AND_ONE = TRIPLE * (T - 1)
SEVENFOLD = (T - 1) * (T - fmpq(3, 4)) ** 7
SEVENFOLD_BERNSTEIN = lastbit.Polynomial(rounded(coefficients_of(SEVENFOLD)))

Curves = dict[str, Doubles]


def horner_and_de_casteljau() -> tuple[Doubles, Curves]:
    """Figure 5.1."""
    at = 0.5 + np.linspace(-5e-6, 5e-6, 401)
    monomial = lastbit.Polynomial(rounded(coefficients_of(TRIPLE, "monomial")), "monomial")
    bernstein = lastbit.Polynomial(rounded(coefficients_of(TRIPLE)))
    return at, {
        "Horner": monomial.evaluate(at, method="horner").values,
        "de Casteljau": bernstein.evaluate(at, method="de_casteljau").values,
        "auto": bernstein.evaluate(at).values,
    }


def compensated_breakdown() -> tuple[Doubles, Curves]:
    """Figure 5.4."""
    at = 0.5 + np.linspace(-1.5e-11, 1.5e-11, 401)
    p = lastbit.Polynomial(rounded(coefficients_of(TRIPLE_AND_ONE)))
    return at, {"K = 2": p.evaluate(at, method="de_casteljau", k=2).values, "auto": p.evaluate(at).values}


def near_the_sevenfold_root() -> tuple[Doubles, Curves]:
    """Figure 5.6."""
    at = 0.75 + np.arange(-200, 201) * 5e-8
    folds = {f"K = {k}": SEVENFOLD_BERNSTEIN.evaluate(at, method="de_casteljau", k=k).values for k in (1, 2, 3)}
    return at, folds | {"auto": SEVENFOLD_BERNSTEIN.evaluate(at).values}


def error_against_condition() -> Iterator[tuple[int, Doubles, Doubles]]:
    """Figures 5.2 and 5.7: K, the conditions and the relative errors."""
    at = 0.75 - 1.3 ** np.arange(-5.0, -91, -1)
    exact = [SEVENFOLD(rational(s)) for s in at]
    for k in (1, 2, 3, 4):
        result = SEVENFOLD_BERNSTEIN.evaluate(at, method="de_casteljau", k=k)
        yield k, result.condition_numbers, relative_errors(result.values, exact)
