"""Exact derivatives of nets, and of ratios of nets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from flint import fmpq, fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx

from lastbit.core.spaces import CORNER_CUTTING_BASES, WHOLE_LINE_BASES, Basis, Space, triangle_indices
from lastbit.exact import effort
from lastbit.exact.conversion import from_monomial, padded, to_monomial
from lastbit.exact.net import ExactNet, Integers


def derivative(net: ExactNet, orders: Sequence[int]) -> ExactNet:
    """In the net's own basis; in the VS basis for a corner-cutting system, which has no rule of its own."""
    space = net.space
    if sum(orders) > space.degrees[0] if space.triangular else any(np.greater(orders, space.degrees)):
        constants = Space(Basis.MONOMIAL, (0,) * len(orders))
        return ExactNet(constants, np.zeros((1,) * len(orders) + (net.columns,), dtype=object), 0)
    if space.basis in CORNER_CUTTING_BASES:
        net = _from_monomials(_in_monomials(net), Basis.VS)
    for axis, order in enumerate(orders):
        for _ in range(order):
            effort.check()
            net = _once_on_a_triangle(net, axis) if space.triangular else _once(net, axis)
    return net


def ratio_derivative(top: ExactNet, bottom: ExactNet, orders: Sequence[int]) -> tuple[ExactNet, ExactNet]:
    """The derivative of top / bottom, as a polynomial over a power of bottom."""
    basis = Basis.MONOMIAL if top.space.basis in WHOLE_LINE_BASES else Basis.VS
    degrees = tuple(n * (sum(orders) + 1) for n in top.space.degrees)
    top, bottom = _in_monomials(top), _in_monomials(bottom)
    ring = fmpz_mpoly_ctx.get(("x", "y")[: len(orders)], "lex")

    def polynomials(net: ExactNet) -> list[fmpz_mpoly]:
        return [ring.from_dict(dict(np.ndenumerate(net.integers[..., c]))) for c in range(net.columns)]

    def as_net(columns: list[fmpz_mpoly], exponent: int) -> ExactNet:
        integers = np.zeros((*(n + 1 for n in degrees), len(columns)), dtype=object)
        for column, polynomial in enumerate(columns):
            for powers, coefficient in polynomial.to_dict().items():
                integers[(*map(int, powers), column)] = int(coefficient)
        return _from_monomials(ExactNet(Space(Basis.MONOMIAL, degrees), integers, exponent), basis)

    numerators, (weight,) = polynomials(top), polynomials(bottom)
    axes = [axis for axis, order in enumerate(orders) for _ in range(order)]
    for power, axis in enumerate(axes, start=1):
        effort.check()
        numerators = [p.derivative(axis) * weight - power * p * weight.derivative(axis) for p in numerators]
    return as_net(numerators, top.exponent), as_net([weight ** (len(axes) + 1)], bottom.exponent)


def _once(net: ExactNet, axis: int) -> ExactNet:
    c = np.moveaxis(net.integers, axis, -1)
    n, basis, exponent = c.shape[-1] - 1, net.space.basis, net.exponent
    index = np.array(range(n + 1), dtype=object)
    if basis is Basis.BERNSTEIN:
        d = n * (c[..., 1:] - c[..., :-1])
    elif basis is Basis.VS:
        d = index[1:] * c[..., 1:] - (n - index[:-1]) * c[..., :-1]
    elif basis is Basis.MONOMIAL:
        d = index[1:] * c[..., 1:]
    elif basis is Basis.LEGENDRE:
        d = (2 * index[:-1] + 1) * _alternate_tail_sums(c[..., 1:])
    else:
        d = _alternate_tail_sums(index[1:] * c[..., 1:])
        d[..., 1:] *= 2
    degrees = tuple(degree - (i == axis) for i, degree in enumerate(net.space.degrees))
    return ExactNet(replace(net.space, degrees=degrees), np.moveaxis(d, -1, axis), exponent)


def _alternate_tail_sums(c: Integers) -> Integers:
    """Entry i becomes c[i] + c[i + 2] + c[i + 4] + ..."""
    sums = c.copy()
    for start in (0, 1):
        sums[..., start::2] = np.cumsum(c[..., start::2][..., ::-1], axis=-1)[..., ::-1]
    return sums


def _once_on_a_triangle(net: ExactNet, axis: int) -> ExactNet:
    (n,) = net.space.degrees
    position = {powers: i for i, powers in enumerate(triangle_indices(n))}
    lower = triangle_indices(n - 1)
    ahead = net.integers[[position[j + 1 - axis, k + axis] for j, k in lower]]
    behind = net.integers[[position[powers] for powers in lower]]
    return ExactNet(replace(net.space, degrees=(n - 1,)), n * (ahead - behind), net.exponent)


def _in_monomials(net: ExactNet) -> ExactNet:
    # Legendre's polynomials and cuts of one half bring denominators of up to 2^degree.
    def convert(fibre: list[fmpq]) -> list[fmpq]:
        return padded(to_monomial(net.space, fibre) * 2 ** (len(fibre) - 1), len(fibre) - 1)

    space = Space(Basis.MONOMIAL, net.space.degrees)
    return ExactNet(space, _along_each_axis(net.integers, convert), net.exponent - sum(space.degrees))


def _from_monomials(net: ExactNet, basis: Basis) -> ExactNet:
    space = Space(basis, net.space.degrees)
    convert = partial(from_monomial, space)
    integers = _along_each_axis(net.integers, lambda fibre: convert(fmpq_poly(fibre), len(fibre) - 1))
    return ExactNet(space, integers, net.exponent)


def _along_each_axis(integers: Integers, convert: Callable[[list[fmpq]], list[fmpq]]) -> Integers:
    """Apply a conversion with whole results to every fibre of every axis but the columns."""
    for axis in range(integers.ndim - 1):
        fibres = np.moveaxis(integers, axis, -1)
        rows = []
        for row in fibres.reshape(-1, fibres.shape[-1]).tolist():
            effort.check()
            rows.append([int(c.p) for c in convert([*map(fmpq, row)])])
        integers = np.moveaxis(np.array(rows, dtype=object).reshape(fibres.shape), -1, axis)
    return integers
