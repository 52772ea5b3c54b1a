import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.special
from numpy import polynomial as series

import lastbit
from lastbit import Polynomial, from_object

KINDS = [series.Polynomial, series.Chebyshev, series.Legendre, series.Laguerre, series.Hermite, series.HermiteE]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("options", [{}, {"domain": [0.1, 9]}, {"domain": [5, -3], "window": [0.5, 2]}])
def test_numpys_series(kind, options, rng):
    thing, at = kind(rng.normal(size=7), **options), rng.uniform(0, 5, 20)
    p = from_object(thing)
    np.testing.assert_allclose(p(at), thing(at), rtol=1e-9)
    np.testing.assert_allclose(p.derivative()(at), thing.deriv()(at), rtol=1e-9)
    assert (p.domain is None) == (not options)


def test_a_fit_and_a_subclass():
    class Fit(series.Chebyshev):
        pass

    years = np.arange(1990, 2020)
    (root,) = from_object(Fit.fit(years, years - 2000.5, 1)).roots()
    assert root.value == pytest.approx(2000.5, abs=1e-9)


def test_coefficients_are_taken_exactly():
    third, odd = Fraction(1, 3), 2**53 + 1
    assert from_object(series.Polynomial([third, 10**30 + 1])).exact_coefficients == (third, 10**30 + 1)
    assert from_object(np.poly1d([odd, 2])).exact_coefficients == (2, odd)
    assert from_object(np.poly1d([1 + 0j, 2])) == Polynomial([2, 1], "monomial")
    assert from_object(np.poly1d([1, 2, 3], r=True)) == Polynomial([-6, 11, -6, 1], "monomial")


@pytest.mark.parametrize("family", [scipy.special.legendre, scipy.special.hermite, scipy.special.chebyt])
def test_scipys_orthogonal_polynomials_while_their_coefficients_hold(family):
    for degree in (0, 1, 2, 7):
        assert from_object(family(degree))(0.3) == pytest.approx(family(degree)(0.3), rel=1e-12)
    with pytest.raises(lastbit.InputError, match="name its family"):
        from_object(family(60))


def test_beziers_curves_and_triangles(rng):
    bezier = pytest.importorskip("bezier")
    for dimension in (2, 3, 6):
        curve = bezier.Curve.from_nodes(rng.normal(size=(dimension, 3)))
        np.testing.assert_allclose(from_object(curve)(0.3), curve.evaluate(0.3).ravel(), atol=1e-14)
        triangle = bezier.Triangle.from_nodes(rng.normal(size=(dimension, 10)))
        expected = triangle.evaluate_cartesian(0.2, 0.7).ravel()
        np.testing.assert_allclose(from_object(triangle)([0.2, 0.7]), expected, atol=1e-14)


@pytest.mark.parametrize(
    ("thing", "said"),
    [
        (series.Polynomial([1, 2j]), r"coef\[1\]: is complex"),
        (series.Polynomial([1, np.nan]), "finite"),
        (series.Polynomial(np.array([1, "2"], dtype=object)), "not text"),
        (series.Polynomial([1, 2], domain=[0, 1j]), r"domain\[1\]"),
        (series.Polynomial([1, 2], domain=[0, Fraction(1, 3)]), "doubles"),
        (series.Polynomial([1, 2], domain=[1, 1], window=[1, 1]), "empty"),
        ([1, 2], "cannot read a list"),
    ],
    ids=range(7),
)
def test_what_cannot_be_meant_is_refused(thing, said):
    with pytest.raises(lastbit.InputError, match=said):
        from_object(thing)


@pytest.mark.parametrize("thing", [np.poly1d([1, 2]), scipy.special.legendre(2), series.Chebyshev([1, 2])])
@pytest.mark.parametrize("take", [Polynomial, Polynomial.from_exact, lambda thing: lastbit.newton_root(thing, 0)])
def test_objects_are_not_read_as_lists(thing, take):
    with pytest.raises(lastbit.InputError, match="from_object"):
        take(thing)


def test_no_library_is_imported():
    script = "import sys, numpy, lastbit; lastbit.from_object(numpy.poly1d([1])); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"bezier", "ezdxf", "geomdl", "numpy.polynomial", "scipy.interpolate", "scipy.special", "splinepy"} & {
        *loaded
    }
