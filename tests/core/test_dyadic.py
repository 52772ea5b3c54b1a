"""The kernels' exact numbers, against Python's fractions."""

import math
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from lastbit.core import native

DOUBLES = st.one_of(
    st.floats(allow_nan=False, allow_infinity=False),
    st.builds(math.ldexp, st.sampled_from([1, -1, 3, 2**53 - 1, 1 - 2**53]), st.integers(-200, 200)),
)
NUMBERS = st.recursive(
    DOUBLES.map(lambda x: (native.Dyadic(x), Fraction(x))),
    lambda parts: st.builds(
        lambda name, a, b: tuple(getattr(x, name)(y) for x, y in zip(a, b, strict=True)),
        st.sampled_from(["__add__", "__sub__", "__mul__"]),
        parts,
        parts,
    ),
    max_leaves=8,
)


def nearest(x):
    try:
        return float(x)
    except OverflowError:
        return math.inf if x > 0 else -math.inf


@settings(max_examples=600)
@given(NUMBERS, NUMBERS, st.sampled_from([-1080, -1074, -1050, -1022, 0, 1023, 1024]))
def test_arithmetic_is_exact_and_rounds_once(first, second, size):
    (a, x), (b, y) = first, second
    exponent = size - x.numerator.bit_length() + x.denominator.bit_length()
    assert a.nearest(exponent) == nearest(x * Fraction(2) ** exponent)
    assert (a - native.Dyadic(a.nearest(0)) if abs(x) < 1e308 else a).nearest(0) == nearest(
        x - Fraction(float(x)) if abs(x) < 1e308 else x
    )
    assert a.compare(b) == (x > y) - (x < y)
    if y:
        assert a.nearest_ratio(b, 0) == nearest(x / y)
        assert (a * b).nearest_ratio(b, exponent) == a.nearest(exponent)
        assert (a * b).exact_quotient(b).compare(a) == 0
