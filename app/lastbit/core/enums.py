"""Enumerations whose names may be written in any letter case, with `-` or `_`."""

from __future__ import annotations

from enum import StrEnum
from typing import Self, cast

from lastbit.core.errors import InputError, shortened


class Name(StrEnum):
    @classmethod
    def _missing_(cls, value: object) -> Self | None:
        wanted = value.strip().lower().replace("-", "_") if isinstance(value, str) else None
        return cast("Self | None", cls._value2member_map_.get(wanted))

    @classmethod
    def parse(cls, name: object, *loc: str | int) -> Self:
        """The member called `name`, or a refusal that lists the members."""
        member = name if isinstance(name, cls) else cls._missing_(name)
        if member is None:
            raise InputError(f"'{shortened(name)}' is not known; choose from {', '.join(cls)}", *loc)
        return member
