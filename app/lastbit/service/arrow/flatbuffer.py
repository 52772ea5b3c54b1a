"""Reads the FlatBuffers in which Arrow writes its headers. A field goes by its position in its table's definition."""

from __future__ import annotations

import struct
from typing import Any


class DamageError(Exception):
    """The bytes contradict the format."""


class Buffer:
    def __init__(self, data: memoryview) -> None:
        self._data = data
        # Offsets may point at one vector many times, which could make a short buffer endless to read.
        self._allowance = 8 * len(data)

    def root(self) -> Table:
        return Table(self, self.follow(0))

    def number(self, kind: str, position: int) -> int:
        try:
            if position >= 0:
                return struct.unpack_from(kind, self._data, position)[0]  # type: ignore[no-any-return]
        except struct.error:
            pass
        raise DamageError("a header points outside itself")

    def follow(self, position: int) -> int:
        return position + self.number("<I", position)

    def vector(self, position: int, item_size: int) -> memoryview:
        size = self.number("<I", position) * item_size
        self._allowance -= size
        if position + 4 + size > len(self._data) or self._allowance < 0:
            raise DamageError("a header lists more than it holds")
        return self._data[position + 4 : position + 4 + size]


class Table:
    def __init__(self, buffer: Buffer, position: int) -> None:
        self._buffer, self._position = buffer, position
        self._places = position - buffer.number("<i", position)
        self._field_count = buffer.number("<H", self._places) // 2 - 2

    def number(self, field: int, kind: str) -> int:
        """An absent number is 0, which is the default of all those that we read."""
        return self._buffer.number(kind, place) if (place := self._place(field)) else 0

    def table(self, field: int) -> Table | None:
        return Table(self._buffer, self._buffer.follow(place)) if (place := self._place(field)) else None

    def tables(self, field: int) -> list[Table]:
        if not (place := self._place(field)):
            return []
        first = self._buffer.follow(place) + 4
        ends = first + len(self._vector(field, 4))
        return [Table(self._buffer, self._buffer.follow(item)) for item in range(first, ends, 4)]

    def structs(self, field: int, layout: str) -> list[tuple[Any, ...]]:
        return list(struct.iter_unpack(layout, self._vector(field, struct.calcsize(layout))))

    def string(self, field: int) -> bytes:
        return bytes(self._vector(field, 1))

    def _vector(self, field: int, item_size: int) -> memoryview | bytes:
        return self._buffer.vector(self._buffer.follow(place), item_size) if (place := self._place(field)) else b""

    def _place(self, field: int) -> int:
        offset = self._buffer.number("<H", self._places + 4 + 2 * field) if field < self._field_count else 0
        return offset and self._position + offset
