"""Outlines in a CFF table: cubic, anticlockwise round what is filled. Subroutines stay, for the other glyphs."""

from __future__ import annotations

import math
from collections import ChainMap
from typing import Any

from fontTools.misc.arrayTools import intRect
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.recordingPen import DecomposingRecordingPen, RecordingPen
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.ttLib import TTFont

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.core.segments import POINTS
from lastbit.formats.fonts.font import Font, Recording, table_of
from lastbit.formats.fonts.grid import draw_on_grid

# A charstring's fractions have 16 bits.
_FINEST_STEP = 2.0**-16


class CffFont(Font):
    def __init__(self, data: bytes, tables: TTFont) -> None:
        super().__init__(data, tables)
        self._top = tables["CFF "].cff.topDictIndex[0]
        if self._top.PaintType:
            raise InputError("has outlines that are stroked, not filled")
        self._glyphs = self._top.CharStrings
        self._edited: Any = ChainMap(self._edits, self._glyphs)

    def components(self, name: str) -> list[str]:
        """`endchar` may name a base and an accent."""
        return [arguments[0] for call, arguments in _recorded(self._glyphs[name]) if call == "addComponent"]

    def parts(self, name: str, edited: bool = False) -> list[Doubles]:
        glyphs = self._edited if edited else self._glyphs
        calls = _recorded(glyphs[name])
        parts = [[each for each in calls if each[0] != "addComponent"]]
        for call, arguments in calls:
            if call == "addComponent":
                pen = DecomposingRecordingPen(glyphs)
                pen.addComponent(*arguments)
                parts.append(pen.value)
        return [table_of(part) for part in parts]

    def replace(self, name: str, table: Doubles) -> None:
        whole = not any((part[:, POINTS] % 1).any() for part in self.parts(name))
        # Drawing it has set its width. Each glyph of a CID-keyed font has its own `private`.
        old = self._glyphs[name]
        width = None if old.width == old.private.defaultWidthX else old.width - old.private.nominalWidthX
        pen = T2CharStringPen(None, None, roundTolerance=0)
        draw_on_grid(table, pen, 1 if whole else _FINEST_STEP)
        # The pen would round a width.
        glyph = pen.getCharString(old.private, old.globalSubrs)
        if width is not None:
            glyph.program.insert(0, width)
        self._edits[name] = glyph

    def _apply_edits(self, output: TTFont) -> None:
        top = output["CFF "].cff.topDictIndex[0]
        boxes = {name: glyph.calcBounds(self._glyphs) or (0, 0, 0, 0) for name, glyph in self._edits.items()}
        before = {name: self._glyphs[name].calcBounds(self._glyphs) or (0, 0, 0, 0) for name in boxes}
        for name, glyph in self._edits.items():
            self._glyphs[name] = top.CharStrings[name] = glyph
            new, old = boxes[name], before[name]
            self._move_bearings(name, math.floor(new[0]) - math.floor(old[0]), math.ceil(new[3]) - math.ceil(old[3]))
        if any(intRect(boxes[name]) != intRect(before[name]) for name in boxes):
            self._top.recalcFontBBox()
            head = self._tables["head"]
            top.FontBBox = head.xMin, head.yMin, head.xMax, head.yMax = self._top.FontBBox
            self._share_metrics(output)


def _recorded(glyph: T2CharString) -> Recording:
    pen = RecordingPen()
    glyph.draw(pen)
    return list(pen.value)
