"""Curved polygons: where two triangles overlap, and integrals over such regions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq, fmpq_poly
from numpy.typing import ArrayLike

from lastbit.core import settings
from lastbit.core.arrays import Doubles, frozen
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.runtime import in_standard_mode
from lastbit.exact import balls, effort
from lastbit.exact.curves import ExactCurve
from lastbit.exact.regions import Segment, intersect_loops
from lastbit.exact.rounding import nearest, rational
from lastbit.exact.triangle_nets import degree_of, edge_indices
from lastbit.geometry.curve_batch import CurveBatch
from lastbit.geometry.intersection import intersect_curves

_SOURCES = ("first", "second")


class Edge(NamedTuple):
    """A piece of a triangle's edge on the boundary of a `Region`.

    >>> (region,) = Triangle([[0, 0], [4, 0], [0, 4]]).intersect([[1, 1], [5, 1], [1, 5]]).regions
    >>> [(each.edge, each.range) for each in region.edges if each.source == "first"]
    [(1, (0.25, 0.75))]
    """

    #: Which triangle this is a piece of: `first` or `second`.
    source: str
    #: Which of its edges: 0 from (s, t) = (0, 0) to (1, 0), 1 on to (0, 1), 2 back.
    edge: int
    #: From and to, in that edge's parameter, correctly rounded.
    range: tuple[float, float]
    #: The ends are correctly rounded, so that each edge starts exactly where the last one ends.
    control_points: Doubles


class Region(NamedTuple):
    """One connected part of what two triangles share. Its `area` is that of the exact region, within an ulp.

    >>> (region,) = Triangle([[0, 0], [4, 0], [0, 4]]).intersect([[1, 1], [5, 1], [1, 5]]).regions
    >>> region.area, len(region.edges)
    (2.0, 3)
    """

    area: float
    #: Counter-clockwise.
    edges: list[Edge]


class TriangleIntersection(NamedTuple):
    """The `regions` that two triangles share, and their total `area`. Triangles that only touch have none.

    >>> Triangle([[0, 0], [4, 0], [0, 4]]).intersect([[4, 0], [4, 4], [0, 4]])
    TriangleIntersection(area=0.0, regions=[])
    """

    area: float
    regions: list[Region]


def intersect_triangles(nets: Sequence[Doubles], orientations: Sequence[int]) -> TriangleIntersection:
    """Each determinant is known to keep the sign given."""
    # A clockwise triangle is walked backwards.
    edges = [
        [net[edge[::sign]] for edge in edge_indices(degree_of(len(net)))[::sign]]
        for net, sign in zip(nets, orientations, strict=True)
    ]
    for name, own in zip(_SOURCES, edges, strict=True):
        _check_simple(own, name)
    apart = intersect_curves([a for a in edges[0] for _ in edges[1]], edges[1] * 3)
    first, second = ([ExactCurve.of(edge) for edge in own] for own in edges)
    boundaries = intersect_loops((first, second), lambda i, j: any(apart[3 * i + j]))

    def curve_of(segment: Segment) -> ExactCurve:
        return (first, second)[segment.loop][segment.edge]

    def described(segment: Segment) -> Edge:
        forward = orientations[segment.loop] > 0
        start, end = (x.rounded(fmpq_poly([0, 1] if forward else [1, -1])) for x in (segment.start, segment.end))
        points = _control_points(curve_of(segment), segment)
        return Edge(_SOURCES[segment.loop], segment.edge if forward else 2 - segment.edge, (start, end), points)

    def area(segments: list[Segment]) -> float:
        pieces = [
            (each, (curve_of(each).axes[0] * curve_of(each).axes[1].derivative()).integral()) for each in segments
        ]
        found = balls.estimate(
            lambda bits: sum((x.end.value_of(p, bits) - x.start.value_of(p, bits) for x, p in pieces), arb(0))
        )
        if math.isinf(found):
            raise ResultOverflowError("the area overflows a double", "first")
        return found

    regions = [Region(area(boundary), [*map(described, boundary)]) for boundary in boundaries]
    return TriangleIntersection(area([segment for boundary in boundaries for segment in boundary]), regions)


def _check_simple(edges: list[Doubles], name: str) -> None:
    found = intersect_curves(edges * 2, [*edges[1:], edges[0], None, None, None])
    if found.overlaps or len(found.table) != len(edges):
        raise InputError("overlaps itself: its edges meet away from its corners", name)


def _control_points(curve: ExactCurve, segment: Segment) -> Doubles:
    n = len(curve.columns[0]) - 1

    def blossom(column: list[fmpq], i: int) -> float:
        if i in (0, n):
            return (segment.end if i else segment.start).rounded(curve.axes[curve.columns.index(column)])
        with balls.working_precision(256):
            row = [*map(arb, column)]
            for t in [segment.start.ball(192)] * (n - i) + [segment.end.ball(192)] * i:
                row = [a + t * (b - a) for a, b in pairwise(row)]
        return 0.0 if row[0].contains(0) else nearest(balls.ends(row[0].mid())[0])

    return np.array([[blossom(column, i) for column in curve.columns] for i in range(n + 1)])


@in_standard_mode
def integrate(boundary: Iterable[Any], coefficients: ArrayLike) -> float:
    """The integral of the sum of `coefficients[i][j]` x^i y^j over what Bézier curves enclose, correctly rounded.

    Each curve of the `boundary` starts where the last one ends, until a loop closes. Counter-clockwise loops count
    positively, and clockwise ones, such as holes, negatively.

    >>> boundary = [[[0, 0], [2, 0]], [[2, 0], [1, 3], [0, 0]]]
    >>> integrate(boundary, [[1]]), integrate(boundary, [[0, 1]])  # of 1, and of y
    (2.0, 1.2)
    """
    curves = CurveBatch.of([edge.control_points if isinstance(edge, Edge) else edge for edge in boundary], "boundary")
    table = frozen(coefficients, "coefficients", "[i][j]")
    settings.check_degree(max(table.shape) - 1, "max_bivariate_degree", "coefficients")
    _check_closed(curves)
    # By Green's theorem this is the integral round the boundary of (an antiderivative in x) dy.
    columns = [fmpq_poly([*map(rational, column)]).integral() for column in table.T.tolist()]
    total, degree = fmpq(0), sum(table.shape)
    with effort.limited("boundary"):
        for i in range(len(curves)):
            x, y = ExactCurve.of(curves[i]).axes
            bits = max(p.numer().height_bits() + p.denom().bit_length() for p in (x, y))
            antiderivative = fmpq_poly()
            for column in reversed(columns):
                effort.check(degree * degree * len(curves[i]) * bits)
                antiderivative = antiderivative * y + column(x)
            total += (antiderivative * y.derivative()).integral()(1)
    if math.isinf(value := nearest(total)):
        raise ResultOverflowError("the integral overflows a double", "coefficients")
    return value


def _check_closed(curves: CurveBatch) -> None:
    start = None
    for i in range(len(curves)):
        start = start or curves[i][0].tolist()
        end = curves[i][-1].tolist()
        following = curves[i + 1][0].tolist() if i + 1 < len(curves) else None
        if end == start:
            start = None
        elif end != following:
            raise InputError(
                f"is not closed: this curve ends at {end}, but must join {following or start}", "boundary", i
            )
