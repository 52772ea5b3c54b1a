"""`auto` in every basis, on triangles, for derivatives and with weights."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import lastbit
from lastbit.core.spaces import FURTHER_FAMILIES, Basis
from machines import check_auto
from oracle import T, U, basis_functions, nearest, planted, triangle_functions, truth
from strategies import cut_tables, nets, points, unit_parameters

every_basis = pytest.mark.parametrize("basis", [basis for basis in Basis if basis not in FURTHER_FAMILIES])
quick = settings(max_examples=settings().max_examples // 3)
orders = st.integers(0, 3)


def check(shape, at, exact, **options):
    exact = list(exact)
    assume(all(math.isfinite(nearest(value)) for value, _ in exact))
    check_auto(shape, at, exact, **options)


def draw_cuts(data, basis, degree):
    return data.draw(cut_tables(degree)) if basis == "pruned" else None


def combination(coefficients, functions):
    return sum((f * Fraction(c) for c, f in zip(coefficients, functions, strict=True)), T * 0)


@every_basis
@quick
@given(data=st.data())
def test_values_in_one_variable_and_two(basis, data):
    size = data.draw(st.tuples(st.integers(1, 12)) | st.tuples(st.integers(1, 5), st.integers(1, 5)))
    cuts = draw_cuts(data, basis, max(size) - 1)
    shape = (lastbit.Polynomial, lastbit.Bivariate)[len(size) - 1](data.draw(nets(size)), basis, cuts=cuts)
    at = data.draw(points(len(size)))
    check(shape, at, truth(shape, at, cuts))


@every_basis
@quick
@given(data=st.data(), degree=st.integers(0, 7), order=st.integers(1, 9), at=points(1))
def test_derivatives(basis, data, degree, order, at):
    net, cuts = data.draw(nets((degree + 1,))), draw_cuts(data, basis, degree)
    slope = combination(net, basis_functions(basis, degree, T, cuts)).derivative(order)
    check(lastbit.Polynomial(net, basis, cuts=cuts), at, ((slope(t), None) for t in at), derivative=order)


@every_basis
@quick
@given(data=st.data(), order=st.tuples(orders, orders), at=points(2))
def test_partial_derivatives(basis, data, order, at):
    net, cuts = data.draw(nets((3, 4))), draw_cuts(data, basis, 3)
    xs, ys = ([f.derivative(d) for f in basis_functions(basis, n, T, cuts)] for n, d in zip((2, 3), order, strict=True))
    exact = (sum(Fraction(c) * xs[i](x) * ys[j](y) for (i, j), c in np.ndenumerate(net)) for x, y in at)
    check(lastbit.Bivariate(net, basis, cuts=cuts), at, ((value, None) for value in exact), derivative=order)


def test_a_derivative_has_the_condition_of_its_own_coefficients():
    result = lastbit.Polynomial([1, -2, 4]).evaluate(0.25, derivative=1)
    assert (result.values, result.condition_numbers) == (-1.5, (6 * 0.75 + 12 * 0.25) / 1.5)


@given(data=st.data(), count=st.sampled_from([1, 3, 6, 10, 21]), at=points(2))
def test_triangles(data, count, at):
    triangle = lastbit.Triangle(data.draw(nets((count, 2))))
    check(triangle, at, truth(triangle, at))


@quick
@given(net=nets((10,)), s=unit_parameters, t=unit_parameters)
def test_derivatives_on_a_triangle(net, s, t):
    def value(a, b):
        return sum(Fraction(c) * f for c, f in zip(net, triangle_functions(3, a, b), strict=True))

    def slope(f):
        # The five-point rule is exact for a cubic.
        return (8 * (f(1) - f(-1)) - f(2) + f(-2)) / 12

    a, b, triangle = Fraction(s), Fraction(t), lastbit.Triangle(net[:, None])
    check(triangle, [(s, t)], [(slope(lambda h: value(a + h, b)), None)], derivative=(1, 0))
    check(triangle, [(s, t)], [(slope(lambda h: slope(lambda g: value(a + h, b + g))), None)], derivative=(1, 1))


weights = st.floats(0.1, 10) | st.integers(1, 4) | st.floats(1e-300, 1e300)


@given(net=nets((4, 2)), w=st.lists(weights, min_size=4, max_size=4), at=points(1, unit_parameters))
def test_rational_curves_and_their_derivatives(net, w, at):
    curve = lastbit.Curve(net, w)
    check(curve, at, truth(curve, at))
    functions = [f * Fraction(weight) for f, weight in zip(basis_functions("bernstein", 3, T), w, strict=True)]
    bottom, tops = combination([1] * 4, functions), [combination(column, functions) for column in net.T]
    for order in (1, 2):
        tops = [top.derivative() * bottom - top * bottom.derivative() * order for top in tops]
        check(curve, at, ((top(t) / bottom(t) ** (order + 1), None) for t in at for top in tops), derivative=order)


@quick
@given(net=nets((3, 2, 3)), w=st.lists(weights, min_size=6, max_size=6), at=points(2, unit_parameters))
def test_rational_surfaces(net, w, at):
    surface = lastbit.Surface(net, np.reshape(w, (3, 2)))
    check(surface, at, truth(surface, at))


def test_a_pole_and_a_bad_weight_are_refused():
    with pytest.raises(lastbit.InputError, match="pole"):
        lastbit.Curve([[0], [1]], [1, 2]).evaluate(-1)
    with pytest.raises(lastbit.InputError, match=r"weights\[1\]: must be positive"):
        lastbit.Curve([[0], [1]], [1, 0])


def test_a_used_shape_pickles():
    curve = lastbit.Curve([[0, 1], [2, 3]], [1, 3], basis="pruned", cuts=[["t"]])
    before = curve.evaluate(0.3).values
    assert np.array_equal(pickle.loads(pickle.dumps(curve)).evaluate(0.3).values, before)


@pytest.mark.parametrize("degree", [50, 400])
def test_chebyshev_values_planted_beside_a_tie(degree, rng):
    for t in (1 - 2.0**-30, -0.9999, 0.3):
        functions = basis_functions("chebyshev", degree, t)
        for distance in (-(2.0**-70), 2.0**-85, -(2.0**-100), 2.0**-110):
            series = lastbit.Polynomial(planted(rng, functions, 1 + Fraction(U) + Fraction(distance), 1), "chebyshev")
            exact = sum(Fraction(c) * f for c, f in zip(series.coefficients, functions, strict=True))
            check_auto(series, [t], [(exact, None)])
