"""Pictures of values, roots, errors and intersections. matplotlib is imported only to draw."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lastbit import Curve, InputError, Root
from lastbit.cli import requests
from lastbit.core.arrays import Doubles
from lastbit.core.errors import shortened
from lastbit.exact.numbers import exact_number
from lastbit.formats.any_file import Body

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_LABELS = 12
BESIDE: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "fontsize": "small"}


def rendered(draw: Callable[[Figure], None], suffix: str) -> bytes:
    from matplotlib.figure import Figure

    picture = io.BytesIO()
    # A glyph that the font lacks is not worth a page of warnings.
    with warnings.catch_warnings(action="ignore"):
        try:
            figure = Figure(figsize=(8, 5), dpi=120, layout="constrained")
            draw(figure)
            figure.savefig(picture, format=suffix)
        except (ValueError, OverflowError) as error:
            raise InputError(f"cannot be drawn: {shortened(error, 120)}", "--plot") from None
    return picture.getvalue()


def literal(name: str) -> str:
    """matplotlib reads what stands between dollar signs as a formula."""
    return shortened(name).replace("$", r"\$")


def axis_names(count: int) -> list[str]:
    return list("xyz"[:count]) if count <= 3 else [str(axis) for axis in range(count)]


def _variable(body: Body) -> str:
    return "x" if body.get("domain") else "t"


def _graph(shape: str, body: Body, start: float, end: float) -> tuple[Doubles, Doubles]:
    t = np.linspace(start, end, 600)
    request: Body = requests.without(body, "interval", "level", "exact_level") | {"at": t.tolist(), "include": []}
    return t, requests.answer(f"evaluate/{shape}", request)["values"]


def values(figure: Figure, shape: str, body: Body, at: Doubles, found: Doubles, parameters: str) -> None:
    if len(parameters) == 2:
        names, columns = _named_columns(found)
        figure.set_size_inches(2 + 3.5 * min(len(names), 3), 4)
        for name, column, axes in zip(
            names, columns.T, figure.subplots(1, min(len(names), 3), squeeze=False)[0], strict=False
        ):
            figure.colorbar(axes.scatter(at[:, 0], at[:, 1], c=column), ax=axes)
            axes.set(xlabel=parameters[0], ylabel=parameters[1], title=name)
        return
    # Many parameters show a range of their own, such as the noise near a root.
    ends = at.ravel() if len(at) > 9 and np.ptp(at) > 0 else np.append(at, body.get("domain") or [0, 1])
    on_line(figure, shape, body, _graph(shape, body, ends.min(), ends.max()), at, found, _variable(body))


def _named_columns(found: Doubles) -> tuple[list[str], Doubles]:
    return (["value"], found[:, None]) if found.ndim == 1 else (axis_names(found.shape[1]), found)


def on_line(
    figure: Figure, shape: str, body: Body, graph: tuple[Doubles, Doubles], at: Doubles, found: Doubles, variable: str
) -> None:
    """The values `found`, on the line of a shape in one variable."""
    axes, (t, line), (names, found) = figure.subplots(), graph, _named_columns(found)
    dimension = len(names)
    if dimension == 2:
        if not body.get("derivative"):
            axes.plot(*np.transpose(body["control_points"]), "s--", color="0.7", label="control points")
        axes.plot(*line.T, label="curve")
        axes.plot(*found.T, "o", color="C3", label="values")
        axes.set(xlabel="x", ylabel="y")
        axes.set_aspect("equal", "datalim")
    else:
        axes.plot(t, line, label=names if line.ndim > 1 and dimension > 1 else shape)
        axes.plot(np.repeat(at, dimension), found.ravel(), "o", color="C3", markersize=4, label="values")
        axes.set(xlabel=variable, ylabel="derivative" if body.get("derivative") else "value")
    axes.legend(**BESIDE)


def roots(figure: Figure, body: Body, found: list[Root], interval: Sequence[float] | None) -> None:
    places = [root.value for root in found]
    level = float(exact_number(body.get("exact_level") or body.get("level") or 0))
    if interval is None:
        shown = [*places, *(body.get("domain") or ())]
        low, high = min(shown, default=0), max(shown, default=0)
        margin = (high - low) / 10 or max(1, abs(low) / 10)
        interval = low - margin, high + margin
    graph_with_roots(figure, _graph("polynomial", body, interval[0], interval[1]), found, level, _variable(body))


def graph_with_roots(
    figure: Figure, graph: tuple[Doubles, Doubles], found: list[Root], level: float, variable: str
) -> Axes:
    axes, places = figure.subplots(), [root.value for root in found]
    axes.axhline(level, color="0.7")
    axes.plot(*graph)
    axes.plot(places, np.full(len(places), level), "o", color="C3")
    for root in found:
        if root.multiplicity > 1:
            axes.annotate(f"multiplicity {root.multiplicity}", (root.value, level), (4, 8), textcoords="offset points")
    axes.set(xlabel=variable, ylabel="value", title=f"distinct roots: {len(found)}")
    return axes


def complex_plane(figure: Figure, points: Any, title: str, multiplicities: Sequence[int] = ()) -> None:
    axes = figure.subplots()
    axes.axhline(0, color="0.7")
    axes.axvline(0, color="0.7")
    axes.plot(*np.reshape(points, (-1, 2)).T, "o", color="C3", markersize=4)
    for point, multiplicity in zip(points, multiplicities, strict=False):
        if multiplicity > 1:
            axes.annotate(f"multiplicity {multiplicity}", point, (4, 8), textcoords="offset points")
    axes.set(xlabel="real part", ylabel="imaginary part", title=title)
    axes.set_aspect("equal", "datalim")


def patches(figure: Figure, points: list[Doubles]) -> None:
    axes: Any = figure.add_subplot(projection="3d")
    for each in points:
        axes.plot(*each.T, ".", markersize=3)
    axes.set(xlabel="x", ylabel="y", zlabel="z", aspect="equal")


def errors(figure: Figure, at: Doubles, methods: list[Body]) -> None:
    axes = figure.subplots()
    x = at[:, 0] if at.shape[1] == 1 else np.arange(len(at))
    order, families = np.argsort(x), list(dict.fromkeys(method["method"] for method in methods))
    for method in methods:
        k, sizes = method.get("k"), method["errors"][order]
        label = method["method"] + (f", k = {k}" if k else "") + ("" if sizes.any() else " (exact)")
        style = f"{'.ox+^vsd*'[k or 0]}-C{families.index(method['method'])}"
        axes.plot(x[order], np.where(sizes > 0, sizes, np.nan), style, fillstyle="none", linewidth=0.7, label=label)
    if any(method["errors"].any() for method in methods):
        axes.set_yscale("log")
    axes.set(xlabel="t" if at.shape[1] == 1 else "point", ylabel="error, where it is not zero")
    axes.legend(**BESIDE)


def meetings(
    figure: Figure,
    curves: dict[str, list[Any]],
    results: list[Body],
    stretches: list[tuple[Any, Any]],
    trace: Callable[[Any, Any, int], Doubles],
    y_down: bool = False,
) -> None:
    """`curves` holds curves by name, and `stretches` curves with a range of the parameter.

    `trace(curve, range or None, count)` gives a curve's points.
    """
    axes = figure.subplots()
    entries = []
    for name, parts in curves.items():
        if parts:
            entries.append(
                (axes.plot(*_traced([(part, None) for part in parts], trace), linewidth=1)[0], literal(name))
            )
    entries = entries if len(entries) <= _MOST_LABELS else []
    if stretches:
        entries.append(
            (axes.plot(*_traced(stretches, trace), color="C3", linewidth=6, alpha=0.3)[0], "overlap or contact")
        )
    found = [each for result in results for each in result["points"]]
    of_paths = bool(found) and hasattr(found[0], "crosses")
    field, *labels = ("crosses", "crossing", "touch") if of_paths else ("transversal", "transversal", "tangent")
    for wanted, style, label in zip((True, False), ("ko", "rD"), labels, strict=True):
        if points := [each.point for each in found if getattr(each, field) == wanted]:
            entries.append((axes.plot(*np.transpose(points), style, markersize=4)[0], label))
    axes.set(xlabel="x", ylabel="y")
    axes.set_aspect("equal", "datalim")
    if y_down:
        axes.invert_yaxis()
    if entries:
        axes.legend(*zip(*entries, strict=True), **BESIDE)


def along_bezier(net: tuple[Any, Any], stretch: Any, count: int) -> Doubles:
    """`net` holds the control points and the weights."""
    start, end = stretch or (0, 1)
    return Curve(*net).evaluate(np.linspace(start, end, count), include=()).values


def _traced(parts: list[tuple[Any, Any]], trace: Callable[[Any, Any, int], Doubles]) -> Doubles:
    """The x and y of one line, broken between the parts."""
    count = 200 if len(parts) < 100 else 20
    lines = [trace(curve, stretch, count) for curve, stretch in parts]
    return np.vstack([rows for line in lines for rows in (line, [np.nan, np.nan])]).T
