"""Reads a stream's messages into columns."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lastbit.service import json_wire
from lastbit.service.arrow.batches import Chunk, Layout, read_batch, read_layout
from lastbit.service.arrow.flatbuffer import Buffer, DamageError, Table
from lastbit.service.arrow.schema import Field, read_metadata, read_schema

MARKER = b"\xff\xff\xff\xff"
SCHEMA, DICTIONARY, BATCH = 1, 2, 3


class Column(NamedTuple):
    field: Field
    chunks: list[Chunk]


class _Message(NamedTuple):
    version: int
    kind: int
    header: Table
    body_size: int
    layout: Layout | None


def read(stream: bytes, most_numbers: int) -> tuple[list[Column], dict[bytes, bytes]]:
    """The columns, and the schema's metadata. Dictionaries are passed over, since no parameter is read from one."""
    messages = _messages(memoryview(stream))
    first, _ = next(messages, (None, None))
    if first is None or first.kind != SCHEMA:
        raise DamageError("it must start with a schema")
    fields, metadata = read_schema(first.header, first.version)
    columns, size = [Column(field, []) for field in fields], 0
    for message, body in messages:
        if message.kind == DICTIONARY:
            continue
        if message.layout is None:
            raise DamageError("only batches may follow the schema; send one stream")
        batch = read_batch(message.layout, body, fields)
        # A compressed stream can be far larger than its body.
        size += max(message.layout.rows * len(columns), batch.size // 16)
        json_wire.check_count(size, most_numbers)
        for column, chunk in zip(columns, batch.chunks, strict=True):
            column.chunks.append(chunk)
    return columns, metadata


def _messages(stream: memoryview) -> Iterator[tuple[_Message, memoryview]]:
    """A message is a marker, which old writers leave out, the length of its header, that header, and a body."""
    position, last = 0, b""

    def take(size: int) -> memoryview:
        nonlocal position
        if position + size > len(stream):
            raise DamageError(f"it is cut short or damaged at byte {position:,}")
        position += size
        return stream[position - size : position]

    while position < len(stream):
        prefix = take(4)
        if not (length := int.from_bytes(take(4) if prefix == MARKER else prefix, "little")):
            break
        # Batches of one length have one header, unless they are compressed.
        if (header := bytes(take(length))) != last:
            message, last = _message(header), header
        yield message, take(message.body_size)
    if bytes(stream[position:]).strip(b"\0 \r\n"):
        raise DamageError(f"more follows the end of the stream at byte {position:,}; send one stream")


def _message(data: bytes) -> _Message:
    message = Buffer(memoryview(data)).root()
    version, kind, header = message.number(0, "<h") + 1, message.number(1, "B"), message.table(2)
    if version not in (4, 5) or header is None:
        raise DamageError("a message is not of version 4 or 5 of the format")
    codec = read_metadata(message, 4).get(b"ARROW:experimental_compression", b"").decode(errors="replace").lower()
    layout = read_layout(header, codec) if kind == BATCH else None
    return _Message(version, kind, header, message.number(3, "<Q"), layout)
