"""Hands spaces and coefficients to the kernels."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache, reduce
from itertools import product
from operator import or_

import numpy as np

from lastbit.core import native
from lastbit.core.arrays import Doubles
from lastbit.core.spaces import CORNER_CUTTING_BASES, FURTHER_FAMILIES, Basis, Space, triangle_indices
from lastbit.exact import effort
from lastbit.exact.conversion import binomials, recurrence
from lastbit.exact.net import ExactNet
from lastbit.exact.rounding import limbs
from lastbit.exact.unit_roots import cosines_and_sines

_FAMILIES = {
    Basis.BERNSTEIN: native.Family.bernstein,
    Basis.VS: native.Family.bernstein,
    Basis.MONOMIAL: native.Family.monomial,
    Basis.CHEBYSHEV: native.Family.chebyshev,
    Basis.LEGENDRE: native.Family.legendre,
    **dict.fromkeys(FURTHER_FAMILIES, native.Family.three_term),
    **dict.fromkeys(CORNER_CUTTING_BASES, native.Family.corner_cutting),
}

# No table of doubles holds the constants of higher degrees, and the kernels do not read them.
_LARGEST_BINOMIAL_DEGREE = 2000
_LARGEST_MULTINOMIAL_DEGREE = 600
# The VS functions are as small as 2^-degree. Above this, the same terms are handed over in the Bernstein basis.
_LARGEST_PLAIN_VS_DEGREE = 200


def limb_table(ratios: Iterable[tuple[int, int]]) -> Doubles:
    return np.array([limbs(top, bottom, native.LIMBS) for top, bottom in ratios], dtype=np.float64)


def _constants(space: Space, n: int) -> Doubles:
    if space.triangular:
        if n > _LARGEST_MULTINOMIAL_DEGREE:
            return np.full((space.terms, native.LIMBS), math.nan)
        return limb_table((math.comb(n, k) * math.comb(n - k, j), 1) for j, k in triangle_indices(n))
    if space.basis in (Basis.BERNSTEIN, Basis.VS):
        if n > _LARGEST_BINOMIAL_DEGREE:
            return np.full((n + 1, native.LIMBS), math.nan)
        scale = 2 ** (n // 2) if n > native.LARGEST_UNSCALED_DEGREE else 1
        return limb_table((c, scale) for c in (binomials(n) if space.basis is Basis.BERNSTEIN else [1] * (n + 1)))
    if space.basis is Basis.LEGENDRE or space.basis in FURTHER_FAMILIES:
        return limb_table((int(c.p), int(c.q)) for k in range(n) for c in recurrence(space, k))
    return np.empty(0)


@lru_cache(maxsize=64)
def kernel_basis(space: Space) -> native.Basis:
    axes = [
        native.Axis(n, _constants(space, n), np.frombuffer(b"".join(space.stages(n)), dtype=np.uint8))
        for n in space.degrees
    ]
    return native.Basis(native.Family.triangle if space.triangular else _FAMILIES[space.basis], *axes)


@lru_cache(maxsize=8)
def fourier_basis(space: Space) -> native.Basis:
    axes = [native.Axis(n, limb_table(cosines_and_sines(n + 1)), np.empty(0, dtype=np.uint8)) for n in space.degrees]
    return native.Basis(native.Family.bernstein, *axes)


def net_of_doubles(space: Space, coefficients: Doubles) -> native.Net:
    return native.Net.of_doubles(kernel_basis(space), coefficients, coefficients.shape[-1])


def _has_binomials(space: Space) -> bool:
    return max(space.degrees) <= _LARGEST_BINOMIAL_DEGREE


def net_of_exact(net: ExactNet) -> native.Net:
    """Each column scaled so that its largest coefficient is at most 2, and cut into limbs."""
    space, divisors = net.space, [1] * net.space.terms
    if space.basis is Basis.VS and sum(space.degrees) > _LARGEST_PLAIN_VS_DEGREE and _has_binomials(space):
        space = replace(space, basis=Basis.BERNSTEIN)
        divisors = [math.prod(factors) for factors in product(*map(binomials, space.degrees))]
    tables, scales = [], []
    for column in net.integers.reshape(-1, net.columns).T.tolist():
        effort.check()
        ratios = list(zip(column, divisors, strict=True))
        union = reduce(or_, (abs(c) // divisor for c, divisor in ratios))
        top_bit = max(union.bit_length() - 1, 0)
        if any(c % divisor for c, divisor in ratios):
            grain = -native.NO_BITS
        else:
            grain = (union & -union).bit_length() - 1 - top_bit if union else native.NO_BITS
        scales.append((net.exponent + top_bit if any(column) else 0, grain))
        tables.append(limb_table((c, divisor << top_bit) for c, divisor in ratios))
    return native.Net.of_limbs(kernel_basis(space), np.array(tables), scales)
