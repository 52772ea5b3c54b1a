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
from lastbit.service.arrow_columns import bad_column, parameters, without_index
from lastbit.service.refusals import RefusalError

MEDIA_TYPE = "application/vnd.apache.arrow.stream"
Request = TypeVar("Request", bound=BaseModel)
_SHORT_TEXT = 2**16
_NO_AT = "'request' must be an object without `at`, which the columns give"


def parse(model: type[Request], variables: int, body: bytes, query: bytes | None, most_numbers: int) -> Request:
    """The columns are `at`. The rest is JSON, under the name `request` in the schema's metadata or in the query."""
    table = _read(body, most_numbers)
    text = _other_fields(table, query)
    table = without_index(table)
    if not table.num_columns:
        return json_wire.parse(model, text, most_numbers)
    request = json_wire.parse(model, _with_empty_at(text, query is None), most_numbers)
    if (at := vars(request)["at"]) is not None and len(at):
        raise bad_column(_NO_AT)
    return request.model_copy(update={"at": parameters(table, variables)})


def _with_empty_at(text: bytes, in_metadata: bool) -> bytes:
    # A long text is left to the reader of bodies, which bounds its memory.
    if len(text) > _SHORT_TEXT and text.lstrip().startswith(b"{"):
        return text.replace(b"{", b'{"at":[],', 1)
    try:
        fields = orjson.loads(text) if len(text) <= _SHORT_TEXT else None
    except orjson.JSONDecodeError as error:
        where = "the schema's metadata" if in_metadata else "the query parameter 'request'"
        raise RefusalError.because(400, "json_invalid", f"Invalid JSON in {where}: {error}") from None
    if not isinstance(fields, dict) or fields.get("at") is not None:
        raise bad_column(_NO_AT)
    return orjson.dumps(fields | {"at": []})


def _other_fields(table: Any, query: bytes | None) -> bytes:
    given: set[bytes | None] = {(table.schema.metadata or {}).get(b"request"), query}
    texts = [text for text in given if text is not None]
    if not texts:
        message = "the schema's metadata needs the key 'request', with the request's other fields as JSON"
        raise RefusalError.because(422, "missing", f"{message}; or give them as the query parameter 'request'")
    if len(texts) > 1:
        message = "differs from the 'request' in the schema's metadata; give one of them"
        raise RefusalError.because(422, "invalid_input", message, ("query", "request"))
    return texts[0]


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
        source = pa.BufferReader(body)
        reader, batches, size = pa.ipc.open_stream(source), [], 0
        for batch in reader:
            # A compressed stream can be far larger than its body.
            size += max(batch.num_rows * batch.num_columns, batch.get_total_buffer_size() // 16)
            json_wire.check_count(size, most_numbers)
            batch.validate(full=True)
            batches.append(batch)
        if bytes(body[source.tell() :]).strip(b"\0 \r\n"):
            message = f"more follows the end of the stream at byte {source.tell():,}; send one stream"
            raise RefusalError.because(400, "arrow_invalid", f"Invalid Arrow stream: {message}")
        return pa.Table.from_batches(batches, reader.schema)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise RefusalError.because(400, "arrow_invalid", f"Invalid Arrow stream: {shortened(error, 200)}") from None
