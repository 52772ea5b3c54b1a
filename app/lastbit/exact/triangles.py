"""A planar Bézier triangle in exact arithmetic: its Jacobian's sign and its inverse map."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from flint import fmpq, fmpq_poly, fmpz_mpoly

from lastbit.core.arrays import Doubles
from lastbit.core.spaces import triangle_indices
from lastbit.exact.algebraic import sign
from lastbit.exact.bivariate import RING, S_AXIS, T_AXIS, along
from lastbit.exact.conversion import T
from lastbit.exact.real_roots import real_roots
from lastbit.exact.rounding import rational
from lastbit.exact.systems import Solution, jacobian, solve, special_points
from lastbit.exact.triangle_nets import degree_of, matrix_of, node_matrix

Parameters = tuple[float, float]
_S, _T = RING.gens()
_REST = 1 - _S - _T
_NOTHING = fmpq_poly()


@lru_cache(maxsize=8)
def _basis(n: int) -> list[fmpz_mpoly]:
    return [
        math.comb(n, k) * math.comb(n - k, j) * _REST ** (n - j - k) * _S**j * _T**k for j, k in triangle_indices(n)
    ]


@dataclass(frozen=True)
class ExactTriangle:
    #: The Bernstein coefficients of x and of y.
    columns: list[list[fmpq]]

    @classmethod
    def of(cls, control_points: Doubles) -> ExactTriangle:
        return cls(matrix_of(control_points).transpose().tolist())

    @classmethod
    def of_nodes(cls, nodes: Doubles) -> ExactTriangle:
        return cls(node_matrix(degree_of(len(nodes))).solve(matrix_of(nodes)).transpose().tolist())

    @property
    def degree(self) -> int:
        return degree_of(len(self.columns[0]))

    @property
    def first_sign(self) -> int:
        """Of the Jacobian's determinant at (0, 0)."""
        return sign(self._determinant(0, 0))

    def witness(self, wanted: int = 1) -> Parameters | None:
        """A place, rounded, where the determinant lacks the wanted sign; None if it has it throughout."""
        zeros = []
        for found, place in self._extremes():
            if found * wanted < 0:
                return place
            if found * wanted == 0:
                zeros.append(place)
        return zeros[0] if zeros else None

    def locate(self, point: Sequence[float]) -> Parameters | None:
        """For a triangle whose determinant is nowhere zero."""
        f, g = (
            self._polynomial([c - rational(x) for c in column]) for column, x in zip(self.columns, point, strict=True)
        )
        common = f.gcd(g)  # it has no real zero in the triangle, where all zeros are regular
        return next((_rounded(x) for x in solve(f / common, g / common) if x.sign_of(_REST) >= 0), None)

    def _polynomial(self, column: Sequence[fmpq]) -> fmpz_mpoly:
        """Up to a positive factor."""
        scale = math.lcm(*(int(c.q) for c in column))
        return sum(((c * scale).p * f for c, f in zip(column, _basis(self.degree), strict=True)), 0 * _S)

    @cached_property
    def _determinant(self) -> fmpz_mpoly:
        return jacobian(*map(self._polynomial, self.columns))

    def _extremes(self) -> Iterator[tuple[int, Parameters]]:
        """The determinant's sign wherever it can be least or greatest: at corners, along edges, then inside."""
        h = self._determinant
        for s, t in ((0, 0), (1, 0), (0, 1)):
            yield sign(h(s, t)), (float(s), float(t))
        for (s_of, t_of), edge in (
            ((T, _NOTHING), h),
            ((_NOTHING, T), h.compose(_T, _S)),
            ((T, 1 - T), h.compose(_S, 1 - _S)),
        ):
            p = along(edge, S_AXIS, 0)
            for x in real_roots(p.derivative()):
                yield x.sign_of(p), _kept_inside(x.rounded(s_of), x.rounded(t_of))
        for place in special_points(h.derivative(S_AXIS), h.derivative(T_AXIS)):
            if place.sign_of(_REST) > 0:
                yield place.sign_of(h), _kept_inside(*_rounded(place))


def _rounded(x: Solution) -> Parameters:
    return x.s.rounded(), x.t.rounded()


def _kept_inside(s: float, t: float) -> Parameters:
    while rational(s) + rational(t) > 1:
        s, t = (math.nextafter(s, 0), t) if s > t else (s, math.nextafter(t, 0))
    return s, t
