"""`lastbit evaluate`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from lastbit.cli import console, flag_values, inputs, places, plots, requests, sources, spline_files, spline_plots
from lastbit.cli.given import Given
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.evaluation.results import ARRAYS
from lastbit.formats.any_file import Body

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PARAMETERS = {"polynomial": "t", "curve": "t", "bivariate": "xy", "triangle": "st", "surface": "uv"}
_PARAMETERS |= spline_files.PARAMETERS
_PARTS = ("re", "im")


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.file, options.at_file)
    given = inputs.read(options, tuple(_PARAMETERS))
    if given.entities:
        _drawing(given, options, outputs)
        return
    shape = "complex" if _is_complex(given, options) else given.shape
    parameters = _PARTS if shape == "complex" else _PARAMETERS[shape]
    body = _with_options(places.with_places(given.body, options, shape, len(parameters)), options, given.shape)
    with console.progress("evaluating"):
        replies = [requests.answer(f"evaluate/{shape}", body | net) for net in given.patches or [{}]]
    reply, at = replies[0], places.of_request(body, len(parameters))
    columns = [*parameters, *_columns(reply, shape)]

    def draw(figure: Figure) -> None:
        if len(replies) > 1:
            plots.patches(figure, [each["values"] for each in replies])
        elif shape == "complex":
            plots.complex_plane(figure, reply["values"], "values")
        elif shape in spline_files.PARAMETERS and len(parameters) == 1:
            spline_plots.values(figure, shape, body, at, reply["values"])
        else:
            plots.values(figure, shape, body, at, reply["values"], _PARAMETERS[shape])

    if len(replies) > 1:
        rows = ([i, *row] for i, each in enumerate(replies) for row in _rows(at, each))
        outputs.deliver(Report({"patches": replies}, ["patch", *columns], rows), draw)
    else:
        outputs.deliver(Report(reply, columns, _rows(at, reply), remarks=given.remarks(reply)), draw)


def _drawing(given: Given, options: Namespace, outputs: Outputs) -> None:
    """Each spline has a range of its own, and so perhaps its own parameters."""
    shape, bodies, replies = given.shape, [], []
    shared = None if options.samples is not None else places.with_places({}, options, shape, 1)
    with console.progress("evaluating"):
        for entity, curve in zip(given.entities, given.patches, strict=True):
            with sources.naming(f"spline {entity['handle']}"):
                body = _with_options(curve | given.body, options, shape)
                bodies.append(body | shared if shared else places.with_places(body, options, shape, 1))
                replies.append(entity | {"at": bodies[-1]["at"]} | requests.answer(f"evaluate/{shape}", bodies[-1]))
    rows = ([each["handle"], each["layer"], *row] for each in replies for row in _rows(each["at"], each))
    outputs.deliver(
        Report({"splines": replies}, ["handle", "layer", "t", *_columns(replies[0], shape)], rows),
        lambda figure: spline_plots.drawing(figure, bodies, [each["values"] for each in replies]),
    )


def _is_complex(given: Given, options: Namespace) -> bool:
    if given.shape != "polynomial":
        return False
    if options.complex or given.body.get("imaginary_coefficients") is not None:
        return True
    if options.at or options.at_file or options.range:
        return any(map(flag_values.is_complex, options.at or ()))
    return requests.depth(given.body.get("at")) == 2


def _with_options(body: Body, options: Namespace, shape: str) -> Body:
    variables, orders = len(_PARAMETERS[shape]), options.derivative
    if orders and len(orders) != variables:
        raise InputError(f"a {shape} takes {'one order' if variables == 1 else 'two orders'}", "--derivative")
    derivative = orders[0] if orders and variables == 1 else orders
    if (options.method or "").lower() == "auto":
        body = requests.without(body, "k")
    return requests.overridden(body, method=options.method, k=options.k, derivative=derivative)


def _columns(reply: Body, shape: str) -> Iterator[str]:
    for name in ARRAYS:
        if name in reply and reply[name].ndim == 1:
            yield name.removesuffix("s")
        elif name in reply:
            axes = _PARTS if shape == "complex" else plots.axis_names(reply[name].shape[1])
            yield from (f"{name.removesuffix('s')}_{axis}" for axis in axes)


def _rows(at: Doubles, reply: Body) -> Iterator[list[Any]]:
    return (row.tolist() for row in np.column_stack([at, *(reply[name] for name in ARRAYS if name in reply)]))
