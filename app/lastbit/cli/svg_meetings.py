"""Picks the pairs of pieces that may meet, and turns the library's answers into places on paths."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from lastbit import Intersections, LastbitError, intersect_curves
from lastbit.core.arrays import nonnegative
from lastbit.core.errors import shortened
from lastbit.formats.any_file import Body
from lastbit.formats.svg.outline import Piece
from lastbit.formats.svg.transforms import Point, placed
from lastbit.geometry.intersection import IntersectionPoint

Pair = tuple[Piece, Piece]
Place = tuple[Piece, float]


def find_meetings(pieces: list[Piece], tolerance: float) -> tuple[list[Body], list[tuple[Any, Any]]]:
    """A result for each two segments that meet, and the overlaps and contacts as control points with a range."""
    order = {piece: i for i, piece in enumerate(pieces)}
    near = [(pieces[i], pieces[j]) for i, j in sorted(_near(pieces, nonnegative(tolerance, "--tolerance")))]
    pairs = [(a, b) for a, b in near if not _only_joined(a, b)]
    pairs += [(a, a) for a in pieces if len(a.control_points) > 2 and not a.approximate]
    # Transforms that both pieces share are left until afterwards, since their rounding would undo a tangency.
    shared = [_shared_transforms(a, b) for a, b in pairs]
    results: dict[tuple[int, int], Body] = {}
    stretches = []

    def joined(a: Piece, s: float, b: Piece, t: float) -> tuple[Place, Place]:
        first, second = _place(a, s), _place(b, t)
        return (first, second) if (order[first[0]], first[1]) <= (order[second[0]], second[1]) else (second, first)

    def result(a: Piece, b: Piece) -> Body:
        names = {"first": a.name, "first_segment": a.segment, "second": b.name, "second_segment": b.segment}
        empty = {"approximate": a.approximate or b.approximate, "points": [], "overlaps": [], "contacts": []}
        return results.setdefault((order[a] - a.part, order[b] - b.part), names | empty)

    def add_stretch(kind: str, a: Piece, b: Piece, stretch: Any) -> None:
        s, t = (tuple(_along(piece, end) for end in ends) for piece, ends in ((a, stretch.s), (b, stretch.t)))
        result(a, b)[kind].append(stretch._replace(s=s, t=t))
        stretches.append((a.points(), stretch.s))

    points: dict[tuple[Place, Place], IntersectionPoint] = {}
    overlap_ends = set()
    for (a, b), outer, found in zip(pairs, shared, _intersect(pairs, shared, 0), strict=True):
        for overlap in found.overlaps:
            add_stretch("overlaps", a, b, overlap)
            overlap_ends |= {joined(a, s, b, t) for s, t in zip(overlap.s, overlap.t, strict=True)}
        for point in found.points:
            key = joined(a, point.s, b, point.t)
            # At a joint, a tangency on either side counts.
            if key[0] != key[1] and (key not in points or not point.transversal):
                where = Point(*map(Fraction, point.point))
                points[key] = point._replace(point=placed(where, a.chain[:outer]))
    for key, point in points.items():
        if key not in overlap_ends:
            (a, s), (b, t) = key
            result(a, b)["points"].append(point._replace(s=_along(a, s), t=_along(b, t)))
    if tolerance:
        apart = [(a, b) for a, b in near if not _runs_on(a, b) and not _runs_on(b, a)]
        for (a, b), found in zip(apart, _intersect(apart, [0] * len(apart), tolerance), strict=True):
            for contact in found.contacts:
                if not ((a.next is b and contact.s[1] == 1) or (b.next is a and contact.s[0] == 0)):
                    add_stretch("contacts", a, b, contact)
    for each in results.values():
        each["points"].sort()
    return [results[key] for key in sorted(results)], stretches


def _near(pieces: list[Piece], tolerance: float) -> Iterator[tuple[int, int]]:
    """The pairs whose boxes come within the tolerance, by a sweep along x."""
    low, high = (np.array([end(piece.points(), axis=0) for piece in pieces]) for end in (np.min, np.max))
    # The slack covers the rounding of transforms.
    high = high + tolerance + 1e-12 * (np.maximum(abs(low), abs(high)).max(axis=1, keepdims=True) + tolerance)
    order = np.argsort(low[:, 0])
    low, high = low[order], high[order]
    for i, end in enumerate(np.searchsorted(low[:, 0], high[:, 0], side="right").tolist()):
        later = slice(i + 1, end)
        this = int(order[i])
        for other in order[later][(low[later, 1] <= high[i, 1]) & (high[later, 1] >= low[i, 1])].tolist():
            yield min(this, other), max(this, other)


def _only_joined(a: Piece, b: Piece) -> bool:
    """Whether they lie on opposite sides of their joint. It saves exact algebra at nearly every smooth joint."""
    if a.next is not b:
        return False
    before, after = a.points(len(a.chain)), b.points(len(b.chain))
    return any(
        sign * before[0][axis] < sign * after[0][axis] < sign * after[-1][axis]
        and max(sign * point[axis] for point in before) <= min(sign * point[axis] for point in after)
        for axis in (0, 1)
        for sign in (1, -1)
    )


def _runs_on(a: Piece, b: Piece) -> bool:
    """Whether both head one way throughout, so that they are close only within five tolerances of their joint."""
    if a.next is not b:
        return False
    points = np.array([*a.points(), *b.points()]) @ [1, 1j]
    legs, chord = np.diff(points), points[-1] - points[0]
    with np.errstate(all="ignore"):
        turned = legs[legs != 0] / chord
        return bool(np.all(turned.real > 0.2 * abs(turned)))


def _shared_transforms(a: Piece, b: Piece) -> int:
    differing = (i for i, (one, other) in enumerate(zip(a.chain, b.chain, strict=False)) if one != other)
    return next(differing, min(len(a.chain), len(b.chain)))


def _intersect(pairs: list[Pair], shared: list[int], tolerance: float) -> Intersections:
    firsts = [a.points(outer) for (a, _), outer in zip(pairs, shared, strict=True)]
    seconds = [None if a is b else b.points(outer) for (a, b), outer in zip(pairs, shared, strict=True)]
    try:
        return intersect_curves(firsts, seconds, tolerance)
    except LastbitError as error:
        a, b = pairs[int(error.loc[1])]
        raise type(error)(f"{shortened(a.name)} with {shortened(b.name)}: {error.message}") from None


def _place(piece: Piece, parameter: float) -> Place:
    """A joint is the start of the piece after it, so that it has one name."""
    return (piece.next, 0.0) if parameter == 1 and piece.next else (piece, parameter)


def _along(piece: Piece, parameter: float) -> float:
    return (piece.part + parameter) / piece.parts
