"""Bounds the bytes of bodies, and of replies, that a worker holds for its clients."""

from __future__ import annotations

import asyncio
import time
from collections import deque
from collections.abc import Callable

from lastbit.service.refusals import RefusalError

#: Up to this length a body or a reply counts as part of its connection, like the headers, and always has room.
SHORT = 2**16
# A transfer that has not moved SHORT bytes in this time gives way when another needs its room.
_STALLED_SECONDS = 1.0


def overloaded(reason: str) -> RefusalError:
    return RefusalError.because(503, "overloaded", f"the service is busy: {reason}; try again shortly")


class Room:
    def __init__(self, size: int) -> None:
        self.size = self.free = size
        #: What waits for a client, and when each last moved; the longest ago first.
        self.moving: dict[Parcel, float] = {}

    def clear_for(self, length: int) -> bool:
        """Whether this much fits, if need be in place of stalled transfers. An empty room takes any length."""
        while self.free < min(length, self.size):
            parcel, moved = next(iter(self.moving.items()), (None, 0.0))
            if parcel is None or time.monotonic() - moved < _STALLED_SECONDS:
                return False
            parcel.evict()
        return True

    async def wait_for(self, length: int) -> bool:
        """Long enough for every transfer to show whether it has stalled."""
        end = time.monotonic() + 2 * _STALLED_SECONDS
        while not (fits := self.clear_for(length)) and time.monotonic() < end:
            await asyncio.sleep(0.02)
        return fits


class Parcel:
    """A body or a reply, in pieces. Its owner must `drop` it."""

    def __init__(self, room: Room) -> None:
        self.pieces: deque[bytes] = deque()
        self.length = 0
        self.evicted = False
        self._room, self._reserved, self._unnoticed = room, 0, 0
        self._give_up: Callable[[], None] | None = None

    def reserve(self, total: int) -> bool:
        if total > max(SHORT, self._reserved):
            if not self._room.clear_for(total - self._reserved) or self.evicted:
                return False
            self._room.free -= total - self._reserved
            self._reserved = total
        return True

    def append(self, piece: bytes) -> None:
        self.length += len(piece)
        # A body that trickles in would otherwise cost more in objects than in bytes.
        if self.pieces and len(self.pieces[-1]) < 4096:
            self.pieces[-1] += piece
        else:
            self.pieces.append(piece)
        self._moved(len(piece))

    def take(self) -> bytes:
        piece = self.pieces.popleft()
        self.length -= len(piece)
        self._release(min(len(piece), self._reserved))
        self._moved(len(piece))
        return piece

    def depend_on_client(self, give_up: Callable[[], None] | None) -> None:
        """From now on a stall may end in eviction, which calls `give_up`. None ends that."""
        self._give_up = give_up
        self._room.moving.pop(self, None)
        if give_up and self._reserved:
            self._room.moving[self] = time.monotonic()

    def evict(self) -> None:
        self.evicted = True
        if self._give_up:
            self._give_up()
        self.drop()

    def drop(self) -> None:
        self.depend_on_client(None)
        self.pieces.clear()
        self.length = 0
        self._release(self._reserved)

    def _release(self, count: int) -> None:
        self._reserved -= count
        self._room.free += count

    def _moved(self, count: int) -> None:
        self._unnoticed += count
        if self._unnoticed > SHORT:
            self._unnoticed = 0
            self.depend_on_client(self._give_up)
