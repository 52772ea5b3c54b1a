"""A process's memory: its cap, its peak, and what the allocator keeps."""

from __future__ import annotations

import ctypes
import errno
import os
import re
import resource
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_LIBC = ctypes.CDLL(None)
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
# How the loader, orjson and the thread libraries say it, where they raise no MemoryError.
_WORDS = re.compile(
    r"failed to map segment|cannot map zero-fill|cannot allocate|out of memory|not enough memory|bad_alloc"
    r"|alloc of size|failed to allocate|can't start new thread|failed to launch worker thread",
    re.IGNORECASE,
)


def keep_freed() -> None:
    """glibc would give each large block back at once, and the next request would fault every page in again."""
    if sys.platform == "linux" and (mallopt := getattr(_LIBC, "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 16 * 2**20)
        mallopt(_M_TRIM_THRESHOLD, 48 * 2**20)


def cap(most_bytes: int) -> None:
    # Rust deadlocks if memory runs out while it prints the backtrace of having run out.
    os.environ["RUST_BACKTRACE"] = "0"
    if sys.platform == "linux":
        inherited = resource.getrlimit(resource.RLIMIT_DATA)[0]
        limit = most_bytes if inherited < 0 else min(inherited, most_bytes)
        resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))


def peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def holds_more_than(most_bytes: int) -> bool:
    """Where the system does not say what is held now, the peak stands for it."""
    if peak_bytes() <= most_bytes:
        return False
    try:
        with open("/proc/self/statm", "rb") as sizes:
            return int(sizes.read().split()[1]) * resource.getpagesize() > most_bytes
    except OSError:
        return True


@contextmanager
def crash_means_exhaustion() -> Iterator[None]:
    """orjson writes through a null pointer when its buffer cannot grow. Within this block, that aborts."""
    _LIBC.signal(signal.SIGSEGV, _LIBC.abort)
    try:
        yield
    finally:
        _LIBC.signal(signal.SIGSEGV, None)


def ran_out(error: BaseException | None) -> bool:
    """Whether want of memory is behind an error, however it was wrapped."""
    while error is not None:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        # Only these kinds, since the others may quote a request.
        if isinstance(error, ImportError | OSError | RuntimeError | SystemError) and _WORDS.search(str(error)):
            return True
        if isinstance(error, ValueError) and str(error).startswith("Not enough memory"):
            return True
        error = error.__cause__ or error.__context__
    return False
