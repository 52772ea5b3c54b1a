"""Bounds what exact algebra may spend on one problem. FLINT cannot be interrupted, so each step asks first."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from lastbit.core import settings
from lastbit.core.errors import LimitError

# One step on this many bits takes FLINT a few seconds.
_MOST_BITS = 2**29
_deadline: ContextVar[float] = ContextVar("lastbit_deadline", default=math.inf)


@contextmanager
def limited(*loc: str | int, seconds: float | None = None) -> Iterator[None]:
    """Within this block `check` refuses once the time is up, naming `loc`. `seconds` is what a kernel has left."""
    allowed = settings.current().max_exact_seconds if seconds is None else seconds
    token = _deadline.set(min(_deadline.get(), time.monotonic() + allowed))
    try:
        yield
    except LimitError as error:
        raise error.moved(len(error.loc), *loc) from None
    finally:
        _deadline.reset(token)


def check(bits: int = 0) -> None:
    """Call before a step, with about the total size of its numbers."""
    if bits > _MOST_BITS:
        raise LimitError(f"this needs exact numbers of {bits:,} bits, past the limit of {_MOST_BITS:,}")
    if seconds_left() < 0:
        raise out_of_time()


def seconds_left() -> float:
    """For a kernel that watches the time itself."""
    return _deadline.get() - time.monotonic()


def out_of_time() -> LimitError:
    limit = settings.current().max_exact_seconds
    return LimitError(f"this needs exact algebra past the limit of {limit:g} s (LASTBIT_MAX_EXACT_SECONDS)")
