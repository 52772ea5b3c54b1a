"""A computing process, seen from the event loop.

Exact algebra holds the GIL and cannot be interrupted. In a process of its own it delays nothing, and can be killed.
"""

from __future__ import annotations

import asyncio
import contextlib
import multiprocessing
import os
import pickle
import signal
import socket
from collections.abc import Iterable

from lastbit.service import worker
from lastbit.service.operation import Formats
from lastbit.service.settings import ServiceSettings

_PIECE = 2**20
# A server that has imported everything forks each process, so that replacing one takes milliseconds.
_CONTEXT = multiprocessing.get_context("forkserver")


class ProcessLostError(Exception):
    """The process ended before its reply did."""


class Process:
    def __init__(self, settings: ServiceSettings, library_settings: dict[str, object], express: bool = False) -> None:
        _CONTEXT.set_forkserver_preload([worker.__name__])
        self._channel, theirs = socket.socketpair()
        for end in (self._channel, theirs):
            # Fewer wake-ups for bulk data, as far as the system allows.
            with contextlib.suppress(OSError):
                end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 2 * _PIECE)
        with theirs:
            arguments = theirs, settings, library_settings, express
            self._process = _CONTEXT.Process(target=worker.serve, args=arguments, daemon=True)
            self._process.start()
        self._channel.setblocking(False)
        self._received = b""
        #: Whether it is between requests, and fit for another.
        self.ready = True

    async def ask(self, path: str, formats: Formats, body: Iterable[bytes]) -> tuple[worker.ReplyHead, int]:
        """The reply's head and length. `reply` then gives its body."""
        self.ready = False
        first, *rest = body
        head = worker.framed((path, *formats), len(first) + sum(map(len, rest)))
        try:
            for piece in (head + first, *rest):
                await asyncio.get_running_loop().sock_sendall(self._channel, piece)
        except OSError:
            raise ProcessLostError from None
        head_length, length = worker.LENGTHS.unpack(await self._exactly(worker.LENGTHS.size))
        return worker.ReplyHead(*pickle.loads(await self._exactly(head_length))), length

    async def reply(self) -> bytes:
        """The next bytes of the body, at least one."""
        piece, self._received = self._received, b""
        return piece or await self._receive(_PIECE)

    def is_alive(self) -> bool:
        try:
            return bool(self._channel.recv(1, socket.MSG_PEEK))
        except BlockingIOError:
            return True
        except OSError:
            return False

    async def ran_out_of_memory(self) -> bool:
        """Of a lost process."""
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
            self._received += await self._receive(2**16)
        taken, self._received = self._received[:count], self._received[count:]
        return taken

    async def _receive(self, most: int) -> bytes:
        with contextlib.suppress(OSError):
            if piece := await asyncio.get_running_loop().sock_recv(self._channel, most):
                return piece
        raise ProcessLostError
