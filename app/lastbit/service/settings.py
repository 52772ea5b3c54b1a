"""The service's settings, read from `LASTBIT_*` variables."""

from __future__ import annotations

import os
import re
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
    SecretStr,
    model_validator,
)
from pydantic_core import PydanticCustomError
from pydantic_settings import NoDecode

from lastbit.core.settings import Environment


def _split(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if value.lstrip().startswith("["):
        raise ValueError("separate the items with commas, without brackets or quotes")
    if not (items := value.replace(",", " ").split()):
        raise ValueError("holds no item")
    return items


def _split_keys(value: Any) -> Any:
    # A secret that came out empty must not switch the check off.
    if isinstance(value, str) and not value.replace(",", " ").strip():
        raise PydanticCustomError("no_key", "is set but holds no key; give one, or unset it to serve without keys")
    return _split(value)


def _as_prefix(path: str) -> str:
    path = path.rstrip("/")
    if not re.fullmatch(r"(/[\w~-][\w.~-]*)*", path, re.ASCII):
        raise PydanticCustomError("no_path", "should be a path such as /tools/lastbit, of letters, digits and _.~-")
    return path


class ServiceSettings(Environment):
    host: str = Field("127.0.0.1", description="The address to listen on.")
    port: int = Field(8000, ge=0, le=65535, description="The port to listen on.")
    root_path: Annotated[str, AfterValidator(_as_prefix)] = Field(
        "", description="The prefix that a proxy takes off each path, such as `/lastbit`."
    )
    workers: PositiveInt = Field(1, description="How many processes accept requests.")
    processes: PositiveInt | None = Field(
        None, description="How many processes compute, for each worker; default: two more than its share of the cores."
    )
    max_body_bytes: PositiveInt = Field(64 * 2**20, description="The largest request body.")
    max_body_numbers: PositiveInt = Field(10_000_000, description="The most numbers in one request.")
    max_reply_numbers: PositiveInt = Field(10_000_000, description="The most numbers in one reply.")
    max_work_seconds: PositiveFloat = Field(30, description="The most work that a request is estimated to take.")
    deadline_seconds: PositiveFloat = Field(
        45, le=86400, description="The longest that a request may take to arrive, to wait, and to be answered, each."
    )
    max_header_bytes: PositiveInt = Field(64 * 2**10, description="The most bytes of a request's line and headers.")
    header_timeout_seconds: PositiveFloat = Field(
        8, description="The longest that a request's headers may take to arrive, or a new connection stay silent."
    )
    send_timeout_seconds: PositiveFloat = Field(
        30, description="The longest that a client may accept no byte of its reply."
    )
    max_process_bytes: PositiveInt = Field(4 * 2**30, description="The most memory of one computing process, on Linux.")
    max_queue: NonNegativeInt = Field(256, description="The most requests that wait, for each worker.")
    max_queue_bytes: PositiveInt = Field(
        256 * 2**20, description="The most bytes of bodies that a worker holds, and of replies; at least one of each."
    )
    api_keys: Annotated[tuple[SecretStr, ...], NoDecode, BeforeValidator(_split_keys)] = Field(
        (), description="Keys, separated by commas. If set, every route under `/v1` needs one. It may not be empty."
    )
    cors_origins: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_split)] = Field(
        (), description="Origins whose pages may call the service, separated by commas, or `*`."
    )
    access_log: bool = Field(True, description="Whether to log a line for each request.")

    @model_validator(mode="before")
    @classmethod
    def _notice_empty_keys(cls, given: dict[str, Any]) -> dict[str, Any]:
        """Any other variable that is empty counts as unset."""
        is_set = any(name.upper() == "LASTBIT_API_KEYS" for name in os.environ)
        return {"api_keys": ""} | given if is_set else given
