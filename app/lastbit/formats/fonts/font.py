"""What the two kinds of font share: side bearings, and saving only the tables that changed."""

from __future__ import annotations

import io
from abc import ABC, abstractmethod
from typing import Any

from fontTools.pens.recordingPen import RecordingPen
from fontTools.ttLib import TTFont, TTLibError

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, shortened
from lastbit.formats.pens import read_glyph

#: The calls that a pen got, as fontTools' `RecordingPen` keeps them.
Recording = list[tuple[str, Any]]


def table_of(calls: Recording) -> Doubles:
    pen = RecordingPen()
    pen.value = calls
    return read_glyph(pen, None)


def opened(data: bytes) -> TTFont:
    tables = TTFont(io.BytesIO(data), recalcBBoxes=False, recalcTimestamp=False)
    for tag in tables.reader.tables:
        try:
            tables.reader[tag]
        except (AssertionError, TTLibError):
            raise InputError(f"is cut short, or damaged in its table '{shortened(tag)}'") from None
    for tag in ("head", "hhea", "hmtx", "maxp"):
        if tag not in tables:
            raise InputError(f"is damaged: it has no table '{tag}'")
    return tables


class Font(ABC):
    """Edits are kept beside the tables until `saved`, so the outlines can be had as they were and as they are."""

    def __init__(self, data: bytes, tables: TTFont) -> None:
        self._data, self._tables = data, tables
        self._edits: dict[str, Any] = {}
        self.names: list[str] = tables.getGlyphOrder()

    @abstractmethod
    def components(self, name: str) -> list[str]:
        """The glyphs that this one was made of."""

    @abstractmethod
    def parts(self, name: str, edited: bool = False) -> list[Doubles]:
        """The outline of each component in its place, or the one outline of a simple glyph."""

    @abstractmethod
    def replace(self, name: str, table: Doubles) -> None:
        """Make it a simple glyph without hints, from closed contours that have the filled side on their left."""

    def follow_components(self, name: str) -> bool:
        """Bring a composite in line with its edited components. False if it cannot stay a composite."""
        return True

    @abstractmethod
    def _apply_edits(self, output: TTFont) -> None:
        """Put into `output` the tables that the edits change."""

    def saved(self) -> bytes:
        """The file with the edits. This uses the font up."""
        if not self._edits:
            return self._data
        # fontTools copies the bytes of whatever it has not parsed, so the output starts from a fresh reading.
        output, file = opened(self._data), io.BytesIO()
        output.setGlyphOrder(self.names)
        self._apply_edits(output)
        if "DSIG" in output:
            del output["DSIG"]
        output.save(file, reorderTables=False)
        return file.getvalue()

    def _move_bearings(self, name: str, left: int, top: int) -> None:
        """The glyph's box has moved by so much at its left and its top, and the outline is to stay where it is."""
        for tag, change in (("hmtx", left), ("vmtx", -top)):
            if tag in self._tables:
                advance, bearing = self._tables[tag][name]
                self._tables[tag][name] = advance, bearing + change

    def _share_metrics(self, output: TTFont) -> None:
        for header, metrics in (("hhea", "hmtx"), ("vhea", "vmtx")):
            if header in self._tables and metrics in self._tables:
                self._tables[header].recalc(self._tables)
                output[header], output[metrics] = self._tables[header], self._tables[metrics]
        output["head"] = self._tables["head"]
