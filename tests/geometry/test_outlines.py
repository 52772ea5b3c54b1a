"""The kernel's answers for lines, copies, points and rational parameters equal those of exact algebra."""

import itertools
import math
import os
from fractions import Fraction

import numpy as np
import pytest
from matplotlib.textpath import TextPath

import lastbit
from lastbit.exact.curves import ExactCurve
from lastbit.geometry.intersection import _exactly

EFFORT = int(os.environ.get("TEST_EFFORT", "1"))
ARCH = [[0, 0], [1, 2], [3, 2], [4, 0]]
LOOP = [[0, 0], [3, 2], [-1, 2], [2, 0]]


def compare(pairs):
    """Returns how many pairs the kernel left undecided."""
    batch = lastbit.intersect_curves(*zip(*pairs, strict=True))
    for pair, found in zip(pairs, batch, strict=True):
        rows, overlaps = _exactly(*(ExactCurve.of(np.array(net, float)) for net in pair))
        # As text, so that the sign of a zero counts.
        assert repr([(p.s, p.t, *p.point, p.transversal) for p in found.points]) == repr([r[:5] for r in rows]), pair
        assert repr(found.overlaps) == repr(overlaps), pair
        conditions = [p.condition_number for p in found.points]
        assert conditions == pytest.approx([row[5] for row in rows], rel=1e-6, abs=1e-13), pair
    return batch.exact_pairs


def segments(letter, size):
    nets = [curve.control_points for curve, _ in TextPath((0, 0), letter, size).iter_bezier()]
    return [net.tolist() for net in nets if len(net) > 1]


def boxes_meet(a, b):
    return (np.min(a, 0) <= np.max(b, 0)).all() and (np.min(b, 0) <= np.max(a, 0)).all()


@pytest.mark.parametrize("size", [100, 11.3])
def test_letters_over_each_other(size):
    letters = [segments(letter, size) for letter in "EFbhnoc4"]
    pairs = [pair for a, b in itertools.pairwise(letters) for pair in itertools.product(a, b) if boxes_meet(*pair)]
    assert compare(pairs) == 0


def test_neighbours_within_a_letter():
    pairs = [pair for pair in itertools.product(segments("g", 12), repeat=2) if boxes_meet(*pair)]
    assert compare(pairs) == 0


@pytest.mark.parametrize("scale", [1, 0.1, (2.0**-600, 3e200)])
@pytest.mark.parametrize(("m", "n"), [(1, 1), (0, 1), (1, 0), (1, 2), (3, 1), (1, 4), (2, 2), (2, 3), (2, 0)])
def test_small_lattices(m, n, scale, rng):
    firsts, seconds = (rng.integers(-2, 3, (40 * EFFORT, k + 1, 2)) * scale for k in (m, n))
    undecided = compare(list(zip(firsts.tolist(), seconds.tolist(), strict=True)))
    assert undecided == 0 or max(m, n) > 1


def test_lines_along_one_line(rng):
    ends = rng.choice([-0.0, 0.1, 0.3, 1, 1e-20, -7.7, 1e17], (60 * EFFORT, 2, 2, 1))
    for direction in ([1, 0], [0, 1], [2, -1]):
        assert compare((ends * direction).tolist()) == 0


def test_copies_of_curves_that_may_meet_themselves(rng):
    curves = [rng.integers(-2, 3, (n, 2)).tolist() for n in (3, 4, 5) for _ in range(12 * EFFORT)]
    compare([(curve, curve[::step]) for curve in curves for step in (1, -1)])


def test_level_lines_that_touch_cubics(rng):
    pairs = []
    for double, single in rng.integers(-1, 8, (30 * EFFORT, 2)).tolist():
        heights = (
            3 * np.polynomial.Polynomial.fromroots([double, double, single])(np.polynomial.Polynomial([0, 6])).coef
        )
        curve = np.c_[rng.integers(-5, 6, 4), lastbit.Polynomial(heights, "monomial").convert("bernstein").coefficients]
        line = [[-2, 0], [5, 0]]
        pairs += [(curve, line), (line, curve)]
    assert compare(pairs) == 0


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (ARCH, ARCH),
        (ARCH, ARCH[::-1]),
        (LOOP, LOOP),
        (ARCH, [[2, 1.5], [3, 7]]),  # a line ends on a curve
        (ARCH, [[2, 1.5], [3, 4], [1, 7]]),  # a curve ends on a curve
        (ARCH, [[-0.1, 0], [7.3, 0]]),  # both ends on a line
        (ARCH, [[0, 1.5], [3, 1.5]]),  # tangent at the top
        (ARCH, [[4, 0], [4, 0]]),  # a point at an end
        ([[0, 0], [1, 0], [2, 1], [2, -3]], [[-1, 0], [9, 0]]),  # tangent at an end, and a crossing
        ([[0, 0], [1, 0], [1, 1]], [[0, 0], [2, 0], [2, -1]]),  # they leave an end in one direction
        ([[-0.1, 0.3], [0.1, 0.7]], [[-0.3, 0.9], [0.3, 0.1]]),  # x is close to 0
        ([[-0.1, -0.3], [0.1, 0.3]], [[-0.7, 0.9], [0.7, -0.9]]),  # at the origin
        ([[-1, -1], [0, 1], [1, -1]], [[-1, -1], [1, 0], [-1, 1]]),  # two curves at the origin
        ([[1, 0], [1 + 2**-52, 2]], [[0, 1], [3, 1]]),  # x is a tie
    ],
)
def test_the_kernel_decides(first, second):
    assert compare([(first, second), (second, first)]) == 0


def test_a_huge_condition_number_stays_finite():
    assert compare([([[0, 0], [1, 1e-100]], [[1e-110, 0], [1e-110, 1e-210], [1, 1]])]) <= 1
    assert compare([([[1, 0], [2, 1e-100]], [[2, 1e-100], [3, 2e-100 + 1e-115], [3, 1]])]) == 0


@pytest.mark.parametrize(
    "form",
    [
        lambda net: tuple(map(tuple, net)),
        lambda net: [[np.float64(x), float(y)] for x, y in net],
        lambda net: [[Fraction(x), np.int8(y)] for x, y in net],
        lambda net: list(np.array(net, float)),
        lambda net: np.array(net[::-1], float)[::-1],
        lambda net: np.ma.array(net),
        np.asfortranarray,
        lastbit.Curve,
        *(lambda net, kind=kind: np.array(net, kind) for kind in ("f4", "i4", "i2", ">f8", object)),
    ],
)
def test_every_form_of_a_list_is_read_alike(form):
    firsts, seconds = [ARCH, LOOP, [[0, 1], [5, -1]]], [[[1, -1], [2, 3]], None, ARCH]
    expected = list(lastbit.intersect_curves(firsts, seconds))
    assert all(found.points for found in expected)
    assert list(lastbit.intersect_curves(map(form, firsts), [net and form(net) for net in seconds])) == expected


@pytest.mark.parametrize("whole", [2**53 + 1, 2**53 + 3, -(2**63), 2**63 + 1025, 10**30])
def test_large_whole_numbers_become_the_nearest_double(whole):
    (found,) = lastbit.intersect_curves([[[whole, -1], [whole, 1]]], [[[-1e31, 0], [1e31, 0]]])
    assert found.points[0].point == (float(whole), 0)


@pytest.mark.parametrize(
    ("curve", "words"),
    [
        ([[True, False], [False, True]], "real numbers only"),
        (np.eye(2, dtype=bool), "real numbers only"),
        ([["0", "1"], ["1", "2"]], "real numbers only"),
        ([[0, 1j], [1, 2]], "real numbers only"),
        (None, "real numbers only"),
        (np.ma.array([[0.0, 1], [2, 3]], mask=[[0, 1], [0, 0]]), "masked"),
        ([[0, 1], [2, math.nan]], "finite"),
        (np.array([[0, 1], [2, math.inf]]), "finite"),
        ([[0, 1], [2, 10**400]], "overflows"),
        ([[0, 1], [2]], "ragged"),
        ([[0, 1, 2], [2, 3, 4]], "points"),
        ([0, 1], "points"),
        ([], "points"),
        (np.empty((0, 2)), "points"),
        (np.zeros((22, 2)), "MAX_INTERSECTION_DEGREE"),
        (lastbit.Curve(ARCH, basis="monomial"), "bernstein basis"),
        (lastbit.Curve(ARCH, basis="monomial"), "bernstein"),
    ],
)
def test_a_fault_in_a_list_is_named_with_its_place(curve, words):
    with pytest.raises(lastbit.LastbitError, match=rf"firsts\[1\].*{words}"):
        lastbit.intersect_curves([[[0, 0], [1, 1], [2, 0]], curve])


@pytest.mark.parametrize("first", [[[0, 0], [4, 0]], [[2, 0]], [[0, -4], [2, 4], [4, -4]]])
def test_a_gap_equal_to_the_tolerance_is_a_contact(first):
    above = [[0, 0.25], [4, 0.25]]
    assert lastbit.intersect_curves([first], [above], 0.25).contacts
    assert not lastbit.intersect_curves([first], [above], math.nextafter(0.25, 0)).contacts


def test_iterating_and_indexing_agree(rng):
    batch = lastbit.intersect_curves(*rng.integers(0, 3, (2, 600, 2, 2)), tolerance=0)
    assert batch.overlaps
    assert list(batch) == batch[:]
    assert batch[-1] == batch[599]
