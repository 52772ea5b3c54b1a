"""Tells a file's kind from its content, and reads it: a table or a list of numbers, .npy, JSON or XML."""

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
from lastbit.formats.pasted.lists import read_list
from lastbit.formats.tables import Layout, Table, numerals, read_table

Body = dict[str, Any]
_NPY = b"\x93NUMPY"
_PATH_DATA = re.compile(r"\s*+[Mm] *+[-+.\d]++[ ,]++[-+.\d]++[-+.\d ,]*+[LHVCSQTAlhvcsqta] *+[-+.\d]")


class Markup(NamedTuple):
    text: str


def parse(data: bytes, layout: Layout, several_columns: bool, warn: Callable[[str], object]) -> Body | Doubles | Markup:
    """A request, an array, or the text of an XML file."""
    if (written := written_numbers(data)) is not None:
        try:
            numbers, warnings = read_numbers(written, layout, several_columns)
        except InputError:
            if _PATH_DATA.match(written):
                raise InputError('looks like bare path data; put it in <svg><path d="..."/></svg>') from None
            raise
        for warning in warnings:
            warn(warning)
        return numbers
    if layout.skip or layout.columns:
        raise InputError(f"{layout.flag('skip')} and {layout.flag('columns')} go with text tables only")
    if data.startswith(_NPY):
        return _npy(data)
    content = _text(data)
    return Markup(content.lstrip()) if content.lstrip().startswith("<") else _request(content, warn)


def written_numbers(data: bytes) -> str | None:
    """The text of a table, a list or a formula. None for .npy, XML and a request."""
    if data.startswith(_NPY):
        return None
    content = _text(data)
    if re.match(r'\s*(?:(?:```|//|#).*\n\s*)+\{\s*"', content):
        raise InputError("has a comment or a code fence before its JSON; remove that")
    return None if re.match(r"\s*(?:<|\{(?!\s*[-+.\d{\u2212]))", content) else content


def read_numbers(content: str, layout: Layout, several_columns: bool) -> Table:
    """From a table, or from a list in any of several languages, which keeps its own shape."""
    # Plain JSON may be long, and has a faster reader.
    if layout == Layout(prefix=layout.prefix) and re.fullmatch(r"\s*\[[-+\d\s.,eE\[\]]*", content):
        with suppress(ValueError, RecursionError):
            return Table(_finite(json.loads(content)), [])
    pasted = read_list(content, layout)
    if pasted is None:
        return read_table(content, layout, several_columns)
    if pasted.basis:
        raise InputError("holds a polynomial, which is not expected here")
    numbers = np.array([numerals.finite(number) for number in pasted.numbers.flat])
    return Table(numbers.reshape(pasted.numbers.shape), pasted.warnings)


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


def _request(content: str, warn: Callable[[str], object]) -> Body:
    def fields(pairs: list[tuple[str, Any]]) -> Body:
        if len(body := dict(pairs)) < len(pairs):
            names = [name for name, _ in pairs]
            twice = next(name for name in body if names.count(name) > 1)
            warn(f"'{shortened(twice)}' is given twice; the last one counts")
        return body

    try:
        found: Body = json.loads(content, object_pairs_hook=fields)
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not valid JSON: {shortened(error, 120)}") from None
    return found
