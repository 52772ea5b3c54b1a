"""A node that no element uses, such as an arc's centre, has no shape function. It takes the donor's value there."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.mesh.layers import overlay_with_layers
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.nearby import boxes_of, near
from lastbit.mesh.overlay import Part
from lastbit.mesh.projection import places_of_functions

# Its centroid is the origin.
_PROBE = np.array([[1.0, 0.0], [0.0, 1.0], [-1.0, -1.0]])


class Probes(NamedTuple):
    nodes: Indices
    #: Sparse, `[node, donor element times function]`, with rows that sum to 1. None if there is no such node.
    weights: Any

    def values(self, local: Doubles, bounded: bool) -> Doubles:
        """From `[donor element, function, component]` to `[node, component]`."""
        flat = local.reshape(-1, local.shape[2])
        read, starts = flat[self.weights.indices], self.weights.indptr[:-1]
        found: Doubles = self.weights @ flat
        least, most = np.minimum.reduceat(read, starts), np.maximum.reduceat(read, starts)
        return np.where(bounded | (least == most), np.clip(found, least, most), found)


def probes(donor: Mesh, target: Mesh, order: int | None, isoparametric: bool, exponent: int) -> Probes:
    """The mean over a minute triangle round each unused node, or outside the donor its nearest value."""
    used = np.zeros(len(target.nodes), bool)
    used[target.cells] = True
    if not len(nodes := np.flatnonzero(~used)):
        return Probes(nodes, None)
    from scipy.sparse import csr_array
    from scipy.spatial import KDTree

    points, widths, boxes = target.nodes[nodes], donor.widths(order), boxes_of(donor)
    widest = int(widths.max())
    functions = np.flatnonzero(np.arange(widest) < widths[:, None])
    places = places_of_functions(donor, donor.nodes, order).reshape(-1, 2)[functions]
    size = max(np.abs(places).max(), np.abs(points).max())
    nearest = functions[KDTree(places / size, balanced_tree=False, compact_nodes=False).query(points / size)[1]]
    radii = np.maximum(
        2.0**-38 * np.ptp(boxes[nearest // widest], axis=1).min(axis=1), 2.0**-48 * np.abs(points).max(axis=1)
    )

    within = np.flatnonzero(((points >= boxes[:, 0].min(axis=0)) & (points <= boxes[:, 1].max(axis=0))).all(axis=1))
    corners = points[within, None] + radii[within, None, None] * _PROBE
    around = near(boxes, np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1))
    rows, columns, weights = np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0)
    if len(around):
        triangles = np.arange(3 * len(within)).reshape(-1, 3)
        part = Part(corners.reshape(-1, 2), triangles, np.empty((0, 4), np.int64), None)
        overlay = overlay_with_layers(Part.of(donor, order).only(around), part, isoparametric, exponent)
        hit = (overlay.covered_areas > 1e-3 * overlay.target_areas)[overlay.targets]
        integrals, elements = overlay.blocks[hit].sum(axis=1), around[overlay.donors[hit]]
        pairs, own = np.nonzero(np.arange(integrals.shape[1]) < widths[elements, None])
        rows, columns = within[overlay.targets[hit]][pairs], elements[pairs] * widest + own
        weights = integrals[pairs, own] / np.bincount(rows, integrals[pairs, own])[rows]
    outside = np.setdiff1d(np.arange(len(nodes)), rows)
    entries = (
        np.append(weights, np.ones(len(outside))),
        (np.append(rows, outside), np.append(columns, nearest[outside])),
    )
    return Probes(nodes, csr_array(entries, shape=(len(nodes), donor.count * widest)))
