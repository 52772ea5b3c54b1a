"""Unions of glyphs beside skia-pathops, which works in single precision, and winding numbers."""

import contextlib
import string
import time
from collections.abc import Iterator
from pathlib import Path

import matplotlib
import numpy as np
import pathops
from fontTools.pens.qu2cuPen import Qu2CuPen
from fontTools.pens.recordingPen import DecomposingRecordingPen, RecordingPen
from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.pens.transformPen import TransformPen
from fontTools.ttLib import TTFont

import lastbit
from benchmarks.measure import best_times, table, versus

FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"


def _letters(font: str, shift: float, cubic: bool) -> list[tuple[lastbit.Path, pathops.Path]]:
    glyphs, found = TTFont(FONTS / font).getGlyphSet(), []
    for letter in string.ascii_letters:
        whole, moved = DecomposingRecordingPen(glyphs), RecordingPen()
        glyphs[letter].draw(whole)
        whole.replay(TransformPen(Qu2CuPen(moved, 1, all_cubic=True) if cubic else moved, (1, 0, 0, 1, shift, 0)))
        ours, theirs = SVGPathPen(None), pathops.Path()
        moved.replay(ours)
        moved.replay(theirs.getPen())
        found.append((lastbit.Path.from_svg(ours.getCommands()), theirs))
    return found


def _unions(font: str, cubic: bool) -> list[object]:
    pairs = list(zip(_letters(font, 0, cubic), _letters(font, 300, cubic)[1:], strict=False))

    def skia() -> None:
        for (_, a), (_, b) in pairs:
            with contextlib.suppress(pathops.PathOpsError):
                pathops.op(a, b, pathops.PathOp.UNION, fix_winding=False, keep_starting_points=False)

    ours, theirs = (1e6 * each / len(pairs) for each in best_times(lambda: [a | b for (a, _), (b, _) in pairs], skia))
    return [font.removesuffix(".ttf") + ", as cubics" * cubic, ours, theirs, *versus(theirs / ours, 0.5)]


def _winding(name: str, at: np.ndarray) -> list[object]:
    glyph = _letters("DejaVuSerif.ttf", 0, False)[string.ascii_letters.index("g")][0]
    (seconds,) = best_times(lambda: glyph.winding(at))
    return [name, 1e9 * seconds / len(at), "under 1,000"]


def _growth(count: int) -> list[object]:
    side = round((count / 4) ** 0.5)
    data = "".join(f"M{5 * i} {5 * j + i % 2}q3 -1 6 0v3q-3 1 -6 0z" for i in range(side) for j in range(side))
    path, start = lastbit.Path.from_svg(data), time.perf_counter()
    path.remove_overlaps()
    return [f"{len(path.table):,}", 1e6 * (time.perf_counter() - start) / len(path.table)]


def tables() -> Iterator[str]:
    fonts = [
        ("DejaVuSans.ttf", False),
        ("DejaVuSerif.ttf", False),
        ("STIXGeneralItalic.ttf", False),
        ("DejaVuSerif.ttf", True),
    ]
    columns = ["font", "lastbit", "skia-pathops", "ratio", "target"]
    yield table("The union of a letter and the next, µs", columns, [_unions(*font) for font in fonts])
    scattered = np.random.default_rng(1).uniform([100, -450], [1250, 1100], (200_000, 2))
    rows = [_winding("random", scattered), _winding("whole numbers", scattered.round())]
    yield table("Winding numbers round the letter g, ns a point", ["points", "lastbit", "target"], rows)
    yield table(
        "Removing the overlaps of a field of shapes", ["segments", "µs a segment"], map(_growth, (1e4, 1e5, 1e6))
    )
