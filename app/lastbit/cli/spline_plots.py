"""Pictures of splines and their roots."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lastbit.cli import plots, requests, spline_files
from lastbit.core.arrays import Doubles
from lastbit.formats.any_file import Body

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SAMPLES = 600
_SAMPLES_PER_SPAN = 8
_MOST_SPANS_DRAWN = 20_000
_MOST_KNOTS_MARKED = 100


def _breaks(body: Body, start: float, end: float) -> Doubles:
    knots = np.unique(np.array(body.get("knots") or body["breakpoints"], dtype=float))
    return np.concatenate([[start], knots[(start < knots) & (knots < end)], [end]])


def graph(shape: str, body: Body, start: float, end: float, samples: int = _SAMPLES) -> tuple[Doubles, Doubles]:
    """Parameters and values, span by span with NaN between, so that a jump shows as a gap."""
    breaks = _breaks(body, start, end)
    if len(breaks) > _MOST_SPANS_DRAWN:
        breaks, samples = breaks[[0, -1]], _MOST_SPANS_DRAWN * _SAMPLES_PER_SPAN
    count = max(_SAMPLES_PER_SPAN, 2 * samples // len(breaks))
    t = np.linspace(breaks[:-1], np.nextafter(breaks[1:], breaks[:-1]), count, axis=1)
    request = requests.without(body, "level") | {"at": t.ravel().tolist(), "include": []}
    values = requests.answer(f"evaluate/{shape}", request)["values"]
    ends = np.arange(count, t.size, count)
    return np.insert(t.ravel(), ends, np.nan), np.insert(values, ends, np.nan, axis=0)


def values(figure: Figure, shape: str, body: Body, at: Doubles, found: Doubles) -> None:
    ((start, end),) = spline_files.intervals_of(body, shape)
    t, line = graph(shape, body, at.min(initial=start), at.max(initial=end))
    # A drawing's flat curve has a third coordinate all the same.
    if shape == "spline_curve" and found.shape[1] == 3 and not np.array(body["control_points"])[:, 2].any():
        body, line, found = (
            body | {"control_points": np.array(body["control_points"])[:, :2]},
            line[:, :2],
            found[:, :2],
        )
    plots.on_line(figure, shape, body, (t, line), at, found, spline_files.PARAMETERS[shape])


def drawing(figure: Figure, curves: list[Body], points: list[Doubles]) -> None:
    """Seen from above."""
    axes = figure.subplots()
    for curve, found in zip(curves, points, strict=True):
        axes.plot(*traced(curve, samples=100).T[:2], color="C0", linewidth=1)
        axes.plot(*found.T[:2], "o", color="C3", markersize=3)
    axes.set(xlabel="x", ylabel="y")
    axes.set_aspect("equal", "datalim")


def traced(curve: Body, stretch: tuple[float, float] | None = None, samples: int = _SAMPLES) -> Doubles:
    start, end = stretch or spline_files.intervals_of(curve, "spline_curve")[0]
    return graph("spline_curve", curve, start, end, samples)[1]


def roots(figure: Figure, shape: str, body: Body, reply: Body) -> None:
    ((start, end),) = spline_files.intervals_of(requests.without(body, "level"), shape)
    level = float(body.get("level") or 0)
    axes = plots.graph_with_roots(figure, graph(shape, body, start, end), reply["roots"], level, "x")
    if len(breaks := _breaks(body, start, end)) <= _MOST_KNOTS_MARKED:
        axes.plot(breaks, np.zeros(len(breaks)), "^", color="0.4", transform=axes.get_xaxis_transform(), label="knots")
    if stretches := reply["stretches"]:
        starts, ends = np.transpose(stretches)
        axes.hlines([level] * len(stretches), starts, ends, "C3", linewidth=6, alpha=0.3, label="stretches")
    if jumps := reply["jumps"]:
        axes.plot(jumps, [level] * len(jumps), "x", color="C1", label="jumps")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(**plots.BESIDE)
