"""Warnings that point at the user's line, however deep they arise. Python shows a warning once for each line."""

from __future__ import annotations

import inspect
import warnings


def warn_caller(message: str) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and str(frame.f_globals.get("__name__")).partition(".")[0] == "lastbit":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
