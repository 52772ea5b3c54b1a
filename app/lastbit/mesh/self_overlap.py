"""Finds elements of one mesh that overlap each other, since each of them would take or give the same mass."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Indices
from lastbit.core.errors import InputError, LastbitError, shortened
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.nearby import boxes_of, near
from lastbit.mesh.overlay import Overlay, Part

#: Rounding explains this share of an element.
NOTICEABLE = 1e-7
# A multiple of an edge's first derivative, from its nodes less the first.
_SLOPES = {1: [1.0], 2: [4.0, -1.0], 3: [18.0, -9.0, 2.0]}


class Overlap(NamedTuple):
    #: Of the smaller element.
    share: float
    #: Names the two elements and the share.
    words: str


def worst_overlap(mesh: Mesh, exponent: int) -> Overlap | None:
    """Where a mesh covers the plane twice, the rim of that region is made of free edges, which lie in the overlap."""
    rim, boxes = _with_free_edges(mesh, exponent), boxes_of(mesh)
    if not len(rim):
        return None
    around = near(boxes, boxes[rim])
    whole = Part.of(mesh, 0 if mesh.order == 1 and len(mesh.quadrilaterals) else None)
    own = Overlay.of(whole.only(around), whole.only(rim), True, exponent)
    firsts, seconds = rim[own.targets], around[own.donors]
    shares = own.pair_areas / np.minimum(own.target_areas[own.targets], own.donor_areas[own.donors])
    shares[firsts == seconds] = 0
    if not len(shares) or not shares[worst := int(shares.argmax())] > NOTICEABLE:
        return None
    names = " and ".join(named(mesh, element) for element in sorted((firsts[worst], seconds[worst])))
    return Overlap(float(shares[worst]), f"{names}{_of_file(mesh)} share {100 * shares[worst]:.3g}% of the smaller")


def _with_free_edges(mesh: Mesh, exponent: int) -> Indices:
    """The elements at a corner where edges do not pair off, one leaving for each that arrives from the same node.

    Each node gets a random 44-bit mark, and the marks at the far ends are added with signs. That needs no sorting.
    """
    marks = np.random.default_rng(0).integers(1, 2**44, len(mesh.nodes)).astype(np.float64)
    sums = np.zeros(len(mesh.nodes))
    axes = np.ldexp(np.ascontiguousarray(mesh.nodes.T), -exponent)
    for kind, indices in mesh.blocks:
        corners, inner, columns = kind.corners, kind.order - 1, np.ascontiguousarray(indices.T)
        ring = [node for i in range(corners) for node in (i, *range(corners + i * inner, corners + (i + 1) * inner))]
        (ax, ay), (bx, by) = (
            [
                sum(
                    weight * (axis[columns[ring[way * step]]] - axis[columns[0]])
                    for step, weight in enumerate(_SLOPES[kind.order], 1)
                )
                for axis in axes
            ]
            for way in (1, -1)
        )
        turns = np.where(ax * by > ay * bx, 1.0, -1.0)
        for place in range(0, len(ring), kind.order):
            ends = marks[columns[ring[(place + 1) % len(ring)]]] - marks[columns[ring[place - 1]]]
            sums += np.bincount(columns[ring[place]], turns * ends, len(sums))
    free = sums != 0
    touched = [sum(free[column].view(np.int8) for column in indices.T[: kind.corners]) for kind, indices in mesh.blocks]
    return np.flatnonzero(np.concatenate(touched))


def named(mesh: Mesh, element: int) -> str:
    """As the mesh's file knows an element, or else as its arrays do."""
    if mesh.source is not None:
        return f"element {mesh.source.element_tags[element]}"
    triangles = len(mesh.elements)
    return f"elements[{element}]" if element < triangles else f"quadrilaterals[{element - triangles}]"


def _of_file(mesh: Mesh) -> str:
    return f" of {shortened(mesh.source.name, 120)}" if mesh.source is not None and mesh.source.name else ""


def in_own_terms(error: LastbitError, meshes: dict[str, Mesh]) -> LastbitError:
    """A refusal of an element of one of these meshes, with its file's tag for it if there is one."""
    match error.loc:
        case (str(side), "elements" | "quadrilaterals" as block, int(index)) if meshes[side].source is not None:
            mesh = meshes[side]
            element = index if block == "elements" else len(mesh.elements) + index
            return InputError(f"{named(mesh, element)}{_of_file(mesh)} {error.message}", side)
    return error
