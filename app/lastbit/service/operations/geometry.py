"""The routes for roots and curve intersections."""

from __future__ import annotations

from typing import Any

import lastbit
from lastbit.core.arrays import doubles
from lastbit.core.settings import check_degree
from lastbit.exact.numbers import exact_number
from lastbit.exact.series_work import expansion_seconds
from lastbit.geometry.curve_batch import Weighted
from lastbit.geometry.intersection import intersect_if_affordable
from lastbit.service.limits import check_reply_size, check_work
from lastbit.service.operation import Fields, operation
from lastbit.service.operations.polynomials import described, naming_coefficients, polynomial_of
from lastbit.service.schemas import geometry as schemas
from lastbit.service.settings import ServiceSettings

# Most of it goes to building the reply.
_SECONDS_PER_PAIR = 1e-5
_SECONDS_PER_PAIR_OF_CONTROL_POINTS = 1e-6
_WITH_A_TOLERANCE = 1.5


@operation("roots", schemas.Roots)
def roots(request: schemas.RootsRequest, settings: ServiceSettings) -> Fields:
    """Find every real root of a polynomial in an interval, correctly rounded, with its multiplicity."""
    polynomial = polynomial_of(request)
    if request.exact_level is not None:
        if request.level is not None:
            raise lastbit.InputError("give `level` or `exact_level`, not both", "exact_level")
        exact_number(request.exact_level, "exact_level")
    with naming_coefficients(request):
        check_degree(polynomial.degree, "max_root_degree", "coefficients")
        if not polynomial.is_plain:
            # What follows depends on where the roots lie, and stops at the limit on exact algebra.
            check_work(settings, expansion_seconds(polynomial.series), "coefficients")
        found = polynomial.roots(request.interval, level=request.exact_level or request.level)
    return {"roots": found} | described(polynomial, request)


@operation("intersect/curves", schemas.Intersections)
def intersect_curves(request: schemas.IntersectCurvesRequest, settings: ServiceSettings) -> Fields:
    """Find every crossing, tangency and overlap of pairs of planar Bézier curves."""
    # A longer curve is refused at once, and costs nothing.
    most = lastbit.settings.current().max_intersection_degree + 1
    lengths = ((len(pair.first), len(pair.first if pair.second is None else pair.second)) for pair in request.pairs)
    size = sum(min(a, most) * min(b, most) for a, b in lengths)
    work = len(request.pairs) * _SECONDS_PER_PAIR + size * _SECONDS_PER_PAIR_OF_CONTROL_POINTS
    work *= _WITH_A_TOLERANCE if request.tolerance else 1
    check_work(settings, work, "pairs")
    firsts, seconds = _curves(request.pairs)
    try:
        results = intersect_if_affordable(
            firsts,
            seconds,
            request.tolerance,
            request.on_error,
            lambda more: check_work(settings, work + more, "pairs"),
        )
    except lastbit.LastbitError as error:
        raise _in_pairs(error) from None
    check_reply_size(settings, results.table.size, "pairs")
    answers: list[object] = list(results)
    for i, refusal in results.errors.items():
        problem = {"loc": ["body", *_in_pairs(refusal).loc], "msg": refusal.message, "type": refusal.kind}
        answers[i] = results[i]._asdict() | {"error": problem}
    return {"results": answers}


def _curves(pairs: list[schemas.CurvePair]) -> tuple[list[Any], list[Any]]:
    """Those of a long list become arrays, which take half the memory or less."""
    is_long = type(pairs) is not list

    def curve(points: Any, weights: Any, name: str) -> Any:
        points = doubles(points, name) if is_long else points
        return points if weights is None else Weighted(points, weights)

    firsts, seconds = [], []
    for i, pair in enumerate(pairs):
        if pair.second is None and pair.second_weights is not None:
            raise lastbit.InputError("needs the control points `second`", "pairs", i, "second_weights")
        firsts.append(curve(pair.first, pair.first_weights, "first"))
        seconds.append(None if pair.second is None else curve(pair.second, pair.second_weights, "second"))
    return firsts, seconds


def _in_pairs(error: lastbit.LastbitError) -> lastbit.LastbitError:
    if error.loc[:1] not in (("firsts",), ("seconds",)):
        return error
    name = str(error.loc[0]).removesuffix("s")
    if error.loc[2:3] == ("weights",):
        return error.moved(3, "pairs", error.loc[1], f"{name}_weights")
    return error.moved(2, "pairs", error.loc[1], name)


@operation("newton/root", schemas.NewtonRoot)
def newton_root(request: schemas.NewtonRootRequest, settings: ServiceSettings) -> Fields:
    """Run Newton's iteration for a root, plain or compensated. Unlike `/v1/roots`, it proves nothing."""
    return lastbit.newton_root(**dict(request))._asdict()


@operation("newton/intersection", schemas.NewtonIntersection)
def newton_intersection(request: schemas.NewtonIntersectionRequest, settings: ServiceSettings) -> Fields:
    """Run Newton's iteration for an intersection, plain or compensated. It proves nothing."""
    return lastbit.newton_intersection(**dict(request))._asdict()
