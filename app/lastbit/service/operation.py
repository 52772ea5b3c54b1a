"""An operation: a function from a request's model to a reply, with what the schema says about it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, get_type_hints

from pydantic import BaseModel

from lastbit.service import arrow_wire, json_wire
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings

Fields = dict[str, Any]
Function = Callable[[Any, ServiceSettings], Fields]


class Formats(NamedTuple):
    """Arrow or else JSON, each way."""

    arrow_in: bool = False
    arrow_out: bool = False
    #: An Arrow request's other fields as JSON, from the query parameter `request`.
    fields: bytes | None = None


class Answer(NamedTuple):
    status: int
    media_type: str
    body: bytes | memoryview
    #: How many points each stage of correct rounding settled.
    stages: Mapping[str, int] = {}

    @classmethod
    def of(cls, reply: Fields, formats: Formats) -> Answer:
        stages, wire = reply.pop("stages", {}), arrow_wire if formats.arrow_out else json_wire
        return cls(200, wire.MEDIA_TYPE, wire.dump(reply), stages)

    @classmethod
    def refusing(cls, refusal: RefusalError) -> Answer:
        return cls(refusal.status, json_wire.MEDIA_TYPE, refusal.body)


@dataclass(frozen=True, eq=False)
class Operation:
    """The function's name is the operation's id, and its docstring the description."""

    path: str
    request: type[BaseModel]
    reply: type[BaseModel]
    function: Function
    #: How many parameters make a point of `at`, for a route that speaks Arrow; otherwise 0.
    variables: int
    #: Generated clients name a class or a module after it, so a released one never changes.
    tag: str

    def parse(self, body: bytes, formats: Formats, settings: ServiceSettings) -> BaseModel:
        if formats.arrow_in:
            return arrow_wire.parse(self.request, self.variables, body, formats.fields, settings.max_body_numbers)
        return json_wire.parse(self.request, body, settings.max_body_numbers)


def operation(path: str, reply: type[BaseModel], variables: int = 0, tag: str = "") -> Callable[[Function], Operation]:
    """The tag is the name of the function's module, unless one is given."""

    def declare(function: Function) -> Operation:
        request, module = get_type_hints(function)["request"], function.__module__.rpartition(".")[2]
        return Operation(f"/v1/{path}", request, reply, function, variables, tag or module)

    return declare


def fields_of(result: object) -> Fields:
    """A result's attributes, but for those that are None."""
    return {name: value for name, value in vars(result).items() if value is not None}
