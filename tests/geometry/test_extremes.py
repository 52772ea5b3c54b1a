"""Boxes and nearest points, against FLINT's roots in balls of a thousand bits."""

import math
from fractions import Fraction
from itertools import pairwise, product

import numpy as np
import pytest
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from lastbit import Curve, InputError, LimitError, Path, ResultOverflowError, SplineCurve, settings
from lastbit.core import segments

U = fmpq_poly([0, 1])
ARCH, CUSP = [[0, 0], [1, 3], [3, 3], [4, 0]], [[0, 0], [2, 2], [0, 2], [2, 0]]
QUARTER = [[5, 0], [5, 5], [0, 5]], [1, 1, 2]


def exact(x):
    return fmpq(*float(x).as_integer_ratio())


def rounded(x):
    """A ball this narrow that holds a tie, or zero, is taken to be it."""
    if x.contains(0):
        return 0.0
    mantissa, exponent = map(int, x.mid().man_exp())
    spare = max(mantissa.bit_length() - 300, 0)
    return float(round(Fraction(mantissa, 2**spare)) * Fraction(2) ** (exponent + spare))


def spans(knots, points, degree, weights):
    """Each span's parameter, numerators and denominator, by de Boor's algorithm on polynomials."""
    knots, weights = list(map(exact, knots)), list(map(exact, [1] * len(points) if weights is None else weights))
    net = [[fmpq_poly([exact(x) * w]) for x in [*point, 1]] for point, w in zip(points, weights, strict=True)]
    for i in range(degree, len(points)):
        if knots[i] < knots[i + 1]:
            t, row = knots[i] + (knots[i + 1] - knots[i]) * U, net[i - degree : i + 1]
            for left in range(degree, 0, -1):
                shares = [(t - knots[j - left]) / (knots[j] - knots[j - left]) for j in range(i + 1, i + 1 + left)]
                row = [
                    [a + (b - a) * share for a, b in zip(*pair, strict=True)]
                    for pair, share in zip(pairwise(row), shares, strict=True)
                ]
            yield t, row[0][:-1], row[0][-1]


def bezier_span(points, weights):
    return next(spans([0] * len(points) + [1] * len(points), points, len(points) - 1, weights))


def links_of(shape):
    if isinstance(shape, Curve):
        return [bezier_span(shape.control_points, shape.weights)]
    if isinstance(shape, SplineCurve):
        return list(spans(shape.knots, shape.control_points, shape.degree, shape.weights))
    return [
        bezier_span(row[segments.POINTS].reshape(4, 2)[: n + 1], row[segments.WEIGHTS] if n == 2 else None)
        for row, n in zip(shape.table, shape.table[:, segments.DEGREE].astype(int).tolist(), strict=True)
    ]


def places(slope):
    roots = [] if slope.is_zero() else [z.real for z, _ in slope.complex_roots() if z.imag == 0]
    return [arb(0), *sorted(u for u in roots if 0 < u < 1), arb(1)]


def at(p, u):
    return arb_poly(p)(u)


def velocity(x, w):
    return x.derivative() * w - x * w.derivative()


def true_nearest(links, point):
    found = []
    for index, (t, xs, w) in enumerate(links):
        gaps = [x - exact(p) * w for x, p in zip(xs, point, strict=True)]
        for u in places(sum(gap * velocity(gap, w) for gap in gaps)):
            found.append((at(sum(gap**2 for gap in gaps), u) / at(w, u) ** 2, at(t, u), index))
    square, t, index = next(one for one in found if not any(other[0] < one[0] for other in found))
    return rounded(t), 0.0 if square.contains(0) else rounded(square.sqrt()), index


def check(shape, points, bits=1000):
    links, found = links_of(shape), shape.nearest(points)
    with ctx.workprec(bits):
        reached = [
            [rounded(at(xs[k], u) / at(w, u)) for _, xs, w in links for u in places(velocity(xs[k], w))]
            for k in range(len(points[0]))
        ]
        assert shape.box().tolist() == [list(map(min, reached)), list(map(max, reached))]
        for point, *answer in zip(points, *found, strict=True):
            assert tuple(answer) == true_nearest(links, point)[: len(answer)], point


def grid(low, high):
    return list(product(range(low, high + 1), repeat=2))


@pytest.mark.parametrize(("degree", "dimension"), [(0, 2), (1, 3), (2, 1), (2, 2), (3, 2), (3, 5), (6, 2)])
@pytest.mark.parametrize("rational", [False, True])
def test_random_curves(degree, dimension, rational):
    rng = np.random.default_rng([degree, dimension])
    curve = Curve(rng.normal(size=(degree + 1, dimension)), rng.uniform(0.2, 3, degree + 1) if rational else None)
    check(curve, [*rng.normal(size=(5, dimension)), *curve([0, 0.3, 0.5, 1])])


@pytest.mark.parametrize(
    ("points", "weights"),
    [
        (ARCH, None),
        (CUSP, None),
        QUARTER,
        ([[0, 0], [0, 0], [3, 3], [3, 3]], None),
        ([[0, 0], [6, 4], [-2, 4], [4, 0]], None),
        ([[0, 0], [6, 3], [0, 6], [0, 0]], None),
        ([[0, 0], [7, 14], [-5, -10], [3, 6]], None),
        # A parabola traced unevenly: its mirror images are equally near, but at no mirrored parameters.
        ([[0, 4], [2, -4], [4, 4]], [1, 3, 9]),
    ],
)
def test_whole_numbers(points, weights):
    check(Curve(points, weights), grid(-1, 4))


@pytest.mark.parametrize("nudge", [0, 1e-60, -1e-25])
def test_a_tie_is_broken_by_any_difference(nudge):
    check(Curve([[-2, 4], [0, -4], [2, 4]], [1, 3, 9]), [[nudge, 3]])
    check(Curve(*QUARTER), [[nudge, 0], [0, nudge]])
    check(Curve(np.subtract(CUSP, [1, 1.5])), [[nudge, nudge], [0, -abs(nudge)]], bits=1500)


@pytest.mark.parametrize("scale", [5e-324, 1e-310, 1e-200, 1e200, 1e307])
def test_any_scale(scale):
    check(Curve(np.multiply(ARCH, scale), [1, 2, 5, 1]), np.multiply([[2, 1], [1, 5], [-3, 1]], scale))
    check(Curve(ARCH), [[scale, scale], [2, -scale]], bits=4000)


def test_a_distance_half_way_between_doubles_goes_to_the_even_one():
    assert Curve([[0, -1], [4, -1]]).nearest([[1, 2**53], [1, 2**53 + 2]]).distances.tolist() == [2**53, 2**53 + 4]


@pytest.mark.parametrize("degree", [0, 1, 2, 3])
@pytest.mark.parametrize("rational", [False, True])
def test_splines_with_open_ends_corners_and_jumps(degree, rational):
    rng = np.random.default_rng(degree)
    weights = rng.integers(1, 4, 7) if rational else None
    check(SplineCurve(np.sort(rng.normal(size=8 + degree)), rng.normal(size=(7, 3)), degree, weights), np.eye(3))
    knots = [-4, -3, -3, -2, 0, 0, 0, 1, 3, 4, 4][: 8 + degree]
    check(SplineCurve(knots, rng.integers(-2, 3, (7, 2)), degree, weights), grid(-1, 1))


@pytest.mark.parametrize(
    "data", ["M-2-2H2V2H-2Z", "M2 0A2 2 0 0 1-2 0A2 2 0 0 1 2 0Z", "M0 0C1 3 3 3 2 0M0 0C-1 3-3 3-2 0M1-2Q0 1-1-2"]
)
def test_paths(data):
    check(Path.from_svg(data), grid(-2, 2))


def test_batches_agree_with_single_points_over_many_spans():
    rng = np.random.default_rng(5)
    curve = SplineCurve(np.arange(304), rng.normal(size=(300, 2)).cumsum(axis=0), 3)
    points, dense = rng.normal(size=(10, 20, 2)) * 10, curve(np.linspace(3, 300, 5000))
    t, distances = curve.nearest(points)
    assert [tuple(curve.nearest(point)) for point in points[3]] == list(zip(t[3], distances[3], strict=True))
    assert np.allclose(np.linalg.norm(curve(t) - points, axis=-1), distances)
    assert (distances <= np.linalg.norm(points[:, :, None] - dense, axis=-1).min(axis=-1) + 1e-12).all()
    assert curve.nearest([]).t.shape == (0,)


def test_ordinary_points_need_no_exact_algebra():
    rng = np.random.default_rng(6)
    curve = Curve(rng.normal(size=(4, 2)), [1, 2, 3, 1])
    with settings.override(max_exact_seconds=1e-12):
        assert curve.nearest(rng.normal(size=(2000, 2))).distances.min() > 0
        with pytest.raises(LimitError, match=r"points: .*LASTBIT_MAX_EXACT_SECONDS"):
            Curve(*QUARTER).nearest([0, 0])


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: Curve(ARCH).nearest([[1, 2, 3]]), InputError, "points: needs 2 coordinates"),
        (lambda: Curve(ARCH).nearest(1), InputError, "points: needs 2 coordinates"),
        (lambda: Curve(ARCH).nearest([[1, math.nan]]), InputError, r"points\[0\]\[1\]: must be finite"),
        (lambda: Curve(ARCH, basis="monomial").box(), InputError, "basis: .*bernstein"),
        (lambda: Curve(np.ones((52, 2))).box(), LimitError, "control_points: degree 51"),
        (lambda: Path.from_svg("").box(), InputError, "path: is empty"),
        (lambda: Curve([[1e308], [1.5e308]]).nearest([[0], [-1e308]]), ResultOverflowError, r"points\[1\]"),
    ],
)
def test_refusals(call, kind, message):
    with pytest.raises(kind, match=message):
        call()
