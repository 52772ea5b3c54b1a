"""A picture of fields before and after a transfer."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lastbit import Field, Mesh
from lastbit.cli.plots import literal
from lastbit.core.arrays import Doubles, Indices

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import Figure

_MOST_FIELDS = 4
# Past this, edges would hide the field.
_MOST_OUTLINED = 3000


class _Pieces(NamedTuple):
    """Elements cut into small straight triangles, so that curved edges show."""

    points: Doubles
    values: Doubles
    triangles: Indices
    #: The points along each element's edges, with NaN between elements.
    outlines: Doubles


def fields(figure: Figure, donor: Mesh, target: Mesh) -> None:
    names = list(target.fields)[:_MOST_FIELDS]
    figure.set_size_inches(9, 4 * len(names))
    if len(names) < len(target.fields):
        figure.suptitle(f"the first {len(names)} of {len(target.fields)} fields")
    for name, row in zip(names, figure.subplots(len(names), 2, squeeze=False, sharex=True, sharey=True), strict=True):
        both = [list(_pieces(mesh, mesh.fields[name])) for mesh in (donor, target)]
        values = np.concatenate([block.values for blocks in both for block in blocks])
        # A level field gets one colour, not a picture of its rounding errors.
        margin = max(1e-9 * np.abs(values).max() - np.ptp(values), 0) if values.any() else 1
        limits = values.min() - margin, values.max() + margin
        for role, blocks, axes in zip(("donor", "target"), both, row, strict=True):
            colours = [_draw(axes, block, limits) for block in blocks]
            axes.set(title=f"{literal(name)} on the {role}", aspect="equal")
        figure.colorbar(colours[0], ax=row)


def _pieces(mesh: Mesh, field: Field) -> Iterator[_Pieces]:
    """Of the triangles, and of the quadrilaterals. A vector is shown by its length."""
    values = np.asarray(field.values, np.float64)
    if values.ndim > len(mesh.layout(field.location, field.order)):
        values = np.hypot.reduce(values, axis=-1, initial=0)
    local = values[mesh.cells] if field.location == "node" else values
    local = mesh.padded(local, field.order) if field.location == "element_node" else local
    outlined = mesh.count <= _MOST_OUTLINED
    parts = np.split(local, [len(mesh.blocks[0][1])])
    for (geometry, indices), functions, own in zip(mesh.blocks, mesh.types(field.order), parts, strict=False):
        places, small, rim = _lattice(geometry.corners, 6 if outlined else 1)
        points = geometry.values(places) @ mesh.nodes[indices]
        if field.location == "element":
            colours = np.repeat(own, len(places))
        else:
            colours = (own[:, : functions.width] @ functions.values(places).T).ravel()
        triangles = (small + len(places) * np.arange(len(points))[:, None, None]).reshape(-1, 3)
        edges = np.pad(points[: None if outlined else 0, rim], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
        yield _Pieces(points.reshape(-1, 2), colours, triangles, edges.reshape(-1, 2))


def _lattice(corners: int, n: int) -> tuple[Doubles, Indices, list[int]]:
    """The reference element in n steps a side: its points, its small triangles, and the way around it."""
    places = ((i, j) for j in range(n + 1) for i in range(n + 1) if corners == 4 or i + j <= n)
    index = {place: k for k, place in enumerate(places)}
    halves = [((i, j), (i + 1, j), (i, j + 1)) for i, j in index]
    halves += [((i + 1, j), (i + 1, j + 1), (i, j + 1)) for i, j in index]
    small = np.array([[index[place] for place in three] for three in halves if set(three) <= index.keys()])
    far = [(n - i, i) for i in range(n)]
    if corners == 4:
        far = [(n, i) for i in range(n)] + [(n - i, n) for i in range(n)]
    rim = [(i, 0) for i in range(n)] + far + [(0, n - i) for i in range(n + 1)]
    return np.array(list(index)) / n, small, [index[place] for place in rim]


def _draw(axes: Axes, pieces: _Pieces, limits: tuple[float, float]) -> ScalarMappable:
    from matplotlib.tri import Triangulation

    axes.plot(*pieces.outlines.T, color="black", linewidth=0.3)
    triangulation = Triangulation(pieces.points[:, 0], pieces.points[:, 1], pieces.triangles)
    return axes.tripcolor(triangulation, pieces.values, vmin=limits[0], vmax=limits[1], rasterized=True)
