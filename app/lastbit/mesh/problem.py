"""One field on its way from a donor to a target."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.core.fields import Location
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.overlay import Overlay


class Problem(NamedTuple):
    overlay: Overlay
    target: Mesh
    #: The location and the order on the target.
    location: Location
    order: int | None
    #: `[donor element, function, component]`, scaled to at most 1. An element with fewer functions repeats its first.
    local: Doubles

    def by_element(self, found: Doubles) -> Doubles:
        """From `[unknown, component]` to `[target element, function, component]`."""
        if self.location is Location.NODE:
            return found[self.target.cells]
        local = found.reshape(self.target.count, -1, found.shape[-1])
        return np.broadcast_to(local, (*self.overlay.masses.shape[:2], found.shape[-1]))
