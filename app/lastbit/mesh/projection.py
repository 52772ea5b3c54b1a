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
        self._whole = self._lumped(masses)
        self._masses = self._steadied = self._whole
        self._fits = fitted is not None and len(fitted[0]) > 0
        if fitted is not None and self._fits:
            elements, covered = fitted[0], self._lumped(fitted[1])
            self._masses, self._steadied = self._whole.copy(), self._whole.copy()
            self._masses[elements] = covered
            share = covered.sum(axis=(1, 2)) / self._whole[elements].sum(axis=(1, 2))
            self._steadied[elements] = covered + _LEAST_SEEN * share[:, None, None] * self._whole[elements]
        own = np.arange(self._whole.shape[0] * self._whole.shape[1]).reshape(self._whole.shape[:2])
        #: `[element, shape function]`: which unknown it multiplies.
        self._unknowns = mesh.cells if location is Location.NODE else own
        self._count = len(mesh.nodes) if location is Location.NODE else own.size

    def solve(self, loads: Doubles) -> Doubles:
        """From `[element, node, component]` to `[unknown, component]`."""
        if self._location is Location.ELEMENT:
            loads = np.einsum("enc->ec", loads)[:, None]
        right = self._gathered(loads)
        if not self._fits:
            return self._solver(right)
        # Start from the means over the covered parts, which the directions that those cannot see then keep.
        areas = np.broadcast_to(self._masses.sum(axis=(1, 2))[:, None, None], (*loads.shape[:2], 1))
        weights = self._gathered(areas)
        seen = weights[:, 0] > 0
        values = self._gathered(np.broadcast_to(loads.sum(axis=1, keepdims=True), loads.shape)) / np.where(
            seen[:, None], weights, 1
        )
        for _ in range(_FITTING_STEPS):
            values += self._solver(right - self._gathered(self._masses @ values[self._unknowns]))
        return self._filled_from_nearest(values, seen)

    def _lumped(self, masses: Doubles) -> Doubles:
        return np.einsum("eij->e", masses)[:, None, None] if self._location is Location.ELEMENT else masses

    def _gathered(self, parts: Doubles) -> Doubles:
        flat = parts.reshape(-1, parts.shape[2])
        if self._location is not Location.NODE:
            return flat
        return np.column_stack([np.bincount(self._unknowns.ravel(), column, self._count) for column in flat.T])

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

        index = self._unknowns.astype(np.int32)
        rows, columns = (
            np.broadcast_to(each, self._steadied.shape).ravel() for each in (index[:, :, None], index[:, None])
        )
        matrix = coo_array((self._steadied.ravel(), (rows, columns)), shape=(self._count, self._count)).tocsr()
        matrix = matrix + diags_array(np.where(matrix.diagonal() > 0, 0.0, 1.0))
        scale = 1 / np.sqrt(matrix.diagonal())
        matrix = diags_array(scale) @ matrix @ diags_array(scale)

        def iterate(right: Doubles) -> Any:
            # Scaled so, a mass matrix is well conditioned however the mesh is graded. Two passes reach rounding.
            values = cg(matrix, right, rtol=1e-12)[0]
            return values + cg(matrix, right - matrix @ values, rtol=1e-8)[0]

        solve = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0).solve if self._fits else iterate
        return lambda right: np.column_stack([scale * solve(scale * column) for column in right.T])

    def _filled_from_nearest(self, values: Doubles, seen: Any) -> Doubles:
        if seen.any() and not seen.all():
            from scipy.spatial import KDTree

            nodes = self._mesh.nodes / np.abs(self._mesh.nodes).max()
            own = places_of_functions(self._mesh, nodes, self._order)
            places = {
                Location.NODE: nodes,
                Location.ELEMENT: own.sum(axis=1) / self._mesh.widths(self._order)[:, None],
            }.get(self._location, own.reshape(-1, 2))
            values[~seen] = values[seen][KDTree(places[seen]).query(places[~seen])[1]]
        return values


def places_of_functions(mesh: Mesh, nodes: Doubles, order: int | None) -> Doubles:
    """`[element, function, axis]`: where each is 1. Zero where an element has fewer."""
    blocks = zip(mesh.blocks, mesh.types(order), strict=True)
    parts = [kind.values(functions.points) @ nodes[indices] for (kind, indices), functions in blocks]
    places: Doubles = (
        parts[0] if len(parts) == 1 else mesh.padded(np.concatenate([p.reshape(-1, 2) for p in parts]), order)
    )
    return places
