"""A picture of fields before and after a transfer."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lastbit import Field, Mesh
from lastbit.cli.plots import literal
from lastbit.core import reference_element
from lastbit.core.arrays import Doubles

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import Figure

_MOST_FIELDS = 4
# Past this, edges would hide the field.
_MOST_OUTLINED = 3000


def fields(figure: Figure, donor: Mesh, target: Mesh) -> None:
    names = list(target.fields)[:_MOST_FIELDS]
    figure.set_size_inches(9, 4 * len(names))
    if len(names) < len(target.fields):
        figure.suptitle(f"the first {len(names)} of {len(target.fields)} fields")
    for name, row in zip(names, figure.subplots(len(names), 2, squeeze=False, sharex=True, sharey=True), strict=True):
        sizes = [_by_element_node(mesh, mesh.fields[name]) for mesh in (donor, target)]
        limits = min(each.min() for each in sizes), max(each.max() for each in sizes)
        for role, mesh, numbers, axes in zip(("donor", "target"), (donor, target), sizes, row, strict=True):
            colours = _draw(axes, mesh, numbers, limits)
            axes.set(title=f"{literal(name)} on the {role}", aspect="equal")
        figure.colorbar(colours, ax=row)


def _by_element_node(mesh: Mesh, field: Field) -> Doubles:
    """A vector is shown by its length."""
    values = field.values
    if values.ndim > len(mesh.layout(field.location)):
        values = np.linalg.norm(values, axis=-1)
    if field.location == "node":
        values = values[mesh.elements]
    return np.broadcast_to(values.reshape(len(mesh.elements), -1), mesh.elements.shape)


def _draw(axes: Axes, mesh: Mesh, values: Doubles, limits: tuple[float, float]) -> ScalarMappable:
    """Each element is cut into small straight triangles, so that curved edges show."""
    from matplotlib.tri import Triangulation

    outlined = len(mesh.elements) <= _MOST_OUTLINED
    n = 6 if outlined else 1
    index = {place: k for k, place in enumerate((i, j) for j in range(n + 1) for i in range(n + 1 - j))}
    corners = [((i, j), (i + 1, j), (i, j + 1)) for i, j in index]
    corners += [((i + 1, j), (i + 1, j + 1), (i, j + 1)) for i, j in index]
    small = np.array([[index[place] for place in three] for three in corners if set(three) <= index.keys()])
    weights = reference_element.shape_functions(mesh.order, np.array([(n - i - j, i, j) for i, j in index]) / n)
    points = weights @ mesh.nodes[mesh.elements]
    triangles = (small + len(index) * np.arange(len(points))[:, None, None]).reshape(-1, 3)
    x, y = points.reshape(-1, 2).T
    if outlined:
        rim = [(i, 0) for i in range(n)] + [(n - i, i) for i in range(n)] + [(0, n - i) for i in range(n + 1)]
        edges = np.pad(points[:, [index[place] for place in rim]], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
        axes.plot(*edges.reshape(-1, 2).T, color="black", linewidth=0.3)
    colours = (values @ weights.T).ravel()
    return axes.tripcolor(Triangulation(x, y, triangles), colours, vmin=limits[0], vmax=limits[1], rasterized=True)
