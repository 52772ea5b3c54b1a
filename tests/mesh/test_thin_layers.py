"""Elements that are far thinner than their edges bulge, as in a boundary layer on a curved wall."""

import numpy as np
import pytest

from lastbit import Mesh, Transfer
from lastbit.core.reference_element import QUADRILATERALS, TRIANGLES

KINDS = {str(width): (TRIANGLES | QUADRILATERALS)[width] for width in (6, 10, 8, 9, 16)}
every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)


def grid(kind, along, across):
    """`[element, node, axis]` on the unit square."""
    cell = [kind.points, 1 - kind.points] if kind.corners == 3 else [kind.points]
    lattice = np.round(
        kind.order * np.array([np.add(p, (i, j)) for i in range(along) for j in range(across) for p in cell])
    )
    return lattice / [kind.order * along, kind.order * across]


def mesh_of(kind, points):
    elements = np.arange(points.size // 2).reshape(points.shape[:2])
    if kind.corners == 3:
        return Mesh(points.reshape(-1, 2), elements)
    return Mesh(points.reshape(-1, 2), quadrilaterals=elements)


def on_parabola(kind, along, across, thickness=1e-3):
    """Every such mesh has the same outline."""
    x, y = np.moveaxis(grid(kind, along, across), -1, 0)
    return mesh_of(kind, np.stack([x, thickness * y + x * x], axis=-1))


def on_circle(kind, along, across, thickness=1e-3):
    angle, y = np.moveaxis(grid(kind, along, across), -1, 0)
    return mesh_of(kind, (1 + thickness * y)[..., None] * np.stack([np.cos(angle), np.sin(angle)], axis=-1))


def sampled(mesh, f):
    return f(*mesh.nodes.T)[mesh.cells]


def profile(x, y):
    return np.tanh(1.5e3 * (y - x * x)) * (2 + np.sin(3 * x))


@every_kind
@pytest.mark.parametrize("thickness", [1e-2, 1e-3, 1e-4])
def test_onto_itself_is_the_identity(kind, thickness, rng):
    mesh = on_circle(kind, 8, 3, thickness)
    values = rng.uniform(-1, 1, mesh.cells.shape)
    result = Transfer(mesh, mesh).apply(values, "element_node")
    assert np.abs(result.values - values).max() < 1e-12
    assert result.notes == ()


@every_kind
def test_a_refined_layer_holds_the_same_field(kind, rng):
    coarse = on_circle(kind, 4, 2, 1e-2)
    fine, values = coarse.refined(), rng.uniform(-1, 1, coarse.cells.shape)
    there = Transfer(coarse, fine).apply(values, "element_node")
    assert np.abs(Transfer(fine, coarse).apply(there).values - values).max() < 1e-9


@every_kind
def test_different_layers_converge_at_their_order(kind):
    errors = []
    for n in (2, 4):
        donor, target = on_parabola(kind, 3 * n, 4 * n), on_parabola(kind, 4 * n, 3 * n)
        result = Transfer(donor, target).apply(sampled(donor, profile), "element_node")
        errors.append(np.sqrt(np.mean((result.values - sampled(target, profile)) ** 2)))
        assert result.notes == ()
    assert np.log2(errors[0] / errors[1]) > kind.order + 0.8


@every_kind
@pytest.mark.parametrize("other", [TRIANGLES[6], QUADRILATERALS[16]], ids=["6", "16"])
def test_the_integral_and_linear_fields_are_kept(kind, other, rng):
    donor, target = on_parabola(kind, 4, 3, 2.0**-7), on_parabola(other, 3, 2, 2.0**-7)
    transfer = Transfer(donor, target)
    result = transfer.apply(rng.uniform(0.5, 2, donor.cells.shape), "element_node")
    assert result.target_integral == pytest.approx(result.donor_integral, rel=1e-13, abs=0)
    result = transfer.apply(sampled(donor, lambda x, y: x - 2 * y), "element_node")
    assert np.abs(result.values - sampled(target, lambda x, y: x - 2 * y)).max() < 1e-11


@every_kind
def test_a_partly_covered_layer_is_extended_with_its_own_functions(kind):
    donor, target = on_parabola(kind, 4, 3, 0.9e-3), on_parabola(kind, 3, 1)

    def f(x, y):
        # Of full degree across the layer, and within the donor's range outside it, where a fit is otherwise clipped.
        height = 1e3 * (y - x * x)
        return (height - 0.6) ** 2 * (2 - height) ** (kind.order - 2)

    result = Transfer(donor, target, uncovered="extend").apply(sampled(donor, f), "element_node")
    assert np.abs(result.values - sampled(target, f)).max() < 1e-6


def test_lost_modes_are_reported_and_saved(tmp_path):
    donor, target = (on_parabola(TRIANGLES[6], along, 1, 1e-12) for along in (2, 3))
    transfer = Transfer(donor, target)
    transfer.save(tmp_path / "layer")
    for each in (transfer, Transfer.load(tmp_path / "layer")):
        (note,) = each.apply(np.ones(donor.cells.shape), "element_node").notes
        assert note.startswith("6 target elements")


@every_kind
@pytest.mark.parametrize("order", [1, 2, 3])
def test_functions_of_any_order_move_onto_themselves(kind, order, rng):
    mesh = on_circle(kind, 8, 2)
    values = rng.uniform(-1, 1, mesh.layout("element_node", order))
    result = Transfer(mesh, mesh).apply(values, order=order, target_order=order)
    assert np.abs(result.values - values).max() < 1e-12


def test_a_mixed_layer_takes_a_linear_field_from_a_straight_clockwise_mesh():
    triangles, squares = on_circle(TRIANGLES[6], 8, 2), on_circle(QUADRILATERALS[9], 8, 2)
    nodes = np.vstack([triangles.nodes, -squares.nodes])
    target = Mesh(nodes, triangles.elements, quadrilaterals=squares.quadrilaterals + len(triangles.nodes))
    donor = mesh_of(TRIANGLES[3], grid(TRIANGLES[3], 4, 4) * [3, -3] + [-1.5, 1.5])
    result = Transfer(donor, target).apply(donor.nodes @ [1, 2], "node")
    assert np.abs(result.values - nodes @ [1, 2]).max() < 1e-11


def test_a_cubic_triangle_with_its_middle_node_off_centre_moves_onto_itself(rng):
    points = grid(TRIANGLES[10], 1, 1)
    points[0, 9] += [0.07, -0.03]
    mesh, values = mesh_of(TRIANGLES[10], points), rng.uniform(-1, 1, (2, 10))
    assert np.abs(Transfer(mesh, mesh).apply(values, "element_node").values - values).max() < 1e-12
