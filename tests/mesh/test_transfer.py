import math
import pickle

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import lastbit
from experiments import hermes_transfer
from experiments.meshes import disc, integral, raised, sampled, square
from lastbit import Mesh, Transfer
from machines import HOSTILE, floating_point_mode

every_order = pytest.mark.parametrize("order", [1, 2, 3])


def moved(mesh, f):
    return Mesh(f(mesh.nodes), mesh.elements)


def unrelated(order, f=lambda nodes: nodes):
    return moved(square(order, 7, 0.06, 0.2), f), moved(square(order, 5, -0.05, 0.2, seed=1), f)


def turned_and_thin(mesh):
    """On a grid coarse enough that turning rounds nothing, so that both meshes keep the same outline."""
    return moved(mesh, lambda nodes: np.round(nodes * 2**24) * [1, 2.0**-20] @ [[3, 4], [-4, 3]])


def holed(mesh):
    return Mesh(mesh.nodes, np.delete(mesh.elements, [*range(18, 20), *range(48, 60)], axis=0))


PAIRS = {
    "unrelated": unrelated,
    "identical": lambda p: [square(p, 5, 0.06)] * 2,
    "nested": lambda p: (disc(p), disc(p).refined()),
    "coarsened": lambda p: (disc(p).refined(), disc(p)),
    "on one grid": lambda p: (square(p, 6), square(p, 4)),
    **{
        f"{gap} apart": lambda p, gap=gap: (square(p, 5, 0.05), square(p, 5, 0.05 + gap)) for gap in (1e-15, 1e-9, 1e-4)
    },
    "thin": lambda p: unrelated(p, lambda nodes: nodes * [1, 1e-9]),
    "thin and turned": lambda p: [*map(turned_and_thin, unrelated(p))],
    "tiny": lambda p: unrelated(p, lambda nodes: nodes * 1e-140),
    "far off": lambda p: unrelated(p, lambda nodes: nodes + 2.0**27),
    "one clockwise": lambda p: (square(p, 5, 0.05), moved(square(p, 4, 0.05), lambda nodes: nodes[:, ::-1])),
    "of other orders": lambda p: (square(p, 5, 0.05), square(p % 3 + 1, 4, -0.03)),
    "with a hole, in two pieces": lambda p: (holed(square(p, 6, 0.05)), holed(square(p, 6, 0.05)).refined()),
}


@every_order
@pytest.mark.parametrize("kind", PAIRS)
def test_the_integral_is_kept_and_polynomials_come_through(order, kind, rng):
    donor, target = PAIRS[kind](order)
    transfer, values = Transfer(donor, target), rng.uniform(0.5, 2, donor.elements.shape)
    assert transfer.uncovered_area <= 1e-14 * integral(target, np.ones(target.elements.shape))
    for location in ("element_node", "node", "element"):
        result = transfer.apply(values, "element_node", location)
        assert result.target_integral == pytest.approx(result.donor_integral, rel=1e-14, abs=0)
        found = (
            result.values[target.elements]
            if location == "node"
            else np.ones(target.elements.shape) * result.values.reshape(len(target.elements), -1)
        )
        # The check's own Jacobians lose digits on turned slivers.
        assert integral(target, found) == pytest.approx(
            integral(donor, values), rel=1e-9 if "turned" in kind else 1e-13, abs=0
        )

    low, size = donor.nodes.min(axis=0), np.ptp(donor.nodes, axis=0)
    for shape_functions, degree in (("isoparametric", 1), ("global", min(donor.order, target.order))):

        def f(x, y, degree=degree):
            return ((x - low[0]) / size[0] - 2 * (y - low[1]) / size[1]) ** degree + 3

        result = Transfer(donor, target, shape_functions).apply(sampled(donor, f), "element_node", "node")
        assert np.abs(result.values[target.elements] - sampled(target, f)).max() <= 1e-11


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize("thickness", [2.0**-1, 2.0**-7])
def test_a_bent_boundary_layer_keeps_its_integral(order, thickness, rng):
    def bend(nodes):
        x, y = np.round(nodes * 72).T
        return np.column_stack([x, y * thickness + x * x])

    donor, target = (moved(square(order, cells), bend) for cells in (4, 3))
    result = Transfer(donor, target).apply(rng.uniform(0.5, 2, donor.elements.shape))
    assert result.target_integral == pytest.approx(result.donor_integral, rel=1e-13, abs=0)
    if thickness < 0.01:
        with pytest.raises(lastbit.InputError, match=r"donor.elements\[0\]: is too bent for global"):
            Transfer(donor, target, "global")


@every_order
@pytest.mark.parametrize("shape_functions", ["isoparametric", "global"])
def test_onto_itself_is_the_identity(order, shape_functions, rng):
    mesh = disc(order)
    values = rng.uniform(-1, 1, (*mesh.elements.shape, 2))
    assert np.abs(Transfer(mesh, mesh, shape_functions).apply(values, "element_node").values - values).max() < 1e-11


places = st.floats(0.15, 0.85) | st.integers(2, 10).map(lambda i: i / 12)


@given(
    corners=st.lists(st.tuples(places, places), min_size=3, max_size=3),
    bends=st.lists(st.just(0) | st.floats(-0.04, 0.04), min_size=20, max_size=20),
    orders=st.tuples(st.integers(1, 3), st.integers(1, 3)),
    warp=st.sampled_from([0, 1e-13, 0.07]),
)
def test_the_pieces_that_a_mesh_cuts_from_a_triangle_add_up(corners, bends, orders, warp):
    nodes, elements = raised(np.array(corners), np.array([[0, 1, 2]]), orders[0])
    try:
        single = Mesh(nodes + np.reshape(bends, (10, 2))[: len(nodes)] * (orders[0] > 1), elements)
    except lastbit.InputError:
        assume(False)
    mesh, area = square(orders[1], 3, warp), integral(single, np.ones(elements.shape))
    assume(area > 1e-3)
    # The float clipper finds each piece through a field that is 1 on that element alone.
    pieces = Transfer(mesh, single).apply(np.eye(len(mesh.elements)), "element").target_integral
    exact = [
        single.triangle(0).intersect(mesh.triangle(i)).area if piece > 1e-3 else None for i, piece in enumerate(pieces)
    ]
    assert math.fsum(pieces) == pytest.approx(area, rel=1e-13)
    assert all(
        true is None or piece == pytest.approx(true, abs=1e-15) for piece, true in zip(pieces, exact, strict=True)
    )


@every_order
@pytest.mark.parametrize("location", ["node", "element_node", "element"])
def test_uncovered_area(order, location):
    donor, target = moved(square(order, 5, 0.05), lambda nodes: nodes * [0.6, 1]), square(order, 4, -0.05)
    ones = np.full(len(donor.nodes), 7.0)
    zero = Transfer(donor, target)
    assert zero.uncovered_area == pytest.approx(0.4, rel=1e-13)
    assert zero.apply(ones, "node", location).target_integral == pytest.approx(4.2, rel=1e-13)
    assert np.abs(Transfer(donor, target, uncovered="extend").apply(ones, "node", location).values - 7).max() < 1e-13


@every_order
@pytest.mark.parametrize("location", ["node", "element_node"])
def test_extending_onto_a_truer_boundary_keeps_a_linear_field(order, location):
    donor, target = disc(1), disc(order)
    result = Transfer(donor, target, uncovered="extend").apply(donor.nodes @ [1, 2], "node", location).values
    assert (
        np.abs(result - (target.nodes if location == "node" else target.nodes[target.elements]) @ [1, 2]).max() < 1e-11
    )


def test_meshes_that_do_not_meet():
    transfer = Transfer(square(1, 2), moved(square(2, 2), lambda nodes: nodes + 5), uncovered="extend")
    assert (transfer.uncovered_area, transfer.apply(np.ones(9)).values.any()) == (pytest.approx(1), False)


@pytest.mark.parametrize(
    ("order", "shape_functions"), [(1, "global"), (2, "global"), (3, "global"), (2, "isoparametric")]
)
def test_the_thesis_experiment_converges_at_order_p_plus_one(order, shape_functions):
    for name, errors in hermes_transfer.errors(order, shape_functions).items():
        if order == 3 and name.startswith("5y³"):
            assert max(errors) < 1e-13
        else:
            assert math.log2(errors[-2] / errors[-1]) == pytest.approx(order + 1, abs=0.1)


def test_threads_modes_and_pickling_change_no_bit(rng):
    donor, target = square(2, 20, 0.05), square(2, 24, -0.05)
    values = rng.random(len(donor.nodes)) * 1e-310
    with lastbit.settings.override(threads=1):
        transfer = Transfer(donor, target)
    expected = transfer.apply(values).values
    with floating_point_mode(HOSTILE):
        again = Transfer(donor, target).apply(values).values
    assert np.array_equal(again, expected)
    assert np.array_equal(pickle.loads(pickle.dumps(transfer)).apply(values), expected)


TRIANGLE = [[0, 0], [1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("nodes", "elements", "words"),
    [
        ([*TRIANGLE, [0.2, 0], [0.5, 0.5], [0, 0.5]], [range(6)], r"elements\[0\]: is inverted"),
        ([*TRIANGLE, [2, 0]], [[0, 1, 2], [0, 1, 3]], r"elements\[1\]: is inverted or degenerate"),
        (TRIANGLE, [[0, 1, 3]], r"elements\[0\]\[2\]: index 3 is out of range"),
        (TRIANGLE, [[0, 1, 2, 0]], "3, 6 or 10"),
        (TRIANGLE, [[0, 1, 2], [0, 1]], "ragged"),
        ([[0, 0, 0], [1, 0, 0], [0, 1, 1]], [[0, 1, 2]], r"nodes\[2\]: the mesh is not flat"),
    ],
)
def test_bad_meshes_are_refused(nodes, elements, words):
    with pytest.raises(lastbit.InputError, match=words):
        Mesh(nodes, elements)


def test_bad_transfers_are_refused():
    mesh = square(1, 2)
    with pytest.raises(lastbit.InputError, match="has 9 values, not 8"):
        Transfer(mesh, mesh).apply(np.ones(8), "node")
    with pytest.raises(lastbit.InputError, match="overlap each other"):
        Transfer(Mesh(TRIANGLE, [[0, 1, 2]] * 2), mesh)


def test_progress_is_reported_and_can_stop_the_work():
    mesh, seen = square(3, 60, 0.05), []

    def observer(done, total):
        seen.append(done / total)
        raise KeyboardInterrupt

    with lastbit.core.runtime.progress(observer), pytest.raises(KeyboardInterrupt):
        Transfer(mesh, mesh)
    assert len(seen) == 1
    assert 0 < seen[0] <= 1


@every_order
@pytest.mark.parametrize("size", [1e-4, 1e-8])
def test_a_far_finer_target_across_the_donors_edges_is_wholly_covered(order, size):
    donor = square(order, 2, 0.05)
    for place in donor.triangle(0).evaluate([[0.7, 0.3], [0, 1], [0, 0.4]]).values:
        target = moved(square(2, 3, 0.05), lambda nodes, place=place: place + (nodes - 0.4) * size)
        assert np.abs(Transfer(donor, target).apply(np.ones(len(donor.nodes))).values - 1).max() < 1e-12
