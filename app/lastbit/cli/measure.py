"""`lastbit measure`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from lastbit import Curve, Path
from lastbit.cli import console, flag_values, requests, sources, spline_files
from lastbit.cli.given import Given
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.cli.spline_files import Source
from lastbit.core.errors import InputError, LastbitError, shortened
from lastbit.core.segments import net_of
from lastbit.formats.any_file import Body, Markup
from lastbit.formats.svg.document import read_svg_paths
from lastbit.service.operations.held_shapes import any_curve_of, path_of
from lastbit.service.operations.measures import measures_of
from lastbit.service.schemas.measures import HeldCurve

_NOT_THE_CURVE = ("at", "points", "derivative", "outside", *requests.HOW_TO_EVALUATE)
_BEZIER_NOTE = "note: read as the control points of one Bézier curve, not as a polyline"


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.file)
    lengths = flag_values.fields(options, "at_length").get("at_length")
    found = spline_files.read_curves(options.file, options)
    spline_files.check_entities(options.entity, [found] if isinstance(found, Given) else [])
    with sources.naming(options.file), console.progress("measuring"):
        results = [(names, _answer(names, shape, lengths)) for names, shape in _shapes(found, options.file)]
    rows = [names | row for names, reply in results for row in _rows(reply)]
    columns = list(dict.fromkeys(name for row in rows for name in row))
    whole = {"results": [names | reply for names, reply in results]} if results[0][0] else results[0][1]
    notes = [_BEZIER_NOTE] if isinstance(found, np.ndarray) else []
    outputs.deliver(Report(whole, columns, ([*map(row.get, columns)] for row in rows), remarks=notes))


def _shapes(found: Source, file: str) -> Iterator[tuple[Body, Body | Path]]:
    """Each curve's request, or path, with the names that it has in a drawing."""
    if isinstance(found, Given):
        yield from zip(found.entities, found.patches, strict=True)
    elif isinstance(found, Markup):
        drawing = read_svg_paths(found.text)
        for warning in drawing.warnings:
            sources.warn(file, warning)
        for each in drawing.paths:
            # The edge that closes a fill is not drawn, so it has no length.
            stroke = replace(each, fill=each.fill._replace(paint="none"), _rows={})
            yield {"name": each.name}, Path._of_table(stroke.table)
    elif isinstance(found, np.ndarray):
        if found.ndim != 2:
            raise InputError(f"has {sources.described(found)}, but a curve has a row for each control point")
        yield {}, {"control_points": found.tolist()}
    else:
        if shape := spline_files.shape_of(found):
            spline_files.check_wanted(shape, None, ("spline_curve",))
        if str(found.get("basis") or "bernstein").lower() != "bernstein":
            raise InputError("a curve to measure must be in the bernstein basis", "basis")
        yield {}, requests.without(found, "basis")


def _answer(names: Body, shape: Body | Path, lengths: list[float] | None) -> Body:
    try:
        if isinstance(shape, Path):
            return measures_of(shape) if lengths is None else _places_on_path(shape, lengths)
        return _answer_request(requests.overridden(requests.without(shape, *_NOT_THE_CURVE), lengths=lengths))
    except LastbitError as error:
        cause = error.moved(1, "--at-length") if lengths and error.loc[:1] == ("lengths",) else error
        name = "".join(f"{shortened(name)}: " for name in list(names.values())[:1])
        raise type(error)(f"{name}{cause}") from None


def _answer_request(body: Body) -> Body:
    shape = requests.without(body, "lengths")
    if body.get("lengths") is None:
        return requests.answer("paths/measure" if "path" in body else "curves/measure", shape)
    if "path" in body:
        # The route refuses first whatever is no path.
        requests.answer("paths/measure", shape)
        return _places_on_path(path_of(body["path"], "path"), body["lengths"])
    t = requests.answer("curves/at_length", body)["t"]
    return {"lengths": body["lengths"], "t": t, "points": any_curve_of(HeldCurve(**shape))(t)}


def _places_on_path(path: Path, lengths: list[float]) -> Body:
    segments, t = path.at_length(np.ravel(lengths))
    points = np.array([Curve(*net_of(row))(at) for row, at in zip(path.table[segments], t, strict=True)])
    return {"lengths": lengths, "segments": segments, "t": t, "points": points}


def _rows(reply: Body) -> Iterator[Body]:
    if "t" in reply:
        for i, length in enumerate(np.ravel(reply["lengths"]).tolist()):
            segment = {"segment": int(reply["segments"][i])} if "segments" in reply else {}
            yield {"length": float(length), **segment, "t": reply["t"][i], **_coordinates("", reply["points"][i])}
        return
    row = requests.without(reply, "box")
    for side, corner in zip(("least_", "greatest_"), reply["box"], strict=False):
        row |= _coordinates(side, corner)
    yield row


def _coordinates(prefix: str, point: Any) -> Body:
    names = "xyz" if len(point) <= 3 else [f"x{i}" for i in range(len(point))]
    return {prefix + name: float(number) for name, number in zip(names, point, strict=False)}
