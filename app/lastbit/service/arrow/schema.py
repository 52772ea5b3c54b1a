"""A stream's schema: the names and types of its columns, and how many buffers each takes up in a batch."""

from __future__ import annotations

from typing import NamedTuple

from lastbit.service.arrow.flatbuffer import DamageError, Table

# By the type's code: its name, and the number of its buffers after the one that marks nulls.
_TYPES = {
    1: ("null", 0),
    2: ("int", 1),
    3: ("float", 1),
    4: ("binary", 2),
    5: ("string", 2),
    6: ("bool", 1),
    7: ("decimal", 1),
    8: ("date", 1),
    9: ("time", 1),
    10: ("timestamp", 1),
    11: ("interval", 1),
    12: ("list", 1),
    13: ("struct", 0),
    14: ("union", 1),
    15: ("fixed_size_binary", 1),
    16: ("fixed_size_list", 0),
    17: ("map", 1),
    18: ("duration", 1),
    19: ("large_binary", 2),
    20: ("large_string", 2),
    21: ("large_list", 1),
    22: ("run_end_encoded", 0),
    23: ("binary_view", 1),
    24: ("string_view", 1),
    25: ("list_view", 2),
    26: ("large_list_view", 2),
}
_MOST_DEPTH = 64
LISTS = ("list", "large_list", "fixed_size_list")


class Field(NamedTuple):
    name: str
    kind: str
    #: NumPy's type of the numbers, or of a list's offsets.
    dtype: str
    buffer_count: int
    #: Whether each batch has further buffers, and says how many.
    is_view: bool
    list_size: int
    children: list[Field]


class Schema(NamedTuple):
    fields: list[Field]
    metadata: dict[bytes, bytes]


def read_schema(header: Table, version: int) -> Schema:
    order = ">" if header.number(0, "<h") else "<"
    return Schema([_field(field, order, version, 0) for field in header.tables(1)], read_metadata(header, 2))


def read_metadata(owner: Table, field: int) -> dict[bytes, bytes]:
    """Of a key that is given twice, the first counts."""
    return {pair.string(0): pair.string(1) for pair in reversed(owner.tables(field))}


def _field(field: Table, order: str, version: int, depth: int) -> Field:
    name, code, details = field.string(0).decode(errors="replace"), field.number(2, "B"), field.table(3)
    if code not in _TYPES or details is None:
        raise DamageError("a column is of an unknown type")
    if depth > _MOST_DEPTH:
        raise DamageError("a column is nested too deeply")
    if field.table(4):
        return Field(name, "dictionary", "", 2, False, 0, [])
    kind, buffer_count = _TYPES[code]
    children = [_field(child, order, version, depth + 1) for child in field.tables(5)]
    if kind in LISTS and len(children) != 1:
        raise DamageError("a list must have one type of item")

    marks_nulls = kind != "null" and (version < 5 or kind not in ("union", "run_end_encoded"))
    is_dense_union = kind == "union" and details.number(0, "<h") == 1
    buffer_count += marks_nulls + is_dense_union
    list_size = details.number(0, "<i") if kind == "fixed_size_list" else 0
    is_view = kind in ("binary_view", "string_view")
    kind, dtype = _sized(kind, details)
    # Arrow's own extensions store something else as numbers, such as truth values.
    if (extension := read_metadata(field, 6).get(b"ARROW:extension:name", b"")).startswith(b"arrow."):
        kind, dtype = extension.decode(errors="replace"), ""
    return Field(name, kind, dtype and order + dtype, buffer_count, is_view, list_size, children)


def _sized(kind: str, details: Table) -> tuple[str, str]:
    """The type's full name, and NumPy's type if it has one."""
    if kind == "int":
        bits, signed = details.number(0, "<i"), details.number(1, "B")
        dtype = f"{'i' if signed else 'u'}{bits // 8}" if bits in (8, 16, 32, 64) else ""
        return f"{'int' if signed else 'uint'}{bits}", dtype
    if kind == "float":
        if (precision := details.number(0, "<H")) > 2:
            raise DamageError("a column is of an unknown precision")
        return f"float{16 << precision}", f"f{2 << precision}"
    return kind, {"list": "i4", "large_list": "i8"}.get(kind, "")
