"""Bézier patches in a .bpt file: their count, then for each its two degrees and its control points, one to a line."""

from __future__ import annotations

import math
import re
from itertools import islice

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.formats.tables import numerals
from lastbit.formats.tables.cells import Row, is_comment

_WHOLE = re.compile(r"\d{1,9}", re.ASCII)


def looks_like_patches(text: str) -> bool:
    """Lines of one, two and three numbers start no table."""
    rows = _rows(text[:10_000])[:3]
    return [len(row.cells) for row in rows] == [1, 2, 3] and all(map(_WHOLE.fullmatch, rows[0].cells + rows[1].cells))


def read_patches(text: str) -> list[Doubles]:
    """Each as `[i, j, axis]`. The first degree is that of i, and j runs fastest."""
    rows = iter(_rows(text))
    if (first := next(rows, None)) is None:
        raise InputError("holds no patches")
    (count,) = _whole_numbers(first, 1, "the number of patches")
    patches: list[Doubles] = []
    for row in rows:
        m, n = (degree + 1 for degree in _whole_numbers(row, 2, f"the two degrees of patch {len(patches)}"))
        points = [_point(each) for each in islice(rows, m * n)]
        if len(points) < m * n:
            raise InputError(f"{row} needs {m * n:,} control points, but the file ends after {len(points):,}")
        patches.append(np.reshape(points, (m, n, 3)))
    if not patches:
        raise InputError("holds no patches")
    if len(patches) != count:
        raise InputError(f"{first} announces {count:,} patch(es), but the file holds {len(patches):,}")
    return patches


def _rows(text: str) -> list[Row]:
    lines = enumerate(re.split(r"\r{0,2}\n|\r", numerals.with_plain_minus(text.rstrip("\x1a"))), 1)
    rows = (Row(i, line, _cells(line)) for i, line in lines if not is_comment(line))
    return [row for row in rows if row.cells]


def _cells(line: str) -> list[str]:
    """A comma within a word is decimal where something else separates the words."""
    words = re.split(r",*[\s;][\s;,]*", line.partition(" #")[0].replace('"', " ").strip().rstrip(",; \t"))
    return words if len(words) > 1 else words[0].split(",") if words[0] else []


def _whole_numbers(row: Row, count: int, meaning: str) -> list[int]:
    if len(row.cells) != count or not all(map(_WHOLE.fullmatch, row.cells)):
        raise InputError(f"{row} should be {meaning}")
    return [int(cell) for cell in row.cells]


def _point(row: Row) -> list[float]:
    mark = "," if "." not in row.text else "."
    numbers = [numerals.parse(cell, mark) for cell in row.cells]
    point = [number for number in numbers if number is not None and math.isfinite(number)]
    if len(numbers) != 3 or len(point) != 3:
        raise InputError(f"{row} should be a control point: three finite numbers")
    return point
