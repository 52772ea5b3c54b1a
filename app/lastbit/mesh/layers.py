"""Integrates again, with the true isoparametric functions, wherever an element is both thin and bent.

Polynomials in x and y cannot follow such an element's functions. See docs/transfer-method.md, "Thin layers".
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from lastbit.core import native, runtime
from lastbit.core.arrays import Doubles, Indices
from lastbit.core.reference_element import QUADRILATERALS, TRIANGLES, ElementType, element_type
from lastbit.mesh.overlay import Overlay, Part

# An element is bent if curving changes a tangent, in any direction, by this share of its thickness in that direction.
_LEAST_BEND = 0.5
_RUN = 2048
# Integrals that may be off by more than this share of an element's area are not used.
_MOST_DOUBT = 1e-5


class _Block(NamedTuple):
    """A part's triangles or its quadrilaterals."""

    first: int
    nodes: Doubles
    elements: Indices
    geometry: ElementType
    functions: ElementType

    def holds(self, elements: Indices) -> Any:
        return (self.first <= elements) & (elements < self.first + len(self.elements))

    def packed(self, elements: Indices) -> tuple[Doubles, Indices, int, int, Doubles, int, Doubles]:
        geometry, functions = ((kind.order, _coefficients(kind)) for kind in (self.geometry, self.functions))
        return self.nodes, self.elements[elements - self.first], self.geometry.corners, *geometry, *functions


def overlay_with_layers(donor: Part, target: Part, isoparametric: bool, exponent: int) -> Overlay:
    """`Overlay.of`, mended where elements are thin and bent."""
    overlay = Overlay.of(donor, target, isoparametric, exponent)
    if not isoparametric:
        return overlay
    donor, target = (part._replace(nodes=np.ldexp(part.nodes, -exponent)) for part in (donor, target))
    blurred = _mend(overlay, donor, target)
    return replace(overlay, blurred=blurred) if len(blurred) else overlay


def _mend(overlay: Overlay, donor: Part, target: Part) -> Indices:
    """In place. Returns the target elements where that failed, which keep what they had."""
    donors, targets = list(_blocks(donor)), list(_blocks(target))
    bent_donors, chosen = (np.concatenate([np.zeros(0, bool), *map(_are_bent, blocks)]) for blocks in (donors, targets))
    if not (bent_donors.any() or chosen.any()):
        return np.zeros(0, np.int64)
    # All of a target element's integrals must be of the same functions, or linear fields would not come through.
    chosen[overlay.targets[bent_donors[overlay.donors]]] = True
    chosen &= overlay.target_areas > 0

    def over(pairs: Indices, own: bool) -> tuple[Doubles, Any]:
        shape = overlay.masses.shape if own else overlay.blocks.shape
        return _products(targets, overlay.targets[pairs], donors, overlay.donors[pairs], own, shape[1:])

    pairs = np.flatnonzero(chosen[overlay.targets])
    blocks, sound = over(pairs, False)
    blurred = np.unique(overlay.targets[pairs[~sound]])
    chosen[blurred] = False
    kept = chosen[overlay.targets[pairs]]
    pairs = pairs[kept]
    overlay.blocks[pairs] = blocks[kept]

    overlay.masses[chosen] = _masses(targets, np.flatnonzero(chosen), overlay.blocks.shape[1])
    # With the blocks' own rounding, so that `Overlay.balance` finds nothing missing between equal meshes.
    overlay.donor_integrals[bent_donors] = _masses(donors, np.flatnonzero(bent_donors), overlay.blocks.shape[2]).sum(1)
    places = np.full(len(chosen), -1)
    places[overlay.partly_covered] = np.arange(len(overlay.partly_covered))
    pairs = pairs[places[overlay.targets[pairs]] >= 0]
    overlay.covered_masses[chosen[overlay.partly_covered]] = 0
    np.add.at(overlay.covered_masses, places[overlay.targets[pairs]], over(pairs, True)[0])
    return blurred


def _blocks(part: Part) -> Iterator[_Block]:
    for first, elements, kinds in (
        (0, part.elements, TRIANGLES),
        (len(part.elements), part.quadrilaterals, QUADRILATERALS),
    ):
        if len(elements):
            geometry = kinds[elements.shape[1]]
            yield _Block(first, part.nodes, elements, geometry, geometry.of_order(part.order))


def _are_bent(block: _Block) -> Any:
    if block.geometry.order == 1:
        return np.zeros(len(block.elements), bool)
    lines, slopes = _bend_weights(block.geometry)

    def run(elements: Indices) -> Any:
        x, y = (block.nodes[elements.T, axis] - block.nodes[elements[:, 0], axis] for axis in range(2))
        line_x, line_y, slope_x, slope_y = (np.einsum("kn,ne->ke", w, z) for w in (lines, slopes) for z in (x, y))
        across = np.abs(slope_x * line_y[:, None] - slope_y * line_x[:, None]).max(axis=(0, 1))
        return across > _LEAST_BEND * np.abs(line_x[0] * line_y[1] - line_y[0] * line_x[1])

    return np.concatenate([run(block.elements[i : i + _RUN]) for i in range(0, len(block.elements), _RUN)])


@cache
def _bend_weights(kind: ElementType) -> tuple[Doubles, Doubles]:
    """Of the nodes: for a triangle's sides or a square's middle lines, and for what curving adds to the tangents."""
    straight, step = element_type(kind.corners, 1), 1e-4
    lines = (
        [[-1, 1, 0], [0, -1, 1], [1, 0, -1]] if kind.corners == 3 else np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]]) / 2
    )
    corners = np.eye(kind.corners, kind.width)

    def offsets(points: Doubles) -> Doubles:
        return kind.values(points) - straight.values(points) @ corners

    # A quadratic triangle's tangents are linear, and so are extreme at its corners.
    places = straight.points if kind.width == 6 else kind.points
    slopes = [(offsets(places + move) - offsets(places - move)) / (2 * step) for move in step * np.eye(2)]
    return lines @ corners, np.concatenate(slopes)


@cache
def _coefficients(kind: ElementType) -> Doubles:
    """`[power of t and of s, function]`, for coordinates from -1 to 1. They are short binary fractions."""
    line = np.linspace(-1, 1, 4)
    powers, points = np.vander(line, increasing=True), np.array([(s, t) for t in line for s in line])
    found = np.linalg.solve(np.kron(powers, powers), kind.values((points + 1) / 2))
    return np.asarray(np.round(found * 4096) / 4096)


def _masses(blocks: list[_Block], elements: Indices, width: int) -> Doubles:
    return _products(blocks, elements, blocks, elements, True, (width, width))[0]


def _products(
    targets: list[_Block], rows: Indices, donors: list[_Block], columns: Indices, own: bool, shape: tuple[int, ...]
) -> tuple[Doubles, Any]:
    """Over each pair's common part, the target's functions times the donor's or their `own`, and which are sound."""
    blocks, sound = np.zeros((len(rows), *shape)), np.ones(len(rows), bool)
    for target, donor in product(targets, donors):
        if len(pairs := np.flatnonzero(target.holds(rows) & donor.holds(columns))):
            sides = target.packed(rows[pairs]), donor.packed(columns[pairs])
            found, doubts = native.layer_products(*sides, own, runtime.threads())
            blocks[pairs, : found.shape[1], : found.shape[2]] = found
            sound[pairs] = doubts <= _MOST_DOUBT
    return blocks, sound
