"""The Galerkin projection of fields from one mesh onto another."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native
from lastbit.core.arrays import Doubles
from lastbit.core.enums import Name
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.fields import Field, Location, shaped_values
from lastbit.core.runtime import in_standard_mode
from lastbit.mesh.cluster import overlay_on
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.overlay import Overlay, length_exponent
from lastbit.mesh.projection import Projection


class ShapeFunctions(Name):
    """Polynomials in the reference triangle's coordinates, as finite element codes mean, or in x and y."""

    ISOPARAMETRIC = "isoparametric"
    GLOBAL = "global"


class Uncovered(Name):
    """Outside the donor: take the field as zero, which conserves it, or extend the fit, which keeps constants."""

    ZERO = "zero"
    EXTEND = "extend"


@dataclass(frozen=True, eq=False)
class TransferredField(Field):
    #: Over the whole of each mesh; one for each component of a vector.
    donor_integral: Any
    target_integral: Any

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Doubles:
        return np.array(self.values, dtype=dtype, copy=copy)


class Transfer:
    """Intersects the two meshes once. `apply` then costs a product and a solve with the target's mass matrix."""

    @in_standard_mode
    def __init__(
        self,
        donor: Mesh,
        target: Mesh,
        shape_functions: str | None = "isoparametric",
        uncovered: str | None = "zero",
        *,
        client: Any = None,
    ) -> None:
        """With a Dask `distributed` client, its workers share the intersecting."""
        for name, mesh in (("donor", donor), ("target", target)):
            if not isinstance(mesh, Mesh):
                raise InputError("must be a Mesh", name)
        self.donor, self.target = donor, target
        self.shape_functions = ShapeFunctions.parse(shape_functions or "isoparametric", "shape_functions")
        self.uncovered = Uncovered.parse(uncovered or "zero", "uncovered")
        self._exponent = length_exponent(target)
        self._overlay = overlay = self._intersect(client)
        overlay.check()
        # Straight elements' integrals have nothing to lose.
        if max(donor.order, target.order) > 1:
            sides = np.ptp(native.element_boxes(donor.nodes, donor.elements), axis=1)
            overlay.balance(np.ldexp(sides, -self._exponent).prod(axis=1))
        self._projections: dict[Location, Projection] = {}
        self._target_integrals = np.einsum("eij->ei", overlay.masses)
        missing = (overlay.target_areas - overlay.covered_areas)[overlay.partly_covered]
        #: The area of the target that lies outside the donor.
        self.uncovered_area = float(self._unscaled(missing.sum(), 0, "target"))

    @in_standard_mode
    def apply(
        self, values: Field | ArrayLike, location: str | None = None, target_location: str | None = None
    ) -> TransferredField:
        """Project a `Field`, or values at `location`: by default, the one that their shape fits."""
        name, numbers = (values.name, values.values) if isinstance(values, Field) else ("", values)
        given = location or (values.location if isinstance(values, Field) else self._location_that_fits(numbers))
        source = Location.parse(given, "location")
        wanted = Location.parse(target_location or source, "target_location")
        layout = self.donor.layout(source)
        array = shaped_values(numbers, layout, source)
        components = array.shape[len(layout) :]
        array = array.reshape(*layout, -1)
        exponents = np.frexp(np.abs(array).reshape(-1, array.shape[-1]).max(axis=0))[1]
        local = _by_element_node(self.donor, source, np.ldexp(array, -exponents))
        # A fit is linear and keeps constants, so taking one out first changes nothing but the rounding.
        level = (
            np.median(local[:, 0], axis=0) if self.uncovered is Uncovered.EXTEND and len(self._overlay.donors) else 0
        )
        found = (self._projection(wanted).solve(self._overlay.loads(local - level)) + level).reshape(
            *self.target.layout(wanted), -1
        )

        def integral(weights: Doubles, field: Doubles) -> Any:
            # Each element's terms are few, and NumPy sums the elements pairwise.
            sums = np.ascontiguousarray(np.einsum("en,enc->ce", weights, field)).sum(axis=1)
            total = self._unscaled(sums, exponents, "values")
            return total if components else float(total[0])

        return TransferredField(
            name,
            wanted,
            _in_range(found, exponents, "a value", "values").reshape(*self.target.layout(wanted), *components),
            integral(self._overlay.donor_integrals, local),
            integral(self._target_integrals, _by_element_node(self.target, wanted, found)),
        )

    def _intersect(self, client: Any) -> Overlay:
        isoparametric = self.shape_functions is ShapeFunctions.ISOPARAMETRIC
        if client is not None:
            return overlay_on(client, self.donor, self.target, isoparametric, self._exponent)
        donor, target = ((mesh.nodes, mesh.elements) for mesh in (self.donor, self.target))
        return Overlay.of(donor, target, isoparametric, self._exponent)

    def _projection(self, location: Location) -> Projection:
        if location not in self._projections:
            overlay = self._overlay
            partial = (overlay.partly_covered, overlay.covered_masses) if self.uncovered is Uncovered.EXTEND else None
            self._projections[location] = Projection(self.target, location, overlay.masses, partial)
        return self._projections[location]

    def _location_that_fits(self, values: Any) -> Location:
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
        return self.__dict__ | {"_projections": {}}


def _by_element_node(mesh: Mesh, location: Location, values: Doubles) -> Doubles:
    if location is Location.NODE:
        return values[mesh.elements]
    return values if location is Location.ELEMENT_NODE else np.repeat(values[:, None], mesh.elements.shape[1], axis=1)


def _in_range(scaled: Any, exponents: Any, noun: str, field: str) -> Doubles:
    with np.errstate(over="ignore"):
        numbers: Doubles = np.ldexp(scaled, exponents)
    if not np.isfinite(numbers).all():
        raise ResultOverflowError(f"{noun} overflows a double", field)
    return numbers
