"""The sending side of a connection. The application has it as `scope["extensions"]["lastbit.connection"]`."""

from __future__ import annotations

import asyncio
import fcntl
import sys
import termios
from typing import Any


class Connection:
    """A transport that sends a reply's head together with the start of its body, and counts what the client takes.

    A proxy cannot retry a request once it has the head. Sent in one write, a short reply arrives whole or not at all.
    """

    def __init__(self, transport: asyncio.Transport) -> None:
        self._transport = transport
        self._head = b""
        self._written = 0
        self.is_closing = transport.is_closing
        #: Whether the connection has ended, so that nothing more reaches the client.
        self.lost = False

    def write(self, data: bytes) -> None:
        if self.lost:
            return
        if self._head:
            data, self._head = self._head + data, b""
        elif data[:9] == b"HTTP/1.1 ":
            self._head = bytes(data)
            asyncio.get_running_loop().call_soon(self._flush)
            return
        self._written += len(data)
        self._transport.write(data)

    def write_eof(self) -> None:
        self._flush()
        self._transport.write_eof()

    def close(self) -> None:
        """End the connection once all that was written has been sent."""
        self._flush()
        self._transport.close()

    def abort(self) -> None:
        """End the connection now, and drop what has not been sent."""
        if not self.lost:
            self.lost = True
            self._transport.abort()

    def delivered(self) -> int | None:
        """How many bytes the client has taken, or None if we hold none for it."""
        held = self._transport.get_write_buffer_size()
        return self._written - held - self._held_by_system() if held else None

    def _held_by_system(self) -> int:
        """Linux asks for more only when megabytes have gone, so by that alone a slow client seems to have stopped."""
        try:
            count = fcntl.ioctl(self._transport.get_extra_info("socket").fileno(), termios.TIOCOUTQ, bytes(4))
        except (OSError, ValueError):
            return 0
        return int.from_bytes(count, sys.byteorder)

    def _flush(self) -> None:
        if self._head and not self.is_closing():
            self.write(b"")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._transport, name)
