"""The kernel's exact solver against the algebra on FLINT, which shares neither code nor method with it."""

from fractions import Fraction
from math import comb, lcm

import numpy as np
import pytest
from numpy.polynomial import polynomial as poly

import lastbit
from lastbit.exact.curves import ExactCurve
from lastbit.geometry.intersection import _exactly


def whole(rng, reach, degree=3):
    return rng.integers(-reach, reach + 1, (degree + 1, 2))


def nets(*curves, degrees=(0, 0)):
    """Whole control points, at one scale, of curves given by rational coefficients of powers."""
    exact = []
    for curve, least in zip(curves, degrees, strict=True):
        n = max(len(curve) - 1, least)
        rows = [[Fraction(comb(i, j), comb(n, j)) for j in range(len(curve))] for i in range(n + 1)]
        exact.append(np.array(rows) @ curve.astype(object))
    scale = lcm(*(x.denominator for net in exact for x in net.flat))
    return [(net * scale).astype(float) for net in exact]


def moved(curve, start, end):
    step = np.array([start, end - start], object)
    powers = [np.append(poly.polypow(step, j), [0] * len(curve))[: len(curve)] for j in range(len(curve))]
    return np.array([[Fraction(x) for x in power] for power in powers]).T @ curve.astype(object)


def fraction(rng, low=0, high=1):
    bottom = int(rng.choice([1, 2, 3, 5, 7, 12]))
    return Fraction(int(rng.integers(low * bottom, high * bottom + 1)), bottom)


def lattice(rng):
    reach = rng.integers(1, 4)
    return whole(rng, reach, rng.integers(1, 4)), whole(rng, reach, rng.integers(2, 4))


def itself(rng):
    return whole(rng, 2), None


def touching(rng, order=2, degrees=(3, 3), reach=9):
    first, second = whole(rng, reach, degrees[0]), whole(rng, reach, degrees[1])
    second[:order] = first[:order]
    s, t = fraction(rng), fraction(rng)
    return nets(moved(first, -s, 1 - s), moved(second, -t, 1 - t))


def touching_at_irrationals(rng):
    """Two sheared graphs that differ by (b x^2 - a)^2."""
    a, b = int(rng.integers(1, 9)), int(rng.integers(9, 20))
    graph = np.array([[0, 0], [1, int(rng.integers(-5, 6))], [0, 0], [0, 0], [0, 0]])
    graph[:, 1] += poly.polypow([-a, 0, b], 2).astype(int)
    parabola = np.array([[0, 0], [1, graph[1, 1]], [0, int(rng.integers(1, 6))]])
    graph[2, 1] += parabola[2, 1]
    shear = np.array([[1, int(rng.integers(-3, 4))], [int(rng.integers(4, 9)), -1]])
    return nets(graph @ shear, parabola @ shear)


def overlapping(rng):
    curve = whole(rng, 9, rng.integers(1, 4))
    return nets(curve, moved(curve, fraction(rng, -1, 2), fraction(rng, -1, 2)), degrees=rng.integers(1, 6, 2))


def overlapping_loops(rng):
    loop = np.array([[0, 0], [0, -int(rng.integers(1, 4))], [1, 0], [0, 1]]) @ (
        whole(rng, 2, 1) + 5 * np.eye(2, dtype=int)
    )
    return nets(*(moved(loop, fraction(rng, -3, 1), fraction(rng, -1, 3)) for _ in range(2)))


def through_a_double_point(rng):
    k = int(rng.integers(-1, 3))
    loop, other = np.array([[-k, 0], [0, -k], [1, 0], [0, 1]]), whole(rng, 3)
    other[0], s = 0, fraction(rng)
    return nets(moved(other, -s, 1 - s), moved(loop, fraction(rng, -2, 0), fraction(rng, 1, 2)))


def straight(rng):
    """Lines at uneven speeds, often the same line."""
    starts, directions = whole(rng, 1, 1), whole(rng, 2, 1)
    if rng.random() < 0.5:
        starts[1], directions[1] = starts[0], -directions[0]
    steps = (np.sort(rng.integers(-3, 4, rng.integers(2, 6)))[:: rng.choice([-1, 1])] for _ in range(2))
    return [start + np.outer(step, way) for start, step, way in zip(starts, steps, directions, strict=True)]


def joined_to_a_closed_loop(rng):
    loop, other = whole(rng, 3), whole(rng, 3)
    loop[3] = other[0] = loop[0]
    other[1] = loop[0] + rng.integers(-1, 2) * (loop[rng.integers(1, 3)] - loop[0])
    return other, loop


def nearly_coincident(rng):
    curve = rng.uniform(-1, 1, (4, 2))
    return curve, lastbit.Curve(curve).restrict(rng.uniform(-0.2, 1.2, 2)).control_points


def nearly_touching(rng):
    return [net * 0.1 for net in touching(rng, rng.integers(2, 4))]


def touching_at_an_end(rng):
    first, second = rng.uniform(-1, 1, (2, 4, 2))
    first[2:], second[:2] = [[0.5, 0.25], [0, 0]], [[0, 0], [0.25, 0.125]]
    return first, second


def on_ties(rng):
    """Far from the origin, so that halves and quarters of a unit fall between doubles."""
    return [net + 2.0**52 + 4 for net in lattice(rng)]


def scaled(rng):
    scale = 2.0 ** rng.integers(-1020, 960, 2)
    return [net * scale for net in touching(rng)]


KINDS = {
    **{kind.__name__: kind for kind in (lattice, itself, touching, touching_at_irrationals, touching_at_an_end)},
    **{kind.__name__: kind for kind in (overlapping, overlapping_loops, through_a_double_point)},
    **{kind.__name__: kind for kind in (nearly_coincident, nearly_touching, on_ties, scaled)},
    **{kind.__name__: kind for kind in (straight, joined_to_a_closed_loop)},
    "osculating": lambda rng: touching(rng, 3),
    "long_coordinates": lambda rng: touching(rng, reach=2**28),
    "line_and_cubic": lambda rng: touching(rng, degrees=(1, 3)),
    "cubic_and_quadratic": lambda rng: touching(rng, degrees=(3, 2)),
    "quintic_and_cubic": lambda rng: touching(rng, degrees=(5, 3)),
}


def left_to_python(first, second):
    found = lastbit.intersect_curves([first], [second])
    if not found.exact_pairs:
        curves = (None if net is None else ExactCurve.of(np.array(net, float)) for net in (first, second))
        rows, overlaps = _exactly(*curves)
        expected = np.array(rows, float).reshape(-1, 6)
        assert found.table[:, :5].tobytes() == expected[:, :5].tobytes(), (first, second)
        assert found.table[:, 5] == pytest.approx(expected[:, 5], rel=1e-6, abs=0), (first, second)
        assert repr(found[0].overlaps) == repr(overlaps), (first, second)
    return found.exact_pairs


@pytest.mark.parametrize("kind", KINDS)
def test_degenerate_pairs_are_settled_natively_to_the_same_bits(kind, rng):
    assert sum(left_to_python(*KINDS[kind](rng)) for _ in range(60)) <= 2


def test_a_common_factor_too_long_to_be_read_from_one_prime(rng):
    for p, q in rng.integers(2**40, 2**41, (10, 2)).tolist():
        # Both coordinates of the path vanish at s = p / (p + q), where it runs through the end of the curve.
        path = [[2 * p, 0], [p - q, p], [-2 * q, -2 * q]]
        assert not left_to_python(path, [[0, 0], [1, 5], [7, 2]])


def test_a_leading_coefficient_that_the_prime_divides():
    # x = 3 (2^61 - 1) s^3 + 3 s^2 has a double root at 0, which the line touches.
    assert not left_to_python([[0, -1], [0, 9]], [[0, 0], [0, 1], [1, 2], [3 * 2.0**61, 5]])


def test_exponents_far_apart_still_get_their_answer():
    arch = [[0, 0], [1, 2], [3, 2], [4, 0]]
    found = lastbit.intersect_curves([arch], [[[1e-200, 1.5], [2, 1.5], [4, 1.5]]])
    assert [point[:4] for point in found[0].points] == [(0.5, 0.5, (2, 1.5), False)]
