"""Walks through the lines and numbers of a Gmsh file. Text and binary numbers are read by the same calls."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lastbit.core.errors import InputError, shortened
from lastbit.formats.text import decoded

# A group of columns: its C type ("int", "size" or "double") and its width.
Columns = tuple[str, int]

_LINE = re.compile(rb"\s*([^\r\n]*)(?:\r\n|\r|\n)?")
_TEXT_TYPES = dict.fromkeys(("int", "size", "double"), np.dtype(np.float64))


def unquoted(line: str) -> str:
    return line[1:-1] if len(line) > 1 and line[0] == line[-1] == '"' else line


class Numbers:
    """A cursor over packed numbers."""

    def __init__(self, data: bytes, at: int, types: dict[str, np.dtype[Any]], section: str) -> None:
        self.data, self.at, self.types, self.section = data, at, types, section

    def table(self, count: int, *layout: Columns) -> list[NDArray[Any]]:
        """The next `count` rows, as an int64 or float64 matrix for each group of columns."""
        groups = self._views(count, layout)
        self.at += count * self._row_size(layout)
        return [
            group.astype(np.float64) if kind == "double" else self._whole(group)
            for group, (kind, _) in zip(groups, layout, strict=True)
        ]

    def integers(self, count: int, kind: str = "int") -> list[int]:
        return list(self.table(1, (kind, count))[0][0].tolist())

    def peek(self, *layout: Columns) -> list[int]:
        """The last group of the next row, which stays unread."""
        return list(self._whole(self._views(1, layout)[-1][0]).tolist())

    def run(self, most: int, key: int, *layout: Columns) -> list[NDArray[Any]]:
        """The next rows, up to `most`, for as long as group `key`, which decides their layout, stays the same."""
        fitting = (len(self.data) - self.at) // max(self._row_size(layout), 1)
        keys = self._views(max(min(most, fitting), 1), layout)[key]
        count = 1
        # Looking ahead in growing steps keeps many short runs from costing quadratic time.
        while count < len(keys):
            if (differs := (keys[count : 16 * count] != keys[0]).any(axis=1)).any():
                count += int(differs.argmax())
                break
            count += len(differs)
        return self.table(count, *layout)

    def _row_size(self, layout: Sequence[Columns]) -> int:
        return sum(self.types[kind].itemsize * width for kind, width in layout)

    def _views(self, count: int, layout: Sequence[Columns]) -> list[NDArray[Any]]:
        if count < 0 or any(width < 0 for _, width in layout):
            raise InputError(f"${self.section} has a negative count")
        size, start, groups = self._row_size(layout), self.at, []
        if start + count * size > len(self.data) or size > len(self.data) + 1024:
            raise InputError(f"${self.section} is truncated: it holds fewer numbers than it declares")
        for kind, width in layout:
            dtype = self.types[kind]
            groups.append(np.ndarray((count, width), dtype, self.data, start if count else 0, (size, dtype.itemsize)))
            start += width * dtype.itemsize
        return groups

    def _whole(self, numbers: NDArray[Any]) -> NDArray[np.int64]:
        if numbers.dtype.kind == "f" and (bad := (numbers != np.floor(numbers)) | (abs(numbers) >= 2**53)).any():
            raise InputError(f"${self.section} has {numbers[bad][0]} where a tag or a count belongs")
        return numbers.astype(np.int64)


class Stream:
    """A cursor over a file's sections. `section` names the one it is in."""

    def __init__(self, data: bytes) -> None:
        self.data, self.at, self.section = data, 0, ""
        self._body_end = 0
        self.binary_types: dict[str, np.dtype[Any]] | None = None

    def sections(self) -> Iterator[str]:
        """Enter each section. The caller reads its body or skips it."""
        while line := self._next_line():
            # Gmsh too ignores text between sections.
            if line.startswith("$"):
                self.section = shortened(line[1:])
                if line.startswith("$End"):
                    raise InputError(f"has ${self.section} without the start of that section")
                self._body_end = self._find_end()
                yield self.section
                if self._next_line() != f"$End{self.section}":
                    raise self._too_long()

    def skip(self) -> bytes:
        """The rest of the section."""
        start, self.at = self.at, self._body_end
        return self.data[start : self.at]

    def line(self) -> str:
        line = self._next_line()
        if self.at > self._body_end:
            raise InputError(f"${self.section} is truncated: it ends within its header")
        return line

    def integer(self) -> int:
        line = self.line()
        if not re.fullmatch(r"[-+]?[0-9]{1,18}", line):
            raise InputError(f"${self.section} has '{shortened(line)}' where a whole number belongs")
        return int(line)

    def real(self) -> float:
        line = self.line()
        try:
            # Fortran may write an exponent with D, and meshio under NumPy 2 a number with its type.
            return float(line.lower().removeprefix("np.float64(").removesuffix(")").replace("d", "e"))
        except ValueError:
            raise InputError(f"${self.section} has '{shortened(line)}' where a number belongs") from None

    def start_binary(self, size_bytes: str) -> None:
        """Learn the byte order from the 1 that follows the format's line."""
        order = {b"\1\0\0\0": "<", b"\0\0\0\1": ">"}.get(self.data[self.at : self.at + 4])
        if order is None or size_bytes not in ("4", "8"):
            raise InputError("has a damaged binary header")
        codes = {"int": "i4", "size": f"u{size_bytes}", "double": "f8"}
        self.binary_types = {kind: np.dtype(order + code) for kind, code in codes.items()}
        self.at += 4

    @contextmanager
    def numbers(self, *, always_text: bool = False, words: dict[bytes, bytes] | None = None) -> Iterator[Numbers]:
        """The rest of the section, all of which the block must read. In text, `words` stand for numbers."""
        if self.binary_types and not always_text:
            numbers = Numbers(self.data, self.at, self.binary_types, self.section)
            yield numbers
            self.at = numbers.at
        else:
            numbers = Numbers(self._parsed(words), 0, _TEXT_TYPES, self.section)
            yield numbers
            if numbers.at != len(numbers.data):
                raise self._too_long()
            self.skip()

    def _parsed(self, meanings: dict[bytes, bytes] | None) -> bytes:
        words = self.data[self.at : self._body_end].split()
        if meanings:
            words = [meanings.get(word, word) for word in words]
        unread = iter(words)
        try:
            return np.fromiter(map(float, unread), np.float64, len(words)).tobytes()
        except ValueError:
            word = decoded(words[-1 - len(list(unread))])
            raise InputError(f"${self.section} has '{shortened(word)}' where a number belongs") from None

    def _next_line(self) -> str:
        """The next line that is not blank, or nothing at the end."""
        while self.at < len(self.data) and (match := _LINE.match(self.data, self.at)):
            self.at = match.end()
            # DOS ends a file with Ctrl-Z, and joining two files leaves a byte-order mark inside.
            if line := decoded(match[1]).strip("\x1a\ufeff").strip():
                return line
        return ""

    def _find_end(self) -> int:
        # A view's name could hold the marker, but there a closing quote follows it.
        marker = re.compile(re.escape(f"$End{self.section}".encode()) + rb"[ \t\x1a]*(?:[\r\n]|\Z)")
        if (match := marker.search(self.data, self.at)) is None:
            raise InputError(f"is truncated: ${self.section} has no end")
        return match.start()

    def _too_long(self) -> InputError:
        return InputError(f"${self.section} does not end where its counts say")
