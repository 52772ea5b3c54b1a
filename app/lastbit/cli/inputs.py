"""Builds a route's request from a file and the flags that say what its numbers mean."""

from __future__ import annotations

import io
import json
import math
from argparse import Namespace
from functools import partial

import numpy as np

from lastbit.cli import coefficients, flag_values, sources, spline_files, surfaces
from lastbit.cli.given import Given, default_basis_note
from lastbit.cli.requests import depth, overridden, without
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.exact.numbers import exact_number
from lastbit.formats import any_file, patches
from lastbit.formats.any_file import Body, Markup
from lastbit.formats.polynomial_text import NotOneListError, read_polynomial
from lastbit.formats.text import decoded, narrowed

# The flags that go with one shape only.
_OWN_FLAGS = {
    "polynomial": ("exact", "highest_first", "domain", "window", "alpha", "beta", "complex", "imaginary_coefficients"),
    "surface": ("net",),
}


class _Digits(str):
    """A number of JSON, as it is written."""


def read(options: Namespace, shapes: tuple[str, ...]) -> Given:
    """What the user gave, which the command needs to be one of `shapes`."""
    shape = getattr(options, "shape", None) or ("surface" if getattr(options, "net", None) else None)
    if options.coefficients:
        if shape not in (None, "polynomial"):
            raise InputError(f"gives a polynomial in one variable; a {shape} comes from a file", "--coefficients")
        given = coefficients.inline(options)
    else:
        with sources.naming(options.file):
            given = _of_file(options, shape, shapes)
    for owner, names in _OWN_FLAGS.items():
        for name in names:
            if owner != given.shape and getattr(options, name, None):
                raise InputError(f"goes with a {owner}, not with a {given.shape}", f"--{name.replace('_', '-')}")
    if getattr(options, "patch", None) is not None and (given.entities or not given.patches):
        raise InputError("goes with a .bpt file", "--patch")
    spline_files.check_entities(getattr(options, "entity", None), [given] if given.entities else [])
    for name in ("outside", "samples"):
        if getattr(options, name, None) is not None and given.shape not in spline_files.PARAMETERS:
            raise InputError(f"goes with a spline, not with a {given.shape}", f"--{name}")
    given.body = overridden(given.body, basis=options.basis, outside=getattr(options, "outside", None))
    given.body |= flag_values.fields(options, "domain", "window", "alpha", "beta")
    if not given.body.get("basis"):
        given.notes += default_basis_note(given.shape, given.ordered)
    return given


def _of_file(options: Namespace, shape: str | None, shapes: tuple[str, ...]) -> Given:
    data, layout = sources.contents(options.file), sources.layout_of(options)
    warn = partial(sources.warn, options.file)
    if spline_files.is_drawing(options.file, data):
        spline_files.check_wanted("spline_curve", shape, shapes)
        return spline_files.of_drawing(options.file, data, options)
    text = any_file.written_numbers(data)
    if text is not None and (options.file.lower().endswith(".bpt") or patches.looks_like_patches(text)):
        return _of_patches(text, options, shape, shapes)
    if text is not None:
        if shape == "surface" and (net := surfaces.indexed_net(text, layout)) is not None:
            return _of_array(net, shape, options)
        if shape in (None, "polynomial"):
            try:
                written = read_polynomial(text, layout)
            except NotOneListError:
                pass
            else:
                for warning in written.warnings:
                    warn(warning)
                return coefficients.of_text(written, options)
    found = any_file.parse(data, layout, shape not in (None, "polynomial"), warn)
    if isinstance(found, Markup):
        raise InputError("is XML; only `lastbit intersect`, `combine` and `measure` read SVG")
    if isinstance(found, dict) and (spline := spline_files.shape_of(found)):
        spline_files.check_wanted(spline, shape, shapes)
        return Given(spline, found)
    shapes = tuple(each for each in shapes if each not in spline_files.PARAMETERS)
    if isinstance(found, dict):
        shape = shape or (shapes[0] if len(shapes) == 1 else _shape_of_request(found))
        return _of_request(found, data, options) if shape == "polynomial" else Given(shape, found)
    shape = shape or _shape_of_array(found, shapes)
    if shape == "polynomial" and text is None and sources.is_list(found):
        # Whole numbers and long doubles hold more than `found` does.
        stored = np.load(io.BytesIO(data))
        return coefficients.of_request({}, [str(exact_number(each)) for each in stored.ravel()], options)
    return _of_array(found, shape, options)


def _of_request(found: Body, data: bytes, options: Namespace) -> Given:
    """A polynomial's, with its numbers as they are written. The route refuses what is no finite number."""
    data = narrowed(data)
    digits = json.loads(decoded(data, json.detect_encoding(data)), parse_float=_Digits, parse_int=_Digits)
    real, imaginary = (
        numbers if isinstance(numbers, list) and all(isinstance(number, _Digits) for number in numbers) else None
        for numbers in (digits.get("coefficients"), digits.get("imaginary_coefficients"))
    )
    level = digits.get("level")
    # So that the reply of `convert` serves as input.
    body = without(found, "error_bounds", "from_basis", "warnings") if "from_basis" in found else found
    given = coefficients.of_request(body, real, options, imaginary)
    given.level = level if isinstance(level, _Digits) else None
    return given


def _of_patches(text: str, options: Namespace, shape: str | None, shapes: tuple[str, ...]) -> Given:
    if "surface" not in shapes or shape not in (None, "surface"):
        raise InputError("holds Bézier patches, which `lastbit evaluate` takes as surfaces")
    if options.net or options.skip or options.columns or (options.basis or "bernstein").lower() != "bernstein":
        raise InputError("holds Bézier patches; --net, --skip, --columns and another --basis do not go with them")
    chosen = surfaces.chosen(patches.read_patches(text), options.patch)
    nets = [{"control_points": net.tolist()} for net in chosen]
    return Given("surface", nets[0] | {"basis": "bernstein"}, patches=nets)


def _of_array(numbers: Doubles, shape: str, options: Namespace) -> Given:
    if shape == "polynomial":
        raise InputError(f"has {sources.described(numbers)}, but a polynomial is one list; pick it with --columns")
    notes: list[str] = []
    if shape == "surface":
        numbers, notes = surfaces.net_of(numbers, options.net)
    points = numbers[:, None] if numbers.ndim == 1 else numbers
    return Given(shape, {"coefficients" if shape == "bivariate" else "control_points": points.tolist()}, notes=notes)


def _shape_of_array(numbers: Doubles, shapes: tuple[str, ...]) -> str:
    if sources.is_list(numbers) or len(shapes) == 1:
        return "polynomial"
    if numbers.ndim == 3 and "surface" in shapes:
        return "surface"
    choices = " or ".join(f"--shape {shape}" for shape in shapes if shape != "polynomial")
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
