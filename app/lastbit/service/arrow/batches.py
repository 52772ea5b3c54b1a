"""A batch of rows, cut into one chunk for each column. Only the buffers that are asked for get decompressed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lastbit.service.arrow.compression import decompressed
from lastbit.service.arrow.flatbuffer import DamageError, Table
from lastbit.service.arrow.schema import Field

_CODECS = {0: "lz4", 1: "zstd"}
_LEFT_UNCOMPRESSED = -1


class Stored(NamedTuple):
    data: memoryview
    codec: str
    #: After decompression.
    size: int

    def array(self, dtype: str, count: int) -> NDArray[Any]:
        if count * np.dtype(dtype).itemsize > self.size:
            raise DamageError("a column has fewer numbers than it says")
        data = decompressed(self.data, self.codec, self.size) if self.codec else self.data
        return np.frombuffer(data, dtype, count)


class Chunk(NamedTuple):
    length: int
    #: Negative if the writer did not count.
    null_count: int
    buffers: list[Stored]
    children: list[Chunk]

    def nulls(self) -> NDArray[np.bool_]:
        if self.null_count < 0 and not self.buffers[0].size:
            return np.zeros(self.length, bool)
        bits = self.buffers[0].array("u1", (self.length + 7) // 8)
        nulls: NDArray[np.bool_] = np.unpackbits(bits, count=self.length, bitorder="little") == 0
        if 0 <= self.null_count != np.count_nonzero(nulls):
            raise DamageError("a column has not as many nulls as it says")
        return nulls


class Batch(NamedTuple):
    #: The bytes of all its buffers, after decompression.
    size: int
    chunks: list[Chunk]


class Layout(NamedTuple):
    """What a batch's header says."""

    rows: int
    codec: str
    #: The length and the count of nulls of each column, and of each column within one.
    nodes: list[tuple[int, ...]]
    #: The start and the size of each buffer.
    places: list[tuple[int, ...]]
    view_counts: list[tuple[int, ...]]


def read_layout(header: Table, codec: str) -> Layout:
    """`codec` is what the message names, as early writers did. The batch's own choice comes first."""
    if compression := header.table(3):
        codec = _CODECS.get(compression.number(0, "B"), "unknown")
    nodes, places, view_counts = header.structs(1, "<Qq"), header.structs(2, "<QQ"), header.structs(4, "<Q")
    return Layout(header.number(0, "<Q"), codec, nodes, places, view_counts)


def read_batch(layout: Layout, body: memoryview, fields: list[Field]) -> Batch:
    buffers = [_stored(body, start, size, layout.codec) for start, size in layout.places]
    nodes, unused, view_counts = iter(layout.nodes), iter(buffers), iter(layout.view_counts)
    try:
        chunks = [_chunk(field, nodes, unused, view_counts) for field in fields]
    except StopIteration:
        raise DamageError("a batch has fewer columns than the schema") from None
    if next(nodes, None) or next(unused, None):
        raise DamageError("a batch has more columns than the schema")
    if any(chunk.length != layout.rows for chunk in chunks):
        raise DamageError("a column's length is not that of its batch")
    return Batch(sum(buffer.size for buffer in buffers), chunks)


def _chunk(
    field: Field, nodes: Iterator[tuple[int, ...]], buffers: Iterator[Stored], view_counts: Iterator[tuple[int, ...]]
) -> Chunk:
    length, null_count = next(nodes)
    count = field.buffer_count + (next(view_counts)[0] if field.is_view else 0)
    own = [next(buffers) for _ in range(count)]
    return Chunk(length, null_count, own, [_chunk(child, nodes, buffers, view_counts) for child in field.children])


def _stored(body: memoryview, start: int, size: int, codec: str) -> Stored:
    data = body[start : start + size]
    if len(data) != size:
        raise DamageError("a column lies outside its batch")
    if not codec or not size:
        return Stored(data, "", size)
    full_size = int.from_bytes(data[:8], "little", signed=True)
    if size < 8 or full_size < _LEFT_UNCOMPRESSED:
        raise DamageError("a compressed column is damaged")
    return Stored(data[8:], "", size - 8) if full_size == _LEFT_UNCOMPRESSED else Stored(data[8:], codec, full_size)
