"""Finds the parameters among the columns of an Arrow table, as pandas and Polars write them too."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np
import orjson

from lastbit.core.arrays import Doubles
from lastbit.core.errors import shortened
from lastbit.service.arrow.batches import Chunk
from lastbit.service.arrow.flatbuffer import DamageError
from lastbit.service.arrow.reading import Column
from lastbit.service.arrow.schema import LISTS, Field
from lastbit.service.refusals import RefusalError

_REVERSED = (["y", "x"], ["t", "s"], ["v", "u"])
_COORDINATES = {"at", *(name for pair in _REVERSED for name in pair)}
# What `reset_index`, `with_row_index` and a trip through CSV leave behind.
_ROW_NUMBERS = re.compile(r"index|row_nr|level_\d|unnamed: 0")


def without_index(columns: list[Column], metadata: Mapping[bytes, bytes]) -> list[Column]:
    """pandas stores an index as columns, unless it is a plain range. One that is named as a coordinate stays."""
    try:
        listed = list(orjson.loads(metadata[b"pandas"])["index_columns"])
    except (KeyError, TypeError, orjson.JSONDecodeError):
        listed = []
    return [
        column
        for column in columns
        if not column.field.name.startswith("__index_level_")
        and (column.field.name not in listed or column.field.name.lower() in _COORDINATES)
    ]


def parameters(columns: list[Column], variables: int) -> Doubles:
    names = [column.field.name.strip().lower() for column in columns]
    if numbering := next((name for name in names if _ROW_NUMBERS.fullmatch(name)), None):
        raise bad_column(
            f"the column '{numbering}' seems to number the rows; leave it out, or rename it if it is a parameter"
        )
    if len(columns) == variables:
        numbers = [
            _numbers(field, [(chunk, slice(chunk.length)) for chunk in chunks if chunk.length], 1)
            for field, chunks in columns[:: -1 if names in _REVERSED else 1]
        ]
        return numbers[0] if variables == 1 else np.column_stack(numbers)
    if len(columns) == 1 and columns[0].field.kind in LISTS:
        return _pairs(*columns[0])
    wanted = "one column of numbers" if variables == 1 else "two columns of numbers, or one of pairs"
    given = ", ".join(column.field.kind for column in columns)
    raise bad_column(f"this route takes {wanted}, not {shortened(given, 100)}")


def _pairs(field: Field, chunks: list[Chunk]) -> Doubles:
    parts, row = [], 0
    for chunk in chunks:
        if not chunk.length:
            continue
        if field.kind == "fixed_size_list":
            first, wrong = 0, np.full(chunk.length, field.list_size != 2)
        else:
            offsets = chunk.buffers[1].array(field.dtype, chunk.length + 1)
            first, wrong = int(offsets[0]), np.diff(offsets) != 2
        if chunk.null_count:
            wrong |= chunk.nulls()
        if wrong.any():
            raise bad_column("must be a pair of numbers", row + int(wrong.argmax()))
        if not 0 <= first <= chunk.children[0].length - 2 * chunk.length:
            raise DamageError("a column's lists reach beyond its numbers")
        parts.append((chunk.children[0], slice(first, first + 2 * chunk.length)))
        row += chunk.length
    return _numbers(field.children[0], parts, 2).reshape(-1, 2)


def _numbers(field: Field, parts: list[tuple[Chunk, slice]], per_row: int) -> Doubles:
    if not field.dtype or field.kind in LISTS:
        raise bad_column(f"must hold numbers, not {shortened(field.kind)}")
    arrays, count = [], 0
    for chunk, used in parts:
        if chunk.null_count and (nulls := chunk.nulls()[used]).any():
            raise bad_column("must be a number, not null", (count + int(nulls.argmax())) // per_row)
        arrays.append(chunk.buffers[1].array(field.dtype, chunk.length)[used])
        count += len(arrays[-1])
    if len(arrays) == 1:
        return np.require(arrays[0], np.float64, "A")
    return np.concatenate([np.empty(0), *arrays], dtype=np.float64)


def bad_column(message: str, *index: int) -> RefusalError:
    return RefusalError.because(422, "invalid_input", message, ("body", "at", *index))
