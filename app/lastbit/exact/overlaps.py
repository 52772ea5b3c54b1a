"""The solutions of u(s) = v(t) in the unit square: where two curves run along one algebraic curve together."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations, count

from flint import fmpq_poly, fmpz_mpoly, fmpz_poly

from lastbit.exact import balls
from lastbit.exact.algebraic import Algebraic
from lastbit.exact.bivariate import S_AXIS, T_AXIS, along, coefficients, cross_difference, eliminate, lift
from lastbit.exact.conversion import T
from lastbit.exact.ratios import Ratio
from lastbit.exact.real_roots import UNIT, real_roots

Place = tuple[Algebraic, Algebraic]
Stretch = tuple[Place, Place]


def separated(common: fmpz_mpoly) -> tuple[Ratio, Ratio]:
    """u and v, given the numerator of u(s) - v(t). In [0, 1] their poles are simple, and none is at an end."""
    rows = [fmpq_poly(row) for row in coefficients(common, T_AXIS)]
    if all(row.degree() < 1 for row in rows[1:]):
        u = along(common, S_AXIS, 0)
        return Ratio(u), Ratio(u(0) - along(common, T_AXIS, 0))
    # The coefficients form a matrix of rank 2, which two rows and two columns with a regular minor determine.
    columns = [fmpq_poly(column) for column in coefficients(common, S_AXIS)]
    p, q, i, j = next(
        (p, q, i, j)
        for p, q in combinations(rows, 2)
        for i, j in combinations(range(len(columns)), 2)
        if p[i] * q[j] != p[j] * q[i]
    )
    both = (p, q), (p[j] * columns[i] - p[i] * columns[j], q[j] * columns[i] - q[i] * columns[j])
    # One Möbius map of both changes no solution, and only finitely many k fail.
    k = next(k for k in count() if all(_crosses_zero_inside_only(bottom + k * top) for top, bottom in both))
    u_ratio, v_ratio = (Ratio.of(top, bottom + k * top) for top, bottom in both)
    return u_ratio, v_ratio


def _crosses_zero_inside_only(p: fmpq_poly) -> bool:
    return bool(p(0) != 0 and p(1) != 0 and not real_roots(p.gcd(p.derivative()), UNIT))


def common_levels(u: Ratio, v: Ratio, itself: bool) -> tuple[list[Stretch], list[Place]]:
    """The maximal stretches along which t is monotonic, and the isolated solutions. With `itself`, only s < t.

    The values at ends and turning points cut both parameters into steps, each from one of these levels to the next.
    """
    cuts = _critical_values(u) * (1 if itself else _critical_values(v))
    if real_roots(u.bottom * v.bottom, UNIT):
        # Through a pole the levels lie on a circle. With three or more, only one step joins two neighbours.
        cuts *= T * (T * T - 1)
    cuts //= cuts.gcd(cuts.derivative())
    levels = real_roots(cuts, None)
    ss, ts = (real_roots(w.put_into(cuts), UNIT) for w in (u, v))
    of_s, of_t = ([_level(x, w, levels) for x in xs] for w, xs in ((u, ss), (v, ts)))
    nodes = {(i, j) for i, a in enumerate(of_s) for j, b in enumerate(of_t) if a == b and (not itself or i <= j)}
    stretches, touched = [], set()
    for start, end in _chains(nodes):
        if not (itself and start[0] == start[1]):
            stretches.append(((ss[start[0]], ts[start[1]]), (ss[end[0]], ts[end[1]])))
        step = 1 if end[1] > start[1] else -1
        touched |= {(start[0] + k, start[1] + k * step) for k in range(end[0] - start[0] + 1)}
    return stretches, [(ss[i], ts[j]) for i, j in sorted(nodes - touched)]


def least_place(w: Ratio) -> Algebraic:
    """The first place in [0, 1] at which w is least."""
    places = [Algebraic.of(0), *real_roots(w.derivative().top, UNIT), Algebraic.of(1)]
    with balls.working_precision(2 * balls.FIRST_BITS):
        values = [w.ball(x, balls.FIRST_BITS) for x in places]
    places = [x for x, value in zip(places, values, strict=True) if not any(other < value for other in values)]
    if len(places) == 1:
        return places[0]
    levels = real_roots(_critical_values(w), None)
    return min(places, key=lambda x: _level(x, w, levels))


def _chains(nodes: set[tuple[int, int]]) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
    """The maximal diagonal runs of two or more nodes."""
    for i, j in sorted(nodes):
        for step in (-1, 1):
            length = 0
            while (i - 1, j - step) not in nodes and (i + length + 1, j + (length + 1) * step) in nodes:
                length += 1
            if length:
                yield (i, j), (i + length, j + length * step)


def _critical_values(w: Ratio) -> fmpq_poly:
    """Vanishes at w(0), at w(1), and at the value of w wherever its derivative vanishes inside."""
    turning = {str(x.minimal_polynomial): x.minimal_polynomial for x in real_roots(w.derivative().top, UNIT)}
    values = (eliminate(cross_difference(w, Ratio(T)), lift(p.numer(), S_AXIS), S_AXIS) for p in turning.values())
    return (T - w(0)) * (T - w(1)) * fmpq_poly(math.prod(values, start=fmpz_poly([1])))


def _level(x: Algebraic, w: Ratio, levels: list[Algebraic]) -> int:
    """w(x) is one of the levels, so ruling out the others proves which."""

    def attempt(bits: int) -> int | None:
        if not (value := w.ball(x, bits)).is_finite():
            return None
        possible = [i for i, level in enumerate(levels) if level.ball(bits).overlaps(value)]
        return possible[0] if len(possible) == 1 else None

    return balls.sharpen(attempt)
