"""Serves an operation: FastAPI documents the route, while the body goes to a computing process unparsed."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Coroutine, Mapping
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute
from starlette.types import ASGIApp, Receive, Scope, Send

from lastbit.service import arrow_wire
from lastbit.service.exchange import Exchange, Resources
from lastbit.service.middleware import route_path
from lastbit.service.operation import Operation
from lastbit.service.schemas.common import Refusal

Responses = dict[int | str, dict[str, Any]]
NEEDS_KEY: Responses = {
    401: {"model": Refusal, "description": "The service wants an API key, and none that it knows was sent."}
}
_REFUSALS: Responses = NEEDS_KEY | {
    status: {"model": Refusal, "description": description}
    for status, description in (
        (400, "The body cannot be read."),
        (406, "The route cannot reply in a format that is accepted."),
        (408, "The body came too slowly."),
        (413, "The body is past the limit."),
        (415, "The route does not take this format."),
        (422, "The input is invalid or past a limit, its result overflows, or it met the deadline or the memory cap."),
        (431, "The headers are past the limit."),
        (500, "The computing process was killed, or lastbit has a fault."),
        (503, "The service is busy. Try again after the seconds in `Retry-After`."),
    )
}
_ARROW = f"""

For bulk data, send or accept `{arrow_wire.MEDIA_TYPE}`: the stream's columns are `at`, and its schema's metadata holds
the other fields as JSON, under the key `request`. A query parameter of that name may hold them instead."""


class Shortcut:
    """Takes an operation's request past FastAPI's router and its layers, which cost more than a small answer."""

    def __init__(self, app: ASGIApp, operations: Mapping[str, Operation], resources: Resources) -> None:
        self._app, self._operations, self._resources = app, operations, resources

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "POST" and (operation := self._operations.get(route_path(scope))):
            return await Exchange(operation, self._resources)(scope, receive, send)
        return await self._app(scope, receive, send)


def add_operation(router: APIRouter, operation: Operation, resources: Resources) -> None:
    async def handle(_: Request) -> Response:
        return Exchange(operation, resources)

    class Route(APIRoute):
        def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
            return handle

    def signature(body: Any) -> None:
        """Never called: it tells FastAPI the model of the body."""

    signature.__annotations__ = {"body": operation.request}
    name = operation.function.__name__
    router.add_api_route(
        operation.path,
        signature,
        methods=["POST"],
        name=name,
        operation_id=name,
        description=(inspect.getdoc(operation.function) or "") + (_ARROW if operation.variables else ""),
        tags=[operation.tag],
        response_model=operation.reply,
        responses=_REFUSALS,
        route_class_override=Route,
    )
