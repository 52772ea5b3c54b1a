"""The curves and surfaces of geomdl, splinepy and DXF drawings. None of them is meant beyond its range."""

from __future__ import annotations

from typing import Any

import numpy as np

from lastbit.core.arrays import Doubles, first_index, frozen
from lastbit.core.errors import InputError
from lastbit.core.notices import warn_caller
from lastbit.core.splines import Outside
from lastbit.exact.rounding import rational
from lastbit.formats.dxf import DxfSpline
from lastbit.shapes.curve import Curve
from lastbit.shapes.spline_curve import SplineCurve
from lastbit.shapes.spline_surface import SplineSurface
from lastbit.shapes.surface import Surface


def geomdl_spline(thing: Any) -> SplineCurve | SplineSurface:
    """From `data`, which its evaluators read: the knots as it has normalised them, and v running fastest."""
    if not thing.ctrlpts_size:
        raise InputError("has no control points yet", "ctrlpts")
    data = thing.data
    points, weights = frozen(data["control_points"], "ctrlpts", "[i][axis]"), None
    if len(points) != np.prod(data["size"]):
        raise InputError(f"has {len(points):,} points, which do not fill a net of {data['size']}", "ctrlpts")
    if data["rational"]:
        points, weights = _unweighted(points[:, :-1], points[:, -1]), points[:, -1].reshape(data["size"])
    return _spline(data["knotvector"], points.reshape(*data["size"], -1), data["degree"], weights)


def splinepy_spline(thing: Any) -> Curve | Surface | SplineCurve | SplineSurface:
    """Its first variable runs fastest, and its control points are not multiplied by their weights."""
    if thing.control_points is None or thing.degrees is None or (thing.has_knot_vectors and thing.knot_vectors is None):
        raise InputError("is not complete: it lacks degrees, knots or control points")
    if thing.para_dim > 2:
        raise InputError(f"has {thing.para_dim} variables, but a spline has one or two", "para_dim")
    sizes = [int(size) for size in thing.control_mesh_resolutions]

    def net(rows: Any) -> Doubles:
        return np.asarray(rows).reshape(*sizes[::-1], -1).swapaxes(0, len(sizes) - 1)

    points, weights = net(thing.control_points), net(thing.weights)[..., 0] if thing.is_rational else None
    if not thing.has_knot_vectors:
        return (Curve if len(sizes) == 1 else Surface)(points, weights=weights)
    return _spline([np.array(knots) for knots in thing.knot_vectors], points, thing.degrees, weights)


def dxf_spline(thing: DxfSpline) -> SplineCurve:
    outside = Outside.PERIODIC if thing.periodic and thing.closed else Outside.REFUSE
    return SplineCurve(thing.knots, thing.control_points, thing.degree, thing.weights, outside=outside)


def _spline(knots: Any, points: Doubles, degrees: Any, weights: Doubles | None) -> SplineCurve | SplineSurface:
    if len(degrees) == 1:
        return SplineCurve(knots[0], points, degrees[0], weights, outside=Outside.REFUSE)
    return SplineSurface(knots, points, degrees, weights, outside=Outside.REFUSE)


def _unweighted(products: Doubles, weights: Doubles) -> Doubles:
    """geomdl keeps only each point's product with its weight. The quotients are what it shows as `ctrlpts`."""
    if (weights <= 0).any():
        raise InputError("must be positive", "weights", *first_index(weights <= 0))
    with np.errstate(over="ignore", under="ignore"):
        points = frozen(products / weights[:, None], "ctrlpts", "[i][axis]")
    columns = (array.ravel().tolist() for array in np.broadcast_arrays(points, weights[:, None], products))
    if any(rational(p) * rational(w) != rational(product) for p, w, product in zip(*columns, strict=True)):
        warn_caller(
            "geomdl holds points times weights, and dividing them rounds: this spline has its ctrlpts and weights, "
            "each coordinate within half an ulp of the exact quotient"
        )
    return points
