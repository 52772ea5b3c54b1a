"""Random bases, domains and knots for one variable, with the stretch of it that a case visits."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mpoly
from numpy.random import Generator

from hunt.functions import ON_UNIT_INTERVAL, ZERO, Functions, b_splines, basis_functions, coefficients_of_one, exact


@dataclass
class Axis:
    #: All the functions, on each of a few neighbouring spans.
    pieces: list[Functions]
    #: The least and the greatest parameter, and between them the first double of each later span.
    marks: list[float]
    #: The coefficients that give the constant 1.
    one: list[int]
    degree: int
    arguments: dict[str, Any] = field(default_factory=dict)

    def piece_of(self, parameters: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.marks[1:-1], parameters, "right")


def pick(rng: Generator, *choices: Any) -> Any:
    return choices[rng.integers(len(choices))]


def plain_axis(basis: str, degree: int, t: fmpq_mpoly, reach: float, **parameters: Any) -> Axis:
    """`reach` is how far the parameters go beyond the basis's own interval."""
    low = 0 if basis in (*ON_UNIT_INTERVAL, "laguerre") else -1
    functions = basis_functions(basis, degree, t, **parameters)
    arguments = {"basis": basis, **parameters}
    return Axis([functions], [low - reach, 1 + reach], coefficients_of_one(basis, degree), degree, arguments)


def mapped_axis(rng: Generator, basis: str, degree: int, x: fmpq_mpoly, reach: float, **parameters: Any) -> Axis:
    start, width = pick(rng, (0, 10), (2, -4), (273.15, 100), (1e9, 3600), (rng.normal(), rng.uniform(0.1, 5)))
    domain, window = [start, start + width], pick(rng, [0, 1], [-1, 1], [1, 0], [0.1, 0.7])
    a, b, c, d = map(exact, domain + window)
    axis = plain_axis(basis, degree, c + (x - a) * ((d - c) / (b - a)), reach, **parameters)
    axis.marks = sorted([domain[0] - reach * width, domain[1] + reach * width])
    axis.arguments |= {"domain": domain, "window": window}
    return axis


def _breakpoints(rng: Generator, count: int) -> np.ndarray:
    widths = pick(
        rng,
        np.ones(count),
        rng.integers(1, 6, count) / 4,
        rng.uniform(0.1, 1, count),
        np.exp2(rng.uniform(-30, 0, count)),
    )
    return pick(rng, 0, -1, -widths[:2].sum(), 1000) + np.cumsum(widths)


def _ceiling(x: fmpq) -> float:
    near = int(x.p) / int(x.q)
    return near if exact(near) >= x else math.nextafter(near, math.inf)


def _visited(rng: Generator, breaks: list[fmpq], most: int, inside: bool) -> tuple[str, list, list[float]]:
    """The rule for outside; some neighbouring spans, each as its number and its shift; and their marks."""
    outside = "periodic" if rng.random() < 0.2 else "extend"
    period, turns = breaks[-1] - breaks[0], pick(rng, -1, 0, 3, -100)
    shifts = [period * turns, period * (turns + 1)] if outside == "periodic" else [0]
    spans = [(i, shift) for shift in shifts for i, (a, b) in enumerate(pairwise(breaks)) if a < b]
    first = int(rng.integers(len(spans)))
    chosen = spans[first : first + most]
    last, shift = chosen[-1]
    marks = [_ceiling(breaks[i] + shift) for i, shift in chosen]
    marks.append(max(marks[-1], math.nextafter(_ceiling(breaks[last + 1] + shift), -math.inf)))
    reach = 0 if inside or outside == "periodic" else pick(rng, 0, 0, 0.25)
    if first == 0:
        marks[0] -= reach
    if outside == "extend" and chosen[-1] == spans[-1]:
        marks[-1] = _ceiling(breaks[-1]) + reach
    return outside, chosen, marks


def spline_axis(rng: Generator, degree: int, t: fmpq_mpoly, most_spans: int, inside: bool) -> Axis:
    knots = _breakpoints(rng, 2 * degree + int(rng.integers(3, 7)))
    if rng.random() < 0.5:
        knots[:degree], knots[len(knots) - degree :] = knots[degree], knots[-degree - 1]
    if rng.random() < 0.3:
        knots[degree + 1] = knots[degree + 2]
    exactly = [exact(knot) for knot in knots]
    outside, spans, marks = _visited(rng, exactly[degree : len(knots) - degree], most_spans, inside)
    pieces = [b_splines(exactly, degree, degree + i, t - shift) for i, shift in spans]
    return Axis(pieces, marks, [1] * len(pieces[0]), degree, {"knots": knots.tolist(), "outside": outside})


def piecewise_axis(rng: Generator, degree: int, t: fmpq_mpoly) -> Axis:
    basis, count = pick(rng, "monomial", "bernstein"), int(rng.integers(1, 5))
    breakpoints = _breakpoints(rng, count + 1).tolist()
    breaks = [exact(x) for x in breakpoints]
    outside, spans, marks = _visited(rng, breaks, 2, False)
    pieces, others = [], [ZERO] * (degree + 1)
    for i, shift in spans:
        local = (t - shift - breaks[i]) / (breaks[i + 1] - breaks[i] if basis == "bernstein" else 1)
        pieces.append(others * i + basis_functions(basis, degree, local) + others * (count - 1 - i))
    arguments = {"breakpoints": breakpoints, "basis": basis, "outside": outside}
    return Axis(pieces, marks, coefficients_of_one(basis, degree) * count, degree, arguments)
