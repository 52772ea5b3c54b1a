"""Where a spline has a level: the spans' answers, joined at the knots."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import partial

import numpy as np

from lastbit.core.errors import InputError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.splines import SplineForm
from lastbit.exact.numbers import exact_number
from lastbit.exact.rounding import nearest, rational
from lastbit.geometry.roots import Root
from lastbit.geometry.spline_spans import solve_spans

# As `Root._make`, without a call of Python's for each.
_root_of_row = partial(tuple.__new__, Root)


class SplineRoots(list[Root]):
    """The isolated `roots`, ascending, as a list that also has `stretches` and `jumps`.

    `stretches` are the maximal (from, to) on which the spline equals the level; their ends are not among the roots.
    `jumps` are the knots at which it steps across the level, or away from it, without having it there.

    >>> from lastbit import Spline
    >>> Spline([0, 1, 2, 3], [-1, 1, 0], 0).roots()
    SplineRoots([], stretches=[(2.0, 3.0)], jumps=[1.0])
    """

    def __init__(
        self, roots: Iterable[Root] = (), stretches: Iterable[tuple[float, float]] = (), jumps: Iterable[float] = ()
    ) -> None:
        super().__init__(roots)
        self.stretches, self.jumps = list(stretches), list(jumps)

    @property
    def roots(self) -> list[Root]:
        """The isolated roots as a plain list.

        >>> Spline([0, 0, 4, 4], [-1, 3], 1).roots().roots[0].value
        1.0
        """
        return list(self)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SplineRoots) and (self.stretches, self.jumps) != (other.stretches, other.jumps):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        return f"SplineRoots({self.roots}, stretches={self.stretches}, jumps={self.jumps})"


@in_standard_mode
def spline_roots(form: SplineForm, level: object) -> SplineRoots:
    start, end, inner = solve_spans(form, 0, _double(level))
    breaks, flat = form.axes[0].breaks + 0.0, start.sign == 0

    # By break. One has the value of the span on its right, and the last that of the span on its left.
    own, from_left = np.append(start.multiplicity, end.multiplicity[-1]), np.append(0, end.multiplicity)
    knots = np.flatnonzero((own > 0) & ~np.append(False, flat))
    own, from_left = own[knots], from_left[knots]
    multiplicity = np.where(from_left > 0, np.minimum(own, from_left), own)
    condition = np.append(start.condition, 0)[knots]
    condition = np.where(from_left > 0, np.maximum(condition, end.condition[knots - 1]), condition)

    order = np.argsort(np.concatenate([knots, inner.span]), kind="stable")
    at, multiplicity, condition, is_origin = (
        np.concatenate(parts)[order]
        for parts in (
            (breaks[knots], inner.at),
            (multiplicity, inner.multiplicity),
            (condition, inner.figure),
            (breaks[knots] == 0, inner.is_origin != 0),
        )
    )
    half_ulps = np.ldexp(1.0, np.where(at == 0, -1074, np.maximum(np.frexp(at)[1] - 54, -1074)))
    columns = at, np.where(is_origin, 0.0, half_ulps), multiplicity.astype(np.int64), condition
    roots = map(_root_of_row, zip(*(column.tolist() for column in columns), strict=True))

    edges = breaks[np.diff(flat, prepend=False, append=False)].tolist()
    leaves = (end.multiplicity[:-1] > 0) | (end.sign[:-1] != start.sign[1:])
    jumps = breaks[1:-1][leaves & ~flat[:-1] & ~flat[1:] & (start.multiplicity[1:] == 0)]
    return SplineRoots(roots, zip(edges[::2], edges[1::2], strict=True), jumps.tolist())


def _double(level: object) -> float:
    """Rounding the level would answer another question."""
    if isinstance(level, np.ndarray) and level.ndim == 0:
        level = level[()]
    exact = exact_number(0 if level is None else level, "level")
    if math.isinf(near := nearest(exact)) or rational(near) != exact:
        raise InputError(f"a spline's level must be a double; the nearest is {near!r}", "level")
    return near
