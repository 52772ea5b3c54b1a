import math
import pickle
import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from flint import fmpq, fmpq_poly
from scipy.interpolate import CubicSpline

from lastbit import InputError, Piecewise, Polynomial, ResultOverflowError, Spline
from lastbit.core import native
from lastbit.exact.algebraic import Algebraic, rational_between
from lastbit.exact.real_roots import real_roots
from lastbit.exact.rounding import nearest, rational
from lastbit.exact.span_zeros import ExactSpan
from spline_oracle import clamped, exact_values


def pieces(shape):
    """Each span's ends, and its polynomial in x from the derivatives at its start."""
    for a, b in pairwise(shape.form.axes[0].breaks.tolist()):
        taylor = (exact_values(shape, [a], [k])[0][0] / math.factorial(k) for k in range(shape.degree + 1))
        p = fmpq_poly([fmpq(c.numerator, c.denominator) for c in taylor])(fmpq_poly([-rational(a), 1]))
        yield rational(a), rational(b), p


def shapes(rng, degree):
    real = sorted(rng.uniform(-1, 1) for _ in range(5))
    for breaks in (
        real,
        [-2, -1, 0, 1, 3, 4],
        sorted([*real, math.nextafter(real[2], 2)]),
        [1.7e9 + x for x in real],
        sorted([0, 1, 2, 3] + [1] * degree + [2] * (degree // 2)),
    ):
        for draw in (lambda: rng.gauss(0, 1), lambda: rng.choice([-2, -1, 0, 0, 0, 1, 1])):
            yield Spline(clamped(breaks, degree), [draw() for _ in range(len(breaks) + degree - 1)], degree)
            table = [[draw() for _ in range(degree + 1)] for _ in breaks[1:]]
            yield Piecewise(breaks, table, rng.choice(["monomial", "bernstein"]))
    yield Spline(sorted(rng.gauss(0, 1) for _ in range(2 * degree + 5)), [draw() for _ in range(degree + 4)], degree)


def check_roots(shape, level):
    parts = [(a, b, p - rational(level)) for a, b, p in pieces(shape)]
    roots, stretches, jumps = [], [], []
    for (a, b, p), left in zip(parts, [None, *(part[2] for part in parts)], strict=False):
        after_stretch = left is not None and left.is_zero()
        if p.is_zero():
            stretches.append((stretches.pop()[0] if after_stretch else nearest(a), nearest(b)))
            continue
        if left is not None and not after_stretch and p(a) != 0 and left(a) * p(a) <= 0:
            jumps.append(nearest(a))
        for root in real_roots(p, (a, b)):
            count = root.multiplicity
            if root.compare(Algebraic.of(a)) == 0 and left is not None and left(a) == 0:
                if after_stretch:
                    continue
                count = min(count, real_roots(left, (a, a))[0].multiplicity)
            if root.compare(Algebraic.of(b)) < 0 or b == parts[-1][1]:
                roots.append((root.rounded(), count))
    found = shape.roots(level)
    assert ([(r.value, r.multiplicity) for r in found], found.stretches, found.jumps) == (roots, stretches, jumps)


def check_extrema(shape):
    """Against a walk over the places where the slope vanishes, and samples between them."""
    walk, end = [], 0  # place, value, and the direction taken to get there
    for a, b, p in pieces(shape):
        walk.append((nearest(a), nearest(p(a)), int(p(a) > end) - int(p(a) < end)))
        slope, end = p.derivative(), p(b)
        ends = Algebraic.of(a), Algebraic.of(b)
        inner = [x for x in real_roots(slope, (a, b)) if ends[0] < x < ends[1]]
        for x, y in pairwise([ends[0], *inner, ends[1]]):
            rise = slope(rational_between(x, y))
            walk.append((y.rounded(), y.rounded(p), int(rise > 0) - int(rise < 0)))
    expected, heading, start, until = {1: [], -1: []}, 0, walk[0][:2], walk[0][0]
    for at, value, move in walk[1:]:
        if move:
            if move != heading:
                expected[move].append((*start, until))
            heading, start = move, (at, value)
        until = at
    for move in (1, -1):
        if move != heading:
            expected[move].append((*start, until))
    found = shape.extrema()
    for listed, move in ((found.minima, 1), (found.maxima, -1)):
        assert [(each.at, each.value, each.until) for each in listed] == expected[move]
    values = [value for _, value, _ in walk]
    assert (found.least.value, found.greatest.value) == (min(values), max(values))


def check_stages_agree(shape, order, level):
    ends, zeros, _ = native.solve_spans(shape.form.kernel, order, level, 1, 30)
    for span, row in enumerate(ends):
        exact_ends, exact_zeros = ExactSpan(shape.form, span, order, level).solved()
        compared = [0, 1, 3, 4] + [i + 1 for i in (1, 4) if row[i] and not order]
        np.testing.assert_allclose(row[compared], np.array(exact_ends, float)[compared], rtol=1e-9)
        np.testing.assert_allclose(zeros[zeros[:, 0] == span], np.reshape(exact_zeros, (-1, 5)), rtol=1e-9)


@pytest.mark.parametrize("degree", [0, 1, 2, 3, 5])
def test_against_exact_arithmetic(degree):
    rng = random.Random(degree)
    for shape in shapes(rng, degree):
        level = rng.choice([0, 0, 1, 0.1])
        check_roots(shape, level)
        check_extrema(shape)
        check_stages_agree(shape, *rng.choice([(0, level), (1, 0)]))


@pytest.mark.parametrize(("across", "up"), [(1e-310, 1), (4e307, 1e-320), (1, 5e307), (1e-200, 1e-280)])
def test_at_the_ends_of_the_doubles(across, up):
    shape = Spline(across * np.array(clamped([-4, -1, 0.3, 4], 3)), up * np.array([1, -3, 2, -1, 3, -2]), 3)
    check_roots(shape, 0)
    check_extrema(shape)
    check_stages_agree(shape, 0, 0)


@pytest.mark.parametrize("basis", ["monomial", "bernstein"])
@pytest.mark.parametrize("coefficients", [[1, -7, 7, 0.3], [0, 1, -3, 2], [0.25, -1, 1], [1, -1, 1], [1, -2, 0]])
@pytest.mark.parametrize("level", [0, 0.125])
def test_one_piece_is_a_polynomial(basis, coefficients, level):
    found = Piecewise([0, 1], [coefficients], basis).roots(level)
    expected = Polynomial(coefficients, basis).roots([0, 1], level=level)
    assert [root[:3] for root in found] == [root[:3] for root in expected]
    assert [root[3] for root in found] == pytest.approx([root[3] for root in expected], rel=1e-9)


def test_flint_takes_what_the_kernel_leaves():
    shape = Piecewise([-1, 0, 1, 2], [[-1, 3, 0, 0], [2.0**-600, -(2.0**-298), 3, 0], [1, -4, 0, 0]])
    assert np.isnan(native.solve_spans(shape.form.kernel, 0, 0, 1, 30)[0][:, 0]).tolist() == [False, True, False]
    check_roots(shape, 0)
    assert len(shape.roots()) == 4


def test_a_root_that_rounds_to_zero_has_a_bound():
    assert Spline([0, 0, 1e-300, 1e-300], [-1e-300, 1], 1).roots()[0][:2] == (0, 5e-324)
    assert Spline([-1, -1, 2, 2], [-1, 2], 1).roots() == [(0, 0, 1, math.inf)]


def test_double_roots_at_many_knots():
    found = Spline(np.arange(-2.0, 6003), np.resize([0, 0, 1], 6002), 2).roots()
    assert [(root.value, root.multiplicity) for root in found] == [(x, 2) for x in range(0, 6001, 3)]


@pytest.mark.parametrize("level", [2.0**-90, -(2.0**-120), 2.0**-400, 5e-324])
def test_a_near_miss_at_a_knot_is_not_taken_for_a_root_there(level):
    check_roots(Spline(np.arange(-3.0, 9), np.resize([2, -1, 2, 5], 8), 3), level)
    check_roots(Piecewise([1, 4, 5], [[9, -6, 1], [0, 0, 1]]), level)


def test_kinds_of_extrema():
    table = [[0, 1, 0], [1, -1, 0], [0, 0, 0], [0, 2, 0], [1, 0, 1], [2, 2, -2]]
    found = Piecewise(range(7), table).extrema()
    assert found.minima == [(0, 0, "end", 0), (2, 0, "flat", 3), (4, 1, "jump", 4), (6, 2, "end", 6)]
    assert found.maxima == [(1, 1, "corner", 1), (4, 2, "limit", 4), (5.5, 2.5, "stationary", 5.5)]
    assert Spline([0, 0, 2, 2], [3, 3], 1).extrema() == ([flat := (0, 3, "flat", 2)], [flat], flat, flat)


def test_tolerance_hides_the_steps_of_rounded_pieces():
    x = np.linspace(0, 7, 60)
    peer = CubicSpline(x, np.sin(x))
    shape = Piecewise(x, peer.c[::-1].T)
    found = shape.extrema(tolerance=1e-14)
    assert [each.kind for each in found.maxima] == ["stationary", "end"]
    assert found.least == shape.extrema().least
    assert found.least.at == pytest.approx(1.5 * math.pi, abs=1e-4)


def test_results_keep_their_stretches():
    found = Spline([0, 1, 2, 3], [-1, 1, 0], 0).roots()
    assert pickle.loads(pickle.dumps(found)) == found != Spline([0, 1], [1], 0).roots()


def test_refusals():
    line = Spline([0, 0, 1, 1], [0, 1], 1)
    for level in (math.nan, Fraction(1, 3), [1, 2], 10**400):
        with pytest.raises(InputError, match="level"):
            line.roots(level)
    with pytest.raises(InputError, match="tolerance"):
        line.extrema(tolerance=-1)
    with pytest.raises(InputError, match="one number for a value, not 2"):
        Piecewise([0, 1], [[[0, 1], [1, 1]]]).roots()
    with pytest.raises(ResultOverflowError):
        Piecewise([0, 1e200], [[0, 0, 1]]).extrema()
