"""The tutorial's figures, drawn from what its own examples compute."""

from collections.abc import Iterator
from contextlib import chdir
from fractions import Fraction
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Drawn

import lastbit
from experiments.pages import TUTORIAL, blocks

_DARK, _LIGHT, _ACCENT = "#0b6f78", "#a9d6d9", "#c8551b"


def _figure(height: float) -> Figure:
    return Figure(figsize=(9, height), layout="constrained")


def _thermocouple(page: SimpleNamespace) -> Figure:
    figure, at = _figure(3.3), np.linspace(-270, -1, 400)
    curve, errors = figure.subplots(1, 2)
    curve.plot(at, page.voltage(at), color=_DARK)
    curve.plot([-270, page.reading.value, page.reading.value], [-5.5, -5.5, -6.6], ":", color=_ACCENT)
    curve.plot(page.reading.value, -5.5, "o", color=_ACCENT)
    curve.text(page.reading.value + 10, -5.7, f"−5.5 mV is −{-page.reading.value:.3f} °C", color=_ACCENT)
    curve.set(title="The reference function", xlabel="°C", ylabel="mV", xlim=(-270, 0), ylim=(-6.6, 0))
    exact = [sum(Fraction(c) * Fraction(t) ** i for i, c in enumerate(page.printed)) for t in at]
    plain = np.polynomial.polynomial.polyval(at, page.voltage.coefficients)
    for label, values, colour in (("NumPy's polyval", plain, _ACCENT), ("lastbit", page.voltage(at), _DARK)):
        distances = [float(abs(Fraction(value) - true)) for value, true in zip(values, exact, strict=True)]
        errors.semilogy(at, distances, ".", markersize=3, color=colour, label=label)
    errors.set(title="Error against exact arithmetic", xlabel="°C", ylabel="mV", xlim=(-270, 0))
    errors.legend(markerscale=3)
    return figure


def _tide(page: SimpleNamespace) -> Figure:
    figure, at = _figure(3), np.linspace(0, 24, 600)
    axes, depths = figure.subplots(), page.depth(at)
    axes.fill_between(at, 3, depths, where=depths >= 3, interpolate=True, color=_LIGHT, label="deep enough")
    axes.axhline(3, color="grey", linestyle=":")
    axes.plot(at, depths, color=_DARK)
    axes.plot(page.hours, page.metres, ".", color=_DARK, markersize=8, label="measured")
    axes.plot(page.times, [3] * len(page.times), "o", color=_ACCENT, label="roots(level=3)")
    axes.plot(page.high_water.at, page.high_water.value, "^", color=_ACCENT, label="extrema().greatest")
    axes.set(xlabel="hours", ylabel="depth in metres", xlim=(0, 24), xticks=range(0, 25, 4))
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure


def _flattened(path: lastbit.Path) -> Drawn:
    """Matplotlib has no rational curves, so each segment is sampled."""
    at = np.linspace(0, 1, 30)
    return Drawn.make_compound_path(
        *(Drawn(np.concatenate([segment(at) for segment in each.segments]), closed=True) for each in path.contours)
    )


def _key(page: SimpleNamespace) -> Figure:
    figure = _figure(1.9)
    results = {"ring, blade": None, "ring | blade": page.key, "ring & blade": page.ring & page.blade}
    for axes, (title, result) in zip(figure.subplots(1, 3), results.items(), strict=True):
        for operand, colour in ((page.ring, _DARK), (page.blade, _ACCENT)):
            style = {"edgecolor": colour} if result is None else {"edgecolor": "#a9b0b4", "linestyle": ":"}
            axes.add_patch(PathPatch(_flattened(operand), fill=False, **style))
        if result is not None:
            axes.add_patch(PathPatch(_flattened(result), facecolor=_LIGHT, edgecolor=_DARK, linewidth=1.6))
        axes.set(xlim=(-12, 38), ylim=(11, -11), aspect="equal")
        axes.set_title(title, family="monospace")
        axes.set_axis_off()
    return figure


def _plate(page: SimpleNamespace) -> Figure:
    figure = _figure(3.3)
    fields = {
        "Donor": (page.donor, page.heat, page.moved.donor_integral),
        "Target": (page.target, page.moved.values, page.moved.target_integral),
        "Target, bounded": (page.target, page.bounded.values, page.bounded.target_integral),
    }
    levels = [-0.005, *np.arange(1, 12) / 10]
    for axes, (title, (mesh, values, total)) in zip(figure.subplots(1, 3), fields.items(), strict=True):
        filled = axes.tricontourf(*mesh.nodes.T, mesh.elements, values, levels, cmap="YlOrRd", extend="min")
        filled.set_cmap(filled.cmap.with_extremes(under="#7db7e8"))
        axes.triplot(*mesh.nodes.T, mesh.elements, color="#555555", linewidth=0.4)
        axes.set(title=title, xlabel=f"total {total:.14f}", aspect="equal", xticks=[], yticks=[])
    figure.colorbar(filled, ax=figure.axes, shrink=0.75, ticks=[0.5, 1], label="heat; blue is below −0.005")
    return figure


def _client(page: SimpleNamespace) -> Figure:
    figure = _figure(2.2)
    axes = figure.subplots()
    for x, name in ((1.1, "your program,\nwith lastbit_client"), (8.9, "lastbit serve")):
        axes.fill([x - 1, x + 1, x + 1, x - 1], [0, 0, 3, 3], facecolor=_LIGHT, edgecolor=_DARK)
        axes.text(x, 1.5, name, ha="center", va="center", size=11)
    messages = [
        ("once: /openapi.json, from which the client is generated", "<|-", "grey"),
        ('POST /v1/roots  {"exact_level": "-5.5", …}', "-|>", _DARK),
        (f'{{"roots": [{{"value": {page.reading.value!r}, …}}], …}}', "<|-", _DARK),
    ]
    for y, (text, style, colour) in zip((2.4, 1.3, 0.35), messages, strict=True):
        axes.annotate("", (7.85, y), (2.15, y), arrowprops={"arrowstyle": style, "color": colour})
        axes.text(5, y + 0.15, text, ha="center", family="monospace", size=9.5)
    axes.set(xlim=(0, 10), ylim=(-0.1, 3.1))
    axes.set_axis_off()
    return figure


def figures() -> Iterator[tuple[str, Figure]]:
    names: dict[str, object] = {}
    with TemporaryDirectory() as folder, chdir(folder):
        exec("\n".join(blocks(TUTORIAL, "python")), names)
    for draw in (_thermocouple, _tide, _key, _plate, _client):
        yield f"tutorial-{draw.__name__[1:]}", draw(SimpleNamespace(**names))
