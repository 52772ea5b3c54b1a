import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lastbit import InputError, LastbitError, eft
from machines import HOSTILE, floating_point_mode
from oracle import U, nearest
from strategies import any_double


def check_exact_or_refused(call, rounded, error):
    """A refusal is right only where no pair of doubles could be the answer."""
    if math.isfinite(rounded) and Fraction(nearest(error(Fraction(rounded)))) == error(Fraction(rounded)):
        with floating_point_mode(HOSTILE):
            high, low = call()
        assert (high, Fraction(low)) == (rounded, error(Fraction(rounded)))
    else:
        with pytest.raises(LastbitError):
            call()


@given(any_double, any_double)
def test_two_sum(a, b):
    check_exact_or_refused(lambda: eft.two_sum(a, b), a + b, lambda s: Fraction(a) + Fraction(b) - s)


@given(any_double, any_double, st.booleans())
def test_two_prod(a, b, fma):
    check_exact_or_refused(lambda: eft.two_prod(a, b, fma=fma), a * b, lambda p: Fraction(a) * Fraction(b) - p)


@given(any_double, any_double.filter(bool))
def test_div_rem(a, b):
    check_exact_or_refused(lambda: eft.div_rem(a, b), a / b, lambda q: Fraction(a) - q * Fraction(b))


@given(st.floats(-1.79e308, 1.79e308))
def test_split_gives_two_short_halves(a):
    halves = eft.split(a)
    assert sum(map(Fraction, halves)) == a
    assert all((math.frexp(half)[0] * 2**26).is_integer() for half in halves)


@given(st.lists(st.floats(-1e100, 1e100), max_size=20), st.integers(1, 5))
def test_sums(terms, k):
    terms += [-term for term in terms[1:]]
    exact, gamma = sum(map(Fraction, terms)), Fraction(2 * len(terms) * U)
    assert sum(map(Fraction, eft.vec_sum(terms))) == exact
    allowed = Fraction(2 * U) * abs(exact) + gamma**k * sum(abs(Fraction(term)) for term in terms)
    assert abs(Fraction(eft.sum_k(terms, k)) - exact) <= allowed


def test_arrays_broadcast():
    high, low = eft.two_sum([[1.0], [2.0]], [2.0**-60, 0])
    np.testing.assert_array_equal([high, low], [[[1, 1], [2, 2]], [[2.0**-60, 0]] * 2])


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: eft.div_rem(1, [2, 0]), r"b\[1\]: must not be zero"),
        (lambda: eft.two_sum(math.nan, 1), "finite"),
        (lambda: eft.two_sum([1, 2], [1, 2, 3]), "broadcast"),
        (lambda: eft.sum_k([1], 0), "at least 1"),
    ],
)
def test_bad_input_is_named(call, said):
    with pytest.raises(InputError, match=said):
        call()
