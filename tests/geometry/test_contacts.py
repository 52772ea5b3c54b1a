import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lastbit

ARCH = [[0, 0], [1, 2], [3, 2], [4, 0]]
curves = st.lists(st.tuples(st.integers(-3, 3), st.integers(-3, 3)), min_size=1, max_size=4)


def contacts(first, second, tolerance):
    return lastbit.Curve(first).intersect(second, tolerance).contacts


def test_a_junction_that_misses():
    found = lastbit.Curve([[2, 5], [2, 1.5 + 1e-13]]).intersect(ARCH, tolerance=1e-9)
    (contact,) = found.contacts
    assert not found.points
    assert contact.s == (pytest.approx(1 - (1e-9 - 1e-13) / 3.5, abs=1e-15), 1)
    assert (contact.t, contact.distance) == ((0.5, 0.5), (1.5 + 1e-13) - 1.5)
    assert not contacts([[2, 5], [2, 1.5 + 1e-13]], ARCH, 9e-14)


def test_a_copy_that_rounding_moved_is_one_stretch(rng):
    curve = lastbit.Curve(np.add(ARCH, rng.uniform(-0.3, 0.3, (4, 2))) * 100)
    (contact,) = curve.intersect(curve.restrict([0.7, 0.1]), 1e-10).contacts
    assert (*contact.s, *contact.t) == pytest.approx((0.1, 0.7, 1, 0), abs=1e-11)
    assert contact.distance < 1e-13


def test_a_distance_of_exactly_the_tolerance_counts():
    assert contacts(ARCH, [[0, 2], [4, 2]], 0.5) == [((0.5, 0.5), (0.5, 0.5), 0.5)]
    assert contacts([[0, 0], [4, 0]], [[3, 1], [1, 1]], 1) == [((0.25, 0.75), (1, 0), 1)]
    assert contacts([[0, 0], [4, 0]], [[3, 1], [1, 1]], math.nextafter(1, 0)) == []


@given(first=curves, second=curves, tolerance=st.sampled_from([0.25, 1, 0.7]))
def test_contacts_agree_with_dense_sampling(first, second, tolerance):
    found = contacts(first, second, tolerance)
    s = np.linspace(0, 1, 201)
    here, there = (
        lastbit.Curve(first).evaluate(s).values,
        lastbit.Curve(second).evaluate(np.linspace(0, 1, 4001)).values,
    )
    distances = np.linalg.norm(here[:, None] - there, axis=2).min(axis=1)
    covered = np.zeros(len(s), dtype=bool)
    for contact, following in zip(found, [*found[1:], None], strict=False):
        inside = (contact.s[0] <= s) & (s <= contact.s[1])
        covered |= inside
        assert following is None or contact.s[1] < following.s[0]
        ends = lastbit.Curve(first).evaluate(contact.s).values - lastbit.Curve(second).evaluate(contact.t).values
        for end, gap in zip(contact.s, np.linalg.norm(ends, axis=1), strict=True):
            assert gap <= tolerance + 1e-12
            assert end in (0, 1) or gap == pytest.approx(tolerance)
        assert contact.distance - 1e-12 <= distances[inside].min(initial=tolerance) <= contact.distance + 0.1
    assert np.all(covered[distances < tolerance - 1e-9])
    assert not np.any(covered[distances > tolerance + 0.01])


def test_the_nearest_parameter_is_right_where_distances_round_alike():
    (contact,) = contacts([[1e-9, 1], [0.5, 1]], [[0, 0], [1, 0]], 2)
    assert contact.t == (1e-9, 0.5)
