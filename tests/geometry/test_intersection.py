import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lastbit
from algebra import isolated_points, partners, polynomial, roots_of, to_double
from machines import HOSTILE, check_auto, floating_point_mode

ARCH = [[0, 0], [1, 2], [3, 2], [4, 0]]
LOOP = [[0, 0], [3, 2], [-1, 2], [2, 0]]
# Inputs on which other libraries were publicly reported to fail, each named by its report.
REPORTED = json.loads((Path(__file__).parents[1] / "data" / "reported.json").read_text())
often = settings(max_examples=settings().max_examples * 4)


def lattice_curves(reach):
    coordinate = st.integers(-reach, reach)
    return st.lists(st.tuples(coordinate, coordinate), min_size=2, max_size=4)


def piece(curve, a, b):
    return lastbit.Curve(curve).restrict([a, b]).control_points.tolist()


def intersect(first, second=None, tolerance=0):
    return lastbit.Curve(first).intersect(second, tolerance)


def check(first, second=None):
    found = intersect(first, second)
    listed = [point[:4] for point in found.points]
    isolated = isolated_points(first, second)
    # Any other point is one where two pieces of one algebraic curve touch.
    touching = [point for point in listed if point not in isolated]
    assert sorted(isolated + touching) == listed
    assert not any(point[3] for point in touching)
    for s, t, *_ in touching:
        gap = lastbit.Curve(first).evaluate(s).values - lastbit.Curve(second or first).evaluate(t).values
        assert np.abs(gap).max() <= 1e-14 * np.abs(first).max()
    for s in (0, 1, *(Fraction(i, 53) for i in range(1, 53, 6))):
        if (expected := partners(first, second or first, s)) is not None:
            expected = [t for t in expected if second or t > float(s)]
            points = [point.t for point in found.points if point.s == s]
            along = [o.t for o in found.overlaps if o.s[0] <= s <= o.s[1]]
            assert all(t in points or any(min(r) <= t <= max(r) for r in along) for t in expected)
            assert set(points) <= set(expected)
            assert s in (0, 1) or len(along) == len(expected) or len(set(map(tuple, first))) == 1
    return found


@often
@given(first=lattice_curves(2), second=lattice_curves(2))
def test_small_integer_control_points(first, second):
    check(first, second)


@given(curve=st.lists(st.tuples(st.integers(-2, 2), st.integers(-2, 2)), min_size=2, max_size=6))
def test_a_curve_with_itself(curve):
    check(curve)


@given(
    first=st.lists(st.integers(-3, 3), min_size=1, max_size=5),
    second=st.lists(st.integers(-3, 3), min_size=1, max_size=5),
)
def test_curves_that_collapse_to_one_line(first, second):
    check([(x, 2 * x + 1) for x in first], [(x, 2 * x + 1) for x in second])


@given(curve=lattice_curves(3), ends=st.lists(st.integers(-2, 6), min_size=4, max_size=4))
def test_two_pieces_of_one_curve(curve, ends):
    a, b, c, d = (end / 4 for end in ends)
    check(piece(curve, a, b), piece(curve, c, d))


@pytest.mark.parametrize(("m", "n"), [(1, 1), (1, 3), (2, 3), (3, 3), (5, 4)])
def test_random_pairs_are_right_and_need_no_exact_algebra(m, n, rng):
    firsts, seconds = rng.uniform(-1, 1, (300, m + 1, 2)), rng.uniform(-1, 1, (300, n + 1, 2))
    batch = lastbit.intersect_curves(firsts, seconds)
    assert batch.exact_pairs == 0
    for first, second, found in zip(firsts[:8].tolist(), seconds.tolist(), batch, strict=False):
        assert [point[:4] for point in found.points] == isolated_points(first, second)


@pytest.mark.parametrize(
    "second",
    [
        [[4, 0], [5, -2], [6, 1]],  # smooth
        [[4, 0], [4, 0], [7, 1], [9, 0]],  # a handle of no length
        [[6, 1], [3, -1], [4, 0]],  # a corner
        [[4, 0], [3, -2], [1, -2], [0, 0]],  # both ends
        [[4, 0], [0, 3]],  # and a crossing
    ],
)
def test_shared_ends_stay_on_the_fast_path(second):
    assert check(ARCH, second).points
    assert lastbit.intersect_curves([ARCH], [second]).exact_pairs == 0


@pytest.mark.parametrize(("gap", "count"), [(0, 1), (2.0**-20, 2), (2.0**-52, 2), (-(2.0**-52), 0)])
def test_no_epsilon_decides_a_count(gap, count):
    assert len(check(ARCH, [[0, 1.5 - gap], [3, 1.5 - gap]]).points) == count


def test_a_tangency_of_high_order_at_irrational_parameters():
    # y = (2x^2 - 1)^3 on [0, 1], times 5 to make the coefficients whole.
    curve = [[i, y] for i, y in enumerate([-5, -5, -3, 1, 3, -5, 5])]
    assert [(p.s, p.transversal) for p in check(curve, [[0, 0], [6, 0]]).points] == [(math.sqrt(0.5), False)]


@pytest.mark.parametrize(
    ("first", "second", "points", "overlaps"),
    [
        (ARCH, ARCH[::-1], [], [((0, 1), (1, 0))]),
        (piece(ARCH, 0, 0.5), piece(ARCH, 0.25, 0.75), [], [((0.5, 1), (0, 0.5))]),
        ([[0, 0], [3, 6], [6, 0]], [[0, 0], [2, 4], [4, 4], [6, 0]], [], [((0, 1), (0, 1))]),
        ([[0, 0], [1, 1]], [[0, 0], [2, 2], [0, 0]], [], [((0, 1), (0, 0.5)), ((0, 1), (1, 0.5))]),
        ([[0, 0], [2, 2], [0, 0]], None, [], [((0, 0.5), (1, 0.5))]),
        ([[0, 0], [2, 2], [0, 0]], [[1, 1], [2, 2]], [(0.5, 0)], []),
        ([[0, 0], [1, 0]], [[0, 0], [0, 0], [2, 0]], [], [((0, 1), (0, math.sqrt(0.5)))]),
        ([[2, 1.5]], ARCH, [], [((0, 1), (0.5, 0.5))]),
        (ARCH, [[2, 1.5]] * 3, [], [((0.5, 0.5), (0, 1))]),
        ([[1, 1]], [[1, 2]], [], []),
        ([[0, 0], [3, 2], [-3, 2], [0, 0]], None, [(0, 1)], []),
    ],
)
def test_overlaps(first, second, points, overlaps):
    found = intersect(first, second)
    assert ([point[:2] for point in found.points], found.overlaps) == (points, overlaps)


def test_two_pieces_of_one_curve_that_overlap_and_also_cross():
    found = check(piece(LOOP, 0, 0.625), piece(LOOP, 0.5, 1))
    assert found.overlaps == [((0.8, 1), (0, 0.25))]
    assert [point.transversal for point in found.points] == [True]


@pytest.mark.parametrize("exponent", [-1040, -664, 664, 1020])
def test_scaling_changes_no_parameter(exponent):
    for second in (LOOP, [[0, 1.5], [3, 1.5]], [[4, 0], [0, 3]], piece(ARCH, 0.25, 0.5)):
        plain, scaled = intersect(ARCH, second), intersect(np.ldexp(ARCH, exponent), np.ldexp(second, exponent))
        assert [(p.s, p.t, p.transversal) for p in scaled.points] == [(p.s, p.t, p.transversal) for p in plain.points]
        assert [p.condition_number for p in scaled.points] == pytest.approx([p.condition_number for p in plain.points])
        assert scaled.overlaps == plain.overlaps


def test_the_condition_number_of_the_thesis():
    (point,) = intersect([[0, 0], [2, 2]], [[0, 2], [0, 2], [4, -2]]).points
    assert point.condition_number == pytest.approx(math.sqrt(202) / 8, rel=1e-12)


def test_a_batch_may_mix_everything():
    firsts = [ARCH, lastbit.Curve(LOOP), ARCH, ARCH, [[0, 0], [1, 1]], ARCH]
    seconds = [[[0, 1.5], [3, 1.5]], None, ARCH, LOOP, [[5, 5], [6, 7]], [[2, 1.5], [9, 9]]]
    with floating_point_mode(HOSTILE):
        batch = lastbit.intersect_curves(firsts, seconds)
    assert batch[:] == [lastbit.intersect_curves([a], [b])[0] for a, b in zip(firsts, seconds, strict=True)]
    assert len(lastbit.intersect_curves([], [])) == 0


@pytest.mark.parametrize("case", REPORTED, ids=lambda case: case["name"])
def test_reported_faults(case):
    given_ = case["input"]
    if "first" in given_:
        found = check(**given_)
        assert [[*o.s, *o.t] for o in found.overlaps] == case.get("overlaps", [])
        return
    p = lastbit.Polynomial(given_["coefficients"], given_["basis"])
    if "at" in given_:
        check_auto(p, given_["at"])
    else:
        expected = roots_of(polynomial(given_["coefficients"], given_["basis"]), *given_["interval"])
        assert [(r.value, r.multiplicity) for r in p.roots(given_["interval"])] == [
            (to_double(x), k) for x, k in expected
        ]


@pytest.mark.parametrize(
    ("second", "tolerance", "words"),
    [
        ([[0, 0, 0]], 0, r"other: must be one or more points"),
        ([[0, 0], [math.nan, 1]], 0, r"other\[1\]\[0\]: must be finite"),
        ([[0, 0]] * 22, 0, "LASTBIT_MAX_INTERSECTION_DEGREE"),
        (lastbit.Curve(ARCH, basis="monomial"), 0, "bernstein basis"),
        (ARCH, -1, "tolerance"),
    ],
)
def test_refusals(second, tolerance, words):
    with pytest.raises(lastbit.LastbitError, match=words):
        intersect(ARCH, second, tolerance)
