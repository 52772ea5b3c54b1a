import math
import pickle
import re
from fractions import Fraction
from itertools import pairwise
from pathlib import Path as File

import numpy as np
import pytest
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from lastbit import Curve, InputError, LimitError, Path, ResultOverflowError, SplineCurve, settings
from lastbit.core import native

T = fmpq_poly([0, 1])
CUSP = [[0, 0], [2, 2], [0, 2], [2, 0]]
QUARTER = [[1, 0], [1, 1], [0, 1]]
CIRCLE = "M5 0A5 5 0 0 1 -5 0A5 5 0 0 1 5 0Z"


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(110):
        yield


def q(x):
    return fmpq(*float(x).as_integer_ratio())


def spans(curve):
    """Each span's ends and its B-splines, by the recurrence of Cox and de Boor."""
    n = curve.degree
    if isinstance(curve, Curve):
        yield 0, 1, [math.comb(n, i) * T**i * (1 - T) ** (n - i) for i in range(n + 1)]
        return
    k = [*map(q, curve.knots)]
    for span in (i for i in range(n, len(k) - n - 1) if k[i] < k[i + 1]):
        row = [fmpq_poly([int(i == span)]) for i in range(len(k) - 1)]
        for d in range(1, n + 1):
            rising = [f * (T - k[i]) / ((k[i + d] - k[i]) or 1) for i, f in enumerate(row)]
            row = [rising[i] + row[i + 1] - rising[i + 1] for i in range(len(row) - 1)]
        yield k[span], k[span + 1], row


def graded(a, b, zeros, depth):
    """Intervals that are no wider than their distance from the zeros."""
    middle = (a + b) / fmpq(2)
    if depth and (abs(zeros - float(middle)) < float(b - a)).any():
        return graded(a, middle, zeros, depth - 1) + graded(middle, b, zeros, depth - 1)
    return [(fmpq(a), fmpq(b))]


def true_length(curve, until=1e300):
    """By Arb's own proven quadrature."""
    weights = [*map(q, np.ones(len(curve.control_points)) if curve.weights is None else curve.weights)]
    total = arb(0)
    for a, b, basis in spans(curve):
        if a >= q(until):
            break
        terms = [w * f for w, f in zip(weights, basis, strict=True)]
        bottom = sum(terms)
        tops = [sum(q(x) * f for x, f in zip(axis, terms, strict=True)) for axis in curve.control_points.T]
        square = sum((top.derivative() * bottom - top * bottom.derivative()) ** 2 for top in tops)
        zeros = np.array([complex(z) for z, _ in square.complex_roots()])
        for low, high in graded(a, min(b, q(until)), zeros, 40):
            local = fmpq_poly([low + high, high - low]) / 2
            s, w = acb_poly(square(local)), acb_poly(bottom(local))

            def speed(u, analytic, s=s, w=w):
                return s(u).sqrt(analytic=analytic) / w(u) ** 2

            total += (
                acb.integral(speed, -1, 1, rel_tol=2.0**-70, abs_tol=2.0**-75 / float(high - low)).real
                * (high - low)
                / 2
            )
    return total


def assert_holds(length, truth):
    assert abs(truth - float(length)) <= length.error_bound <= 0.57 * math.ulp(length)


def assert_places(curve, lengths):
    slack = curve.length() * 2.0**-55
    for wanted, t in zip(lengths, curve.at_length(lengths), strict=True):
        below, above = (true_length(curve, math.nextafter(t, side)) for side in (-math.inf, math.inf))
        assert below - slack <= wanted <= above + slack


def test_the_gauss_rule_is_as_precise_as_it_says():
    text = (File(__file__).parents[2] / "native/lengths/gauss_rule.hpp").read_text(encoding="utf-8")
    rule = np.reshape([*map(float.fromhex, re.findall(r"-?0x[0-9a-f.]+p[-+]\d+", text))], (4, 32))
    with ctx.workprec(200):
        for k, (node, node_low, weight, weight_low) in enumerate(rule.T[::-1].tolist()):
            x, w = arb.legendre_p_root(32, k, weight=True)
            assert abs((x + 1) / 2 - node - node_low) < node * 2.0**-106
            assert abs(w / 2 - weight - weight_low) < weight * 2.0**-106


@pytest.mark.parametrize(
    ("degree", "axes", "rational"), [(2, 2, 0), (3, 2, 0), (3, 3, 1), (1, 2, 1), (7, 5, 0), (6, 2, 1)]
)
def test_random_curves_on_every_instruction_set(rng, degree, axes, rational):
    curve = Curve(rng.normal(size=(degree + 1, axes)) + 1e6, rng.uniform(0.1, 3, degree + 1) if rational else None)
    truth = true_length(curve)
    for name in native.instruction_sets():
        with settings.override(simd=name):
            assert_holds(curve.length(), truth)
    assert_places(curve, rng.uniform(0, curve.length(), 2))


@pytest.mark.parametrize("gap", [1e-3, 1e-7, 1e-14])
def test_nearly_a_cusp(gap):
    curve = Curve([[0, 0], [2, 2], [gap, 2], [2, 0]])
    assert_holds(curve.length(), true_length(curve))
    assert_places(curve, [curve.length() / 2])


@pytest.mark.parametrize("exponent", [0, -1070, -1030, -500, 500, 1020])
def test_a_cusp_at_any_scale(exponent):
    length = Curve(np.ldexp(CUSP, exponent)).length()
    assert abs((4 * arb(2).sqrt() - 2) * arb(2) ** exponent - float(length)) <= length.error_bound <= math.ulp(length)


@pytest.mark.parametrize("order", [[0, 0, 1, 2], [0, 1, 2, 2], [0, 0, 1, 2, 2], [0, 0, 0, 1, 2, 2]])
def test_handles_of_no_length(rng, order):
    curve = Curve(rng.normal(size=(3, 2))[order])
    assert_holds(curve.length(), true_length(curve))
    assert_places(curve, np.multiply([1e-9, 0.4, 1 - 1e-9], curve.length()))


def test_whole_numbers_come_out_whole():
    assert Curve([[0, 0], [3, 4]]).length() == 5
    assert Curve([[0, 0], [0, 0], [3, 4], [3, 4]]).length() == 5
    assert Curve([[0], [4], [0]]).length() == 4
    assert Curve([[1e300, 0], [1e300, 1e-300]]).length() == 1e-300
    assert Curve([[0, 0]] * 12 + [[5, 12]]).length() == 13
    assert Curve([[0, 0], [6, 8]]).at_length([[0, 2.5], [1e-200, 10]]).tolist() == [[0, 0.25], [1e-200 / 10, 1]]
    assert Curve([[0], [4], [0]]).at_length(3.5) == 0.75 + (math.sqrt(0.75) / 2 - 0.25)
    still = Curve([[1, 2]] * 3)
    assert (still.length(), still.length().error_bound, still.at_length(0)) == (0, 0, 0)


@pytest.mark.parametrize("speed", [1, 2.0**-20, 2.0**40, 2.0**-200])
def test_a_circle_at_any_speed(speed):
    curve = Curve(QUARTER, [1, speed, 2 * speed**2])
    assert_holds(curve.length(), arb.pi() / 2)
    if speed <= 1:
        return
    assert curve(curve.at_length(1.0)) == pytest.approx([math.cos(1), math.sin(1)], abs=3e-16)


@pytest.mark.parametrize("degree", [12, 20, 28, 34])
def test_places_are_found_where_precision_runs_short(rng, degree):
    curve = Curve(rng.normal(size=(degree + 1, 2)), 10 ** rng.uniform(-8, 8, degree + 1))
    assert (np.diff(curve.at_length(np.linspace(0, curve.length(), 100))) >= 0).all()


def test_high_degrees_and_other_bases(rng):
    assert Curve(np.sort(np.append(rng.uniform(0, 1, 70), [0, 1]))[:, None]).length() == 1
    curve = Curve(rng.normal(size=(43, 2)))
    assert_holds(curve.length(), true_length(curve))
    assert_places(curve, [curve.length() / 3])
    assert Curve(np.multiply(CUSP, [[1], [3], [3], [1]]), basis="vs").length() == Curve(CUSP).length()


@pytest.mark.parametrize("rational", [False, True])
@pytest.mark.parametrize(
    "knots", [[0] * 4 + [1, 1, 2.5] + [3] * 4, range(-4, 7), [0] * 4 + [1e-30, 1, 1 + 1e-15] + [2] * 4]
)
def test_spline_curves(rng, knots, rational):
    curve = SplineCurve(list(knots), rng.normal(size=(7, 3)), 3, rng.uniform(0.3, 2, 7) if rational else None)
    assert_holds(curve.length(), true_length(curve))
    assert_places(curve, rng.uniform(0, curve.length(), 2))


def test_jumps_and_rests_add_nothing():
    curve = SplineCurve([0, 0, 1, 1, 2, 3, 3], [[0, 0], [3, 4], [9, 9], [9, 9], [9, 7]], 1)
    assert curve.length() == 7
    assert curve.at_length([6, 0, 7, 2.5]).tolist() == [2.5, 0, 3, 0.5]
    assert SplineCurve([0, 1, 2], [[0, 0], [1, 1]], 0).length() == 0


def test_paths():
    assert_holds(Path.from_svg(CIRCLE).length(), 10 * arb.pi())
    path = Path.from_svg("M0 0h3v4z M9 9h2" + "h1" * 3000)
    assert path.length() == 3014
    segments, t = path.at_length([3013.5, 5, 13, 0])
    assert (segments.tolist(), t.tolist()) == ([3003, 1, 3, 0], [0.5, 0.5, 0.5, 0])
    assert Path.from_svg("").length() == 0


def test_a_length_survives_pickling():
    length = Curve(CUSP).length()
    copy = pickle.loads(pickle.dumps(length))
    assert (copy, copy.error_bound) == (length, length.error_bound)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: Curve([[0], [5]]).at_length([1, 5.1]), InputError, r"lengths\[1\]: .* 5.0, not 5.1"),
        (lambda: Curve([[0], [5]]).at_length(-1), InputError, "lengths: must be from 0"),
        (lambda: Curve([[0], [5]]).at_length([math.nan]), InputError, "finite"),
        (lambda: Path.from_svg("").at_length([0]), InputError, "empty path"),
        (lambda: Curve([[-1e308], [1e308]]).length(), ResultOverflowError, "overflows"),
        (lambda: Curve(np.zeros((202, 2))).length(), LimitError, "degree 201"),
        (lambda: Path.from_svg("M0 0H1e200V1e200").area(), ResultOverflowError, "area overflows"),
    ],
)
def test_refusals(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1, 1e12), (1e-160, 0), (1e150, 0)])
def test_areas_of_polynomial_segments_are_correctly_rounded(rng, scale, shift):
    data, twice = "", fmpq()
    for _ in range(3):
        points = (rng.normal(size=(10, 2)) * scale + shift).tolist()
        data += "M{!r} {!r}".format(*points[0])
        for a, b in pairwise([0, 1, 3, 6, 9]):
            data += "LQC"[b - a - 1] + " ".join(f"{x!r} {y!r}" for x, y in points[a + 1 : b + 1])
        for net in [*(points[a : b + 1] for a, b in pairwise([0, 1, 3, 6, 9])), [points[9], points[0]]]:
            ((*_, basis),) = spans(Curve(net))
            x, y = (sum(q(c) * f for c, f in zip(axis, basis, strict=True)) for axis in zip(*net, strict=True))
            twice += (x * y.derivative() - y * x.derivative()).integral()(1)
    assert Path.from_svg(data).area() == float(Fraction(int(twice.p), 2 * int(twice.q)))


def test_areas_with_arcs():
    assert Path.from_svg(CIRCLE).area() == float(25 * arb.pi())
    assert Path.from_svg("M4 0A4 2 0 0 0 -4 0").area() == float(-4 * arb.pi())
    backwards = "M5 0A5 5 0 0 0 -5 0A5 5 0 0 0 5 0Z"
    assert Path.from_svg(CIRCLE + backwards).area() == 0
    assert Path.from_svg(CIRCLE + backwards + "M0 0H1e-100V2").area() == 1e-100
    assert Path.from_svg(CIRCLE + backwards + "M1e-40 0A1e-40 1e-40 0 0 1 -1e-40 0").area() == pytest.approx(
        math.pi / 2 * 1e-80, rel=1e-15, abs=0
    )
