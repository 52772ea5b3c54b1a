"""Bounds, and what becomes of a field where the donor or the target's elements are missing."""

from functools import cache

import numpy as np
import pytest

from experiments.meshes import integral, relative_error, square
from grids import TYPES, grid, places
from lastbit import Mesh, Transfer

LOCATIONS = ("node", "element_node", "element")
every_type = pytest.mark.parametrize("width", TYPES)


@cache
def unrelated(width):
    return Transfer(grid(width, 9, 0.05), grid(width, 8, -0.04), bounded=True)


def step(mesh, location):
    return (places(mesh, location) @ [1, 0.3] > 0.6) * 1.0


def assert_conserved(result):
    assert result.target_integral == pytest.approx(result.donor_integral, rel=1e-13, abs=0)


@every_type
@pytest.mark.parametrize("wanted", LOCATIONS)
@pytest.mark.parametrize("source", ["node", "element"])
def test_a_step_stays_in_range_and_level_away_from_the_jump(width, source, wanted):
    transfer = unrelated(width)
    result = transfer.apply(step(transfer.donor, source), source, wanted)
    assert (result.values.min(), result.values.max(), result.notes) == (0, 1, ())
    far = np.abs(places(transfer.target, wanted) @ [1, 0.3] - 0.6) > 0.45
    assert np.array_equal(result.values[far], step(transfer.target, wanted)[far])
    assert_conserved(result)


@every_type
@pytest.mark.parametrize("wanted", LOCATIONS)
def test_noise_stays_in_range_and_components_are_independent(width, wanted, rng):
    transfer = unrelated(width)
    values = rng.choice([0.1, 0.7], (len(transfer.donor.nodes), 2)) * [1, -1e200]
    result = transfer.apply(values, "node", wanted)
    assert ((values.min(axis=0) <= result.values) & (result.values <= values.max(axis=0))).all()
    assert result.notes == ()
    assert_conserved(result)
    assert np.allclose(transfer.apply(values[:, 0], "node", wanted).values, result.values[..., 0], rtol=1e-11, atol=0)


@pytest.mark.parametrize("width", [3, 6, 10])
@pytest.mark.parametrize("wanted", ["node", "element_node"])
def test_mass_stays_at_the_jump_that_it_came_from(width, wanted):
    donor, target = grid(width, 10, scale=[1, 0.2]), grid(width, 23, scale=[1, 0.2])
    x = places(donor, "element")[:, 0]
    values = (x < 0.2) + 1e-3 * (x > 0.8)
    found = Transfer(donor, target, bounded=True).apply(values, "element", wanted).values
    found = found[target.elements] if wanted == "node" else found
    right = places(target, "element")[:, :1] > 0.5
    assert found[right[:, 0]].max() == 1e-3
    assert integral(target, found * right) == pytest.approx(4e-5, abs=1e-8 * integral(target, found))


@every_type
@pytest.mark.parametrize("wanted", ["node", "element_node"])
def test_bounds_leave_a_linear_field_and_a_constant_alone(width, wanted):
    transfer = unrelated(width)
    found = transfer.apply(transfer.donor.nodes @ [1, 2], "node", wanted).values
    assert np.abs(found - places(transfer.target, wanted) @ [1, 2]).max() < 1e-11
    level = transfer.apply(np.full(len(transfer.donor.nodes), 0.3), "node", wanted)
    assert (set(level.values.ravel()), level.notes) == ({0.3}, ())


@pytest.mark.parametrize("order", [1, 2, 3])
def test_a_smooth_field_with_extremes_converges_at_second_order_or_better(order):
    def f(x, y):
        return np.sin(5 * x + 0.3) * np.cos(4 * y - 1)

    errors = []
    for cells in (1, 4):
        donor, target = square(order, 5 * cells, 0.05), square(order, 4 * cells, -0.05)
        transfer, values = Transfer(donor, target, bounded=True), f(*donor.nodes.T)
        found = transfer.apply(values).values[target.elements], transfer.apply(values, "node", "element_node").values
        errors.append([relative_error(target, each, f) for each in found])
    assert (np.log2(np.divide(*errors)) / 2 > (1.9 if order == 1 else 2.4)).all()


@every_type
@pytest.mark.parametrize("uncovered", ["zero", "extend", "balance"])
def test_bounds_with_a_larger_target(width, uncovered):
    donor, target = grid(width, 4, 0.05), grid(width, 5, -0.04, [1.4, 1.02], -0.01)
    transfer, values = Transfer(donor, target, uncovered=uncovered, bounded=True), step(donor, "element")
    for wanted in LOCATIONS:
        result = transfer.apply(values, "element", wanted)
        assert (result.values.min(), result.values.max() <= 1) == (0, True)
        if uncovered == "extend":
            assert np.allclose(result.values[places(target, wanted)[..., 0] > 1.1], 1, rtol=0, atol=1e-9)
        else:
            assert_conserved(result)


def test_where_bounds_and_integral_conflict_the_integral_is_kept_and_a_note_says_so():
    transfer = Transfer(grid(3, 2), grid(6, 3, scale=[1.25, 1]), uncovered="balance", bounded=True)
    result = transfer.apply(np.full(9, 300.0))
    assert np.abs(result.values - 240).max() < 1e-12
    assert "the integral is kept, the bounds are not" in result.notes[0]


@every_type
def test_balance_is_extend_and_an_even_shift(width):
    donor, target = grid(width, 3, 0.05), grid(width, 4, -0.04, 1.02, -0.01)
    extend, balance = (Transfer(donor, target, uncovered=each) for each in ("extend", "balance"))
    for wanted in LOCATIONS:
        level = balance.apply(np.full(len(donor.nodes), 300.0), "node", wanted)
        assert np.abs(level.values - 300 / 1.02**2).max() < 1e-11
        first, second = (each.apply(np.exp(donor.nodes[:, 0]), "node", wanted) for each in (extend, balance))
        assert np.ptp(first.values - second.values) < 1e-14
        assert_conserved(second)


@every_type
@pytest.mark.parametrize("shift", [0.35, 0.333, 0.6666, 0.33333333])
def test_extending_stays_near_the_donors_range(width, shift):
    donor, target = grid(6, 5, 0.05), grid(width, 3, shift=[shift, 0.01])
    x, y = donor.nodes.T
    transfer, values = Transfer(donor, target, uncovered="extend"), np.sin(2 * np.pi * x) * np.cos(np.pi * y)
    for wanted in LOCATIONS:
        outside = places(target, wanted)[..., 0] > 1
        assert np.abs(transfer.apply(values, "node", wanted).values[outside]).max() <= 1.2


@every_type
def test_an_unused_node_takes_the_donors_value_there_or_its_nearest(width):
    donor, used = grid(width, 3, 0.05), grid(3, 2, scale=0.5)
    spare = [[0.3, 0.2], [0.77, 0.61], [0, 0], [1, 0.4], donor.nodes[5], [3, 3]]
    transfer = Transfer(donor, Mesh([*spare, *used.nodes], used.elements + len(spare)))
    found = transfer.apply(donor.nodes @ [1, 2] + 1, "node").values
    assert found[:6] == pytest.approx([1.7, 2.99, 1, 2.8, donor.nodes[5] @ [1, 2] + 1, 4], rel=1e-11)
    assert transfer.apply(np.full(donor.count, 300.0), "element", "node").values[:6].tolist() == [300] * 6
