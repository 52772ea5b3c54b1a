"""Delgado and Peña, "Accurate evaluation of Bézier curves and surfaces and the Bernstein-Fourier algorithm".

As in the paper, errors are against the exact polynomial at the exact rationals, so they include the rounding of the
coefficients and of the points.
"""

from itertools import product

import numpy as np
from flint import fmpq

import lastbit
from experiments.inputs import coefficients_of, relative_errors, rounded, with_roots
from lastbit.core.arrays import Doubles

ALGORITHMS = {
    "de Casteljau": ("de_casteljau", "bernstein"),
    "VS": ("vs", "vs"),
    "Horner": ("horner", "monomial"),
    "Bernstein-Fourier": ("bernstein_fourier", "bernstein"),
}
_MIDPOINTS = [fmpq(1, 72) + fmpq(i, 36) for i in range(36)]
_THIRTY_NINTHS = [fmpq(i, 39) for i in range(1, 39)]

# The roots and the points. A capital letter is the product of the polynomial in x and the same in y.
CASES = {
    "f": ([fmpq(i, 20) for i in range(1, 21)], _MIDPOINTS),
    "g": ([fmpq(2, 2**i) for i in range(1, 21)], _THIRTY_NINTHS),
    "h": ([fmpq(1, 2)] * 20, [fmpq(4 * i, 100) for i in range(1, 25)]),
    "F": ([fmpq(i, 12) for i in range(1, 13)], _MIDPOINTS),
    "G": ([fmpq(2, 2**i) for i in range(1, 13)], _THIRTY_NINTHS),
    "H": ([fmpq(1, 2)] * 12, _THIRTY_NINTHS),
}


def errors(case: str, algorithm: str) -> Doubles:
    """The relative error at each point; a square array in two variables."""
    (roots, points), (method, basis) = CASES[case], ALGORITHMS[algorithm]
    p, at = with_roots(roots), rounded(points)
    coefficients, exact = coefficients_of(p, basis), [p(t) for t in points]
    if case.islower():
        return relative_errors(
            lastbit.Polynomial(rounded(coefficients), basis).evaluate(at, method=method).values, exact
        )
    net = rounded(a * b for a, b in product(coefficients, repeat=2)).reshape(len(coefficients), -1)
    values = lastbit.Bivariate(net, basis).evaluate_grid(at, at, method=method).values
    return relative_errors(values, [a * b for a, b in product(exact, repeat=2)]).reshape(values.shape)


def mean_error(case: str, algorithm: str) -> float:
    return float(np.mean(errors(case, algorithm)))
