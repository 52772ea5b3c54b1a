"""The Galerkin projection of fields from one mesh onto another."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native
from lastbit.core.arrays import Doubles
from lastbit.core.enums import Name
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.fields import Field, Kind, Location, check_sound, checked_order, holds_integers, shaped_values
from lastbit.core.runtime import in_standard_mode
from lastbit.mesh.cluster import overlay_on
from lastbit.mesh.labels import moved_labels
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.operator import as_operator
from lastbit.mesh.overlay import Orders, Overlay, Part, length_exponent
from lastbit.mesh.problem import Problem
from lastbit.mesh.projection import Projection
from lastbit.mesh.self_overlap import check_no_overlap
from lastbit.mesh.storage import Stored, read_transfer, write_transfer


class ShapeFunctions(Name):
    """Polynomials in the reference triangle's coordinates, as finite element codes mean, or in x and y."""

    ISOPARAMETRIC = "isoparametric"
    GLOBAL = "global"


class Uncovered(Name):
    """Outside the donor: take the field as zero, which conserves it, or extend the fit, which keeps constants.

    `balance` extends, and then shifts the field evenly so that its integral is the donor's.
    """

    ZERO = "zero"
    EXTEND = "extend"
    BALANCE = "balance"


@dataclass(frozen=True, eq=False)
class TransferredField(Field):
    #: Over the whole of each mesh; one for each component of a vector. For a total, its sums.
    donor_integral: Any
    target_integral: Any
    #: What a user should know about this result.
    notes: tuple[str, ...] = ()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Doubles:
        return np.array(self.values, dtype=dtype, copy=copy)


class Transfer:
    """Intersects the two meshes once for each pair of orders. `apply` then costs a product and a solve."""

    @in_standard_mode
    def __init__(
        self,
        donor: Mesh,
        target: Mesh,
        shape_functions: str | None = "isoparametric",
        uncovered: str | None = "zero",
        *,
        client: Any = None,
        bounded: bool | None = False,
    ) -> None:
        """With a Dask `distributed` client, its workers share the intersecting."""
        self._set_up(donor, target, shape_functions, uncovered, bounded, {}, client)
        check_no_overlap(target, self._overlay(), self._exponent)

    def _set_up(
        self,
        donor: Mesh,
        target: Mesh,
        shape_functions: str | None,
        uncovered: str | None,
        bounded: bool | None,
        overlays: dict[Orders, Overlay],
        client: Any = None,
    ) -> None:
        for name, mesh in (("donor", donor), ("target", target)):
            if not isinstance(mesh, Mesh):
                raise InputError("must be a Mesh", name)
        self.donor, self.target, self.bounded = donor, target, _flag(bounded, False)
        self.shape_functions = ShapeFunctions.parse(shape_functions or "isoparametric", "shape_functions")
        self.uncovered = Uncovered.parse(uncovered or "zero", "uncovered")
        self._exponent, self._client, self._overlays = length_exponent(target), client, overlays
        self._projections: dict[tuple[Location, Orders], Projection] = {}
        overlay = self._overlay()
        missing = (overlay.target_areas - overlay.covered_areas)[overlay.partly_covered]
        #: The area of the target that lies outside the donor.
        self.uncovered_area = float(self._unscaled(missing.sum(), 0, "target"))

    @property
    def covered_share(self) -> float:
        """The part of the donor's area that the target covers, from 0 to 1."""
        return float(self._overlay().pair_areas.sum() / self._overlay().donor_areas.sum())

    @property
    def notes(self) -> tuple[str, ...]:
        """What a user should know about this pair of meshes."""
        return tuple(dict.fromkeys(note for overlay in self._overlays.values() for note in _notes_on(overlay)))

    @in_standard_mode
    def apply(
        self,
        values: Field | ArrayLike,
        location: str | None = None,
        target_location: str | None = None,
        *,
        kind: str | None = None,
        order: int | None = None,
        target_order: int | None = None,
        bounded: bool | None = None,
    ) -> TransferredField:
        """Move a `Field`, or values at `location`: by default, the one that their shape fits.

        `kind` and `order` describe the values, and `target_order` the result. `bounded` overrules the transfer's own.
        """
        field = values if isinstance(values, Field) else Field("", "", values)
        check_sound(field)
        order = field.order if order is None else order
        source = Location.parse(location or field.location or self._location_that_fits(field.values, order), "location")
        wanted = Location.parse(target_location or source, "target_location")
        orders = self._orders(source, wanted, order, target_order)
        layout = self.donor.layout(source, orders[0])
        array = shaped_values(field.values, layout, source)
        components = array.shape[len(layout) :]
        array = array.reshape(*layout, -1)
        chosen, notes = _kind_of(field, kind or field.kind)
        if chosen is Kind.LABEL:
            exact = field.values.reshape(array.shape) if holds_integers(field.values) else array
            found, more = moved_labels(self._overlay(), self.donor, self.target, exact, source, wanted, orders)
            own = [self._overlay(orders).donor_integrals, np.einsum("eij->ei", self._overlay(orders).masses)]
            locals_ = [
                _by_element(self.donor, source, array, orders[0]),
                _by_element(self.target, wanted, found, orders[1]),
            ]
            integrals = [self._unscaled(_integral(w, x), 0, "values") for w, x in zip(own, locals_, strict=True)]
            notes += more
        elif chosen is Kind.TOTAL:
            if source is not Location.ELEMENT or wanted is not Location.ELEMENT:
                raise InputError("a total is an amount per element, so it goes from 'element' to 'element'", "kind")
            found, integrals = self._totals(array, _flag(bounded, self.bounded))
        else:
            found, integrals = self._densities(array, source, wanted, orders, _flag(bounded, self.bounded))
            notes += _notes_on(self._overlay(orders)) if Location.ELEMENT not in (source, wanted) else ()
        before, after = (total if components else float(total[0]) for total in integrals)
        result = found.reshape(*self.target.layout(wanted, orders[1]), *components)
        series = {name: getattr(field, name) for name in ("view", "step", "time")}
        return TransferredField(
            field.name, wanted, result, before, after, notes, kind=chosen, order=orders[1], **series
        )

    @in_standard_mode
    def matrix(
        self,
        location: str = "node",
        target_location: str | None = None,
        *,
        order: int | None = None,
        target_order: int | None = None,
    ) -> Any:
        """`apply` for densities as a SciPy operator on flat values, with its transpose as `.T`."""
        if self.bounded or (self.uncovered is not Uncovered.ZERO and self.uncovered_area > 0):
            cause = "bounded" if self.bounded else "uncovered"
            raise InputError("this transfer is not linear; a matrix needs uncovered='zero' and no bounds", cause)
        source = Location.parse(location, "location")
        wanted = Location.parse(target_location or source, "target_location")
        orders = self._orders(source, wanted, order, target_order)
        return as_operator(self._overlay(orders), self.donor, self.target, (source, wanted), orders)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the meshes, the options and the geometry so far, without fields or groups, for `load`."""
        options = {"shape_functions": self.shape_functions, "uncovered": self.uncovered, "bounded": self.bounded}
        write_transfer(path, Stored(self.donor, self.target, options, self._overlays))

    @classmethod
    @in_standard_mode
    def load(cls, path: str | os.PathLike[str]) -> Transfer:
        """A transfer that `save` wrote. Nothing is intersected again, and nothing in the file is run."""
        stored, transfer = read_transfer(path), object.__new__(cls)
        transfer._set_up(stored.donor, stored.target, overlays=stored.overlays, **stored.options)
        return transfer

    def _densities(
        self, array: Doubles, source: Location, wanted: Location, orders: Orders, bounded: bool
    ) -> tuple[Doubles, list[Doubles]]:
        """The values in the target's layout, and the integrals before and after."""
        overlay = self._overlay(orders)
        exponents = np.frexp(np.abs(array).reshape(-1, array.shape[-1]).max(axis=0))[1]
        local = _by_element(self.donor, source, np.ldexp(array, -exponents), orders[0])
        problem = Problem(overlay, self.target, wanted, orders[1], local)
        # A fit keeps constants, so taking one out first changes nothing but the rounding.
        level = np.median(local[:, 0], axis=0) if self.uncovered is not Uncovered.ZERO and len(overlay.donors) else 0
        found = self._projection(wanted, orders).solve(overlay.loads(local - level)) + level
        if bounded or self.uncovered is Uncovered.BALANCE:
            raise InputError("is not available", "bounded" if bounded else "uncovered")
        before = _integral(overlay.donor_integrals, local)
        after = _integral(np.einsum("eij->ei", overlay.masses), problem.by_element(found))
        if wanted is Location.ELEMENT_NODE:
            found = self.target.unpadded(problem.by_element(found), orders[1])
        integrals = [self._unscaled(total, exponents, "values") for total in (before, after)]
        return _in_range(found, exponents, "a value", "values"), integrals

    def _totals(self, array: Doubles, bounded: bool) -> tuple[Doubles, list[Doubles]]:
        """An amount is spread evenly over its element, moved as a density, and summed again."""
        overlay, exponents = self._overlay(), np.frexp(np.abs(array).max(axis=0))[1]
        densities = np.ldexp(array, -exponents) / overlay.donor_areas[:, None]
        found, _ = self._densities(densities, Location.ELEMENT, Location.ELEMENT, (None, None), bounded)
        amounts = found.reshape(self.target.count, -1) * overlay.target_areas[:, None]
        sums = [np.ascontiguousarray(each.T).sum(axis=1) for each in (np.ldexp(array, -exponents), amounts)]
        return _in_range(amounts, exponents, "a value", "values"), [
            _in_range(x, exponents, "a sum", "values") for x in sums
        ]

    def _orders(self, source: Location, wanted: Location, order: int | None, target_order: int | None) -> Orders:
        """None stands for a mesh's own, so that each pair of spaces has one name."""
        given = checked_order(order, source, "order"), checked_order(target_order, wanted, "target_order")
        first, second = (
            None if mesh.types(each) == mesh.types() else each
            for mesh, each in zip((self.donor, self.target), given, strict=True)
        )
        return first, second

    def _overlay(self, orders: Orders = (None, None)) -> Overlay:
        if orders not in self._overlays:
            donor, target, isoparametric = self.donor, self.target, self.shape_functions is ShapeFunctions.ISOPARAMETRIC
            if self._client is None or self._client.status != "running":
                overlay = Overlay.of(
                    Part.of(donor, orders[0]), Part.of(target, orders[1]), isoparametric, self._exponent
                )
            else:
                overlay = overlay_on(self._client, donor, target, isoparametric, self._exponent, orders)
            overlay.check()
            # Straight triangles' integrals have nothing to lose.
            if overlay.blocks.shape[1:] != (3, 3) or max(donor.order, target.order) > 1:
                sides = np.ptp(native.element_boxes(donor.nodes, donor.elements), axis=1)
                overlay.balance(np.ldexp(sides, -self._exponent).prod(axis=1), target.widths(orders[1]))
            self._overlays[orders] = overlay
        return self._overlays[orders]

    def _projection(self, location: Location, orders: Orders) -> Projection:
        if (location, orders) not in self._projections:
            overlay = self._overlay(orders)
            partial = None if self.uncovered is Uncovered.ZERO else (overlay.partly_covered, overlay.covered_masses)
            self._projections[location, orders] = Projection(self.target, location, overlay.masses, partial, orders[1])
        return self._projections[location, orders]

    def _location_that_fits(self, values: Any, order: int | None) -> Location:
        if order is not None:
            return Location.ELEMENT_NODE
        try:
            shape = np.shape(values)
        except ValueError:
            shape = ()
        fitting = [each for each in Location if shape in ((layout := self.donor.layout(each)), (math.prod(layout),))]
        if len(fitting) != 1:
            raise InputError(f"is needed for values of shape {shape}: one of {', '.join(Location)}", "location")
        return fitting[0]

    def _unscaled(self, integrals: Any, exponents: Any, field: str) -> Doubles:
        return _in_range(integrals, exponents + 2 * self._exponent, "an integral", field)

    def __getstate__(self) -> dict[str, Any]:
        # The solvers are rebuilt on first use.
        return self.__dict__ | {"_projections": {}, "_client": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The first release held a single overlay, which is quickly found again.
        released: dict[str, Any] = {"bounded": False, "_client": None, "_overlays": {}}
        vars(self).update(released | {name: value for name, value in state.items() if name != "_overlay"})


def _flag(given: bool | None, default: bool) -> bool:
    if given is not None and not isinstance(given, bool | np.bool_):
        raise InputError("must be true or false", "bounded")
    return default if given is None else bool(given)


def _kind_of(field: Field, given: str | None) -> tuple[Kind, tuple[str, ...]]:
    if given is not None:
        return Kind.parse(given, "kind"), ()
    if holds_integers(field.values):
        return Kind.LABEL, (
            "its values are integers, so they are taken for labels; give its kind as density to average them",
        )
    return Kind.DENSITY, ()


def _notes_on(overlay: Overlay) -> tuple[str, ...]:
    if not len(blurred := getattr(overlay, "blurred", ())):
        return ()
    return (f"{len(blurred):,} target elements are so thin and bent that their highest modes are smoothed away",)


def _by_element(mesh: Mesh, location: Location, values: Any, order: int | None) -> Doubles:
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


def _in_range(scaled: Any, exponents: Any, noun: str, field: str) -> Doubles:
    with np.errstate(over="ignore"):
        numbers: Doubles = np.ldexp(scaled, exponents)
    if not np.isfinite(numbers).all():
        raise ResultOverflowError(f"{noun} overflows a double", field)
    return numbers
