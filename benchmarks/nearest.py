"""Nearest points and boxes of curves and paths."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from benchmarks.measure import best_times, table
from lastbit import Curve, Path, SplineCurve

COUNT = 2500
TARGET = 10
Case = tuple[str, Curve | SplineCurve | Path, NDArray[np.float64]]


def _cases() -> Iterator[Case]:
    rng = np.random.default_rng(1)
    points, cubic = rng.normal(size=(COUNT, 2)), Curve(rng.normal(size=(4, 2)))
    whole, arch = np.mgrid[-25:25, -25:25].reshape(2, -1).T * 1.0, Curve([[-12, 0], [-8, 20], [8, 20], [12, 0]])
    yield "cubic, random points", cubic, points
    yield "cubic, its own rounded points", cubic, cubic(rng.random(COUNT))
    yield "cubic, symmetric, a grid of whole numbers", arch, whole
    yield "cubic, with a doubled control point", Curve(cubic.control_points[[0, 0, 2, 3]]), points
    yield "the symmetric cubic, points on its axis", arch, whole[:, ::-1] * [0, 1] / 2
    yield "rational cubic", Curve(cubic.control_points, [1, 2, 0.7, 1]), points
    yield "degree 10, in space", Curve(rng.normal(size=(11, 3))), rng.normal(size=(COUNT, 3))
    yield "a square, the grid", Path.from_svg("M-15-15H15V15H-15Z"), whole
    yield "a circle, the grid", Path.from_svg("M15 0A15 15 0 0 1-15 0A15 15 0 0 1 15 0Z"), whole
    walk = rng.normal(size=(10_003, 2)).cumsum(axis=0)
    yield "a spline of 10,000 spans", SplineCurve(np.arange(10_007), walk, 3), walk[: 4 * COUNT : 4] + points


def _row(name: str, shape: Curve | SplineCurve | Path, points: NDArray[np.float64]) -> list[object]:
    batch, single, box = best_times(partial(shape.nearest, points), partial(shape.nearest, points[0]), shape.box)
    each = batch * 1e6 / len(points)
    target = f"{TARGET}{' (missed)' * (each >= TARGET)}" if name.startswith("cubic") else ""
    return [name, each, target, single * 1e6, box * 1e6]


def tables() -> Iterator[str]:
    header = ["shape and points", f"a point, of {COUNT:,}", "target", "a call with one point", "the box"]
    yield table("Nearest points and boxes, µs", header, (_row(*case) for case in _cases()))
