"""Intersections of rational Bézier curves and NURBS curves."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import lastbit
from lastbit import Curve, SplineCurve
from lastbit.exact.curves import ExactCurve
from lastbit.geometry.intersection import _exactly

# Exactly on the circle of radius 5 about the origin.
QUARTER = Curve([[5, 0], [5, 5], [0, 5]], [1, 1, 2])
LOOP = [[0, 0], [3, 2], [-1, 2], [2, 0]]


def places(found):
    return [(at.s, at.t, at.point, at.transversal) for at in found.points]


def test_a_line_crosses_and_touches_a_circle():
    assert places(QUARTER.intersect([[0, 0], [6, 8]])) == [(0.5, 0.5, (3, 4), True)]
    assert places(QUARTER.intersect([[7, 1], [-1, 7]])) == [(0.5, 0.5, (3, 4), False)]
    (diagonal,) = QUARTER.intersect([[0, 0], [5, 5]]).points
    assert (diagonal.t, diagonal.point) == (math.sqrt(0.5), (math.sqrt(12.5),) * 2)


def test_arcs_of_one_circle_share_a_stretch():
    turned = Curve([[3, 4], [-1, 7], [-4, 3]], [1, 1, 2])
    assert QUARTER.intersect(turned) == ([], [((0.5, 1), (0, 1 / 3))], [])
    assert QUARTER.intersect(Curve(QUARTER.control_points, [2, 1, 1])) == ([], [((0, 1), (0, 1))], [])
    assert places(QUARTER.intersect(Curve([[0, 5], [-5, 5], [-5, 0]], [1, 1, 2]))) == [(1, 0, (0, 5), False)]


def test_a_whole_circle_in_one_curve_has_every_level():
    whole = Curve([[0, -5], [20, -5], [10, 15], [-10, 15], [-20, -5], [0, -5]], [5, 1, 1, 1, 1, 5])
    assert places(whole.intersect()) == [(0, 1, (0, -5), False)]
    assert whole.intersect(whole).overlaps == [((0, 1), (0, 1))]
    for x, y in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
        found = Curve(QUARTER.control_points * [x, y], QUARTER.weights).intersect(whole)
        assert [overlap.s for overlap in found.overlaps] == [(0, 1)]
        assert len(found.points) == (y < 0)


def test_weights_that_only_change_the_speed_change_no_point():
    rng = np.random.default_rng(1)
    for degree in (1, 2, 3, 4):
        a, b = rng.random((2, degree + 1, 2))
        plain = Curve(a).intersect(b).points
        faster = Curve(a, 2.0 ** np.arange(degree + 1)).intersect(Curve(b, 3.0 ** np.arange(degree + 1))).points
        assert [at.point for at in faster] == [at.point for at in plain]
    (node,) = Curve(LOOP, [1, 2, 4, 8]).intersect().points
    assert node.point == Curve(LOOP).intersect().points[0].point


def test_contacts_with_a_circle():
    (near,) = QUARTER.intersect([[6, -1], [6, 4]], tolerance=2).contacts
    assert (near.s, near.distance) == ((0, 1 / 3), 1)
    wider = Curve(QUARTER.control_points * 1.25, [2, 1, 1])
    assert QUARTER.intersect(wider, tolerance=1.25).contacts == [((0, 1), (0, 1), 1.25)]
    assert QUARTER.intersect(wider, tolerance=1.2499).contacts == []
    assert QUARTER.intersect([[0, 0], [-1, -1]], tolerance=5).contacts == [((0, 1), (0, 0), 5)]


def test_a_batch_mixes_rational_and_polynomial_curves():
    firsts = [LOOP, QUARTER, Curve(LOOP, [3] * 4), QUARTER, [[0, 0], [9, 9]]]
    seconds = [None, [[0, 0], [6, 8]], None, QUARTER, QUARTER]
    batch = lastbit.intersect_curves(firsts, seconds)
    assert list(batch) == [lastbit.intersect_curves([a], [b])[0] for a, b in zip(firsts, seconds, strict=True)]
    assert batch[0] == batch[2]
    assert [len(each.points) for each in batch] == [1, 1, 1, 0, 1]


def piece(curve, start, end, pace):
    """The exact part between two parameters, with `pace` as a Möbius map. None unless its weights are positive."""
    rows = zip(curve.control_points.tolist(), curve.weights.tolist(), strict=True)
    net = [np.array([Fraction(x * w), Fraction(y * w), Fraction(w)]) for (x, y), w in rows]
    lifted = []
    for i in range(len(net)):
        row = net
        for t in [start] * (curve.degree - i) + [end] * i:
            row = [(1 - t) * a + t * b for a, b in pairwise(row)]
        lifted.append(row[0] * pace**i)
    if min(w for _, _, w in lifted) <= 0:
        return None
    return [(x / w, y / w) for x, y, w in lifted], [float(w) for _, _, w in lifted]


def on_one_curve(rng, degree):
    while True:
        curve = Curve(rng.integers(-3, 4, (degree + 1, 2)), rng.integers(1, 4, degree + 1))
        parts = [piece(curve, *map(Fraction, rng.integers(-2, 5, 2) / 2), int(rng.integers(1, 4))) for _ in range(2)]
        if all(parts):
            scale = math.lcm(*(c.denominator for points, _ in parts for point in points for c in point))
            if scale < 2**40:
                return [Curve((np.array(points) * scale).astype(float), weights) for points, weights in parts]


def random_pair(rng, kind):
    m, n = rng.integers(1, 4, 2)
    if kind == "on one curve":
        return on_one_curve(rng, m)
    if kind == "whole numbers":
        return [Curve(rng.integers(-2, 3, (k + 1, 2)), rng.integers(1, 4, k + 1)) for k in (m, n)]
    a, b = (Curve(rng.random((k + 1, 2)), 10 ** rng.uniform(-1.5, 1.5, k + 1)) for k in (m, n + rng.integers(2)))
    if kind == "rounded copy":
        return a, a.restrict(rng.random(2))
    if kind == "smooth join":
        before, end = a.control_points[-2:]
        return a, Curve([end, end + 0.3 * (end - before), *b.control_points[2:]], b.weights)
    if kind == "itself":
        return Curve(LOOP + rng.integers(-1, 2, (4, 2)), rng.integers(1, 5, 4)), None
    return a, b


def check_against_algebra(pairs):
    batch = lastbit.intersect_curves(*zip(*pairs, strict=True))
    for pair, found in zip(pairs, batch, strict=True):
        rows, overlaps = _exactly(*(each and ExactCurve.of(each.control_points, each.weights) for each in pair))
        assert [(at.s, at.t, *at.point, at.transversal) for at in found.points] == [row[:5] for row in rows], pair
        assert [at.condition_number for at in found.points] == pytest.approx([row[5] for row in rows], rel=1e-5), pair
        assert found.overlaps == overlaps, pair
    return batch


KINDS = ["ordinary", "whole numbers", "on one curve", "rounded copy", "smooth join", "itself"]


@pytest.mark.parametrize("kind", KINDS)
def test_the_kernel_agrees_with_exact_algebra(kind):
    rng = np.random.default_rng(2)
    batch = check_against_algebra([random_pair(rng, kind) for _ in range(30)])
    assert len(batch.table) + len(batch.overlaps) >= 8
    assert batch.exact_pairs <= (0 if kind == "ordinary" else 12)


def test_a_condition_number_counts_the_weighted_terms():
    # At (3, 4) the tangents are (-6.4, 4.8) and (6, 8), and the terms sum to 6 in x and 8 in y.
    expected = math.sqrt((36 * (4.8**2 + 64) + 64 * (6.4**2 + 36) + 96 * abs(48 - 6.4 * 4.8)) / 0.5) / 80
    assert QUARTER.intersect([[0, 0], [6, 8]]).points[0].condition_number == pytest.approx(expected)


def circle(x=0, y=0, outside="extend"):
    """Of radius 5, exactly."""
    square = np.array([[5, 0], [5, 5], [0, 5], [-5, 5], [-5, 0], [-5, -5], [0, -5], [5, -5], [5, 0]])
    knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]
    return SplineCurve(knots, square + np.array([x, y]), 2, [1, 1, 2, 1, 1, 1, 2, 1, 1], outside=outside)


def test_nurbs_circles():
    assert [at.point for at in circle().intersect(circle(6)).points] == [(3, 4), (3, -4)]
    assert places(circle().intersect(circle(6, 8))) == [(0.5, 2.5, (3, 4), False)]
    assert places(circle().intersect(circle(0, 10))) == [(1, 3, (0, 5), False)]
    assert places(circle().intersect()) == [(0, 4, (5, 0), False)]
    assert circle(outside="periodic").intersect() == ([], [], [])
    turned = Curve([[3, 4], [-1, 7], [-4, 3]], [1, 1, 2])
    assert circle().intersect(turned) == ([], [((0.5, 5 / 3), (0, 1))], [])
    assert turned.intersect(circle()).overlaps == [((0, 1), (0.5, 5 / 3))]


def test_copies_of_a_spline_with_other_weights_are_other_curves():
    points = [[0, 0], [1, 2], [2, 0], [3, 2]]
    a, b = (SplineCurve([0, 0, 0, 1, 2, 2, 2], points, 2, weights) for weights in ([1, 2, 2, 1], [1, 3, 3, 1]))
    assert a.intersect(b).overlaps == []
    assert [at.point for at in a.intersect(b).points] == [(0, 0), (1.5, 1), (3, 2)]


@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_nurbs_agree_with_exact_algebra(degree, monkeypatch):
    rng = np.random.default_rng(degree)
    count = degree + 3
    a, b = (
        SplineCurve(np.sort(rng.random(count + degree + 1)), rng.random((count, 2)), degree, 0.2 + rng.random(count))
        for _ in range(2)
    )
    pairs = [a, a, a], [b, None, [[0, 0.5], [1, 0.5]]]
    quick = lastbit.intersect_curves(*pairs)

    def leave_all(self, seconds, threads):
        spans = [(i, j) for i in range(3) for j in range(next_second[0]) if i <= j or len(next_second) != 2]
        next_second.pop(0)
        return np.empty((0, 10)), np.empty((0, 14)), np.array(spans), seconds

    next_second = [3, 3, 1]
    monkeypatch.setattr(lastbit.core.native.SpanPairs, "meet", leave_all)
    slow = lastbit.intersect_curves(*pairs)
    assert (quick.exact_pairs, slow.exact_pairs) == (0, 3)
    assert quick.table[:, :5].tolist() == slow.table[:, :5].tolist()
    assert quick.table[:, 5] == pytest.approx(slow.table[:, 5], rel=1e-5)
