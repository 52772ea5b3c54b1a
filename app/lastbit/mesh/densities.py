"""Moves densities, whose integral is kept, and totals, whose sum is."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.core.fields import Location
from lastbit.mesh.bounds import held_near, nearby_range, whole_range
from lastbit.mesh.limiter import Limiter, shifted_within
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.options import Uncovered
from lastbit.mesh.overlay import Orders, Overlay
from lastbit.mesh.pairing import Pairing, in_range
from lastbit.mesh.projection import Projection

_PAST_NEARBY = "the integral could not be kept within the nearby values' range, so only the donor's whole range holds"
_PAST_ALL = (
    "no field within the donor's range has its integral on this target; the integral is kept, the bounds are not"
)


class Request(NamedTuple):
    source: Location
    wanted: Location
    orders: Orders
    uncovered: Uncovered
    bounded: bool


class Moved(NamedTuple):
    """The components come last, also if there is only one."""

    values: Any
    #: On the donor and on the target.
    integrals: list[Doubles]
    notes: tuple[str, ...]


def moved_densities(pairing: Pairing, array: Doubles, request: Request) -> Moved:
    source, wanted, orders, uncovered, bounded = request
    if source is wanted is Location.ELEMENT and uncovered is Uncovered.ZERO and not bounded:
        orders = pairing.orders_for_areas
    overlay, projection = pairing.overlay(orders), pairing.projection(wanted, orders)
    exponents = np.frexp(np.abs(array).reshape(-1, array.shape[-1]).max(axis=0))[1]
    local = by_element(pairing.donor, source, np.ldexp(array, -exponents), orders[0])
    before, weights = _integral(overlay.donor_integrals, local), np.einsum("eij->ei", projection.whole_masses)
    # A fit keeps constants, so taking one out first changes nothing but the rounding.
    level = np.median(local[:, 0], axis=0) if uncovered is not Uncovered.ZERO and len(overlay.donors) else 0
    found = projection.solve(overlay.loads(local - level)) + level
    notes: tuple[str, ...] = ()
    if bounded and len(overlay.donors):
        found, notes = _bounded(overlay, pairing.target, projection, local, found, uncovered)
    elif projection.fits and len(overlay.donors):
        found = projection.filled(held_near(overlay, projection, local, found))
    shift = np.zeros(len(before))
    if uncovered is Uncovered.BALANCE:
        shift = (before - _integral(weights, found[projection.unknowns])) / weights.sum()
        if bounded and len(overlay.donors):
            found, shift, more = _balanced_within(overlay, projection, local, found, before, shift)
            notes += more
        found += shift
    after = _integral(weights, found[projection.unknowns])
    if wanted is Location.NODE and len((probes := pairing.probes(orders[0])).nodes):
        found[probes.nodes] = probes.values(local, bounded) + shift
    if wanted is Location.ELEMENT_NODE:
        found = pairing.target.unpadded(found[projection.unknowns], orders[1])
    integrals = [pairing.unscaled(total, exponents, "values") for total in (before, after)]
    return Moved(in_range(found, exponents, "a value", "values"), integrals, tuple(dict.fromkeys(notes)))


def _bounded(
    overlay: Overlay, target: Mesh, projection: Projection, local: Doubles, found: Doubles, uncovered: Uncovered
) -> tuple[Doubles, tuple[str, ...]]:
    """Within the nearby range, with the same integral over what is fitted."""
    zero_outside, limiter = uncovered is Uncovered.ZERO, Limiter(overlay, target, projection)
    nearby, whole = nearby_range(overlay, projection, local, zero_outside), whole_range(overlay, local, zero_outside)
    columns, notes = [], []
    for i, values in enumerate(found.T):
        goal, least, most = (limiter.weights * values).sum(), nearby.least[:, i], nearby.most[:, i]
        limited = limiter.limited(values, least, most)
        if (column := shifted_within(limited, limiter.weights, goal, least, most)) is None:
            column = shifted_within(limited, limiter.weights, goal, whole.least[i], whole.most[i])
            notes.append(_PAST_ALL if column is None else _PAST_NEARBY)
        if column is None:
            column = limited + (goal - (limiter.weights * limited).sum()) / limiter.weights.sum()
        columns.append(column)
    return projection.filled(np.column_stack(columns)), tuple(notes)


def _balanced_within(
    overlay: Overlay, projection: Projection, local: Doubles, found: Doubles, goals: Doubles, shift: Doubles
) -> tuple[Doubles, Doubles, tuple[str, ...]]:
    """The components that can be balanced within bounds are. The others are left their even shift."""
    weights = projection.gathered(np.einsum("eij->ei", projection.whole_masses)[..., None])[:, 0]
    nearby, whole = nearby_range(overlay, projection, local, False), whole_range(overlay, local, False)
    found, shift, notes = found.copy(), shift.copy(), []
    for i, goal in enumerate(goals):
        if (column := shifted_within(found[:, i], weights, goal, nearby.least[:, i], nearby.most[:, i])) is None:
            column = shifted_within(found[:, i], weights, goal, whole.least[i], whole.most[i])
            notes.append(_PAST_ALL if column is None else _PAST_NEARBY)
        if column is not None:
            found[:, i], shift[i] = column, 0
    return found, shift, tuple(notes)


def moved_totals(pairing: Pairing, array: Doubles, request: Request) -> Moved:
    """An amount is spread evenly over its element, moved as a density, and summed again."""
    overlay, exponents = pairing.areas(), np.frexp(np.abs(array).max(axis=0))[1]
    scaled = np.ldexp(array, -exponents)
    densities = moved_densities(pairing, scaled / overlay.donor_areas[:, None], request)
    amounts = densities.values * overlay.target_areas[:, None]
    sums = [np.ascontiguousarray(each.T).sum(axis=1) for each in (scaled, amounts)]
    totals = [in_range(each, exponents, "a sum", "values") for each in sums]
    return Moved(in_range(amounts, exponents, "a value", "values"), totals, densities.notes)


def integrals_of(pairing: Pairing, given: Doubles, found: Any, request: Request) -> list[Doubles]:
    """Of values in the donor's layout and in the target's."""
    overlay, (first, second) = pairing.overlay(request.orders), request.orders
    sides = (
        (overlay.donor_integrals, by_element(pairing.donor, request.source, given, first)),
        (np.einsum("eij->ei", overlay.masses), by_element(pairing.target, request.wanted, found, second)),
    )
    return [pairing.unscaled(_integral(weights, local), 0, "values") for weights, local in sides]


def by_element(mesh: Mesh, location: Location, values: Any, order: int | None) -> Doubles:
    """`[element, function, component]`. An element with fewer functions repeats its first value."""
    if location is Location.NODE:
        return np.asarray(values[mesh.cells])
    widths = mesh.widths(order)
    if location is Location.ELEMENT:
        return np.repeat(values[:, None], widths.max(), axis=1)
    local = mesh.padded(values, order)
    used = (np.arange(local.shape[1]) < widths[:, None])[..., None]
    return np.asarray(local) if len(mesh.blocks) == 1 else np.where(used, local, local[:, :1])


def _integral(weights: Doubles, local: Doubles) -> Doubles:
    # Each element's terms are few, and NumPy sums the elements pairwise.
    sums: Doubles = np.ascontiguousarray(np.einsum("en,enc->ce", weights, local)).sum(axis=1)
    return sums
