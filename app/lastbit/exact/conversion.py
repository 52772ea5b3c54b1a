"""Exact changes of basis in one variable, by way of the monomials."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, islice

from flint import fmpq, fmpq_mat, fmpq_poly

from lastbit.core.errors import InputError
from lastbit.core.spaces import CORNER_CUTTING_BASES, Basis, Cut, Space
from lastbit.exact import effort
from lastbit.exact.rounding import rational

T = fmpq_poly([0, 1])


def binomials(n: int) -> list[int]:
    return list(accumulate(range(n), lambda c, i: c * (n - i) // (i + 1), initial=1))


def padded(p: fmpq_poly, degree: int) -> list[fmpq]:
    return [p[i] for i in range(degree + 1)]


def to_monomial(space: Space, coefficients: Sequence[fmpq]) -> fmpq_poly:
    """The polynomial that has these coefficients along one axis of the space."""
    n = len(coefficients) - 1
    if space.basis is Basis.MONOMIAL:
        return fmpq_poly(list(coefficients))
    if space.basis is Basis.BERNSTEIN:
        coefficients = [c * binomial for c, binomial in zip(coefficients, binomials(n), strict=True)]
    if space.basis in (Basis.BERNSTEIN, Basis.VS):
        return fmpq_poly(_shift_reversed(coefficients, -1))
    if space.basis in CORNER_CUTTING_BASES:
        return _cut_corners(space.stages(n), coefficients)
    return sum((c * f for c, f in zip(coefficients, _orthogonal(space), strict=False) if c), fmpq_poly())


def from_monomial(space: Space, p: fmpq_poly, degree: int) -> list[fmpq]:
    """The coefficients of `p` along an axis of this degree."""
    if space.basis is Basis.MONOMIAL:
        return padded(p, degree)
    if space.basis in (Basis.BERNSTEIN, Basis.VS):
        scaled = _shift_reversed(padded(p, degree), 1)
        return scaled if space.basis is Basis.VS else [c / b for c, b in zip(scaled, binomials(degree), strict=True)]
    if space.basis in CORNER_CUTTING_BASES:
        return _solve_for_cuts(space.stages(degree), p)
    found = []
    for i, function in zip(range(degree, -1, -1), _orthogonal_downward(space, degree), strict=False):
        found.append(p[i] / function[i])
        p = p - found[-1] * function
    return found[::-1]


def _shift_reversed(coefficients: Sequence[fmpq], by: int) -> list[fmpq]:
    """With w = 1/t, a VS form is t^n times a polynomial in w - 1, and a monomial form t^n times one in w."""
    return padded(fmpq_poly(list(coefficients)[::-1])(T + by), len(coefficients) - 1)[::-1]


def recurrence(space: Space, k: int) -> tuple[fmpq, fmpq, fmpq]:
    """(A, B, C) in f[k + 1] = (A t + B) f[k] - C f[k - 1], with f[0] = 1, normalised as in DLMF table 18.3.1."""
    basis, zero = space.basis, fmpq(0)
    a, b = rational(0.5 if basis is Basis.LEGENDRE else space.alpha or 0), rational(space.beta or 0)
    if basis in (Basis.CHEBYSHEV, Basis.CHEBYSHEV_U):
        return fmpq(2 if k or basis is Basis.CHEBYSHEV_U else 1), zero, fmpq(min(k, 1))
    if basis in (Basis.HERMITE, Basis.HERMITE_E):
        factor = fmpq(2 if basis is Basis.HERMITE else 1)
        return factor, zero, factor * k
    if basis is Basis.LAGUERRE:
        return fmpq(-1, k + 1), (2 * k + 1 + a) / (k + 1), (k + a) / (k + 1) if k else zero
    if basis is not Basis.JACOBI:
        return 2 * (k + a) / (k + 1), zero, (k + 2 * a - 1) / (k + 1) if k else zero
    if k == 0:
        return (a + b + 2) / 2, (a - b) / 2, zero
    s, divisor = 2 * k + a + b, (k + 1) * (k + a + b + 1)
    slope, shift = (s + 1) * (s + 2) / 2, (s + 1) * (a - b) * (a + b) / (2 * s)
    return slope / divisor, shift / divisor, (k + a) * (k + b) * (s + 2) / s / divisor


def _orthogonal(space: Space) -> Iterator[fmpq_poly]:
    before, last, i = fmpq_poly(), fmpq_poly([1]), 0
    while True:
        yield last
        effort.check()
        a, b, c = recurrence(space, i)
        before, last, i = last, fmpq_poly([b, a]) * last - c * before, i + 1


def _orthogonal_downward(space: Space, degree: int) -> Iterator[fmpq_poly]:
    """The recurrence run backwards, so that two functions are held at a time."""
    last, above = islice(_orthogonal(space), degree, degree + 2)
    for i in range(degree, 0, -1):
        yield last
        effort.check()
        a, b, c = recurrence(space, i)
        above, last = last, (fmpq_poly([b, a]) * last - above) / c
    yield last


def _cut_corners(stages: Sequence[bytes], coefficients: Sequence[fmpq]) -> fmpq_poly:
    row = [fmpq_poly([c]) for c in coefficients]
    for cuts in reversed(stages):
        effort.check()
        row = [
            row[j + cut] if cut <= Cut.ONE else row[j] + (row[j + 1] - row[j]) * (fmpq(1, 2) if cut == Cut.HALF else T)
            for j, cut in enumerate(cuts)
        ]
    return row[0]


def _solve_for_cuts(stages: Sequence[bytes], p: fmpq_poly) -> list[fmpq]:
    n = len(stages)
    zero, functions = fmpq_poly(), [fmpq_poly([1])]
    for cuts in stages:
        effort.check()
        passed = [f * (0, 1, T, fmpq(1, 2))[cut] for f, cut in zip(functions, cuts, strict=True)]
        functions = [
            f - out + into for f, out, into in zip([*functions, zero], [*passed, zero], [zero, *passed], strict=True)
        ]
    matrix = fmpq_mat([padded(f, n) for f in functions]).transpose()
    try:
        solution: list[fmpq] = matrix.solve(fmpq_mat(n + 1, 1, padded(p, n))).entries()
    except ZeroDivisionError:
        raise InputError("these cuts give functions that are linearly dependent, and so no basis", "to") from None
    return solution
