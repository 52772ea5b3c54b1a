"""Exact coefficients, domains and the further families are correctly rounded, in the kernels."""

import math
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import lastbit
from lastbit import Polynomial
from lastbit.exact import effort
from lastbit.exact.conversion import T as X
from lastbit.exact.conversion import from_monomial, to_monomial
from lastbit.exact.series import Series
from machines import check_auto
from oracle import T, U, basis_functions, nearest, planted

FAMILIES = [
    ("hermite", {}),
    ("hermite_e", {}),
    ("laguerre", {}),
    ("laguerre", {"alpha": 2.3}),
    ("chebyshev_u", {}),
    ("gegenbauer", {"alpha": -0.3}),
    ("jacobi", {"alpha": -0.5, "beta": -0.5}),
    ("jacobi", {"alpha": 0.3, "beta": 40}),
]
RELEASED = [(basis, {}) for basis in ("bernstein", "monomial", "vs", "chebyshev", "legendre", "dp")]
every_basis = pytest.mark.parametrize(("basis", "options"), FAMILIES + RELEASED)


def rising(a, n):
    return math.prod((a + i for i in range(n)), start=Fraction(1))


def by_its_sum(basis, n, t, alpha=0, beta=0):
    """The explicit sums of DLMF section 18.5, which share nothing with the recurrence."""
    a, b, f = Fraction(1 if basis == "chebyshev_u" else alpha), Fraction(beta), math.factorial
    if basis == "laguerre":
        return sum((t * -1) ** i * (rising(a + i + 1, n - i) / (f(n - i) * f(i))) for i in range(n + 1))
    if basis == "jacobi":
        factors = (rising(n + a + b + 1, i) * rising(a + i + 1, n - i) / (f(i) * f(n - i) * 2**i) for i in range(n + 1))
        return sum((t - 1) ** i * factor for i, factor in enumerate(factors))

    def factor(i):
        own = {"hermite": f(n), "hermite_e": Fraction(f(n), 2 ** (n - i))}.get(basis) or rising(a, n - i)
        return own * Fraction((-1) ** i, f(i) * f(n - 2 * i))

    return sum((t * 2) ** (n - 2 * i) * factor(i) for i in range(n // 2 + 1))


def functions(basis, n, x, options, domain=None, window=None):
    t = x if x is T else Fraction(x)
    if domain:
        a, b, c, d = map(Fraction, (*domain, *window))
        t = (t - a) * ((d - c) / (b - a)) + c
    if (basis, options) in RELEASED:
        return basis_functions(basis, n, t)
    return [by_its_sum(basis, k, t, **options) for k in range(n + 1)]


def truth(p, at, options):
    for x in at:
        own = functions(p.basis, p.degree, x, options, p.domain, p.window)
        terms = [c * f for c, f in zip(p.exact_coefficients, own, strict=True)]
        yield sum(terms), sum(map(abs, terms))


@pytest.fixture
def without_python(monkeypatch):
    monkeypatch.setattr(Series, "at", lambda *_: pytest.fail("a point was left to Python"))


coefficients = st.integers(-3, 3) | st.floats(-1, 1) | st.fractions(-9, 9, max_denominator=1000)
domains = st.sampled_from([None, (0, 3), (0.1, 87.3), (5, -3), (1.7e9, 1.7e9 + 0.3), (0, 1e-200), (-1e140, 1e-140)])
shares = st.sampled_from([0, 1, 0.5, 1 / 3, 1e-300, -20]) | st.floats(-0.2, 1.2)


@every_basis
@settings(max_examples=settings().max_examples // 3)
@given(
    c=st.lists(coefficients, min_size=1, max_size=8),
    domain=domains,
    window=st.sampled_from([None, (0.7, 0), (-2, 9)]),
    where=st.lists(shares, min_size=3, max_size=6),
    order=st.integers(1, 3),
)
def test_any_series_and_its_derivatives(basis, options, c, domain, window, where, order):
    p = Polynomial.from_exact(c, basis, domain=domain, window=domain and window, **options)
    a, b = domain or (0, 1)
    at = [a + (b - a) * share for share in where]
    check_auto(p, at, truth(p, at, options))
    own = functions(basis, p.degree, T, options, p.domain, p.window)
    slope = sum((f * Fraction(each) for each, f in zip(c, own, strict=True)), T * 0).derivative(order)
    assume(all(math.isfinite(nearest(slope(x))) for x in at))
    check_auto(p, at, [(slope(x), None) for x in at], derivative=order)


@every_basis
@pytest.mark.parametrize("domain", [None, (1.7e9, 1.7e9 + 0.3)])
def test_every_stage_and_values_beside_a_tie(basis, options, domain, rng, without_python):
    blank = Polynomial(np.ones(15), basis, domain=domain, **options)
    x = 1.7e9 + 0.11 if domain else 0.37
    own, used = functions(basis, 14, x, options, blank.domain, blank.window), set()
    targets = [(0.3, 10.0**digits) for digits in range(0, 90, 8)]
    targets += [(1 + Fraction(U) + Fraction(side, 2**bits), 1) for bits in (70, 90, 100, 110, 170) for side in (-1, 1)]
    for target, size in targets:
        c = planted(rng, own, target, size)
        terms = [Fraction(each) * f for each, f in zip(c, own, strict=True)]
        p = Polynomial(c, basis, domain=domain, **options)
        result = check_auto(p, [x], [(sum(terms), sum(map(abs, terms)))])
        used |= {stage for stage, count in result.stages.items() if count}
    assert used == set(lastbit.evaluation.results.STAGES)


@every_basis
def test_the_first_bound_is_narrow_at_high_degree(basis, options, rng):
    reach = {"hermite": (-12, 12), "hermite_e": (-17, 17), "laguerre": (0, 300)}.get(basis)
    p = Polynomial(rng.uniform(-1, 1, 101), basis, domain=(0.1, 87.3), window=reach, **options)
    assert p.evaluate(np.linspace(0.1, 87.3, 2000)).stages["compensated"] > 1950


@pytest.mark.parametrize(
    "p",
    [
        Polynomial([0, 9], "monomial", domain=(0, 3), window=(0, 1)),
        Polynomial(range(7), domain=(0, 2)),
        Polynomial([0, 1.5, 0, 0], "hermite"),
        Polynomial.from_exact(["0", "1/3", "2/3", "1"], domain=(0, 1), window=(0, 3)),
    ],
    ids=repr,
)
def test_ties_and_zeros_are_settled_at_once(p, without_python):
    at = np.linspace(0, 0.9, 200)
    assert check_auto(p, at, truth(p, at, {})).stages["compensated"] >= 199


def test_a_parameter_that_is_not_finite_is_refused():
    for basis in ("monomial", "hermite", "chebyshev"):
        with pytest.raises(lastbit.InputError, match="finite"):
            Polynomial([2], basis, domain=(0, 3))([1, math.inf])


def test_a_series_that_only_starts_like_a_line():
    p, at = Polynomial([*range(70), 3], domain=(0, 2)), [0, 0.3, 1, 1.9]
    check_auto(p, at, truth(p, at, {}))


@pytest.mark.parametrize(("basis", "options"), FAMILIES)
@pytest.mark.parametrize("c", [[0, 1, 0, 2], [1, 1, 0, 2]])
def test_the_exact_value_where_the_parameter_is_zero(basis, options, c):
    p = Polynomial(c, basis, domain=(0, 2), window=(-1, 1), **options)
    found = tuple(Fraction(int(each.p), int(each.q)) for each in p.series.at(fmpq(1)))
    assert [found] == list(truth(p, [1], options))


def test_an_odd_series_needs_no_recurrence_at_its_centre(monkeypatch):
    monkeypatch.setattr("lastbit.exact.series.functions_at", lambda *_: pytest.fail("the recurrence ran"))
    assert Polynomial([0, 1] * 51, "chebyshev", domain=(0, 2))(1.0) == 0


def test_long_denominators_are_not_brought_to_powers(monkeypatch):
    monkeypatch.setattr(Series, "in_t", property(lambda _: pytest.fail("the powers were sought")))
    p = Polynomial.from_exact([Fraction(10**1000, 10**1000 + i) * i for i in range(20)], "dp")
    check_auto(p, [0.3], truth(p, [0.3], {}))


def test_corner_cutting_conversions_keep_to_the_time_limit():
    series = Polynomial(range(9), "dp").series
    for convert in (lambda: to_monomial(series.space, series.coefficients), lambda: from_monomial(series.space, X, 8)):
        with pytest.raises(lastbit.LimitError), effort.limited("coefficients", seconds=-1):
            convert()


@pytest.mark.parametrize("unit", ["s", "ns"])
def test_a_duration_is_no_coefficient(unit):
    with pytest.raises(lastbit.InputError, match="timedelta64"):
        Polynomial.from_exact([np.timedelta64(3, unit)])


def test_ties_of_a_line_of_raised_degree_stay_in_the_kernels(without_python):
    at = np.linspace(0, 2, 201)
    check_auto(Polynomial(range(101), domain=(0, 2)), at, [(50 * Fraction(x),) * 2 for x in at])


def test_a_derivative_whose_denominators_pile_up_is_refused(monkeypatch):
    monkeypatch.setattr(effort, "_MOST_BITS", 10_000)
    p = Polynomial.from_exact([Fraction(1, 10**30 + i) for i in range(40)], "chebyshev")
    with pytest.raises(lastbit.LimitError, match="bits"):
        p.evaluate([0.3], derivative=1)
