import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from lastbit import InputError, LimitError, Path, settings

CIRCLE = "M5 0A5 5 0 0 1 -5 0A5 5 0 0 1 5 0Z"
SQUARE = "M0 0H2V2H0Z"


def meet(first, second=None, tolerance=0.0):
    return Path.from_svg(first).intersect(None if second is None else Path.from_svg(second), tolerance)


def verdicts(found):
    return sorted((each.point, each.crosses) for each in found.points)


@pytest.mark.parametrize(
    ("first", "second", "wanted"),
    [
        pytest.param(SQUARE, "M-1 -1L3 3", {(0, 0): True, (2, 2): True}, id="through corners"),
        pytest.param(SQUARE, "M-1 1L1 -1", {(0, 0): False}, id="past the first corner"),
        pytest.param(SQUARE, "M1 -1V0", {(1, 0): False}, id="an end"),
        pytest.param(SQUARE, "M1 -1V0V-2", {(1, 0): False}, id="a spike"),
        pytest.param(SQUARE, "M2 2H4V4H2Z", {(2, 2): False}, id="corner to corner"),
        pytest.param("M0 0H1L1 0 1 0H2", "M1 -1V0C1 0 1 0 1 0V1", {(1, 0): True}, id="empty segments"),
        pytest.param(CIRCLE, "M-9 0H9", {(-5, 0): True, (5, 0): True}, id="a circle's joints"),
        pytest.param(CIRCLE, "M-9 5H9", {(0, 5): False}, id="tangent at a joint"),
        pytest.param(CIRCLE, "M-1 7L7 1", {(3, 4): False}, id="tangent within an arc"),
        pytest.param(CIRCLE, "M3 4L6 8", {(3, 4): False}, id="a ray from a circle"),
        pytest.param(CIRCLE, "M5 0A2 2 0 0 1 1 0A2 2 0 0 1 5 0", {(5, 0): False}, id="circle in circle"),
        pytest.param(CIRCLE, "M3 -2A2 2 0 0 1 5 0V2", {(5, 0): True}, id="out along the tangent"),
        pytest.param("M-3 -1C-1 1 1 -1 3 1", "M-4 0H4", {(0, 0): True}, id="an inflection"),
        pytest.param("M-1 1Q0 -1 1 1", "M-1 2Q0 -2 1 2", {(0, 0): False}, id="two parabolas"),
        pytest.param("M-3 3Q0 -3 3 3", "M-3 2C-1 0 1 -2 3 4", {(0, 0): True}, id="equal curvature"),
        pytest.param("M3 -1C-1 1 -1 -1 3 1", "M-1 0H2", {(0, 0): True}, id="along a cusp"),
        pytest.param("M3 -1C-1 1 -1 -1 3 1", "M0 -1V1", {(0, 0): False}, id="across a cusp"),
        pytest.param("M-3 -1C-1 0 0 0 0 0C0 0 1 0 3 1", "M-4 0H4", {(0, 0): True}, id="handles of no length"),
        pytest.param("M-3 1C-1 0 0 0 0 0C0 0 1 0 3 1", "M-4 0H4", {(0, 0): False}, id="the same, touching"),
        pytest.param("M-1 0L1e-17 0V-1", "M0 -2V1", {(0, 0): True}, id="just before a joint"),
        pytest.param("M-1 0L1e-17 0", "M0 -2V1", {(0, 0): True}, id="just before an end"),
        pytest.param("M-1 0L-1e-17 0", "M0 -2V1", {}, id="just short"),
        pytest.param("", SQUARE, {}, id="nothing"),
    ],
)
def test_crossings_and_touches(first, second, wanted):
    a, b = Path.from_svg(first), Path.from_svg(second)
    for swap_axes in False, True:
        if swap_axes:
            a, b = (Path._of_table(path.table[:, [1, 0, 3, 2, 5, 4, 7, 6, *range(8, 16)]].copy()) for path in (a, b))
            wanted = {point[::-1]: crosses for point, crosses in wanted.items()}
        for found in a.intersect(b), b.intersect(a):
            assert (verdicts(found), found.overlaps) == (sorted(wanted.items()), [])


def test_a_path_with_itself():
    assert meet(SQUARE) == meet(CIRCLE) == meet("M0 0C3 2 -3 2 0 0") == meet("M0 0H1V1L0 0") == ([], [], [])
    assert verdicts(meet("M0 0L2 2V0L0 2Z")) == verdicts(meet("M0 0L1 1L2 2V0L1 1L0 2Z")) == [((1, 1), True)]
    assert verdicts(meet("M0 0L1 1L2 0V2L1 1L0 2Z")) == [((1, 1), False)]
    assert verdicts(meet("M0 0C3 2-1 2 2 0")) == [((1, 6 / 7), True)]


def test_a_joint_is_the_start_of_the_next_segment():
    (point,) = meet("M9 9H8M0 0H0H1V1", "M0 -1L2 1").points
    assert point[:4] == (3, 0, 0, 0.5)


@pytest.mark.parametrize(
    ("first", "second", "wanted"),
    [
        (SQUARE, "M1 0H2V2H1", [((0, 2), (0.5, 0.5), (0, 2), (0, 1), True)]),
        (SQUARE, "M1 0H0V1", [((3, 0), (0.5, 0.5), (1, 0), (1, 0), False)]),
        (SQUARE, "M2 2H0V0H2Z", [((0, 3), (0, 1), (2, 1), (0, 1), True)]),
        ("M0 0H2H1", None, [((0, 0), (0.5, 1), (1, 1), (1, 0), False)]),
        ("M0 0H1H2H1H0V1", None, [((0, 1), (0, 1), (3, 2), (1, 0), False)]),
        ("M0 0H1V1L0 0H1V1Z", None, [((0, 2), (0, 1), (3, 5), (0, 1), True)]),
    ],
)
def test_overlaps_are_joined(first, second, wanted):
    found = meet(first, second)
    assert (found.overlaps, found.points) == (wanted, [])


def test_an_overlap_within_a_contour_goes_on_past_its_start():
    (overlap,) = meet("M0 0H2V1H1V0H-1V-1H-2V0Z").overlaps
    assert overlap == ((4, 4), (0, 1), (0, 8), (0.5, 0.5), False)


def test_a_circle_shares_one_stretch_with_its_arc():
    found = meet(CIRCLE, "M3 4 A5 5 0 0 1 -4 3")
    assert (len(found.overlaps), found.points) == (1, [])


def test_contacts_are_joined():
    (contact,) = meet(SQUARE, "M1 -0.25H0.5H-0.25V1", 0.25).contacts
    assert (contact.first_segments, contact.s, contact.distance) == ((3, 0), (0.5, 0.5), 0.25)
    assert not meet("M0 0H1H1.001H2V1Z", None, 0.01).contacts
    (contact,) = meet("M0 0H4V1L2 0.001", None, 0.01).contacts
    assert (contact.first_segments, contact.second_segments, contact.distance) == ((0, 0), (2, 2), 0.001)


def polygon_meetings(a, b):
    """By parameters along each. A meeting at a joint comes once."""
    found = set()
    for i, (p, q) in enumerate(pairwise(a)):
        for j, (r, s) in enumerate(pairwise(b)):
            if size := int(((q - p).conjugate() * (s - r)).imag):
                u, v = (Fraction(int(((r - p).conjugate() * leg).imag), size) for leg in (s - r, q - p))
                if 0 <= u < 1 and 0 <= v < 1:
                    found.add((i, float(u), j, float(v)))
            elif q != p == r != s:
                found.add((i, 0.0, j, 0.0))
    return sorted(found)


def test_closed_paths_on_a_grid_cross_an_even_number_of_times():
    rng, checked = random.Random(1), 0
    for trial in range(240):
        kinds = "L" if trial % 3 else "LQC"
        letters = [["M", *rng.choices(kinds, k=3)] for _ in range(2)]
        points = [
            [[complex(rng.randint(0, 3), rng.randint(0, 3)) for _ in range(max(1, "MLQC".index(k)))] for k in own]
            for own in letters
        ]
        data = [
            "".join(k + " ".join(f"{z.real} {z.imag}" for z in zs) for k, zs in zip(*both, strict=True)) + "Z"
            for both in zip(letters, points, strict=True)
        ]
        found = meet(*data)
        if not found.overlaps:
            checked += 1
            assert sum(each.crosses for each in found.points) % 2 == 0, data
            assert verdicts(found) == verdicts(meet(*data[::-1])), data
            if kinds == "L":
                corners = ([zs[0] for zs in [*own, own[0]]] for own in points)
                assert [each[:4] for each in found.points] == polygon_meetings(*corners), data
    assert checked > 100


def test_a_long_path():
    count = 4000
    zigzag = Path.from_svg("M0 -1" + "l1 2l1 -2" * (count // 2))
    assert zigzag.intersect() == ([], [], [])
    found = zigzag.intersect(Path.from_svg(f"M0 0H{count}"))
    assert np.array_equal([each.point[0] for each in found.points if each.crosses], np.arange(count) + 0.5)
    assert zigzag.intersect(zigzag) == ([], [((0, count - 1), (0, 1), (0, count - 1), (0, 1), True)], [])


@pytest.mark.parametrize("name", ["LASTBIT_MAX_SPAN_PAIRS", "LASTBIT_MAX_PATH_CROSSINGS", "LASTBIT_MAX_PATH_SEGMENTS"])
def test_limits(name):
    a, b = Path.from_svg("M0 0L9 1L0 2L9 3"), Path.from_svg("M1 -1L2 4L3 -1L4 4")
    with settings.override(**{name.removeprefix("LASTBIT_").lower(): 5}), pytest.raises(LimitError, match=name):
        a.intersect(b)


def test_bad_arguments():
    with pytest.raises(InputError, match="other: must be a Path"):
        Path.from_svg(SQUARE).intersect(SQUARE)
    with pytest.raises(InputError, match="tolerance"):
        meet(SQUARE, SQUARE, -1)


@pytest.mark.parametrize(
    ("make", "given", "advice"),
    [
        (Path.from_svg, "drawing.SVG", "command reads SVG files"),
        (Path.from_svg, f' <svg><path d="{SQUARE}"/></svg>', "the `d` of one <path>"),
        (Path, [(0, 0), (1, 0), (1, 1)], r"contours\[0\]\[0\]: must be a segment"),
        (Path, [[(0, 0), (1, 0), (1, 1)]], r"contours\[0\]\[0\]: must be a segment"),
    ],
)
def test_a_path_given_in_another_form_gets_advice(make, given, advice):
    with pytest.raises(InputError, match=advice):
        make(given)


def test_overlaps_are_not_joined_across_a_turn_shorter_than_an_ulp():
    # The cubic runs along the axis, and goes back for 5e-21 of its parameter at the middle.
    overlaps = meet("M1e-40 0C1 0 0 0 1 0", "M0 0H1").overlaps
    assert [(each[1], each[4]) for each in overlaps] == [((0, 0.5), True), ((0.5, 0.5), False), ((0.5, 1), True)]
