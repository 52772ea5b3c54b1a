"""What happens around every request: the key is checked, and the request is named, counted and logged."""

from __future__ import annotations

import hashlib
import hmac
import logging
import os
import re
import time
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import UTC, datetime

import orjson
from pydantic import SecretStr
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lastbit.core.errors import shortened
from lastbit.service.metrics import Metrics
from lastbit.service.refusals import RefusalError

LOG = logging.getLogger("lastbit.requests")
# As in nginx: the client left, or did not take its whole reply.
_CUT_OFF = 499
_SAFE_ID = re.compile(rb"[\w.:-]{1,64}")


def route_path(scope: Scope) -> str:
    return str(scope["path"].removeprefix(scope.get("root_path", "")))


class KeyCheck:
    def __init__(self, app: ASGIApp, keys: Iterable[SecretStr]) -> None:
        self._app = app
        # Digests have one length, so a comparison's time tells nothing of a key's.
        self._digests = [hashlib.sha256(key.get_secret_value().encode()).digest() for key in keys]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if (
            scope["type"] != "http"
            or not route_path(scope).startswith("/v1/")
            or self._is_known(dict(scope["headers"]))
        ):
            return await self._app(scope, receive, send)
        message = "send a valid API key, as `X-API-Key: KEY` or `Authorization: Bearer KEY`"
        return await RefusalError.because(401, "unauthorized", message, ("header", "x-api-key")).response()(
            scope, receive, send
        )

    def _is_known(self, headers: dict[bytes, bytes]) -> bool:
        scheme, _, token = headers.get(b"authorization", b"").partition(b" ")
        offered = (headers.get(b"x-api-key", b""), token.strip() if scheme.lower() == b"bearer" else b"")
        return (
            sum(hmac.compare_digest(hashlib.sha256(key).digest(), known) for key in offered for known in self._digests)
            > 0
        )


class Observer:
    """Neither the query nor any header but the request's id is logged, so no key can be."""

    def __init__(self, app: ASGIApp, metrics: Metrics, routes: Collection[str], log: bool) -> None:
        self._app, self._metrics, self._routes, self._log = app, metrics, routes, log

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        given = dict(scope["headers"]).get(b"x-request-id", b"")
        request_id = given if _SAFE_ID.fullmatch(given) else os.urandom(8).hex().encode()
        connection = scope.get("extensions", {}).get("lastbit.connection")
        start, promised, status = time.perf_counter(), _CUT_OFF, _CUT_OFF

        async def send_with_id(message: Message) -> None:
            nonlocal promised, status
            if message["type"] == "http.response.start":
                promised = message["status"]
                message["headers"] = [*message.get("headers", ()), (b"x-request-id", request_id)]
                return await send(message)
            await send(message)
            if not (message.get("more_body") or (connection and connection.lost)):
                status = promised
            return None

        path = route_path(scope)
        try:
            return await self._app(scope, receive, send_with_id)
        except Exception:
            status = 500
            raise
        finally:
            seconds = time.perf_counter() - start
            self._metrics.count_request(path if path in self._routes else "other", status, seconds)
            if self._log and LOG.isEnabledFor(logging.INFO):
                line = {
                    "time": datetime.now(UTC),
                    "request_id": request_id.decode(),
                    "method": scope["method"],
                    "path": path if path in self._routes else shortened(path, 100),
                    "status": status,
                    "seconds": round(seconds, 6),
                }
                _log(orjson.dumps(line).decode())


def _log(line: str) -> None:
    """A record costs a tenth of a small request, so none is made where it would only be printed as it is."""
    match LOG.handlers:
        case [logging.StreamHandler(formatter=None, filters=[], level=0) as handler] if type(
            handler
        ) is logging.StreamHandler and not (LOG.propagate or LOG.filters):
            with suppress(OSError):
                handler.stream.write(line + "\n")
                handler.stream.flush()
        case _:
            LOG.info("%s", line)
