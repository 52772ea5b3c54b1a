"""A transfer as a matrix, in a file and in a pickle."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

from grids import grid
from lastbit import InputError, Transfer
from lastbit.mesh.overlay import Overlay

LOCATIONS = ("node", "element_node", "element")


@pytest.mark.parametrize(("first", "second"), [(3, 10), ("mixed", 8), (6, "mixed")])
@pytest.mark.parametrize(("uncovered", "scale"), [("zero", 1.2), ("extend", 0.8), ("balance", 0.8)])
def test_the_matrix_is_apply_and_its_transpose_is_the_adjoint(first, second, uncovered, scale, rng):
    transfer = Transfer(grid(first, 2, 0.05), grid(second, 2, -0.05, scale), uncovered=uncovered)
    cases = [((source, wanted), {}) for source, wanted in zip(LOCATIONS * 2, sorted(LOCATIONS * 2), strict=True)]
    cases += [(("element_node",), {"order": 3, "target_order": 1}), (("element_node", "node"), {"order": 1})]
    for locations, orders in cases:
        matrix = transfer.matrix(*locations, **orders)
        values, dense = rng.normal(size=matrix.shape[1]), matrix @ np.eye(matrix.shape[1])
        assert np.abs(matrix @ values - transfer.apply(values, *locations, **orders).values.ravel()).max() < 1e-11
        assert np.abs(matrix.T @ np.eye(matrix.shape[0]) - dense.T).max() < 1e-11
        other = rng.normal(size=matrix.shape[0]) * (1 + 2j)
        assert np.abs(matrix.T @ other - other @ dense).max() < 1e-11


@pytest.mark.parametrize("options", [{"bounded": True}, {"uncovered": "extend"}, {"uncovered": "balance"}])
def test_what_is_not_linear_has_no_matrix(options):
    with pytest.raises(InputError, match=f"{next(iter(options))}: this transfer is not linear"):
        Transfer(grid(3, 2), grid(3, 2, scale=2), **options).matrix()


@pytest.mark.parametrize("width", [3, 10, "mixed"])
def test_a_loaded_transfer_gives_the_same_bits_without_intersecting(width, tmp_path, rng, monkeypatch):
    transfer = Transfer(grid(width, 3, 0.05), grid(width, 2, -0.05, 1.1), uncovered="balance", bounded=True)
    values = rng.random(transfer.donor.layout("element_node"))
    expected = [transfer.apply(values, "element_node", target_order=order).values for order in (None, 1, 2)]
    transfer.save(tmp_path / "saved")
    monkeypatch.delattr(Overlay, "of")
    for again in (Transfer.load(tmp_path / "saved"), pickle.loads(pickle.dumps(transfer))):
        assert (again.uncovered_area, again.notes, again.bounded) == (transfer.uncovered_area, transfer.notes, True)
        for order, wanted in zip((None, 1, 2), expected, strict=True):
            assert np.array_equal(again.apply(values, "element_node", target_order=order).values, wanted)


@pytest.fixture
def saved(tmp_path):
    Transfer(grid(3, 1), grid(3, 2)).save(tmp_path / "saved.npz")
    return tmp_path / "saved.npz"


def test_a_damaged_file_is_refused_or_unharmed(saved, rng):
    whole, expected = saved.read_bytes(), Transfer.load(saved).apply([1.0, 2.0]).values
    for place in rng.integers(0, len(whole), 80):
        saved.write_bytes(whole[:place])
        with pytest.raises(InputError, match=r"saved\.npz: "):
            Transfer.load(saved)
        saved.write_bytes(whole[:place] + bytes([whole[place] ^ 1 << place % 8]) + whole[place + 1 :])
        try:
            found = Transfer.load(saved).apply([1.0, 2.0]).values
        except InputError:
            continue
        assert np.array_equal(found, expected)


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("head", {"version": 2}, "is of format version 2, but this lastbit reads version 1"),
        ("head", {"format": "other"}, "is no saved transfer"),
        ("head", {"uncovered": "other"}, "uncovered"),
        ("head", {"orders": [[2, None]]}, "damaged"),
        ("head", {"orders": [[7, None]]}, "damaged"),
        ("overlay0.donors", lambda array: array + 1, "damaged"),
        ("overlay0.pair_areas", lambda array: array[1:], "damaged"),
        ("overlay0.masses", lambda array: array * np.nan, "damaged"),
        ("overlay0.blocks", lambda array: array.astype(object), "damaged"),
    ],
)
def test_a_file_that_does_not_add_up_is_refused(saved, name, change, words):
    with np.load(saved) as file:
        arrays = dict(file)
    if name == "head":
        arrays[name] = np.frombuffer(json.dumps(json.loads(arrays[name].tobytes()) | change).encode(), np.uint8)
    else:
        arrays[name] = change(arrays[name])
    np.savez(saved, **arrays)
    with pytest.raises(InputError, match=rf"saved\.npz: .*{words}"):
        Transfer.load(saved)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be read: No such file"):
        Transfer.load(tmp_path / "none")


def test_a_transfer_that_the_first_release_pickled_still_works():
    transfer, result = pickle.loads((Path(__file__).parents[1] / "data" / "released_transfer.pickle").read_bytes())
    assert (transfer.uncovered, transfer.uncovered_area, transfer.notes) == ("extend", pytest.approx(0.5), ())
    assert transfer.apply([5.0, 5.0, 5.0], "node").values == pytest.approx(result.values)
    assert (result.target_integral, result.notes, result.kind) == (pytest.approx(5), (), None)
