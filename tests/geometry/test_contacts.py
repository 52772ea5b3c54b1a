import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lastbit
from lastbit.exact.contacts import contacts as exact_contacts
from lastbit.exact.curves import ExactCurve
from lastbit.geometry import intersection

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


def whole(rng):
    return rng.integers(-500, 500, (rng.integers(2, 5), 2)).astype(float)


def joined(rng, leg=None, miss=0.0):
    first, second = whole(rng), whole(rng)
    first[0] = second[-1]
    if leg is not None:
        first[1] = first[0] + (second[-1] - second[-2]) @ leg
    first[0] += miss
    return first, second


def with_repeated_end(rng, miss=0.0):
    first, second = joined(rng, miss=miss)
    return first, np.vstack([second[-3:], second[-1]])


def with_parallel_lines(rng):
    start, way = whole(rng)[:2]
    return np.array([start + way / 4, start + 2 * way]) + 2.0**-32, np.array([start, start + way])


def grazing(rng):
    arch = np.add(ARCH, rng.uniform(-0.01, 0.01, (4, 2)) * [1, 0])
    top = lastbit.Curve(arch).evaluate(np.linspace(0.49, 0.51, 20001)).values[:, 1].max()
    return arch, np.array([[0.5, 1], [2, -1], [3, 1]]) + np.array([0, top + 1e-10])


FAMILIES = {
    "random": lambda rng: rng.random((2, 4, 2)),
    "corner": joined,
    "smooth": lambda rng: joined(rng, np.eye(2)),
    "right angle": lambda rng: joined(rng, np.array([[0, 1], [-1, 0]])),
    "miss": lambda rng: joined(rng, miss=1e-13),
    "repeated end": with_repeated_end,
    "missed repeated end": lambda rng: with_repeated_end(rng, 1e-10),
    "parallel": with_parallel_lines,
    "grazing": grazing,
    "point": lambda rng: (curve := whole(rng), curve[[0, 0]] + 1e-10),
    "copy": lambda rng: [whole(rng)] * 2,
}


@pytest.fixture
def exact_calls(monkeypatch):
    calls = []

    def counted(*arguments):
        calls.append(arguments)
        return exact_contacts(*arguments)

    monkeypatch.setattr(intersection, "exact_contacts", counted)
    return calls


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("tolerance", [1e-9, 1e-3, 0.3])
def test_the_kernel_agrees_with_exact_algebra(family, tolerance, rng, exact_calls):
    decided = 0
    for _ in range(4):
        first, second = (curve[:: rng.choice([1, -1])] for curve in FAMILIES[family](rng)[:: rng.choice([1, -1])])
        exact_calls.clear()
        found = lastbit.intersect_curves([first], [second], tolerance)
        decided += not exact_calls
        meetings = [point.s for point in found[0].points] + [overlap.s[0] for overlap in found[0].overlaps]
        expected = exact_contacts(ExactCurve.of(first), ExactCurve.of(second), tolerance, meetings)
        for contact, truth in zip(found[0].contacts, expected, strict=True):
            assert list(zip(contact.s, contact.t, strict=True)) == [(s.rounded(), t.rounded()) for s, t in truth.ends]
            assert abs(contact.distance - truth.distance) <= (truth.distance and math.ulp(truth.distance))
    assert decided >= 3


@pytest.mark.parametrize("tolerance", [1e-12, 1e-9, 1e-6, 1e-3])
def test_random_pairs_need_no_exact_algebra(tolerance, rng, exact_calls):
    found = lastbit.intersect_curves(*rng.random((2, 5000, 4, 2)), tolerance)
    assert len(exact_calls) <= 1
    assert set(np.flatnonzero(np.diff(found.offsets))) <= set(found.contacts)
