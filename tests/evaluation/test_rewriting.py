from fractions import Fraction

import numpy as np
import pytest

import lastbit
from oracle import T, basis_functions, nearest

BASES = ["bernstein", "monomial", "vs", "chebyshev", "legendre", "wang_ball", "dp"]


def solve(columns, right):
    """Gauss-Jordan elimination in fractions."""
    rows = [[*row, value] for row, value in zip(zip(*columns, strict=True), right, strict=True)]
    for i in range(len(rows)):
        rows[i:] = sorted(rows[i:], key=lambda row: row[i] == 0)
        pivot = [x / rows[i][i] for x in rows[i]]
        rows = [[x - row[i] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
        rows[i] = pivot
    return [row[-1] for row in rows]


def interpolate(basis, degree, f):
    nodes = [Fraction(i + 1, degree + 2) for i in range(degree + 1)]
    return solve([[g(t) for t in nodes] for g in basis_functions(basis, degree, T)], map(f, nodes))


def value_of(coefficients, basis, t):
    functions = basis_functions(basis, len(coefficients) - 1, t)
    return sum(Fraction(c) * f for c, f in zip(coefficients, functions, strict=True))


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("to", BASES)
def test_conversion_is_correctly_rounded(basis, to, rng):
    net = rng.uniform(-1, 1, 7)
    result = lastbit.Polynomial(net, basis).convert(to)
    exact = interpolate(to, 6, lambda t: value_of(net, basis, t))
    assert result.coefficients.tolist() == [nearest(c) for c in exact]
    for value, bound, true in zip(result.coefficients, result.error_bounds, exact, strict=True):
        assert abs(Fraction(value) - true) <= bound <= (value != true) * np.spacing(abs(value))


@pytest.mark.parametrize("interval", [(0.1, 0.7), (1, 0), (-2, 3), (0.3, 0.3)])
@pytest.mark.parametrize("basis", ["bernstein", "chebyshev"])
def test_a_piece_is_correctly_rounded(interval, basis, rng):
    net, (a, b) = rng.uniform(-1, 1, 6), map(Fraction, interval)
    exact = interpolate(basis, 5, lambda t: value_of(net, basis, a + (b - a) * t))
    piece = lastbit.Curve(net[:, None], basis=basis).restrict(interval)
    assert piece.control_points.ravel().tolist() == [nearest(c) for c in exact]


def test_a_piece_of_a_circle_stays_on_it():
    piece = lastbit.Curve([[1, 0], [1, 1], [0, 1]], [1, 1, 2]).restrict([0.25, 0.75])
    assert np.allclose(np.hypot(*piece.evaluate(np.linspace(0, 1, 9)).values.T), 1, rtol=0, atol=3e-16)


def test_what_cannot_be_rewritten_is_refused():
    with pytest.raises(lastbit.ResultOverflowError, match="coefficient 1"):
        lastbit.Polynomial([-1e308, 1e308]).convert("monomial")
    with pytest.raises(lastbit.InputError, match="no basis"):
        lastbit.Polynomial([1, 2]).convert("pruned", to_cuts=[["0"]])
