"""`lastbit roots`."""

from __future__ import annotations

from argparse import Namespace

from lastbit.cli import console, plots, requests
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.spaces import WHOLE_LINE_BASES, Basis
from lastbit.formats.tables import numerals

_COLUMNS = ("value", "error_bound", "multiplicity", "condition_number")


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.file)
    _, body = requests.shape_and_body(options, ("polynomial",))
    interval = options.interval and [numerals.of_flag(end, "--interval", options.decimal) for end in options.interval]
    body = requests.without(body, "at", *requests.HOW_TO_EVALUATE)
    body = requests.overridden(body, basis=options.basis, interval=interval)
    with console.progress("finding roots"):
        reply = requests.answer("roots", body)
    basis = Basis.parse(body.get("basis") or "bernstein")
    searched = body.get("interval") or (None if basis in WHOLE_LINE_BASES else [0, 1])
    rows = [[getattr(root, name) for name in _COLUMNS] for root in reply["roots"]]
    report = Report(reply, _COLUMNS, rows, f"no roots in {searched}" if searched else "no real roots")
    outputs.deliver(report, lambda figure: plots.roots(figure, body, reply["roots"], searched))
