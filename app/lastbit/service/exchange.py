"""One request's way through the service: in, through the queue and a computing process, and out.

The body is whole before the request joins the queue, and the process is free again before the reply starts to leave.
So a slow client holds only bytes, which `admission` bounds.
"""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import lru_cache

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import Message, Receive, Scope, Send

from lastbit.service.admission import SHORT, Parcel, Room, overloaded
from lastbit.service.metrics import Metrics
from lastbit.service.negotiation import formats_of
from lastbit.service.operation import Formats, Operation
from lastbit.service.pool import Pool, TooHeavyError
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings
from lastbit.service.tiny import TinyRequests
from lastbit.service.worker import ReplyHead

_FORMAT_HEADERS = frozenset({b"accept", b"content-type", b"content-encoding"})


class Resources:
    """What a worker's requests share."""

    def __init__(self, settings: ServiceSettings) -> None:
        self.settings, self.pool, self.metrics = settings, Pool(settings), Metrics()
        self.tiny = TinyRequests(settings)
        self.bodies = Room(max(settings.max_queue_bytes, settings.max_body_bytes))
        self.replies = Room(settings.max_queue_bytes)


class Exchange(Response):
    def __init__(self, operation: Operation, resources: Resources) -> None:
        self.background = None
        self._operation, self._resources = operation, resources
        self._seconds = resources.settings.deadline_seconds
        self._body, self._reply = Parcel(resources.bodies), Parcel(resources.replies)
        self._working = self._client_left = False

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            formats = self._formats(scope)
            self._check_declared(dict(scope["headers"]).get(b"content-length", b""))
            # Most short bodies come with their heads, and need no timer.
            arrived = "lastbit.body_arrived" in scope.get("extensions", ())
            if not await (self._read(receive) if arrived else self._read_in_time(receive)):
                return
            if answer := self._resources.tiny.answer(self._operation, self._body, formats):
                self._resources.metrics.count_points(answer.stages)
                await send(_start(answer.status, answer.media_type, len(answer.body)))
                await send(_piece(answer.body))
                return
            head = await self._compute(receive, formats)
            self._body.drop()
            self._resources.metrics.count_points(head.stages)
            await self._deliver(scope, receive, send, head)
        except RefusalError as refusal:
            if not self._client_left:
                await refusal.response()(scope, receive, send)
        finally:
            self._body.drop()
            self._reply.drop()

    def _formats(self, scope: Scope) -> Formats:
        headers = tuple([header for header in scope["headers"] if header[0] in _FORMAT_HEADERS])
        return _remembered_formats(headers, scope["query_string"], self._operation)

    def _check_declared(self, declared: bytes) -> None:
        """Spares the client an upload that is bound to be refused."""
        length = int(declared) if declared.isdigit() else 0
        self._check_length(length, "")
        if length > SHORT:
            self._resources.pool.check_place()
            if not self._resources.bodies.clear_for(length):
                raise overloaded("it holds all the bodies that it may")

    def _check_length(self, length: int, qualifier: str) -> None:
        if length > (limit := self._resources.settings.max_body_bytes):
            message = f"a body of {length:,}{qualifier} bytes is past the limit of {limit:,} (LASTBIT_MAX_BODY_BYTES)"
            raise RefusalError.because(413, "past_limit", message)

    async def _read(self, receive: Receive) -> bool:
        """False if the client left. Bytes count as they come, so declaring much and sending nothing holds nothing."""
        body = self._body
        while (message := await receive())["type"] == "http.request":
            piece = message.get("body", b"")
            self._check_length(body.length + len(piece), " or more")
            if body.evicted or not body.reserve(body.length + len(piece)):
                raise overloaded("it holds all the bodies that it may")
            body.append(piece)
            if not message.get("more_body"):
                return True
        return False

    async def _read_in_time(self, receive: Receive) -> bool:
        body = self._body
        try:
            async with asyncio.timeout(self._seconds) as deadline:
                body.depend_on_client(lambda: _expire(deadline))
                return await self._read(receive)
        except TimeoutError:
            if body.evicted:
                raise RefusalError.because(408, "deadline", "the body stalled while others needed its room") from None
            raise self._late(408, "the body did not arrive within") from None
        finally:
            body.depend_on_client(None)

    async def _compute(self, receive: Receive, formats: Formats) -> ReplyHead:
        try:
            async with self._while_client_waits(receive) as deadline:
                try:
                    return await self._ask(formats, deadline, short=self._body.length <= SHORT)
                except TooHeavyError:
                    self._reply.drop()
                    self._working = False
                    return await self._ask(formats, deadline, short=False)
        except TimeoutError:
            if not self._working:
                raise overloaded("no process came free in time") from None
            raise self._late(422, "the work was stopped at") from None

    async def _ask(self, formats: Formats, deadline: asyncio.Timeout, short: bool) -> ReplyHead:
        async with self._resources.pool.process(short) as process:
            if self._client_left or deadline.expired():
                raise TimeoutError
            self._working = True
            deadline.reschedule(asyncio.get_running_loop().time() + self._seconds)
            head, length = await process.ask(self._operation.path, formats, self._body.pieces)
            if not (self._reply.reserve(length) or await self._wait_for_room(length)):
                raise overloaded("it holds all the replies that it may")
            while self._reply.length < length:
                self._reply.append(await process.reply())
            process.ready = not head.retiring
            return head

    async def _wait_for_room(self, length: int) -> bool:
        return await self._resources.replies.wait_for(length) and self._reply.reserve(length)

    async def _deliver(self, scope: Scope, receive: Receive, send: Send, head: ReplyHead) -> None:
        reply = self._reply
        await send(_start(head.status, head.media_type, reply.length))
        if reply.length <= SHORT:
            return await send(_piece(b"".join(reply.pieces)))
        try:
            async with self._while_client_waits(receive) as deadline:
                reply.depend_on_client(lambda: _expire(deadline))
                while len(reply.pieces) > 1:
                    await send(_piece(reply.take(), more=True))
                    await asyncio.sleep(0)
                if reply.evicted:
                    raise TimeoutError
                # `send` waits for what went before, so the last byte ends the reply only once the rest has left.
                last = reply.take()
                await send(_piece(last[:-1], more=True))
                await send(_piece(last[-1:]))
        except TimeoutError:
            # Closing would wait for the client to read what is buffered.
            if connection := scope.get("extensions", {}).get("lastbit.connection"):
                connection.abort()
                await receive()

    @asynccontextmanager
    async def _while_client_waits(self, receive: Receive) -> AsyncIterator[asyncio.Timeout]:
        async def watch() -> None:
            await receive()
            self._client_left = True
            _expire(deadline)

        async with asyncio.timeout(self._seconds) as deadline:
            watcher = asyncio.create_task(watch())
            try:
                yield deadline
            finally:
                watcher.cancel()
                self._reply.depend_on_client(None)

    def _late(self, status: int, what: str) -> RefusalError:
        message = f"{what} the limit of {self._seconds:g} s (LASTBIT_DEADLINE_SECONDS); send smaller requests"
        return RefusalError.because(status, "deadline", message)


@lru_cache(maxsize=64)
def _remembered_formats(headers: tuple[tuple[bytes, bytes], ...], query: bytes, operation: Operation) -> Formats:
    return formats_of(Headers(raw=list(headers)), query, operation)


def _expire(deadline: asyncio.Timeout) -> None:
    if not deadline.expired():
        deadline.reschedule(0)


def _start(status: int, media_type: str, length: int) -> Message:
    headers = [(b"content-type", media_type.encode()), (b"content-length", b"%d" % length)]
    return {"type": "http.response.start", "status": status, "headers": headers}


def _piece(body: bytes | memoryview, more: bool = False) -> Message:
    return {"type": "http.response.body", "body": body, "more_body": more}
