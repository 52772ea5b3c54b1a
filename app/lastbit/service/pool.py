"""Lends out the computing processes, and keeps the queue for them.

A body's length says little of its work. So while every process is busy, short requests are tried in one more, the
express process, which dies after a few milliseconds of work. What did not finish there goes back to the queue.
"""

from __future__ import annotations

import asyncio
import contextlib
import gc
from collections.abc import AsyncIterator, Iterable
from functools import partial

import lastbit
from lastbit.core import runtime
from lastbit.service import memory
from lastbit.service.admission import overloaded
from lastbit.service.process import Process, ProcessLostError
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings

#: Its result says whether the turn is at the express process.
Turn = asyncio.Future[bool]
# How long a short request that found the queue full waits for the express process.
_EXPRESS_WAIT_SECONDS = 1.0


class TooHeavyError(Exception):
    """The express process did not finish the request."""


class Pool:
    def __init__(self, settings: ServiceSettings) -> None:
        self.size = settings.processes or max(1, runtime.cores() // settings.workers) + 2
        self._settings, self._library_settings = settings, lastbit.settings.current().model_dump()
        self._free, self._express_is_free = self.size, True
        self._idle: list[Process] = []
        self._express: asyncio.Future[Process] | None = None
        self._spare: asyncio.Future[Process] | None = None
        # Ordered sets. A short request may be in both.
        self._queue: dict[Turn, None] = {}
        self._short: dict[Turn, None] = {}

    def start(self) -> None:
        self._idle.append(self._new())
        self._renew_express()
        memory.keep_freed()
        # A full collection over everything imported would stall the event loop for a tenth of a second.
        gc.freeze()

    def close(self) -> None:
        while self._idle:
            self._idle.pop().end()
        for started in (self._express, self._spare):
            if started and started.done() and not started.exception():
                started.result().end()
        self._express = self._spare = None

    def check_place(self) -> None:
        if not self._free and len(self._queue) >= self._settings.max_queue:
            raise overloaded("its queue is full")

    @contextlib.asynccontextmanager
    async def process(self, short: bool) -> AsyncIterator[Process]:
        """A process that the block does not leave `ready` is killed."""
        express = await self._turn(short)
        try:
            async with self._express_process() if express else self._ordinary_process() as process:
                yield process
        finally:
            if express and self._express and not self._express.done():
                # Who is newest is decided once the next process is there.
                self._express.add_done_callback(lambda _: self._pass_on(express))
            else:
                self._pass_on(express)

    async def _turn(self, short: bool) -> bool:
        if self._free:
            self._free -= 1
            return False
        if short and self._express_is_free:
            self._express_is_free = False
            return True
        if not short:
            self.check_place()
        turn: Turn = asyncio.get_running_loop().create_future()
        if has_place := len(self._queue) < self._settings.max_queue:
            self._queue[turn] = None
        if short:
            self._short[turn] = None
        try:
            async with asyncio.timeout(None if has_place else _EXPRESS_WAIT_SECONDS):
                return await turn
        except BaseException as error:
            self._forget(turn)
            if turn.done() and not turn.cancelled():
                self._pass_on(turn.result())
            if isinstance(error, TimeoutError):
                raise overloaded("its queue is full") from None
            raise

    def _pass_on(self, express: bool) -> None:
        """The express process takes the newest first, so that a backlog of heavy requests delays no cheap one."""
        waiting: Iterable[Turn] = reversed(self._short) if express else (*self._queue, *self._short)
        if turn := next((turn for turn in waiting if not turn.done()), None):
            self._forget(turn)
            turn.set_result(express)
        elif express:
            self._express_is_free = True
        else:
            self._free += 1

    def _forget(self, turn: Turn) -> None:
        self._queue.pop(turn, None)
        self._short.pop(turn, None)

    @contextlib.asynccontextmanager
    async def _ordinary_process(self) -> AsyncIterator[Process]:
        while self._idle and not self._idle[-1].is_alive():
            self._idle.pop().end()
        process = self._idle.pop() if self._idle else await asyncio.to_thread(self._new)
        try:
            yield process
        except ProcessLostError:
            raise await self._cause_of_loss(process) from None
        finally:
            if process.ready:
                self._idle.append(process)
            else:
                process.end()

    @contextlib.asynccontextmanager
    async def _express_process(self) -> AsyncIterator[Process]:
        try:
            process = await asyncio.shield(self._express or self._renew_express())
        except OSError:
            self._express = None
            raise TooHeavyError from None
        try:
            yield process
        except ProcessLostError:
            raise TooHeavyError from None
        finally:
            if not process.ready:
                process.end()
                self._renew_express()

    def _renew_express(self) -> asyncio.Future[Process]:
        """The spare takes over, so that no request waits for a fork."""
        start = partial(asyncio.get_running_loop().run_in_executor, None, self._new, True)
        self._express, self._spare = self._spare or start(), start()
        return self._express

    def _new(self, express: bool = False) -> Process:
        return Process(self._settings, self._library_settings, express)

    async def _cause_of_loss(self, process: Process) -> RefusalError:
        if await process.ran_out_of_memory():
            limit = f"{self._settings.max_process_bytes:,} bytes (LASTBIT_MAX_PROCESS_BYTES)"
            return RefusalError.because(422, "past_limit", f"this needs memory past the limit of {limit}")
        message = "the computing process was killed, perhaps by the system for want of memory"
        return RefusalError.because(500, "process_lost", message)
