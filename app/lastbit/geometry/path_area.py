"""A path's signed area: the kernel first, then Arb. Derivation: docs/lengths.md, "Area"."""

from __future__ import annotations

import math
from collections import defaultdict

from flint import arb, fmpq

from lastbit.core import native, runtime, segments
from lastbit.core.arrays import Doubles
from lastbit.core.errors import ResultOverflowError
from lastbit.exact import balls, effort
from lastbit.exact.rounding import nearest, rational

# A ball this narrow is far within the spacing of any doubles.
_NEGLIGIBLE = fmpq(1, 2**1100)


@runtime.in_standard_mode
def path_area(table: Doubles) -> float:
    area, terms = native.path_area(table, runtime.threads())
    if math.isnan(area):
        with effort.limited("path"):
            area = _with_bulges(sum((rational(x) * fmpq(2) ** power for x, power in terms), fmpq()) / 60, table)
    if math.isinf(area):
        raise ResultOverflowError("the area overflows a double", "path")
    return area


def _with_bulges(without: fmpq, table: Doubles) -> float:
    # Arcs of one shape are added up exactly, so those that cancel leave nothing.
    triangles: dict[fmpq, fmpq] = defaultdict(fmpq)
    for row in table[table[:, segments.ELLIPSE.start] != 0]:
        effort.check()
        x0, y0, x1, y1, x2, y2, _, _ = map(rational, row[segments.POINTS].tolist())
        w0, w1, w2 = map(rational, row[segments.WEIGHTS].tolist())
        triangles[w1 * w1 / (w0 * w2)] += ((x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0)) / 2
    without += triangles.pop(fmpq(1), fmpq()) * 2 / 3

    def attempt(_: int) -> float | None:
        bulges = sum((size * _bulge_share(shape) for shape, size in triangles.items() if size), arb(0))
        if not bulges.is_finite():
            return None
        least, most = (without + end for end in balls.ends(bulges))
        is_settled = nearest(least) == nearest(most) or most - least < _NEGLIGIBLE
        return nearest((least + most) / 2) + 0.0 if is_settled else None

    return balls.sharpen(attempt)


def _bulge_share(cosine_squared: fmpq) -> arb:
    effort.check()
    cosine, sine = arb(cosine_squared).sqrt(), arb(abs(1 - cosine_squared)).sqrt()
    angle = (sine / cosine).atan() if cosine_squared < 1 else sine.asinh()
    return cosine * (angle - cosine * sine) / (sine * (1 - cosine_squared))
