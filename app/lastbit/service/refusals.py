"""Gives every refusal the one shape of the contract, short and without bulk input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import orjson
from pydantic import ValidationError
from starlette.responses import Response

from lastbit.core.errors import LastbitError, shortened

MOST_PROBLEMS = 5
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "1"}}


class RefusalError(Exception):
    """A refusal that is ready to send."""

    def __init__(self, status: int, problems: list[dict[str, Any]]) -> None:
        super().__init__(status, problems)
        self.status, self.problems = status, problems

    @classmethod
    def because(cls, status: int, kind: str, message: str, loc: Sequence[str | int] = ("body",)) -> RefusalError:
        return cls(status, [_problem(loc, message, kind)])

    @classmethod
    def of_library(cls, error: LastbitError) -> RefusalError:
        return cls.because(422, error.kind, error.message, ("body", *error.loc))

    @classmethod
    def of_validation(cls, error: ValidationError) -> RefusalError:
        return cls.of_problems(problems_of(error))

    @classmethod
    def of_problems(cls, found: list[dict[str, Any]]) -> RefusalError:
        status = 400 if found[0]["type"] == "json_invalid" else 422
        return cls(status, [_problem(("body", *item["loc"]), item["msg"], item["type"]) for item in found])

    @property
    def body(self) -> bytes:
        return orjson.dumps({"detail": self.problems})

    def response(self, headers: Mapping[str, str] | None = None) -> Response:
        return Response(self.body, self.status, headers or _HEADERS.get(self.status), "application/json")


def problems_of(error: ValidationError) -> list[dict[str, Any]]:
    found = error.errors(include_url=False, include_context=False, include_input=False)
    return [dict(item) for item in found[:MOST_PROBLEMS]]


def _problem(loc: Sequence[str | int], message: str, kind: str) -> dict[str, Any]:
    path = [part if isinstance(part, int) else shortened(part) for part in loc]
    return {"loc": path, "msg": shortened(message, 400), "type": kind}
