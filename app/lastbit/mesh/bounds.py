"""The ranges within which a transferred field's values are held."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.mesh.overlay import Overlay
from lastbit.mesh.projection import Projection

# Two elements that share less than this of the smaller only touch.
_TOUCHING = 1e-12
# An extension may pass the donor's whole range by this share of it: a truer boundary lies a little further out.
_MARGIN = 0.1
# An element is fitted without extrapolating if the covered part holds this share of each of its functions' squares.
_WELL_SEEN = 0.75


class Bounds(NamedTuple):
    """`[unknown, component]`, or only `[component]`."""

    least: Doubles
    most: Doubles


def whole_range(overlay: Overlay, local: Doubles, zero_outside: bool) -> Bounds:
    least, most = local.min(axis=(0, 1)), local.max(axis=(0, 1))
    if zero_outside and len(overlay.partly_covered):
        return Bounds(np.minimum(least, 0), np.maximum(most, 0))
    return Bounds(least, most)


def nearby_range(overlay: Overlay, projection: Projection, local: Doubles, zero_outside: bool) -> Bounds:
    """Of the donor elements that overlap each unknown's elements; where there is none, the whole range."""
    targets, donors = overlay.targets, overlay.donors
    real = overlay.pair_areas > _TOUCHING * np.minimum(overlay.target_areas[targets], overlay.donor_areas[donors])
    targets, donors, sides = targets[real], donors[real], []
    for pick, nothing, whole in zip(
        (np.minimum, np.maximum), (np.inf, -np.inf), whole_range(overlay, local, zero_outside), strict=True
    ):
        columns = []
        for values in pick.reduce(local, axis=1).T:
            by_element, by_unknown = np.full(len(overlay.counts), nothing), np.full(projection.count, nothing)
            pick.at(by_element, targets, values[donors])
            if zero_outside:
                by_element[overlay.partly_covered] = pick(by_element[overlay.partly_covered], 0)
            pick.at(by_unknown, projection.unknowns.ravel(), np.repeat(by_element, projection.unknowns.shape[1]))
            columns.append(by_unknown)
        side = np.column_stack(columns)
        sides.append(np.where(np.isfinite(side), side, whole))
    return Bounds(*sides)


def held_near(overlay: Overlay, projection: Projection, local: Doubles, found: Doubles) -> Doubles:
    """A fit, with the values that it extrapolates cut back to the nearby range widened by its own width."""
    seen, whole = (np.einsum("eii->ei", masses) for masses in (projection.masses, projection.whole_masses))
    free = np.zeros(projection.count, bool)
    free[projection.unknowns[(seen >= _WELL_SEEN * whole).all(axis=1)]] = True
    least, most = nearby_range(overlay, projection, local, False)
    lowest, highest = whole_range(overlay, local, False)
    width, margin = most - least, _MARGIN * (highest - lowest)
    held = np.clip(found, np.maximum(least - width, lowest - margin), np.minimum(most + width, highest + margin))
    return np.where(free[:, None], found, held)
