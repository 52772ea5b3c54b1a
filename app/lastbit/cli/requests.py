"""Builds a route's request from files and flags, and answers it with the route's own code."""

from __future__ import annotations

import json
import math
import re
import sys
from argparse import Namespace
from typing import Any

import numpy as np

from lastbit.cli import sources
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.formats.any_file import Body, Markup
from lastbit.formats.tables import numerals
from lastbit.formats.tables.layout import Layout
from lastbit.service import json_wire
from lastbit.service.operations import OPERATIONS
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings

#: The fields of a request to evaluate that leave its shape as it is, so that other commands can take the same file.
HOW_TO_EVALUATE = ("method", "k", "include")
# These limits share a server between its clients. Here the machine is the user's.
_UNLIMITED = ServiceSettings.model_construct(max_reply_numbers=sys.maxsize, max_work_seconds=math.inf)


def answer(route: str, body: Body) -> Body:
    operation = OPERATIONS[f"/v1/{route}"]
    try:
        request = json_wire.parse(operation.request, json.dumps(body).encode(), sys.maxsize)
    except RefusalError as refusal:
        problem = refusal.problems[0]
        raise InputError(problem["msg"], *problem["loc"][1:]) from None
    reply = operation.function(request, _UNLIMITED)
    reply.pop("stages", None)
    return reply


def overridden(body: Body, **flags: Any) -> Body:
    return body | {name: value for name, value in flags.items() if value is not None}


def without(body: Body, *names: str) -> Body:
    return {name: value for name, value in body.items() if name not in names}


def depth(value: Any) -> int:
    """How deeply lists nest at the start of `value`."""
    levels = 0
    while isinstance(value, list):
        levels, value = levels + 1, value[0] if value else None
    return levels


def shape_and_body(options: Namespace, shapes: tuple[str, ...]) -> tuple[str, Body]:
    """What `options.file` holds, which the command needs to be one of `shapes`."""
    shape = getattr(options, "shape", None)
    found = sources.read(options.file, sources.layout_of(options), several_columns=shape not in (None, "polynomial"))
    with sources.naming(options.file):
        if isinstance(found, Markup):
            raise InputError("is XML; only `lastbit intersect` reads SVG")
        if isinstance(found, dict):
            return shape or (shapes[0] if len(shapes) == 1 else _shape_of_request(found)), found
        shape = shape or _shape_of_array(found, shapes)
        if shape != "polynomial":
            points = found[:, None] if found.ndim == 1 else found
            return shape, {"coefficients" if shape == "bivariate" else "control_points": points.tolist()}
        if not sources.is_list(found):
            raise InputError(f"has {sources.described(found)}, but a polynomial is one list; pick it with --columns")
        return shape, {"coefficients": found.ravel().tolist()}


def _shape_of_array(numbers: Doubles, shapes: tuple[str, ...]) -> str:
    if sources.is_list(numbers) or len(shapes) == 1:
        return "polynomial"
    if numbers.ndim == 3 and "surface" in shapes:
        return "surface"
    choices = " or ".join(f"--shape {shape}" for shape in shapes if shape not in ("polynomial", "surface"))
    raise InputError(f"has {sources.described(numbers)}; say {choices}, or pick a polynomial with --columns")


def _shape_of_request(body: Body) -> str:
    points = body.get("control_points")
    if points is None:
        return "bivariate" if depth(body.get("coefficients")) > 1 or body.get("bivariate") else "polynomial"
    if depth(points) > 2:
        return "surface"
    if depth(body.get("at")) > 1 or depth(body.get("derivative")):
        return "triangle"
    triangular = isinstance(points, list) and math.sqrt(8 * len(points) + 1).is_integer()
    if triangular and body.get("at") is None and body.get("weights") is None:
        raise InputError("these control points fit two shapes; say --shape curve or --shape triangle")
    return "curve"


def with_places(body: Body, options: Namespace, variables: int) -> Body:
    """The request with the parameters of `--at` or `--at-file` in place of its own."""
    if options.at:
        at = _of_flag(options.at, variables, options.decimal)
    elif options.at_file:
        at = _of_file(options.at_file, variables, sources.layout_of(options, "at-"))
    elif body.get("at") is None and body.get("grid") is None:
        raise InputError("say where to evaluate, with --at or --at-file")
    else:
        return body
    return without(body, "grid") | {"at": at.tolist()}


def _of_flag(words: list[str], variables: int, decimal: str | None) -> Doubles:
    groups = []
    for word in words:
        grouped = "," in word and numerals.is_grouped(word, ".")
        if variables == 1 and not decimal and (grouped or re.fullmatch(r"\D?\d+,\d+([eE].*)?", word)):
            raise InputError(f"'{word}' may be one number or two; write a decimal point, or a space between", "--at")
        parts = [word] if decimal == "comma" and "." not in word else word.removesuffix(",").split(",")
        groups.append([numerals.of_flag(part, "--at", decimal) for part in parts])
    numbers = np.array([number for group in groups for number in group])
    if variables == 2 and (len(numbers) % 2 or {len(group) for group in groups} not in ({1}, {2})):
        raise InputError("this shape has two variables, so give pairs such as 0.25,0.5", "--at")
    return numbers.reshape(-1, 2) if variables == 2 else numbers


def _of_file(path: str, variables: int, layout: Layout) -> Doubles:
    found = sources.read(path, layout, several_columns=variables == 2)
    with sources.naming(path):
        if not isinstance(found, np.ndarray):
            raise InputError("must hold numbers only")
        if variables == 1 and sources.is_list(found):
            return found.ravel()
        if variables == 2 and found.ndim <= 2 and found.shape[-1:] == (2,):
            return found.reshape(-1, 2)
        wanted = "one row or one column" if variables == 1 else "two columns"
        raise InputError(f"has {sources.described(found)}, but the parameters need {wanted}; see --at-columns")


def places(body: Body, variables: int) -> Doubles:
    """The parameters of a request that has been answered, a row each, in the reply's order."""
    if grid := body.get("grid"):
        return np.stack(np.meshgrid(grid["x"], grid["y"], indexing="ij"), axis=-1).reshape(-1, 2).astype(float)
    return np.array(body["at"], dtype=float).reshape(-1, variables)
