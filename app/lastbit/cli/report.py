"""A result as a table, JSON or CSV. Every number has the fewest digits that read back to the same double."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from lastbit.core.errors import shortened
from lastbit.service import json_wire

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec|january|february|march|april|june|july|august)"
# Numbers, amounts, dates, times, truth values and stand-ins for a missing number.
_LIKE_A_VALUE = re.compile(
    rf"[($€£.,]*\d[\d.,:/ -]*(?:e[+-]?\d+|[ap]m|{_MONTH}[\d -]*)?[%)€]?|{_MONTH}[ -]?\d+"
    r"|true|false|nan|inf(?:inity)?|null|none|n/?a",
    re.IGNORECASE,
)


class Report(NamedTuple):
    #: In the shape of the route's reply.
    reply: Mapping[str, Any]
    columns: Sequence[str]
    rows: Iterable[Sequence[Any]]
    #: What a table says when it has no rows.
    nothing: str = "no values"
    #: For standard error, where they follow the result so that a long one does not hide them.
    remarks: Sequence[str] = ()

    def text(self, form: str) -> str:
        if form == "svg":
            return str(self.reply["svg"])
        if form == "json":
            return json_wire.dump(self.reply).decode() + "\n"
        return self._csv() if form == "csv" else self._table()

    def _csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(self.columns)
        writer.writerows([_inert(cell) if isinstance(cell, str) else _plain(cell) for cell in row] for row in self.rows)
        return text.getvalue()

    def _table(self) -> str:
        rows = [[shortened(cell, 200) if isinstance(cell, str) else _plain(cell) for cell in row] for row in self.rows]
        if not rows:
            return self.nothing + "\n"
        used = [column for column in zip(self.columns, *rows, strict=True) if any(column[1:])]
        widths = [max(map(len, column)) for column in used]
        lines = (
            "  ".join((cell or "-").ljust(width) for cell, width in zip(line, widths, strict=True))
            for line in zip(*used, strict=True)
        )
        return "".join(line.rstrip() + "\n" for line in lines)


def _plain(cell: float | None) -> str:
    if cell is None or math.isnan(cell):
        return ""
    return repr(float(cell)) if isinstance(cell, float) else str(cell).lower()


def _inert(name: str) -> str:
    """A spreadsheet would run a name that starts like a formula, and turn one such as `007` into a value."""
    name = name.replace("\r", " ")
    start = name.strip()
    return f"'{name}" if start.startswith(("=", "+", "-", "@")) or _LIKE_A_VALUE.fullmatch(start) else name
