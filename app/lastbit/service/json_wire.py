"""JSON as people send it, and JSON straight from arrays."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import cache
from typing import Any, TypeVar, cast

import numpy as np
import orjson
from pydantic import BaseModel, ValidationError

from lastbit.core import native
from lastbit.service import json_bulk, json_integers
from lastbit.service.refusals import RefusalError

MEDIA_TYPE = "application/json"
_MANY_BOUNDS = 1000
Request = TypeVar("Request", bound=BaseModel)


def check_count(numbers: int, most: int) -> None:
    if numbers > most:
        message = f"a request of {numbers:,} or more numbers is past the limit of {most:,} (LASTBIT_MAX_BODY_NUMBERS)"
        raise RefusalError.because(413, "past_limit", message)


def parse(model: type[Request], body: bytes, most_numbers: int) -> Request:
    """Read UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, whatever the content type says."""
    if len(body) > most_numbers:
        check_count(max(body.count(b","), body.count(b"[") + body.count(b"{")), most_numbers)
    encoding = json.detect_encoding(body)
    try:
        text = body if encoding == "utf-8" and body.isascii() else body.decode(encoding).encode()
    except UnicodeDecodeError as error:
        message = f"Invalid JSON: byte {error.start} is not {encoding}; save the text as UTF-8"
        raise RefusalError.because(400, "json_invalid", message) from None
    if len(text) > json_bulk.PIECE_BYTES:
        request = cast(Request, json_bulk.validate(model, text))
    else:
        try:
            request = model.model_validate_json(text)
        except ValidationError as error:
            raise RefusalError.of_validation(error) from None
    json_integers.restore(request, text)
    return request


def dump(reply: Mapping[str, Any]) -> bytes:
    """Every double is written so that it reads back to the same bits; an infinite one becomes `null`."""
    bounds = reply.get("error_bounds")
    if type(bounds) is np.ndarray and bounds.size >= _MANY_BOUNDS:
        # Those of `auto` are powers of two, which are looked up.
        text = native.json_powers_of_two(bounds, _powers_of_two())
        reply = {**reply, "error_bounds": orjson.Fragment(text) if text else bounds}
    return orjson.dumps(reply, default=_fields_of_named_tuple, option=orjson.OPT_SERIALIZE_NUMPY)


@cache
def _powers_of_two() -> bytes:
    powers = (np.arange(2048, dtype=np.uint64) << np.uint64(52)).view(np.float64)
    texts = orjson.dumps(powers, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1].split(b",")
    return b"".join(bytes([len(text)]) + text.ljust(31) for text in texts)


def _fields_of_named_tuple(record: Any) -> dict[str, Any]:
    return dict(zip(record._fields, record, strict=True))
