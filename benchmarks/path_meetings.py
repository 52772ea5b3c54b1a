"""Intersections of long paths: the time per segment should hardly grow."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.measure import best_times, table
from lastbit import Path

SIZES = (1000, 10_000, 100_000)


def ring(count: int, degree: int, phase: float) -> Path:
    """A circle with a wave on it for every 20 segments."""
    angles = np.arange(count * degree + 1) % (count * degree) * (2 * np.pi / (count * degree))
    z = np.exp(1j * angles) * (count + 20 * np.sin(count // 20 * angles + phase))
    start, *rest = (f"{point.real!r} {point.imag!r}" for point in z.tolist())
    return Path.from_svg(f"M{start}{' LQC'[degree]}{' '.join(rest)}Z")


def _rows() -> Iterator[list[object]]:
    for name, degree in ("lines", 1), ("cubics", 3):
        for count in SIZES:
            first, second = ring(count, degree, 0), ring(count, degree, 1)
            calls = first.intersect, partial(first.intersect, second), partial(first.intersect, first)
            times = [1e3 * seconds for seconds in best_times(*calls, rounds=3)]
            yield [f"{count:,} {name}", f"{len(first.intersect(second).points):,}", *times]


def tables() -> Iterator[str]:
    header = ["each path", "crossings of the two", "with itself", "with the other", "with its copy"]
    yield table("Intersections of wavy rings, ms", header, _rows())
