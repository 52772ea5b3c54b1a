"""A polynomial in one variable, exactly: rational coefficients in any basis, taken at an affine image of x."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq, fmpq_poly

from lastbit.core.domains import Ends
from lastbit.core.spaces import CORNER_CUTTING_BASES, THREE_TERM_BASES, Basis, Cut, Space
from lastbit.exact import effort, series_work
from lastbit.exact.conversion import binomials, from_monomial, recurrence, to_monomial
from lastbit.exact.rounding import rational

_ZERO, _ONE = fmpq(0), fmpq(1)


@dataclass(frozen=True)
class Series:
    """The basis is taken at t = offset + scale * x."""

    space: Space
    coefficients: tuple[fmpq, ...]
    offset: fmpq = _ZERO
    scale: fmpq = _ONE

    @classmethod
    def of(cls, space: Space, coefficients: Iterable[fmpq], domain: Ends | None, window: Ends | None) -> Series:
        if domain is None or window is None:
            return cls(space, tuple(coefficients))
        a, b, c, d = map(rational, (*domain, *window))
        scale = (d - c) / (b - a)
        return cls(space, tuple(coefficients), c - a * scale, scale)

    @property
    def is_mapped(self) -> bool:
        return bool(self.offset != 0 or self.scale != 1)

    @cached_property
    def in_t(self) -> fmpq_poly:
        effort.check(len(self.coefficients) * sum(q.bit_length() for q in {c.q for c in self.coefficients}))
        series_work.check_affordable(series_work.expansion_seconds(self))
        return to_monomial(self.space, self.coefficients)

    @cached_property
    def in_x(self) -> fmpq_poly:
        if not self.is_mapped:
            return self.in_t
        effort.check(self.in_t.degree() ** 2 * (self.offset.height_bits() + self.scale.height_bits()))
        return self.in_t(fmpq_poly([self.offset, self.scale]))

    def derivative(self, order: int = 1) -> Series:
        """With respect to x, in the same basis; in the VS basis for a corner-cutting system."""
        if order == 0:
            return self
        space, c = self.space, list(self.coefficients)
        if space.basis in CORNER_CUTTING_BASES:
            space = Space(Basis.VS, space.degrees)
            c = from_monomial(space, self.in_t, len(c) - 1)
        if order >= len(c):
            return replace(self, space=replace(space, degrees=(0,)), coefficients=(_ZERO,))
        for _ in range(order):
            effort.check()
            c = _once(space, c)
        factor = self.scale**order
        return replace(self, space=replace(space, degrees=(len(c) - 1,)), coefficients=tuple(factor * d for d in c))

    @cached_property
    def _has_only_odd_functions(self) -> bool:
        """A family's functions are even and odd in turn if the one of degree 1 is odd."""
        space = self.space
        return space.basis in THREE_TERM_BASES and recurrence(space, 0)[1] == 0 and not any(self.coefficients[::2])

    def at(self, x: fmpq) -> tuple[fmpq, fmpq]:
        """The value, and the sum of the terms' sizes."""
        t, value, size = self.offset + self.scale * x, _ZERO, _ZERO
        if t == 0 and self._has_only_odd_functions:
            return value, size
        for c, function in zip(self.coefficients, functions_at(self.space, t), strict=False):
            effort.check(function.height_bits())
            value, size = value + c * function, size + abs(c * function)
        return value, size


def functions_at(space: Space, t: fmpq) -> Iterator[fmpq]:
    (n,) = space.degrees
    if space.basis in THREE_TERM_BASES:
        before, last = _ZERO, _ONE
        for k in range(n + 1):
            yield last
            a, b, c = recurrence(space, k)
            before, last = last, (a * t + b) * last - c * before
    elif space.basis in CORNER_CUTTING_BASES:
        values, shares = [_ONE], {Cut.ZERO: _ZERO, Cut.ONE: _ONE, Cut.PARAMETER: t, Cut.HALF: fmpq(1, 2)}
        for cuts in space.stages(n):
            effort.check()
            passed = [value * shares[Cut(cut)] for value, cut in zip(values, cuts, strict=True)]
            values = [
                f - out + into
                for f, out, into in zip([*values, _ZERO], [*passed, _ZERO], [_ZERO, *passed], strict=True)
            ]
        yield from values
    else:
        rest = _ONE if space.basis is Basis.MONOMIAL else 1 - t
        for i, factor in enumerate(binomials(n) if space.basis is Basis.BERNSTEIN else [1] * (n + 1)):
            yield factor * t**i * rest ** (n - i)


def _once(space: Space, c: list[fmpq]) -> list[fmpq]:
    """The derivative in t."""
    n, basis = len(c) - 1, space.basis
    if basis is Basis.BERNSTEIN:
        return [n * (c[i + 1] - c[i]) for i in range(n)]
    if basis is Basis.VS:
        return [(i + 1) * c[i + 1] - (n - i) * c[i] for i in range(n)]
    if basis in (Basis.MONOMIAL, Basis.HERMITE, Basis.HERMITE_E):
        return [(2 if basis is Basis.HERMITE else 1) * (i + 1) * c[i + 1] for i in range(n)]
    if basis is Basis.LAGUERRE:
        return [-total for total in _tail_sums(c[1:], 1)]
    if basis is Basis.CHEBYSHEV:
        return [total * (2 if i else 1) for i, total in enumerate(_tail_sums([i * c[i] for i in range(1, n + 1)], 2))]
    if basis is Basis.JACOBI:
        return from_monomial(space, to_monomial(space, c).derivative(), n - 1)
    # The rest are Gegenbauer's.
    alpha = rational({Basis.LEGENDRE: 0.5, Basis.CHEBYSHEV_U: 1.0}.get(basis, space.alpha or 0))
    return [2 * (i + alpha) * total for i, total in enumerate(_tail_sums(c[1:], 2))]


def _tail_sums(c: list[fmpq], step: int) -> list[fmpq]:
    sums = list(c)
    for i in range(len(c) - 1 - step, -1, -1):
        effort.check((len(c) - i) * sums[i + step].height_bits())
        sums[i] += sums[i + step]
    return sums
