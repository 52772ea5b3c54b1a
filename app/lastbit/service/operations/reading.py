"""The routes that read pasted text, as the command reads a file."""

from __future__ import annotations

import math

import numpy as np

from lastbit import InputError
from lastbit.core.errors import renamed
from lastbit.core.settings import check_degree
from lastbit.exact.numbers import exact_number
from lastbit.formats import any_file, polynomial_text
from lastbit.formats.tables import Layout, numerals
from lastbit.service.operation import Fields, operation
from lastbit.service.schemas import reading as schemas
from lastbit.service.settings import ServiceSettings


@operation("read/polynomial", schemas.ReadPolynomial)
def read_polynomial(request: schemas.ReadPolynomialRequest, settings: ServiceSettings) -> Fields:
    """Find a polynomial's coefficients in pasted text. What can be read two ways is refused."""
    with renamed(2, "text"):
        written = polynomial_text.read_polynomial(request.text, _layout(request))
        check_degree(len(written.numbers) - 1, "max_degree")
        exact = [exact_number(number) for number in written.numbers]
    nearest = [numerals.nearest(number) for number in written.numbers]
    pairs = list(zip(nearest, exact, strict=True))
    in_range = all(math.isfinite(double) and (double or not number) for double, number in pairs)
    return {
        "exact_coefficients": written.numbers,
        **({"coefficients": nearest} if in_range else {}),
        "rounded": not in_range or any(exact_number(double) != number for double, number in pairs),
        **({"basis": written.basis} if written.basis else {}),
        "ordered": written.ordered,
        "warnings": written.warnings,
    }


@operation("read/points", schemas.ReadPoints)
def read_points(request: schemas.ReadPointsRequest, settings: ServiceSettings) -> Fields:
    """Find points in pasted text, each coordinate as the nearest double. What can be read two ways is refused."""
    with renamed(2, "text"):
        numbers, warnings = any_file.read_numbers(request.text, _layout(request), several_columns=True)
        if numbers.ndim > 2:
            raise InputError(f"holds an array of shape {numbers.shape}, not rows of points")
    return {"points": np.atleast_2d(numbers).tolist(), "warnings": warnings}


def _layout(request: schemas.PastedText) -> Layout:
    return Layout(request.decimal, request.separator, request.skip, request.columns)
