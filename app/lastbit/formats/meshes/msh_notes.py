"""What lastbit notes about a field in those string tags of a view that Gmsh ignores: the third and the fourth."""

from __future__ import annotations

import re
from typing import NamedTuple

from lastbit.core.errors import InputError, shortened

_COMPONENTS = "lastbit:components="
_VERSION = 1
_ENTRIES = re.compile(r"(?: kind=(total|label))?(?: type=(u?int(?:8|16|32|64)))?(?: order=([123]))?")


class Notes(NamedTuple):
    #: Before they were padded to 1, 3 or 9.
    components: int | None = None
    kind: str | None = None
    #: NumPy's name for the type of integers.
    type: str | None = None
    order: int | None = None

    @classmethod
    def parse(cls, strings: list[str]) -> Notes:
        third, fourth = [*strings, "", ""][:2]
        components = int(match[1]) if (match := re.fullmatch(_COMPONENTS + "([1-9])", third)) else None
        if not (head := re.match(r"lastbit:version=(\d{1,9})", fourth)):
            return cls(components)
        if int(head[1]) != _VERSION:
            raise InputError(f"its notes are of version {head[1]}, which needs a newer lastbit")
        if not (entries := _ENTRIES.fullmatch(fourth, head.end())):
            raise InputError(f"its notes '{shortened(fourth)}' are damaged")
        return cls(components, entries[1], entries[2], int(entries[3]) if entries[3] else None)

    def strings(self) -> list[str]:
        third = f"{_COMPONENTS}{self.components}" if self.components else ""
        entries = "".join(f" {key}={value}" for key in ("kind", "type", "order") if (value := getattr(self, key)))
        return [third, f"lastbit:version={_VERSION}{entries}"] if entries else [third] if third else []
