"""Error-free transformations: a rounded result together with its exact rounding error.

Each takes numbers or arrays, which broadcast. Where the error is no double, because of underflow or overflow, the
call is refused rather than answered inexactly.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core import native
from lastbit.core.arrays import Doubles, check_finite, doubles, first_index, whole_number
from lastbit.core.errors import InputError, ResultOverflowError
from lastbit.core.runtime import in_standard_mode

__all__ = ["div_rem", "split", "sum_k", "two_prod", "two_sum", "vec_sum"]

# Beyond this many passes a sum of doubles has nothing left to gain.
_MOST_PASSES = 100


def two_sum(a: ArrayLike, b: ArrayLike) -> tuple[Doubles, Doubles]:
    """(s, e) with s = fl(a + b) and s + e = a + b, for numbers or arrays `a` and `b`.

    >>> [float(part) for part in eft.two_sum(1.0, 1e-20)]
    [1.0, 1e-20]
    """
    return _transform(native.two_sum, a=a, b=b)


def two_prod(a: ArrayLike, b: ArrayLike, *, fma: bool = True) -> tuple[Doubles, Doubles]:
    """(p, e) with p = fl(a·b) and p + e = a·b, for numbers or arrays `a` and `b`.

    It takes a fused multiply-add, or Dekker's splitting if `fma` is false.

    >>> [float(part) for part in eft.two_prod(0.1, 10)]
    [1.0, 5.551115123125783e-17]
    """
    return _transform(partial(native.two_prod, fused=fma), a=a, b=b)


def split(a: ArrayLike) -> tuple[Doubles, Doubles]:
    """(high, low) with high + low = `a`, each of at most 26 bits.

    >>> [float(part) for part in eft.split(2.0**40 + 1)]
    [1099511627776.0, 1.0]
    """
    return _transform(native.split, a=a)


@in_standard_mode
def div_rem(a: ArrayLike, b: ArrayLike) -> tuple[Doubles, Doubles]:
    """(q, r) with q = fl(a / b) and q·b + r = a, for numbers or arrays `a` and `b`.

    >>> [float(part) for part in eft.div_rem(1, 3)]
    [0.3333333333333333, 5.551115123125783e-17]
    """
    zeros = doubles(b, "b") == 0
    if zeros.any():
        raise InputError("must not be zero", "b", *first_index(zeros))
    return _transform(native.div_rem, a=a, b=b)


@in_standard_mode
def vec_sum(terms: ArrayLike) -> Doubles:
    """Numbers with the exact sum of `terms`: the rounding errors of adding those in order, then that rounded sum.

    >>> eft.vec_sum([1e30, 1.0, -1e30]).tolist()
    [1.0, 0.0, 0.0]
    """
    result = native.vec_sum(_terms(terms))
    if not np.isfinite(result).all():
        raise ResultOverflowError("a partial sum overflows", "terms")
    return result


@in_standard_mode
def sum_k(terms: ArrayLike, k: int = 2) -> float:
    """The sum of `terms`, as if computed in `k` times the precision and then rounded.

    >>> eft.sum_k([1e30, 1.0, -1e30], k=2)
    1.0
    """
    result = native.sum_k(_terms(terms), min(whole_number(k, "k", 1), _MOST_PASSES))
    if not math.isfinite(result):
        raise ResultOverflowError("a partial sum overflows", "terms")
    return result


def _terms(terms: ArrayLike) -> Doubles:
    array = doubles(terms, "terms")
    if array.ndim != 1:
        raise InputError(f"must be a flat list, but has shape {array.shape}", "terms")
    check_finite(array, "terms")
    return array


@in_standard_mode
def _transform(kernel: Callable[..., tuple[Doubles, Doubles]], **operands: ArrayLike) -> tuple[Doubles, Doubles]:
    arrays = [doubles(operand, name) for name, operand in operands.items()]
    for name, array in zip(operands, arrays, strict=True):
        check_finite(array, name)
    try:
        broadcast = np.broadcast_arrays(*arrays)
    except ValueError:
        raise InputError(f"shapes {arrays[0].shape} and {arrays[-1].shape} do not broadcast", "b") from None
    high, low = (part.reshape(broadcast[0].shape) for part in kernel(*broadcast))
    if np.isinf(high).any():
        raise ResultOverflowError("the result overflows", "a", *first_index(np.isinf(high)))
    if not np.isfinite(low).all():
        raise InputError("the rounding error underflows, so it is no double", "a", *first_index(~np.isfinite(low)))
    return high[()], low[()]
