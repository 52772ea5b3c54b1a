"""Finds the parameters among the columns of an Arrow table, as pandas and Polars write them too."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import orjson

from lastbit.core.arrays import Doubles
from lastbit.core.errors import shortened
from lastbit.service.refusals import RefusalError

_REVERSED = (["y", "x"], ["t", "s"], ["v", "u"])
_COORDINATES = {"at", *(name for pair in _REVERSED for name in pair)}
# What `reset_index`, `with_row_index` and a trip through CSV leave behind.
_ROW_NUMBERS = re.compile(r"index|row_nr|level_\d|unnamed: 0")


def without_index(table: Any) -> Any:
    """pandas stores an index as columns, unless it is a plain range. One that is named as a coordinate stays."""
    try:
        listed = list(orjson.loads((table.schema.metadata or {})[b"pandas"])["index_columns"])
    except (KeyError, TypeError, orjson.JSONDecodeError):
        listed = []
    return table.select(
        [
            i
            for i, name in enumerate(table.column_names)
            if not name.startswith("__index_level_") and (name not in listed or name.lower() in _COORDINATES)
        ]
    )


def parameters(table: Any, variables: int) -> Doubles:
    import pyarrow as pa
    import pyarrow.compute as compute

    kind, names = table.schema.types[0], [name.strip().lower() for name in table.column_names]
    if numbering := next((name for name in names if _ROW_NUMBERS.fullmatch(name)), None):
        raise bad_column(
            f"the column '{numbering}' seems to number the rows; leave it out, or rename it if it is a parameter"
        )
    if table.num_columns == variables:
        columns = table.columns[:: -1 if names in _REVERSED else 1]
        return (
            _numbers(columns[0], 1) if variables == 1 else np.column_stack([_numbers(column, 1) for column in columns])
        )
    if table.num_columns == 1 and (
        pa.types.is_fixed_size_list(kind) or pa.types.is_list(kind) or pa.types.is_large_list(kind)
    ):
        lengths = compute.fill_null(compute.list_value_length(table[0]), 0).to_numpy()
        if (lengths != 2).any():
            raise bad_column("must be a pair of numbers", int((lengths != 2).argmax()))
        return _numbers(compute.list_flatten(table[0]), 2).reshape(-1, 2)
    wanted = "one column of numbers" if variables == 1 else "two columns of numbers, or one of pairs"
    raise bad_column(f"this route takes {wanted}, not {shortened(', '.join(map(str, table.schema.types)), 100)}")


def _numbers(column: Any, per_row: int) -> Doubles:
    import pyarrow as pa

    if not (pa.types.is_floating(column.type) or pa.types.is_integer(column.type)):
        raise bad_column(f"must hold numbers, not {shortened(column.type)}")
    if column.null_count:
        raise bad_column("must be a number, not null", int(column.is_null().to_numpy().argmax()) // per_row)
    return np.asarray(column.to_numpy(), dtype=np.float64)


def bad_column(message: str, *index: int) -> RefusalError:
    return RefusalError.because(422, "invalid_input", message, ("body", "at", *index))
