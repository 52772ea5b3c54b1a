"""What the figures share."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from experiments.inputs import U
from lastbit.core.arrays import Doubles

MARKERS = "osv^D"
_FLOOR, _CEILING = 1e-18, 1e2


def panels(rows: int, columns: int) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(max(4.2 * columns, 6), 3.6 * rows), layout="constrained")
    return figure, list(np.ravel(figure.subplots(rows, columns)))


def plot_errors(axes: Axes, conditions: Doubles, errors: Doubles, label: str, series: int) -> None:
    """Errors off the scale are drawn at its ends."""
    shown = np.clip(errors, _FLOOR, _CEILING)
    axes.loglog(conditions, shown, MARKERS[series], color=f"C{series}", markersize=3.5, fillstyle="none", label=label)


def error_axes(axes: Axes, title: str) -> None:
    axes.axhline(U, color="grey", linestyle=":", linewidth=1)
    axes.set(title=title, xlabel="condition number", ylabel="relative error", ylim=(_FLOOR / 3, _CEILING * 3))
    axes.legend(fontsize="small")
