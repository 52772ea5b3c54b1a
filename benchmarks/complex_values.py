"""Complex values beside NumPy's."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy import polynomial

from benchmarks.measure import nanoseconds, table, versus
from lastbit import Polynomial

COUNT, DEGREE = 200_000, 20
FAMILIES = {
    "monomial": polynomial.Polynomial,
    "chebyshev": polynomial.Chebyshev,
    "legendre": polynomial.Legendre,
    "hermite": polynomial.Hermite,
    "hermite_e": polynomial.HermiteE,
    "laguerre": polynomial.Laguerre,
}


def _row(name: str, basis: str, coefficients: Any, z: Any, domain: list[int] | None = None) -> list[Any]:
    ours, theirs = Polynomial(coefficients, basis, domain=domain), FAMILIES[basis](coefficients, domain=domain)
    alone = partial(ours.evaluate_complex, z, include=[])
    return [name, *nanoseconds(len(z), partial(theirs, z), partial(ours.evaluate_complex, z), alone)]


def tables() -> Iterator[str]:
    rng = np.random.default_rng(0)
    c, whole = rng.uniform(-1, 1, DEGREE + 1), rng.integers(-9, 10, DEGREE + 1)
    z = rng.uniform(0, 10, COUNT) + 1j * rng.uniform(-5, 5, COUNT)
    header = ["NumPy", "lastbit", "values alone"]
    rows = [_row(basis, basis, c, z, [0, 10]) for basis in FAMILIES]
    yield table(
        "Complex values beside NumPy, ns a point",
        ["basis", *header, "ratio", "target"],
        [[*row, *versus(row[1] / row[2], 1)] for row in rows],
    )

    line, side = np.linspace(-1, 1, COUNT), np.linspace(-2, 2, 447)
    circle, roots = np.exp(1j * np.pi * line), np.resize(polynomial.polynomial.polyroots(c), COUNT // 10)
    even = whole * (np.arange(DEGREE + 1) % 2 == 0)
    yield table(
        "Complex values at structured points, ns a point",
        ["input", *header],
        [
            _row("the real axis", "monomial", c, line + 0j),
            _row("the real axis, Chebyshev", "chebyshev", c, line + 0j),
            _row("beside the real axis, by 1e-100", "monomial", c, line + 1e-100j),
            _row("the imaginary axis, even powers", "monomial", even, line * 1j),
            _row("the unit circle, whole coefficients", "monomial", whole, circle),
            _row("a grid, whole coefficients", "monomial", whole, (side[:, None] + 1j * side).ravel()),
            _row("whole points and coefficients", "monomial", whole, rng.integers(-9, 10, (COUNT, 2)) @ [1, 1j]),
            _row("computed roots", "monomial", c, roots),
            _row("degree 200, Chebyshev", "chebyshev", rng.uniform(-1, 1, 201), line[::20] + 0.01j),
        ],
    )
