"""A curve's speed in exact numbers, for the pieces that the kernel cannot measure whole."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from flint import fmpq, fmpq_poly

from lastbit.core.arrays import Doubles
from lastbit.core.spaces import Space
from lastbit.exact import effort
from lastbit.exact.conversion import padded, to_monomial
from lastbit.exact.curves import ExactCurve
from lastbit.exact.rounding import limbs


@dataclass(frozen=True)
class _InSpace(ExactCurve):
    space: Space

    def polynomial(self, coefficients: Iterable[fmpq]) -> fmpq_poly:
        return to_monomial(self.space, list(coefficients))


def curve_in(space: Space, control_points: Doubles, weights: Doubles | None) -> ExactCurve:
    net = ExactCurve.of(control_points, weights)
    return _InSpace(net.columns, space, weights=net.weights)


@dataclass(frozen=True)
class ExactSpeed:
    """|velocity(u)| / weight(u)^2, as u runs from -1 to 1."""

    velocity: list[fmpq_poly]
    weight: fmpq_poly

    @classmethod
    def of(cls, curve: ExactCurve) -> ExactSpeed:
        bottom = fmpq_poly([1]) if curve.weights is None else curve.polynomial(curve.weights)
        velocity = [top.derivative() * bottom - top * bottom.derivative() for top in curve.axes]
        return cls(velocity, bottom).half(later=True)

    @property
    def stands_still(self) -> bool:
        return all(component.is_zero() for component in self.velocity)

    def half(self, later: bool) -> ExactSpeed:
        inner = fmpq_poly([1 if later else -1, 1]) / 2

        def composed(p: fmpq_poly) -> fmpq_poly:
            effort.check(len(p) * p.numer().height_bits())
            return p(inner)

        return ExactSpeed([composed(component) / 2 for component in self.velocity], composed(self.weight))

    def in_balls(self) -> tuple[Doubles, Doubles, int]:
        """The velocity and the weight scaled to about 1, and the power of two that the speed loses by that."""
        velocity, above = _scaled_balls(self.velocity)
        (weight,), below = _scaled_balls([self.weight])
        return velocity, weight, above - 2 * below


def _scaled_balls(polynomials: list[fmpq_poly]) -> tuple[Doubles, int]:
    degree = max(p.degree() for p in polynomials)
    exponent = max(p.numer().height_bits() - p.denom().bit_length() for p in polynomials if not p.is_zero())
    scale = fmpq(2) ** -exponent
    pairs = np.array([[limbs(int(c.p), int(c.q), 2) for c in padded(p * scale, degree)] for p in polynomials])
    radii = np.maximum(np.abs(pairs[..., :1]), 2.0**-850) * 2.0**-105
    return np.concatenate([pairs, radii], axis=-1), exponent
