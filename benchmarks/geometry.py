"""Certified roots and intersections, beside libraries that prove nothing."""

import contextlib
from collections.abc import Iterator
from functools import partial

import bezier
import numpy as np
from scipy.interpolate import PPoly

import lastbit
from benchmarks.measure import best_times, figure, table, versus
from benchmarks.outlines import outline_table

RNG = np.random.default_rng(1)
PAIRS = 20_000
FIRSTS, SECONDS = RNG.uniform(-1, 1, (2, PAIRS, 4, 2))


def _pairs() -> Iterator[list[object]]:
    curves = [
        [bezier.Curve(np.asfortranarray(c.T), 3) for c in pair] for pair in zip(FIRSTS[:2000], SECONDS, strict=False)
    ]

    def peer() -> None:
        for first, second in curves:
            with contextlib.suppress(NotImplementedError):
                first.intersect(second, verify=False)

    batch = partial(lastbit.intersect_curves, FIRSTS, SECONDS)
    ours, objects, theirs = best_times(batch, lambda: list(batch()), peer)
    each = theirs / len(curves)
    yield [
        "random cubic pairs, a batch",
        ours / PAIRS * 1e6,
        f"bezier {figure(each * 1e6)}",
        *versus(each * PAIRS / ours, 5),
    ]
    yield ["the same, as objects", objects / PAIRS * 1e6, "", f"{figure(each * PAIRS / objects)}x", ""]
    shapes = [(lastbit.Curve(a), lastbit.Curve(b)) for a, b in zip(FIRSTS[:2000], SECONDS, strict=False)]
    single = best_times(lambda: [a.intersect(b) for a, b in shapes])[0] / len(shapes)
    yield ["the same, a call each", single * 1e6, "", f"{figure(each / single)}x", ""]


def _roots() -> Iterator[list[object]]:
    for basis in ("bernstein", "monomial"):
        for degree in (8, 20, 60):
            nets = RNG.uniform(-1, 1, (200, degree + 1))
            ours = [lastbit.Polynomial(c, basis) for c in nets]
            theirs = [PPoly(p.convert("monomial").coefficients[::-1, None], [0, 1]) for p in ours]
            mine, other = best_times(
                lambda ours=ours: [p.roots((0, 1) if p.basis == "monomial" else None) for p in ours],
                lambda theirs=theirs: [p.roots(extrapolate=False) for p in theirs],
            )
            each = 1e6 / len(nets)
            yield [
                f"roots, {basis}, degree {degree}",
                mine * each,
                f"PPoly {figure(other * each)}",
                *versus(other / mine, 1),
            ]


def _special_pairs() -> Iterator[list[object]]:
    few = FIRSTS[:40]
    coarse = np.round(few * 2**20) / 2**20
    # These two perturbations have a double and a triple root at 1/2.
    touching = coarse + np.array([3, -1, -1, 3])[:, None] * np.round(SECONDS[:40, :1] * 2**10) / 2**10
    touching += np.array([-1, 1, -1, 1])[:, None] * np.round(SECONDS[:40, 2:3] * 2**10) / 2**10
    joined = SECONDS.copy()
    joined[:, 0] = FIRSTS[:, 3]
    smooth = joined.copy()
    smooth[:, 1] = 2 * FIRSTS[:, 3] - FIRSTS[:, 2]
    rounded_pieces = [lastbit.Curve(c).restrict([0.1, 0.7]).control_points for c in few]
    cases = {
        "random": (FIRSTS, SECONDS, 0),
        "sharing an end": (FIRSTS, joined, 0),
        "joined smoothly": (FIRSTS, smooth, 0),
        "each with itself": (FIRSTS, None, 0),
        "tangent": (coarse, touching, 0),
        "overlapping": (coarse, [lastbit.Curve(c).restrict([0.25, 1.5]).control_points for c in coarse], 0),
        "nearly coincident": (few, rounded_pieces, 0),
        "nearly coincident, with a tolerance of 1e-9": (few, rounded_pieces, 1e-9),
        "random, with a tolerance of 1e-9": (FIRSTS[:2000], SECONDS[:2000], 1e-9),
    }
    most = {"tangent": 200.0, "overlapping": 200.0}
    for name, arguments in cases.items():
        call, count = partial(lastbit.intersect_curves, *arguments), len(arguments[0])
        each = best_times(call)[0] / count * 1e6
        if name == "random":
            most["random, with a tolerance of 1e-9"] = 20 * each
        target = f"{figure(most[name])}{' (missed)' * (each > most[name])}" if name in most else ""
        yield [name, each, target, f"{call().exact_pairs / count:.3%}"]


def tables() -> Iterator[str]:
    yield table(
        "Geometry beside the peers, µs each", ["work", "lastbit", "peer", "ratio", "target"], [*_pairs(), *_roots()]
    )
    header = ["pairs", "µs a pair", "target (with a tolerance: 20x random)", "left to Python"]
    yield table("Kinds of cubic pairs", header, _special_pairs())
    yield outline_table()
