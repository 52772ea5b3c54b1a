"""uvicorn's HTTP protocol, with limits on a request's head and on idle clients, and with offers to upgrade declined."""

from __future__ import annotations

import asyncio
from contextlib import suppress
from typing import Any, cast

import httptools
from uvicorn.protocols.http.httptools_impl import STATUS_LINE, HttpToolsProtocol

from lastbit.service.connection import Connection
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings

_SEND_SECONDS_AT_SHUTDOWN = 2.0


class _Standstill:
    """Tells for how long something that is looked at now and then has stayed the same."""

    def __init__(self, state: object, now: float) -> None:
        self._state, self._since = state, now

    def seconds(self, state: object, now: float) -> float:
        if state is None or state != self._state:
            self._state, self._since = state, now
        return now - self._since


class Protocol(HttpToolsProtocol):
    """One timer looks at the connection twice a second, so that a request sets none."""

    def __init__(self, *args: Any, settings: ServiceSettings, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._settings = settings
        self._send_seconds = settings.send_timeout_seconds
        #: How many more bytes may come before a head ends or a body goes on. So it bounds trailers too.
        self._room = self._most_room = settings.max_header_bytes
        self._requests = 0
        self._in_head = self._in_body = self._refused = False

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        self._connection = Connection(transport)
        super().connection_made(cast("asyncio.Transport", self._connection))
        now = self.loop.time()
        self._receiving, self._sending = _Standstill(self._awaited(), now), _Standstill(None, now)
        self._look_later()

    def connection_lost(self, exc: Exception | None) -> None:
        self._connection.lost = True
        self._timer.cancel()
        self._unset_keepalive_if_required()
        super().connection_lost(exc)

    def shutdown(self) -> None:
        self._send_seconds = min(self._send_seconds, _SEND_SECONDS_AT_SHUTDOWN)
        super().shutdown()

    def data_received(self, data: bytes) -> None:
        self._unset_keepalive_if_required()
        while data and not self._refused:
            part = data if self._in_body else data[: self._room]
            data = data[len(part) :]
            self._room -= len(part)
            try:
                self.parser.feed_data(part)
            except httptools.HttpParserUpgrade as offer:
                data = self._decline_upgrade() + part[offer.args[0] :] + data
            except httptools.HttpParserError:
                self._refuse(400, "malformed", "the request is not valid HTTP/1.1")
            if self._room <= 0:
                message = f"the headers are past the limit of {self._most_room:,} bytes (LASTBIT_MAX_HEADER_BYTES)"
                self._refuse(431, "past_limit", message)

    def on_message_begin(self) -> None:
        self._in_head = True
        super().on_message_begin()
        self.scope["extensions"] = {"lastbit.connection": self._connection}  # type: ignore[dict-item]

    def on_headers_complete(self) -> None:
        self._room = self._most_room
        if not self.parser.should_upgrade():
            super().on_headers_complete()
            self._in_head, self._in_body = False, True
            self._requests += 1

    def on_body(self, body: bytes) -> None:
        self._room = self._most_room
        super().on_body(body)

    def on_message_complete(self) -> None:
        if self._in_body:
            self._room, self._in_body = self._most_room, False
            self.scope["extensions"]["lastbit.body_arrived"] = {}
            super().on_message_complete()
            if self.cycle.response_complete:
                # The rest of a refused body has stopped the timer that its reply started.
                self._unset_keepalive_if_required()
                self.timeout_keep_alive_task = self.loop.call_later(self.timeout_keep_alive, self.transport.close)

    def _decline_upgrade(self) -> bytes:
        """The head without its offer, to be read afresh: the parser reads no body after an offer."""
        method, version = self.parser.get_method(), self.parser.get_http_version()
        kept = [b"%b:%b" % header for header in self.headers if header[0] != b"upgrade"]
        if len(kept) == len(self.headers):  # CONNECT, which would come back here however often it was read.
            self._refuse(400, "malformed", "this service is not a proxy")
        self.parser = httptools.HttpRequestParser(self)
        with suppress(AttributeError):  # As uvicorn sets it, where httptools can.
            self.parser.set_dangerous_leniencies(lenient_data_after_close=True)
        return b"\r\n".join([b"%b %b HTTP/%b" % (method, self.url, version.encode()), *kept, b"\r\n"])

    def _refuse(self, status: int, kind: str, message: str) -> None:
        """Answer what never became a request, and ignore whatever follows it."""
        if self._refused:
            return
        self._refused = True
        self.logger.warning("Refused with %d: %s.", status, message)
        if self._in_body:
            if not (self.cycle.response_started or self.pipeline):
                self._send_refusal(status, kind, message)
            self.transport.close()
        elif self._is_answering():
            self.cycle.keep_alive = False
        else:
            self._send_refusal(status, kind, message)
            # Closing while the client still sends would reset the connection, and lose it the reply.
            self.transport.write_eof()

    def _send_refusal(self, status: int, kind: str, message: str) -> None:
        reply = RefusalError.because(status, kind, message, ["header"]).response({"connection": "close"})
        headers = [b"%b: %b\r\n" % header for header in (*self.server_state.default_headers, *reply.raw_headers)]
        self.transport.write(b"".join([STATUS_LINE[status], *headers, b"\r\n", reply.body]))

    def _is_answering(self) -> bool:
        return self.cycle is not None and not self.cycle.response_complete

    def _awaited(self) -> tuple[int, bool] | None:
        """Names what is due: a head, or the rest of a refused body. None while answering, and between requests."""
        resting = self.timeout_keep_alive_task is not None and not (self._in_head or self._in_body)
        return None if resting or self._is_answering() else (self._requests, self._in_body)

    def _look_later(self) -> None:
        self._timer = self.loop.call_later(0.5, self._look)

    def _look(self) -> None:
        self._look_later()
        now, settings = self.loop.time(), self._settings
        patience = settings.deadline_seconds if self._in_body else settings.header_timeout_seconds
        if self._sending.seconds(self._connection.delivered(), now) >= self._send_seconds:
            self._connection.abort()
        elif self._receiving.seconds(self._awaited(), now) >= patience:
            self.transport.close()
