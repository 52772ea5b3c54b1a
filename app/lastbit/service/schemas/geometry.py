"""Requests and replies of the routes for roots and curve intersections."""

from __future__ import annotations

from typing import Annotated

from lastbit.core.spaces import Basis
from lastbit.geometry.intersection import OnError
from lastbit.geometry.newton import Variant
from lastbit.service.schemas.common import (
    Count,
    ListOf,
    Model,
    NonEmpty,
    Number,
    NumberOrNull,
    Option,
    PairOf,
    Problem,
    Reply,
    example,
    lenient,
)
from lastbit.service.schemas.evaluation import BasisRead, ExactNumber, HeldPolynomial, InBasis, Warnings

PlanarPoints = NonEmpty[PairOf[Number]]


class _Interval(InBasis):
    interval: Option[PairOf[Number]] = None
    """Closed. Default: the whole line for `monomial` and the orthogonal families, else the domain, else [0, 1]."""


class RootsRequest(HeldPolynomial, _Interval):
    """A polynomial, and where to look for its roots."""

    model_config = example(coefficients=[4, 0, -4, 0, 1], basis="monomial", interval=[-2, 2])
    level: Option[Number] = None
    """Solve p(x) = level, without rounding the difference. Default: 0."""
    exact_level: Option[ExactNumber] = None
    """Instead of `level`: a string such as `0.1` or `1/3`, taken exactly."""


class Root(Reply):
    value: float
    """The double nearest the root."""
    error_bound: float
    multiplicity: int
    condition_number: NumberOrNull
    """The terms' total size over |root * slope|; `null` at a multiple root and at zero."""


class Roots(Reply):
    roots: list[Root]
    """Every distinct real root once, ascending."""
    basis: BasisRead
    warnings: Warnings = None


class CurvePair(Model):
    """The control points `[x, y]` of two Bézier curves."""

    first: PlanarPoints
    second: Option[PlanarPoints] = None
    """Leave it out for the places s < t where `first` meets itself."""
    first_weights: Option[NonEmpty[Number]] = None
    """A positive weight for each point of `first`, which makes it a rational curve."""
    second_weights: Option[NonEmpty[Number]] = None
    """The same for `second`."""


class IntersectCurvesRequest(Model):
    """Pairs of planar Bézier curves."""

    model_config = example(pairs=[{"first": [[0, 0], [1, 2], [3, 2], [4, 0]], "second": [[0, 1.5], [3, 1.5]]}])
    pairs: ListOf[CurvePair]
    tolerance: Option[Number] = None
    """If positive, also find the `contacts` within this distance. Default: 0."""
    on_error: Annotated[Option[OnError], lenient(OnError)] = None
    """With `report`, a refused pair has an `error` in its result, and the others are answered. Default: `raise`."""


class IntersectionPoint(Reply):
    """An isolated intersection. `s`, `t` and `point` are correctly rounded."""

    s: float
    t: float
    point: list[float]
    transversal: bool
    """False where the tangents are parallel, or one is zero."""
    condition_number: NumberOrNull


class Overlap(Reply):
    """A maximal stretch that the curves share."""

    s: list[float]
    """From and to, ascending."""
    t: list[float]
    """In step with `s`."""


class Contact(Reply):
    """A maximal stretch of `first` within the tolerance of `second`."""

    s: list[float]
    t: list[float]
    """Where `second` is nearest to each end of the stretch."""
    distance: float
    """The least distance along the stretch."""


class Intersection(Reply):
    points: list[IntersectionPoint]
    """Sorted by (s, t)."""
    overlaps: list[Overlap]
    contacts: list[Contact]
    error: Option[Problem] = None
    """Why the pair was refused, with `on_error: "report"`. Its empty lists then say nothing."""


class Intersections(Reply):
    results: list[Intersection]
    """One per pair."""


class NewtonOptions(Model):
    variant: Annotated[Option[Variant], lenient(Variant)] = None
    """Default: `full`."""
    max_iterations: Option[Count] = None
    """Default: 100; at most 1,000."""
    tolerance: Option[Number] = None
    """Stop after a step of at most this size. Default: 1e-15."""


class NewtonRootRequest(NewtonOptions):
    """A polynomial, and where to start."""

    model_config = example(coefficients=[-2, 0, 1], basis="monomial", start=1, variant="accurate")
    coefficients: NonEmpty[Number]
    basis: Annotated[Option[Basis], lenient(Basis)] = None
    """`bernstein`, the default, or `monomial`."""
    start: Number


class NewtonIntersectionRequest(NewtonOptions):
    """Two planar Bézier curves, and where to start."""

    model_config = example(first=[[0, 0], [2, 2]], second=[[0, 2], [0, 2], [4, -2]], start=[0.4, 0.6])
    first: PlanarPoints
    second: PlanarPoints
    start: PairOf[Number]
    """`[s, t]`."""


class NewtonOutcome(Reply):
    iterations: int
    converged: bool
    """Whether the last step was within the tolerance. This proves nothing."""
    condition_number: NumberOrNull
    """At the last iterate."""


class NewtonRoot(NewtonOutcome):
    value: float


class NewtonIntersection(NewtonOutcome):
    s: float
    t: float
