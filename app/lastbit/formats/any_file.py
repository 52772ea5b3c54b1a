"""Tells a file's kind from its content, and reads it: a table of numbers, .npy, JSON or XML."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles, check_finite, doubles
from lastbit.core.errors import InputError, shortened
from lastbit.formats import text
from lastbit.formats.tables import Layout, read_table

Body = dict[str, Any]


class Markup(NamedTuple):
    text: str


def parse(data: bytes, layout: Layout, several_columns: bool, warn: Callable[[str], object]) -> Body | Doubles | Markup:
    """A request, an array, or the text of an XML file."""
    content = None if data.startswith(b"\x93NUMPY") else _text(data)
    if content is not None and not re.match(r'\s*(?:[{<]|\[\s*[-\d\[\]"{])', content):
        numbers, warnings = read_table(content, layout, several_columns)
        for warning in warnings:
            warn(warning)
        return numbers
    if layout.skip or layout.columns:
        raise InputError(f"{layout.flag('skip')} and {layout.flag('columns')} go with text tables only")
    if content is None:
        return _npy(data)
    return Markup(content.lstrip()) if content.lstrip().startswith("<") else _json(content, warn)


def _text(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0")):
        raise InputError("is a workbook or an archive; save the numbers as CSV or .npy, or unpack it")
    data = text.narrowed(data)
    # Without a byte-order mark, UTF-16 shows in its zero bytes.
    encoding: str = json.detect_encoding(data)
    if declared := re.match(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", data, re.IGNORECASE):
        encoding = declared[1].decode()
    content = text.decoded(data, encoding)
    if re.search("[\0-\x08]", content):
        raise InputError("is neither text nor .npy")
    return content


def _npy(data: bytes) -> Doubles:
    stream = io.BytesIO(data)
    try:
        array = np.load(stream, allow_pickle=False)
    # A damaged header can fail anywhere in Python's own parser.
    except Exception as error:
        pickled = "allow_pickle" in str(error)
        raise InputError("holds pickled objects, not numbers" if pickled else "is truncated or damaged") from None
    if stream.read(1):
        raise InputError("holds more than one array, or is damaged")
    return _finite(array)


def _finite(given: Any) -> Doubles:
    numbers = doubles(given, "array")
    check_finite(numbers, "array")
    if not numbers.size:
        raise InputError("holds no numbers")
    return numbers


def _json(content: str, warn: Callable[[str], object]) -> Body | Doubles:
    def fields(pairs: list[tuple[str, Any]]) -> Body:
        if len(body := dict(pairs)) < len(pairs):
            names = [name for name, _ in pairs]
            twice = next(name for name in body if names.count(name) > 1)
            warn(f"'{shortened(twice)}' is given twice; the last one counts")
        return body

    try:
        found = json.loads(content, object_pairs_hook=fields)
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not valid JSON: {shortened(error, 120)}") from None
    if isinstance(found, dict):
        return found
    # NumPy would turn a `true` among numbers into 1.
    with suppress(ValueError):
        found = np.array(found, dtype=object) if re.search("true|false", content) else found
    return _finite(found)
