"""One request's way through the service: in, through the queue and a computing process, and out."""

from __future__ import annotations

import asyncio
from dataclasses import dataclass

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from lastbit.service.admission import Admission, Body, overloaded
from lastbit.service.metrics import Metrics
from lastbit.service.negotiation import formats_of
from lastbit.service.operation import Formats, Operation
from lastbit.service.pool import Pool, ProcessLostError
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings


@dataclass(frozen=True)
class Resources:
    """What a worker's requests share."""

    settings: ServiceSettings
    pool: Pool
    admission: Admission
    metrics: Metrics


class Exchange(Response):
    """The reply streams from the process that made it, so a slow reader piles nothing up here."""

    def __init__(self, operation: Operation, resources: Resources) -> None:
        self.background = None
        self._operation, self._resources = operation, resources
        self._seconds = resources.settings.deadline_seconds
        self._working = self._replying = self._client_left = False

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        declared = headers.get("content-length", "")
        try:
            formats = formats_of(headers, scope["query_string"], self._operation)
            with self._resources.admission.place(int(declared) if declared.isdecimal() else 0) as body:
                if await self._read(receive, body):
                    await self._answer(receive, send, formats, body)
        except RefusalError as refusal:
            # Once the reply has begun, breaking it off is the only way left to say that it is not whole.
            if not (self._replying or self._client_left):
                await refusal.response()(scope, receive, send)

    async def _read(self, receive: Receive, body: Body) -> bool:
        """False if the client left."""
        try:
            async with asyncio.timeout(self._seconds):
                while (message := await receive())["type"] == "http.request":
                    body.append(message.get("body", b""))
                    if not message.get("more_body"):
                        return True
                return False
        except TimeoutError:
            raise self._late(408, "the body did not arrive within") from None

    async def _answer(self, receive: Receive, send: Send, formats: Formats, body: Body) -> None:
        try:
            async with asyncio.timeout(self._seconds) as deadline:
                watcher = asyncio.create_task(self._stop_if_client_leaves(receive, deadline))
                try:
                    await self._relay(send, formats, body, deadline)
                finally:
                    watcher.cancel()
        except TimeoutError:
            if not self._working:
                raise overloaded("no process came free in time") from None
            raise self._late(422, "the work was stopped at") from None
        except ProcessLostError:
            message = "the computing process was killed, perhaps by the system for want of memory"
            raise RefusalError.because(500, "process_lost", message) from None

    async def _relay(self, send: Send, formats: Formats, body: Body, deadline: asyncio.Timeout) -> None:
        async with self._resources.pool.process() as process:
            if self._client_left:
                return
            self._working = True
            deadline.reschedule(asyncio.get_running_loop().time() + self._seconds)
            head, left = await process.ask(self._operation.path, formats, body.chunks)
            self._resources.metrics.count_points(head.stages)
            self._replying = True
            headers = [(b"content-type", head.media_type.encode()), (b"content-length", b"%d" % left)]
            await send({"type": "http.response.start", "status": head.status, "headers": headers})
            while not process.ready:
                chunk = await process.reply(left)
                left -= len(chunk)
                process.ready = not left
                await send({"type": "http.response.body", "body": chunk, "more_body": left > 0})
            process.ready = not head.retiring

    async def _stop_if_client_leaves(self, receive: Receive, deadline: asyncio.Timeout) -> None:
        await receive()
        self._client_left = True
        if not deadline.expired():
            deadline.reschedule(0)

    def _late(self, status: int, what: str) -> RefusalError:
        message = f"{what} the limit of {self._seconds:g} s (LASTBIT_DEADLINE_SECONDS); send smaller requests"
        return RefusalError.because(status, "deadline", message)
