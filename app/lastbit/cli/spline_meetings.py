"""Where spline curves meet: those of a request, of two files, or of a drawing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lastbit.cli import console, requests
from lastbit.cli.given import Given
from lastbit.core.errors import InputError, prefixed
from lastbit.formats.any_file import Body


class Named(NamedTuple):
    name: str
    #: As the route takes it.
    curve: Body


def of_request(name: str, body: Body) -> Named:
    """What says only where and how to evaluate the curve is left out."""
    return Named(name, requests.without(body, "at", *requests.HOW_TO_EVALUATE))


def of_bezier(name: str, points: Any, weights: Any) -> Named:
    count = len(points) if isinstance(points, list) else 1
    knots = [0] * count + [1] * count
    return Named(name, {"knots": knots, "degree": count - 1, "control_points": points, "weights": weights})


def of_drawing(given: Given) -> list[Named]:
    """Curves that meet only as seen from above do not meet, so all must lie in the plane z = 0."""
    curves = []
    for entity, curve in zip(given.entities, given.patches, strict=True):
        points = np.array(curve["control_points"])
        if points[:, 2:].any():
            raise InputError(f"spline {entity['handle']} is not in the plane z = 0; choose others with --entity")
        curves.append(of_request(entity["handle"], curve | {"control_points": points[:, :2].tolist()}))
    return curves


def pairs_of(
    firsts: list[Named], seconds: list[Named] | None, tolerance: float | None
) -> Iterator[tuple[Named, Named | None]]:
    """Without `seconds`, each curve with itself and with each later one. Pairs whose boxes are apart are left out."""
    others = firsts if seconds is None else seconds
    if len(firsts) == len(others) == 1:
        yield firsts[0], seconds[0] if seconds else None
        return
    # The route refuses a bad curve before its box is taken.
    for each in (*firsts, *(seconds or ())):
        _answer("evaluate/spline_curve", each.curve | {"at": []}, each.name)
    boxes = np.array([_box(each) for each in others])
    # Doubled, for the rounding of the gaps.
    reach = 2 * max(tolerance or 0, 0)
    for i, first in enumerate(firsts):
        low, high = _box(first)
        with np.errstate(over="ignore"):
            near = np.flatnonzero(np.maximum(boxes[:, 0] - high, low - boxes[:, 1]).max(axis=1) <= reach)
        if seconds is None:
            yield first, None
        yield from ((first, others[j]) for j in near if seconds is not None or j > i)


def find_meetings(
    firsts: list[Named], seconds: list[Named] | None, tolerance: float | None
) -> tuple[list[Body], list[Any]]:
    """The results that hold anything, and for each overlap and contact its first curve and range."""
    results, stretches = [], []
    with console.progress("intersecting"):
        for first, second in pairs_of(firsts, seconds, tolerance):
            names = {"first": first.name, "second": (second or first).name}
            body = {"first": first.curve, "second": second and second.curve, "tolerance": tolerance}
            found = _answer("intersect/spline_curves", body, " with ".join(names.values()))
            if any(found.values()):
                results.append(names | found)
            stretches += [(first.curve, each.s) for each in found["overlaps"] + found["contacts"]]
    return results, stretches


def _box(named: Named) -> Any:
    points = np.array(named.curve["control_points"], dtype=float)
    if points.shape[1] != 2:
        raise InputError(f"{named.name}: a curve to intersect needs two coordinates, x and y")
    return points.min(axis=0), points.max(axis=0)


def _answer(route: str, body: Body, name: str) -> Body:
    with prefixed(name):
        return requests.answer(route, body)
