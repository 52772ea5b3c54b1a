"""Correctly rounded evaluation, with bounds and conditions, beside libraries that give values only."""

import math
import subprocess
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

import bezier
import flint
import numpy as np
import splinepy
from scipy.interpolate import BPoly, NdBSpline

import lastbit
from benchmarks.measure import figure, nanoseconds, table, versus
from lastbit.core import native
from lastbit.evaluation.results import STAGES

POINTS = 1_000_000
RNG = np.random.default_rng(1)
LINE, SQUARE = RNG.random(POINTS), RNG.random((POINTS, 2))
NEAR_ROOT = 0.75 + RNG.uniform(1e-4, 1e-3, POINTS) * RNG.choice([-1, 1], POINTS)
POLYNOMIALS = {n: lastbit.Polynomial(RNG.uniform(-1, 1, n + 1)) for n in (3, 8, 20, 50)}
BICUBIC = lastbit.Surface(RNG.uniform(-1, 1, (4, 4, 3)))
SCALAR_SURFACE = lastbit.Bivariate(RNG.uniform(-1, 1, (7, 8)))

# (s - 1)(s - 3/4)^7, whose coefficients are doubles in both bases.
SEVENFOLD_MONOMIAL = np.polynomial.polynomial.polyfromroots([1] + [0.75] * 7)
SEVENFOLD = lastbit.Polynomial([float(Fraction(3, 4) ** 7 * Fraction(-1, 3) ** j * (8 - j) / 8) for j in range(9)])

WORK: dict[str, Callable[[], lastbit.Evaluation]] = {
    **{f"degree {n}": partial(p.evaluate, LINE) for n, p in POLYNOMIALS.items()},
    "bicubic surface in space": partial(BICUBIC.evaluate, SQUARE),
    "scalar 6x7 surface": partial(SCALAR_SURFACE.evaluate, SQUARE),
    "the same on a 1000x1000 grid": partial(SCALAR_SURFACE.evaluate_grid, LINE[:1000], LINE[-1000:]),
    "near the sevenfold root": partial(SEVENFOLD.evaluate, NEAR_ROOT),
}


def _row(name: str, target: float, peers: dict[str, Callable[[], object]], peer_points: int = POINTS) -> list[object]:
    ours, *theirs = nanoseconds(POINTS, WORK[name], *peers.values())
    theirs = [time * POINTS / peer_points for time in theirs]
    shown = ", ".join(f"{peer} {figure(time)}" for peer, time in zip(peers, theirs, strict=True))
    return [name, ours, shown, *versus(min(theirs) / ours, target)]


def _surface_peers(net: np.ndarray) -> dict[str, Callable[[], object]]:
    m, n = net.shape[0] - 1, net.shape[1] - 1
    patch = splinepy.Bezier(degrees=[m, n], control_points=net.transpose(1, 0, 2).reshape(-1, net.shape[2]))
    spline = NdBSpline(tuple(np.repeat([0.0, 1.0], d + 1) for d in (m, n)), net, (m, n))
    expected = lastbit.Surface(net).evaluate(SQUARE[:9]).values
    assert np.allclose(patch.evaluate(SQUARE[:9]), expected)
    assert np.allclose(spline(SQUARE[:9]), expected)
    return {"splinepy": partial(patch.evaluate, SQUARE, nthreads=1), "NdBSpline": partial(spline, SQUARE)}


def _beside_peers() -> Iterator[list[object]]:
    for n, p in POLYNOMIALS.items():
        c = p.coefficients.copy()
        peers = {
            "BPoly": partial(BPoly(c[:, None], [0, 1]), LINE),
            "bezier": partial(bezier.Curve(c[None, :], n).evaluate_multi, LINE),
        }
        yield _row(f"degree {n}", 2 if n == 3 else 3, peers)
    yield _row("bicubic surface in space", 5, _surface_peers(BICUBIC.control_points.copy()))
    yield _row("scalar 6x7 surface", 10, _surface_peers(SCALAR_SURFACE.coefficients[..., None].copy()))
    flint.ctx.prec = 192
    ball, some = flint.arb_poly(SEVENFOLD_MONOMIAL.tolist()), NEAR_ROOT[:50_000].tolist()
    assert float(ball(flint.arb(some[0]))) == SEVENFOLD.evaluate(some[0]).values
    yield _row("near the sevenfold root", 10, {"Arb": lambda: [float(ball(flint.arb(s))) for s in some]}, len(some))


def _low_degrees() -> Iterator[list[object]]:
    for simd in native.instruction_sets()[:0:-1]:
        with lastbit.settings.override(simd=simd):
            for name, n, target in (("evaluate", 3, 2), ("evaluate", 8, 3), ("p(at)", 3, 4)):
                p = POLYNOMIALS[n]
                peer = partial(bezier.Curve(p.coefficients.copy()[None, :], n).evaluate_multi, LINE)
                ours, theirs = nanoseconds(POINTS, partial(p if name == "p(at)" else p.evaluate, LINE), peer)
                yield [f"`{name}`, degree {n}", simd, ours, theirs, *versus(theirs / ours, target)]


def _with(work: Callable[[], object], **settings: object) -> None:
    with lastbit.settings.override(**settings):
        work()


def _hard_batches() -> Iterator[list[object]]:
    halves = np.full(POINTS, 0.5)
    batches = {
        "ties at t = 1/2": ([1, 1, 1, 1 + 2.0**-50], halves),
        "exact zeros at t = 1/2": ([0.1, 0.7, -0.7, -0.1], halves),
        "exact zeros at a 53-bit t": (np.arange(4) - 3 * (root := 2 / 3 - 2.0**-53 * 5), np.full(POINTS, root)),
    }
    for name, (coefficients, at) in batches.items():
        hard = partial(lastbit.Polynomial(coefficients).evaluate, at)
        assert "ties" in name or not hard().values.any()
        ours, ordinary = nanoseconds(POINTS, hard, WORK["degree 3"])
        yield [name, ours, f"{figure(ours / ordinary)}x", "20x" + (" (missed)" if ours > 20 * ordinary else "")]


def _extra_memory(points: int) -> float:
    program = f"""
import resource, numpy, lastbit
p, at = lastbit.Polynomial({SEVENFOLD.coefficients.tolist()}), numpy.linspace(0.7501, 0.751, {points})
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
result = p.evaluate(at)
print((resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) * 1024 - 3 * result.values.nbytes)"""
    # The shell in between keeps the child from inheriting this process's peak.
    command = ["sh", "-c", '"$0" -c "$1"; :', sys.executable, program]
    return int(subprocess.check_output(command)) / 2**20


def tables() -> Iterator[str]:
    yield table(
        "Evaluation beside the peers, ns a point", ["work", "lastbit", "peers", "ratio", "target"], _beside_peers()
    )
    header = ["work", "instruction set", "lastbit", "bezier", "ratio", "target"]
    yield table("Low degrees, ns a point", header, _low_degrees())
    sets = native.instruction_sets()[::-1]
    variants = [{"simd": name} for name in sets] + [{"threads": 2}]
    yield table(
        "Instruction sets and threads, ns a point",
        ["work", *sets, f"{sets[0]}, two threads"],
        ([name, *nanoseconds(POINTS, *(partial(_with, work, **v) for v in variants))] for name, work in WORK.items()),
    )
    yield table(
        "Points settled by each stage, of a million",
        ["work", *STAGES],
        ([name, *(f"{count:,}" for count in work().stages.values())] for name, work in WORK.items()),
    )
    yield table(
        "Cubic batches wholly of ties or zeros", ["batch", "ns a point", "against ordinary", "at most"], _hard_batches()
    )
    yield table(
        "Peak memory beyond the results",
        ["points", "MiB"],
        ([f"{10**e:,}", math.ceil(_extra_memory(10**e))] for e in (6, 7, 8)),
    )
