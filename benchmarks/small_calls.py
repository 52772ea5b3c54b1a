"""Calls on one point or a hundred, where the cost of the call itself is most of the time."""

from collections.abc import Callable, Iterator
from functools import partial
from timeit import timeit

import bezier
import numpy as np
from scipy.interpolate import BPoly

import lastbit
from benchmarks.measure import best_times, table, versus

CALLS = 100
RNG = np.random.default_rng(1)
CUBIC, PLANAR, HUNDRED = RNG.uniform(-1, 1, 4), RNG.uniform(-1, 1, (4, 2)), RNG.random(100)


def _microseconds(*calls: Callable[[], object]) -> list[float]:
    batches = (partial(timeit, call, number=CALLS) for call in calls)
    return [seconds * 1e6 / CALLS for seconds in best_times(*batches, rounds=100)]


def _row(name: str, ours: Callable[[], object], peer: str, theirs: Callable[[], object]) -> list[object]:
    assert np.allclose(np.ravel(ours()), np.transpose(theirs()).ravel())
    own, other = _microseconds(ours, theirs)
    return [name, own, peer, other, *versus(other / own, 1)]


def _beside_peers(name: str, make: type[lastbit.Polynomial | lastbit.Curve], net: np.ndarray) -> Iterator[list[object]]:
    column, ends = net[:, None], np.array([0.0, 1.0])
    shape, bpoly, curve = make(net), BPoly(column, ends), bezier.Curve(net.reshape(4, -1).T, 3)
    yield _row(f"{name}: `evaluate` at one point", lambda: shape.evaluate(0.3), "BPoly", lambda: bpoly(0.3))
    yield _row(
        f"{name}: `p(at)` at 100 points", lambda: shape(HUNDRED), "bezier", lambda: curve.evaluate_multi(HUNDRED)
    )
    yield _row(
        f"{name}: built and evaluated once", lambda: make(net).evaluate(0.3), "BPoly", lambda: BPoly(column, ends)(0.3)
    )


def _every_shape() -> Iterator[list[object]]:
    pair = [0.3, 0.4]
    for name, shape, at in (
        ("cubic", lastbit.Polynomial(CUBIC), 0.3),
        ("planar cubic", lastbit.Curve(PLANAR), 0.3),
        ("rational planar cubic", lastbit.Curve(PLANAR, RNG.uniform(1, 2, 4)), 0.3),
        ("scalar bicubic", lastbit.Bivariate(RNG.uniform(-1, 1, (4, 4))), pair),
        ("bicubic surface in space", lastbit.Surface(RNG.uniform(-1, 1, (4, 4, 3))), pair),
        ("planar cubic triangle", lastbit.Triangle(RNG.uniform(-1, 1, (10, 2))), pair),
    ):
        yield [name, *_microseconds(partial(shape, at), partial(shape.evaluate, at))]


def tables() -> Iterator[str]:
    rows = [*_beside_peers("cubic", lastbit.Polynomial, CUBIC), *_beside_peers("planar cubic", lastbit.Curve, PLANAR)]
    yield table(
        "Small calls beside the peers, µs a call", ["call", "lastbit", "peer", "its time", "speed", "target"], rows
    )
    yield table("Every shape at one point, µs a call", ["shape", "`p(at)`", "`evaluate`"], _every_shape())
