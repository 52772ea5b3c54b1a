"""What people paste is read as it was meant, with every digit, or refused."""

import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lastbit import LastbitError
from lastbit.exact.numbers import exact_number
from lastbit.formats.any_file import parse
from lastbit.formats.polynomial_text import read_polynomial
from lastbit.formats.tables import Layout


def exactly(text, **layout):
    written = read_polynomial(text, Layout(**layout))
    return [Fraction(str(exact_number(number))) for number in written.numbers], written.basis, written.ordered


def numbers_in(text, points=False, **layout):
    return parse(text.encode(), Layout(**layout), points, lambda _: None).tolist()


@pytest.mark.parametrize(
    "text",
    [
        *("[ 1. -3.  2.]", "array([ 1., -3.,  2.])", "np.array([1, -3, 2], dtype=np.int64)", "(1, -3, 2,)"),
        *("[np.float64(1.0), np.float64(-3.0), np.float64(2.0)]", "p = [1 -3 2];", "p = [1; -3; 2]", "[1 −3 2]'"),
        *(
            "c(1, -3, 2)",
            "p <- c(1L, -3L,\n  2L)",
            "[1]  1 -3\n[3]  2",
            "{1., -30.*^-1, 2.}",
            "Out[3]= {1.`20., -3, 2}",
        ),
        *("Out[1]: array([[ 1.],\n  [-3.],\n  [ 2.]])", "[Fraction(2, 2), Decimal('-3'), '4/2']", "[1,\r\n-3,\r\n2]"),
        *("% fit\np = [1, -3, 2]; % highest first", "const double c[3] = {1, -3, 2};", "coefficients:\n[1 -3 2]"),
        *("1 -3 2", "c(1),c(2),c(3)\n1,-3,2", "p3,2\np2,-3\np1,1", "x\n1\n-3\n2", "0x1p0 -0x1.8p1 0x.8p2"),
    ],
)
def test_a_list_is_its_numbers_and_says_nothing_of_their_meaning(text):
    assert exactly(text) == ([1, -3, 2], None, False)
    assert np.ravel(numbers_in(text)).tolist() == [1, -3, 2]


@pytest.mark.parametrize(
    "text",
    [
        *("0,0\n1,2\n3,0", "[0 0; 1 2; 3 0]", "P = [0, 0\n 1, 2\n 3, 0];", "[[0. 0.]\n [1. 2.]\n [3. 0.]]"),
        *("{{0, 0}, {1, 2}, {3, 0}}", "(0, 0), (1, 2), (3, 0)", "(0,0)\n(1,2)\n(3,0)", "[0 1 3; 0 2 0]'"),
        *("[array([0., 0.]), array([1., 2.]), array([3., 0.])]", "P2,3,0\nP0,0,0\nP1,1,2", "[0 0\n1 2\n3 0]"),
    ],
)
def test_points_keep_their_rows(text):
    assert numbers_in(text, points=True) == [[0, 0], [1, 2], [3, 0]]
    with pytest.raises(LastbitError):
        exactly(text)


def test_labelled_parameters_stay_in_the_order_of_the_file():
    assert numbers_in("run2,5\nrun1,7", prefix="at-") == [[5], [7]]


@pytest.mark.parametrize(
    "text",
    [
        *("2x^2 - 3x + 1", "y = 2*x**2 − 3*x + 1", "1 - 3t + 2t²", "1.0 - 3.0·x +\n2.0·x²", "2x^2-3x+1=0"),
        *(
            "f(w) = 4w^2/2 + -3 w + (2/2)",
            "y = 2E+00x2 - 30E-01x + 1\nR² = 0.99",
            "$2x^{2} - 3x + 1$",
            "2,0x² - 3x + 1",
        ),
        *(
            "x^2, x, 1\n2, -3, 1",
            "```csv\nx^2,x,1\n2,-3,1\n```",
            "1;x;x²\n1;-3;2",
            "x**2 x const\n2 -3 1",
            "x^2,2\nx,-3\n1,1",
            "x^1,x^0,x^2\n-3,1,2",
        ),
        *("term,value\nx^2,2\n1,1\nx,-3", "power,c\n2,2\n1,-3\n0,1", "poly1d([ 2., -3.,  1.])", "x^2: 2\nx: -3\n1: 1"),
        *(repr(np.polynomial.Polynomial([1, -3, 2])), str(np.polynomial.Polynomial([1, -3, 2]))),
    ],
)
def test_powers_mean_monomials(text):
    assert exactly(text) == ([1, -3, 2], "monomial", True)
    with pytest.raises(LastbitError):
        parse(text.replace("power,c", "x^2,x").encode(), Layout(), False, print)


@pytest.mark.parametrize(
    "text",
    [
        "c2,2\nc1,-3\nc0,1",
        "c2,c1,c0\n2,-3,1",
        "c2,4/2\nc1,-3\nc0,1",
        "k,c\n2,2\n1,-3\n0,1",
        "a[1] = -3\na[2] = 2\na[0] = 1",
        "name;value\nc₂;2\nc₁;-3\nc₀;1",
    ],
)
def test_numbered_names_give_the_order_but_no_basis(text):
    assert exactly(text) == ([1, -3, 2], None, True)
    assert not read_polynomial(text, Layout()).warnings


def test_nothing_is_rounded_and_missing_powers_are_zero():
    wanted = [Fraction(1, 10), 0, Fraction(-1, 3), 10**400 + 1]
    for text in ("0.1 0 -1/3 {}", "[0.1, 0, -1/3, {}]", "{}x^3 - x^2/3 + .1", "1,x^2,x^3\n1D-1,-1/3,{}"):
        assert exactly(text.format(wanted[-1]))[0] == wanted
    assert exactly("[np.float32(0.1)]")[0] == [Fraction(float(np.float32(0.1)))]
    assert exactly(repr(np.polynomial.Laguerre([1, 2]))) == ([1, 2], "laguerre", True)
    assert "8 decimals" in read_polynomial(str(np.array([1 / 3, 1])), Layout()).warnings[0]


@given(st.lists(st.integers(-(10**6), 10**6).map(lambda n: n / 8), min_size=2, max_size=40))
def test_whatever_numpy_prints_comes_back(numbers):
    array = np.array(numbers)
    with np.printoptions(precision=17):
        for text in (
            str(array),
            repr(array),
            str(list(array)),
            str(array[:, None]),
            str(np.polynomial.Polynomial(array)),
        ):
            assert [float(number) for number in read_polynomial(text, Layout()).numbers] == numbers


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((show(np.arange(2000.0)), "shortened") for show in (str, repr)),
        (str(np.poly1d([1, -3, 2])), "repr"),
        (repr(np.polynomial.Chebyshev([1, 2], domain=[0, 5])), "--basis chebyshev --domain 0. 5. --window -1. 1."),
        (str(np.polynomial.Chebyshev([1, 2])), "sum of powers"),
        (str(np.polynomial.Polynomial([1, 2], domain=[0, 5])), "sum of powers"),
        *(("Polynomial([1, 2])", "each library"), ("poly1d([1, 2], True)", "meaning"), ("poly([1, 2])", "no plain")),
        *(("[1 - 3 2]", "not a finite"), ("c(1 -3)", "commas"), ("array([1 -3])", "commas"), ("[1,5 2,5]", "both")),
        *(("[1, 2]*3", "list alone"), ("[1, 2", "closing"), ("[1,,2]", "should"), ("[1,005]", "separator")),
        *(("[1+2j, 3]", "real"), ("[nan, 1]", "finite"), ("[1/0]", "zero"), ("[[1, 2], [3]]", "lengths")),
        *(("[1] 1 2\n[4] 3", r"\[3\]"), ("array([1.5], dtype=int)", "type"), ("[" * 30 + "1", "deeply")),
        *(("1 x - 3 x + 2", "twice"), ("2x1 + 3x2", "another variable"), ("x^2 + y", "sum of"), ("x^-1", "sum of")),
        *(("x^1.5", "sum of"), ("(x-1)(x-2)", "sum of"), ("x^2 = 4", "sum of"), ("2^3x", "sum of"), ("1/x", "sum of")),
        *(("x^999999999999", "limit"), ("x+" * 200_000, "limit"), ("1,234x + 1", "--decimal"), ("x 2", "sum of")),
        *(("c3,1\nc1,2\nc0,3", "missing rows"), ("x^2,x,c\n1,2,3", "not all powers"), ("x,1\n1,2", "formula")),
        ("x^2\nx\n1\n2\n-3\n1", "one row"),
        ("[1]" + " " * 99_000 + "[", "closing"),
        *((f"c2,{cell}\nc1,-3\nc0,1", "no plain number") for cell in ("", "NaN", "#DIV/0!", "about 2.5")),
        ("term,c\nx²,n/a\nx,-3\n1,1", "no plain number"),
        ("x^2,x,\n2,-3,1", "one for each"),
        ("c2,2\nc1,-3\nc0,1\nTotal,0", "not all numbered"),
        ("__import__('os').getpid() + x", "sum of"),
    ],
    ids=lambda value: value[:20],
)
def test_what_would_be_a_guess_is_refused(text, cause):
    with pytest.raises(LastbitError, match=cause):
        exactly(text)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *(("1 2 3\n4 5", None), ("1\nabc\n2\n3", None), ("1,,3\n4,5,6", None), ("1.5\n2 3\n4 5", None)),
        *(("1.5x\n2\n3", None), ("[1.5\n2\n3] 4", None), ("a,1\n2,3\n4,5", None), ("$1.50\n2\n3", None)),
        ("c0 = 1\n2\n3", None),
        ("2\n0 0\n1 2", [[0, 0], [1, 2]]),
        ("2024\n0 0\n1 2", [[0, 0], [1, 2]]),
        ("#DATA\n1\n2", [[1], [2]]),
        ("NACA 0012\n1.0 0.0\n0.5 0.1", [[1, 0], [0.5, 0.1]]),
    ],
)
def test_skipping_is_advised_only_where_it_loses_no_data(text, meant):
    with pytest.raises(LastbitError) as refusal:
        numbers_in(text, points=True)
    advice = re.search(r"--skip (\d+)", str(refusal.value))
    assert (advice and numbers_in(text, points=True, skip=int(advice[1]))) == meant
