"""`lastbit combine`."""

from __future__ import annotations

from argparse import Namespace

from lastbit.cli import console, sources
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.arrays import nonnegative
from lastbit.core.errors import InputError, LastbitError, shortened
from lastbit.formats import any_file
from lastbit.formats.svg.document import Drawing, SvgPath, read_svg_paths
from lastbit.formats.svg.writing import document
from lastbit.formats.tables import Layout, numerals
from lastbit.geometry.booleans import FillRule, Operation
from lastbit.shapes.path import Path, combine


def run(options: Namespace) -> None:
    outputs = Outputs(options, *options.files)
    operation = Operation.parse(options.operation, "--operation")
    rule = options.fill_rule and FillRule.parse(options.fill_rule, "--fill-rule")
    tolerance = nonnegative(numerals.of_flag(options.tolerance, "--tolerance", None), "--tolerance")
    with console.progress("combining"):
        drawings = [_read(path, options.unfilled) for path in options.files]
        if any(drawing.page != drawings[0].page for drawing in drawings):
            console.warn("the files differ in size or viewBox; their user units are taken as the same")
        if len(drawings) == 1 or operation is Operation.UNION:
            result = _combined([path for each in drawings for path in each.paths], operation, rule, tolerance)
        else:
            wholes = [_combined(drawing.paths, Operation.UNION, rule, 0.0) for drawing in drawings]
            result = combine(wholes, operation, tolerance=tolerance)
    first = drawings[0].paths[0]
    text = document(result.table, drawings[0].page, first.fill.paint if first.filled else "black")
    outputs.deliver(Report({"svg": text}, (), (), remarks=() if len(result) else ["the result is empty"]))


def _read(path: str, unfilled: bool) -> Drawing:
    with sources.naming(path):
        data = sources.contents(path)
        is_table = any_file.written_numbers(data) is not None
        found = None if is_table else any_file.parse(data, Layout(), False, console.warn)
        if not isinstance(found, any_file.Markup):
            raise InputError("is not an SVG file" if data.strip() else "is empty")
        drawing = read_svg_paths(found.text)
        for warning in drawing.warnings:
            sources.warn(path, warning)
        kept = [each for each in drawing.paths if unfilled or each.filled]
        if not kept:
            raise InputError("has no filled shapes; --unfilled takes its outlines as filled")
    if len(kept) < len(drawing.paths):
        sources.warn(path, f"left out: shapes without a fill ({len(drawing.paths) - len(kept)}); see --unfilled")
    return drawing._replace(paths=kept)


def _combined(shapes: list[SvgPath], operation: str, rule: str | None, tolerance: float) -> Path:
    paths, rules = [Path._of_table(shape.table) for shape in shapes], [rule or shape.fill.rule for shape in shapes]
    if len(set(rules)) > 1:
        # Without its overlaps, a path fills the same under either rule.
        paths = [
            path if own == "nonzero" else path.remove_overlaps(own) for path, own in zip(paths, rules, strict=True)
        ]
        rules = ["nonzero"]
    try:
        return combine(paths, operation, rules[0], tolerance)
    except LastbitError as error:
        name = f"{shortened(shapes[int(error.loc[1])].name)}: " if error.loc[1:] else ""
        raise type(error)(name + error.message) from None
