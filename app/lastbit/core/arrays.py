"""Turns users' numbers into arrays of doubles, or says what is wrong with them."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lastbit.core.errors import InputError

Doubles = NDArray[np.float64]
Indices = NDArray[np.int64]


def doubles(numbers: ArrayLike, name: str) -> Doubles:
    """The nearest doubles, C-contiguous; no copy if they are that already. Not checked for NaN."""
    if type(numbers) is not np.ndarray and hasattr(numbers, "mask") and np.ma.is_masked(numbers):
        raise InputError("has masked entries", name)
    try:
        array = np.asarray(numbers)
    except ValueError:
        raise InputError("is ragged: its rows must have the same length", name) from None
    if array.dtype == np.float64:
        return np.require(array, requirements=["C", "A"])
    if array.dtype.kind not in "iufO" or (array.dtype == object and any(map(_is_no_number, array.flat))):
        raise InputError("must hold real numbers only", name)
    try:
        with np.errstate(over="ignore"):
            return array.astype(np.float64, order="C")
    except OverflowError:
        raise InputError("holds a number that overflows a double", name) from None
    except (TypeError, ValueError):
        raise InputError("must hold real numbers only", name) from None


def _is_no_number(item: object) -> bool:
    return item is None or isinstance(item, str | bytes | bool)


def first_index(flags: NDArray[np.bool_]) -> tuple[int, ...]:
    """The index of the first true entry."""
    return tuple(int(i) for i in np.unravel_index(flags.argmax(), flags.shape))


def check_finite(array: Doubles, name: str) -> None:
    # NaN and the infinities all show in the extremes, which need no array of flags.
    if array.size and not (np.isfinite(array.min()) and np.isfinite(array.max())):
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
    array.flags.writeable = False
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


def interval_of(ends: ArrayLike) -> tuple[float, float]:
    array = doubles(ends, "interval")
    if array.shape != (2,):
        raise InputError("must be two numbers", "interval")
    check_finite(array, "interval")
    return float(array[0]), float(array[1])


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
