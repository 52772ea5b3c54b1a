"""Arc lengths, and the places at given lengths: the kernel first, then exact halves. Derivation: docs/lengths.md."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native, runtime, segments, settings
from lastbit.core.arrays import Doubles, Indices, check_finite, doubles, first_index
from lastbit.core.errors import InputError, LimitError, ResultOverflowError
from lastbit.core.spaces import WHOLE_LINE_BASES, Basis, Space
from lastbit.core.splines import SplineForm
from lastbit.exact import effort
from lastbit.exact.curves import ExactCurve
from lastbit.exact.span_curves import ExactSpan
from lastbit.exact.speeds import ExactSpeed, curve_in

# A sum of rounded lengths may pass the whole by a little.
_SPARE_ULPS = 4
_BERNSTEIN = Basis.BERNSTEIN


class Length(float):
    """A float whose `value` is within one ulp of the true length, which is at most `error_bound` away.

    >>> length = Length(5.0, 1e-18)
    >>> length / 2, length.error_bound
    (2.5, 1e-18)
    """

    __slots__ = ("error_bound",)
    error_bound: float

    def __new__(cls, value: float, error_bound: float) -> Self:
        length = float.__new__(cls, value)
        length.error_bound = error_bound
        return length

    def __reduce__(self) -> tuple[type[Self], tuple[float, float]]:
        return type(self), (float(self), self.error_bound)


class PathPlaces(NamedTuple):
    """Places on a path, shaped like the lengths that were asked for.

    >>> places = Path.from_svg("M0 0H4V4").at_length([1, 6])
    >>> places.segments.tolist(), places.t.tolist()
    ([0, 1], [0.25, 0.5])
    """

    #: Each place's segment, counted through all contours.
    segments: Indices
    #: The parameter on that segment.
    t: Doubles


class Ruler:
    """A curve or a path, measured. `name` is the argument that a refusal blames."""

    __slots__ = ("_is_empty", "_kernel", "length")

    def __init__(self, kernel: native.Ruler, exact: Callable[[int], ExactCurve], name: str, is_empty: bool = False):
        if undecided := kernel.open_pieces():
            with effort.limited(name):
                _measure_in_parts(kernel, undecided, exact)
        self._kernel, self._is_empty, self.length = kernel, is_empty, Length(*kernel.add_up())
        if self.length == math.inf:
            raise ResultOverflowError("the length overflows a double", name)

    @classmethod
    def of_curve(cls, space: Space, points: Doubles, weights: Doubles | None) -> Ruler:
        is_bezier = space.basis is _BERNSTEIN
        if not is_bezier and space.basis in WHOLE_LINE_BASES:
            raise InputError(f"a curve in the {space.basis} basis has no ends, and so no length", "basis")
        settings.check_degree(len(points) - 1, "max_root_degree", "control_points")
        kernel = native.curve_ruler(points, weights, is_bezier, runtime.execution()[0])
        return cls(kernel, lambda _: curve_in(space, points, weights), "control_points")

    @classmethod
    def of_spline(cls, form: SplineForm) -> Ruler:
        kernel = native.spline_ruler(form.kernel, *runtime.execution())
        return cls(kernel, lambda span: ExactSpan.at(form, span), "control_points")

    @classmethod
    def of_path(cls, table: Doubles) -> Ruler:
        kernel = native.path_ruler(table, *runtime.execution())
        return cls(kernel, lambda row: ExactCurve.of(*segments.net_of(table[row])), "path", is_empty=not len(table))

    @runtime.in_standard_mode
    def places(self, lengths: ArrayLike) -> PathPlaces:
        wanted = doubles(lengths, "lengths")
        if not wanted.size:
            return PathPlaces(np.zeros(wanted.shape, np.int64), np.zeros(wanted.shape))
        check_finite(wanted, "lengths")
        if self._is_empty:
            raise InputError("an empty path has no places", "lengths")
        if (beyond := (wanted < 0) | (wanted > self.length + _SPARE_ULPS * math.ulp(self.length))).any():
            at = first_index(beyond)
            reason = f"must be from 0 to the whole length, {self.length!r}, not {float(wanted[at])!r}"
            raise InputError(reason, "lengths", *at)
        pieces, t = self._kernel.find(wanted, np.argsort(wanted, axis=None), runtime.threads())
        pieces, t = pieces.reshape(wanted.shape), t.reshape(wanted.shape)
        if (unproven := np.isnan(t)).any():
            raise LimitError("the place at this length could not be proven", "lengths", *first_index(unproven))
        return PathPlaces(pieces[()], t[()])


def curve_length(space: Space, points: Doubles, weights: Doubles | None) -> Length:
    """A ruler would take longer to set up than a cubic takes to measure."""
    found = space.basis is _BERNSTEIN and native.small_bezier_length(points, weights, runtime.execution()[0])
    return Length(*found) if found and found[0] < math.inf else Ruler.of_curve(space, points, weights).length


@runtime.in_standard_mode
def _measure_in_parts(kernel: native.Ruler, pieces: list[int], exact: Callable[[int], ExactCurve]) -> None:
    """Each half is scaled and rounded afresh, so halving ends where the kernel's precision is enough."""
    for piece in pieces:
        effort.check()
        whole = ExactSpeed.of(exact(piece))
        waiting: list[tuple[list[bool], ExactSpeed]] = [] if whole.stands_still else [([], whole)]
        while waiting:
            effort.check()
            halves, speed = waiting.pop()
            if not kernel.add_part(piece, halves, *speed.in_balls()):
                waiting += [([*halves, later], speed.half(later)) for later in (True, False)]
