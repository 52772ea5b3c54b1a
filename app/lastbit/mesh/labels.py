"""Moves labels, such as materials' numbers, which must never be averaged."""

from __future__ import annotations

from typing import Any

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.fields import Location
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.overlay import Orders, Overlay
from lastbit.mesh.projection import places_of_functions


def moved_labels(
    overlay: Overlay, donor: Mesh, target: Mesh, labels: Any, source: Location, wanted: Location, orders: Orders
) -> tuple[Any, tuple[str, ...]]:
    """Labels in the target's layout, with the components last, and notes. A vector's components stay together."""
    distinct, numbers = np.unique(labels.reshape(-1, labels.shape[-1]), axis=0, return_inverse=True)
    numbers = numbers.ravel()
    if source is not Location.ELEMENT:
        found = numbers[_nearest(donor, source, orders[0], _places(target, wanted, orders[1]))]
        return distinct[found].reshape(*target.layout(wanted, orders[1]), -1), ()
    receivers, givers, areas = overlay.targets, numbers[overlay.donors], overlay.pair_areas
    if wanted is Location.NODE:
        cells = target.cells
        used = (np.arange(cells.shape[1]) < target.widths()[:, None])[receivers]
        givers, areas = np.repeat(givers, used.sum(axis=1)), np.repeat(areas, used.sum(axis=1))
        receivers = cells[receivers][used]
    place = Location.NODE if wanted is Location.NODE else Location.ELEMENT
    found = _most_covering(receivers, givers, areas, target.layout(place)[0])
    if (outside := found < 0).any():
        found[outside] = numbers[_nearest(donor, source, None, _places(target, place, None)[outside])]
        note = f"{outside.sum():,} of the target's {place}s touch no donor element, and take the nearest one's label"
        return _spread(distinct, found, target, wanted, orders[1]), (note,)
    return _spread(distinct, found, target, wanted, orders[1]), ()


def _spread(distinct: Any, found: Indices, target: Mesh, wanted: Location, order: int | None) -> Any:
    each = np.repeat(found, target.widths(order)) if wanted is Location.ELEMENT_NODE else found
    return distinct[each].reshape(*target.layout(wanted, order), -1)


def _most_covering(receivers: Indices, labels: Indices, areas: Doubles, count: int) -> Indices:
    """For each receiver the label with the most area, or -1. Of labels that cover equally, the least."""
    stride = int(labels.max(initial=0)) + 1
    keys, inverse = np.unique(receivers * stride + labels, return_inverse=True)
    covered = np.bincount(inverse.ravel(), areas, len(keys))
    receivers, labels = np.divmod(keys, stride)
    most = np.zeros(count)
    np.maximum.at(most, receivers, covered)
    # Rounding is not left to choose between two halves.
    winning = (covered >= (1 - 1e-12) * most[receivers]) & (covered > 0)
    found = np.full(count, stride)
    np.minimum.at(found, receivers[winning], labels[winning])
    return np.where(found < stride, found, -1)


def _places(mesh: Mesh, location: Location, order: int | None) -> Doubles:
    """Where each value sits. Those at `element_node` are drawn a little into their element, to tell the sides apart."""
    if location is Location.NODE:
        return mesh.nodes
    own = places_of_functions(mesh, mesh.nodes, order)
    centres = (own / mesh.widths(order)[:, None, None]).sum(axis=1)
    if location is Location.ELEMENT:
        return np.asarray(centres)
    return np.asarray(mesh.unpadded(0.999 * own + 0.001 * centres[:, None], order).reshape(-1, 2))


def _nearest(donor: Mesh, location: Location, order: int | None, places: Doubles) -> Indices:
    from scipy.spatial import KDTree

    own = _places(donor, location, order)
    used = np.unique(donor.cells) if location is Location.NODE else np.arange(len(own))
    size = max(np.abs(own[used]).max(), np.abs(places).max())
    return np.asarray(used[KDTree(own[used] / size).query(places / size)[1]])
