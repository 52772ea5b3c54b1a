import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import lastbit
from algebra import polynomial, roots_of, to_double
from lastbit.core import native
from machines import HOSTILE, floating_point_mode
from oracle import T, basis_functions
from strategies import nets

BASES = ["bernstein", "monomial", "vs", "chebyshev", "legendre", "wang_ball", "dp"]
ends = st.integers(-8, 8).map(lambda i: i / 4) | st.floats(-3, 3)


def check(coefficients, basis="bernstein", interval=None):
    whole = (-math.inf, math.inf) if basis in ("monomial", "chebyshev", "legendre") else (0, 1)
    expected = [(to_double(x), k) for x, k in roots_of(polynomial(coefficients, basis), *(interval or whole))]
    p = lastbit.Polynomial(coefficients, basis)
    found = p.roots(interval)
    assert [(root.value, root.multiplicity) for root in found] == expected
    assert all(root.error_bound in (max(math.ulp(root.value) / 2, 5e-324), root.value) for root in found)
    with floating_point_mode(HOSTILE):
        again = p.roots(interval)
    assert again == found
    return found


@given(data=st.data(), degree=st.integers(0, 9), basis=st.sampled_from(BASES), interval=st.tuples(ends, ends))
def test_any_coefficients(data, degree, basis, interval):
    coefficients = data.draw(nets((degree + 1,)))
    assume(coefficients.any() and np.ptp(np.frexp(coefficients[coefficients != 0])[1]) < 400)
    check(coefficients, basis, sorted(interval))
    check(coefficients, basis)


@given(roots=st.lists(st.integers(-2, 10), min_size=1, max_size=9), nudge=st.sampled_from([0, 0, 2**-52, -(2**-40)]))
def test_multiple_roots_and_the_clusters_that_they_break_into(roots, nudge):
    p = math.prod((T * 8 - r for r in roots), start=T**0)
    for basis, coefficients in (("monomial", p.c), ("bernstein", p.bernstein())):
        numbers = np.array(coefficients, dtype=float)
        numbers[0] *= 1 + nudge
        check(numbers, basis, (0, 1))


@pytest.mark.parametrize("basis", ["bernstein", "monomial"])
@pytest.mark.parametrize("degree", [8, 20, 60])
def test_ordinary_roots_are_proven_in_floating_point(basis, degree, rng):
    for _ in range(4):
        coefficients = rng.uniform(-1, 1, degree + 1)
        check(coefficients, basis, (0, 1))
        assert native.proven_roots(basis == "bernstein", coefficients, None, 0, 1) is not None


@pytest.mark.parametrize("basis", BASES)
def test_condition_numbers(basis, rng):
    for coefficients in rng.uniform(-1, 1, (5, 8)):
        for root in lastbit.Polynomial(coefficients, basis).roots((-2, 2)):
            terms = [f * Fraction(c) for c, f in zip(coefficients, basis_functions(basis, 7, T), strict=True)]
            size = sum(abs(term(root.value)) for term in terms)
            slope = sum(term.derivative()(root.value) for term in terms)
            assert root.condition_number == pytest.approx(float(size / abs(slope) / abs(root.value)), rel=1e-6)


def test_roots_at_ties_and_at_the_ends_of_the_range():
    # c0 + (c1 - c0) t vanishes halfway between two doubles.
    assert check([-(2.0**53 - 1), 2.0**53 + 2], interval=(0, 1))[0].value == 0.49999999999999994
    assert check([-1.5e-323, 2], "monomial")[0].value == 1e-323
    assert check([-5e-324, 4], "monomial") == [(0, 5e-324, 1, 2)]
    assert [root.value for root in check([1, -1e300, 1], "monomial")] == [1e-300, 1e300]
    assert check([0, 0, 1, 0], interval=(0, 1)) == [(0, 0, 2, math.inf), (1, 2.0**-53, 1, 0)]


def test_two_roots_within_one_ulp_are_both_listed():
    # Mignotte's t^50 - 2 (a t - 1)^2 has two roots about a^-26 apart.
    a = 3.0 * 2**20
    found = lastbit.Polynomial([-2, 4 * a, -2 * a * a] + [0] * 47 + [1], "monomial").roots((0, 1))
    assert [(root.value, root.multiplicity) for root in found] == [(1 / a, 1)] * 2


def test_the_nodes_of_gauss_quadrature():
    found = lastbit.Polynomial([0] * 100 + [1], "legendre").roots()
    assert np.allclose([root.value for root in found], np.polynomial.legendre.leggauss(100)[0], rtol=0, atol=1e-15)


def test_refusals():
    for basis in BASES:
        with pytest.raises(lastbit.InputError, match="zero polynomial"):
            lastbit.Polynomial([0, 0], basis).roots()
    with pytest.raises(lastbit.InputError, match="interval"):
        lastbit.Polynomial([1, -1]).roots((1, 0))
    with pytest.raises(lastbit.LimitError, match="LASTBIT_MAX_ROOT_DEGREE"):
        lastbit.Polynomial([1] * 202).roots()
    with pytest.raises(lastbit.ResultOverflowError):
        lastbit.Polynomial([1e300, 1e-300], "monomial").roots()
    with lastbit.settings.override(max_exact_seconds=1e-9), pytest.raises(lastbit.LimitError, match="EXACT_SECONDS"):
        lastbit.Polynomial([4, 0, -4, 0, 1], "monomial").roots()


@pytest.mark.parametrize("basis", ["monomial", "chebyshev"])
def test_the_root_zero_in_a_lopsided_interval(basis):
    assert 0 in [root.value for root in check([0, -1, 0, 1], basis, (-0.3, 1))]
