"""Every basis from its definition, as exact polynomials in X and Y."""

from functools import cache
from itertools import pairwise
from math import comb

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

RING = fmpq_mpoly_ctx.get(("x", "y"), "lex")
X, Y = RING.gens()
ZERO, ONE = RING.constant(0), RING.constant(1)
CORNER_CUTTING = ("wang_ball", "dp", "pruned")
ON_UNIT_INTERVAL = ("bernstein", "vs", *CORNER_CUTTING)
CLASSICAL = ("monomial", "chebyshev", "legendre")
FURTHER = ("hermite", "hermite_e", "chebyshev_u", "laguerre", "gegenbauer", "jacobi")
Functions = list[fmpq_mpoly]


def exact(x: float) -> fmpq:
    return fmpq(*float(x).as_integer_ratio())


def _next(basis: str, k: int, t: fmpq_mpoly, last: fmpq_mpoly, before: fmpq_mpoly, a: fmpq, b: fmpq) -> fmpq_mpoly:
    """Function k + 1 from the two before it."""
    match basis:
        case "monomial":
            return t * last
        case "chebyshev" | "chebyshev_u":
            return t if (basis, k) == ("chebyshev", 0) else 2 * t * last - before
        case "legendre":
            return ((2 * k + 1) * t * last - k * before) / (k + 1)
        case "hermite":
            return 2 * t * last - 2 * k * before
        case "hermite_e":
            return t * last - k * before
        case "laguerre":
            return ((2 * k + 1 + a - t) * last - (k + a) * before) / (k + 1)
        case "gegenbauer":
            return (2 * (k + a) * t * last - (k + 2 * a - 1) * before) / (k + 1)
    if k == 0:
        return ((a + b + 2) * t + (a - b)) / 2
    s = 2 * k + a + b
    top = (s + 1) * (s * (s + 2) * t + (a * a - b * b)) * last - 2 * (k + a) * (k + b) * (s + 2) * before
    return top / (2 * (k + 1) * (k + a + b + 1) * s)


def _cut(basis: str, stage: int, j: int, t: fmpq_mpoly, cuts: list[list[str]]) -> fmpq_mpoly:
    if basis == "pruned":
        return {"0": ZERO, "1": ONE, "t": t}[cuts[stage - 1][j]]
    lead = 2 * j + 1 - stage
    if basis == "wang_ball":
        return t if abs(lead) <= 1 else ONE * int(lead > 0)
    return t if j in (0, stage - 1) else ONE / 2 if lead == 0 else ONE * int(lead < 0)


def basis_functions(basis: str, n: int, t: fmpq_mpoly, alpha: float = 0, beta: float = 0, cuts=None) -> Functions:
    if basis in ("bernstein", "vs"):
        return [t**i * (1 - t) ** (n - i) * (comb(n, i) if basis == "bernstein" else 1) for i in range(n + 1)]
    found = [ONE]
    for k in range(n):
        if basis in CORNER_CUTTING:
            passed = [f * _cut(basis, k + 1, j, t, cuts) for j, f in enumerate(found)]
            found = [f - out + into for f, out, into in zip([*found, 0], [*passed, 0], [0, *passed], strict=True)]
        else:
            found.append(_next(basis, k, t, found[-1], found[-2] if k else ZERO, exact(alpha), exact(beta)))
    return found


def coefficients_of_one(basis: str, n: int) -> list[int]:
    if basis == "vs":
        return [comb(n, i) for i in range(n + 1)]
    return [1] * (n + 1) if basis in ON_UNIT_INTERVAL else [1] + [0] * n


@cache
def triangle_functions(n: int) -> Functions:
    return [
        (1 - X - Y) ** (n - j - k) * X**j * Y**k * (comb(n, k) * comb(n - k, j))
        for k in range(n + 1)
        for j in range(n + 1 - k)
    ]


def b_splines(knots: list[fmpq], degree: int, span: int, t: fmpq_mpoly) -> Functions:
    """All of them, on the span that starts at `knots[span]`, by Cox and de Boor's recurrence."""
    found = [ONE]
    for level in range(1, degree + 1):
        rising = [f * (t - knots[i]) / (knots[i + level] - knots[i]) for i, f in enumerate(found, span - level + 1)]
        found = [f - up + below for f, (below, up) in zip([*found, 0], pairwise([0, *rising, 0]), strict=True)]
    return [ZERO] * (span - degree) + found + [ZERO] * (len(knots) - degree - 2 - span)


def derivative(f: fmpq_mpoly, orders: tuple[int, int]) -> fmpq_mpoly:
    for variable in "x" * orders[0] + "y" * orders[1]:
        f = f.derivative(variable)
    return f


def derivative_of_ratios(bottom: fmpq_mpoly, tops: Functions, orders: tuple[int, int]) -> Functions:
    """The new denominator, and then the numerators."""
    if bottom.is_one():
        return [bottom, *(derivative(top, orders) for top in tops)]
    for power, variable in enumerate("x" * orders[0] + "y" * orders[1], 1):
        tops = [top.derivative(variable) * bottom - top * bottom.derivative(variable) * power for top in tops]
    return [bottom ** (sum(orders) + 1), *tops]
