"""Answers a route's request with the route's own code."""

from __future__ import annotations

import json
import math
import sys
from typing import Any

from lastbit.core.errors import InputError
from lastbit.formats.any_file import Body
from lastbit.service import json_wire
from lastbit.service.operations import OPERATIONS
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings

#: The fields of a request to evaluate that leave its shape as it is, so that other commands can take the same file.
HOW_TO_EVALUATE = ("method", "k", "include")
# These limits share a server between its clients. Here the machine is the user's.
_UNLIMITED = ServiceSettings.model_construct(max_reply_numbers=sys.maxsize, max_work_seconds=math.inf)


def answer(route: str, body: Body) -> Body:
    operation = OPERATIONS[f"/v1/{route}"]
    try:
        request = json_wire.parse(operation.request, json.dumps(body).encode(), sys.maxsize)
    except RefusalError as refusal:
        problem = refusal.problems[0]
        message = f"is no field of /v1/{route}" if problem["type"] == "extra_forbidden" else problem["msg"]
        raise InputError(message, *problem["loc"][1:]) from None
    reply = operation.function(request, _UNLIMITED)
    reply.pop("stages", None)
    return reply


def overridden(body: Body, **flags: Any) -> Body:
    return body | {name: value for name, value in flags.items() if value is not None}


def without(body: Body, *names: str) -> Body:
    return {name: value for name, value in body.items() if name not in names}


def depth(value: Any) -> int:
    """How deeply lists nest at the start of `value`."""
    levels = 0
    while isinstance(value, list):
        levels, value = levels + 1, value[0] if value else None
    return levels
