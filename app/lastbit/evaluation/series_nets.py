"""Hands a series to the kernels: rational coefficients, a domain, or one of the further families."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from flint import fmpq, fmpq_poly, fmpz

from lastbit.core import native
from lastbit.core.arrays import Doubles
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import WHOLE_LINE_BASES, Basis
from lastbit.evaluation.correct_rounding import RoundedEvaluator
from lastbit.evaluation.kernel_nets import kernel_basis, limb_table
from lastbit.evaluation.parameters import Parameters
from lastbit.exact import effort
from lastbit.exact.conversion import binomials
from lastbit.exact.rounding import binary_exponent, nearest, rational, rounding_bound
from lastbit.exact.series import Series

_MOST_TERMS_FOR_POWERS = 65
_MOST_BITS_FOR_POWERS = 2**19
_LEAST_IN_A_MAP = fmpq(2) ** -500


@in_standard_mode
def series_evaluator(series: Series, order: int) -> RoundedEvaluator:
    with effort.limited("derivative" if order else "coefficients"):
        series = _trimmed(series.derivative(order))
        return RoundedEvaluator(native.Evaluator(_net(series), None, False), 1, partial(_exactly, series))


def _trimmed(series: Series) -> Series:
    """Where the functions do not depend on the degree, unused ones only cost time, and might overflow."""
    if series.space.basis not in WHOLE_LINE_BASES:
        return series
    degree = max((i for i, c in enumerate(series.coefficients) if c), default=0)
    return replace(
        series, space=replace(series.space, degrees=(degree,)), coefficients=series.coefficients[: degree + 1]
    )


def _net(series: Series) -> native.Net:
    largest = max(map(abs, series.coefficients))
    exponent = binary_exponent(largest) if largest else 0
    limbs = limb_table(_scaled(series, fmpq(2) ** -exponent))
    mapping = _mapping(series) if series.is_mapped else None
    if series.is_mapped and mapping is None:
        # No enclosure then proves anything, and every point is left to exact arithmetic.
        limbs[:] = math.nan
    net = native.Net.of_limbs(kernel_basis(series.space), limbs, [(exponent, -native.NO_BITS)])
    if mapping is not None:
        net.set_map(mapping)
    if not largest or _has_short_powers(series):
        _set_powers(net, series.in_x if largest else fmpq_poly(), exponent)
    return net


def _scaled(series: Series, factor: fmpq) -> Iterator[tuple[int, int]]:
    for c in series.coefficients:
        effort.check()
        scaled = c * factor
        yield int(scaled.p), int(scaled.q)


def _mapping(series: Series) -> Doubles | None:
    """The x at which t is 0, that at which it is 1, and the slope; None if the doubles cannot hold their limbs."""
    numbers = -series.offset / series.scale, (1 - series.offset) / series.scale, series.scale
    if not all(x == 0 or _LEAST_IN_A_MAP < abs(x) < 1 / _LEAST_IN_A_MAP for x in numbers):
        return None
    table = limb_table((int(x.p), int(x.q)) for x in numbers)
    for x, limbs in zip(numbers, table.tolist(), strict=True):
        if any(0 < abs(limb) < 2.0**-1000 for limb in limbs) or (not limbs[-1] and sum(map(rational, limbs)) != x):
            return None
    return table


def _has_short_powers(series: Series) -> bool:
    """Whether the powers of x are worth finding. Only speed depends on the answer."""
    common = fmpz(1)
    for c in series.coefficients:
        common = common.lcm(c.q)
        if series.space.terms * common.bit_length() > _MOST_BITS_FOR_POWERS:
            return False
    if series.space.terms <= _MOST_TERMS_FOR_POWERS:
        return True
    if series.space.basis is not Basis.BERNSTEIN:
        return False
    # A raised degree shows in the differences of the coefficients. One difference rules out nearly all other series.
    signed = (-b if i % 2 else b for i, b in enumerate(binomials(_MOST_TERMS_FOR_POWERS)))
    difference = sum(b * c for b, c in zip(signed, series.coefficients, strict=False))
    return difference == 0 and series.in_t.degree() < _MOST_TERMS_FOR_POWERS


def _set_powers(net: native.Net, powers: fmpq_poly, exponent: int) -> None:
    """With these the kernels settle ties and zeros themselves."""
    numerator, divisor = powers.numer(), int(powers.denom())
    if (numerator.degree() + 1) * numerator.height_bits() + divisor.bit_length() <= _MOST_BITS_FOR_POWERS:
        twos = (divisor & -divisor).bit_length() - 1
        net.set_powers([_digits(int(c)) for c in numerator.coeffs()], _digits(divisor >> twos), -twos - exponent)


def _digits(number: int) -> list[float]:
    data = abs(number).to_bytes(4 * (number.bit_length() // 32 + 1), "big")
    digits: list[float] = (np.frombuffer(data, ">u4") * (-1.0 if number < 0 else 1.0)).tolist()
    return digits


def _exactly(series: Series, parameters: Parameters, index: int) -> Iterator[tuple[float, float, float]]:
    exact, size = series.at(rational(parameters.point(index)[0]))
    value = nearest(exact)
    yield (value, rounding_bound(value), nearest(size / abs(exact))) if exact else (0.0, 0.0, math.inf)
