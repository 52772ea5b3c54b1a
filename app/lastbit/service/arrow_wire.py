"""Arrow IPC streams for the evaluation routes. PyArrow is imported on first use, since that is slow."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
import orjson
from pydantic import BaseModel

from lastbit.core.arrays import Doubles
from lastbit.core.errors import shortened
from lastbit.service import json_wire
from lastbit.service.refusals import RefusalError

MEDIA_TYPE = "application/vnd.apache.arrow.stream"
Request = TypeVar("Request", bound=BaseModel)


def parse(model: type[Request], variables: int, body: bytes, most_numbers: int) -> Request:
    """The columns are `at`. The rest of the request is JSON, under the key `request` of the schema's metadata."""
    table = _read(body, most_numbers)
    if (text := (table.schema.metadata or {}).get(b"request")) is None:
        raise RefusalError.because(
            422, "missing", "the schema's metadata needs the key 'request', with the request's other fields as JSON"
        )
    if not table.num_columns:
        return json_wire.parse(model, text, most_numbers)
    try:
        fields = orjson.loads(text)
    except orjson.JSONDecodeError as error:
        raise RefusalError.because(400, "json_invalid", f"Invalid JSON in the schema's metadata: {error}") from None
    if not isinstance(fields, dict) or fields.get("at") is not None:
        raise _bad("the metadata's 'request' must be an object without `at`, which the columns give")
    request = json_wire.parse(model, orjson.dumps(fields | {"at": []}), most_numbers)
    return request.model_copy(update={"at": _parameters(table, variables)})


def dump(reply: Mapping[str, Any]) -> memoryview:
    """A column for each array, with nulls for what is infinite; the other fields go into the metadata, as `reply`."""
    import pyarrow as pa

    def column(array: Doubles) -> Any:
        flat = array.ravel()
        numbers = pa.array(flat, mask=np.isinf(flat) if flat.max(initial=0) == np.inf else None)
        return numbers if array.ndim == 1 else pa.FixedSizeListArray.from_arrays(numbers, array.shape[1])

    columns = {name: column(value) for name, value in reply.items() if isinstance(value, np.ndarray)}
    rest = {name: value for name, value in reply.items() if name not in columns}
    table, sink = pa.table(columns, metadata={"reply": orjson.dumps(rest)}), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return memoryview(sink.getvalue())


def _read(body: bytes, most_numbers: int) -> Any:
    import pyarrow as pa

    if body.startswith(b"ARROW1"):
        raise RefusalError.because(400, "arrow_invalid", "this is Arrow's file format; send its stream format")
    try:
        reader, batches, size = pa.ipc.open_stream(body), [], 0
        for batch in reader:
            # A compressed stream can be far larger than its body.
            size += max(batch.num_rows * batch.num_columns, batch.get_total_buffer_size() // 16)
            json_wire.check_count(size, most_numbers)
            batch.validate(full=True)
            batches.append(batch)
        return pa.Table.from_batches(batches, reader.schema)
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise RefusalError.because(400, "arrow_invalid", f"Invalid Arrow stream: {shortened(error, 200)}") from None


def _parameters(table: Any, variables: int) -> Doubles:
    import pyarrow as pa
    import pyarrow.compute as compute

    kind = table.schema.types[0]
    if table.num_columns == variables:
        columns = table.columns[:: -1 if table.column_names in (["y", "x"], ["t", "s"]) else 1]
        return (
            _numbers(columns[0], 1) if variables == 1 else np.column_stack([_numbers(column, 1) for column in columns])
        )
    if table.num_columns == 1 and (
        pa.types.is_fixed_size_list(kind) or pa.types.is_list(kind) or pa.types.is_large_list(kind)
    ):
        lengths = compute.fill_null(compute.list_value_length(table[0]), 0).to_numpy()
        if (lengths != 2).any():
            raise _bad("must be a pair of numbers", int((lengths != 2).argmax()))
        return _numbers(compute.list_flatten(table[0]), 2).reshape(-1, 2)
    wanted = "one column of numbers" if variables == 1 else "two columns of numbers, or one of pairs"
    raise _bad(f"this route takes {wanted}, not {shortened(', '.join(map(str, table.schema.types)), 100)}")


def _numbers(column: Any, per_row: int) -> Doubles:
    import pyarrow as pa

    if not (pa.types.is_floating(column.type) or pa.types.is_integer(column.type)):
        raise _bad(f"must hold numbers, not {shortened(column.type)}")
    if column.null_count:
        raise _bad("must be a number, not null", int(column.is_null().to_numpy().argmax()) // per_row)
    return np.asarray(column.to_numpy(), dtype=np.float64)


def _bad(message: str, *index: int) -> RefusalError:
    return RefusalError.because(422, "invalid_input", message, ("body", "at", *index))
