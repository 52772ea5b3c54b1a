"""What an evaluation returns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lastbit.core.arrays import Doubles
from lastbit.core.enums import Name
from lastbit.core.errors import InputError

STAGES = ("compensated", "threefold", "fivefold", "exact")
#: The fields of an `Evaluation` that hold arrays.
ARRAYS = ("values", "error_bounds", "condition_numbers")


class Extra(Name):
    """What can be sent beside the values."""

    ERROR_BOUNDS = "error_bounds"
    CONDITION_NUMBERS = "condition_numbers"


_ALL_EXTRAS = frozenset(Extra)


def parse_extras(include: Iterable[str] | None) -> frozenset[Extra]:
    if include is None:
        return _ALL_EXTRAS
    try:
        names = iter([include] if isinstance(include, str) else include)
    except TypeError:
        raise InputError(f"must list names from {', '.join(Extra)}; an empty list leaves both out", "include") from None
    return frozenset(Extra.parse(name, "include") for name in names)


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The `values` that a `method` gave, with their bounds and condition numbers.

    The arrays are shaped like the parameters, with one more axis for a shape that has control points.

    >>> result = Polynomial([0, 0, 1], "monomial").evaluate([0.1])
    >>> result.values.tolist(), result.error_bounds.tolist(), result.method
    ([0.010000000000000002], [8.673617379884035e-19], 'auto')
    """

    values: Doubles
    #: `|value - exact|` is at most this. None if `include` left it out.
    error_bounds: Doubles | None
    #: The sum of the terms' sizes over the size of the exact value; infinite at a zero. None if left out.
    condition_numbers: Doubles | None
    method: str
    #: How many points each stage of correct rounding settled.
    stages: dict[str, int] = field(default_factory=dict, repr=False)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """`np.asarray(result)` is the values."""
        return np.array(self.values, dtype=dtype, copy=copy)


def rounded_evaluation(
    values: Doubles, bounds: Doubles | None, conditions: Doubles | None, settled: tuple[int, ...]
) -> Evaluation:
    """The result of `auto`. A frozen class's own constructor would take longer than evaluating a point."""
    result = object.__new__(Evaluation)
    fields = result.__dict__
    fields["values"], fields["error_bounds"], fields["condition_numbers"] = values, bounds, conditions
    fields["method"], fields["stages"] = "auto", _by_stage(settled).copy()
    return result


@lru_cache(maxsize=64)
def _by_stage(settled: tuple[int, ...]) -> dict[str, int]:
    return dict(zip(STAGES, settled, strict=True))
