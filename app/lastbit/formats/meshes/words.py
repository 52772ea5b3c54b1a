"""Numbers in the text of a mesh file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lastbit.core.errors import InputError, shortened
from lastbit.formats.text import decoded


def lines(data: bytes) -> list[str]:
    """Stripped, whatever ends them."""
    return [line.strip() for line in decoded(b"\n".join(data.rstrip(b"\x1a").splitlines())).split("\n")]


def open_end(data: bytes) -> list[str]:
    """A warning if the text stops in a number: what is left of one that was cut is a number too."""
    return ["no line break follows its last number"] if data[-1:].isdigit() or data.endswith(b".") else []


def numbers(words: Sequence[str], dtype: Any, what: str) -> NDArray[Any]:
    """Fortran's exponents, as in 1.5D+00, are understood."""
    try:
        return np.array(words, dtype)
    except (ValueError, OverflowError):
        return np.array([_number(word, np.dtype(dtype), what) for word in words], dtype)


def _number(word: str, dtype: np.dtype[Any], what: str) -> Any:
    try:
        return np.array(word.lower().replace("d", "e"), dtype)
    except (ValueError, OverflowError):
        wanted = "a number" if dtype.kind == "f" else f"a whole number of type {dtype.name}"
        raise InputError(f"{what} is truncated or damaged: '{shortened(word)}' is not {wanted}") from None
