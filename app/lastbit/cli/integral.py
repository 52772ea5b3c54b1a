"""`lastbit integral`."""

from __future__ import annotations

from argparse import Namespace

from lastbit.cli import console, flag_values, inputs, requests, spline_files
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.errors import InputError


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.file)
    given = inputs.read(options, ("polynomial", "spline", "piecewise"))
    body = requests.without(given.body, "at", *requests.HOW_TO_EVALUATE) | flag_values.fields(options, "interval")
    if body.get("interval") is None and given.shape != "polynomial":
        (body["interval"],) = spline_files.intervals_of(requests.without(body, "interval"), given.shape)
    if body.get("interval") is None:
        raise InputError("say where to integrate, with --interval FROM TO")
    with console.progress("integrating"):
        reply = requests.answer(f"integrate/{given.shape}", body)
    rows = [[*map(float, body["interval"]), reply["value"], reply["error_bound"]]]
    outputs.deliver(Report(reply, ("from", "to", "value", "error_bound"), rows, remarks=given.remarks(reply)))
