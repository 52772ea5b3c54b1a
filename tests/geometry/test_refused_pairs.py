"""With `on_error="report"`, a refused pair costs its batch nothing."""

import math
import pickle

import pytest

import lastbit

ARCH, LEVEL = [[0, 0], [1, 2], [3, 2], [4, 0]], [[-1, 0], [4, 1]]
LONG = [[i, i % 2] for i in range(30)]


@pytest.mark.parametrize("bad", [LONG, [[0, math.nan]], [], [[0, 0, 0]], "text", lastbit.Curve(ARCH, basis="vs")])
@pytest.mark.parametrize("side", [0, 1])
def test_the_other_pairs_are_answered(bad, side):
    curves = [[ARCH] * 3, [LEVEL] * 3]
    curves[side][1] = bad
    with pytest.raises(lastbit.LastbitError) as raised:
        lastbit.intersect_curves(*curves, 0.5)
    found = pickle.loads(pickle.dumps(lastbit.intersect_curves(*curves, 0.5, on_error="report")))
    before, refused, after = found
    assert before == after == lastbit.Curve(ARCH).intersect(LEVEL, 0.5)
    assert (before.error, refused, str(refused.error)) == (None, ([], [], []), str(raised.value))
    assert (list(found.errors), len(found.table)) == ([1], 2 * len(before.points))


def test_a_pair_past_the_time_limit_keeps_nothing():
    copy = lastbit.Curve(ARCH).restrict([0.1, 0.7])
    with lastbit.settings.override(max_exact_seconds=1e-9):
        late, good = lastbit.intersect_curves([ARCH, ARCH], [copy, LEVEL], 1e-9, on_error="report")
    assert (type(late.error), late.points, len(good.points)) == (lastbit.LimitError, [], 2)


def test_an_unknown_choice_is_refused():
    with pytest.raises(lastbit.InputError, match=r"^on_error: .*raise, report"):
        lastbit.intersect_curves([ARCH], on_error="skip")
