"""Quadrilaterals, mixed meshes, and functions of another order than the geometry."""

import math
from fractions import Fraction

import numpy as np
import pytest

from experiments.meshes import quadrilaterals, square
from lastbit import InputError, Mesh, Transfer
from lastbit.core import native
from lastbit.core.reference_element import QUADRILATERALS
from lastbit.exact.quadrilaterals import keeps_orientation

WIDTHS = list(QUADRILATERALS)


def linear(x, y):
    return x + 2 * y + 1


def smooth(x, y):
    return np.exp(x) * np.sin(3 * y + x)


def sampled(mesh, f, order=None):
    parts = [
        f(*(kind.values(functions.points) @ mesh.nodes[indices]).reshape(-1, 2).T)
        for (kind, indices), functions in zip(mesh.blocks, mesh.types(order), strict=True)
    ]
    return np.concatenate(parts).reshape(mesh.layout("element_node", order))


def at_gauss_points(mesh, values, order=None):
    """The isoparametric field, the points and their weights. Slopes are by a difference that is exact for quartics."""
    gauss, factors = np.polynomial.legendre.leggauss(7)
    s, along = (axis.ravel() for axis in np.meshgrid((gauss + 1) / 2, (gauss + 1) / 2))
    rest, found = values.ravel(), []
    for (kind, indices), functions in zip(mesh.blocks, mesh.types(order), strict=True):
        span = 1 - s if kind.corners == 3 else 1
        at, own = np.column_stack([s, along * span]), mesh.nodes[indices]
        a, b = (
            sum(w * kind.values(at + k * step / 4) for k, w in ((-2, 1), (-1, -8), (1, 8), (2, -1)))
            @ (own - own[:, :1])
            / 3
            for step in np.eye(2)
        )
        weights = np.abs(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]) * np.outer(factors, factors).ravel() * span / 4
        mine, rest = np.split(rest, [len(indices) * functions.width])
        found.append((mine.reshape(len(indices), -1) @ functions.values(at).T, kind.values(at) @ own, weights))
    return [np.concatenate(each) for each in zip(*found, strict=True)]


def integral(mesh, values, order=None):
    field, _, weights = at_gauss_points(mesh, values, order)
    return math.fsum((field * weights).ravel())


def error(mesh, values, order=None):
    field, points, weights = at_gauss_points(mesh, values, order)
    return math.sqrt(((field - smooth(*points.transpose(2, 0, 1))) ** 2 * weights).sum())


def flipped(mesh):
    """Every other quadrilateral runs clockwise."""
    lattice, indices = QUADRILATERALS[mesh.quadrilaterals.shape[1]].lattice, mesh.quadrilaterals.copy()
    indices[::2] = indices[::2][:, [lattice.index(place[::-1]) for place in lattice]]
    return Mesh(mesh.nodes, mesh.elements, quadrilaterals=indices)


def pairs(width):
    bent, order = quadrilaterals(width, 5, 0.06, 0.25, 1), QUADRILATERALS[width].order
    other, mixed = quadrilaterals(width, 4, -0.05, 0.25, 2), quadrilaterals(width, 4, 0.03, 0.2, 3, mixed=True)
    yield from ((bent, other), (flipped(other), flipped(bent)), (bent, mixed), (mixed, other), (bent, bent.refined()))
    yield from ((square(order, 3, 0.05, 0.2), bent), (bent, square(1, 4)), (quadrilaterals(4, 7, 0, 0.2), mixed))
    yield from ((quadrilaterals(width, a), quadrilaterals(width, b)) for a, b in ((4, 6), (6, 3), (1, 9), (9, 1)))


@pytest.mark.parametrize("width", WIDTHS)
def test_integrals_and_linear_fields_are_kept(width, rng):
    for donor, target in pairs(width):
        transfer, values = Transfer(donor, target), rng.random(donor.layout("element_node"))
        assert transfer.uncovered_area == 0
        moved = transfer.apply(values, "element_node").values
        assert integral(target, moved) == pytest.approx(integral(donor, values), rel=1e-13, abs=0)
        assert np.abs(transfer.apply(linear(*donor.nodes.T), "node").values - linear(*target.nodes.T)).max() < 1e-11
        moved = transfer.apply(sampled(donor, linear), "element_node").values
        assert np.abs(moved - sampled(target, linear)).max() < 1e-11


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("shape_functions", ["isoparametric", "global"])
def test_a_mesh_onto_itself_is_the_identity(width, shape_functions, rng):
    for mesh in (quadrilaterals(width, 3), flipped(quadrilaterals(width, 5, 0.05, 0.2, mixed=True))):
        values = rng.random(mesh.layout("element_node"))
        moved = Transfer(mesh, mesh, shape_functions=shape_functions).apply(values, "element_node").values
        assert np.abs(moved - values).max() < 1e-10


@pytest.mark.parametrize("width", WIDTHS)
def test_the_error_falls_at_the_order_plus_one(width):
    # Eight nodes hold the quadratics only where the elements tend to parallelograms.
    errors, jitter = [], 0 if width == 8 else 0.2
    for cells in (6, 18):
        donor, target = quadrilaterals(width, cells, 0.06, jitter, 1), quadrilaterals(width, cells, -0.05, jitter, 2)
        errors.append(error(target, Transfer(donor, target).apply(sampled(donor, smooth), "element_node").values))
    assert math.log(errors[0] / errors[1], 3) > QUADRILATERALS[width].order + 0.8


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize(("order", "target_order"), [(1, 3), (2, 2), (3, 1), (3, 3)])
def test_functions_of_any_order_keep_their_integral(width, order, target_order, rng):
    donor, target = (quadrilaterals(width, n, 0.04, 0.2, n, mixed=True) for n in (3, 4))
    values = rng.random(donor.layout("element_node", order))
    moved = Transfer(donor, target).apply(values, "element_node", order=order, target_order=target_order).values
    assert integral(target, moved, target_order) == pytest.approx(integral(donor, values, order), rel=1e-13, abs=0)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize(("shape_functions", "width"), [("isoparametric", 4), ("global", 4), ("global", 9)])
def test_polynomials_of_the_functions_order_are_kept(order, shape_functions, width):
    def f(x, y):
        return (x - 0.7 * y) ** order + y

    donor, target = (quadrilaterals(width, n, 0.03, 0.15, n, mixed=True) for n in (5, 4))
    transfer = Transfer(donor, target, shape_functions=shape_functions)
    moved = transfer.apply(sampled(donor, f, order), "element_node", order=order, target_order=order).values
    assert np.abs(moved - sampled(target, f, order)).max() < 1e-11


def test_global_functions_are_refused_on_half_a_ring():
    s, t = QUADRILATERALS[16].points.T
    ring = Mesh(np.column_stack([np.cos(np.pi * s), np.sin(np.pi * s)]) * (1 + t[:, None]), quadrilaterals=[range(16)])
    with pytest.raises(InputError, match=r"quadrilaterals\[0\].*too bent for global"):
        Transfer(ring, ring, shape_functions="global")


@pytest.mark.parametrize("width", WIDTHS)
def test_refining_keeps_the_shape_and_shares_nodes(width):
    mesh = flipped(quadrilaterals(width, 3, 0.08, 0.2, mixed=True))
    fine = mesh.refined()
    assert (len(fine.elements), len(fine.quadrilaterals)) == (24, 24)
    assert len(np.unique(fine.nodes.round(9), axis=0)) == len(fine.nodes)
    areas = [at_gauss_points(each, sampled(each, linear))[2].sum(axis=1) for each in (mesh, fine)]
    assert np.abs(areas[1].reshape(-1, 4).sum(axis=1) - areas[0]).max() < 1e-14


@pytest.mark.parametrize("width", WIDTHS)
def test_the_filter_agrees_with_exact_arithmetic(width, rng):
    kind, verdicts = QUADRILATERALS[width], []
    for _ in range(12):
        nodes = np.round(64 * (kind.points + rng.normal(0, 0.3 / kind.order**2, (width, 2))))
        sign = native.orientations(nodes, np.empty((0, 3), np.int64), np.arange(width)[None], 1)[0]
        verdicts.append(keeps_orientation(nodes))
        assert (sign != 0) == verdicts[-1]
    assert any(verdicts)


@pytest.mark.parametrize("corner", [(0.5, 0.5), (0.4, 0.4), (1, 0), (-1, 2), (0.5, 0.5 - 2**-54)])
def test_a_quadrilateral_that_is_not_strictly_convex_is_refused(corner):
    with pytest.raises(InputError, match=r"quadrilaterals\[0\].*inverted"):
        Mesh([(0, 0), (1, 0), corner, (0, 1)], [[0, 1, 3]], quadrilaterals=[range(4)])


def test_a_fold_between_sound_corners_is_found_to_the_last_bit():
    # With its middle moved up by d, the determinant at the middle of the top edge is 1 - 4d.
    nodes = QUADRILATERALS[9].points.copy()
    nodes[8, 1] = np.nextafter(0.75, 0)
    assert 1 - 4 * (Fraction(nodes[8, 1]) - Fraction(1, 2)) > 0
    assert Mesh(nodes, quadrilaterals=[range(9)]).count == 1
    nodes[8, 1] = 0.75
    with pytest.raises(InputError, match="inverted"):
        Mesh(nodes, quadrilaterals=[range(9)])
