"""Validates a large body piece by piece, since pydantic needs up to a hundred times the size of what it is given.

A model's own schema says how to cut. Long rectangular lists of numbers go straight into arrays. Everything else goes
through pydantic in short pieces, so the values and the refusals are those of validating the body whole.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import PydanticKnownError, SchemaValidator, core_schema

from lastbit.core import native
from lastbit.service import json_pieces
from lastbit.service.refusals import MOST_PROBLEMS, RefusalError, problems_of

#: The most text that pydantic is given at once, but for a single string or number.
PIECE_BYTES = 2**15
#: A longer list is not kept as Python objects.
KEPT_BYTES = 2**21

Schema = dict[str, Any]
_NUMBER = {"type": "float", "strict": True, "allow_inf_nan": False}
_SCALARS = {"float", "int", "str", "bool", "enum", "literal"}
_LIST_KEYS = {"type", "items_schema", "fail_fast", "min_length", "max_length", "metadata"}


class _InvalidError(Exception):
    """Problems whose `loc` starts at the value being read."""

    def __init__(self, problems: list[dict[str, Any]]) -> None:
        self.problems = problems

    def under(self, step: str | int) -> list[dict[str, Any]]:
        return [problem | {"loc": (step, *problem["loc"])} for problem in self.problems]


def validate(model: type[BaseModel], text: bytes) -> Any:
    """Like `model.model_validate_json`, but a long list may be an array or a `LongList`."""
    try:
        if (fault := native.json_fault(memoryview(text))) is not None:
            _validated(_ANYTHING, fault)
            # This release of pydantic takes more than the native grammar does.
            return _reader_of(model).whole(memoryview(text))
        return _reader_of(model).read(memoryview(text.strip()))
    except _InvalidError as error:
        raise RefusalError.of_problems(error.problems) from None


_ANYTHING = SchemaValidator(core_schema.any_schema())


def _validated(validator: SchemaValidator, text: bytes) -> Any:
    try:
        return validator.validate_json(text)
    except ValidationError as error:
        raise _InvalidError(problems_of(error)) from None


@cache
def _reader_of(model: type[BaseModel]) -> _Reader:
    schema: Schema = dict(model.__pydantic_core_schema__)
    if schema["type"] != "definitions":
        return _Reader(schema, {})
    return _Reader(schema["schema"], {each["ref"]: each for each in schema["definitions"]})


class _Reader:
    """Reads the values of one schema. What it does not understand, pydantic gets whole."""

    def __init__(self, schema: Schema, definitions: dict[str, Schema]) -> None:
        self.schema, self.definitions = schema, definitions
        self.core = self._within(schema, ("default", "nullable"))
        if hasattr(self.core.get("cls"), "regroup") and self.core["schema"]["type"] == "function-before":
            self.core = self.core | {"schema": self.core["schema"]["schema"]}
        self._rest_validators: dict[frozenset[str], SchemaValidator] = {}

    def read(self, text: memoryview) -> Any:
        if len(text) <= PIECE_BYTES or text[0] not in b"[{":
            return self.whole(text)
        is_array = text[0] == ord("[")
        if is_array and self.is_list:
            return self._list(text)
        if not is_array and self.is_model:
            return self._model(text)
        kind = self._within(self.core, ("default", "nullable", "function-before", "function-after"))["type"]
        if kind in _SCALARS or kind == ("model" if is_array else "list"):
            # Refused for its type alone.
            self.whole(memoryview(b"[]" if is_array else b"{}"))
        return self.whole(text)

    def whole(self, text: memoryview) -> Any:
        return _validated(self._validator, bytes(text))

    @cached_property
    def is_list(self) -> bool:
        return self.core["type"] == "list" and self.core.get("fail_fast", False) and set(self.core) <= _LIST_KEYS

    @cached_property
    def is_model(self) -> bool:
        return (
            self.core["type"] == "model"
            and self.core["schema"]["type"] == "model-fields"
            and self.core["config"].get("extra_fields_behavior") == "forbid"
            and not any("validation_alias" in field for field in self.core["schema"]["fields"].values())
        )

    @cached_property
    def axes(self) -> list[Schema] | None:
        """The schema of each level, if this is a number or nested lists of them."""
        if {key: value for key, value in self.core.items() if key != "metadata"} == _NUMBER:
            return []
        return [self.core, *self._item.axes] if self.is_list and self._item.axes is not None else None

    def _list(self, text: memoryview) -> Any:
        if self.axes and (array := native.json_numbers(text, len(self.axes))) is not None:
            if not any(map(_length_problem, self.axes, array.shape)):
                return array
            del array
        kept, length = [], 0
        for run in self._runs(text):
            length += len(run)
            if len(text) <= KEPT_BYTES:
                kept += run
        if "max_length" in self.core:
            length = sum(count for _, count in json_pieces.runs(text, PIECE_BYTES))
        if problem := _length_problem(self.core, length):
            raise _InvalidError([problem])
        return kept if len(kept) == length else json_pieces.LongList(length, lambda: self._runs(text))

    def _runs(self, text: memoryview) -> Iterator[list[Any]]:
        """As in pydantic, items past the greatest length are not validated."""
        done, most = 0, self.core.get("max_length")
        for run, count in json_pieces.runs(text, PIECE_BYTES if most is None else 0):
            if done == most:
                return
            try:
                yield [self._item.read(run)] if count == 1 else _validated(self._run_validator, b"[%b]" % bytes(run))
            except _InvalidError as error:
                if count == 1:
                    raise _InvalidError(error.under(done)) from None
                moved = [each | {"loc": (done + each["loc"][0], *each["loc"][1:])} for each in error.problems]
                raise _InvalidError(moved) from None
            done += count

    def _model(self, text: memoryview) -> Any:
        model = self.core["cls"]
        members = json_pieces.members(text, self._fields)
        if hasattr(model, "regroup"):
            members = json_pieces.regrouped(members, model.regroup)
        values, problems = {}, {}
        for (name, _), value in members.items():
            if len(value) > PIECE_BYTES and name in self._fields:
                try:
                    values[name] = self._fields[name].read(value)
                except _InvalidError as error:
                    problems[name] = error.under(name)
        # Where a long value was refused, its stand-in is too, which puts its problems in pydantic's order.
        members |= {(name, 0): memoryview(b"null" if name in values else b"0") for name in (*values, *problems)}
        try:
            fields, _, given = _validated(self._rest(frozenset((*values, *problems))), json_pieces.joined(members))
        except _InvalidError as error:
            found = [each for problem in error.problems for each in problems.get(problem["loc"][0], [problem])]
            raise _InvalidError(found[:MOST_PROBLEMS]) from None
        return model.model_construct(given, **fields | values)

    def _rest(self, long_fields: frozenset[str]) -> SchemaValidator:
        if long_fields not in self._rest_validators:
            stand_ins = {name: core_schema.model_field(core_schema.none_schema()) for name in long_fields}
            schema = self.core["schema"] | {"fields": self.core["schema"]["fields"] | stand_ins}
            self._rest_validators[long_fields] = self._compiled(schema, self.core["config"])
        return self._rest_validators[long_fields]

    @cached_property
    def _item(self) -> _Reader:
        return _Reader(self.core["items_schema"], self.definitions)

    @cached_property
    def _fields(self) -> dict[str, _Reader]:
        return {name: _Reader(each["schema"], self.definitions) for name, each in self.core["schema"]["fields"].items()}

    @cached_property
    def _validator(self) -> SchemaValidator:
        return self._compiled(self.schema)

    @cached_property
    def _run_validator(self) -> SchemaValidator:
        return self._compiled({"type": "list", "items_schema": self.core["items_schema"], "fail_fast": True})

    def _compiled(self, schema: Any, config: Any = None) -> SchemaValidator:
        definitions: list[Any] = list(self.definitions.values())
        return SchemaValidator(core_schema.definitions_schema(schema, definitions), config)

    def _within(self, schema: Schema, wrappers: tuple[str, ...]) -> Schema:
        while schema["type"] in (*wrappers, "definition-ref"):
            schema = schema["schema"] if "schema" in schema else self.definitions[schema["schema_ref"]]
        return schema


def _length_problem(schema: Schema, length: int) -> dict[str, Any] | None:
    if schema.get("min_length", 0) <= length <= schema.get("max_length", length):
        return None
    limit = "min_length" if length < schema.get("min_length", 0) else "max_length"
    context = {"field_type": "List", limit: schema[limit], "actual_length": length}
    error = PydanticKnownError("too_short" if limit == "min_length" else "too_long", context)
    return {"loc": (), "msg": error.message(), "type": error.type}
