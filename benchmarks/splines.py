"""Cubic splines beside SciPy's, which give values only."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.interpolate import BSpline, CubicSpline, NdBSpline, PPoly

import lastbit
from benchmarks.measure import best_times, table, versus

POINTS = 1_000_000


def cubic(spans: int, whole: bool = False) -> tuple[np.ndarray, np.ndarray, int]:
    rng = np.random.default_rng(spans)
    breaks = np.arange(spans + 1.0) if whole else np.sort(rng.uniform(0, spans, spans + 1))
    coefficients = rng.integers(-9, 10, spans + 3).astype(float) if whole else rng.normal(size=spans + 3)
    return np.pad(breaks, 3, mode="edge"), coefficients, 3


def _row(
    name: str, spline: lastbit.Spline, peer: object, at: np.ndarray, target: float, **options: object
) -> list[object]:
    calls = partial(spline, at, **options), partial(spline.evaluate, at, **options), partial(peer, at)
    values, everything, theirs = (1e9 * time / len(at) for time in best_times(*calls))
    return [name, values, everything, theirs, *versus(theirs / values, target)]


def _curves() -> Iterator[list[object]]:
    rng = np.random.default_rng(1)
    for spans, target in ((20, 2), (1000, 2), (100_000, 1)):
        for whole in (False, True):
            spline, peer = lastbit.Spline(*cubic(spans, whole)), PPoly.from_spline(cubic(spans, whole))
            name = f"{spans:,} spans" + ", whole numbers" * whole
            at = rng.uniform(*spline.interval, POINTS)
            yield _row(f"{name}, random points", spline, peer, at, target)
            at = np.linspace(*spline.interval, POINTS + 1) if whole else np.sort(at)
            yield _row(f"{name}, {'even' if whole else 'sorted'} points", spline, peer, at, 1)


def _further() -> Iterator[list[object]]:
    rng = np.random.default_rng(2)
    knots = cubic(1000)[0]
    spline, peer, at = (
        lastbit.Spline(*cubic(1000)),
        PPoly.from_spline(cubic(1000)),
        rng.uniform(knots[0], knots[-1], POINTS),
    )
    yield _row("1,000 spans, first derivative", spline, partial(peer, nu=1), at, 1, derivative=1)
    yield _row("1,000 spans, periodic", spline, partial(peer, extrapolate="periodic"), 5 * at, 1, outside="periodic")
    yield _row("1,000 monomial pieces", lastbit.Piecewise(peer.x, peer.c[::-1].T), peer, at, 2)
    ramp = np.arange(-3.0, 24), np.arange(23.0), 3
    yield _row("a ramp of 20 spans, full of ties", lastbit.Spline(*ramp), PPoly.from_spline(ramp), at / 50, 1)

    knots, net = cubic(20)[0], rng.normal(size=(23, 23, 3))
    at = rng.uniform(knots[0], knots[-1], (POINTS // 4, 2))
    surface = lastbit.SplineSurface([knots, knots], net, [3, 3])
    yield _row("a bicubic surface in space (NdBSpline)", surface, NdBSpline((knots, knots), net, 3), at, 2)


def _building(spans: int) -> list[object]:
    given = cubic(spans)
    at = np.random.default_rng(3).uniform(given[0][0], given[0][-1], 1000)
    ours, theirs = best_times(lambda: lastbit.Spline(*given).evaluate(at), lambda: BSpline(*given)(at))
    return [f"{spans:,}", 1e3 * ours, 1e3 * theirs, *versus(theirs / ours, 1)]


def _solving() -> Iterator[list[object]]:
    (knots, random, _), (even, whole, _) = cubic(1000), cubic(1000, whole=True)
    close = np.sort(np.append(knots[3:-3:2], np.nextafter(knots[3:-4:2], np.inf)))
    given = {
        "random": (knots, random),
        "whole numbers": (even, whole),
        "knots near 1.7e9": (knots + 1.7e9, random),
        "pairs of knots an ulp apart": (np.pad(close, 3, mode="edge"), random),
        "a root at every other knot": (even, np.resize([1.0, 0, -1, 0], len(whole))),
        "a double root at every fourth knot": (even, np.resize([2.0, -1, 2, 5], len(whole))),
    }
    cases: list[tuple[str, lastbit.Spline | lastbit.Piecewise, PPoly]] = [
        (name, lastbit.Spline(*each, 3), PPoly.from_spline((*each, 3))) for name, each in given.items()
    ]
    through = CubicSpline(knots[3:-3], random[:-2])
    cases.append(("the pieces of a CubicSpline", lastbit.Piecewise(through.x, through.c[::-1].T), through))
    for name, spline, peer in cases:
        ours, extrema, theirs = best_times(spline.roots, spline.extrema, partial(peer.roots, extrapolate=False))
        yield [name, len(spline.roots()), 1e3 * ours, 1e3 * theirs, *versus(theirs / ours, 1), 1e3 * extrema]


def tables() -> Iterator[str]:
    columns = ["work", "values", "with bounds and conditions", "peer", "ratio", "target"]
    yield table("Splines beside PPoly, ns a point", columns, [*_curves(), *_further()])
    columns = ["spans", "lastbit", "BSpline", "ratio", "target"]
    yield table("Building a spline and evaluating 1,000 points, ms", columns, map(_building, (100_000, 1_000_000)))
    columns = ["spline", "roots", "lastbit", "PPoly.roots", "ratio", "target", "extrema"]
    yield table("Roots over 1,000 spans, ms", columns, _solving())
