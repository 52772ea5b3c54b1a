"""Reads a file or standard input, and names it in what goes wrong."""

from __future__ import annotations

import sys
from argparse import Namespace
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

from lastbit.cli import console
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, prefixed
from lastbit.formats.any_file import Body, Markup, parse
from lastbit.formats.atomic_file import shown
from lastbit.formats.tables.layout import Layout


def name_of(path: str) -> str:
    return "standard input" if path == "-" else shown(path)


def naming(path: str) -> AbstractContextManager[None]:
    return prefixed(name_of(path))


def layout_of(options: Namespace, prefix: str = "") -> Layout:
    given = {name: getattr(options, f"{prefix}{name}".replace("-", "_")) for name in Layout._fields[:-1]}
    return Layout(**given, prefix=prefix)


def read(
    path: str, layout: Layout, several_columns: bool = False, data: bytes | None = None
) -> Body | Doubles | Markup:
    """A request, an array, or the text of an XML file. `data` is the file's, if it has been read."""
    with naming(path):
        return parse(contents(path) if data is None else data, layout, several_columns, partial(warn, path))


def warn(path: str, text: str) -> None:
    console.warn(f"{name_of(path)}: {text}")


def is_list(numbers: Doubles) -> bool:
    """One row or one column."""
    return numbers.ndim < 2 or (numbers.ndim == 2 and 1 in numbers.shape)


def described(numbers: Doubles) -> str:
    if numbers.ndim == 2:
        return f"{len(numbers):,} row(s) of {numbers.shape[1]:,} column(s)"
    return f"an array of shape {numbers.shape}"


def contents(path: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', 'not a valid file name')}") from None
