"""Splines from a request's JSON or a DXF drawing."""

from __future__ import annotations

from argparse import Namespace
from functools import partial

from lastbit.cli import requests, sources
from lastbit.cli.given import Given
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, shortened
from lastbit.formats.any_file import Body, Markup
from lastbit.formats.dxf import DxfSpline, looks_like_dxf, read_dxf_splines
from lastbit.shapes.foreign_cad import dxf_spline

#: Each shape, and the names of its parameters.
PARAMETERS = {"spline": "x", "piecewise": "x", "spline_curve": "t", "spline_surface": "uv"}

#: A DXF drawing comes as `Given`.
Source = Body | Doubles | Markup | Given


def read_curves(path: str, options: Namespace) -> Source:
    with sources.naming(path):
        data = sources.contents(path)
        if is_drawing(path, data):
            return of_drawing(path, data, options)
    return sources.read(path, sources.layout_of(options), several_columns=True, data=data)


def shape_of(body: Body) -> str | None:
    """None if the request holds no spline."""
    if "breakpoints" in body:
        return "piecewise"
    if "knots" not in body:
        return None
    if "degrees" in body or requests.depth(body["knots"]) > 1:
        return "spline_surface"
    return "spline_curve" if "control_points" in body else "spline"


def is_drawing(path: str, data: bytes) -> bool:
    return path.lower().endswith((".dxf", ".dwg")) or looks_like_dxf(data)


def check_wanted(found: str, said: str | None, shapes: tuple[str, ...]) -> None:
    if found not in shapes:
        wanted = ", ".join(shapes)
        raise InputError(f"holds a {found}, but this command takes one of: {wanted}")
    if said is not None:
        raise InputError(f"holds a {found}; leave out --shape and --net")


def of_drawing(path: str, data: bytes, options: Namespace) -> Given:
    """The splines that `--entity` names, or all. One without a handle goes by its number."""
    entities = read_dxf_splines(data, partial(sources.warn, path))
    names = [{"handle": each.handle or f"#{i}", "layer": each.layer} for i, each in enumerate(entities, 1)]
    # As in CAD programs, the case of a name does not count.
    wanted = {name.casefold() for name in options.entity or ()}
    chosen = [i for i, each in enumerate(names) if not wanted or wanted & {name.casefold() for name in each.values()}]
    if not chosen:
        raise InputError("no spline has a handle or layer that --entity names")
    curves = [_request(entities[i]) for i in chosen]
    return Given("spline_curve", {}, patches=curves, entities=[names[i] for i in chosen])


def check_entities(wanted: list[str] | None, drawings: list[Given]) -> None:
    """A name that is mistyped must not pass for one with nothing to report."""
    if wanted and not drawings:
        raise InputError("goes with a DXF file", "--entity")
    found = {name.casefold() for given in drawings for entity in given.entities for name in entity.values()}
    for name in wanted or ():
        if name.casefold() not in found:
            raise InputError(f"no spline has the handle or layer '{shortened(name)}'", "--entity")


def _request(entity: DxfSpline) -> Body:
    curve = dxf_spline(entity)
    return {
        "knots": curve.knots.tolist(),
        "degree": curve.degree,
        "control_points": curve.control_points.tolist(),
        "weights": None if curve.weights is None else curve.weights.tolist(),
        "outside": curve.outside.value,
    }


def intervals_of(body: Body, shape: str) -> list[tuple[float, float]]:
    """The range of each parameter. The route refuses first whatever is no spline."""
    requests.answer(f"evaluate/{shape}", requests.without(body, "grid") | {"at": []})
    if shape == "piecewise":
        return [(float(body["breakpoints"][0]), float(body["breakpoints"][-1]))]
    axes = zip(body["knots"], body["degrees"], strict=True) if "degrees" in body else [(body["knots"], body["degree"])]
    return [(float(knots[int(degree)]), float(knots[-1 - int(degree)])) for knots, degree in axes]
