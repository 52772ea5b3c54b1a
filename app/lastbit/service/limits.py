"""Refuses, before any work starts, a request that would be too large or take too long."""

from __future__ import annotations

from lastbit.core.errors import LimitError
from lastbit.service.settings import ServiceSettings


def check_reply_size(settings: ServiceSettings, numbers: int, *loc: str | int) -> None:
    if numbers > settings.max_reply_numbers:
        raise LimitError(
            f"a reply of {numbers:,} numbers is past the limit of {settings.max_reply_numbers:,} "
            "(LASTBIT_MAX_REPLY_NUMBERS); send smaller requests",
            *loc,
        )


def check_work(settings: ServiceSettings, seconds: float, *loc: str | int) -> None:
    if seconds > settings.max_work_seconds:
        raise LimitError(
            f"estimated work of {seconds:,.0f} s is past the limit of {settings.max_work_seconds:g} s "
            "(LASTBIT_MAX_WORK_SECONDS); send smaller requests",
            *loc,
        )
