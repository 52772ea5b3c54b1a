"""Gives back the whole numbers that reading coefficients as doubles has rounded, so that a reply can warn of them."""

from __future__ import annotations

import re

from pydantic import BaseModel

from lastbit.core import settings
from lastbit.service import json_pieces

_FIELDS = ("coefficients", "imaginary_coefficients")
# Every smaller whole number is a double.
_LARGE = 2.0**53
_NUMBER = re.compile(rb"(-?\d+)([.eE][-+.eE\d]*)?")


def restore(request: BaseModel, text: bytes) -> None:
    """In a flat list that holds a large number, whatever `text` writes as an integer becomes an `int` again."""
    fields = vars(request)
    for name in _FIELDS:
        numbers = fields.get(name)
        if numbers is None or not len(numbers) or not isinstance(numbers[0], float):
            continue
        # A longer list is refused for its degree.
        if max(map(abs, numbers)) >= _LARGE and len(numbers) <= settings.current().max_degree + 1:
            written = json_pieces.members(memoryview(text.strip()), type(request).model_fields)[name, 0]
            pairs = zip(numbers, _NUMBER.finditer(written), strict=True)
            fields[name] = [float(x) if match[2] else int(match[1]) or float(x) for x, match in pairs]
