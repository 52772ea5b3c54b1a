"""NumPy's six families with a domain, beside NumPy."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import lastbit
from benchmarks.measure import nanoseconds, table, versus

POINTS = 1_000_000
DOMAIN = (0.1, 87.3)
FAMILIES = {
    "monomial": np.polynomial.Polynomial,
    "chebyshev": np.polynomial.Chebyshev,
    "legendre": np.polynomial.Legendre,
    "hermite": np.polynomial.Hermite,
    "hermite_e": np.polynomial.HermiteE,
    "laguerre": np.polynomial.Laguerre,
}


def _rows() -> Iterator[list[object]]:
    rng = np.random.default_rng(1)
    at, coefficients = rng.uniform(*DOMAIN, POINTS), rng.uniform(-1, 1, 21)
    for basis, family in FAMILIES.items():
        p, peer = lastbit.Polynomial(coefficients, basis, domain=DOMAIN), family(coefficients, DOMAIN)
        assert np.allclose(p(at[:9]), peer(at[:9]))
        ours, theirs = nanoseconds(POINTS, partial(p.evaluate, at), partial(peer, at))
        yield [basis, ours, theirs, *versus(theirs / ours, 2)]


def tables() -> Iterator[str]:
    yield table("Degree 20 with a domain, ns a point", ["basis", "lastbit", "NumPy", "ratio", "target"], _rows())
