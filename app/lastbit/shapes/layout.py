"""Notices control points that were probably given a row per axis, as the `bezier` package holds them."""

from __future__ import annotations

import sys
import warnings

from lastbit.core.arrays import Doubles


def warn_if_transposed(net: Doubles, name: str, stacklevel: int = 2) -> None:
    """`stacklevel` leads from the caller to the code that gave the net. What lastbit builds itself is never doubted."""
    if len(net) in (2, 3) and net.shape[-1] > 3:
        try:
            module = sys._getframe(stacklevel).f_globals.get("__name__")
        except ValueError:
            module = None
        if str(module).partition(".")[0] != "lastbit":
            message = f"{name} of shape {net.shape} are read as points in {net.shape[-1]} dimensions"
            warnings.warn(f"{message}; if each row is an axis, transpose them", stacklevel=stacklevel + 1)
