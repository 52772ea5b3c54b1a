"""Many planar Bézier curves in one array."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sized
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lastbit.core import native, settings
from lastbit.core.arrays import Doubles, Indices, check_finite, checked_weights, doubles
from lastbit.core.errors import InputError, LastbitError, renamed
from lastbit.core.spaces import Basis, Space
from lastbit.core.splines import SplineForm

_NO_POINTS = np.empty((0, 2))


class Weighted(NamedTuple):
    """A rational Bézier curve's numbers, not yet checked."""

    control_points: Any
    weights: Any


def _is_bezier(shape: Any) -> bool:
    space = getattr(shape, "space", None)
    return isinstance(space, Space) and space.variables == 1 and space.basis is Basis.BERNSTEIN


def planar_net(curve: Any, name: str) -> tuple[Doubles, Doubles | None]:
    """The control points and weights of a `Curve`, a `Weighted` or a list of points, checked for intersecting."""
    weights = None
    if isinstance(curve, Weighted):
        curve, weights = curve
    elif isinstance(getattr(curve, "space", None), Space):
        if not _is_bezier(curve):
            raise InputError("must be a Bézier curve in the bernstein basis", name)
        curve, weights = getattr(curve, "control_points", ()), getattr(curve, "weights", None)
    points = doubles(curve, name)
    if points.ndim != 2 or points.shape[1] != 2 or not len(points):
        raise InputError(f"must be one or more points [x, y], but has shape {points.shape}", name)
    settings.check_degree(len(points) - 1, "max_intersection_degree", name)
    check_finite(points, name)
    if weights is None:
        return points, None
    with renamed(0, name):
        return points, checked_weights(weights, "[i]", (len(points),))


def planar_points(curve: Any, name: str) -> Doubles:
    """As `planar_net`, for a polynomial curve."""
    points, weights = planar_net(curve, name)
    if weights is not None:
        raise InputError("must be a Bézier curve in the bernstein basis, without weights", name)
    return points


@dataclass(eq=False, slots=True)
class CurveBatch:
    points: Doubles
    #: Curve i has the points from `offsets[i]` up to `offsets[i + 1]`; none if it is absent.
    offsets: Indices
    #: One for each point, or None if no curve has any. A curve whose weights are equal is polynomial.
    weights: Doubles | None = None

    @classmethod
    def absent(cls, count: int) -> CurveBatch:
        return cls(_NO_POINTS, np.zeros(count + 1, dtype=np.int64))

    @classmethod
    def of(
        cls, curves: Any, name: str, optional: bool = False, refused: dict[int, LastbitError] | None = None
    ) -> CurveBatch:
        """If `refused` is given, a faulty curve is noted there and replaced by a point."""
        if isinstance(curves, CurveBatch):
            return curves
        if not hasattr(curves, "__iter__"):
            raise InputError("must be a list of curves", name)
        curves = curves if hasattr(curves, "__len__") else list(curves)
        if type(curves) in (list, tuple):
            weights: dict[int, Doubles] = {}

            def net_of(shape: Any) -> Any:
                if (own := getattr(shape, "weights", None)) is not None:
                    weights[id(shape)] = own
                return getattr(shape, "control_points", ()) if _is_bezier(shape) else None

            if read := native.read_curves(curves, settings.current().max_intersection_degree, optional, net_of):
                return cls(*read)._weighted([weights.get(id(curve)) for curve in curves]) if weights else cls(*read)
        if (block := _as_one_array(curves, name)) is not None:
            return cls(block.reshape(-1, 2), np.arange(len(block) + 1) * block.shape[1])
        parts: list[tuple[Doubles, Doubles | None]] = [(_NO_POINTS, None)]
        for i, curve in enumerate(curves):
            try:
                parts.append(parts[0] if optional and curve is None else planar_net(curve, name))
            except LastbitError as error:
                if refused is None:
                    raise error.moved(1, name, i) from None
                refused.setdefault(i, error.moved(1, name, i))
                parts.append((np.zeros((1, 2)), None))
        batch = cls(np.concatenate([points for points, _ in parts]), np.cumsum([len(points) for points, _ in parts]))
        return batch._weighted([own for _, own in parts[1:]])

    def _weighted(self, by_curve: list[Doubles | None]) -> CurveBatch:
        given = [own for own in by_curve if own is not None]
        if given:
            self.weights = np.ones(len(self.points))
            self.weights[np.repeat([own is not None for own in by_curve], np.diff(self.offsets))] = np.concatenate(
                given
            )
        return self

    def weights_of(self, i: int) -> Doubles | None:
        return None if self.weights is None else self.weights[self.offsets[i] : self.offsets[i + 1]]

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
