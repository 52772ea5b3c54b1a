"""Rough sizes and times of exact work on a series, known before it starts."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Protocol

from flint import fmpq

from lastbit.core import settings
from lastbit.core.errors import LimitError
from lastbit.core.spaces import CORNER_CUTTING_BASES, THREE_TERM_BASES, Basis, Space
from lastbit.exact.rounding import rational

_SECONDS_PER_BIT = 6e-11
_SECONDS_PER_PRODUCT_BIT = 3e-8


class Series(Protocol):
    """What the estimates read of one."""

    @property
    def space(self) -> Space: ...
    @property
    def coefficients(self) -> tuple[fmpq, ...]: ...
    @property
    def offset(self) -> fmpq: ...
    @property
    def scale(self) -> fmpq: ...
    @property
    def is_mapped(self) -> bool: ...


def check_affordable(seconds: float) -> None:
    """Some steps cannot be interrupted, so what is clearly past the limit does not start."""
    limit = settings.current().max_exact_seconds
    if seconds > 2 * limit + 1:
        raise LimitError(
            f"this needs about {seconds:,.0f} s of exact algebra, "
            f"past the limit of {limit:g} s (LASTBIT_MAX_EXACT_SECONDS)"
        )


def heights(numbers: Iterable[fmpq]) -> int:
    return sum(int(x.height_bits()) for x in numbers)


def monomial_bits(series: Series) -> int:
    """The length of one coefficient in powers of t, over the common denominator."""
    common = fmpq(1).q
    for denominator in {c.q for c in series.coefficients}:
        # Past this length the least common multiple is itself slow, and the product will do.
        common = common.lcm(denominator) if common.bit_length() < 2**16 else common << denominator.bit_length()
        if common.bit_length() > 2**24:
            break
    own = int(common.bit_length() + max(c.p.bit_length() for c in series.coefficients))
    return own + _basis_bits(series.space)


def expansion_seconds(series: Series) -> float:
    """To write it in powers of t."""
    return _change_seconds(series.space, monomial_bits(series))


def conversion_seconds(series: Series, target: Space) -> float:
    """To write it in the target's basis, taken at x."""
    terms, bits = target.terms, monomial_bits(series)
    seconds = _change_seconds(series.space, bits)
    if series.is_mapped:
        bits += terms * heights((series.offset, series.scale))
    bits += _basis_bits(target)
    return seconds + _change_seconds(target, bits)


def derivative_seconds(series: Series, order: int) -> float:
    """Each order is a pass over the coefficients; for Jacobi's family, a way through the monomials and back."""
    terms = series.space.terms
    once = 2 * expansion_seconds(series) if series.space.basis is Basis.JACOBI else 2e-6 * terms
    return order * once if order < terms else 0.0


def integral_seconds(series: Series, ends: Iterable[fmpq]) -> float:
    longest = series.space.terms * heights(series.offset + series.scale * x for x in ends)
    return expansion_seconds(series) + 20 * _SECONDS_PER_PRODUCT_BIT * longest


def _basis_bits(space: Space) -> int:
    """Jacobi's parameters enter a coefficient's denominator, and twice its numerator."""
    parameters = heights(rational(x) for x in (space.alpha, space.beta) if x)
    growth = 8 if space.basis in (Basis.HERMITE, Basis.HERMITE_E, Basis.LAGUERRE) or parameters else 2
    return space.terms * (growth + parameters)


def _change_seconds(space: Space, bits: int) -> float:
    """Each coefficient is also reduced to its lowest terms, which takes the longest where denominators differ."""
    return _arithmetic_seconds(space, bits) + 2e-10 * space.terms * bits * math.sqrt(bits)


def _arithmetic_seconds(space: Space, bits: int) -> float:
    n = space.terms
    if space.basis in THREE_TERM_BASES:
        return _SECONDS_PER_BIT * n * n * bits * max(1, (bits / 4000) ** 0.5)
    if space.basis in CORNER_CUTTING_BASES:
        return _SECONDS_PER_BIT * n * n * bits * (n / 8 if space.basis is Basis.PRUNED else 1)
    return _SECONDS_PER_PRODUCT_BIT * n * bits
