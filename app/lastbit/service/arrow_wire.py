"""Arrow IPC streams for the evaluation routes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
import orjson
from pydantic import BaseModel

from lastbit.service import json_wire
from lastbit.service.arrow.columns import bad_column, parameters, without_index
from lastbit.service.arrow.flatbuffer import DamageError
from lastbit.service.arrow.reading import read
from lastbit.service.arrow.writing import write
from lastbit.service.refusals import RefusalError

MEDIA_TYPE = "application/vnd.apache.arrow.stream"
Request = TypeVar("Request", bound=BaseModel)
_SHORT_TEXT = 2**16
_NO_AT = "'request' must be an object without `at`, which the columns give"


def parse(model: type[Request], variables: int, body: bytes, query: bytes | None, most_numbers: int) -> Request:
    """The columns are `at`. The rest is JSON, under the name `request` in the schema's metadata or in the query."""
    if body.startswith(b"ARROW1"):
        raise RefusalError.because(400, "arrow_invalid", "this is Arrow's file format; send its stream format")
    try:
        return _parse(model, variables, body, query, most_numbers)
    except DamageError as error:
        raise RefusalError.because(400, "arrow_invalid", f"Invalid Arrow stream: {error}") from None


def _parse(model: type[Request], variables: int, body: bytes, query: bytes | None, most_numbers: int) -> Request:
    columns, metadata = read(body, most_numbers)
    text = _other_fields(metadata, query)
    columns = without_index(columns, metadata)
    if not columns:
        return json_wire.parse(model, text, most_numbers)
    request = json_wire.parse(model, _with_empty_at(text, query is None), most_numbers)
    if (at := vars(request)["at"]) is not None and len(at):
        raise bad_column(_NO_AT)
    return request.model_copy(update={"at": parameters(columns, variables)})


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


def _other_fields(metadata: Mapping[bytes, bytes], query: bytes | None) -> bytes:
    given: set[bytes | None] = {metadata.get(b"request"), query}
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
    arrays = {name: value for name, value in reply.items() if isinstance(value, np.ndarray)}
    rest = {name: value for name, value in reply.items() if name not in arrays}
    return write(arrays, {"reply": orjson.dumps(rest)})
