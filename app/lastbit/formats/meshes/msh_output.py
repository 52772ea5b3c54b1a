"""Puts lines and numbers into a Gmsh file. Text and binary numbers are written by the same calls."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from lastbit.core.errors import InputError

INT, SIZE, DOUBLE = "<i4", "<u8", "<f8"
_ROWS_AT_ONCE = 10_000

#: A group of columns: their type in a binary file, and their values.
Columns = tuple[str, Any]


class Output:
    def __init__(self, file: BinaryIO, binary: bool) -> None:
        self.file, self.binary = file, binary

    def lines(self, *lines: object) -> None:
        self.file.write("".join(f"{line}\n" for line in lines).encode())

    def row(self, *groups: Columns) -> None:
        if self.binary:
            self.file.write(b"".join(self._typed(*group).tobytes() for group in groups))
        else:
            self.lines(" ".join(repr(number) for group in groups for number in self._typed(*group).tolist()))

    def table(self, count: int, *groups: Columns) -> None:
        """`count` rows from groups of columns. A flat list is the same in every row."""
        arrays = [self._typed(*group) for group in groups]
        arrays = [np.broadcast_to(array, (count, array.shape[-1])) for array in arrays if array.shape[-1]]
        for start in range(0, count, _ROWS_AT_ONCE):
            chunks = [array[start : start + _ROWS_AT_ONCE] for array in arrays]
            if self.binary:
                self.file.write(np.hstack([np.ascontiguousarray(chunk).view(np.uint8) for chunk in chunks]).tobytes())
            else:
                # repr gives the shortest digits that read back as the same double.
                rows = np.hstack([chunk.astype(object) for chunk in chunks]).tolist()
                self.lines(*(" ".join(map(repr, row)) for row in rows))

    @contextmanager
    def section(self, name: str, *, always_text: bool = False) -> Iterator[None]:
        binary, self.binary = self.binary, self.binary and not always_text
        self.lines(f"${name}")
        yield
        self.lines(f"\n$End{name}" if self.binary else f"$End{name}")
        self.binary = binary

    def _typed(self, dtype: str, values: Any) -> np.ndarray:
        if dtype == DOUBLE:
            return np.asarray(values, dtype)
        whole = np.asarray(values, np.int64)
        if not self.binary:
            return whole
        if (changed := (narrow := whole.astype(dtype)) != whole).any():
            raise InputError(f"the tag {whole[changed][0]} does not fit a binary .msh; write it as text")
        return narrow
