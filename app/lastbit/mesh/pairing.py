"""Two meshes, and what has been computed of their geometry so far."""

from __future__ import annotations

from typing import Any

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.fields import Location, checked_order
from lastbit.mesh.cluster import overlay_on
from lastbit.mesh.layers import overlay_with_layers
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.nearby import boxes_of
from lastbit.mesh.overlay import CONSTANTS, MOST_OVERLAP, Orders, Overlay, Part, length_exponent
from lastbit.mesh.projection import Projection
from lastbit.mesh.self_overlap import NOTICEABLE, in_own_terms, worst_overlap
from lastbit.mesh.unused_nodes import Probes, probes


class Pairing:
    """Lengths are in units of 2^exponent. With `fits`, projections look only at what the donor covers."""

    def __init__(self, donor: Mesh, target: Mesh, isoparametric: bool, fits: bool, client: Any = None) -> None:
        self.donor, self.target, self.exponent = donor, target, length_exponent(target)
        self.overlays: dict[Orders, Overlay] = {}
        self._isoparametric, self._fits, self._client = isoparametric, fits, client
        self._projections: dict[tuple[Location, Orders], Projection] = {}
        self._probes: dict[int | None, Probes] = {}

    def orders(self, source: Location, wanted: Location, order: int | None, target_order: int | None) -> Orders:
        """None stands for a mesh's own, so that each pair of spaces has one name."""
        given = checked_order(order, source, "order"), checked_order(target_order, wanted, "target_order")
        first, second = (
            None if mesh.types(each) == mesh.types() else each
            for mesh, each in zip((self.donor, self.target), given, strict=True)
        )
        return first, second

    @property
    def orders_for_areas(self) -> Orders:
        """Straight quadrilaterals' functions cost several times their areas, so they wait for a field that has them."""
        meshes = self.donor, self.target
        straight = self._isoparametric and all(mesh.order == 1 for mesh in meshes)
        return CONSTANTS if straight and any(len(mesh.quadrilaterals) for mesh in meshes) else (None, None)

    def areas(self) -> Overlay:
        """An overlay to be asked only about areas."""
        return self.overlay(self.orders_for_areas)

    def overlay(self, orders: Orders = (None, None)) -> Overlay:
        if orders not in self.overlays:
            overlay, donor = self._intersected(orders), self.donor
            try:
                overlay.check(self.donor, self.target)
            except InputError as error:
                if error.loc == ("donor",) and (overlap := worst_overlap(donor, self.exponent)):
                    raise InputError(f"its elements overlap each other: {overlap.words}", "donor") from None
                raise in_own_terms(error, {"donor": donor, "target": self.target}) from None
            # Straight triangles' integrals have nothing to lose.
            if overlay.blocks.shape[1:] != (3, 3) or max(donor.order, self.target.order) > 1:
                sides = np.ptp(boxes_of(donor), axis=1)
                overlay.balance(np.ldexp(sides, -self.exponent).prod(axis=1), self.target.widths(orders[1]))
            self.overlays[orders] = overlay
        return self.overlays[orders]

    def _intersected(self, orders: Orders) -> Overlay:
        donor, target = self.donor, self.target
        if orders == CONSTANTS:
            return Overlay.of(Part.of(donor, 0), Part.of(target, 0), True, self.exponent)
        if self._client is not None and self._client.status == "running":
            return overlay_on(self._client, donor, target, self._isoparametric, self.exponent, orders)
        return overlay_with_layers(
            Part.of(donor, orders[0]), Part.of(target, orders[1]), self._isoparametric, self.exponent
        )

    def checked_for_overlaps(self) -> tuple[str, ...]:
        """Refuse a target that overlaps itself, and return notes on the overlaps that are let through."""
        overlay, notes = self.areas(), []
        if overlap := worst_overlap(self.target, self.exponent):
            if overlap.share > MOST_OVERLAP:
                raise InputError(f"its elements overlap each other: {overlap.words}", "target")
            notes.append(f"the target overlaps itself slightly, and counts that area twice: {overlap.words}")
        doubled = (overlay.covered_areas > (1 + NOTICEABLE) * overlay.target_areas).any()
        if doubled and (overlap := worst_overlap(self.donor, self.exponent)):
            notes.append(f"the donor overlaps itself, and counts that area twice: {overlap.words}")
        return tuple(notes)

    def projection(self, location: Location, orders: Orders) -> Projection:
        if (location, orders) not in self._projections:
            overlay = self.overlay(orders)
            partial = (overlay.partly_covered, overlay.covered_masses) if self._fits else None
            self._projections[location, orders] = Projection(self.target, location, overlay.masses, partial, orders[1])
        return self._projections[location, orders]

    def probes(self, order: int | None) -> Probes:
        """Of the donor's functions of this order, at the target's unused nodes."""
        if order not in self._probes:
            self._probes[order] = probes(self.donor, self.target, order, self._isoparametric, self.exponent)
        return self._probes[order]

    def unscaled(self, integrals: Any, exponents: Any, field: str) -> Doubles:
        return in_range(integrals, exponents + 2 * self.exponent, "an integral", field)

    def __getstate__(self) -> dict[str, Any]:
        # The solvers are rebuilt on first use.
        return self.__dict__ | {"_projections": {}, "_client": None}


def in_range(scaled: Any, exponents: Any, noun: str, field: str) -> Doubles:
    with np.errstate(over="ignore"):
        numbers: Doubles = np.ldexp(scaled, exponents)
    if not np.isfinite(numbers).all():
        raise ResultOverflowError(f"{noun} overflows a double", field)
    return numbers
