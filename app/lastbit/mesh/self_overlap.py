"""Refuses a target whose elements overlap each other, since each of them would take the same mass."""

from __future__ import annotations

import numpy as np

from lastbit.core.arrays import Indices
from lastbit.core.errors import InputError
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.overlay import MOST_OVERLAP, Overlay, Part

# Rounding explains this share of a donor element.
_NOTICEABLE = 1e-9


def check_no_overlap(target: Mesh, overlay: Overlay, exponent: int) -> None:
    """Only a donor element that is covered more than once, or not wholly, can hide an overlap."""
    covered = np.bincount(overlay.donors, overlay.pair_areas, len(overlay.donor_areas))
    doubtful = np.abs(covered - overlay.donor_areas) > _NOTICEABLE * overlay.donor_areas
    suspects = np.unique(overlay.targets[doubtful[overlay.donors]])
    if len(suspects) < 2:
        return
    some = _part(target, suspects)
    own = Overlay.of(some, some, True, exponent)
    shares = own.pair_areas / np.minimum(own.target_areas[own.targets], own.donor_areas[own.donors])
    shares[own.targets == own.donors] = 0
    if len(shares) and shares[worst := int(shares.argmax())] > MOST_OVERLAP:
        first, second = sorted(suspects[[own.targets[worst], own.donors[worst]]].tolist())
        names = " and ".join(_named(target, element) for element in (first, second))
        raise InputError(f"its elements overlap each other: {names} share {shares[worst]:.0%} of the smaller", "target")


def _part(mesh: Mesh, elements: Indices) -> Part:
    triangles = len(mesh.elements)
    chosen = (
        mesh.elements[elements[elements < triangles]],
        mesh.quadrilaterals[elements[elements >= triangles] - triangles],
    )
    return Part(mesh.nodes, *chosen, None)


def _named(mesh: Mesh, element: int) -> str:
    if mesh.source is not None:
        return f"element {mesh.source.element_tags[element]}"
    triangles = len(mesh.elements)
    return f"elements[{element}]" if element < triangles else f"quadrilaterals[{element - triangles}]"
