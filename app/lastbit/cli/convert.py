"""`lastbit convert`."""

from __future__ import annotations

from argparse import Namespace

from lastbit.cli import console, flag_values, inputs, requests
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.errors import InputError


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.file)
    given = inputs.read(options, ("polynomial",))
    body = requests.overridden(requests.without(given.body, "at", *requests.HOW_TO_EVALUATE), to=options.to)
    body |= flag_values.fields(options, "to_alpha", "to_beta", "to_domain", "to_window")
    if options.drop_domain:
        body["keep_domain"] = False
    if body.get("to") is None:
        raise InputError("say which basis to write it in, with --to")
    with console.progress("converting"):
        reply = requests.answer("convert", body)
    if reply.get("domain") is not None:
        given.notes.append(
            f"note: the new basis is taken after mapping x from {list(reply['domain'])} onto {list(reply['window'])}; "
            "--drop-domain gives coefficients in x itself"
        )
    rows = [[i, *pair] for i, pair in enumerate(zip(reply["coefficients"], reply["error_bounds"], strict=True))]
    outputs.deliver(Report(reply, ("i", "coefficient", "error_bound"), rows, remarks=given.remarks(reply)))
