"""Intersections of rational Bézier curves and NURBS curves."""

import math

import numpy as np

import lastbit
from lastbit import Curve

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
