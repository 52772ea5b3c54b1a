"""A transfer as a linear operator, for coupling and adjoints."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from lastbit.core.fields import Location
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.overlay import Orders
from lastbit.mesh.pairing import Pairing


def as_operator(pairing: Pairing, locations: tuple[Location, Location], orders: Orders, balances: bool) -> Any:
    """M^-1 B, where M is symmetric. It is not formed, since for a continuous target it is dense."""
    from scipy.sparse import bsr_array, csr_array, diags_array
    from scipy.sparse.linalg import LinearOperator, splu

    overlay = pairing.overlay(orders)
    given, wanted = map(_spreading, (pairing.donor, pairing.target), locations, orders)
    count = len(overlay.masses)
    masses = wanted.T @ bsr_array((overlay.masses, np.arange(count), np.arange(count + 1))).tocsr() @ wanted
    products = (wanted.T @ overlay.matrix.tocsr() @ given).tocsr()
    # What the target's integral lacks of the donor's, over its area: `balance` adds that to every value.
    shift = (given.T @ overlay.donor_integrals.ravel() - products.sum(axis=0)) / masses.sum() * balances
    # A node that no element uses has no mass. Its equation sets it to the donor's value.
    if locations[1] is Location.NODE and len(unused := (probes := pairing.probes(orders[0])).nodes):
        rows = csr_array((np.ones(len(unused)), (unused, np.arange(len(unused)))), (products.shape[0], len(unused)))
        products = products + rows @ probes.weights @ given
    masses = masses + diags_array(np.where(masses.diagonal() > 0, 0.0, 1.0))
    scale = diags_array(1 / np.sqrt(masses.diagonal()))
    factors = splu((scale @ masses @ scale).tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)

    def solve(right: Any) -> Any:
        if np.iscomplexobj(right):
            return solve(right.real) + 1j * solve(right.imag)
        return scale @ factors.solve(np.asarray(scale @ right, dtype=np.float64))

    def forward(values: Any) -> Any:
        values = np.asarray(values)
        return solve(products @ values) + shift @ values

    def backward(values: Any) -> Any:
        values = np.asarray(values)
        return products.T @ solve(values) + np.multiply.outer(shift, values.sum(axis=0))

    return LinearOperator(products.shape, forward, backward, forward, np.float64, backward)


def _spreading(mesh: Mesh, location: Location, order: int | None) -> Any:
    """From flat values to each element's padded ones."""
    from scipy.sparse import csr_array

    widths = mesh.widths(order)
    used = np.arange(widths.max()) < widths[:, None]
    if location is Location.NODE:
        columns = mesh.cells[used]
    else:
        columns = np.nonzero(used)[0] if location is Location.ELEMENT else np.arange(widths.sum())
    shape = used.size, math.prod(mesh.layout(location, order))
    return csr_array((np.ones(len(columns)), (np.flatnonzero(used), columns)), shape=shape)
