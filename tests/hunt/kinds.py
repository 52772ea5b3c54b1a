"""The kinds of shape that the hunt takes in turn, each as an outline that still lacks its coefficients."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

from numpy.random import Generator

from hunt.axes import Axis, mapped_axis, pick, piecewise_axis, plain_axis, spline_axis
from hunt.functions import CLASSICAL, FURTHER, ON_UNIT_INTERVAL, Functions, X, Y, triangle_functions


@dataclass
class Outline:
    constructor: str
    arguments: dict[str, Any]
    axes: list[Axis]
    #: The argument that takes the coefficients, and its shape.
    field: str
    layout: tuple[int, ...]
    columns: int
    #: How many points to draw.
    count: int
    orders: tuple[int, int] = (0, 0)
    rational: bool = False
    exact: bool = False
    is_complex: bool = False
    on_grid: bool = False

    @property
    def degree(self) -> int:
        return sum(axis.degree for axis in self.axes)

    def cells(self) -> list[Functions]:
        cells = product(*(axis.pieces for axis in self.axes))
        return [[math.prod(factors) for factors in product(*pieces)] for pieces in cells]

    def one(self) -> list[int]:
        return [math.prod(factors) for factors in product(*(axis.one for axis in self.axes))]


def _degree(rng: Generator) -> int:
    return int(rng.integers(1, pick(rng, 4, 4, 6, 6, 9, 9, 13, 25)))


def _count(degree: int, orders: tuple[int, int] = (0, 0), rational: bool = False) -> int:
    """Fewer points where each costs more. At low degrees they are enough for the kernels that prepare tables."""
    return 600_000 // (16 + degree * min(degree, 10) + degree**2 // 100) // (1 + 6 * rational * sum(orders))


def _orders(rng: Generator, degrees: list[int], chance: float = 0.2) -> tuple[int, int]:
    if rng.random() >= chance:
        return 0, 0
    r, s = (pick(rng, 1, 1, 2, 3), 0) if len(degrees) == 1 else pick(rng, (1, 0), (0, 1), (1, 1), (2, 0))
    return min(r, max(degrees[0] - 1, 1)), s


def _parameters(rng: Generator, basis: str, degree: int) -> dict[str, Any]:
    if basis == "pruned":
        return {"cuts": [_stage(rng, length) for length in range(1, degree + 1)]}
    names = {"laguerre": ["alpha"], "gegenbauer": ["alpha"], "jacobi": ["alpha", "beta"]}.get(basis, [])
    return {name: pick(rng, 0.5, 2, -0.25, 0.3, 7.5) for name in names}


def _stage(rng: Generator, length: int) -> list[str]:
    cuts = [pick(rng, "0", "1", "t", "t") for _ in range(length)]
    cuts[rng.integers(length)] = "t"
    return cuts


def _reach(rng: Generator) -> float:
    return pick(rng, 0, 0, 0, 0.25, 3)


def _series(
    rng: Generator,
    bases: tuple[str, ...] = ON_UNIT_INTERVAL + CLASSICAL + FURTHER,
    mapped: float = 0,
    exact: float = 0,
    is_complex: bool = False,
    chance_of_derivative: float = 0,
    degree: int | None = None,
) -> Outline:
    """`mapped` and `exact` are the chances of a domain and of exact coefficients."""
    basis, degree = pick(rng, *bases), degree or _degree(rng) + (chance_of_derivative > 0)
    make = partial(mapped_axis, rng) if rng.random() < mapped else plain_axis
    axis = make(basis, degree, X, _reach(rng) * (degree < 60), **_parameters(rng, basis, degree))
    is_exact = rng.random() < exact
    return Outline(
        "Polynomial.from_exact" if is_exact else "Polynomial",
        axis.arguments,
        [axis],
        "coefficients",
        (degree + 1,),
        1 + is_complex,
        _count(degree) // (1 + is_complex),
        _orders(rng, [degree], chance_of_derivative),
        exact=is_exact,
        is_complex=is_complex,
    )


def _high_degree(rng: Generator) -> Outline:
    """Past the degrees at which the kernels change: 64, 200 for VS, 400 for Chebyshev, and 800."""
    if rng.random() < 0.03:
        basis, degree = pick(rng, ("bernstein", 810), ("chebyshev", 410), ("vs", 210))
        return _series(rng, (basis,), degree=degree)
    return _series(rng, ("bernstein", "vs", *CLASSICAL), degree=int(rng.integers(25, 80)))


def _complex(rng: Generator) -> Outline:
    """Above degree 36 the first stage is another."""
    degree = int(rng.integers(37, 48)) if rng.random() < 0.15 else None
    return _series(rng, mapped=0 if degree else 0.3, exact=0.2, is_complex=True, degree=degree)


def _bezier(rng: Generator, variables: int, rational: bool) -> Outline:
    basis = pick(rng, *["bernstein"] * 6, *ON_UNIT_INTERVAL, *(() if rational else CLASSICAL))
    degrees = [_degree(rng)] if variables == 1 else rng.integers(1, pick(rng, 4, 4, 7), 2).tolist()
    parameters, reach = _parameters(rng, basis, max(degrees)), 0 if rational else _reach(rng)
    axes = [plain_axis(basis, n, t, reach, **parameters) for n, t in zip(degrees, (X, Y), strict=False)]
    columns, orders = pick(rng, 1, 2, 2, 3, 3, 4 if variables == 2 else 2), _orders(rng, degrees)
    name, field, layout = (
        "Curve" if variables == 1 else "Surface",
        "control_points",
        (*(n + 1 for n in degrees), columns),
    )
    if variables == 2 and columns == 1 and not rational:
        name, field, layout = "Bivariate", "coefficients", layout[:-1]
    count, on_grid = _count(sum(degrees), orders, rational) // variables, variables == 2 and rng.random() < 0.3
    return Outline(name, axes[0].arguments, axes, field, layout, columns, count, orders, rational, on_grid=on_grid)


def _triangle(rng: Generator) -> Outline:
    degree, columns, reach = int(rng.integers(1, pick(rng, 4, 4, 6, 11))), pick(rng, 2, 3), _reach(rng)
    functions, marks = triangle_functions(degree), [-reach, 1 + reach]
    axes = [Axis([functions], marks, [1] * len(functions), degree), Axis([[1]], marks, [1], 0)]
    layout, orders = (len(functions), columns), _orders(rng, [degree, degree], 0.2 * (degree > 2))
    return Outline("Triangle", {}, axes, "control_points", layout, columns, _count(2 * degree), orders)


def _spline(rng: Generator, variables: int, rational: bool) -> Outline:
    degrees = rng.integers(1, pick(rng, 4, 4, 4, 6, 10) if variables == 1 else 4, variables).tolist()
    axes = [spline_axis(rng, n, t, 4 - variables, rational) for n, t in zip(degrees, (X, Y), strict=False)]
    columns, orders = pick(rng, 1, 2, 3), _orders(rng, degrees)
    name, field, layout = "SplineCurve", "control_points", (*(len(axis.one) for axis in axes), columns)
    arguments = axes[0].arguments | {"degree": degrees[0]}
    if variables == 2:
        name = "SplineSurface"
        arguments = {key: [axis.arguments[key] for axis in axes] for key in axes[0].arguments} | {"degrees": degrees}
    elif columns == 1 and not rational:
        name, field, layout = "Spline", "coefficients", layout[:-1]
    count, on_grid = _count(sum(degrees), orders, rational) // variables**2, variables == 2 and rng.random() < 0.3
    if variables == 1 and rng.random() < 0.1:
        count = 14  # too few for a table of Taylor coefficients
    return Outline(name, arguments, axes, field, layout, columns, count, orders, rational, on_grid=on_grid)


def _piecewise(rng: Generator) -> Outline:
    degree, columns = int(rng.integers(1, pick(rng, 4, 6, 10))), pick(rng, 1, 2)
    axis = piecewise_axis(rng, degree, X)
    layout = (-1, degree + 1, columns)
    orders = _orders(rng, [degree])
    return Outline("Piecewise", axis.arguments, [axis], "coefficients", layout, columns, _count(degree), orders)


KINDS: dict[str, Callable[[Generator], Outline]] = {
    "Bernstein and VS": partial(_series, bases=("bernstein", "bernstein", "vs")),
    "monomial, Chebyshev, Legendre": partial(_series, bases=CLASSICAL),
    "further families": partial(_series, bases=FURTHER),
    "corner cutting": partial(_series, bases=ON_UNIT_INTERVAL[2:]),
    "high degrees": _high_degree,
    "domains": partial(_series, mapped=1),
    "exact coefficients": partial(_series, mapped=0.3, exact=1),
    "derivatives of polynomials": partial(_series, mapped=0.3, exact=0.2, chance_of_derivative=1),
    "complex values": _complex,
    "curves": partial(_bezier, variables=1, rational=False),
    "rational curves": partial(_bezier, variables=1, rational=True),
    "tensor surfaces": partial(_bezier, variables=2, rational=False),
    "rational surfaces": partial(_bezier, variables=2, rational=True),
    "triangles": _triangle,
    "splines": partial(_spline, variables=1, rational=False),
    "NURBS curves": partial(_spline, variables=1, rational=True),
    "spline surfaces": partial(_spline, variables=2, rational=False),
    "NURBS surfaces": partial(_spline, variables=2, rational=True),
    "piecewise": _piecewise,
}
