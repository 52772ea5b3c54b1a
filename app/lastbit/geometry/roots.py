"""Real roots: floating point where it can prove them, exact algebra where it cannot."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq, fmpq_poly
from numpy.typing import ArrayLike

from lastbit.core import native, settings
from lastbit.core.arrays import Doubles, interval_of
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import WHOLE_LINE_BASES, Basis, Space
from lastbit.evaluation.rewriting import exact_polynomial
from lastbit.exact import balls, effort
from lastbit.exact.algebraic import Algebraic
from lastbit.exact.conversion import from_monomial, padded
from lastbit.exact.net import ExactNet
from lastbit.exact.real_roots import real_roots
from lastbit.exact.rounding import limbs, rational, rounding_bound


class Root(NamedTuple):
    #: The double nearest the root. Distinct roots may share it.
    value: float
    error_bound: float
    multiplicity: int
    #: The sum of the terms' sizes over |root * slope|. Infinite at a multiple root and at zero.
    condition_number: float


@in_standard_mode
def find_roots(space: Space, coefficients: Doubles, interval: ArrayLike | None) -> list[Root]:
    settings.check_degree(space.degrees[0], "max_root_degree", "coefficients")
    basis = space.basis
    if interval is None:
        low, high = (-math.inf, math.inf) if basis in WHOLE_LINE_BASES else (0.0, 1.0)
    else:
        low, high = interval_of(interval)
        if low > high:
            raise InputError("must not descend", "interval")
    if basis is Basis.BERNSTEIN or basis is Basis.MONOMIAL:
        found = native.proven_roots(basis is Basis.BERNSTEIN, coefficients, None, low, high)
        if found is not None:
            return [Root(x, rounding_bound(x) if x else 0.0, count, condition) for x, count, condition in found]
    with effort.limited("coefficients"):
        return _ExactProblem(space, coefficients).roots(low, high)


class _ExactProblem:
    def __init__(self, space: Space, coefficients: Doubles) -> None:
        self._space = space
        self._p = exact_polynomial(space, coefficients)
        if self._p.is_zero():
            raise InputError("this is the zero polynomial: every number is a root", "coefficients")
        self._slope = self._p.derivative()
        self._net = ExactNet.of(space, coefficients[:, None])

    def roots(self, low: float, high: float) -> list[Root]:
        if (found := self._in_floating_point(low, high)) is not None:
            # That proof leaves a simple root so well separated that its rounded value will do for the condition.
            return [self._described(Algebraic.of(rational(x)), count) for x, count, _ in found]
        interval = (rational(low), rational(high)) if math.isfinite(low) else None
        return [self._described(root, root.multiplicity) for root in real_roots(self._p, interval)]

    def _in_floating_point(self, low: float, high: float) -> list[tuple[float, int, float]] | None:
        """Rewrite in a basis that the kernel knows, as pairs of doubles."""
        if self._space.basis in (Basis.BERNSTEIN, Basis.MONOMIAL):
            return None
        n, bernstein = self._space.degrees[0], self._space.basis not in WHOLE_LINE_BASES
        exact = from_monomial(Space(Basis.BERNSTEIN, (n,)), self._p, n) if bernstein else padded(self._p, n)
        largest = max(map(abs, exact))
        scaled = [c / largest for c in exact]
        if any(0 < abs(c) < fmpq(1, 2**700) for c in scaled):
            return None
        leading, trailing = np.array([limbs(int(c.p), int(c.q), 2) for c in scaled]).T
        return native.proven_roots(bernstein, leading, trailing, low, high)

    def _described(self, root: Algebraic, multiplicity: int) -> Root:
        value = root.rounded()
        if math.isinf(value):
            raise ResultOverflowError("a root overflows a double; give an interval", "coefficients")
        if root.is_root_of(fmpq_poly([0, 1])):
            return Root(0.0, 0.0, multiplicity, math.inf)
        return Root(
            value, rounding_bound(value), multiplicity, self._condition(root) if multiplicity == 1 else math.inf
        )

    def _condition(self, root: Algebraic) -> float:
        def compute(bits: int) -> arb:
            ball = root.ball(bits)
            # Any point of the ball will do for the terms' sizes, whose sum does not cancel.
            terms = self._net.at([balls.ends(ball.mid())[0]])
            size = arb(terms.magnitudes[0] * fmpq(2) ** terms.exponent)
            return size / abs(ball * root.value_of(self._slope, bits))

        return balls.estimate(compute, 40)
