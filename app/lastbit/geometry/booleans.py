"""Winding numbers and booleans of filled paths. The kernels decide everything exactly; this checks and refuses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lastbit.core import native, runtime, segments, settings
from lastbit.core.arrays import Doubles, Indices, check_finite, nonnegative, pairs
from lastbit.core.enums import Name
from lastbit.core.errors import InputError, LimitError
from lastbit.exact import effort

# Pairs that their boxes do not part cost a fraction of a microsecond, and ordinary paths have a few for each segment.
_PAIRS_PER_SEGMENT = 50


class Operation(Name):
    """In the kernel's order."""

    UNION = "union"
    INTERSECTION = "intersection"
    DIFFERENCE = "difference"
    XOR = "xor"


class FillRule(Name):
    NONZERO = "nonzero"
    EVENODD = "evenodd"


_OPERATIONS = {operation: i for i, operation in enumerate(Operation)}


class Winding(NamedTuple):
    """Arrays shaped like the points, without their last axis.

    `on_path` is true for a point exactly on the outline.

    >>> numbers, on_path = Path.from_svg("M0 0H2V2H0Z").winding([[1, 1], [2, 1]])
    >>> numbers.tolist(), on_path.tolist()
    ([1, 0], [False, True])
    """

    #: How often the path runs anticlockwise round each point, with y upward. 0 for a point on the path.
    winding_numbers: Indices
    on_path: NDArray[np.bool_]


def winding(table: Doubles, points: ArrayLike) -> Winding:
    array = pairs(points, "points")
    check_finite(array, "points")
    found = native.winding_numbers(table, array, settings.current().max_exact_seconds, runtime.threads())
    if isinstance(found, int):
        raise _past_limit(found, 0).within("points")
    return Winding(found[0].reshape(array.shape[:-1])[()], found[1].reshape(array.shape[:-1])[()])


@runtime.in_standard_mode
def combined(
    tables: Sequence[Doubles], operation: str | None, fill_rule: str | None, tolerance: float | None
) -> Doubles:
    chosen = _OPERATIONS[Operation.parse(operation or "union", "operation")]
    even_odd = FillRule.parse(fill_rule or "nonzero", "fill_rule") is FillRule.EVENODD
    reach = (
        0.0
        if tolerance is None or (type(tolerance) is float and not tolerance)
        else nonnegative(tolerance, "tolerance")
    )
    if not tables:
        raise InputError("must hold at least one path", "paths")
    segments.check_segments(count := sum(map(len, tables)), "paths")
    limits = settings.current()
    most_pairs = limits.max_span_pairs + _PAIRS_PER_SEGMENT * count
    found = native.combine_tables(
        list(tables), chosen, even_odd, reach, most_pairs, limits.max_path_crossings, limits.max_exact_seconds
    )
    if isinstance(found, int):
        raise _past_limit(found, most_pairs).within("paths")
    return found


def _past_limit(which: int, most_pairs: int) -> LimitError:
    """`which` counts through the kernel's `FillLimit`."""
    crossings = settings.current().max_path_crossings
    return (
        LimitError(f"more pairs of segments come close than the limit of {most_pairs:,} (LASTBIT_MAX_SPAN_PAIRS)"),
        LimitError(f"the segments meet more often than the limit of {crossings:,} (LASTBIT_MAX_PATH_CROSSINGS)"),
        effort.out_of_time(),
        LimitError("two meetings lie too close together to be put in order"),
        LimitError("a coordinate is past the limit of 1e150"),
    )[which]
