"""How work runs on this machine: instruction set, threads and floating-point mode."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from typing import ParamSpec, TypeVar

from lastbit.core import native, settings
from lastbit.core.cpu_quota import cpu_quota
from lastbit.core.settings import InstructionSet

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@cache
def _widest_up_to(cap: InstructionSet) -> str:
    order = list(InstructionSet)
    return [name for name in native.instruction_sets() if name in order[: order.index(cap) + 1]][-1]


def instruction_set() -> str:
    """The widest instruction set that the processor has and the settings allow."""
    return _widest_up_to(settings.current().simd)


@cache
def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def cores() -> int:
    """How many processors this process may run on, and has the quota to keep busy."""
    return min(_processors(), math.ceil(cpu_quota() or _processors()))


def threads() -> int:
    return min(settings.current().threads or cores(), _processors())


_last_execution: tuple[settings.Settings | None, tuple[str, int]] = (None, ("", 0))


def execution() -> tuple[str, int]:
    """The instruction set and the threads, worked out afresh only when the settings in force are others."""
    global _last_execution
    known_for, known = _last_execution
    if known_for is not settings.current():
        known = instruction_set(), threads()
        _last_execution = settings.current(), known
    return known


@contextmanager
def progress(observer: Callable[[int, int], object]) -> Iterator[None]:
    """Within this block, long calls tell `observer(done, total)` how far they are. Each phase counts afresh."""
    token = native.progress.set(observer)
    try:
        yield
    finally:
        native.progress.reset(token)


def counted(items: Iterable[Result], total: int) -> Iterator[Result]:
    """The items, with progress reported before each."""
    observer = native.progress.get()
    for done, item in enumerate(items):
        if observer:
            observer(done, total)
        yield item


def in_standard_mode(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Shield a public function from a flush-to-zero or rounding mode that another library left on.

    The kernels guard themselves, but Python's and NumPy's own conversions obey the mode too.
    """

    @wraps(function)
    def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        saved = native.read_mode()
        native.write_mode(native.STANDARD_MODE)
        try:
            return function(*args, **kwargs)
        finally:
            native.write_mode(saved)

    return guarded
