"""Writes a stream of one batch, whose columns hold doubles or rows of doubles."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from flatbuffers import Builder

from lastbit.core.arrays import Doubles
from lastbit.service.arrow.reading import BATCH, MARKER, SCHEMA

_FLOAT, _FIXED_SIZE_LIST = 3, 16
_DOUBLE_PRECISION = 2
_VERSION_5 = 4


def write(arrays: Mapping[str, Doubles], metadata: Mapping[str, bytes]) -> memoryview:
    """What is infinite becomes null."""
    nodes: list[tuple[int, int]] = []
    buffers: list[Any] = []
    for array in arrays.values():
        if array.ndim > 1:
            nodes.append((len(array), 0))
            buffers.append(b"")
        flat = np.ascontiguousarray(array, dtype="<f8").ravel()
        nulls = np.isinf(flat) if flat.max(initial=0) == np.inf else np.empty(0, bool)
        nodes.append((len(flat), int(np.count_nonzero(nulls))))
        buffers += [np.packbits(~nulls, bitorder="little"), flat.view(np.uint8)]

    places, body, size = [], [], 0
    for buffer in buffers:
        places.append((size, len(buffer)))
        body += [buffer, bytes(-len(buffer) % 8)]
        size += len(buffer) + len(body[-1])
    schema = _schema(tuple((name, array.shape[1:]) for name, array in arrays.items()), tuple(metadata.items()))
    pieces = [schema, _batch(nodes, places, size), *body, MARKER + bytes(4)]
    # NumPy asks for huge pages, which makes this several times as fast as joining bytes.
    return np.concatenate([np.frombuffer(piece, np.uint8) for piece in pieces]).data


@lru_cache(maxsize=64)
def _schema(columns: tuple[tuple[str, tuple[int, ...]], ...], metadata: tuple[tuple[str, bytes], ...]) -> bytes:
    builder = Builder()
    fields = _tables(builder, [_field(builder, name, row_shape) for name, row_shape in columns])
    pairs = [_table(builder, {0: builder.CreateString(key), 1: builder.CreateString(text)}) for key, text in metadata]
    return _message(builder, SCHEMA, _table(builder, {1: fields, 2: _tables(builder, pairs)}), 0)


def _field(builder: Builder, name: str, row_shape: tuple[int, ...]) -> int:
    if row_shape:
        kind, details = _FIXED_SIZE_LIST, _table(builder, {}, (0, builder.PrependInt32, row_shape[0]))
    else:
        kind, details = _FLOAT, _table(builder, {}, (0, builder.PrependInt16, _DOUBLE_PRECISION))
    children = _tables(builder, [_field(builder, "item", ())] if row_shape else [])
    parts = {0: builder.CreateString(name), 3: details, 5: children}
    return _table(builder, parts, (1, builder.PrependBool, True), (2, builder.PrependUint8, kind))


def _batch(nodes: list[tuple[int, int]], places: list[tuple[int, int]], body_size: int) -> bytes:
    builder = Builder()
    parts = {1: _pairs(builder, nodes), 2: _pairs(builder, places)}
    return _message(builder, BATCH, _table(builder, parts, (0, builder.PrependInt64, nodes[0][0])), body_size)


def _message(builder: Builder, kind: int, header: int, body_size: int) -> bytes:
    numbers = (0, builder.PrependInt16, _VERSION_5), (1, builder.PrependUint8, kind)
    builder.Finish(_table(builder, {2: header}, *numbers, (3, builder.PrependInt64, body_size)))
    written = bytes(builder.Output())
    written += bytes(-len(written) % 8)
    return MARKER + len(written).to_bytes(4, "little") + written


def _table(builder: Builder, parts: dict[int, int], *numbers: tuple[int, Any, int]) -> int:
    """`parts` are what the builder already holds, by field. A number is its field, how to write it, and its value."""
    builder.StartObject(6)
    for field, part in parts.items():
        builder.PrependUOffsetTRelativeSlot(field, part, 0)
    for field, prepend, number in numbers:
        prepend(number)
        builder.Slot(field)
    return int(builder.EndObject())


def _tables(builder: Builder, tables: list[int]) -> int:
    builder.StartVector(4, len(tables), 4)
    for table in reversed(tables):
        builder.PrependUOffsetTRelative(table)
    return int(builder.EndVector())


def _pairs(builder: Builder, pairs: list[tuple[int, int]]) -> int:
    builder.StartVector(16, len(pairs), 8)
    for first, second in reversed(pairs):
        builder.PrependInt64(second)
        builder.PrependInt64(first)
    return int(builder.EndVector())
