"""Roots, conversions, derivatives and integrals of polynomials with exact coefficients, a domain or a family."""

import math
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.special
from flint import ctx, fmpq, fmpq_poly

import lastbit
from lastbit import Polynomial
from lastbit.exact import balls
from lastbit.exact.rounding import nearest, rational
from lastbit.exact.series_roots import all_real_roots

X = fmpq_poly([0, 1])
WILKINSON = [int(c) for c in math.prod(X - i for i in range(1, 21)).coeffs()]
FAMILIES = [
    *((basis, {}) for basis in ("monomial", "chebyshev", "legendre", "hermite", "hermite_e", "chebyshev_u")),
    ("laguerre", {"alpha": 2.3}),
    ("gegenbauer", {"alpha": -0.3}),
    ("jacobi", {"alpha": 0.3, "beta": 4.0}),
]
BASES = [*FAMILIES, *((basis, {}) for basis in ("bernstein", "vs", "wang_ball", "dp"))]
every_basis = pytest.mark.parametrize(("basis", "parameters"), BASES)


def roots_by_arb(p, low=-math.inf, high=math.inf):
    with ctx.workprec(400):
        found = [(nearest(balls.ends(z.real.mid())[0]), k) for z, k in p.complex_roots() if z.imag == 0]
    return sorted(root for root in found if low <= root[0] <= high)


def listed(roots):
    return [(root.value, root.multiplicity) for root in roots]


@every_basis
@pytest.mark.parametrize("domain", [None, (0.1, 87.3), (5, -3), (1.7e9, 1.7e9 + 0.3)])
@pytest.mark.parametrize("level", [0, Fraction(1, 7)])
def test_roots_are_correctly_rounded_in_x(basis, parameters, domain, level, rng):
    p = Polynomial.from_exact([f"{k}/997" for k in rng.integers(-999, 999, 10)], basis, domain=domain, **parameters)
    exact, ends = p.series.in_x - fmpq(level.numerator, level.denominator), sorted(domain or (0, 1))
    assert listed(p.roots(ends, level=level)) == roots_by_arb(exact, *ends)
    found = p.roots(level=level)
    assert listed(found) == roots_by_arb(exact, *(() if (basis, parameters) in FAMILIES else ends))
    for root in found if domain != (1.7e9, 1.7e9 + 0.3) else ():
        x = rational(root.value)
        size = nearest(p.series.at(x)[1]) + level
        assert root.condition_number == pytest.approx(size / abs(nearest(x * exact.derivative()(x))), rel=1e-7)


def test_exact_coefficients_keep_the_roots_that_rounding_loses():
    assert listed(Polynomial.from_exact(WILKINSON, "monomial").roots()) == [(i, 1) for i in range(1, 21)]
    assert listed(Polynomial.from_exact(["0.09", "-0.6", 1], "monomial").roots()) == [(0.3, 2)]
    assert listed(Polynomial.from_exact(["1e-4000", 0, "-4e-4000"], "monomial").roots()) == [(-0.5, 1), (0.5, 1)]


def test_roots_at_ends_at_zero_and_at_ties():
    assert listed(Polynomial([0, 0, 1, 0], domain=[0.7, 0.1]).roots()) == [(0.1, 1), (0.7, 2)]
    third = Polynomial([1, -2], domain=[-1, 2])
    assert third.roots() == third.roots([0, 0]) == [(0, 0, 1, math.inf)]
    assert third.roots([5e-324, 1]) == third.roots([-1, -5e-324]) == []
    for ulps, even in ((1, 0), (3, 2)):
        assert listed(Polynomial([1, -1], domain=[1, 1 + ulps * 2.0**-52]).roots()) == [(1 + even * 2.0**-52, 1)]
    assert Polynomial([1, 2], "monomial", domain=[0, 1e-300]).roots([1e300, 1e308]) == []


def test_a_level_is_not_rounded_into_the_constant():
    assert listed(Polynomial([1, -2, 1], "monomial").roots(level=2.0**-80)) == [(1 - 2.0**-40, 1), (1 + 2.0**-40, 1)]
    assert listed(Polynomial([0, 0, 1], "monomial").roots(level="0.09")) == [(-0.3, 1), (0.3, 1)]
    assert listed(Polynomial([0, 0, 0, 1], "chebyshev").roots(level=1)) == [(-0.5, 2), (1, 1)]
    with pytest.raises(lastbit.InputError, match="equals the level everywhere"):
        Polynomial([3, 3]).roots(level=3)


@pytest.mark.parametrize(("basis", "parameters"), FAMILIES[1:])
@pytest.mark.parametrize("last", [[0, 0, 1], [0, 1, 1], [-0.25, 0, 1]])
def test_quadrature_nodes_are_proven_without_subdivision(basis, parameters, last):
    series = Polynomial([0] * 29 + last, basis, **parameters).series
    found = all_real_roots(series.space, series.coefficients, series.in_t.numer())
    assert [(root.rounded(), 1) for root in found] == roots_by_arb(series.in_t)


def test_two_hundred_gauss_nodes():
    nodes = Polynomial([0] * 200 + [1], "hermite", domain=[1, -1]).roots([0, 100])
    np.testing.assert_allclose([root.value for root in nodes], scipy.special.roots_hermite(200)[0][100:], rtol=1e-12)


@every_basis
def test_conversion_to_and_from_every_basis(basis, parameters, rng):
    p = Polynomial(rng.integers(-9, 9, 7), basis, domain=[0.1, 7], **parameters)
    powers = p.convert("monomial", keep_domain=False)
    assert powers.domain is None
    assert powers.coefficients.tolist() == [nearest(p.series.in_x[i]) for i in range(7)]
    exact = Polynomial.from_exact([p.series.in_x[i] for i in range(7)], "monomial")
    back = exact.convert(basis, to_domain=[0.1, 7], **{f"to_{name}": value for name, value in parameters.items()})
    assert Polynomial(back.coefficients, basis, domain=back.domain, alpha=back.alpha, beta=back.beta) == p
    assert not back.error_bounds.any()


def test_conversion_keeps_the_domain_and_takes_the_new_window():
    line = Polynomial([5, 5], "chebyshev", domain=[0, 10])
    result = line.convert("bernstein")
    assert (result.coefficients.tolist(), result.domain, result.window) == ([0, 10], (0, 10), (0, 1))
    assert line.convert("monomial", to_window=[0, 2]).coefficients.tolist() == [0, 5]


@every_basis
def test_derivatives_and_integrals_are_exact(basis, parameters, rng):
    p = Polynomial(rng.normal(size=8), basis, domain=[7, 0.1], **parameters)
    assert p.derivative(2).series.in_x == p.series.in_x.derivative().derivative()
    assert p.derivative(0) == p
    assert p.derivative(10**9)(3) == 0
    antiderivative = p.series.in_x.integral()
    assert p.integral(0.3, "-1/3") == nearest(antiderivative(fmpq(-1, 3)) - antiderivative(rational(0.3)))


def test_an_integral_cancels_exactly_or_overflows():
    assert Polynomial([0] * 40 + [1], "legendre").integral(-1, 1) == 0
    with pytest.raises(lastbit.ResultOverflowError):
        Polynomial([0, 1], "monomial").integral(0, 1e200)


@pytest.mark.parametrize(
    "given",
    [WILKINSON, [1, Fraction(1, 3)], (Decimal("0.1"),), np.array([2**53 + 1]), [np.int64(2**53 + 1)], [0.5, 2**53 + 1]],
)
def test_rounding_a_coefficient_warns(given):
    with pytest.warns(UserWarning, match="from_exact") as caught:
        Polynomial(given)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("given", [[0.1, 1e300], [2**53, 2**200], [Fraction(1, 4), Decimal("0.5")], range(3)])
def test_doubles_do_not_warn(given):
    with warnings.catch_warnings(action="error"):
        assert Polynomial(given).exact_coefficients == tuple(given)


@pytest.mark.parametrize(
    ("call", "place"),
    [
        (lambda: Polynomial([1, 2], domain=[0, 2]).compare([0.5]), "domain"),
        (lambda: Polynomial([1, 2], "hermite").compare([0.5]), "basis"),
        (lambda: Polynomial.from_exact(["0.1"]).compare([0.5]), "coefficients"),
        (lambda: Polynomial([1, 2]).roots(level=math.nan), "level"),
        (lambda: Polynomial.from_exact([Fraction(1, 10**3000 + k) for k in range(201)]).roots(), "coefficients"),
        (lambda: Polynomial([1, 2]).derivative(-1), "order"),
        (lambda: Polynomial([1, 2]).integral(0, math.inf), "b"),
        (lambda: Polynomial(np.ones(2001), "gegenbauer", alpha=0.3).integral(0, 1), "coefficients"),
    ],
)
def test_refusals_name_their_place(call, place):
    with pytest.raises(lastbit.LastbitError) as caught:
        call()
    assert caught.value.loc == (place,)
