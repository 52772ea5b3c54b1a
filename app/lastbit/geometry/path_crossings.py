"""Tells crossings from touches: in doubles if tangents settle it, else exactly. See docs/path-intersections.md."""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from lastbit.core import runtime
from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import LimitError
from lastbit.exact import effort
from lastbit.exact.algebraic import Algebraic
from lastbit.exact.branches import Branch, interleave
from lastbit.exact.curves import meet
from lastbit.geometry.linked_segments import NONE, LinkedSegments
from lastbit.geometry.segment_meetings import parameters_of_end
from lastbit.geometry.spline_intersection import Afford, local_parameter

_SECONDS_PER_MEETING = 1e-3


def crossings(segments: LinkedSegments, points: Doubles, afford: Afford) -> NDArray[np.bool_]:
    """For rows of isolated meetings, in which a joint is a segment's start."""
    pairs, local = points[:, [0, 3]].astype(np.int64), points[:, [1, 4]]
    is_plain = (local % 1 != 0).all(axis=1) & (points[:, 8] != 0)
    goes_on = ~((local == 1) | ((local == 0) & (segments.preceding[pairs] == NONE))).any(axis=1)
    crosses, rest = is_plain.copy(), np.flatnonzero(goes_on & ~is_plain)
    if len(rest):
        crosses[rest], is_proven = _by_tangents(segments, pairs[rest], local[rest])
        undecided = rest[~is_proven].tolist()
        if afford:
            afford(_SECONDS_PER_MEETING * len(undecided))
        for k in runtime.counted(undecided, len(undecided)):
            with effort.limited():
                crosses[k] = _exactly(segments, pairs[k].tolist(), local[k].tolist())
    return np.asarray(crosses)


def _first_legs(points: Doubles) -> Doubles:
    legs = points[:, 1:] - points[:, :1]
    return np.asarray(legs[np.arange(len(legs)), (legs != 0).any(axis=2).argmax(axis=1)])


@np.errstate(all="ignore")
def _by_tangents(
    segments: LinkedSegments, pairs: Indices, local: Doubles
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The verdicts, and which are proven. Only at joints and on lines is a tangent a difference of two doubles."""
    is_proven = ((local == 0) | (segments.degrees[pairs] == 1)).all(axis=1)
    firsts, seconds = (
        [
            _first_legs(segments.points[own]),
            _first_legs(segments.points[np.where(at == 0, segments.preceding[own], own), ::-1]),
        ]
        for own, at in zip(pairs.T, local.T, strict=True)
    )
    crosses = np.zeros(len(pairs), dtype=bool)
    for ax, ay in (legs.T for legs in firsts):
        for bx, by in (legs.T for legs in seconds):
            a_is_left, b_is_left = np.where(ax != 0, ax, ay) < 0, np.where(bx != 0, bx, by) < 0
            p, q = ax * by, ay * bx
            crosses ^= np.where(a_is_left != b_is_left, b_is_left, p > q)
            # Each product has three roundings, and may underflow.
            is_proven &= (a_is_left != b_is_left) | (abs(p - q) > 2.0**-50 * (abs(p) + abs(q)) + 2.0**-1000)
    return crosses, is_proven


def _exactly(segments: LinkedSegments, pair: list[int], local: list[float]) -> bool:
    indices: dict[Branch, int] = {}

    @cache
    def shared(i: int, j: int) -> list[tuple[Algebraic, Algebraic, bool]]:
        points, stretches = meet(segments.exact(i), None if i == j else segments.exact(j))
        return [(at.s, at.t, at.transversal) for at in points] + [(*end, False) for ends in stretches for end in ends]

    def events(a: Branch, b: Branch) -> tuple[list[Algebraic], list[Algebraic]]:
        places = shared(indices[a], indices[b])
        on_a, on_b = [s for s, _, _ in places], [t for _, t, _ in places]
        return (on_a + on_b, on_a + on_b) if indices[a] == indices[b] else (on_a, on_b)

    def branches(i: int, at: Algebraic, is_joint: bool) -> list[Branch]:
        before = int(segments.preceding[i]) if is_joint else i
        both = {Branch(segments.exact(i), at, 1): i}
        both[Branch(segments.exact(before), Algebraic.of(1) if is_joint else at, -1)] = before
        indices.update(both)
        return list(both)

    (i, j), zero = pair, Algebraic.of(0)
    if local[0] == 0:
        places = [(zero, t) for t in parameters_of_end(segments, i, 0, j)]
    elif local[1] == 0:
        places = [(s, zero) for s in parameters_of_end(segments, j, 0, i)]
    else:
        places = [(s, t) for s, t, is_transversal in shared(i, j) if not is_transversal]
    verdicts = {
        interleave(branches(i, s, local[0] == 0), branches(j, t, local[1] == 0), events)
        for s, t in places
        if [local_parameter(s), local_parameter(t)] == local
    }
    if len(verdicts) != 1:
        raise LimitError("a crossing and a touch are too close for doubles to tell apart")
    return verdicts.pop()
