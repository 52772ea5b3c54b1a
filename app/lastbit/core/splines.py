"""A spline's numbers, checked: what evaluation, solving and intersecting all start from."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native, settings
from lastbit.core.arrays import Doubles, Indices, freeze_arrays, frozen, whole_number
from lastbit.core.enums import Name
from lastbit.core.errors import InputError


class Outside(Name):
    """What a parameter beyond a spline's range gets."""

    EXTEND = "extend"
    PERIODIC = "periodic"
    REFUSE = "refuse"

    @classmethod
    def given(cls, name: object) -> Outside:
        return cls.EXTEND if name is None else cls.parse(name, "outside")


@dataclass(frozen=True, eq=False)
class KnotAxis:
    knots: Doubles
    degree: int
    outside: Outside

    @classmethod
    def checked(
        cls, knots: ArrayLike, degree: int, outside: Outside, count: int, noun: str, *loc: str | int
    ) -> KnotAxis:
        """For `count` coefficients, which a refusal calls `noun`. `loc` names the knots."""
        array = rising(knots, *loc)
        if count <= degree:
            raise InputError(f"degree {degree} needs at least {degree + 1} {noun}, not {count}", *loc)
        if len(array) != count + degree + 1:
            fitting = len(array) - degree - 1
            other = f"; these would fit {fitting:,} {noun}" if fitting > degree else ""
            need = f"{count:,} {noun} of degree {degree} need {count + degree + 1:,}"
            raise InputError(f"has {len(array):,} knots, but {need}{other}", *loc)
        if array[degree] == array[count]:
            raise InputError(f"the range is empty: knots {degree} and {count:,} are both {float(array[count])!r}", *loc)
        return cls(array, degree, outside)

    @property
    def count(self) -> int:
        """Of the coefficients."""
        return len(self.knots) - self.degree - 1

    @property
    def interval(self) -> tuple[float, float]:
        return float(self.knots[self.degree]), float(self.knots[self.count])

    @cached_property
    def firsts(self) -> Indices:
        """For each span that is not empty, the first of the degree + 1 coefficients that act on it."""
        within = self.knots[self.degree : self.count + 1]
        return np.flatnonzero(within[:-1] < within[1:])

    @property
    def breaks(self) -> Doubles:
        """The ends of those spans."""
        return np.append(self.knots[self.firsts + self.degree], self.knots[self.count])


def rising(knots: ArrayLike, *loc: str | int) -> Doubles:
    """A read-only copy, refused if it descends."""
    try:
        array = frozen(knots, str(loc[0]), "[i]")
    except InputError as error:
        raise error.moved(1, *loc) from None
    if (falls := array[1:] < array[:-1]).any():
        i = int(falls.argmax()) + 1
        raise InputError(f"must not descend, but {float(array[i])!r} follows {float(array[i - 1])!r}", *loc, i)
    return array


def checked_degree(degree: Any, name: str) -> int:
    number = whole_number(degree, name)
    settings.check_degree(number, "max_spline_degree", name)
    return number


def check_spans(spans: int, name: str) -> None:
    settings.check_count(spans, "{:,} spans", "max_spline_spans", name)


@dataclass(frozen=True, eq=False)
class SplineForm:
    """A table of pieces has each breakpoint as degree + 1 knots, and its pieces' coefficients one after the other."""

    axes: tuple[KnotAxis, ...]
    #: `[i][column]`, or `[i][j][column]`.
    net: Doubles
    weights: Doubles | None = None
    #: The coefficients are of the powers of x less the span's start, not of B-splines.
    in_powers: bool = False

    @cached_property
    def is_rational(self) -> bool:
        """Equal weights cancel."""
        return self.weights is not None and bool((self.weights != self.weights.flat[0]).any())

    @cached_property
    def kernel(self) -> native.Spline:
        axes = [(axis.knots, axis.degree, getattr(native.Outside, axis.outside)) for axis in self.axes]
        weights = self.weights if self.weights is not None and self.is_rational else np.empty(0)
        return native.Spline(axes, self.net, self.net.shape[-1], weights, self.in_powers)

    def with_outside(self, rules: tuple[Outside, ...]) -> SplineForm:
        return replace(
            self, axes=tuple(replace(axis, outside=rule) for axis, rule in zip(self.axes, rules, strict=True))
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "kernel"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        freeze_arrays([*state.values(), *(axis.knots for axis in state["axes"])])
        vars(self).update(state)
