"""Intersections between the segments of real letters, given as Python lists of mixed degrees."""

import itertools
import string
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import bezier
import matplotlib
import numpy as np
from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.path import Path as Outline

import lastbit
from benchmarks.measure import best_times, figure, table, versus

Segment = list[list[float]]
Pairs = list[tuple[Segment, Segment]]


def _fonts() -> Iterator[Path]:
    """One with quadratic curves, and one with cubics where URW's fonts are installed."""
    yield Path(matplotlib.get_data_path()) / "fonts/ttf/DejaVuSans.ttf"
    yield from [path for path in map(Path, findSystemFonts()) if path.name == "NimbusRoman-Regular.otf"][:1]


def _segments(font: FT2Font, letter: str) -> list[Segment]:
    """In the font's own units."""
    font.load_char(ord(letter), LoadFlags.NO_SCALE)
    vertices, codes = font.get_path()
    nets = [curve.control_points for curve, _ in Outline(vertices * 64, codes).iter_bezier()]
    return [net.tolist() for net in nets if np.ptp(net, axis=0).any()]


def _boxes_meet(a: Segment, b: Segment) -> bool:
    axes = zip(zip(*a, strict=True), zip(*b, strict=True), strict=True)
    return all(min(u) <= max(v) and min(v) <= max(u) for u, v in axes)


def _cases(path: Path) -> Iterator[tuple[str, Pairs]]:
    font = FT2Font(str(path))
    letters = [_segments(font, letter) for letter in string.ascii_letters + string.digits]
    within = [pair for letter in letters for pair in itertools.combinations(letter, 2)]
    across = [pair for a, b in itertools.pairwise(letters) for pair in itertools.product(a, b)]
    for name, pairs in (("within a letter", within), ("a letter over the next", across)):
        yield name, pairs
        yield f"{name}, boxes that meet", [pair for pair in pairs if _boxes_meet(*pair)]


def _row(pairs: Pairs) -> list[object]:
    curves = [[bezier.Curve.from_nodes(np.array(net).T) for net in pair] for pair in pairs]

    def peer() -> None:
        for first, second in curves:
            try:
                first.intersect(second, verify=False)
            except NotImplementedError:
                continue

    batch = partial(lastbit.intersect_curves, *map(list, zip(*pairs, strict=True)))
    ours, theirs = best_times(batch, peer)
    each = 1e6 / len(pairs)
    return [ours * each, figure(theirs * each), *versus(theirs / ours, 3), f"{batch().exact_pairs / len(pairs):.3%}"]


def outline_table() -> str:
    return table(
        "Pairs from font outlines, as lists, µs each",
        ["font", "pairs", "lastbit", "bezier", "ratio", "target", "left to Python (target: under 1%)"],
        ([path.stem, name, *_row(pairs)] for path in _fonts() for name, pairs in _cases(path)),
    )
