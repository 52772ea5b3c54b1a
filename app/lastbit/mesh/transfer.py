"""The Galerkin projection of fields from one mesh onto another."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError
from lastbit.core.fields import Field, Kind, Location, check_sound, holds_integers, shaped_values
from lastbit.core.runtime import in_standard_mode
from lastbit.mesh.densities import Moved, Request, integrals_of, moved_densities, moved_totals
from lastbit.mesh.labels import moved_labels
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.operator import as_operator
from lastbit.mesh.options import ShapeFunctions, Uncovered, checked_bounded, kind_of
from lastbit.mesh.overlay import Overlay
from lastbit.mesh.pairing import Pairing
from lastbit.mesh.storage import Stored, read_transfer, write_transfer

__all__ = ["ShapeFunctions", "Transfer", "TransferredField", "Uncovered"]


@dataclass(frozen=True, eq=False)
class TransferredField(Field):
    """A field on the target, with its `donor_integral` and `target_integral`. As an array it is its values.

    `name`, `location`, `values`, `kind`, `order`, `view`, `step` and `time` are as for any `Field`.

    >>> mesh = Mesh([[0, 0], [2, 0], [0, 2]], [[0, 1, 2]])
    >>> moved = Transfer(mesh, mesh.refined()).apply([3.0], "element")
    >>> np.round([moved.donor_integral, moved.target_integral], 12).tolist()
    [6.0, 6.0]
    """

    #: Over the whole of each mesh; one for each component of a vector. For a total, its sums.
    donor_integral: Any
    target_integral: Any
    #: What a user should know about this result.
    notes: tuple[str, ...] = ()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Doubles:
        return np.array(self.values, dtype=dtype, copy=copy)


class Transfer:
    """Moves fields from `donor` to `target`, which are intersected once for each pair of orders.

    `shape_functions` is "isoparametric" or "global", and `uncovered` "zero", "extend" or "balance". With `bounded`, no
    value leaves the range of the donor's nearby. The workers of a Dask `client` share the intersecting.

    >>> square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    >>> transfer = Transfer(Mesh(square, [[0, 1, 2], [0, 2, 3]]), Mesh(square, [[0, 1, 3], [1, 2, 3]]))
    >>> transfer.apply([1.0, 3.0], "element").values.round(12).tolist()
    [2.0, 2.0]
    """

    _overlaps: tuple[str, ...] = ()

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
        self._set_up(donor, target, shape_functions, uncovered, bounded, client)
        self._overlaps = self._pairing.checked_for_overlaps()
        if client is not None:
            self._pairing.overlay()

    def _set_up(
        self,
        donor: Mesh,
        target: Mesh,
        shape_functions: str | None,
        uncovered: str | None,
        bounded: bool | None = False,
        client: Any = None,
    ) -> None:
        for name, mesh in (("donor", donor), ("target", target)):
            if not isinstance(mesh, Mesh):
                raise InputError("must be a Mesh", name)
        self.donor, self.target, self.bounded = donor, target, checked_bounded(bounded, False)
        self.shape_functions = ShapeFunctions.parse(shape_functions or "isoparametric", "shape_functions")
        self.uncovered = Uncovered.parse(uncovered or "zero", "uncovered")
        isoparametric = self.shape_functions is ShapeFunctions.ISOPARAMETRIC
        self._pairing = Pairing(donor, target, isoparametric, self.uncovered is not Uncovered.ZERO, client)

    @property
    @in_standard_mode
    def uncovered_area(self) -> float:
        """The area of the target that lies outside the donor.

        >>> small, large = (Mesh([[0, 0], [side, 0], [0, side]], [[0, 1, 2]]) for side in (1, 2))
        >>> round(Transfer(small, large).uncovered_area, 12)
        1.5
        """
        overlay = self._pairing.areas()
        missing = (overlay.target_areas - overlay.covered_areas)[overlay.partly_covered]
        return float(self._pairing.unscaled(missing.sum(), 0, "target"))

    @property
    def covered_share(self) -> float:
        """The part of the donor's area that the target covers, from 0 to 1.

        >>> small, large = (Mesh([[0, 0], [side, 0], [0, side]], [[0, 1, 2]]) for side in (1, 2))
        >>> round(Transfer(large, small).covered_share, 12)
        0.25
        """
        overlay = self._pairing.areas()
        return float(overlay.pair_areas.sum() / overlay.donor_areas.sum())

    @property
    def notes(self) -> tuple[str, ...]:
        """What a user should know about this pair of meshes.

        >>> mesh = Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]])
        >>> Transfer(mesh, mesh.refined()).notes
        ()
        """
        blurred = (note for overlay in self._pairing.overlays.values() for note in _notes_on(overlay))
        return tuple(dict.fromkeys((*self._overlaps, *blurred)))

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
        """Move a `Field`, or `values` at `location` (by default, the one that their shape fits), to `target_location`.

        `kind` and `order` describe the values, and `target_order` the result. `bounded` overrules the transfer's own.

        >>> mesh = Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]])
        >>> Transfer(mesh, mesh.refined()).apply([8.0], kind="total").values.round(12).tolist()
        [2.0, 2.0, 2.0, 2.0]
        """
        field = values if isinstance(values, Field) else Field("", "", values)
        check_sound(field)
        order = field.order if order is None else order
        source = Location.parse(location or field.location or self._location_that_fits(field.values, order), "location")
        wanted = Location.parse(target_location or source, "target_location")
        orders = self._pairing.orders(source, wanted, order, target_order)
        request = Request(source, wanted, orders, self.uncovered, checked_bounded(bounded, self.bounded))
        layout = self.donor.layout(source, orders[0])
        array = shaped_values(field.values, layout, source)
        components = array.shape[len(layout) :]
        chosen, notes = kind_of(field, kind)
        moved = self._moved(field, array.reshape(*layout, -1), chosen, request)
        before, after = (total if components else float(total[0]) for total in moved.integrals)
        result = moved.values.reshape(*self.target.layout(wanted, orders[1]), *components)
        series = {name: getattr(field, name) for name in ("view", "step", "time")}
        return TransferredField(
            field.name, wanted, result, before, after, notes + moved.notes, kind=chosen, order=orders[1], **series
        )

    def _moved(self, field: Field, array: Doubles, kind: Kind, request: Request) -> Moved:
        pairing, (source, wanted, orders, *_) = self._pairing, request
        if kind is Kind.LABEL:
            exact = field.values.reshape(array.shape) if holds_integers(field.values) else array
            found, notes = moved_labels(pairing.overlay(), self.donor, self.target, exact, source, wanted, orders)
            return Moved(found, integrals_of(pairing, array, found, request), notes)
        if kind is Kind.TOTAL:
            if source is not Location.ELEMENT or wanted is not Location.ELEMENT:
                raise InputError("a total is an amount per element, so it goes from 'element' to 'element'", "kind")
            return moved_totals(pairing, array, request)
        moved = moved_densities(pairing, array, request)
        blurred = () if Location.ELEMENT in (source, wanted) else _notes_on(pairing.overlay(orders))
        return moved._replace(notes=moved.notes + blurred)

    @in_standard_mode
    def matrix(
        self,
        location: str = "node",
        target_location: str | None = None,
        *,
        order: int | None = None,
        target_order: int | None = None,
    ) -> Any:
        """`apply` for densities as a SciPy operator on flat values, with its transpose as `.T`.

        `location`, `target_location`, `order` and `target_order` are as for `apply`.

        >>> mesh = Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]])
        >>> (Transfer(mesh, mesh.refined()).matrix("element").T @ np.ones(4)).round(12).tolist()
        [4.0]
        """
        if self.bounded or (self.uncovered is not Uncovered.ZERO and len(self._pairing.overlay().partly_covered)):
            cause = "bounded" if self.bounded else "uncovered"
            raise InputError("this transfer is not linear; a matrix needs uncovered='zero' and no bounds", cause)
        source = Location.parse(location, "location")
        wanted = Location.parse(target_location or source, "target_location")
        orders = self._pairing.orders(source, wanted, order, target_order)
        return as_operator(self._pairing, (source, wanted), orders, self.uncovered is Uncovered.BALANCE)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the meshes, the options and the geometry so far to `path`, without fields or groups, for `load`.

        >>> mesh = Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]])
        >>> Transfer(mesh, mesh.refined()).save("coupling.npz")
        """
        options = {"shape_functions": self.shape_functions, "uncovered": self.uncovered, "bounded": self.bounded}
        self._pairing.overlay()
        write_transfer(path, Stored(self.donor, self.target, options, self._pairing.overlays, self._overlaps))

    @classmethod
    @in_standard_mode
    def load(cls, path: str | os.PathLike[str]) -> Transfer:
        """The transfer that `save` wrote to `path`. Nothing is intersected again, and nothing in it is run.

        >>> mesh = Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]])
        >>> Transfer(mesh, mesh.refined()).save("coupling.npz")
        >>> Transfer.load("coupling.npz").apply([8.0], kind="total").values.round(12).tolist()
        [2.0, 2.0, 2.0, 2.0]
        """
        stored, transfer = read_transfer(path), object.__new__(cls)
        transfer._set_up(stored.donor, stored.target, **stored.options)
        transfer._pairing.overlays, transfer._overlaps = stored.overlays, stored.notes
        return transfer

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

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_pairing" in state:
            vars(self).update(state)
        else:
            # The first release held a single overlay, which is quickly found again.
            self._set_up(*(state[name] for name in ("donor", "target", "shape_functions", "uncovered")))


def _notes_on(overlay: Overlay) -> tuple[str, ...]:
    if not len(blurred := overlay.blurred):
        return ()
    return (f"{len(blurred):,} target elements are so thin and bent that their highest modes are smoothed away",)
