"""A computing process. It answers one request at a time over a socket, and may be killed at any moment."""

from __future__ import annotations

import gc
import math
import os
import pickle
import resource
import signal
import socket
import struct
import traceback
from collections.abc import Mapping
from io import BufferedReader
from typing import Any, NamedTuple

import lastbit
from lastbit.service import memory
from lastbit.service.operation import Answer, Formats
from lastbit.service.operations import OPERATIONS
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings

# A message is the lengths of its head and its body, then the pickled head, then the body.
LENGTHS = struct.Struct("<IQ")
#: The processor time that the express process gives a request. Then the system ends it, whatever code it is in.
EXPRESS_SECONDS = 0.015
# A process that keeps this much more than it began with ends after its reply, which gives all its memory back.
_RETIRING_BYTES = 256 * 2**20
_SHORT_BODY = 2**16


class ReplyHead(NamedTuple):
    status: int
    media_type: str
    stages: Mapping[str, int]
    retiring: bool


def framed(head: tuple[Any, ...], body_length: int) -> bytes:
    pickled = pickle.dumps(tuple(head))
    return LENGTHS.pack(len(pickled), body_length) + pickled


def serve(channel: socket.socket, settings: ServiceSettings, library_settings: dict[str, Any], express: bool) -> None:
    # The accepting process, and so /health, goes first. It also decides when a request in flight ends.
    os.nice(0 if express else 10)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    memory.keep_freed()
    gc.freeze()
    with lastbit.settings.override(**library_settings), channel, channel.makefile("rb") as incoming:
        memory.cap(settings.max_process_bytes)
        try:
            _answer_all(channel, incoming, settings, EXPRESS_SECONDS if express else 0)
        except ConnectionError:
            return
        except BaseException as error:
            # FLINT and Rust abort when they are refused memory, so that is the sign of it here too. pydantic panics.
            if memory.ran_out(error) or not isinstance(error, Exception):
                os.abort()
            raise


def _answer_all(channel: socket.socket, incoming: BufferedReader, settings: ServiceSettings, seconds: float) -> None:
    at_start = memory.peak_bytes()
    while len(lengths := incoming.read(LENGTHS.size)) == LENGTHS.size:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        # Should the accepting process die, this alarm ends the work in its stead.
        signal.alarm(math.ceil(settings.deadline_seconds) + 5)
        head_length, body_length = LENGTHS.unpack(lengths)
        path, *formats = pickle.loads(incoming.read(head_length))
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        answer = _answer(path, incoming.read(body_length), Formats(*formats), settings)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        retiring = memory.holds_more_than(at_start + _RETIRING_BYTES + len(answer.body))
        head = framed(ReplyHead(answer.status, answer.media_type, answer.stages, retiring), len(answer.body))
        for part in (head + answer.body,) if len(answer.body) < _SHORT_BODY else (head, answer.body):
            channel.sendall(part)
        del answer, part
        signal.alarm(0)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _answer(path: str, body: bytes, formats: Formats, settings: ServiceSettings) -> Answer:
    operation = OPERATIONS[path]
    try:
        reply = operation.function(operation.parse(body, formats, settings), settings)
        with memory.crash_means_exhaustion():
            return Answer.of(reply, formats)
    except Exception as error:
        if memory.ran_out(error):
            raise
        if isinstance(error, lastbit.LastbitError):
            return Answer.refusing(RefusalError.of_library(error))
        if isinstance(error, RefusalError):
            return Answer.refusing(error)
        traceback.print_exc()
        return Answer.refusing(RefusalError.because(500, "internal", "a fault in lastbit; its log has the details"))
