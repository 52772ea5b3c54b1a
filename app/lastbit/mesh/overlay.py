"""The integrals of shape functions over two meshes and over their common refinement."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lastbit.core import native, runtime
from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError, LimitError
from lastbit.core.reference_element import QUADRILATERALS, TRIANGLES
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.validation import path_of

# Ordinary meshes have about three pairs for each element of either. Long thin ones that cross can have millions.
_PAIRS_PER_ELEMENT, _PAIRS_ANYWAY = 50, 1_000_000
# Curved elements with hanging nodes overlap a little. More than this share of an element is a fault in the mesh.
MOST_OVERLAP = 0.01
#: Of the donor's functions and the target's. None stands for the geometry's own.
Orders = tuple[int | None, int | None]
#: One function an element, which gives the areas alone. Only for straight elements.
CONSTANTS: Orders = (0, 0)


class Part(NamedTuple):
    """A mesh or some of it, and the order of its functions: None for the geometry's own."""

    nodes: Doubles
    elements: Indices
    quadrilaterals: Indices
    order: int | None

    @classmethod
    def of(cls, mesh: Mesh, order: int | None) -> Part:
        return cls(mesh.nodes, mesh.elements, mesh.quadrilaterals, order)

    @property
    def size(self) -> int:
        return len(self.elements) + len(self.quadrilaterals)

    @property
    def width(self) -> int:
        """The most functions that an element has. Without elements, a triangle's."""
        if self.order == 0:
            return 1
        kinds = [QUADRILATERALS[self.quadrilaterals.shape[1]]] if len(self.quadrilaterals) else []
        if len(self.elements) or not kinds:
            kinds.append(TRIANGLES[self.elements.shape[1]])
        return max(kind.of_order(self.order).width for kind in kinds)

    def only(self, chosen: Indices) -> Part:
        """These elements, of which the triangles must come first, and just their nodes."""
        count = len(self.elements)
        triangles, others = self.elements[chosen[chosen < count]], self.quadrilaterals[chosen[chosen >= count] - count]
        used, renumbered = np.unique(np.concatenate([triangles.ravel(), others.ravel()]), return_inverse=True)
        first, second = np.split(renumbered, [triangles.size])
        return Part(self.nodes[used], first.reshape(triangles.shape), second.reshape(others.shape), self.order)


@dataclass(frozen=True, eq=False)
class Overlay:
    """Areas are in a unit that keeps them far from overflow and underflow."""

    donor_areas: Doubles
    target_areas: Doubles
    pair_areas: Doubles
    #: `[donor element, node]`: the integral of each shape function.
    donor_integrals: Doubles
    #: `[target element, node, node]`.
    masses: Doubles
    #: How many pairs each target element has. The pairs are in the order of those elements.
    counts: Indices
    #: Each pair's donor element.
    donors: Indices
    #: `[pair, target node, donor node]`: the integral of the two shape functions' product.
    blocks: Doubles
    #: The target elements that the donor does not cover wholly, and their mass matrices over what it does cover.
    partly_covered: Indices
    covered_masses: Doubles
    #: The target elements that are too thin and bent for their highest modes to be kept.
    blurred: Indices = field(default_factory=lambda: np.zeros(0, np.int64))

    @classmethod
    def of(cls, donor: Part, target: Part, isoparametric: bool, exponent: int) -> Overlay:
        """Lengths are divided by 2^exponent."""
        most = _PAIRS_ANYWAY + _PAIRS_PER_ELEMENT * (donor.size + target.size)
        with np.errstate(over="ignore"):
            donor_nodes, target_nodes = (np.ldexp(nodes, -exponent) for nodes, *_ in (donor, target))
        for name, nodes in (("donor", donor_nodes), ("target", target_nodes)):
            if np.abs(nodes).max(initial=0) > 1e140:
                raise LimitError(
                    "its coordinates are past the limit of 1e140 times the first target element's size", name
                )
        found = native.overlay(
            (donor_nodes, donor.elements, donor.quadrilaterals, _native_order(donor.order)),
            (target_nodes, target.elements, target.quadrilaterals, _native_order(target.order)),
            isoparametric,
            most,
            runtime.threads(),
        )
        if found is None:
            raise LimitError(
                f"the elements overlap in more pairs than the limit of {most:,} for meshes of this size", "target"
            )
        flat, rows, columns = cls(*found), target.width, donor.width
        return replace(
            flat,
            donor_integrals=flat.donor_integrals.reshape(-1, columns),
            masses=flat.masses.reshape(-1, rows, rows),
            blocks=flat.blocks.reshape(-1, rows, columns),
            covered_masses=flat.covered_masses.reshape(-1, rows, rows),
        )

    @cached_property
    def covered_areas(self) -> Doubles:
        """Of each target element."""
        return np.bincount(self.targets, self.pair_areas, len(self.counts)).astype(np.float64)

    def check(self, donor: Mesh, target: Mesh) -> None:
        """Refuse what would give numbers without meaning."""
        for name, mesh, areas in (("donor", donor, self.donor_areas), ("target", target, self.target_areas)):
            if not (sound := (areas > 1e-280) & (areas < 1e280)).all():
                element = int(sound.argmin())
                bent = "is too bent for global shape functions; use isoparametric ones"
                raise InputError(
                    bent if np.isnan(areas[element]) else "is too small or large beside the rest",
                    name,
                    *path_of(element, len(mesh.elements)),
                )
        if (excess := self.covered_areas > (1 + MOST_OVERLAP) * self.target_areas).any():
            raise InputError(f"its elements overlap each other, within target element {excess.argmax()}", "donor")

    def balance(self, box_areas: Doubles, target_widths: Indices) -> None:
        """Give each wholly covered donor element's pieces, by area, what rounding took from its integrals."""
        count, rows = len(self.donor_areas), self.blocks.shape[1]
        covered = np.bincount(self.donors, self.pair_areas, count)
        # Clipping rounds in proportion to an element's extent, of which a bent sliver fills little.
        whole = np.abs(covered - self.donor_areas) <= native.COVERAGE_TOLERANCE * self.donor_areas + 1e-14 * box_areas
        given = np.einsum("pij->jp", self.blocks)
        missing = self.donor_integrals - np.column_stack([np.bincount(self.donors, row, count) for row in given])
        density = missing * (whole / self.donor_areas)[:, None]
        widths = target_widths[self.targets]
        shares = (density[self.donors] * (self.pair_areas / widths)[:, None])[:, None]
        np.add(self.blocks, shares, out=self.blocks, where=(np.arange(rows) < widths[:, None])[..., None])

    @cached_property
    def targets(self) -> Indices:
        """Each pair's target element."""
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @property
    def matrix(self) -> Any:
        """From the donor elements' values to the integrals of that field times each target shape function."""
        from scipy.sparse import bsr_array

        return bsr_array(
            (self.blocks, self.donors, np.concatenate([[0], np.cumsum(self.counts)])),
            shape=(len(self.masses) * self.masses.shape[1], self.donor_integrals.size),
        )

    def loads(self, values: Doubles) -> Doubles:
        """From `[donor element, node, component]`, the integrals of that field times each target shape function."""
        loads: Doubles = self.matrix @ values.reshape(-1, values.shape[2])
        return loads.reshape(*self.masses.shape[:2], -1)


def _native_order(order: int | None) -> int:
    return 0 if order is None else order or -1


def length_exponent(mesh: Mesh) -> int:
    """Of a power of two near the size of the mesh's first element."""
    corners = mesh.nodes[mesh.blocks[0][1][0]] / 2
    return math.frexp(float(np.abs(corners - corners[0]).max()))[1]
