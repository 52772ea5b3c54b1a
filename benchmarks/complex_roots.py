"""All complex roots, beside NumPy's eigenvalues of the companion matrix."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.polynomial import polynomial as powers

import lastbit
from benchmarks.measure import best_times, table, versus

RNG = np.random.default_rng(1)
TARGETS = {4: 1, 20: 1, 100: 2}


def _ours(rows: list[np.ndarray]) -> list[list[lastbit.ComplexRoot]]:
    return [
        lastbit.Polynomial(row.real, "monomial").complex_roots(row.imag if row.dtype == complex else None)
        for row in rows
    ]


def _numpys(rows: list[np.ndarray]) -> list[np.ndarray]:
    return [np.roots(row[::-1]) for row in rows]


def _microseconds(rows: list[np.ndarray]) -> list[float]:
    return [t * 1e6 / len(rows) for t in best_times(partial(_ours, rows), partial(_numpys, rows), rounds=40)]


def _random() -> Iterator[list[object]]:
    for n, target in TARGETS.items():
        for name, rows in (
            ("real", RNG.uniform(-1, 1, (10, n + 1))),
            ("whole", RNG.integers(1, 10, (10, n + 1)) * RNG.choice([-1.0, 1.0], (10, n + 1))),
            ("complex", RNG.uniform(-1, 1, (10, n + 1, 2)) @ [1, 1j]),
        ):
            own, other = _microseconds(list(rows))
            yield [n, name, own, other, *versus(other / own, target)]


def _structured() -> Iterator[list[object]]:
    for name, row in (
        ("x^20 - 1", [-1, *[0] * 19, 1]),
        ("x^100 - 1", [-1, *[0] * 99, 1]),
        ("the roots 1 to 10", powers.polyfromroots(range(1, 11))),
        ("Wilkinson's, rounded", powers.polyfromroots(range(1, 21))),
        ("the exponential's series to degree 40", [1 / math.factorial(k) for k in range(41)]),
        ("(x^2 + 1)^3 (x - 1)^2", powers.polymul(powers.polypow([1, 0, 1], 3), [1, -2, 1])),
    ):
        own, other = _microseconds([np.array(row, dtype=float)])
        yield [name, own, other]


def tables() -> Iterator[str]:
    header = ["degree", "coefficients", "lastbit", "`numpy.roots`", "speed", "target"]
    yield table("Random polynomials, µs each", header, _random())
    yield table("Polynomials with structure, µs each", ["polynomial", "lastbit", "`numpy.roots`"], _structured())
