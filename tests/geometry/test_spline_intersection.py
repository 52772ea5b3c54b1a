"""Spline curves against Bézier curves that they equal, against fractions, and against exact algebra on every pair."""

import math
import os
import random
from fractions import Fraction
from itertools import pairwise, product

import numpy as np
import pytest

import lastbit
from lastbit import Curve, SplineCurve
from lastbit.core.errors import InputError, LimitError
from lastbit.geometry import spline_intersection
from lastbit.geometry.span_joins import joined
from spline_oracle import clamped, exact_values

EFFORT = int(os.environ.get("TEST_EFFORT", "1"))


def polyline(points, **options):
    return SplineCurve(clamped(range(len(points)), 1), points, 1, **options)


def places(result):
    return [(at.s, at.t) for at in result.points]


def whole_points(rng, count, size=3):
    return [[rng.randint(-size, size), rng.randint(-size, size)] for _ in range(count)]


def assert_same(found, expected):
    assert [at[:4] for at in found.points] == [at[:4] for at in expected.points]
    assert found.overlaps == expected.overlaps


def with_knots(points, inner):
    """The Bézier curve as a spline, by blossoming. Short dyadic knots keep it exact."""
    degree = len(points) - 1
    knots, net = clamped([0, *sorted(inner), 1], degree), []
    for i in range(len(knots) - degree - 1):
        row = np.array(points, dtype=float)
        for knot in knots[i + 1 : i + degree + 1]:
            row = (1 - knot) * row[:-1] + knot * row[1:]
        net.append(row[0])
    return SplineCurve(knots, net, degree)


@pytest.mark.parametrize("seed", range(4 * EFFORT))
def test_inserted_knots_change_no_meeting(seed):
    rng = random.Random(seed)
    for _ in range(30):
        a, b = (Curve(whole_points(rng, rng.randint(2, 5), rng.choice([1, 2, 9]))) for _ in range(2))
        if rng.random() < 0.3:
            b = a.restrict(rng.sample([-0.5, 0, 0.25, 0.5, 0.75, 1], 2))
        if any((curve.control_points == curve.control_points[0]).all() for curve in (a, b)):
            continue
        p, q = (with_knots(c.control_points, rng.choices([0.25, 0.5, 0.75], k=rng.randint(0, 4))) for c in (a, b))
        for found in (p.intersect(q), a.intersect(q), p.intersect(b)):
            assert_same(found, a.intersect(b))
        assert_same(p.intersect(), a.intersect())


def random_spline(rng, whole):
    degree = rng.choice([0, 1, 2, 2, 3, 3, 3, 4])
    count = degree + rng.randint(1, 4)
    start, steps = rng.choice([0, -2, 1.7e9]), [0, 1, 1, 1, 3] if whole else [0, 0.1, 0.7, 2**-22]
    knots = start + np.cumsum(rng.choices(steps, k=count + degree + 1))
    knots[count:] += 1
    points = whole_points(rng, count, 2) if whole else [[rng.uniform(-1, 1), rng.uniform(9, 11)] for _ in range(count)]
    scale = rng.choice([1, 1, 1, 2.0**-30, 2.0**300])
    return SplineCurve(knots * scale, points, degree)


def part_of(rng, curve):
    """It has some of the same spans."""
    first, last = sorted(rng.choices(curve.form.axes[0].firsts.tolist(), k=2))
    end = last + curve.degree + 1
    return SplineCurve(curve.knots[first : end + curve.degree + 1], curve.control_points[first:end], curve.degree)


@pytest.mark.parametrize("seed", range(4 * EFFORT))
def test_the_kernel_agrees_with_exact_algebra_on_every_pair_of_spans(seed):
    rng = random.Random(seed)
    for _ in range(12):
        whole = rng.random() < 0.6
        a = random_spline(rng, whole)
        b = rng.choice([None, a, part_of(rng, a), *[random_spline(rng, whole)] * 4])
        forms = a.form, b and b.form
        spans = (range(len(curve.form.axes[0].firsts)) for curve in (a, b or a))
        pairs = [[i, j] for i, j in product(*spans) if b or i <= j]
        table, overlaps = joined(*forms, *spline_intersection._settled(*forms, pairs))
        found = lastbit.intersect_curves([a], [b])
        assert found.table[:, :5].tolist() == table[:, :5].tolist()
        assert found.table[:, 5] == pytest.approx(table[:, 5], rel=1e-5, abs=1e-13)
        assert found[0].overlaps == overlaps


@pytest.mark.parametrize("seed", range(2 * EFFORT))
def test_a_line_through_a_point_at_a_knot_meets_it_once(seed):
    rng = random.Random(seed)
    for degree in range(1, 6):
        net = np.array([[i, rng.randint(-5, 5)] for i in range(degree + 5)]) * math.factorial(degree)
        curve = SplineCurve(range(2 * degree + 6), net, degree)
        for s in range(degree, degree + 6):
            x, y = (value for value, _ in exact_values(curve, [s], [0]))
            (at,) = curve.intersect([[float(x), -1000], [float(x), 2000]]).points
            assert at[:4] == (s, float((y + 1000) / 3000), (x, y), True)


@pytest.mark.parametrize("seed", range(2 * EFFORT))
def test_polylines_cross_where_fractions_say(seed):
    rng = random.Random(seed)
    a, b = ([[rng.random(), rng.random()] for _ in range(20)] for _ in range(2))
    expected = []
    exact = ([np.array([*map(Fraction, point)]) for point in line] for line in (a, b))
    for (i, (p, q)), (j, (u, v)) in product(*(enumerate(pairwise(line)) for line in exact)):
        (ax, ay), (bx, by), (gx, gy) = q - p, v - u, u - p
        s, t = (gx * by - gy * bx) / (ax * by - ay * bx), (gx * ay - gy * ax) / (ax * by - ay * bx)
        if 0 <= s <= 1 and 0 <= t <= 1:
            expected.append((float(i + s), float(j + t), tuple(map(float, p + s * (q - p)))))
    assert len(expected) > 30
    assert [at[:3] for at in polyline(a).intersect(polyline(b)).points] == sorted(expected)


def test_one_span_has_the_condition_of_its_bezier_curve():
    a, b = [[0, 0], [1, 2], [3, 2], [4, 0]], [[0, 0.3], [4, 1]]
    found, expected = with_knots(a, []).intersect(b), Curve(a).intersect(b)
    assert [at[4] for at in found.points] == pytest.approx([at[4] for at in expected.points])


def test_a_knot_at_a_jump_belongs_to_the_span_on_its_right():
    steps = SplineCurve([0, 0, 1, 1, 2, 2], [[0, 0], [1, 0], [1, 1], [2, 1]], 1)
    assert places(steps.intersect([[1, -1], [1, 3]])) == [(1, 0.5)]
    assert steps.intersect([[0, 0], [2, 0]]) == ([], [((0, 1), (0, 0.5))], [])
    assert steps.intersect(steps) == ([], [((0, 2), (0, 2))], [])
    assert steps.intersect() == ([], [], [])


def test_a_jump_too_small_to_show_in_the_parameters_still_parts_two_overlaps():
    curve = SplineCurve([0, 0, 1, 1, 2, 2], [[-1, 0], [0, 0], [1e-30, 0], [1, 0]], 1)
    assert curve.intersect([[-1, 0], [1, 0]]).overlaps == [((0, 1), (0, 0.5)), ((1, 2), (0.5, 1))]


def test_a_closed_curve_has_two_ends_unless_it_is_periodic():
    corners, line = [[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]], [[-1, 1], [1, -1]]
    closed, periodic = polyline(corners), polyline(corners, outside="periodic")
    assert (places(closed.intersect(line)), places(closed.intersect())) == ([(0, 0.5), (4, 0.5)], [(0, 4)])
    assert (places(periodic.intersect(line)), places(periodic.intersect())) == ([(0, 0.5)], [])
    assert periodic.intersect(polyline(corners[::-1], outside="periodic")) == ([], [((0, 4), (4, 0))], [])


def test_long_curves_with_whole_numbers_stay_in_the_kernel():
    count = 400
    wave = SplineCurve(range(count + 4), [[6 * i, (0, 6, 0, -6)[i % 4]] for i in range(count)], 3)
    batch = lastbit.intersect_curves([wave] * 4, [[[0, 0], [4096, 0]], [[0, 4], [4096, 4]], wave, None])
    assert batch.exact_pairs == 0
    assert [(at.s, at.transversal) for at in batch[0].points] == [(s, True) for s in range(4, count + 1, 2)]
    assert [(at.s, at.transversal) for at in batch[1].points] == [(s, False) for s in range(3, count + 1, 4)]
    assert batch[2:] == [([], [((3, count), (3, count))], []), ([], [], [])]


def test_a_copy_of_a_quintic_stays_in_the_kernel():
    rng = np.random.default_rng(0)
    knots, net = np.cumsum(rng.random(66)), np.column_stack([np.arange(60), rng.normal(size=60)])
    batch = lastbit.intersect_curves([SplineCurve(knots, net, 5)], [SplineCurve(knots, net, 5)])
    assert (batch.exact_pairs, batch[0]) == (0, ([], [((knots[5], knots[60]),) * 2], []))


def test_a_curve_that_goes_twice_round_overlaps_itself():
    loop = SplineCurve(range(15), ([[0, 0], [6, 0], [6, 6], [0, 6]] * 3)[:11], 3)
    assert loop.intersect() == ([(3, 11, (5, 1), False, math.inf)], [((3, 7), (7, 11))], [])


def test_a_batch_mixes_kinds_of_curve_and_reports_refusals():
    roof, line = polyline([[0, 0], [2, 2], [4, 0]]), [[0, 1], [4, 1]]
    arc = SplineCurve([0, 0, 0, 1, 1, 1], [[5, 0, 0], [5, 5, 1], [0, 5, 2]], 2)
    batch = lastbit.intersect_curves(
        iter([roof, [[1, 0], [1, 2]], arc, line]), [line, line, line, roof], on_error="report"
    )
    assert [*map(places, batch)] == [[(0.5, 0.25), (1.5, 0.75)], [(0.5, 0.25)], [], [(0.25, 0.5), (0.75, 1.5)]]
    assert list(batch.errors) == [2]


def test_refusals_name_their_cause():
    roof = polyline([[0, 0], [2, 2], [4, 0]])
    for other, cause in [
        (polyline([[0, 0, 0], [1, 1, 1]]), "plane"),
        (lastbit.Spline([0, 0, 1, 1], [0, 1], 1), "not a Spline"),
        ([[0, 0], [1, math.nan]], "finite"),
    ]:
        with pytest.raises(InputError, match=cause) as refusal:
            roof.intersect(other)
        assert refusal.value.loc[0] == "other"
    with pytest.raises(InputError, match="tolerance"):
        roof.intersect(roof, 1e-9)
    with lastbit.settings.override(max_span_pairs=2), pytest.raises(LimitError, match="LASTBIT_MAX_SPAN_PAIRS"):
        roof.intersect(roof)
    with lastbit.settings.override(max_exact_seconds=1e-9), pytest.raises(LimitError, match="MAX_EXACT_SECONDS"):
        roof.intersect([[0, 2], [4, 2]])


def test_overlaps_are_not_joined_across_a_turn_shorter_than_an_ulp():
    # The curve runs along the axis, and goes back for 5e-21 of its parameter at the middle.
    points, line = [[1e-40, 0], [1, 0], [0, 0], [1, 0]], [[0, 0], [1, 0]]
    spline, turn = SplineCurve([0] * 4 + [1] * 4, points, 3), ((0.5, 0.5), (0.5, 0.5))
    assert spline.intersect(line).overlaps == [((0, 0.5), (1e-40, 0.5)), turn, ((0.5, 1), (0.5, 1))]
    assert spline.intersect().overlaps == Curve(points).intersect().overlaps == [turn] * 3
