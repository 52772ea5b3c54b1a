"""`lastbit compare`."""

from __future__ import annotations

from argparse import Namespace

from lastbit.cli import console, inputs, places, plots, requests
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.errors import InputError

_ARRAYS = ("values", "errors", "error_bounds", "a_priori_bounds")


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.file, options.at_file)
    given = inputs.read(options, ("polynomial", "bivariate"))
    shape, body = given.shape, given.body
    if shape not in ("polynomial", "bivariate"):
        raise InputError("compare takes `coefficients`, not `control_points`")
    # The route takes this field's contents at the top level too, where the flags can override them.
    if isinstance(body.get("bivariate"), dict) and body.get("coefficients") is None and body.get("at") is None:
        body |= body.pop("bivariate")
    parameters = "t" if shape == "polynomial" else "xy"
    body = places.with_places(requests.without(body, *requests.HOW_TO_EVALUATE), options, shape, len(parameters))
    if body.get("grid") is not None:
        raise InputError("compare takes points, not a grid; give them with --at or --at-file")
    with console.progress("comparing"):
        reply = requests.answer("compare", body)
    at = places.of_request(body, len(parameters))
    names = [name.removesuffix("s") for name in _ARRAYS]
    columns = [*parameters, "condition_number", "method", "k", *names, "seconds_per_point"]
    rows = (
        [
            *place,
            reply["condition_numbers"][i],
            method["method"],
            method.get("k"),
            *(method[name][i] if name in method else None for name in _ARRAYS),
            method["seconds_per_point"],
        ]
        for i, place in enumerate(at.tolist())
        for method in reply["methods"]
    )
    report = Report(reply, columns, rows, remarks=given.remarks(reply))
    outputs.deliver(report, lambda figure: plots.errors(figure, at, reply["methods"]))
