"""Building blocks of the schemas."""

from __future__ import annotations

from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetJsonSchemaHandler,
    GetPydanticSchema,
    WithJsonSchema,
)
from pydantic_core import CoreSchema, PydanticCustomError

from lastbit.core.enums import Name
from lastbit.core.errors import InputError

Item = TypeVar("Item")

# Strict, because lax mode reads `true` and "1" as 1.0.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
# Tools that know only doubles write a whole number as 2.0.
Count = Annotated[
    int,
    Field(strict=True, ge=0, le=2**31 - 1),
    BeforeValidator(lambda x: int(x) if type(x) is float and x.is_integer() else x),
]
Index = Annotated[Number, WithJsonSchema({"type": "integer", "minimum": 0})]
Text = Annotated[str, Field(strict=True, max_length=200)]

# Validation stops at the first bad item, so that a refusal stays short and quick.
ListOf = Annotated[list[Item], Field(fail_fast=True)]
NonEmpty = Annotated[list[Item], Field(fail_fast=True, min_length=1)]
PairOf = Annotated[list[Item], Field(fail_fast=True, min_length=2, max_length=2)]


def _without_null(schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
    plain: dict[str, Any] = handler(schema)["anyOf"][0]
    return plain


# Takes `null` for the default, yet shows generated clients one plain type.
Option = Annotated[Item | None, GetPydanticSchema(get_pydantic_json_schema=_without_null)]

NumberOrNull = Annotated[float | None, WithJsonSchema({"type": ["number", "null"], "format": "double"})]


def lenient(names: type[Name]) -> BeforeValidator:
    """Read a member in any letter case, and refuse anything else with the library's words."""

    def parse(value: Any) -> Name | None:
        try:
            return None if value is None else names.parse(value if isinstance(value, str) else type(value).__name__)
        except InputError as error:
            raise PydanticCustomError("enum", "{reason}", {"reason": error.message}) from None

    return BeforeValidator(parse)


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class Reply(BaseModel):
    """Replies may gain fields, so their schemas allow more."""

    model_config = ConfigDict(use_attribute_docstrings=True)


def example(**fields: Any) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": [fields]})


class Problem(Reply):
    """One reason for a refusal."""

    loc: Annotated[list[str | int], WithJsonSchema({"type": "array", "items": {}})]
    """The path to the fault: `body`, then field names and indices."""
    msg: str
    """The cause, in words."""
    type: str
    """The kind of fault, for programs."""


class Refusal(Reply):
    """Why a request got no answer."""

    model_config = example(
        detail=[{"loc": ["body", "coefficients", 3], "msg": "Input should be a finite number", "type": "finite_number"}]
    )
    detail: list[Problem]
