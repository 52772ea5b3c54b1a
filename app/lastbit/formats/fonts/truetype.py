"""Outlines in a glyf table: quadratic, on whole units, clockwise round what is filled."""

from __future__ import annotations

import copy
from collections import ChainMap
from itertools import accumulate, pairwise
from typing import Any

from fontTools.pens.recordingPen import RecordingPen
from fontTools.pens.reverseContourPen import ReverseContourPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables._g_l_y_f import OVERLAP_COMPOUND, USE_MY_METRICS, Glyph

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.formats.fonts.font import Font, table_of
from lastbit.formats.fonts.grid import draw_on_grid
from lastbit.formats.fonts.hinted_data import forget_hinting


class TrueTypeFont(Font):
    def __init__(self, data: bytes, tables: TTFont) -> None:
        super().__init__(data, tables)
        if tables["head"].glyphDataFormat:
            raise InputError("has a glyf table of a later format than 0")
        self._glyphs = tables["glyf"]
        self._edited: Any = ChainMap(self._edits, self._glyphs)

    def components(self, name: str) -> list[str]:
        return [component.glyphName for component in getattr(self._glyphs[name], "components", [])]

    def parts(self, name: str, edited: bool = False) -> list[Doubles]:
        glyphs = self._edited if edited else self._glyphs
        glyph, flat, pen = glyphs[name], Glyph(), RecordingPen()
        # Unlike a pen, this places components that are matched by points or have scaled offsets.
        flat.coordinates, flat.endPtsOfContours, flat.flags = glyph.getCoordinates(glyphs)
        flat.numberOfContours = len(flat.endPtsOfContours)
        flat.draw(pen, glyphs)
        if not glyph.isComposite():
            return [table_of(pen.value)]
        starts = [i for i, (call, _) in enumerate([("closePath", ()), *pen.value]) if call in ("closePath", "endPath")]
        counts = [len(glyphs[part].getCoordinates(glyphs)[1]) for part in self.components(name)]
        return [table_of(pen.value[starts[a] : starts[b]]) for a, b in pairwise(accumulate(counts, initial=0))]

    def replace(self, name: str, table: Doubles) -> None:
        pen = TTGlyphPen(None)
        draw_on_grid(table, ReverseContourPen(pen))
        self._edit(name, pen.glyph(dropImpliedOnCurves=True))

    def follow_components(self, name: str) -> bool:
        glyph = copy.deepcopy(self._glyphs[name])
        if any(hasattr(component, "firstPt") for component in glyph.components):
            return False
        # Its instructions count the points of its components.
        vars(glyph).pop("program", None)
        for component in glyph.components:
            component.flags &= ~OVERLAP_COMPOUND
        self._edit(name, glyph)
        return True

    def _edit(self, name: str, glyph: Glyph) -> None:
        glyph.recalcBounds(self._edited)
        self._edits[name] = glyph

    def _origin(self, name: str) -> int:
        """The x that a renderer puts at the pen's position."""
        for component in reversed(getattr(self._glyphs[name], "components", [])):
            if component.flags & USE_MY_METRICS:
                return self._origin(component.glyphName)
        return int(getattr(self._glyphs[name], "xMin", 0) - self._tables["hmtx"][name][1])

    def _apply_edits(self, output: TTFont) -> None:
        forget_hinting(self._tables, output, self._edits.keys())
        moves = {
            name: (
                glyph.xMin - self._origin(name) - self._tables["hmtx"][name][1],
                glyph.yMax - getattr(self._glyphs[name], "yMax", 0),
            )
            for name, glyph in self._edits.items()
        }
        for name, glyph in self._edits.items():
            self._move_bearings(name, *moves[name])
            self._glyphs[name] = output["glyf"][name] = glyph
        self._tables["maxp"].recalc(self._tables)
        output["maxp"] = self._tables["maxp"]
        self._share_metrics(output)
