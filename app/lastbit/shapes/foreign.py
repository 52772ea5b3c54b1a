"""Other libraries' objects, as they mean them. Each is known by the name of its class, so none is imported."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from flint import fmpq

from lastbit.core.errors import InputError, renamed, shortened
from lastbit.core.given_coefficients import foreign_names
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import Basis
from lastbit.exact.numbers import exact_number
from lastbit.exact.rounding import nearest, rational
from lastbit.formats.pens import is_drawable
from lastbit.shapes import foreign_cad, foreign_scipy
from lastbit.shapes.base import Shape
from lastbit.shapes.curve import Curve
from lastbit.shapes.evaluable import Evaluable
from lastbit.shapes.path import Path
from lastbit.shapes.polynomial import Polynomial
from lastbit.shapes.triangle import Triangle

_ORTHOPOLY_TOLERANCE = 1e-12
_EVALUATING = {"__call__", "_evaluate", "evaluate", "evaluate_single"}


@in_standard_mode
def from_object(thing: object) -> Any:
    """The shape that `thing` stands for.

    It is an object of NumPy, SciPy, `bezier`, geomdl, splinepy or fontTools, or a `(t, c, k)`. A shape is returned as
    it is.

    >>> from scipy.interpolate import PPoly
    >>> from_object(PPoly([[2], [1]], [0, 4], extrapolate=False))
    Piecewise([0., 4.], [[1., 2.]], basis='monomial', outside='refuse')
    """
    if isinstance(thing, Evaluable | Path):
        return thing
    for name in foreign_names(thing):
        if name in READERS:
            return READERS[name](thing)
        if name in SPLINE_READERS:
            _refuse_own_evaluation(thing, name[0])
            return SPLINE_READERS[name](thing)
    if is_drawable(thing):
        return Path.from_glyph(thing)
    if foreign_scipy.is_tck(thing):
        return foreign_scipy.tck(thing)
    raise InputError(
        f"from_object cannot read a {shortened(type(thing).__name__)}; it takes NumPy's polynomials, SciPy's splines, "
        "(t, c, k) tuples, bezier's curves and triangles, geomdl's and splinepy's curves and surfaces, "
        "and fontTools' glyphs"
    )


def _refuse_own_evaluation(thing: object, package: str) -> None:
    """A subclass that takes logarithms, say, has the numbers of one function and the values of another."""
    for kind, (home, name) in zip(type(thing).__mro__, foreign_names(thing), strict=True):
        if home == package:
            return
        if _EVALUATING.intersection(vars(kind)):
            raise InputError(
                f"{shortened(name)} evaluates in its own way; pass the plain {package} object it builds on"
            )


def _numpy_series(basis: Basis, thing: Any) -> Polynomial:
    domain, window = _ends(thing.domain, "domain"), _ends(thing.window, "window")
    coefficients = _real_numbers(thing.coef, "coef")
    if domain == window and len(set(domain)) == 2:
        return Polynomial.from_exact(coefficients, basis)
    return Polynomial.from_exact(coefficients, basis, domain=domain, window=window)


def _poly1d(thing: Any) -> Polynomial:
    return Polynomial.from_exact(_real_numbers(thing.coeffs, "coeffs")[::-1], Basis.MONOMIAL)


def _orthopoly1d(thing: Any) -> Polynomial:
    """It holds rounded coefficients, but is called by a recurrence. Where the two part, it means two things."""
    polynomial, nodes = _poly1d(thing), np.sort(np.real(thing.weights[:, 0])) if thing.order else np.empty(0)
    between = (nodes[1:] + nodes[:-1]) / 2
    if not np.allclose(polynomial(between), thing(between), rtol=_ORTHOPOLY_TOLERANCE, atol=0):
        raise InputError(
            f"at degree {thing.order} SciPy's rounded coefficients no longer give this polynomial's values; "
            f"name its family instead, as in Polynomial([0] * {thing.order} + [1], 'legendre')",
            "coeffs",
        )
    return polynomial


def _bezier(kind: type[Curve | Triangle], thing: Any) -> Shape:
    with renamed(1, "nodes"):
        return kind(np.transpose(thing.nodes))


def _real_numbers(numbers: Any, name: str) -> list[fmpq]:
    found = []
    for i, number in enumerate(numbers):
        if isinstance(number, str | bytes):
            raise InputError("must be a number, not text", name, i)
        is_complex = isinstance(number, complex | np.complexfloating)
        if is_complex and number.imag != 0:
            raise InputError("is complex, but a Polynomial is real; take its two parts separately", name, i)
        found.append(exact_number(number.real if is_complex else number, name, i))
    return found


def _ends(numbers: Any, name: str) -> list[float]:
    exact = _real_numbers(numbers, name)
    ends = [*map(nearest, exact)]
    if not np.isfinite(ends).all() or [*map(rational, ends)] != exact:
        raise InputError("must have ends that are doubles, since rounding them would change the polynomial", name)
    return ends


#: By package and class. An object goes to the reader of its own class, or else of its nearest base.
READERS: dict[tuple[str, str], Callable[[Any], object]] = {
    ("numpy", "Polynomial"): partial(_numpy_series, Basis.MONOMIAL),
    ("numpy", "Chebyshev"): partial(_numpy_series, Basis.CHEBYSHEV),
    ("numpy", "Legendre"): partial(_numpy_series, Basis.LEGENDRE),
    ("numpy", "Laguerre"): partial(_numpy_series, Basis.LAGUERRE),
    ("numpy", "Hermite"): partial(_numpy_series, Basis.HERMITE),
    ("numpy", "HermiteE"): partial(_numpy_series, Basis.HERMITE_E),
    ("numpy", "poly1d"): _poly1d,
    ("scipy", "orthopoly1d"): _orthopoly1d,
    ("bezier", "Curve"): partial(_bezier, Curve),
    ("bezier", "Triangle"): partial(_bezier, Triangle),
}

SPLINE_READERS: dict[tuple[str, str], Callable[[Any], object]] = {
    ("scipy", "BSpline"): foreign_scipy.b_spline,
    ("scipy", "PPoly"): foreign_scipy.power_pieces,
    ("scipy", "BPoly"): foreign_scipy.bernstein_pieces,
    ("scipy", "UnivariateSpline"): foreign_scipy.univariate_spline,
    ("scipy", "_BivariateSplineBase"): foreign_scipy.bivariate_spline,
    ("scipy", "NdBSpline"): foreign_scipy.nd_b_spline,
    ("geomdl", "Curve"): foreign_cad.geomdl_spline,
    ("geomdl", "Surface"): foreign_cad.geomdl_spline,
    ("splinepy", "Spline"): foreign_cad.splinepy_spline,
    ("lastbit", "DxfSpline"): foreign_cad.dxf_spline,
}
