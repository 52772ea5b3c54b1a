"""Other tables' data about a TrueType glyph's hinted form, which goes stale when its points and instructions change."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

from fontTools.misc.roundTools import otRound
from fontTools.ttLib import TTFont

_BY_POINT, _BY_COORDINATE = 2, 1
_CURSIVE, _TO_BASE, _TO_LIGATURE, _TO_MARK, _EXTENSION = 3, 4, 5, 6, 9


def forget_hinting(tables: TTFont, output: TTFont, names: Collection[str]) -> None:
    """`tables` still has the old outlines. A table that changes is put into `output`."""
    for tag, update in (("GPOS", _anchors), ("GDEF", _carets), ("hdmx", _pixel_widths), ("LTSH", _thresholds)):
        if tag in tables and update(tables, names):
            output[tag] = tables[tag]


def _anchors(tables: TTFont, names: Collection[str]) -> bool:
    """An anchor that names a point has coordinates too."""
    lookups = getattr(tables["GPOS"].table.LookupList, "Lookup", [])
    stale = [
        anchor
        for lookup in lookups
        for subtable in lookup.SubTable
        for name, anchors in _anchors_by_glyph(subtable)
        if name in names
        for anchor in anchors
        if anchor is not None and anchor.Format == _BY_POINT
    ]
    for anchor in stale:
        anchor.Format = _BY_COORDINATE
    return bool(stale)


def _anchors_by_glyph(table: Any) -> Iterator[tuple[str, list[Any]]]:
    def covered(coverage: Any, records: list[Any]) -> Iterator[tuple[str, Any]]:
        return zip(coverage.glyphs, records, strict=False)

    kind = table.LookupType
    if kind == _EXTENSION:
        yield from _anchors_by_glyph(table.ExtSubTable)
    if kind == _CURSIVE:
        yield from ((n, [r.EntryAnchor, r.ExitAnchor]) for n, r in covered(table.Coverage, table.EntryExitRecord))
    if kind in (_TO_BASE, _TO_LIGATURE):
        yield from ((n, [r.MarkAnchor]) for n, r in covered(table.MarkCoverage, table.MarkArray.MarkRecord))
    if kind == _TO_BASE:
        yield from ((n, r.BaseAnchor) for n, r in covered(table.BaseCoverage, table.BaseArray.BaseRecord))
    if kind == _TO_LIGATURE:
        for name, attach in covered(table.LigatureCoverage, table.LigatureArray.LigatureAttach):
            yield from ((name, record.LigatureAnchor) for record in attach.ComponentRecord)
    if kind == _TO_MARK:
        yield from ((n, [r.MarkAnchor]) for n, r in covered(table.Mark1Coverage, table.Mark1Array.MarkRecord))
        yield from ((n, r.Mark2Anchor) for n, r in covered(table.Mark2Coverage, table.Mark2Array.Mark2Record))


def _carets(tables: TTFont, names: Collection[str]) -> bool:
    carets, glyphs = tables["GDEF"].table.LigCaretList, tables["glyf"]
    stale = [
        (name, caret)
        for name, ligature in (zip(carets.Coverage.glyphs, carets.LigGlyph, strict=False) if carets else ())
        if name in names
        for caret in ligature.CaretValue
        if caret.Format == _BY_POINT
    ]
    for name, caret in stale:
        x, _ = glyphs[name].getCoordinates(glyphs)[0][caret.CaretValuePoint]
        caret.Format, caret.Coordinate = _BY_COORDINATE, otRound(x)
    return bool(stale)


def _pixel_widths(tables: TTFont, names: Collection[str]) -> bool:
    sizes, em = tables["hdmx"].hdmx, tables["head"].unitsPerEm
    for size, widths in sizes.items():
        sizes[size] = dict(widths) | {name: min(otRound(tables["hmtx"][name][0] * size / em), 255) for name in names}
    return True


def _thresholds(tables: TTFont, names: Collection[str]) -> bool:
    """Without instructions, a width scales linearly from the least size on."""
    tables["LTSH"].yPels.update(dict.fromkeys(names, 1))
    return True
