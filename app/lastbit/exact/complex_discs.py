"""The simple roots of a complex polynomial in discs, at rising precision (docs/complex-roots.md)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from lastbit.exact import balls, effort
from lastbit.exact.real_roots import real_roots
from lastbit.exact.rounding import nearest, rounding_bound, tie_between

#: A mantissa and a power of two.
Guess = tuple[complex, int]


class ComplexPolynomial(NamedTuple):
    """`real` + i `imaginary`."""

    real: fmpq_poly
    imaginary: fmpq_poly

    @property
    def degree(self) -> int:
        return int(max(self.real.degree(), self.imaginary.degree()))

    @property
    def bits(self) -> int:
        return int((self.degree + 1) * max(part.numer().height_bits() + part.denom().bit_length() for part in self))

    def in_balls(self) -> acb_poly:
        return acb_poly([acb(self.real[k], self.imaginary[k]) for k in range(self.degree + 1)])

    def count_on_line(self, axis: int, level: fmpq) -> int:
        """How many distinct roots have `level` as their real (0) or imaginary (1) part."""
        effort.check(self.bits + self.degree**2 * level.height_bits())
        along, fixed = fmpq_poly([0, 1]), fmpq_poly([level])
        x, y = (along, fixed) if axis else (fixed, along)
        u = v = fmpq_poly()
        for k in range(self.degree, -1, -1):
            effort.check()
            u, v = u * x - v * y + self.real[k], u * y + v * x + self.imaginary[k]
        return len(real_roots(u.gcd(v), None))


class Enclosed(NamedTuple):
    ball: acb
    value: complex
    error_bound: float


def distance_bound(value: complex, exact_zeros: Sequence[bool]) -> float:
    """How far a number is from its rounded parts. The factor 1.5 exceeds the square root of 2."""
    bounds = [rounding_bound(x) for x, zero in zip((value.real, value.imag), exact_zeros, strict=True) if not zero]
    return max(bounds, default=0.0) * (1.5 if len(bounds) == 2 else 1)


class Discs:
    """The polynomial is square-free, and zero is no root of it."""

    def __init__(self, p: ComplexPolynomial, guesses: Sequence[Guess]) -> None:
        self._p = p
        self._counts: dict[tuple[int, fmpq], int] = {}
        # Guesses may coincide, or lie on an axis of symmetry that the iteration would never leave.
        nudged = [(z * (1 + 2.0**-50 * (k + 1) * (3 + 4j) * 1j**k), shift) for k, (z, shift) in enumerate(guesses)]
        self._centres = [(acb(z.real, z.imag) * arb(2) ** shift).mid() for z, shift in nudged]

    def rounded(self, bits: int) -> list[Enclosed] | None:
        """Every root, if this precision proves them all. For `balls.sharpen`."""
        effort.check(self._p.degree * bits)
        p = self._p.in_balls()
        self._iterate(p, bits)
        if (boxes := self._isolated(p)) is None:
            return None
        real, imaginary = self._parts([z.real for z in boxes], 0), self._parts([z.imag for z in boxes], 1)
        if real is None or imaginary is None:
            return None
        return [
            Enclosed(box, complex(x, y), distance_bound(complex(x, y), (x_is_zero, y_is_zero)))
            for box, (x, x_is_zero), (y, y_is_zero) in zip(boxes, real, imaginary, strict=True)
        ]

    def _iterate(self, p: acb_poly, bits: int) -> None:
        """Aberth's steps, until each centre is as good as this precision can make it."""
        slope, centres, small = p.derivative(), self._centres, arb(2) ** -bits
        moving = list(range(len(centres)))
        for _ in range(bits + 4 * len(centres)):
            still = []
            for i in moving:
                effort.check()
                z = centres[i]
                value = p(z)
                if value.is_zero() or value.rel_accuracy_bits() < 2:
                    continue
                with balls.working_precision(64):
                    repulsion = sum((1 / (z - other) for j, other in enumerate(centres) if j != i), acb(0)).mid()
                step = 1 / ((slope(z).mid() / value.mid()).mid() - repulsion).mid()
                if not step.is_finite():
                    step = z * acb(3, 4) * small * 2**20
                centres[i] = (z - step).mid()
                if abs(step) > abs(z) * small:
                    still.append(i)
            if not (moving := still):
                return

    def _isolated(self, p: acb_poly) -> list[acb] | None:
        """Each box holds a root, so if they are disjoint each holds exactly one."""
        slope = p.derivative()
        boxes: list[acb] = []
        for z in self._centres:
            effort.check()
            radius = (len(self._centres) * abs(p(z) / slope(z))).upper()
            box = z + acb(arb(0, radius), arb(0, radius))
            if not box.is_finite() or box.rel_accuracy_bits() < 64 or any(map(box.overlaps, boxes)):
                return None
            boxes.append(box)
        return boxes

    def _parts(self, parts: Sequence[arb], axis: int) -> list[tuple[float, bool]] | None:
        """Each rounded, and whether it is exactly zero."""
        ends = [balls.ends(part) for part in parts]
        found = []
        for low, high in ends:
            below, above = nearest(low), nearest(high)
            if low <= 0 <= high:
                level = fmpq(0)
            elif below == above:
                found.append((below + 0.0, False))
                continue
            elif math.nextafter(below, math.inf) == above:
                level = tie_between(below, above)
            else:
                return None
            if (axis, level) not in self._counts:
                self._counts[axis, level] = self._p.count_on_line(axis, level)
            # Every root on the line has a box that meets it. If no other box does, this one's root is on it.
            if self._counts[axis, level] != sum(a <= level <= b for a, b in ends):
                return None
            found.append((nearest(level) + 0.0, bool(level == 0)))
        return found
