"""Integer polynomials in s and t: building them, fixing one variable, and eliminating one."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from lastbit.exact import effort
from lastbit.exact.ratios import Ratio

RING = fmpz_mpoly_ctx.get(("s", "t"), "lex")
S_AXIS, T_AXIS = 0, 1
# FLINT's own bivariate resultant is the faster below this degree, and far slower above it.
_DIRECT_DEGREE = 20


def lift(p: fmpz_poly, axis: int) -> fmpz_mpoly:
    return RING.from_dict({((i, 0), (0, i))[axis]: c for i, c in enumerate(p.coeffs()) if c})


def difference(first: fmpq_poly, second: fmpq_poly, scale: fmpz | None = None) -> fmpz_mpoly:
    """first(s) - second(t), times a scale that clears the denominators."""
    scale = scale or first.denom().lcm(second.denom())
    return lift((first * scale).numer(), S_AXIS) - lift((second * scale).numer(), T_AXIS)


def cross_difference(first: Ratio, second: Ratio, scale: fmpz | None = None) -> fmpz_mpoly:
    """first(s) - second(t), times both bottoms and a scale that clears the denominators. Each bottom is integral."""
    (a, below_a), (b, below_b) = first, second
    scale = scale or a.denom().lcm(b.denom())
    if below_a.is_one() and below_b.is_one():
        return difference(a, b, scale)
    left = lift((a * scale).numer(), S_AXIS) * lift(below_b.numer(), T_AXIS)
    return left - lift((b * scale).numer(), T_AXIS) * lift(below_a.numer(), S_AXIS)


def coefficients(h: fmpz_mpoly, axis: int) -> list[fmpz_poly]:
    """Of each power of the variable `axis`, as polynomials in the other."""
    degrees = h.degrees()
    rows = [[fmpz(0)] * (degrees[1 - axis] + 1) for _ in range(degrees[axis] + 1)]
    for powers, c in h.terms():
        rows[powers[axis]][powers[1 - axis]] = c
    return [fmpz_poly(row) for row in rows]


def along(h: fmpz_mpoly, axis: int, other: fmpq | int) -> fmpq_poly:
    """What is left in the variable `axis` when the other is a given rational."""
    return fmpq_poly([c(other) for c in coefficients(h, axis)])


def at_ball(rows: Sequence[fmpz_poly], s: arb) -> arb_poly:
    """`rows` are `coefficients(h, T_AXIS)`."""
    return arb_poly([c(s) for c in rows])


def square_free(h: fmpz_mpoly) -> fmpz_mpoly:
    return h / h.gcd(h.derivative(S_AXIS)).gcd(h.derivative(T_AXIS))


def eliminate(f: fmpz_mpoly, g: fmpz_mpoly, axis: int) -> fmpz_poly:
    """The resultant."""
    (m, f_other), (n, g_other) = ((int(h.degrees()[axis]), int(h.degrees()[1 - axis])) for h in (f, g))
    degree = min(m * g_other + n * f_other, int(f.total_degree() * g.total_degree()))
    if degree <= _DIRECT_DEGREE:
        return next(iter(coefficients(f.resultant(g, axis), axis)), fmpz_poly())
    first, second = coefficients(f, axis), coefficients(g, axis)
    effort.check(degree * (m + n) * max(c.height_bits() for c in first + second))
    # Interpolate at whole numbers in a row at which neither polynomial loses its degree.
    values: list[fmpz] = []
    x = 0
    while len(values) <= degree:
        effort.check()
        a, b = (fmpz_poly([c(x) for c in rows]) for rows in (first, second))
        values = [*values, a.resultant(b)] if (a.degree(), b.degree()) == (m, n) else []
        x += 1
    return _interpolate(values)(fmpz_poly([len(values) - x, 1]))


def _interpolate(values: list[fmpz]) -> fmpz_poly:
    """The integer polynomial with these values at 0, 1, 2, ... Its divided differences are integers."""
    newton = []
    for order in range(1, len(values) + 1):
        effort.check()
        newton.append(values[0])
        values = [(after - before) // order for before, after in pairwise(values)]
        if not any(values):
            break
    p = fmpz_poly()
    for x in range(len(newton) - 1, -1, -1):
        p = p * fmpz_poly([-x, 1]) + newton[x]
    return p
