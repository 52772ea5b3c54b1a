"""Removes the overlaps of a font's glyphs, and leaves the other glyphs alone."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING

import numpy as np

from lastbit.core import segments
from lastbit.core.errors import InputError, LastbitError, shortened
from lastbit.formats.fonts import read_font
from lastbit.formats.fonts.damage import refusing_damage
from lastbit.shapes.path import Path

if TYPE_CHECKING:
    from lastbit.formats.fonts.font import Font

# Of a length or an area in a font's units: far below any font's grid, and far above the rounding of doubles.
_NEGLIGIBLE = 1e-6
# Rounding to the grid can make neighbouring edges cross, which the next round removes.
_MOST_ROUNDS = 8


@dataclass
class CleanedFont:
    data: bytes = b""
    glyph_count: int = 0
    #: What was done to each glyph that changed: `merged`, `decomposed` or `components changed`.
    changes: dict[str, str] = field(default_factory=dict)
    #: The glyphs that still overlap after the last rounding.
    unsettled: list[str] = field(default_factory=list)


def remove_font_overlaps(data: bytes) -> CleanedFont:
    font = read_font(data)
    cleaned = CleanedFont(glyph_count=len(font.names))
    with refusing_damage():
        components = {name: font.components(name) for name in font.names}
    for name in _components_first(components):
        try:
            _clean(font, name, components[name], cleaned)
        except LastbitError as error:
            raise type(error)(f"glyph '{shortened(name)}': {error.message}") from None
    with refusing_damage():
        cleaned.data = font.saved()
    cleaned.changes = {name: cleaned.changes[name] for name in font.names if name in cleaned.changes}
    return cleaned


def _components_first(components: dict[str, list[str]]) -> list[str]:
    try:
        order = list(TopologicalSorter(components).static_order())
    except CycleError as error:
        raise InputError(f"is damaged: glyph '{shortened(error.args[1][0])}' is a component of itself") from None
    leaves: dict[str, int] = {}
    for name in order:
        if name not in components:
            raise InputError(f"is damaged: the component '{shortened(name)}' is missing")
        leaves[name] = sum(leaves[part] for part in components[name]) or 1
        if leaves[name] > 0xFFFF:
            raise InputError(f"is damaged: glyph '{shortened(name)}' has more components than a font can count")
    return order


def _clean(font: Font, name: str, components: list[str], cleaned: CleanedFont) -> None:
    outline = Path(_parts(font, name))
    if any(part in cleaned.changes for part in components):
        # Each part is taken as a region: one that served as a hole may have been turned round by its own cleaning.
        if font.follow_components(name):
            regions = [part.remove_overlaps() for part in _parts(font, name, edited=True)]
            if _without_overlaps(Path(regions)) is None:
                cleaned.changes[name] = "components changed"
                return
        merged: Path | None = outline.remove_overlaps()
    else:
        merged = _without_overlaps(outline)
    for _ in range(_MOST_ROUNDS):
        if merged is None:
            return
        cleaned.changes[name] = "decomposed" if components else "merged"
        font.replace(name, merged.table)
        merged = _without_overlaps(Path(_parts(font, name, edited=True)))
    if merged is not None:
        cleaned.unsettled.append(name)


def _without_overlaps(outline: Path) -> Path | None:
    """None if there are none: no edge is hidden and no contour is twisted. Contours may touch, and run either way."""
    merged = outline.remove_overlaps()
    if _edges(merged) == _edges(outline):
        return None
    hidden, twisted = outline.length() - merged.length(), merged.area() - abs(outline.area())
    return merged if max(abs(hidden), abs(twisted)) > _NEGLIGIBLE else None


def _edges(path: Path) -> Counter[frozenset[tuple[complex, ...]]]:
    """The segments that are more than a point, whatever their direction."""
    points = np.ascontiguousarray(path.table[:, segments.POINTS]).view(complex).tolist()
    rows = (tuple(row[: int(degree) + 1]) for row, degree in zip(points, path.table[:, segments.DEGREE], strict=True))
    return Counter(frozenset((row, row[::-1])) for row in rows if len(set(row)) > 1)


def _parts(font: Font, name: str, edited: bool = False) -> list[Path]:
    with refusing_damage():
        return [Path._of_table(table) for table in font.parts(name, edited)]
