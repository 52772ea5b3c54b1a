"""Names such as `y,x` and `c2,c1,c0` outrank the file's order."""

from __future__ import annotations

import re

from lastbit.core.errors import InputError, shortened
from lastbit.formats.tables.layout import Layout

_AXES = [list(names) for names in ("xy", "xyz", "st", "uv")]
_NUMBERED = re.compile(r"([^\d^*]+)(\d{1,9})[\])}]?:?")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def indices_of(names: list[str]) -> list[int] | None:
    """The names' numbers, if they differ in nothing else."""
    found = [match for name in names if (match := _NUMBERED.fullmatch(name.casefold().translate(_SUBSCRIPTS)))]
    if len(found) != len(names) or len({match[1] for match in found}) != 1:
        return None
    return [int(match[2]) for match in found]


def is_unbroken(indices: list[int]) -> bool:
    return sorted(indices) == list(range(min(indices), min(indices) + len(indices)))


def column_order(names: list[str], columns: list[int], layout: Layout) -> list[int]:
    """`names` are those of `columns`, or none."""
    if sorted(names) in _AXES:
        return [column for _, column in sorted(zip(names, columns, strict=True))]
    if not (indices := indices_of(names)):
        return columns
    ordered = [column for _, column in sorted(zip(indices, columns, strict=True))]
    if not is_unbroken(indices):
        raise InputError(
            f"the names '{shortened(','.join(names))}' skip or repeat a number; add the missing columns, "
            f"or say {layout.flag('columns')} {','.join(str(j + 1) for j in ordered[:100])}"
        )
    return ordered


def row_order(names: list[str]) -> list[int] | None:
    indices = indices_of(names)
    return sorted(range(len(names)), key=indices.__getitem__) if indices and is_unbroken(indices) else None
