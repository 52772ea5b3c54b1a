"""Cuts JSON that has no fault into pieces, without parsing it."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from itertools import chain, islice
from typing import Any

import numpy as np
import orjson
from numpy.typing import DTypeLike, NDArray

from lastbit.core import native
from lastbit.service.refusals import MOST_PROBLEMS

#: By name. A repeat of an unknown name is a fault of its own, so it has a number as well.
Members = dict[tuple[str, int], memoryview]


def runs(array: memoryview, most_bytes: int) -> Iterator[tuple[memoryview, int]]:
    """The text and the count of consecutive items: as many as fit, or else one."""
    end = 1
    while True:
        start, _, _, end, count = native.json_run(array, end, most_bytes)
        if not count:
            return
        yield array[start:end], count


def members(record: memoryview, known: Collection[str]) -> Members:
    """The last value of each known name, and as many unknown names as a refusal shows."""
    found: Members = {}
    unknown: list[str] = []
    distinct, end = 0, 1
    while True:
        start, key_end, value, end, count = native.json_run(record, end, 0)
        if not count:
            return found
        name = orjson.loads(record[start:key_end])
        if name in known:
            found[name, 0] = record[value:end]
        elif distinct < MOST_PROBLEMS and (len(unknown) < MOST_PROBLEMS or name not in unknown):
            found[name, unknown.count(name)] = memoryview(b"0")
            distinct += name not in unknown
            unknown.append(name)


def joined(parts: Members) -> bytes:
    pieces = [piece for (name, _), value in parts.items() for piece in (b",", orjson.dumps(name), b":", value)]
    return b"".join([b"{", *pieces[1:], b"}"])


def regrouped(members: Members, regroup: Callable[[Any], Any]) -> Members:
    """Apply a model's `regroup`, which moves fields and looks no deeper than the type of a list's first item."""
    outlines = {name: _Outline.of(value) for (name, _), value in members.items()}

    def text_of(value: Any) -> memoryview:
        if type(value) is dict:
            return memoryview(joined({(name, 0): text_of(each) for name, each in value.items()}))
        return memoryview(b"null") if value is None else value.text

    return {(name, 0): text_of(value) for name, value in regroup(outlines).items()}


class _Outline(list[Any]):
    """Stands for any value but null. It holds one list if the value is a list that starts with one."""

    text: memoryview

    @classmethod
    def of(cls, text: memoryview) -> _Outline | None:
        if text[0] == ord("n"):
            return None
        outline = cls([[]] if re.match(rb"\[\s*\[", text) else [])
        outline.text = text
        return outline


class LongList:
    """A valid list that stays text, and is read again, run by run, whenever it is iterated.

    It is no `Sequence`, so that those who would copy one ask for its array.
    """

    def __init__(self, length: int, read_runs: Callable[[], Iterator[list[Any]]]) -> None:
        self._length, self._read_runs = length, read_runs

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self._read_runs())

    def __getitem__(self, index: int) -> Any:
        return next(islice(self, range(self._length)[index], None))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """Like NumPy, raises ValueError if it is ragged."""
        return np.concatenate([np.asarray(run, dtype) for run in self._read_runs()])
