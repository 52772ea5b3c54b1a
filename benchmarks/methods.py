"""Every named method with its running bound, and `auto` in other bases."""

from collections.abc import Callable, Iterator
from functools import partial

import bezier
import numpy as np
from numpy.polynomial import chebyshev, polynomial

import lastbit
from benchmarks.measure import figure, nanoseconds, table, versus
from lastbit.evaluation.method_table import ALGORITHMS

RNG = np.random.default_rng(1)
POINTS, FEW = 1_000_000, 10_000
LINE, SQUARE = RNG.random(POINTS), RNG.random((POINTS, 2)) / 2
NETS = [RNG.uniform(-1, 1, size) for size in (9, 21, (7, 8))]


def _call(net: np.ndarray, basis: str, method: str, k: int | None, count: int = FEW) -> Callable[[], object]:
    shape, at = (lastbit.Polynomial(net, basis), LINE) if net.ndim == 1 else (lastbit.Bivariate(net, basis), SQUARE)
    return partial(shape.evaluate, at[:count], method=method, k=k, include=["error_bounds"])


def _every_method() -> Iterator[list[object]]:
    named = [(a.method, basis, a.folds) for a in ALGORITHMS if not a.triangular for basis in a.bases]
    automatic = [("auto", basis, [None]) for basis in dict.fromkeys(basis for _, basis, _ in named)]
    for method, basis, folds in automatic + named:
        if basis != "pruned":
            for k in folds:
                yield [method, basis, k or "", *nanoseconds(FEW, *(_call(net, basis, method, k) for net in NETS))]


def _beside_peers() -> Iterator[list[object]]:
    series, net = RNG.uniform(-1, 1, 51), RNG.uniform(-1, 1, (10, 2))
    rows = [
        *(
            (
                f"Horner with its bound, degree {len(c) - 1}",
                _call(c, "monomial", "horner", 1, POINTS),
                "polyval",
                partial(polynomial.polyval, LINE, c),
                1,
            )
            for c in NETS[:2]
        ),
        (
            "auto, Chebyshev degree 50",
            partial(lastbit.Polynomial(series, "chebyshev").evaluate, LINE),
            "chebval",
            partial(chebyshev.chebval, LINE, series),
            1,
        ),
        (
            "auto, cubic triangle in the plane",
            partial(lastbit.Triangle(net).evaluate, SQUARE),
            "bezier",
            partial(bezier.Triangle(net.T.copy(), 3).evaluate_cartesian_multi, np.asfortranarray(SQUARE), verify=False),
            3,
        ),
    ]
    for name, ours, peer, theirs, target in rows:
        mine, other = nanoseconds(POINTS, ours, theirs)
        yield [name, mine, f"{peer} {figure(other)}", *versus(other / mine, target)]


def tables() -> Iterator[str]:
    yield table("Methods beside the peers, ns a point", ["work", "lastbit", "peer", "ratio", "target"], _beside_peers())
    compensated, doubled = nanoseconds(FEW, _call(NETS[2], "vs", "vs", 2), _call(NETS[2], "vs", "vs_double_double", 2))
    yield table(
        "CompVSTP against DDVSTP at 6x7, ns a point",
        ["CompVSTP", "DDVSTP", "share of the time", "the paper's share of the operations"],
        [[compensated, doubled, f"{compensated / doubled:.1%}", "73.5%"]],
    )
    yield table(
        "Every method with its bound, ns a point",
        ["method", "basis", "k", "degree 8", "degree 20", "6x7"],
        _every_method(),
    )
