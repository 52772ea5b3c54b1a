"""Where to evaluate: `--at`, `--at-file` and `--range`."""

from __future__ import annotations

import math
import re
from argparse import Namespace
from fractions import Fraction

import numpy as np

from lastbit.cli import flag_values, sources, spline_files
from lastbit.cli.requests import without
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, renamed, shortened
from lastbit.formats.any_file import Body
from lastbit.formats.tables import numerals
from lastbit.formats.tables.layout import Layout

_MOST_IN_A_RANGE = 10_000_000


def with_places(body: Body, options: Namespace, shape: str, variables: int) -> Body:
    """The request with the flags' parameters in place of its own. A complex number is a pair."""
    if options.at and shape == "complex" and not any("," in word for word in options.at):
        at = np.array([flag_values.complex_parts(word, "--at") for word in options.at])
    elif options.at:
        at = _of_flag(options.at, variables, options.decimal)
    elif options.at_file:
        at = _of_file(options.at_file, variables, sources.layout_of(options, "at-"))
    elif options.range:
        at = _of_ranges(options.range, shape, variables, options.decimal)
    elif (samples := getattr(options, "samples", None)) is not None:
        if samples < 2:
            raise InputError("must be at least 2, for the two ends", "--samples")
        ranges = [[*map(repr, ends), str(samples)] for ends in spline_files.intervals_of(body, shape)]
        with renamed(1, "--samples"):
            at = _of_ranges(ranges, shape, variables, None)
    elif body.get("at") is None and body.get("grid") is None:
        more = "--samples, " if shape in spline_files.PARAMETERS else ""
        raise InputError(f"say where to evaluate, with {more}--at, --at-file or --range")
    else:
        return body
    return without(body, "grid") | {"at": at.tolist()}


def _of_ranges(ranges: list[list[str]], shape: str, variables: int, decimal: str | None) -> Doubles:
    if len(ranges) > variables:
        raise InputError(f"is given {len(ranges)} times, but there are {variables} variable(s)", "--range")
    if len(ranges) < variables:
        ranges = [ranges[0], ["0", "0", "1"] if shape == "complex" else ranges[0]]
    if math.prod(_count(count) for _, _, count in ranges) > _MOST_IN_A_RANGE:
        raise InputError(f"gives more than the limit of {_MOST_IN_A_RANGE:,} points", "--range")
    axes = [_spaced(start, end, _count(count), decimal) for start, end, count in ranges]
    if variables == 1:
        return axes[0]
    grid = _grid(*axes)
    return grid[grid.sum(axis=1) <= 1] if shape == "triangle" else grid


def _count(text: str) -> int:
    count = numerals.of_flag(text, "--range")
    if count < 1 or not count.is_integer():
        raise InputError(f"takes FROM TO COUNT, and '{shortened(text)}' is no count of points", "--range")
    return int(count)


def _spaced(start: str, end: str, count: int, decimal: str | None) -> Doubles:
    """Each is rounded once, from the decimal ends, so that 0 to 1 passes 0.3 and not 0.30000000000000004."""
    a, b = (Fraction(repr(numerals.of_flag(text, "--range", decimal))) for text in (start, end))
    if count == 1 and a != b:
        raise InputError("takes FROM TO COUNT, and two ends need a count of at least 2", "--range")
    step = (b - a) / max(count - 1, 1)
    first, stride = a.numerator * step.denominator, step.numerator * a.denominator
    bottom = a.denominator * step.denominator
    return np.fromiter(((first + i * stride) / bottom for i in range(count)), float, count)


def _grid(x: Doubles, y: Doubles) -> Doubles:
    return np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1).reshape(-1, 2).astype(float)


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


def of_request(body: Body, variables: int) -> Doubles:
    """The parameters of a request that has been answered, a row each, in the reply's order."""
    if grid := body.get("grid"):
        return _grid(grid["x"], grid["y"])
    return np.array(body["at"], dtype=float).reshape(-1, variables)
