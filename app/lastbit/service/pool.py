"""The computing processes, seen from the event loop.

Exact algebra holds the GIL and cannot be interrupted. In a process of its own it delays nothing, and can be killed.
"""

from __future__ import annotations

import asyncio
import contextlib
import gc
import multiprocessing
import os
import pickle
import signal
import socket
from collections.abc import AsyncIterator, Sequence

import lastbit
from lastbit.core import runtime
from lastbit.service import worker
from lastbit.service.operation import Formats
from lastbit.service.settings import ServiceSettings

_CHUNK = 2**18
# A server that has imported everything forks each process, so that replacing one takes milliseconds.
_CONTEXT = multiprocessing.get_context("forkserver")


class ProcessLostError(Exception):
    """The process ended before its reply did."""


class Process:
    def __init__(self, settings: ServiceSettings, library_settings: dict[str, object]) -> None:
        self._channel, theirs = socket.socketpair()
        with theirs:
            self._process = _CONTEXT.Process(
                target=worker.serve, args=(theirs, settings, library_settings), daemon=True
            )
            self._process.start()
        self._channel.setblocking(False)
        self._received = b""
        #: Whether it is between requests, and fit for another.
        self.ready = True

    async def ask(self, path: str, formats: Formats, body: Sequence[bytes]) -> tuple[worker.ReplyHead, int]:
        """The reply's head and length. `reply` then gives its body."""
        self.ready = False
        head = worker.framed((path, *formats), sum(map(len, body)))
        try:
            for chunk in (head + body[0], *body[1:]):
                await asyncio.get_running_loop().sock_sendall(self._channel, chunk)
        except OSError:
            raise ProcessLostError from None
        head_length, length = worker.LENGTHS.unpack(await self._exactly(worker.LENGTHS.size))
        return worker.ReplyHead(*pickle.loads(await self._exactly(head_length))), length

    async def reply(self, most: int) -> bytes:
        """The next bytes of the body: at least one, unless `most` is zero."""
        if most and not self._received:
            await self._receive()
        chunk, self._received = self._received, b""
        return chunk

    def is_alive(self) -> bool:
        try:
            return bool(self._channel.recv(1, socket.MSG_PEEK))
        except BlockingIOError:
            return True
        except OSError:
            return False

    async def ran_out_of_memory(self) -> bool:
        """Of a lost process. FLINT and pydantic abort when they are refused memory."""
        await asyncio.to_thread(self._process.join, 1)
        return self._process.exitcode == -signal.SIGABRT

    def end(self) -> None:
        # While its end of the socket is open, the id is still its own.
        if self.is_alive() and self._process.pid:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self._process.pid, signal.SIGKILL)
        self._channel.close()

    async def _exactly(self, count: int) -> bytes:
        while len(self._received) < count:
            await self._receive()
        taken, self._received = self._received[:count], self._received[count:]
        return taken

    async def _receive(self) -> None:
        try:
            chunk = await asyncio.get_running_loop().sock_recv(self._channel, _CHUNK)
        except OSError:
            chunk = b""
        if not chunk:
            raise ProcessLostError
        self._received += chunk


class Pool:
    """Starts processes as they are needed, and lends them out in the order of asking."""

    def __init__(self, settings: ServiceSettings) -> None:
        _CONTEXT.set_forkserver_preload([worker.__name__])
        self.size = settings.processes or max(1, runtime.cores() // settings.workers) + 2
        self._arguments = settings, lastbit.settings.current().model_dump()
        self._turns = asyncio.Semaphore(self.size)
        self._idle: list[Process] = []

    def start(self) -> None:
        self._idle.append(Process(*self._arguments))
        # A full collection over everything imported would stall the event loop for a tenth of a second.
        gc.freeze()

    def close(self) -> None:
        while self._idle:
            self._idle.pop().end()

    @contextlib.asynccontextmanager
    async def process(self) -> AsyncIterator[Process]:
        """A process that the block does not leave `ready` is killed."""
        async with self._turns:
            while self._idle and not self._idle[-1].is_alive():
                self._idle.pop().end()
            process = self._idle.pop() if self._idle else await asyncio.to_thread(Process, *self._arguments)
            try:
                yield process
            except ProcessLostError:
                if await process.ran_out_of_memory():
                    raise worker.out_of_memory(self._arguments[0]) from None
                raise
            finally:
                if process.ready:
                    self._idle.append(process)
                else:
                    process.end()
