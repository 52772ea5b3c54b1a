"""Brings a field within bounds without changing its integral. docs/transfer-method.md has the reasons."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.overlay import Overlay
from lastbit.mesh.projection import Projection

_PASSES, _FADING = 32, 0.05
# Shares of the integral of a field's magnitude: what is not worth moving, and what rounding can explain.
_NEGLIGIBLE, _ROUNDING = 1e-15, 5e-14


class Limiter:
    """Clips a field, and hands what that takes or adds to the nearest values with room. For one component at a time."""

    def __init__(self, overlay: Overlay, target: Mesh, projection: Projection) -> None:
        self._overlay, self._target, self._projection = overlay, target, projection
        #: Each function's integral over what is fitted.
        self.weights = self._gathered(np.einsum("eij->ei", projection.masses))
        squares = self._gathered(np.einsum("eii->ei", projection.masses))
        # Raising a value whose function integrates to zero or less would add nothing.
        self._mobility = np.clip(self.weights / np.where(squares > 0, squares, np.inf), 0, 1)
        self._valences = np.maximum(self._gathered(np.ones(projection.unknowns.shape)), 1)

    def limited(self, values: Doubles, least: Doubles, most: Doubles) -> Doubles:
        """Within the bounds. The integral may still lack what found no room nearby."""
        found: Doubles = np.clip(values, least, most)
        # The residual of the projection's equations. It vanishes where the donor is level, however the values rang.
        cut = (values - found)[self._projection.unknowns]
        owed = self._shared(self._gathered(np.einsum("eij,ej->ei", self._projection.masses, cut)))
        negligible = _NEGLIGIBLE * np.abs(self.weights * found).sum()
        appeals = {sign: np.zeros(len(owed)) for sign in (1, -1)}
        for step in range(_PASSES):
            if np.abs(owed).sum() <= negligible:
                break
            change, left = np.zeros(len(found)), np.zeros(len(owed))
            for sign, bound in ((1, most), (-1, least)):
                room = self._mobility * np.abs(bound - found)
                capacity, due = self._shared(self.weights * room), np.maximum(sign * owed, 0)
                if step:
                    # Room is felt a ring further off with each pass, so what is due heads for it over level ground.
                    appeals[sign] = capacity + _FADING * self._passed_on(appeals[sign], self._overlay.target_areas)
                    due = self._passed_on(due, appeals[sign] + 1e-100 * self._overlay.target_areas)
                taken = np.minimum(due, capacity)
                shares = np.broadcast_to((taken / np.where(capacity > 0, capacity, 1))[:, None], cut.shape)
                change += sign * room * self._gathered(shares) / self._valences
                left += sign * (due - taken)
            found, owed = np.clip(found + change, least, most), left
        return found

    def _gathered(self, parts: Doubles) -> Doubles:
        return self._projection.gathered(parts[..., None])[:, 0]

    def _shared(self, amounts: Doubles) -> Doubles:
        """From the unknowns to their elements, in equal parts."""
        return np.asarray(np.einsum("en->e", (amounts / self._valences)[self._projection.unknowns]))

    def _passed_on(self, amounts: Doubles, appeal: Doubles) -> Doubles:
        """Among neighbours, in proportion to their appeal."""
        pools = self._pools
        pooled = pools.T @ (amounts / np.diff(pools.indptr))
        return np.asarray(appeal * (pools @ (pooled / np.maximum(pools.T @ appeal, np.finfo(float).tiny))))

    @cached_property
    def _pools(self) -> Any:
        """`[element, pool]`. Neighbours share a node or a donor element, so that unjoined elements have some too."""
        from scipy.sparse import csr_array

        overlay, cells, nodes = self._overlay, self._target.cells[:, :4], len(self._target.nodes)
        rows = np.append(np.repeat(np.arange(len(cells)), cells.shape[1]), overlay.targets)
        entries = np.ones(len(rows), bool), (rows, np.append(cells, nodes + overlay.donors))
        return csr_array(entries, shape=(len(cells), nodes + len(overlay.donor_areas))).astype(np.float64)


def shifted_within(values: Doubles, weights: Doubles, goal: float, least: Any, most: Any) -> Doubles | None:
    """The values plus the constant that, after clipping, gives them the integral `goal`. None if there is none."""

    def shifted(shift: float) -> Doubles:
        return np.clip(values + shift, least, most)

    def lacking(shift: float) -> float:
        return float(goal - (weights * shifted(shift)).sum())

    size, lack = np.abs(weights * values).sum(), lacking(0)
    if abs(lack) <= _NEGLIGIBLE * size:
        return shifted(0)
    furthest = float((most - values).max() if lack > 0 else (least - values).min())
    if np.sign(rest := lacking(furthest)) == np.sign(lack):
        return (
            shifted(0 if abs(lack) <= abs(rest) else furthest)
            if min(abs(lack), abs(rest)) <= _ROUNDING * size
            else None
        )
    from scipy.optimize import brentq

    tolerance = max(1e-16 * size / np.abs(weights).sum(), np.finfo(float).tiny)
    return shifted(brentq(lacking, 0, furthest, xtol=tolerance, maxiter=1000, disp=False))
