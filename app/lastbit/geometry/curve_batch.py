"""Many planar Bézier curves in one array."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sized
from dataclasses import dataclass
from typing import Any

import numpy as np

from lastbit.core import native, settings
from lastbit.core.arrays import Doubles, Indices, check_finite, doubles
from lastbit.core.errors import InputError, LastbitError
from lastbit.core.spaces import Basis, Space
from lastbit.core.splines import SplineForm

_NO_POINTS = np.empty((0, 2))


def _plain_net(shape: Any) -> Any:
    """The control points of a Bézier curve without weights, and None for any other object."""
    space = getattr(shape, "space", None)
    if not isinstance(space, Space) or space.variables != 1 or space.basis is not Basis.BERNSTEIN:
        return None
    return getattr(shape, "control_points", ()) if getattr(shape, "weights", None) is None else None


def planar_points(curve: Any, name: str) -> Doubles:
    """The control points of a `Curve`, or of a list of points, checked for intersecting."""
    if isinstance(getattr(curve, "space", None), Space) and (curve := _plain_net(curve)) is None:
        raise InputError("must be a Bézier curve in the bernstein basis, without weights", name)
    points = doubles(curve, name)
    if points.ndim != 2 or points.shape[1] != 2 or not len(points):
        raise InputError(f"must be one or more points [x, y], but has shape {points.shape}", name)
    settings.check_degree(len(points) - 1, "max_intersection_degree", name)
    check_finite(points, name)
    return points


@dataclass(eq=False, slots=True)
class CurveBatch:
    points: Doubles
    #: Curve i has the points from `offsets[i]` up to `offsets[i + 1]`; none if it is absent.
    offsets: Indices

    @classmethod
    def absent(cls, count: int) -> CurveBatch:
        return cls(_NO_POINTS, np.zeros(count + 1, dtype=np.int64))

    @classmethod
    def of(
        cls, curves: Any, name: str, optional: bool = False, refused: dict[int, LastbitError] | None = None
    ) -> CurveBatch:
        """If `refused` is given, a faulty curve is noted there and replaced by a point."""
        if not hasattr(curves, "__iter__"):
            raise InputError("must be a list of curves", name)
        curves = curves if hasattr(curves, "__len__") else list(curves)
        if type(curves) in (list, tuple):
            most_degree = settings.current().max_intersection_degree
            if read := native.read_curves(curves, most_degree, optional, _plain_net):
                return cls(*read)
        if (block := _as_one_array(curves, name)) is not None:
            return cls(block.reshape(-1, 2), np.arange(len(block) + 1) * block.shape[1])
        parts = [_NO_POINTS]
        for i, curve in enumerate(curves):
            try:
                parts.append(_NO_POINTS if optional and curve is None else planar_points(curve, name))
            except LastbitError as error:
                if refused is None:
                    raise error.moved(1, name, i) from None
                refused.setdefault(i, error.moved(1, name, i))
                parts.append(np.zeros((1, 2)))
        return cls(np.concatenate(parts), np.cumsum([len(part) for part in parts]))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, i: int) -> Doubles:
        return self.points[self.offsets[i] : self.offsets[i + 1]]


def _as_one_array(curves: Any, name: str) -> Doubles | None:
    """None unless all are sound and of one degree. Taken one by one, a fault is then named with its curve."""
    try:
        block = doubles(curves, name)
        if block.ndim != 3 or not len(block):
            return None
        planar_points(block[0], name)
        check_finite(block, name)
    except LastbitError:
        return None
    return block


def is_spline(curve: Any) -> bool:
    return isinstance(getattr(curve, "form", None), SplineForm)


def splines_set_aside(firsts: Any, seconds: Any) -> tuple[Any, Any, dict[int, tuple[Any, Any]]]:
    """Each pair with a spline is replaced by a line alone, which meets nothing."""
    firsts, seconds = (list(curves) if isinstance(curves, Iterator) else curves for curves in (firsts, seconds))
    if not (_has_spline(firsts) or _has_spline(seconds)) or not isinstance(firsts, Iterable):
        return firsts, seconds, {}
    firsts = list(firsts)
    if not isinstance(seconds := [None] * len(firsts) if seconds is None else seconds, Iterable):
        raise InputError("must be a list of curves", "seconds")
    seconds = list(seconds)
    splines = {i: pair for i, pair in enumerate(zip(firsts, seconds, strict=False)) if any(map(is_spline, pair))}
    check_counts(firsts, seconds)
    for i in splines:
        firsts[i], seconds[i] = [[0.0, 0.0], [1.0, 0.0]], None
    return firsts, seconds, splines


def _has_spline(curves: Any) -> bool:
    if isinstance(curves, np.ndarray) and (curves.dtype != object or not curves.ndim):
        return False
    # By type, which is far quicker in a long list.
    return isinstance(curves, Collection) and any(hasattr(kind, "with_outside") for kind in set(map(type, curves)))


def check_counts(firsts: Sized, seconds: Sized) -> None:
    if len(firsts) != len(seconds):
        raise InputError(f"has {len(seconds):,} curves, but firsts has {len(firsts):,}", "seconds")
