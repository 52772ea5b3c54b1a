import math
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, acb_poly, ctx, fmpq, fmpq_poly

import lastbit
from lastbit import Polynomial
from lastbit.core import native
from lastbit.exact import balls
from lastbit.exact.rounding import nearest, rational
from lastbit.geometry import complex_roots as search
from machines import everywhere

X = fmpq_poly([0, 1])
WILKINSON = math.prod(X - k for k in range(1, 21))
TIE = 1 + fmpq(1, 2**53)


def exactly(p):
    return Polynomial.from_exact(map(str, p.coeffs()), "monomial")


def listed(roots):
    return [(root.value.real, root.value.imag, root.multiplicity) for root in roots]


def by_flint(real, imaginary=None):
    """For roots with no part that is a tie, or tiny without being zero."""
    with ctx.workprec(1500):
        if imaginary is None:
            found = real.complex_roots()
        else:
            p = acb_poly([acb(real[k], imaginary[k]) for k in range(max(real.degree(), imaginary.degree()) + 1)])
            found = [(z, 1) for z in p.roots(tol=1e-100)]
        return sorted(
            (*(0.0 if x.contains(0) else nearest(balls.ends(x)[0]) for x in (z.real, z.imag)), m) for z, m in found
        )


def powers(numbers):
    return fmpq_poly([rational(c) for c in numbers])


@pytest.fixture(params=["kernel first", "discs alone"])
def either_way(request, monkeypatch):
    if request.param == "discs alone":
        kernel = native.complex_roots_of_integers

        def guesses_only(*arguments):
            rows, guesses = kernel(*arguments)
            return [], guesses or [(row[0], 0) for row in rows]

        monkeypatch.setattr(native, "complex_roots_of_doubles", lambda *_: None)
        monkeypatch.setattr(native, "complex_roots_of_integers", guesses_only)


@pytest.mark.parametrize("n", [1, 2, 3, 7, 20])
@pytest.mark.usefixtures("either_way")
def test_random_polynomials(n):
    rng = random.Random(n)
    for spread in (0, 0, 5, 40):
        real, imaginary = (
            [rng.uniform(-1, 1) * 2.0 ** rng.randint(-spread, spread) for _ in range(n + 1)] for _ in "ri"
        )
        p = Polynomial(real, "monomial")
        assert listed(p.complex_roots()) == by_flint(powers(real))
        assert listed(p.complex_roots(imaginary)) == by_flint(powers(real), powers(imaginary))


@pytest.mark.parametrize(
    "p",
    [
        X**24 - 1,
        X**30 + 2,
        X**3 * (X**2 + X + 1),
        (X**2 + 1) * (X - 3) * (X**2 - 2 * X + 5),
        math.prod(X - k for k in range(-5, 11)),
        powers(map(nearest, WILKINSON.coeffs())),
        (X - 1) ** 2 + fmpq(1, 2**50),
        X**60 - 2**20 * X**59 + 1,
    ],
)
def test_the_kernel_alone_solves_ordinary_polynomials(p):
    assert listed(search.roots_of_powers(np.array([*map(nearest, p.coeffs())]), None)) == by_flint(p)


@pytest.mark.parametrize(
    "p",
    [
        WILKINSON,
        (X**2 + 1) ** 3 * (X**2 - 2 * X + 3) ** 2 * (X - 1) * X**2,
        X**16 - 2 * (1024 * X - 1) ** 2,
        (X**2 + 2) * (X**3 - X + 5),
        (X - fmpq(1, 10)) ** 2,
        (3 * X - 1) ** 2 * (X - fmpq(1, 3) - fmpq(1, 10**30)),
        powers([1e-200, 1, 3, 1e-150]),
    ],
)
@pytest.mark.usefixtures("either_way")
def test_multiple_roots_and_clusters(p):
    assert listed(exactly(p).complex_roots()) == by_flint(p)


@pytest.mark.parametrize(("beyond", "rounded"), [(0, 1.0), (1, 1 + 2.0**-52), (-1, 1.0)])
def test_ties_are_decided_exactly(beyond, rounded):
    h, root = TIE + fmpq(beyond, 2**900), math.sqrt(2)
    assert listed(exactly((X - h) ** 2 + 2).complex_roots()) == [(rounded, -root, 1), (rounded, root, 1)]
    level = (X**2 + 2 + h * h) ** 2 - 8 * X**2
    assert listed(exactly(level).complex_roots()) == [(x, y, 1) for x in (-root, root) for y in (-rounded, rounded)]


def test_a_tiny_part_is_not_taken_for_zero():
    assert [root.value for root in exactly((X - fmpq(1, 2**900)) ** 2 + 1).complex_roots()] == [
        complex(2.0**-900, y) for y in (-1, 1)
    ]
    assert Polynomial([-1, 1], "monomial").complex_roots([-1e-300, 0])[0].value == 1 + 1e-300j
    (root,) = exactly(X - fmpq(1, 2**1100)).complex_roots()
    assert (root.value, root.error_bound) == (0, 5e-324)


@pytest.mark.usefixtures("either_way")
def test_complex_coefficients_with_multiple_and_real_roots():
    rng = random.Random(3)
    for _ in range(25):
        roots = [complex(rng.randint(-1, 1), rng.randint(-1, 1)) for _ in range(rng.randint(1, 7))]
        c = np.polynomial.polynomial.polymul(np.polynomial.polynomial.polyfromroots(roots), [-2, 0, 1]) * (2 + 1j)
        expected = [(z.real, z.imag, roots.count(z)) for z in set(roots)] + [(s * math.sqrt(2), 0, 1) for s in (-1, 1)]
        assert listed(Polynomial(c.real, "monomial").complex_roots(c.imag)) == sorted(expected)


@pytest.mark.parametrize("basis", ["monomial", "bernstein", "vs", "wang_ball", "chebyshev", "hermite", "laguerre"])
@pytest.mark.parametrize("domain", [None, (5, -3), (1.7e9, 1.7e9 + 0.3)])
def test_bases_and_domains(basis, domain):
    rng = random.Random(5)
    p, q = (Polynomial([rng.uniform(-1, 1) for _ in range(8)], basis, domain=domain) for _ in "pq")
    roots = p.complex_roots()
    assert listed(roots) == by_flint(p.series.in_x)
    assert listed(p.complex_roots(q.coefficients)) == by_flint(p.series.in_x, q.series.in_x)
    for x, condition in ((rational(root.value.real), root.condition_number) for root in roots if not root.value.imag):
        assert condition == pytest.approx(nearest(p.series.at(x)[1] / abs(x * p.series.in_x.derivative()(x))), 1e-3)


@pytest.mark.parametrize(("basis", "domain"), [("bernstein", None), ("vs", (2, 7)), ("chebyshev", (1.7e9, 1.7e9 + 1))])
def test_higher_degrees_in_other_bases(basis, domain):
    rng = random.Random(7)
    p = Polynomial([*(rng.uniform(-1, 1) for _ in range(22)), 0], basis, domain=domain)
    assert listed(p.complex_roots()) == by_flint(p.series.in_x)


def test_imaginary_coefficients_are_taken_exactly():
    p = Polynomial([0, 3], "monomial")
    assert p.complex_roots([2**53 + 1, 0])[0].value == complex(0, -(2**53 + 1) // 3)
    assert Polynomial([0, 0, 1], "monomial").complex_roots([0, Fraction(1, 3), 0])[0].value == complex(0, -1 / 3)


@pytest.mark.usefixtures("either_way")
def test_bounds_and_conditions():
    zero, below, above, real = exactly(X * ((X - fmpq(1, 3)) ** 2 + fmpq(1, 49)) * (10 * X - 7)).complex_roots()
    assert zero == (0, 0, 1, math.inf)
    assert (below.error_bound, real.error_bound) == (0.75 * math.ulp(1 / 3), math.ulp(0.7) / 2)
    miss = (Fraction(above.value.real) - Fraction(1, 3)) ** 2 + (Fraction(above.value.imag) - Fraction(1, 7)) ** 2
    assert miss <= Fraction(above.error_bound) ** 2
    assert [root.condition_number for root in exactly(X**2 + 4).complex_roots()] == pytest.approx([1, 1])
    assert exactly((X - 1) ** 2).complex_roots()[0].condition_number == math.inf


def test_constants_and_refusals():
    assert Polynomial([3, 0], "monomial").complex_roots() == Polynomial([1, 1, 1]).complex_roots() == []
    assert listed(Polynomial([0, 0], "monomial").complex_roots([1, 1])) == [(-1, 0, 1)]
    for coefficients, imaginary, said in (
        ([0, 0], None, "zero polynomial"),
        ([1, 2], [1], "imaginary_coefficients"),
        ([1, 2], [1, math.nan], "finite"),
        ([1e300, 1e-300], None, "overflows"),
        ([1] * 202, None, "LASTBIT_MAX_ROOT_DEGREE"),
    ):
        with pytest.raises(lastbit.LastbitError, match=said):
            Polynomial(coefficients, "monomial").complex_roots(imaginary)


@pytest.mark.parametrize("basis", ["monomial", "legendre"])
def test_every_machine_and_mode_gives_the_same_bits(basis):
    for coefficients in ([0.3, -1.1, 0.7, 0.9, 2.3], [1e-310, 1, 0.5, 3]):
        first, *others = everywhere(Polynomial(coefficients, basis).complex_roots)
        assert all(other == first for other in others)
