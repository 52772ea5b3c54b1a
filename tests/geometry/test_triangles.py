import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import lastbit
from experiments.meshes import square
from lastbit import Triangle
from lastbit.core import native
from lastbit.exact.triangles import ExactTriangle
from oracle import nearest, triangle_functions

STRAIGHT = [[0, 0], [8, 0], [0, 8]]
CURVED = [[-2, 4], [4, -4], [10, 4], [-1, 7], [5, 7], [0, 10]]
LATTICE = {n: np.array([(j, k) for k in range(n + 1) for j in range(n + 1 - k)]) for n in (1, 2, 3, 4)}


@st.composite
def lattice_triangles(draw, reach=1):
    """Small whole numbers, so that shared edges, tangencies and corners on edges are frequent."""
    n, small = draw(st.integers(1, 2)), st.integers(-reach, reach)
    net = (
        LATTICE[n]
        * (4 // n)
        @ draw(st.sampled_from([[[1, 0], [0, 1]], [[-1, 0], [0, -1]], [[1, 0], [1, 1]], [[0, 1], [1, 0]]]))
    )
    nudges = [(draw(small), draw(small)) if draw(st.integers(0, 2)) == 0 else (0, 0) for _ in net]
    return net + nudges + [2 * draw(small), 2 * draw(small)]


def determinant(net, s, t):
    (xs, ys), (xt, yt) = (Triangle(net).evaluate([s, t], derivative=d).values.tolist() for d in ((1, 0), (0, 1)))
    return xs * yt - xt * ys


def is_usable(net):
    return Triangle(net).validate().valid or Triangle(np.multiply(net, [-1, 1])).validate().valid


def areas(first, second):
    """The regions' areas, checked against their own boundaries and against the other order."""
    found = Triangle(first).intersect(second)
    assert sorted(r.area for r in Triangle(second).intersect(first).regions) == pytest.approx(
        sorted(r.area for r in found.regions), rel=1e-15, abs=0
    )
    for region in found.regions:
        assert region.area > 0
        assert lastbit.integrate(region.edges, [[1]]) == pytest.approx(region.area, abs=1e-13)
    return [region.area for region in found.regions]


@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_nodes_and_quarters(degree, rng):
    triangle = Triangle(rng.integers(-99, 99, (len(LATTICE[degree]), 3)))
    functions = [
        triangle_functions(degree, Fraction(j, degree), Fraction(k, degree)) for j, k in LATTICE[degree].tolist()
    ]
    exact = [
        [nearest(sum(f * int(c) for f, c in zip(row, column, strict=True))) for column in triangle.control_points.T]
        for row in functions
    ]
    assert triangle.nodes().tolist() == exact
    assert np.allclose(Triangle.from_nodes(exact).control_points, triangle.control_points, rtol=0, atol=1e-12)
    at = np.array([0.25, 0.125])
    for quarter, place in zip(
        triangle.subdivide(), (at / 2, at / 2 + [0.5, 0], at / 2 + [0, 0.5], 0.5 - at / 2), strict=True
    ):
        assert np.array_equal(quarter.evaluate(at).values, triangle.evaluate(place).values)


@given(net=lattice_triangles(reach=3))
def test_validity_agrees_with_exact_algebra_and_with_samples(net):
    valid, witness = Triangle(net).validate()
    assert valid == (ExactTriangle.of(net.astype(float)).witness() is None)
    if valid:
        assert all(determinant(net, *(place / 4)) > 0 for place in LATTICE[4])
    else:
        assert determinant(net, *witness) <= 1e-25


@pytest.mark.parametrize(("lift", "valid"), [(0, False), (2.0**-45, True), (-(2.0**-45), False)])
def test_a_determinant_that_only_touches_zero(lift, valid):
    # x = (3s - 1)^3 + 3 lift s and y = 3t, so the determinant is least along s = 1/3.
    net = [[[-1, 2, -4, 8][j] + lift * j, k] for j, k in LATTICE[3].tolist()]
    assert Triangle(net).validate().valid == valid


def test_a_determinant_that_vanishes_at_one_inner_point():
    # The square of (4s - 1) + i (4t - 1).
    z = 2 * LATTICE[2] @ [1, 1j] - (1 + 1j)
    assert Triangle.from_nodes(np.column_stack([(z * z).real, (z * z).imag])).validate() == (False, (0.25, 0.25))


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_locate_agrees_with_exact_algebra(degree, rng):
    net = LATTICE[degree] / degree + rng.uniform(-0.05, 0.05, LATTICE[degree].shape)
    triangle, exact = Triangle(net), ExactTriangle.of(net)
    edge = triangle.evaluate([[s, 1 - s] for s in (0, 0.25, 0.3, 1)] + [[0.4, 0], [0, 0]]).values
    points = np.concatenate([rng.uniform(-0.1, 0.9, (20, 2)), edge])
    expected = [exact.locate(point) or (math.nan, math.nan) for point in points.tolist()]
    assert np.array_equal(triangle.locate(points), expected, equal_nan=True)
    assert not np.any(native.locate(net, degree, rng.uniform(-0.1, 1, (2000, 2)), 1) < 0)


def test_locate_on_the_boundary():
    triangle = Triangle([[0, 4], [2, 4], [4, 4], [2, 6], [6, 8], [4, 8]])
    assert triangle.locate([[5, 7], [0, 4], [1, 4], [2.25, 5.25]]).tolist() == [
        [0.5, 0.5],
        [0, 0],
        [0.25, 0],
        [0.25, 0.25],
    ]
    assert np.isnan(triangle.locate([1, math.nextafter(4, 0)])).all()


def test_the_region_of_the_thesis():
    (region,) = Triangle(STRAIGHT).intersect(CURVED).regions
    assert region.area == 1519 / 54
    assert [edge[:3] for edge in region.edges] == [
        ("first", 1, (1 / 8, 1)),
        ("first", 2, (0, 7 / 9)),
        ("second", 0, (1 / 6, 3 / 4)),
    ]


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (STRAIGHT, [32]),
        (STRAIGHT[::-1], [32]),
        ([[8, 0], [8, 8], [0, 8]], []),
        ([[8, 0], [9, 0], [8, 1]], []),
        ([[4, 0], [5, -2], [3, -2]], []),
        ([[4, 0], [12, 0], [4, 8]], [8]),
        ([[4, 0], [4, 4], [0, 4]], [8]),
        ([[1, 1], [2, 1], [1, 2]], [0.5]),
        ([[1, 2.0**-1000], [2, -1], [3, 2.0**-1000]], [2.0**-999]),
    ],
)
def test_straight_triangles(second, expected):
    assert areas(STRAIGHT, second) == expected


@pytest.mark.parametrize(("dip", "count"), [(0, 2), (2.0**-50, 1), (-(2.0**-50), 2)])
def test_a_hollow_edge_that_touches_leaves_two_regions(dip, count):
    hollow = [[2, 1], [2.5, -2], [4, -5], [4, -1 + dip], [5.5, -2], [6, 1]]
    assert len(areas(STRAIGHT, hollow)) == count


def test_edges_a_few_ulps_apart():
    other = np.array(CURVED, dtype=float)
    other[1] += [2.0**-49, 2.0**-50]
    assert areas(CURVED, other) == [pytest.approx(68, rel=1e-15)]


@given(net=lattice_triangles(), order=st.integers(1, 2))
def test_the_pieces_that_a_mesh_cuts_from_a_triangle_add_up(net, order):
    assume(is_usable(net))
    unit = square(order, 2)
    bent = np.round(unit.nodes * 24 - 12) + (np.abs(unit.nodes - 0.5).max(axis=1, keepdims=True) == 0.25) * [1, 0]
    mesh = lastbit.Mesh(bent, unit.elements)
    pieces = [Triangle(net).intersect(mesh.triangle(i)).area for i in range(8)]
    assert math.fsum(pieces) == pytest.approx(Triangle(net).intersect(net).area, rel=1e-15)


@given(first=lattice_triangles(), second=lattice_triangles())
def test_exact_regions_agree_with_the_clipper_of_the_transfer(first, second):
    assume(is_usable(first) and is_usable(second))
    order = {3: [0, 1, 2], 6: [0, 2, 5, 1, 4, 3]}
    donor, target = (lastbit.Mesh(Triangle(net).nodes(), [order[len(net)]]) for net in (first, second))
    clipped = lastbit.Transfer(donor, target).apply([1.0], "element").target_integral
    assert sum(areas(first, second)) == pytest.approx(clipped, abs=1e-12)


def test_integrals_are_correctly_rounded_even_far_off():
    def box(low, high):
        return [list(pair) for pair in pairwise([[low, low], [high, low], [high, high], [low, high], [low, low]])]

    far = 10**8
    exact = Fraction((far + 3) ** 3 - far**3, 3) * Fraction((far + 3) ** 2 - far**2, 2)
    assert lastbit.integrate(box(far, far + 3), [[0, 0], [0, 0], [0, 1]]) == nearest(exact)
    hole = [edge[::-1] for edge in box(1, 2)[::-1]]
    assert lastbit.integrate(box(0, 3) + hole, [[1]]) == 8
    with pytest.raises(lastbit.InputError, match=r"boundary\[2\]: is not closed"):
        lastbit.integrate(box(0, 3)[:3], [[1]])


def test_folded_triangles_are_refused():
    folded = [[1, 0], [0, 0], [1, 1], [0, 0], [0, 0], [0, 1]]
    with pytest.raises(lastbit.InputError, match="second: is inverted"):
        Triangle(STRAIGHT).intersect(folded)
    with pytest.raises(lastbit.InputError, match="control_points: is inverted"):
        Triangle(folded).locate([0, 0])
