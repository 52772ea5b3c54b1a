"""A case is a shape, its exact polynomials and some thousands of points. A seed and a number decide all of it."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from flint import fmpq
from numpy.random import Generator

from hunt.axes import Axis, pick
from hunt.functions import ONE, ZERO, Functions, X, derivative, derivative_of_ratios, exact
from hunt.kinds import KINDS, Outline
from hunt.planting import combination, nearly_constant, parameters, rounded, short, tie_between, with_root


@dataclass
class Case:
    kind: str
    #: The constructor, by its name in lastbit, and the method that is called, each with its arguments.
    constructor: str
    arguments: dict[str, Any]
    method: str
    at: list[np.ndarray]
    options: dict[str, Any]
    #: For each cell its denominator, and then each column's numerator.
    cells: list[Functions]
    #: Pairs, in the order of the results.
    points: np.ndarray
    cell_of_point: np.ndarray

    @property
    def columns(self) -> int:
        return len(self.cells[0]) - 1

    @property
    def is_complex(self) -> bool:
        return self.method == "evaluate_complex"

    def call_at(self, place: int) -> str:
        """Python that evaluates the point with this place among the values."""
        x, y = self.points[place // self.columns].tolist()
        at = complex(x, y) if self.is_complex else [x, y] if self.at[0].ndim == 2 or len(self.at) == 2 else x
        arguments, options = (
            ", ".join(f"{name}={value!r}" for name, value in each.items()) for each in (self.arguments, self.options)
        )
        return f"lastbit.{self.constructor}({arguments}).{self.method.removesuffix('_grid')}({at!r}, {options})"


def _conditions(outline: Outline, functions: Functions, x: float, y: float, times: int) -> list[list[fmpq]]:
    """What the coefficients must be orthogonal to, for a root of this multiplicity in x."""
    if outline.is_complex:
        divisor = ((X - exact(x)) ** 2 + exact(y) ** 2 if y else X - exact(x)) ** times
        remainders = [f % divisor for f in functions]
        rows = [[f[i, 0] for f in remainders] for i in range(divisor.degrees()[0])]
    else:
        r, s = outline.orders
        wanted = product(range(r + times), range(s + 1)) if outline.rational else ((r + i, s) for i in range(times))
        rows = [[derivative(f, orders)(exact(x), exact(y)) for f in functions] for orders in wanted]
    return rows[: max(sum(map(bool, functions)) - 1, 0)]


def _points(rng: Generator, outline: Outline, centre: list[float], closest: int) -> tuple[list[np.ndarray], np.ndarray]:
    """The arguments of the call, and the points as pairs. None is there twice."""
    count, degree = outline.count, outline.degree
    axes = list(zip(outline.axes + outline.is_complex * [_imaginary_axis(outline)], centre, strict=False))
    if outline.on_grid:
        lines = [np.unique(parameters(rng, axis, c, math.isqrt(count), closest, degree)) for axis, c in axes]
        return lines, np.stack(np.meshgrid(*lines, indexing="ij"), -1).reshape(-1, 2)
    points = np.zeros((count, 2))
    for i, (axis, c) in enumerate(axes):
        points[:, i] = parameters(rng, axis, c, count, closest, degree)
    if len(axes) == 2:
        points[: count // 3, 1] = centre[1]
    bits = points.view(np.uint64)
    _, first = np.unique(bits[:, 0] + bits[:, 1].byteswap() * np.uint64(0x9E3779B97F4A7C15), return_index=True)
    points = points[np.sort(first)]
    if outline.is_complex:
        return [points.view(np.complex128)[:, 0]], points
    return [points if len(axes) == 2 else points[:, 0].copy()], points


def _imaginary_axis(outline: Outline) -> Axis:
    half = (outline.axes[0].marks[-1] - outline.axes[0].marks[0]) / 2
    return Axis([], [-half, half], [], 0)


def _cell_of(axes: list[Axis], points: np.ndarray) -> np.ndarray:
    pieces = [axis.piece_of(points[:, i]) for i, axis in enumerate(axes)]
    return np.ravel_multi_index(pieces, [len(axis.pieces) for axis in axes]).astype(np.int64)


def _written(numbers: list[fmpq], as_text: bool) -> list[Any]:
    return [str(c) if as_text else int(c.p) / int(c.q) for c in numbers]


def make_case(seed: int, number: int, most_points: int = 10**6) -> Case:
    rng, kind = np.random.default_rng([seed, number]), list(KINDS)[number % len(KINDS)]
    outline = KINDS[kind](rng)
    outline.count = min(outline.count, most_points)
    axes, cells, arguments = outline.axes, outline.cells(), dict(outline.arguments)
    # At the highest degrees only a root of few bits is quick to plant.
    whole = rng.random() < 0.5 or outline.degree > 100
    terms, bottoms = len(cells[0]), [ONE] * len(cells)
    if outline.rational:
        weights = rng.integers(1, 5, terms) * 1.0 if whole else np.exp2(rng.normal(size=terms) * pick(rng, 1, 1, 8))
        arguments["weights"] = weights.reshape(outline.layout[:-1]).tolist()
        cells = [[f * exact(w) for f, w in zip(functions, weights, strict=True)] for functions in cells]
        bottoms = [sum(functions, ZERO) for functions in cells]

    centre = [0.0, 0.0]
    for i, axis in enumerate(axes + [_imaginary_axis(outline)] * (outline.is_complex and rng.random() < 0.7)):
        anywhere = rng.uniform(axis.marks[0], axis.marks[-1])
        centre[i] = float(short(anywhere, axis, 3) if whole else anywhere) + 0.0
    cell = int(_cell_of(axes, np.array([centre]))[0])
    # A root of too high a multiplicity would leave only the zero function.
    times = min(pick(rng, 1, 1, 1, 1, 2, 2, 3, 5), axes[0].degree - outline.orders[0])
    is_flat = rng.random() < 0.25 and not any(outline.orders) and outline.degree < 40
    conditions = [] if is_flat or not times else _conditions(outline, cells[cell], *centre, times)
    scale = fmpq(2) ** (int(rng.integers(-900, 500)) if rng.random() < 0.1 else 0)
    if rng.random() < 0.01:
        # The results are subnormal, which only the exact stage rounds.
        scale, outline.count = fmpq(2) ** -1030, min(outline.count, 200)

    columns = []
    for _ in range(outline.columns):
        one = [1] * terms if outline.rational else outline.one()
        numbers = nearly_constant(rng, one) if is_flat else with_root(rng, conditions, terms, whole)
        numbers = [c * scale for c in numbers]
        columns.append(numbers if outline.exact else rounded(numbers))
    options: dict[str, Any] = {"include": ["error_bounds"]} if outline.is_complex or rng.random() < 0.7 else {}
    if outline.is_complex:
        imaginary = columns[1] = pick(rng, columns[1], [fmpq(0)] * terms)
        options["imaginary_coefficients"] = _written(imaginary, True)
    elif any(outline.orders):
        options["derivative"] = outline.orders[0] if len(axes) == 1 else outline.orders
    given = [_written(column, outline.exact) for column in columns[: 1 if outline.is_complex else None]]
    arguments[outline.field] = np.array(given).T.reshape(outline.layout).tolist()

    ratios = [
        derivative_of_ratios(bottom, [combination(column, functions) for column in columns], outline.orders)
        for bottom, functions in zip(bottoms, cells, strict=True)
    ]
    if is_flat:
        piece = int(axes[0].piece_of(centre[0]))
        centre[0] = tie_between(ratios[cell][1], ratios[cell][0], *axes[0].marks[piece : piece + 2], centre[1])
    at, points = _points(rng, outline, centre, 56 if is_flat else min(56, 8 + 130 // max(times, 1)))
    method = "evaluate_complex" if outline.is_complex else "evaluate_grid" if outline.on_grid else "evaluate"
    return Case(kind, outline.constructor, arguments, method, at, options, ratios, points, _cell_of(axes, points))
