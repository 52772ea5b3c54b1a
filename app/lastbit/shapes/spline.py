"""Splines and tables of pieces with a number for a value."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import settings
from lastbit.core.arrays import Doubles, doubles, frozen
from lastbit.core.errors import InputError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import Basis
from lastbit.core.splines import KnotAxis, Outside, SplineForm, check_spans, rising
from lastbit.formats.scipy_splines import as_pieces
from lastbit.shapes.spline_base import BSplineInOneVariable
from lastbit.shapes.spline_solving import SolvableSpline


class Spline(SolvableSpline, BSplineInOneVariable):
    """The sum of `coefficients[i]` times the B-splines of this `degree` on `knots`.

    The knots never descend, number coefficients + degree + 1, and may repeat or be unclamped. Beyond the range,
    `outside` is "extend" (the end spans go on), "periodic" or "refuse".

    >>> Spline([0, 0, 0, 1, 2, 2, 2], [1, 0, 2, 1], 2)([0.5, 1, 2]).tolist()
    [0.5, 1.0, 1.0]
    """

    _field, _layout, _has_axes = "coefficients", "[i]", False

    def __init__(
        self, knots: ArrayLike, coefficients: ArrayLike, degree: int, *, outside: str | None = "extend"
    ) -> None:
        self._set_b_splines([knots], coefficients, [degree], None, outside)

    @property
    def knots(self) -> Doubles:
        """Read-only, with their repeats.

        >>> Spline([0, 0, 4, 4], [0, 8], 1).knots.tolist()
        [0.0, 0.0, 4.0, 4.0]
        """
        return self.form.axes[0].knots

    @property
    def coefficients(self) -> Doubles:
        """Read-only, one for each B-spline.

        >>> Spline([0, 0, 4, 4], [0, 8], 1).coefficients.tolist()
        [0.0, 8.0]
        """
        return self._net[:, 0]

    def _arguments(self) -> list[tuple[str, Doubles] | str]:
        return [("", self.knots), ("", self.coefficients), str(self.degree), *self._options()]


class Piecewise(SolvableSpline):
    """A polynomial between each two `breakpoints`, with `coefficients[piece][i]`, lowest index first.

    `basis` is "monomial" (in x less the piece's start) or "bernstein" (over the piece). With
    `coefficients[piece][i][axis]` the values are vectors. `outside` is as for a `Spline`.

    >>> Piecewise([0, 1, 3], [[0, 2], [2, -1]])([0.5, 1, 3]).tolist()
    [1.0, 2.0, 0.0]
    """

    _field, _layout = "coefficients", "[piece][i]"

    @in_standard_mode
    def __init__(
        self,
        breakpoints: ArrayLike,
        coefficients: ArrayLike,
        basis: str | None = "monomial",
        *,
        outside: str | None = "extend",
    ) -> None:
        given = doubles(coefficients, self._field)
        self._has_axes = given.ndim == 3
        array = frozen(given, self._field, self._layout + "[axis]" * self._has_axes)
        pieces, terms = array.shape[:2]
        settings.check_degree(terms - 1, "max_spline_degree", self._field)
        check_spans(pieces, self._field)
        breaks = rising(breakpoints, "breakpoints")
        if len(breaks) != pieces + 1:
            other = f"; these would fit {len(breaks) - 1:,} pieces" if len(breaks) > 1 else ""
            raise InputError(f"has {len(breaks):,}, but {pieces:,} pieces need {pieces + 1:,}{other}", "breakpoints")
        if breaks[0] == breaks[-1]:
            raise InputError(f"the range is empty: all are {float(breaks[0])!r}", "breakpoints")
        chosen = Basis.parse(basis or "monomial", "basis")
        if chosen not in (Basis.MONOMIAL, Basis.BERNSTEIN):
            raise InputError(f"pieces are monomial or bernstein, not {chosen}", "basis")
        knots = np.repeat(breaks, terms)
        knots.setflags(write=False)
        axis = KnotAxis(knots, terms - 1, Outside.given(outside))
        self._set_form(SplineForm((axis,), array.reshape(pieces * terms, -1), None, chosen is Basis.MONOMIAL))

    @property
    def breakpoints(self) -> Doubles:
        """The ends of the pieces, ascending.

        >>> Piecewise([0, 1, 3], [[0, 2], [2, -1]]).breakpoints.tolist()
        [0.0, 1.0, 3.0]
        """
        return self.form.axes[0].knots[:: self.degree + 1]

    @property
    def coefficients(self) -> Doubles:
        """Read-only, with a row for each piece.

        >>> Piecewise([0, 1, 3], [[0, 2], [2, -1]]).coefficients[1].tolist()
        [2.0, -1.0]
        """
        array = self._net.reshape(-1, self.degree + 1, self.dimension)
        return array if self._has_axes else array[..., 0]

    @property
    def basis(self) -> Basis:
        """The basis of each piece, which equals "monomial" or "bernstein".

        >>> Piecewise([0, 1], [[3, 2]]).basis == "monomial"
        True
        """
        return Basis.MONOMIAL if self.form.in_powers else Basis.BERNSTEIN

    @in_standard_mode
    def to_scipy(self) -> Any:
        """SciPy's `PPoly` with the same numbers, or its `BPoly` for Bernstein pieces.

        >>> Piecewise([0, 1], [[3, 2]]).to_scipy().c.tolist()
        [[2.0], [3.0]]
        """
        return as_pieces(self.form, self.coefficients)

    def _arguments(self) -> list[tuple[str, Doubles] | str]:
        return [("", self.breakpoints), ("", self.coefficients), f"basis='{self.basis}'", *self._options()]
