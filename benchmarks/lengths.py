"""Arc lengths beside `bezier`, and the time for long splines and paths."""

from collections.abc import Iterator
from functools import partial

import bezier
import numpy as np

import lastbit
from benchmarks.measure import nanoseconds, table, versus

CURVES = 200
PIECES = 100_000


def _lengths(curves: list[lastbit.Curve]) -> list[float]:
    return [curve.length() for curve in curves]


def _peers_lengths(curves: list[bezier.Curve]) -> list[float]:
    return [curve.length for curve in curves]


def _single_curves() -> Iterator[list[object]]:
    rng = np.random.default_rng(1)
    cubics = rng.uniform(0, 1, (CURVES, 4, 2))
    families = {
        "random cubics": cubics,
        "gentle cubics": cubics + np.array([[0, 0], [1, 1], [3, 1], [4, 0]]),
        "cubics with a handle of no length": cubics[:, [0, 0, 2, 3]],
        "cubics with a cusp": np.array([[0, 0], [2, 2], [0, 2], [2, 0]]) @ rng.integers(1, 99, (CURVES, 2, 2)) / 1,
        "degree 7 in space": rng.uniform(0, 1, (CURVES, 8, 3)),
    }
    for name, nets in families.items():
        ours = partial(_lengths, [lastbit.Curve(net) for net in nets])
        theirs = partial(_peers_lengths, [bezier.Curve(net.T, len(net) - 1) for net in nets])
        worst = np.max(np.abs(np.subtract(theirs(), ours())) / np.spacing(ours()))
        mine, peers = (time / 1000 for time in nanoseconds(CURVES, ours, theirs))
        ratio, target = versus(peers / mine, 1)
        yield [name, mine, peers, ratio, target if name == "random cubics" else "", f"{worst:,.0f}"]


def _many_pieces() -> Iterator[list[object]]:
    points = np.random.default_rng(2).normal(size=(3 * PIECES, 2)).cumsum(axis=0)
    spline = lastbit.SplineCurve(np.arange(PIECES + 7), points[: PIECES + 3], 3)
    path = lastbit.Path.from_svg("M0 0C" + " ".join(f"{x:.3f}" for x in points.ravel()))
    cubic = lastbit.Curve(points[:4])
    for name, call in {
        "length of a cubic spline, a span": spline.length,
        "length of a path of cubics, a segment": path.length,
        "area of that path, a segment": path.area,
        "`at_length` on a cubic, a length": partial(cubic.at_length, np.linspace(0, cubic.length(), PIECES)),
    }.items():
        yield [name, nanoseconds(PIECES, call)[0] / 1000]


def tables() -> Iterator[str]:
    header = ["curves", "lastbit", "`bezier`", "ratio", "target", "`bezier`'s worst error, ulps"]
    yield table("One curve's length, µs a call", header, _single_curves())
    yield table(f"{PIECES:,} at once, µs each", ["what", "lastbit"], _many_pieces())
