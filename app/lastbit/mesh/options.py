"""The choices that a transfer offers."""

from __future__ import annotations

import numpy as np

from lastbit.core.enums import Name
from lastbit.core.errors import InputError
from lastbit.core.fields import Field, Kind, holds_integers


class ShapeFunctions(Name):
    """Polynomials in the reference element's coordinates, as finite element codes mean, or in x and y."""

    ISOPARAMETRIC = "isoparametric"
    GLOBAL = "global"


class Uncovered(Name):
    """Outside the donor: take the field as zero, which conserves it, or extend the fit, which keeps constants.

    `balance` extends, and then shifts the field evenly so that its integral is the donor's.
    """

    ZERO = "zero"
    EXTEND = "extend"
    BALANCE = "balance"


def checked_bounded(given: bool | None, default: bool) -> bool:
    if given is not None and not isinstance(given, bool | np.bool_):
        raise InputError("must be true or false", "bounded")
    return default if given is None else bool(given)


def kind_of(field: Field, given: str | None) -> tuple[Kind, tuple[str, ...]]:
    """The kind, and a note if it is a guess."""
    if (named := given or field.kind) is not None:
        return Kind.parse(named, "kind"), ()
    if holds_integers(field.values):
        return Kind.LABEL, (
            "its values are integers, so they are taken for labels; give its kind as density to average them",
        )
    return Kind.DENSITY, ()
