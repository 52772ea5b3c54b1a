"""Answers, in the accepting process, the requests whose time is short whatever their numbers are.

Such a request evaluates few coefficients at few points, by `auto`, with no weights, cuts or derivative. The kernels'
floating-point stages then take a fixed number of steps, and their exact stage works on numbers of at most about
2,100 bits a degree. Python's exact algebra has no time at all: what needs it is refused here, and goes to the pool.
"""

from __future__ import annotations

import contextvars
import sys
from typing import Any

import lastbit
from lastbit.service.admission import Parcel
from lastbit.service.operation import Answer, Formats, Operation
from lastbit.service.settings import ServiceSettings

_MOST_BYTES = 2048
_MOST_COEFFICIENTS = 32
# Coefficients times points.
_MOST_TERMS = 128
# Any other field, also one that is added later, sends a request to the pool.
_PLAIN_FIELDS = frozenset({"coefficients", "control_points", "at", "basis", "include", "method"})


class TinyRequests:
    def __init__(self, settings: ServiceSettings) -> None:
        self._settings = settings
        with lastbit.settings.override(max_exact_seconds=sys.float_info.min, threads=1):
            self._without_exact_algebra = contextvars.copy_context()

    def answer(self, operation: Operation, body: Parcel, formats: Formats) -> Answer | None:
        """None leaves the request to the pool, which also words every refusal and logs every fault."""
        if not operation.variables or body.length > _MOST_BYTES or formats.arrow_in or formats.arrow_out:
            return None
        try:
            request = operation.parse(b"".join(body.pieces), formats, self._settings)
            if is_tiny(request):
                return Answer.of(self._without_exact_algebra.run(operation.function, request, self._settings), formats)
        except Exception:
            return None
        return None


def is_tiny(request: Any) -> bool:
    given = {name: value for name in request.model_fields_set if (value := getattr(request, name)) is not None}
    if not given.keys() <= _PLAIN_FIELDS or given.get("method", "auto") != "auto" or "at" not in given:
        return False
    coefficients = _count(given.get("coefficients", given.get("control_points")))
    return coefficients <= _MOST_COEFFICIENTS and coefficients * len(given["at"]) <= _MOST_TERMS


def _count(numbers: Any) -> int:
    return len(numbers) if not len(numbers) or isinstance(numbers[0], float) else sum(map(_count, numbers))
