"""`lastbit intersect` on a request to /v1/intersect/paths."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lastbit.cli import console, plots, requests
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.cli.svg_places import parts_of_stretch, traced
from lastbit.formats.any_file import Body
from lastbit.geometry.linked_segments import LinkedSegments
from lastbit.shapes.path import Path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_POINT = ("first_segment", "s", "second_segment", "t", "x", "y", "crosses", "transversal", "condition_number")
_STRETCH = ("first_segment_end", "s_end", "second_segment_end", "t_end", "distance")
_COLUMNS = ("kind", *_POINT, *_STRETCH)


def intersect(body: Body, tolerance: float | None, outputs: Outputs) -> None:
    with console.progress("intersecting"):
        reply = requests.answer("intersect/paths", requests.overridden(body, tolerance=tolerance))
    rows = [{"kind": "point", "x": each.point[0], "y": each.point[1], **each._asdict()} for each in reply["points"]]
    for kind in ("overlap", "contact"):
        for each in reply[f"{kind}s"]:
            row = {"kind": kind, "distance": getattr(each, "distance", None)}
            ranges = (each.first_segments, each.s, each.second_segments, each.t)
            for name, (start, end) in zip(_POINT, ranges, strict=False):
                row |= {name: start, f"{name}_end": end}
            rows.append(row)
    report = Report(reply, _COLUMNS, ([*map(row.get, _COLUMNS)] for row in rows), "no intersections")
    outputs.deliver(report, lambda figure: _plot(figure, body, reply))


def _plot(figure: Figure, body: Body, reply: Body) -> None:
    tables = {name: Path.from_svg(body.get(name) or "").table for name in ("first", "second")}
    first = LinkedSegments([tables["first"]])
    stretches = []
    for each in reply["overlaps"] + reply["contacts"]:
        start, end = np.searchsorted(first.rows, each.first_segments).tolist()
        stretches += [((row, None), s) for row, s in parts_of_stretch(first, (start, end), each.s)]
    curves = {name: [(row, None) for row in table] for name, table in tables.items()}
    plots.meetings(figure, curves, [reply], stretches, y_down=True, trace=traced)
