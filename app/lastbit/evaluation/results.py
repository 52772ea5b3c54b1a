"""What an evaluation returns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from lastbit.core.arrays import Doubles
from lastbit.core.enums import Name

STAGES = ("compensated", "threefold", "fivefold", "exact")
#: The fields of an `Evaluation` that hold arrays.
ARRAYS = ("values", "error_bounds", "condition_numbers")


class Extra(Name):
    """What can be sent beside the values."""

    ERROR_BOUNDS = "error_bounds"
    CONDITION_NUMBERS = "condition_numbers"


def parse_extras(include: Iterable[str] | None) -> frozenset[Extra]:
    if include is None:
        return frozenset(Extra)
    return frozenset(Extra.parse(name, "include") for name in ([include] if isinstance(include, str) else include))


@dataclass(frozen=True, eq=False)
class Evaluation:
    """Arrays shaped like the parameters, with one more axis for a shape that has control points."""

    values: Doubles
    #: |value - exact| is at most this. None if `include` left it out.
    error_bounds: Doubles | None
    #: The sum of the terms' sizes over the size of the exact value; infinite at a zero. None if left out.
    condition_numbers: Doubles | None
    method: str
    #: How many points each stage of correct rounding settled.
    stages: dict[str, int] = field(default_factory=dict, repr=False)
