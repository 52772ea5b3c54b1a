"""`lastbit evaluate`."""

from __future__ import annotations

from argparse import Namespace

import numpy as np

from lastbit.cli import console, plots, requests
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.errors import InputError
from lastbit.evaluation.results import ARRAYS

_PARAMETERS = {"polynomial": "t", "curve": "t", "bivariate": "xy", "triangle": "st", "surface": "uv"}


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.file, options.at_file)
    shape, body = requests.shape_and_body(options, tuple(_PARAMETERS))
    columns = list(_PARAMETERS[shape])
    variables, orders = len(columns), options.derivative
    if orders and len(orders) != variables:
        raise InputError(f"a {shape} takes {'one order' if variables == 1 else 'two orders'}", "--derivative")
    derivative = orders[0] if orders and variables == 1 else orders
    body = requests.with_places(body, options, variables)
    if (options.method or "").lower() == "auto":
        body = requests.without(body, "k")
    body = requests.overridden(body, basis=options.basis, method=options.method, k=options.k, derivative=derivative)
    with console.progress("evaluating"):
        reply = requests.answer(f"evaluate/{shape}", body)
    at, arrays = requests.places(body, variables), {name: reply[name] for name in ARRAYS if name in reply}
    for name, array in arrays.items():
        axes = [""] if array.ndim == 1 else [f"_{axis}" for axis in plots.axis_names(array.shape[1])]
        columns += [name.removesuffix("s") + axis for axis in axes]
    rows = (row.tolist() for row in np.column_stack([at, *arrays.values()]))
    outputs.deliver(
        Report(reply, columns, rows),
        lambda figure: plots.values(figure, shape, body, at, reply["values"], _PARAMETERS[shape]),
    )
