"""Isolates the roots of a series in an orthogonal family where all are real and simple, as quadrature nodes are.

Eigenvalues only propose them. The proof is as many disjoint changes of sign as the degree.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from flint import arb, arb_poly, fmpq, fmpz_poly

from lastbit.core.spaces import Space
from lastbit.exact import balls, effort
from lastbit.exact.algebraic import Algebraic, sign
from lastbit.exact.conversion import recurrence
from lastbit.exact.rounding import nearest

# A bracket's relative width: narrow enough that rounding its root seldom has to refine it.
_BRACKET_BITS = balls.FIRST_BITS + 24
_NEWTON_STEPS = 8


def all_real_roots(space: Space, coefficients: Sequence[fmpq], p: fmpz_poly) -> list[Algebraic] | None:
    """Ascending, or None if that is not proven. `p` is a multiple of the series."""
    n = p.degree()
    guesses = _eigenvalues(space, coefficients[: n + 1]) if n > 1 else None
    if guesses is None:
        return None
    brackets = []
    if p[0] == 0:
        guesses.remove(min(guesses, key=abs))
        brackets.append((fmpq(0), fmpq(0)))
    # Monomials cancel by up to about 2.6 bits a degree among these roots, and by more in a tight group.
    for bits in (2 * _BRACKET_BITS + 3 * n, 2 * _BRACKET_BITS + 32 * n):
        with balls.working_precision(bits):
            near = arb_poly(p) * 1
            slope = near.derivative()
            while guesses and (bracket := _bracket(near, slope, guesses[-1])):
                brackets.append(bracket)
                guesses.pop()
    brackets.sort()
    if guesses or any(below[1] >= above[0] for below, above in pairwise(brackets)):
        return None
    return [Algebraic(p, low, high) for low, high in brackets]


def _bracket(p: arb_poly, slope: arb_poly, guess: float) -> tuple[fmpq, fmpq] | None:
    effort.check()
    t, width = arb(guess), arb(2) ** -_BRACKET_BITS
    for _ in range(_NEWTON_STEPS):
        step = p(t) / slope(t)
        t = (t - step).mid()
        if abs(step) < abs(t) * 2.0**-70:
            with balls.working_precision(_BRACKET_BITS + 8):
                low, high = (t - abs(t) * width).mid(), (t + abs(t) * width).mid()
            if sign(p(low)) * sign(p(high)) < 0:
                return balls.ends(low)[0], balls.ends(high)[0]
    return None


def _eigenvalues(space: Space, coefficients: Sequence[fmpq]) -> list[float] | None:
    """Of the comrade matrix, with the functions scaled so that its tridiagonal part is symmetric."""
    *lower, top = coefficients
    a, b, c = np.array([[*map(nearest, recurrence(space, k))] for k in range(len(lower))]).T
    with np.errstate(all="ignore"):
        growth = np.sqrt(c[1:] / a[1:] * a[:-1])
        beside = growth / a[:-1]
        matrix = np.diag(-b / a) + np.diag(beside, 1) + np.diag(beside, -1)
        shares = np.append(np.cumprod(1 / growth[::-1])[::-1], 1)
        matrix[-1] -= shares * [nearest(each / top) for each in lower] / a[-1]
        try:
            found = np.linalg.eigvals(matrix) if any(lower[:-1]) else np.linalg.eigvalsh(matrix)
        except np.linalg.LinAlgError:
            return None
    return None if found.imag.any() or not np.isfinite(found).all() else [float(t) for t in found.real]
