"""Evaluation on Dask arrays, chunk by chunk. Dask is imported only if one is given."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from lastbit.core import settings
from lastbit.core.arrays import Doubles, doubles
from lastbit.core.errors import InputError, LastbitError
from lastbit.evaluation.results import ARRAYS, Evaluation


def is_lazy(array: object) -> bool:
    return hasattr(array, "__dask_graph__") and hasattr(array, "numblocks")


def evaluate_lazily(evaluate: Callable[..., Evaluation], inputs: Sequence[Any], pairs: bool) -> Evaluation:
    """`inputs` are the parameters, whose last axis may hold `pairs`, or a grid's two axes."""
    import dask.array as da

    arrays = list(map(_axis, inputs, "xy")) if len(inputs) == 2 else list(inputs)
    # A length that Dask does not know yet is NaN.
    if pairs and not (arrays[0].ndim and (arrays[0].shape[-1] == 2 or math.isnan(arrays[0].shape[-1]))):
        raise InputError(f"must hold pairs of numbers, but has shape {arrays[0].shape}", "at")
    # A call on no points refuses bad options now, not when the result is computed.
    empty = [np.empty((0, 2) if pairs else (0,) * max(array.ndim, 1), array.dtype) for array in arrays]
    sample = evaluate(*empty)
    names = [name for name in ARRAYS if getattr(sample, name) is not None]
    new_axes = {"array": len(names)}
    if sample.values.ndim > sum(array.ndim for array in empty) - pairs:
        new_axes["axis"] = sample.values.shape[-1]
    axes = [[f"{i},{axis}" for axis in range(array.ndim)] for i, array in enumerate(arrays)]
    kept = [axis for own in axes for axis in own[: len(own) - pairs]]
    layout = ["array", *kept, *list(new_axes)[1:]]
    stacked = da.blockwise(
        partial(_stacked, evaluate, names),
        layout,
        *(item for pair in zip(arrays, axes, strict=True) for item in pair),
        new_axes=new_axes,
        concatenate=True,
        meta=np.empty((0,) * len(layout)),
        token="lastbit-evaluate",
    )
    return replace(sample, stages={}, **{name: stacked[i] for i, name in enumerate(names)})


def _axis(given: Any, name: str) -> Any:
    import dask.array as da

    axis = da.atleast_1d(given if is_lazy(given) else da.asarray(doubles(given, name).copy()))
    if axis.ndim != 1:
        raise InputError(f"must be a flat list, but has shape {axis.shape}", name)
    return axis


def _stacked(evaluate: Callable[..., Evaluation], names: list[str], *chunks: Doubles) -> Doubles:
    try:
        # Dask runs the chunks side by side.
        with settings.override(threads=1):
            result = evaluate(*chunks)
    except LastbitError as error:
        # An index within a chunk would mislead.
        raise error.moved(len(error.loc), *error.loc[:1]) from None
    return np.stack([getattr(result, name) for name in names])
