"""What the user has said about a text file."""

from __future__ import annotations

from typing import NamedTuple


class Layout(NamedTuple):
    decimal: str | None = None
    separator: str | None = None
    skip: int | None = None
    columns: str | None = None
    #: Each file has its own flags, since the two may come from different programs.
    prefix: str = ""

    def flag(self, name: str) -> str:
        return f"--{self.prefix}{name}"
