"""The same polynomial or curve with other coefficients: in another basis, or over another interval."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq, fmpq_poly
from numpy.typing import ArrayLike

from lastbit.core import settings
from lastbit.core.arrays import Doubles, interval_of
from lastbit.core.domains import Ends, checked_domain
from lastbit.core.errors import InputError, LastbitError, LimitError, ResultOverflowError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import CORNER_CUTTING_BASES, Basis, Cuts, Space, make_space
from lastbit.exact import effort, series_work
from lastbit.exact.conversion import from_monomial, to_monomial
from lastbit.exact.rounding import bound_unless_exact, nearest, rational
from lastbit.exact.series import Series

# The exact control points of a piece may take this many bits: a second or so of FLINT, which cannot be interrupted.
_MOST_BITS = 3 * 10**8


@dataclass(frozen=True, eq=False)
class Conversion:
    """What `Polynomial.convert` returns: coefficients, and the `basis`, `window`, `alpha` and `beta` that they go with.

    >>> found = Polynomial([0, 1], "monomial").convert("bernstein")
    >>> found.coefficients.tolist(), found.error_bounds.tolist()
    ([0.0, 1.0], [0.0, 0.0])
    """

    #: Each is the double nearest the exact coefficient.
    coefficients: Doubles
    #: Zero where a coefficient is exact.
    error_bounds: Doubles
    basis: Basis
    #: None where x goes to the basis as it is.
    domain: Ends | None = None
    window: Ends | None = None
    alpha: float | None = None
    beta: float | None = None


class Converter:
    """Checks what is asked for, so that its work can be estimated before it is run."""

    @in_standard_mode
    def __init__(
        self,
        series: Series,
        domain: Ends | None,
        to: str,
        to_cuts: Cuts | None,
        to_alpha: float | None,
        to_beta: float | None,
        to_domain: ArrayLike | None,
        to_window: ArrayLike | None,
        keep_domain: bool | None,
    ) -> None:
        if keep_domain and to_domain is not None:
            raise InputError("does not go with `to_domain`", "keep_domain")
        wanted = domain if to_domain is None and (keep_domain is None or keep_domain) else to_domain
        self._domain: Ends | None
        self._window: Ends | None
        try:
            self._target = make_space(to, series.space.degrees, to_cuts, to_alpha, to_beta)
            self._domain, self._window = checked_domain(self._target.basis, wanted, to_window)
        except LastbitError as error:
            raise error.moved(1, "to" if error.loc[0] == "basis" else f"to_{error.loc[0]}") from None
        _check_solvable(self._target, "to")
        # The same polynomial, as a function of the variable at which the new basis is taken.
        new = Series.of(self._target, (), self._domain, self._window)
        scale = series.scale / new.scale
        self._series = Series(series.space, series.coefficients, series.offset - scale * new.offset, scale)

    def estimated_seconds(self) -> float:
        return series_work.conversion_seconds(self._series, self._target)

    @in_standard_mode
    def run(self) -> Conversion:
        target = self._target
        with effort.limited("coefficients"):
            series_work.check_affordable(self.estimated_seconds())
            exact = from_monomial(target, self._series.in_x, target.degrees[0])
        rounded = _rounded(exact, "coefficient", "to")
        bounds = [bound_unless_exact(x, c) for x, c in zip(rounded, exact, strict=True)]
        return Conversion(
            np.array(rounded), np.array(bounds), target.basis, self._domain, self._window, target.alpha, target.beta
        )


@in_standard_mode
def restrict(
    space: Space, control_points: Doubles, weights: Doubles | None, interval: ArrayLike
) -> tuple[Doubles, Doubles | None]:
    """The control points and weights of the piece, each correctly rounded."""
    start, end = map(rational, interval_of(interval))
    (degree,) = space.degrees
    _check_solvable(space, "control_points")
    bits = degree**2 * max(start.height_bits(), end.height_bits())
    if bits > _MOST_BITS:
        message = f"at degree {degree:,} these ends need {bits:,} bits, past the limit of {_MOST_BITS:,}"
        raise LimitError(message, "interval")

    def piece(coefficients: list[fmpq]) -> list[fmpq]:
        return from_monomial(space, to_monomial(space, coefficients)(fmpq_poly([start, end - start])), degree)

    columns = [[*map(rational, column)] for column in control_points.T.tolist()]
    if weights is None:
        return np.transpose([_rounded(piece(column), "control point", "interval") for column in columns]), None
    before = [*map(rational, weights.tolist())]
    after = piece(before)
    if not all(nearest(weight) > 0 for weight in after):
        raise InputError("that piece of the curve has no positive weights", "interval")
    weighted = [piece([c * w for c, w in zip(column, before, strict=True)]) for column in columns]
    points = [[c / w for c, w in zip(column, after, strict=True)] for column in weighted]
    return (
        np.transpose([_rounded(column, "control point", "interval") for column in points]),
        np.array(_rounded(after, "weight", "interval")),
    )


def _check_solvable(space: Space, field: str) -> None:
    """Reaching a corner-cutting basis takes a dense exact solve, as large as a net in two variables."""
    if space.basis in CORNER_CUTTING_BASES:
        settings.check_degree(space.degrees[0], "max_bivariate_degree", field)


def _rounded(exact: Sequence[fmpq], noun: str, field: str) -> list[float]:
    rounded = [nearest(c) for c in exact]
    for i, value in enumerate(rounded):
        if math.isinf(value):
            raise ResultOverflowError(f"{noun} {i} of the result overflows a double", field)
    return rounded
