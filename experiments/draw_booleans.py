"""The four booleans of a glyph and a ring."""

from collections.abc import Iterator

from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Drawn
from matplotlib.textpath import TextPath

import lastbit

_LETTERS = {Drawn.MOVETO: "M", Drawn.LINETO: "L", Drawn.CURVE3: "Q", Drawn.CURVE4: "C"}
_CODES = {2: Drawn.LINETO, 3: Drawn.CURVE3, 4: Drawn.CURVE4}


def _read(drawn: Drawn) -> lastbit.Path:
    steps = drawn.iter_segments(simplify=False)
    data = ("Z" if code == Drawn.CLOSEPOLY else _LETTERS[code] + " ".join(map(str, xy)) for xy, code in steps)
    return lastbit.Path.from_svg("".join(data))


def _drawn(path: lastbit.Path) -> Drawn:
    points, codes = [], []
    for contour in path.contours:
        points.append(contour.segments[0].control_points[0])
        codes.append(Drawn.MOVETO)
        for segment in contour.segments:
            points.extend(segment.control_points[1:])
            codes.extend([_CODES[len(segment.control_points)]] * (len(segment.control_points) - 1))
    return Drawn(points, codes)


def figures() -> Iterator[tuple[str, Figure]]:
    a = _read(TextPath((0, 0), "&", size=100, prop="DejaVu Serif:bold"))
    b = _read(Drawn.circle((70, 40), 32)) - _read(Drawn.circle((70, 40), 18))
    figure = Figure(figsize=(12, 2.9), layout="constrained")
    results = {"a | b": a | b, "a & b": a & b, "a - b": a - b, "a ^ b": a ^ b}
    for panel, (title, result) in zip(figure.subplots(1, 4), results.items(), strict=True):
        for operand in (a, b):
            panel.add_patch(PathPatch(_drawn(operand), fill=False, edgecolor="#a9b0b4", linestyle=":"))
        panel.add_patch(PathPatch(_drawn(result), facecolor="#a9d6d9", edgecolor="#0b6f78", linewidth=1.6))
        panel.set(xlim=(0, 106), ylim=(-4, 78), aspect="equal")
        panel.set_title(title, family="monospace", size=15)
        panel.set_axis_off()
    yield "booleans", figure
