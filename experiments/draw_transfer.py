"""The figures on transfer between meshes."""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np
from matplotlib.figure import Figure

import lastbit
from experiments import hermes_transfer
from experiments.drawing import MARKERS, panels
from lastbit.core.arrays import Doubles
from lastbit.exact.triangle_nets import edge_indices


def _outline(edges: Iterable[Doubles]) -> Doubles:
    return np.concatenate([lastbit.Curve(edge).evaluate(np.linspace(0, 1, 20)).values for edge in edges]).T


def _common_refinement() -> Figure:
    figure, axes = panels(1, 3)
    pair = [[mesh.triangle(i) for i in range(len(mesh.elements))] for mesh in hermes_transfer.meshes(2)]
    for panel, triangles, colour in zip(axes, pair, ("#cfe3f5", "#d5ecd0"), strict=False):
        for triangle in triangles:
            panel.fill(
                *_outline(triangle.control_points[edge] for edge in edge_indices(2)),
                colour,
                edgecolor="k",
                linewidth=0.8,
            )
    regions = (region for a, b in product(*pair) for region in a.intersect(b).regions)
    for i, region in enumerate(regions):
        axes[2].fill(
            *_outline(edge.control_points for edge in region.edges),
            f"C{i % 10}",
            alpha=0.6,
            edgecolor="k",
            linewidth=0.5,
        )
    for panel, title in zip(axes, ("Donor", "Target", "Their common refinement"), strict=True):
        panel.set(title=title, aspect="equal", xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), xticks=[], yticks=[])
    return figure


def _convergence() -> Figure:
    figure, axes = panels(1, 3)
    for order in (1, 2, 3):
        for panel, (name, errors) in zip(axes, hermes_transfer.errors(order).items(), strict=True):
            rate = f"order {np.log2(errors[-2] / errors[-1]):.2f}" if errors[-1] > 1e-13 else "exact"
            panel.semilogy(errors, MARKERS[order - 1] + "-", label=f"p = {order}: {rate}")
            panel.set(title=name, xlabel="refinements", ylabel="relative L² error", xticks=range(5))
            panel.legend(fontsize="small")
    return figure


def figures() -> Iterator[tuple[str, Figure]]:
    yield "common-refinement", _common_refinement()
    yield "convergence", _convergence()
