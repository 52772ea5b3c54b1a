import pickle
import threading

import dask
import dask.array as da
import numpy as np
import psutil
import pytest
from distributed import Client

import lastbit
from experiments.meshes import disc, square
from lastbit.mesh.cluster import split
from running import wait_until


@pytest.fixture(scope="module")
def cluster():
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        yield client


def assert_same_bits(lazy, eager):
    for name in ("values", "error_bounds", "condition_numbers"):
        found, expected = getattr(lazy, name), getattr(eager, name)
        assert found is expected is None or (
            found.shape == expected.shape and found.compute().tobytes() == expected.tobytes()
        )


@pytest.mark.usefixtures("cluster")
def test_lazy_evaluation_gives_the_same_bits(rng):
    line, plane = rng.random((50, 6)), rng.random((90, 2))
    for shape, at, options in (
        (lastbit.Polynomial(rng.random(9)), line, {"method": "vs", "k": 2}),
        (lastbit.Curve(rng.random((4, 3)), rng.random(4)), line, {"derivative": 1, "include": []}),
        (lastbit.Bivariate(rng.random((3, 4)), "chebyshev"), plane, {}),
        (lastbit.Triangle(rng.random((6, 2))), plane, {"include": ["condition_numbers"]}),
    ):
        lazy = shape.evaluate(da.from_array(at, chunks=(40, 1 if at is plane else 4)), **options)
        assert lazy.values.chunks[0][0] == 40
        assert_same_bits(lazy, shape.evaluate(at, **options))
    surface, x, y = lastbit.Surface(rng.random((3, 4, 3))), rng.random(30), rng.random(7)
    assert_same_bits(surface.evaluate_grid(da.from_array(x, chunks=20), y), surface.evaluate_grid(x, y))


def test_nothing_is_computed_early_but_options_are_checked():
    p, vast = lastbit.Polynomial([1, -2, 4]), da.full(10**12, 0.25, chunks=10**8)
    with dask.config.set(scheduler=lambda *_, **__: pytest.fail("computed")):
        assert p.evaluate(vast).values.shape == (10**12,)
        with pytest.raises(lastbit.InputError, match="monomial"):
            p.evaluate(vast, method="horner")
        with pytest.raises(lastbit.InputError, match=r"pairs.*\(5, 3\)"):
            lastbit.Bivariate([[1]]).evaluate(da.zeros((5, 3)))
        for y, cause in ([[1], [1, 2]], "ragged"), (da.zeros((5, 2)), r"\(5, 2\)"):
            with pytest.raises(lastbit.InputError, match=f"^y.*{cause}"):
                lastbit.Bivariate([[1]]).evaluate_grid(da.zeros(3), y)


def test_unknown_lengths_and_options_that_change_later(rng):
    shape, at, orders = lastbit.Bivariate(rng.random((3, 3))), rng.random((4, 2)), [1, 0]
    lazy = shape.evaluate(da.from_array(at, chunks=2)[:, da.ones(2, dtype=bool)], derivative=orders)
    orders[0] = 0
    assert_same_bits(lazy, shape.evaluate(at, derivative=(1, 0)))


def test_arrays_may_arrive_at_odd_addresses(rng):
    """`make sanitize` is what sees a misaligned read."""
    sent = lastbit.Curve(rng.random((4, 2))), square(2, 2, 0.05, 0.1, seed=1)
    buffers = []
    message = pickle.dumps(sent, protocol=5, buffer_callback=buffers.append)
    received = pickle.loads(message, buffers=[memoryview(b"." + bytes(each))[1:] for each in buffers])
    assert not received[1].nodes.flags.aligned

    def results(curve, mesh):
        values = [curve.evaluate(0.3, method=method).values.tolist() for method in ("auto", "vs")]
        moved = lastbit.Transfer(mesh, mesh).apply(mesh.nodes[:, 0], "node")
        return values, curve.intersect([[0, 0], [1, 1]]).points, moved.values.tolist()

    assert results(*received) == results(*sent)


def test_what_is_unpickled_is_still_read_only():
    mesh = square(1, 1, 0, 0, seed=1)
    mesh = mesh.with_fields([lastbit.Field("u", "node", mesh.nodes[:, 0])])
    curve, mesh = pickle.loads(pickle.dumps((lastbit.Curve([[0], [1]], [1, 2]), mesh)))
    arrays = curve.control_points, curve.weights, mesh.nodes, mesh.elements, mesh.fields["u"].values
    assert not any(array.flags.writeable for array in arrays)


@pytest.mark.usefixtures("cluster")
def test_a_refusal_comes_back_from_a_worker():
    with pytest.raises(lastbit.InputError, match="at: must be finite"):
        lastbit.Polynomial([1, 2]).evaluate(da.from_array(np.array([0, 1, np.nan]), chunks=2)).values.compute()


def test_a_part_gets_only_the_donors_near_it():
    donor, target = square(1, 40, 0.05), square(1, 32, -0.05)
    parts = split(donor, target, 128)
    assert sorted(np.concatenate([part.targets for part in parts])) == list(range(2048))
    assert max(len(part.donors) for part in parts) < 2.5 * len(donor.elements) / 16


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("uncovered", ["zero", "extend"])
def test_a_split_transfer_is_the_whole_one(cluster, order, uncovered):
    unit = square(order, 12, 0.05)
    # Each mesh reaches far outside the other.
    donor, target = lastbit.Mesh(unit.nodes * 3, unit.elements), disc(order).refined().refined()
    values = np.cos(donor.nodes)
    whole, shared = (lastbit.Transfer(donor, target, uncovered=uncovered, client=client) for client in (None, cluster))
    assert shared.uncovered_area == pytest.approx(whole.uncovered_area, rel=1e-14)
    found, expected = (transfer.apply(values, "node", "element") for transfer in (shared, whole))
    assert np.allclose(found.values, expected.values, rtol=0, atol=1e-13)
    assert np.array_equal(found.donor_integral, expected.donor_integral)


def test_a_transfer_conserves_when_a_worker_is_killed_midway(cluster, rng):
    donor, target = square(3, 50, 0.05), square(3, 45, -0.05)
    address, pid = next(iter(cluster.run(lambda: psutil.Process().pid).items()))
    killed = []

    def kill_while_it_holds_results_and_work():
        wait_until(lambda: cluster.has_what().get(address) and cluster.processing().get(address))
        psutil.Process(pid).kill()
        killed.append(pid)

    wait_until(lambda: not any(cluster.has_what().values()))
    killer = threading.Thread(target=kill_while_it_holds_results_and_work)
    killer.start()
    transfer = lastbit.Transfer(donor, target, client=cluster)
    assert killed
    result = transfer.apply(rng.uniform(0.5, 2, donor.elements.shape))
    assert transfer.uncovered_area == 0
    assert result.target_integral == pytest.approx(result.donor_integral, rel=1e-14, abs=0)
