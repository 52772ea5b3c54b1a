"""The terminal: messages, progress and Ctrl-C."""

from __future__ import annotations

import io
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from lastbit.core import runtime
from lastbit.core.errors import shortened

_QUIET_SECONDS = 0.5
_ERASE_LINE = "\r\x1b[K"


def tolerate_any_encoding() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(message: str) -> None:
    """One line on standard error."""
    print(f"{_ERASE_LINE if sys.stderr.isatty() else ''}lastbit: {shortened(message, 600)}", file=sys.stderr)


def warn(message: str) -> None:
    say(f"warning: {message}")


@contextmanager
def progress(label: str) -> Iterator[None]:
    """On a terminal, a line that appears once the work proves long, and is erased afterwards."""
    if not sys.stderr.isatty():
        yield
        return
    start, share, finished = time.monotonic(), "", threading.Event()

    def note(done: int, total: int) -> None:
        nonlocal share
        share = f" {done / total:.0%}," if total else ""

    # A thread, so that the clock also runs through steps that report nothing.
    def show() -> None:
        while not finished.wait(_QUIET_SECONDS):
            print(f"{_ERASE_LINE}{label}:{share} {time.monotonic() - start:.0f} s", end="", file=sys.stderr, flush=True)

    clock = threading.Thread(target=show, daemon=True)
    clock.start()
    try:
        with runtime.progress(note):
            yield
    finally:
        finished.set()
        clock.join()
        print(_ERASE_LINE, end="", file=sys.stderr, flush=True)


def stopping_at_once() -> AbstractContextManager[None]:
    """Ctrl-C ends the process without Python's handler, which exact algebra can hold up for seconds."""
    return _handling(signal.SIG_DFL, signal.SIGINT)


def stopping_tidily() -> AbstractContextManager[None]:
    """A signal unwinds the block, so that temporary files are removed."""
    return _handling(signal.default_int_handler, signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


@contextmanager
def _handling(handler: Any, *numbers: signal.Signals) -> Iterator[None]:
    # A background job is meant to go on ignoring its signals.
    ours = [number for number in numbers if signal.getsignal(number) not in (signal.SIG_IGN, None)]
    in_main = threading.current_thread() is threading.main_thread()
    before = {number: signal.signal(number, handler) for number in ours if in_main}
    try:
        yield
    finally:
        for number, old in before.items():
            signal.signal(number, old)
