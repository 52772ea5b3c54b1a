"""A polynomial with complex coefficients at a complex point, exactly."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz

from lastbit.exact import effort
from lastbit.exact.rounding import nearest_ratio, rational
from lastbit.exact.series import Series, functions_at


@dataclass(frozen=True)
class ComplexSeries:
    """Two series that differ only in their coefficients."""

    real: Series
    imaginary: Series

    @cached_property
    def whole_powers(self) -> tuple[list[tuple[fmpz, fmpz]], fmpz]:
        """The numerators of both parts for each power of z, and their common denominator."""
        parts = self.real.in_x, self.imaginary.in_x
        denominator = parts[0].denom().lcm(parts[1].denom())
        re, im = ((part * denominator).numer() for part in parts)
        return [(re[k], im[k]) for k in range(max(len(re), len(im)))], denominator

    def at(self, z: complex) -> tuple[fmpq, fmpq]:
        numerators, denominator = self.whole_powers
        common = max(rational(z.real).q, rational(z.imag).q)
        x, y = ((rational(part) * common).p for part in (z.real, z.imag))
        re, im, power = fmpz(0), fmpz(0), fmpz(1)
        for a, b in reversed(numerators):
            effort.check(re.bit_length() + im.bit_length())
            power *= common
            re, im = re * x - im * y + a * power, re * y + im * x + b * power
        return fmpq(re, denominator * power), fmpq(im, denominator * power)

    def condition_at(self, z: complex, value: tuple[fmpq, fmpq]) -> float:
        """The sum of the terms' sizes over the size of `value`, which is that at z."""
        if not any(value):
            return math.inf
        series, bits = self.real, 128
        t = series.offset + series.scale * rational(z.real), series.scale * rational(z.imag)
        while True:
            with ctx.workprec(bits):
                total = arb(0)
                functions = functions_at(series.space, acb(*t))  # type: ignore[arg-type]
                for a, b, function in zip(series.coefficients, self.imaginary.coefficients, functions, strict=False):
                    effort.check(bits)
                    total += abs(acb(a, b) * function)
                condition = total / abs(acb(*value))
                if condition.rel_accuracy_bits() > 50:
                    mantissa, exponent = condition.mid().man_exp()
                    return nearest_ratio(mantissa, 1, int(exponent))
            bits *= 3

    def in_powers_around(self, centre: fmpq) -> tuple[fmpq_poly, fmpq_poly]:
        """Both parts in powers of z - centre."""
        t = fmpq_poly([self.real.offset + self.real.scale * centre, self.real.scale])
        if t.is_gen():
            return self.real.in_t, self.imaginary.in_t
        return self.real.in_t(t), self.imaginary.in_t(t)
