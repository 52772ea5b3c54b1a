"""`lastbit roots`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from lastbit.cli import console, flag_values, inputs, plots, requests, spline_plots
from lastbit.cli.given import Given
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.errors import InputError, LastbitError
from lastbit.core.spaces import WHOLE_LINE_BASES, Basis
from lastbit.formats.any_file import Body
from lastbit.formats.tables import numerals

_COLUMNS = ("value", "error_bound", "multiplicity", "condition_number")
_COMPLEX_COLUMNS = ("re", "im", *_COLUMNS[1:])


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.file)
    given = inputs.read(options, ("polynomial", "spline", "piecewise"))
    body = requests.without(given.body, "at", *requests.HOW_TO_EVALUATE)
    if given.shape != "polynomial":
        _of_spline(given.shape, body, options, outputs)
        return
    body |= flag_values.fields(options, "interval")
    body = _with_level(body, given, options)
    is_complex = options.complex or body.get("imaginary_coefficients") is not None
    if is_complex and any(body.get(name) is not None for name in ("interval", "level", "exact_level")):
        raise InputError("an interval and a level go with real roots only")
    route = "roots/complex" if is_complex else "roots"
    with console.progress("finding roots"):
        reply = requests.answer(route, body)
        found = reply["roots"]
        remarks = given.remarks(reply, *_changed_by_rounding(given, route, body, found))
    if is_complex:
        rows = [[*root["value"], *(root[name] for name in _COLUMNS[1:])] for root in found]
        places, title = [row[:2] for row in rows], f"distinct roots: {len(found)}"
        outputs.deliver(
            Report(reply, _COMPLEX_COLUMNS, rows, "no roots", remarks),
            lambda figure: plots.complex_plane(figure, places, title, _multiplicities(found)),
        )
        return
    searched = _searched(body)
    rows = [[getattr(root, name) for name in _COLUMNS] for root in found]
    report = Report(reply, _COLUMNS, rows, f"no roots in {searched}" if searched else "no real roots", remarks)
    outputs.deliver(report, lambda figure: plots.roots(figure, body, found, searched))


def _of_spline(shape: str, body: Body, options: Namespace, outputs: Outputs) -> None:
    if options.interval:
        raise InputError("a spline is solved over its whole range", "--interval")
    if options.level is not None:
        body["level"] = numerals.finite(flag_values.exact_text(options.level, "--level", options.decimal))
    with console.progress("finding roots"):
        reply = requests.answer(f"roots/{shape}", body)
    rows: list[list[Any]] = [["root", *(getattr(root, name) for name in _COLUMNS), None] for root in reply["roots"]]
    rows += [["stretch", start, None, None, None, end] for start, end in reply["stretches"]]
    rows += [["jump", knot, None, None, None, None] for knot in reply["jumps"]]
    report = Report(reply, ("kind", *_COLUMNS, "end"), sorted(rows, key=lambda row: row[1]), "no roots")
    outputs.deliver(report, lambda figure: spline_plots.roots(figure, shape, body, reply))


def _with_level(body: Body, given: Given, options: Namespace) -> Body:
    if options.level is not None:
        given.level = flag_values.exact_text(options.level, "--level", options.decimal)
        body = requests.without(body, "exact_level")
    if given.level is None:
        return body
    if options.exact:
        return requests.without(body, "level") | {"exact_level": given.level}
    return body | {"level": numerals.finite(given.level)}


def _searched(body: Body) -> Any:
    if body.get("interval") or Basis.parse(body.get("basis") or "bernstein") in WHOLE_LINE_BASES:
        return body.get("interval")
    return sorted(body.get("domain") or [0, 1])


def _changed_by_rounding(given: Given, route: str, body: Body, found: list[Any]) -> Iterator[str]:
    if not given.can_be_exact or (exact := given.exactly(body)) is None:
        return
    try:
        written = requests.answer(route, exact)["roots"]
    except LastbitError:
        yield "the coefficients were rounded to doubles, and their roots as written could not be counted; see --exact"
        return
    if _counted(written) != _counted(found):
        yield (
            f"rounding the numbers to doubles changed the roots: as written they have {_counted(written)}, "
            f"and rounded {_counted(found)}; say --exact to take them as written"
        )


def _multiplicities(roots: list[Any]) -> list[int]:
    return [root["multiplicity"] if isinstance(root, dict) else root.multiplicity for root in roots]


def _counted(roots: list[Any]) -> str:
    total = sum(_multiplicities(roots))
    return f"{len(roots) or 'none'}" + (f" ({total} with multiplicity)" if total > len(roots) else "")
