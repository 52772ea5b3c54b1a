"""Turns users' numbers into arrays of doubles, or says what is wrong with them."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lastbit.core import native
from lastbit.core.errors import InputError
from lastbit.core.runtime import in_standard_mode

Doubles = NDArray[np.float64]
Indices = NDArray[np.int64]

_MOST_AXES = 64
_NO_NUMBERS = (type(None), str, bytes, bool, complex, np.bool_, np.complexfloating, np.datetime64, np.timedelta64)
# Up to this size NumPy's reductions cost more to start than to run.
_SHORT = 2048


def doubles(numbers: ArrayLike, name: str) -> Doubles:
    """The nearest doubles, C-contiguous; no copy if they are that already. Not checked for NaN."""
    array = native.plain_doubles(numbers)
    return _converted(numbers, name) if array is None else array


@in_standard_mode
def _converted(numbers: ArrayLike, name: str) -> Doubles:
    if has_masked_entries(numbers):
        raise InputError("has masked entries", name)
    try:
        array = np.asarray(numbers)
    except ValueError:
        raise InputError("is ragged: its rows must have the same length", name) from None
    if array.dtype == np.float64:
        return np.require(array, requirements=["C", "A"])
    if not _is_real(array):
        raise InputError("must hold real numbers only", name)
    try:
        with np.errstate(over="ignore"):
            return array.astype(np.float64, order="C")
    except OverflowError:
        raise InputError("holds a number that overflows a double", name) from None
    except (TypeError, ValueError):
        raise InputError("must hold real numbers only", name) from None


def has_masked_entries(numbers: object) -> bool:
    """NumPy drops the mask of whatever lies within a list. A level of bare numbers costs one pass over its types."""
    level: list[Any] = [numbers]
    for _ in range(_MOST_AXES + 1):
        kinds = set(map(type, level))
        if any(hasattr(kind, "mask") for kind in kinds) and any(map(np.ma.is_masked, level)):
            return True
        lists = {kind for kind in kinds if issubclass(kind, Sequence)} - {str, bytes, range, memoryview}
        arrays = {kind for kind in kinds if issubclass(kind, np.ndarray)}
        if not (lists or arrays):
            break
        # By identity, so that a list that holds itself does not multiply.
        rows: dict[int, Iterable[Any]] = {id(row): row for row in level if type(row) in lists} if lists else {}
        if arrays:
            rows |= {id(row): row.flat for row in level if type(row) in arrays and row.dtype.kind == "O"}
        level = list(chain.from_iterable(rows.values()))
    return False


def _is_real(array: NDArray[Any]) -> bool:
    """Among objects, NumPy would parse text and drop imaginary parts."""
    if array.dtype.kind != "O":
        return array.dtype.kind in "iuf"
    kinds = set(map(type, array.flat))
    if any(issubclass(kind, _NO_NUMBERS) for kind in kinds):
        return False
    if any(issubclass(kind, np.ndarray) for kind in kinds):
        return all(item.dtype.kind in "iuf" for item in array.flat if isinstance(item, np.ndarray))
    return True


def first_index(flags: NDArray[np.bool_]) -> tuple[int, ...]:
    """The index of the first true entry."""
    return tuple(int(i) for i in np.unravel_index(flags.argmax(), flags.shape))


def check_finite(array: Doubles, name: str) -> None:
    if array.size <= _SHORT and native.all_finite(array):
        return
    # NaN and the infinities all show in the extremes, which need no array of flags.
    if not (np.isfinite(array.min()) and np.isfinite(array.max())):
        index = first_index(~np.isfinite(array))
        raise InputError(f"must be finite, not {array[index]}", name, *index)


def frozen(numbers: ArrayLike, name: str, layout: str) -> Doubles:
    """A read-only copy: finite, not empty, with an axis for each `[...]` of `layout`."""
    array = doubles(numbers, name).copy()
    if array.size == 0:
        raise InputError("must not be empty", name)
    if array.ndim != layout.count("["):
        raise InputError(f"must be laid out as {name}{layout}, but has shape {array.shape}", name)
    check_finite(array, name)
    array.setflags(write=False)
    return array


def freeze_arrays(items: Iterable[object]) -> None:
    """Unpickled and deep-copied arrays come back writable."""
    for item in items:
        if isinstance(item, np.ndarray):
            item.flags.writeable = False


def pairs(numbers: ArrayLike, name: str) -> Doubles:
    """An array whose last axis holds two coordinates."""
    array = doubles(numbers, name)
    if array.shape == (0,):
        return array.reshape(0, 2)
    if array.shape[-1:] != (2,):
        raise InputError(f"must hold pairs of numbers, but has shape {array.shape}", name)
    return array


def finite_numbers(numbers: ArrayLike, name: str, shape: tuple[int, ...], wanted: str) -> list[float]:
    """As a flat list. Any other shape is told that it must be what is `wanted`."""
    array = doubles(numbers, name)
    if array.shape != shape:
        raise InputError(f"must be {wanted}", name)
    check_finite(array, name)
    return array.ravel().tolist()


def interval_of(ends: ArrayLike) -> tuple[float, float]:
    start, end = finite_numbers(ends, "interval", (2,), "two numbers")
    return start, end


def whole_number(number: Any, name: str, least: int = 0) -> int:
    try:
        if not isinstance(number, bool) and operator.index(number) >= least:
            return operator.index(number)
    except TypeError:
        pass
    raise InputError(f"must be a whole number, at least {least}", name)


def nonnegative(number: ArrayLike, name: str) -> float:
    array = doubles(number, name)
    if array.ndim or not 0 <= array < np.inf:
        raise InputError("must be one finite number, at least 0", name)
    return float(array)


def checked_weights(weights: ArrayLike, layout: str, shape: tuple[int, ...]) -> Doubles:
    """A read-only copy, with a positive weight for each control point."""
    array = frozen(weights, "weights", layout)
    if array.shape != shape:
        raise InputError(f"has shape {array.shape}, but the control points need {shape}", "weights")
    if np.any(array <= 0):
        raise InputError("must be positive", "weights", *first_index(array <= 0))
    return array
