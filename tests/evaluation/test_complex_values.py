"""Complex values against exact arithmetic on each function's powers."""

import math
import pickle
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from flint import arb, fmpq, fmpq_poly

import lastbit
from lastbit import Polynomial
from lastbit.evaluation import complex_values
from lastbit.exact.conversion import from_monomial, to_monomial
from lastbit.exact.rounding import nearest, rational
from machines import everywhere

FAMILIES = {
    **{name: {} for name in ("monomial", "bernstein", "vs", "chebyshev", "legendre", "wang_ball", "dp")},
    **{name: {} for name in ("hermite", "hermite_e", "chebyshev_u")},
    "laguerre": {"alpha": 0.3},
    "gegenbauer": {"alpha": -0.25},
    "jacobi": {"alpha": 2.5, "beta": -0.7},
}
ORDINARY = [0, 1, -1, 1j, 0.5, 0.3, 0.7j, 2 + 3j, 1 + 1j, 0.1 + 0.1j, 0.3 + 1e-100j, np.exp(1j * np.pi), 5, 5 + 0.1j]


@cache
def functions(space):
    return [to_monomial(space, [fmpq(i == k) for i in range(space.terms)]) for k in range(space.terms)]


def truth(p, z, imaginary):
    series = p.series
    x, y = series.offset + series.scale * rational(z.real), series.scale * rational(z.imag)
    vanishing, re, im, size = fmpq_poly([x * x + y * y, -2 * x, 1]), fmpq(0), fmpq(0), arb(0)
    for a, b, function in zip(series.coefficients, imaginary, functions(series.space), strict=True):
        rest = function % vanishing
        u, v = rest[0] + rest[1] * x, rest[1] * y
        re, im, size = re + a * u - b * v, im + a * v + b * u, size + arb((a * a + b * b) * (u * u + v * v)).sqrt()
    return re, im, float(size / arb(re * re + im * im).sqrt()) if re or im else math.inf


def check(p, z, imaginary=None):
    z = np.array(z, complex)
    given = [fmpq(0)] * (p.degree + 1) if imaginary is None else [*map(rational, imaginary)]
    exact = [truth(p, point, given) for point in z]
    values = np.array([complex(nearest(re), nearest(im)) for re, im, _ in exact])
    bounds = [[max(math.ulp(nearest(x)) / 2, 5e-324) if x else 0 for x in row[:2]] for row in exact]
    for result in everywhere(lambda: p.evaluate_complex(z, imaginary)):
        assert result.values.tobytes() == values.tobytes()
        assert result.error_bounds.view(float).reshape(-1, 2).tolist() == bounds
        np.testing.assert_allclose(result.condition_numbers, [row[2] for row in exact], rtol=1e-9)
        assert sum(result.stages.values()) == len(z)
    return result.stages


def scattered(rng, count):
    return rng.uniform(-1, 1, count) + 1j * rng.uniform(-1, 1, count)


@pytest.mark.parametrize("basis", FAMILIES)
@pytest.mark.parametrize("domain", [None, [0, 10], [0.7, -0.1]])
def test_every_basis(rng, basis, domain):
    for n in (0, 1, 2, 7, 20):
        p = Polynomial(rng.uniform(-1, 1, n + 1), basis, domain=domain, **FAMILIES[basis])
        check(p, ORDINARY)
        stages = check(p, scattered(rng, 5), rng.uniform(-1, 1, n + 1))
        assert n < 7 or stages["compensated"] == 5


@pytest.mark.parametrize("basis", FAMILIES)
def test_high_degrees_stay_in_the_first_stage(rng, basis):
    p = Polynomial(rng.uniform(-1, 1, 61), basis, domain=[0, 3], **FAMILIES[basis])
    assert check(p, [0.3, 2.9, 1.1 + 0.01j, 2 - 1j])["compensated"] >= 3
    check(p, [0, 1.5, 3, 1.5 + 1j, 0.4 + 1e-30j], rng.uniform(-1, 1, 61))


@pytest.mark.parametrize(("basis", "n"), [("monomial", 20), ("monomial", 60), ("chebyshev", 20), ("legendre", 50)])
def test_computed_roots_need_no_exact_numbers(rng, basis, n):
    family = getattr(np.polynomial, "Polynomial" if basis == "monomial" else basis.title())
    c = rng.uniform(-1, 1, n + 1) + 1j * rng.uniform(-1, 1, n + 1)
    assert check(Polynomial(c.real, basis), family(c.real).roots()[::2])["exact"] == 0
    assert check(Polynomial(c.real, basis), family(c).roots()[::2], c.imag)["exact"] == 0


@pytest.mark.parametrize("basis", ["monomial", "bernstein", "chebyshev", "laguerre", "wang_ball"])
def test_each_stage_gives_way_as_a_multiple_root_comes_near(basis):
    plain = Polynomial.from_exact([0] * 13, basis)
    powers = fmpq_poly([fmpq(5, 16), -1, 1]) ** 6 / 3
    c = from_monomial(plain.space, powers, 12)
    stages = check(Polynomial.from_exact(c, basis), 0.5 + 0.25j + (0.6 + 0.7j) * 0.5 ** np.arange(56))
    assert all(stages.values())


def test_axes_ties_and_zeros_are_settled_at_once(rng):
    line, whole = np.linspace(-1, 1, 21), np.arange(-6, 7)
    even = Polynomial(rng.uniform(-1, 1, 11) * (np.arange(11) % 2 == 0), "chebyshev")
    assert check(even, [*line, *(1j * line)])["compensated"] == 42
    grid = (whole[:, None] + 1j * whole).ravel()
    assert check(Polynomial([4, 0, 0, 0, 1], "monomial"), grid)["compensated"] == len(grid)
    assert check(Polynomial([2.0**53, 1], "monomial"), grid, [-(2.0**53), 1])["compensated"] == len(grid)
    assert check(Polynomial(rng.uniform(-1, 1, 11), "monomial"), line + 1e-100j)["compensated"] == 21


def test_hermite_functions_past_the_square_root_of_the_range(rng):
    assert check(Polynomial(rng.uniform(-1, 1, 181), "hermite"), [0.3, 1 + 1j, -4 + 0.1j])["exact"] == 0


def test_one_function_at_its_own_roots():
    check(Polynomial([0] * 15 + [1], "chebyshev"), np.cos(np.pi * (np.arange(15) + 0.5) / 15))
    check(Polynomial([0, 0, 1, 0, 0], "dp"), [0, 1, 1e-200, 1e-9j, 0.5 + 0.75**0.5 * 1j])
    check(Polynomial([1, -2, 3], "pruned", cuts=[["t"], ["0", "t"]]), ORDINARY)


@pytest.mark.parametrize("basis", ["monomial", "bernstein", "legendre", "dp"])
def test_the_ends_of_the_range(rng, basis):
    for size in (5e-324, 1e-310, 1e-200, 1e250):
        p = Polynomial(rng.integers(-9, 10, 4) * size, basis)
        check(p, [0, 0.3 + 0.4j, 1e-320j, 1e-170 + 1e-170j, 1e12 - 1j], [0, 1e-300, 0, size])
    check(Polynomial([1e-300, 1e-300, 1e-300], basis), [1e200j, 1e160 + 1e-160j])
    for domain in ([0, 1e-300], [1e300, 1.5e300], [1e9, 1e9 + 1], [0, 1e-100]):
        check(Polynomial([1, -2, 3], basis, domain=domain), [domain[0], domain[1] * (1 + 0.3j), sum(domain) / 2])
    check(Polynomial.from_exact(["1e-400", "1/3", "1e-350"], basis), [0, 1, 0.1j])


def test_flint_alone_agrees(rng, monkeypatch):
    monkeypatch.setattr(complex_values, "fits_kernels", lambda series: False)
    monkeypatch.setattr(complex_values, "exact_form", lambda series: None)
    for basis, options in FAMILIES.items():
        check(Polynomial([1, 0.1, -3, 2], basis, domain=[0, 3], **options), ORDINARY[:8], [0, 1, 0.5, 0])


def test_shapes_and_options():
    p = Polynomial([1, 0, 1], "monomial")
    one = p.evaluate_complex(1j)
    assert (one.values, one.error_bounds, one.condition_numbers) == (0, 0, math.inf)
    z = np.arange(24).reshape(2, 3, 4).transpose(2, 0, 1) * (1 + 2j)
    for given in (z, z.tolist(), z.astype(np.complex64), z.astype(object), z.astype(">c16")):
        np.testing.assert_array_equal(p.evaluate_complex(given).values, z * z + 1, strict=True)
    assert p.evaluate_complex([]).condition_numbers.shape == (0,)
    assert p.evaluate_complex(2, include=[]).error_bounds is None
    assert p.evaluate_complex(3, [Fraction(-3, 10), "0.1", 0]).values == 10
    assert pickle.loads(pickle.dumps(p)).evaluate_complex(2j).values == -3


def test_threads_and_tiles_change_nothing(rng):
    c = rng.uniform(-1, 1, 9)
    p, z = Polynomial(c, "monomial"), np.array([*scattered(rng, 29), *np.roots(c[::-1])])
    short, long = p.evaluate_complex(z), p.evaluate_complex(np.tile(z, 500))
    np.testing.assert_array_equal(long.values, np.tile(short.values, 500))
    np.testing.assert_allclose(long.condition_numbers, np.tile(short.condition_numbers, 500), rtol=1e-9)


@pytest.mark.parametrize(
    ("z", "imaginary", "loc", "said"),
    [
        ([1, complex(0, math.nan)], None, ("z", 1), "finite"),
        ([[math.inf]], None, ("z", 0, 0), "finite"),
        (["1j"], None, ("z",), "numbers only"),
        ([[1], [1, 2]], None, ("z",), "ragged"),
        (np.ma.array([1j], mask=[True]), None, ("z",), "masked"),
        ([1, 1e200j], None, ("z", 1), "overflows"),
        (1, [1, 2], ("imaginary_coefficients",), "needs 3 numbers"),
        (1, [1, 2, 3, 4], ("imaginary_coefficients",), "needs 3 numbers"),
        (1, [1, 2, math.nan], ("imaginary_coefficients", 2), "finite"),
        (1, 3, ("imaginary_coefficients",), "list"),
    ],
)
def test_refusals(z, imaginary, loc, said):
    with pytest.raises(lastbit.LastbitError, match=said) as caught:
        Polynomial([1, 0, 1], "monomial").evaluate_complex(z, imaginary)
    assert caught.value.loc == loc


def test_a_constant_refuses_nan_too():
    with pytest.raises(lastbit.InputError, match="finite"):
        Polynomial([0], "monomial").evaluate_complex(math.nan)
