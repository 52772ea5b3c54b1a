"""Solves for the target's values, given the integrals of a field times each of its shape functions."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.fields import Location
from lastbit.mesh.mesh import Mesh

# With `extend`, a function is fitted only if the covered part sees this share of it. Slivers would magnify noise.
_LEAST_SEEN = 1e-8
_FITTING_STEPS = 3
Solver = Callable[[Doubles], Doubles]


class Projection:
    """For one location on the target. `fitted` holds elements, and the mass matrices that replace theirs in a fit."""

    def __init__(
        self,
        mesh: Mesh,
        location: Location,
        masses: Doubles,
        fitted: tuple[Indices, Doubles] | None,
        order: int | None = None,
    ) -> None:
        self._mesh, self._location, self._order = mesh, location, order
        self.whole_masses = self._lumped(masses)
        #: Over what is fitted: in a fit, only the covered part.
        self.masses = self._steadied = self.whole_masses
        self.fits = fitted is not None and len(fitted[0]) > 0
        if fitted is not None and self.fits:
            elements, covered = fitted[0], self._lumped(fitted[1])
            self.masses, self._steadied = self.whole_masses.copy(), self.whole_masses.copy()
            self.masses[elements] = covered
            share = covered.sum(axis=(1, 2)) / self.whole_masses[elements].sum(axis=(1, 2))
            self._steadied[elements] = covered + _LEAST_SEEN * share[:, None, None] * self.whole_masses[elements]
        own = np.arange(self.whole_masses.shape[0] * self.whole_masses.shape[1]).reshape(self.whole_masses.shape[:2])
        #: `[element, shape function]`: which unknown it multiplies.
        self.unknowns = mesh.cells if location is Location.NODE else own
        self.count = len(mesh.nodes) if location is Location.NODE else own.size

    def solve(self, loads: Doubles) -> Doubles:
        """From `[element, node, component]` to `[unknown, component]`. A fit is still to be `filled`."""
        if self._location is Location.ELEMENT:
            loads = np.einsum("enc->ec", loads)[:, None]
        right = self.gathered(loads)
        if not self.fits:
            return self._solver(right)
        # Start from the means over the covered parts, which the directions that those cannot see then keep.
        values = self.gathered(np.broadcast_to(loads.sum(axis=1, keepdims=True), loads.shape))
        values = values / np.where(self._areas_seen > 0, self._areas_seen, 1)
        for _ in range(_FITTING_STEPS):
            values += self._solver(right - self.gathered(self.masses @ values[self.unknowns]))
        return values

    @cached_property
    def _areas_seen(self) -> Doubles:
        """`[unknown, 1]`: the covered area of its elements."""
        return self.gathered(np.broadcast_to(self.masses.sum(axis=(1, 2))[:, None, None], (*self.unknowns.shape, 1)))

    def _lumped(self, masses: Doubles) -> Doubles:
        return np.einsum("eij->e", masses)[:, None, None] if self._location is Location.ELEMENT else masses

    def gathered(self, parts: Doubles) -> Doubles:
        flat = parts.reshape(-1, parts.shape[2])
        if self._location is not Location.NODE:
            return flat
        return np.column_stack([np.bincount(self.unknowns.ravel(), column, self.count) for column in flat.T])

    @cached_property
    def _solver(self) -> Solver:
        """An unknown with no mass gets its right-hand side, which is zero."""
        if self._location is Location.NODE:
            return self._sparse_solver()
        size = self._steadied.shape[1]
        blocks = self._steadied
        if (empty := np.einsum("eii->ei", blocks) <= 0).any():
            blocks = np.where(empty[:, :, None] | empty[:, None], np.eye(size), blocks)

        def solve(right: Doubles) -> Any:
            stacked = right.reshape(len(blocks), size, -1)
            return (stacked / blocks if size == 1 else np.linalg.solve(blocks, stacked)).reshape(right.shape)

        return solve

    def _sparse_solver(self) -> Solver:
        from scipy.sparse import coo_array, diags_array
        from scipy.sparse.linalg import cg, splu

        index = self.unknowns.astype(np.int32)
        rows, columns = (
            np.broadcast_to(each, self._steadied.shape).ravel() for each in (index[:, :, None], index[:, None])
        )
        matrix = coo_array((self._steadied.ravel(), (rows, columns)), shape=(self.count, self.count)).tocsr()
        matrix = matrix + diags_array(np.where(matrix.diagonal() > 0, 0.0, 1.0))
        scale = 1 / np.sqrt(matrix.diagonal())
        matrix = diags_array(scale) @ matrix @ diags_array(scale)

        def iterate(right: Doubles) -> Any:
            # Scaled so, a mass matrix is well conditioned however the mesh is graded. Two passes reach rounding.
            values = cg(matrix, right, rtol=1e-12)[0]
            return values + cg(matrix, right - matrix @ values, rtol=1e-8)[0]

        solve = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0).solve if self.fits else iterate
        return lambda right: np.column_stack([scale * solve(scale * column) for column in right.T])

    def filled(self, values: Doubles) -> Doubles:
        """What a fit does not see takes the nearest value that it does."""
        if self.fits and (seen := self._areas_seen[:, 0] > 0).any() and not seen.all():
            from scipy.spatial import KDTree

            nodes = self._mesh.nodes / np.abs(self._mesh.nodes).max()
            own = places_of_functions(self._mesh, nodes, self._order)
            places = {
                Location.NODE: nodes,
                Location.ELEMENT: own.sum(axis=1) / self._mesh.widths(self._order)[:, None],
            }.get(self._location, own.reshape(-1, 2))
            givers = seen
            if self._location is Location.ELEMENT_NODE:
                givers = seen & (np.arange(own.shape[1]) < self._mesh.widths(self._order)[:, None]).ravel()
            values[~seen] = values[givers][KDTree(places[givers]).query(places[~seen])[1]]
        return values


def places_of_functions(mesh: Mesh, nodes: Doubles, order: int | None) -> Doubles:
    """`[element, function, axis]`: where each is 1. Zero where an element has fewer."""
    blocks = zip(mesh.blocks, mesh.types(order), strict=True)
    parts = [kind.values(functions.points) @ nodes[indices] for (kind, indices), functions in blocks]
    places: Doubles = (
        parts[0] if len(parts) == 1 else mesh.padded(np.concatenate([p.reshape(-1, 2) for p in parts]), order)
    )
    return places
