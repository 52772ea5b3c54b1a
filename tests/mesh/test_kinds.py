"""Labels and totals."""

import numpy as np
import pytest

from grids import TYPES, grid, places
from lastbit import Field, InputError, Transfer


@pytest.mark.parametrize("width", TYPES)
def test_a_total_follows_the_areas_and_keeps_its_sum(width, rng):
    donor, target = grid(3, 5), grid(width, 3)
    transfer = Transfer(donor, target)
    shares = np.concatenate([np.full(len(indices), (kind.corners - 2) / 18) for kind, indices in target.blocks])
    assert transfer.apply(np.full(50, 20), kind="total").values == pytest.approx(1000 * shares, rel=1e-13)
    amounts = rng.random((50, 2)) * [1e-300, 1e300]
    result = transfer.apply(Field("m", "element", amounts, kind="total"), bounded=True)
    for sums in (result.values.sum(axis=0), result.donor_integral, result.target_integral):
        assert sums == pytest.approx(amounts.sum(axis=0), rel=1e-13, abs=0)
    with pytest.raises(InputError, match="kind: a total is an amount per element"):
        transfer.apply(amounts, "element", "node", kind="total")


def test_the_label_that_covers_most_wins_with_every_digit():
    donor, target = grid(4, 5), grid(4, 2)
    x, big = places(donor, "element")[:, 0], 2**62 + 1
    # Of the left half, 9 has two columns' halves apart and 4 has the one between.
    labels = np.select([x < 0.2, x < 0.4, x < 0.6], [9, 4, 9], big)
    result = Transfer(donor, target).apply(labels)
    assert (result.values.tolist(), result.values.dtype, result.kind) == ([9, 9, big, big], labels.dtype, "label")


def test_only_an_array_of_integers_is_taken_for_labels_and_a_note_says_so():
    square = grid(3, 1)
    transfer, values = Transfer(square, grid(4, 1)), np.array([7, 1], np.int32)
    for given in (values, square.with_fields([Field("id", "element", values)]).fields["id"]):
        guessed = transfer.apply(given)
        assert guessed.values.tolist() == [1]
        assert "taken for labels" in guessed.notes[0]
    assert transfer.apply(values, kind="label").notes == ()
    for result in (transfer.apply([7, 1]), transfer.apply(values, kind="density")):
        assert (result.values, result.notes) == (pytest.approx([4]), ())


@pytest.mark.parametrize("width", [6, "mixed"])
@pytest.mark.parametrize("source", ["node", "element_node", "element"])
def test_labels_are_never_averaged_and_come_back_on_the_same_mesh(width, source, rng):
    donor, target = grid(width, 3, 0.05), grid(width, 4, -0.05, [1.6, 1])
    labels, transfer = rng.choice([3, 70, -2], donor.layout(source)), Transfer(donor, target)
    assert np.array_equal(Transfer(donor, donor).apply(labels, source).values, labels)
    for wanted in ("node", "element_node", "element"):
        result = transfer.apply(labels, source, wanted)
        assert (result.values.shape, set(result.values.ravel()) <= {3, 70, -2}) == (target.layout(wanted), True)
        assert (source == "element") == any("touch no donor element" in note for note in result.notes)
