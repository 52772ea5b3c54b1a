"""`lastbit intersect`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np

from lastbit.cli import console, plots, requests, sources, spline_files, spline_meetings, spline_plots
from lastbit.cli.given import Given
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.cli.spline_files import Source
from lastbit.cli.spline_meetings import Named
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.formats.any_file import Body, Markup
from lastbit.formats.tables import numerals

_COLUMNS = ("kind", "s", "t", "x", "y", "transversal", "condition_number", "s_end", "t_end", "distance")
_PATH_COLUMNS = ("first", "first_segment", "second", "second_segment", "approximate")
_MORE_PATH_COLUMNS = ("crosses", "first_segment_end", "second_segment_end")
_NOTHING = "no intersections"


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.file, options.second)
    given = options.tolerance
    tolerance = None if given is None else numerals.of_flag(given, "--tolerance", options.decimal)
    paths = [path for path in (options.file, options.second) if path is not None]
    read = [spline_files.read_curves(path, options) for path in paths]
    spline_files.check_entities(options.entity, [each for each in read if isinstance(each, Given)])
    found = [each for each in read if not isinstance(each, Given) and not _holds_splines(each)]
    if len(found) < len(read):
        _splines(paths, read, tolerance, outputs)
        return
    if len(found) == 1 and isinstance(found[0], Markup):
        _drawing(found[0], options.file, tolerance or 0.0, outputs)
    elif len(found) == 1 and isinstance(found[0], dict) and isinstance(found[0].get("first"), str):
        from lastbit.cli import path_request

        path_request.intersect(found[0], tolerance, outputs)
    elif len(found) == 1 and isinstance(found[0], dict) and "control_points" not in found[0]:
        _request(found[0] if "first" not in found[0] else _one_pair(found[0]), tolerance, outputs)
    else:
        pair: Body = {}
        for name, (points, weights) in zip(("first", "second"), map(_bezier, paths, found), strict=False):
            pair |= {name: points} if weights is None else {name: points, f"{name}_weights": weights}
        _request({"pairs": [pair]}, tolerance, outputs)


def _holds_splines(found: Source) -> bool:
    return isinstance(found, dict) and (bool(spline_files.shape_of(found)) or isinstance(found.get("first"), dict))


def _splines(paths: list[str], read: list[Source], tolerance: float | None, outputs: Outputs) -> None:
    if len(read) == 1 and isinstance(body := read[0], dict) and "first" in body:
        with console.progress("intersecting"):
            reply = requests.answer("intersect/spline_curves", requests.overridden(body, tolerance=tolerance))
        curves = {name: [body[name]] for name in ("first", "second") if body.get(name)}
        results, stretches = [reply], [(body["first"], each.s) for each in reply["overlaps"] + reply["contacts"]]
        report = Report(reply, _COLUMNS, _rows(reply), _NOTHING)
    else:
        firsts, *seconds = sides = list(map(_named_curves, paths, read))
        results, stretches = spline_meetings.find_meetings(firsts, seconds[0] if seconds else None, tolerance)
        curves = {}
        for name, curve in (each for side in sides for each in side):
            curves.setdefault(name, []).append(curve)
        rows = ([result["first"], result["second"], *row] for result in results for row in _rows(result))
        report = Report({"results": results}, ("first", "second", *_COLUMNS), rows, _NOTHING)
    outputs.deliver(
        report, lambda figure: plots.meetings(figure, curves, results, stretches, trace=spline_plots.traced)
    )


def _named_curves(path: str, found: Source) -> list[Named]:
    with sources.naming(path):
        if isinstance(found, Given):
            return spline_meetings.of_drawing(found)
        if isinstance(found, dict) and (shape := spline_files.shape_of(found)):
            spline_files.check_wanted(shape, None, ("spline_curve",))
            return [spline_meetings.of_request(sources.name_of(path), found)]
    return [spline_meetings.of_bezier(sources.name_of(path), *_bezier(path, found))]


def _one_pair(body: Body) -> Body:
    return {"tolerance": body.pop("tolerance", None), "pairs": [body]}


def _bezier(path: str, found: Body | Doubles | Markup) -> tuple[Any, Any]:
    """Its control points and weights."""
    with sources.naming(path):
        if isinstance(found, np.ndarray):
            if found.ndim != 2 or found.shape[1] != 2:
                raise InputError(f"has {sources.described(found)}, but a curve needs two, x and y; see --columns")
            return found.tolist(), None
        if isinstance(found, Markup):
            raise InputError("an SVG file is intersected by itself; put all the outlines into one file")
        if "control_points" not in found:
            raise InputError("with two files, each must hold one curve's control points")
        if str(found.get("basis") or "bernstein").lower() != "bernstein":
            raise InputError("must be a Bézier curve in the bernstein basis")
        if unknown := found.keys() - {"control_points", "weights", "basis", "at", *requests.HOW_TO_EVALUATE}:
            raise InputError("does not go with a curve to intersect", min(unknown))
        return found["control_points"], found.get("weights")


def _request(body: Body, tolerance: float | None, outputs: Outputs) -> None:
    with console.progress("intersecting"):
        reply = requests.answer("intersect/curves", requests.overridden(body, tolerance=tolerance))
    results = [result if isinstance(result, dict) else result._asdict() for result in reply["results"]]
    for i, result in enumerate(results):
        if "error" in result:
            console.warn(f"pair {i} is refused, and has no rows: {result['error']['msg']}")
    stretches = [
        (_held(pair, "first"), stretch.s)
        for pair, result in zip(body["pairs"], results, strict=True)
        for stretch in result["overlaps"] + result["contacts"]
    ]
    curves = {name: [_held(pair, name) for pair in body["pairs"] if pair.get(name)] for name in ("first", "second")}
    rows = ([i, *row] for i, result in enumerate(results) for row in _rows(result))
    outputs.deliver(
        Report(reply, ("pair", *_COLUMNS), rows, _NOTHING),
        lambda figure: plots.meetings(figure, curves, results, stretches, trace=plots.along_bezier),
    )


def _held(pair: Body, name: str) -> tuple[Any, Any]:
    return pair[name], pair.get(f"{name}_weights")


def _drawing(markup: Markup, path: str, tolerance: float, outputs: Outputs) -> None:
    from lastbit.cli.svg_meetings import SvgMeetings
    from lastbit.cli.svg_places import traced
    from lastbit.formats.svg.document import read_svg_paths

    with sources.naming(path), console.progress("intersecting"):
        drawing = read_svg_paths(markup.text)
        for warning in drawing.warnings:
            sources.warn(path, warning)
        found = SvgMeetings(drawing.paths, tolerance)
    results = found.results
    rows = (
        [*(result[name] for name in _PATH_COLUMNS), *row, *(getattr(each, name, None) for name in _MORE_PATH_COLUMNS)]
        for result in results
        for row, each in zip(_rows(result), result["points"] + result["overlaps"] + result["contacts"], strict=True)
    )
    reply = {"results": results, "summary": found.summary, "near_misses": found.near_misses}
    nothing = "no exact intersections" if found.near_misses else _NOTHING
    curves = {each.name: [(row, None) for row in each.table] for each in drawing.paths}
    outputs.deliver(
        Report(reply, (*_PATH_COLUMNS, *_COLUMNS, *_MORE_PATH_COLUMNS), rows, nothing, list(found.remarks())),
        lambda figure: plots.meetings(figure, curves, results, found.stretches(), y_down=True, trace=traced),
    )


def _rows(result: Body) -> Iterator[list[Any]]:
    for point in result["points"]:
        yield ["point", point.s, point.t, *point.point, point.transversal, point.condition_number, None, None, None]
    for kind in ("overlap", "contact"):
        for each in result[f"{kind}s"]:
            yield [kind, each.s[0], each.t[0], *[None] * 4, each.s[1], each.t[1], getattr(each, "distance", None)]
