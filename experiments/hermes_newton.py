"""The Newton experiments of chapter 6 of Hermes's thesis. Each gives conditions, and each variant's relative errors."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from flint import arb, fmpq

import lastbit
from experiments.inputs import T, coefficients_of, rounded
from lastbit.core.arrays import Doubles
from lastbit.exact.balls import working_precision
from lastbit.geometry.newton import Variant

Outcome = tuple[Doubles, dict[str, Doubles]]
# The exact solution, its condition, and the iteration as a function of the variant.
Case = tuple[list[arb], float, Callable[[str], tuple[float, ...]]]


def _run(case: Callable[[int], Case], sizes: range) -> Outcome:
    def error(exact: list[arb], found: tuple[float, ...]) -> float:
        return (
            float((sum((x - y) ** 2 for x, y in zip(exact, found, strict=False)) / sum(x * x for x in exact)).mid())
            ** 0.5
        )

    with working_precision(400):
        cases = [case(n) for n in sizes]
        errors = {v.value: np.array([error(exact, iterate(v)) for exact, _, iterate in cases]) for v in Variant}
    return np.array([condition for _, condition, _ in cases]), errors


def monomial_roots() -> Outcome:
    """Figure 6.1: (s - 1)^n - 2^-31, by Horner's method."""

    def case(n: int) -> Case:
        offset = arb(2) ** fmpq(-31, n)
        coefficients = rounded(coefficients_of((T - 1) ** n - fmpq(1, 2**31), "monomial"))
        condition = float((2 + offset) ** n / ((1 + offset) * n * offset ** (n - 1)))
        return [1 + offset], condition, partial(lastbit.newton_root, coefficients, 2.0, "monomial")

    return _run(case, range(2, 56))


def bernstein_roots() -> Outcome:
    """(1 - 5s)^n + 2^30 (1 - 3s)^n, for odd n."""

    def case(n: int) -> Case:
        coefficients = [(-4.0) ** j + 2.0**30 * (-2.0) ** j for j in range(n + 1)]
        ratio = arb(2) ** fmpq(30, n)
        root = (1 + ratio) / (5 + 3 * ratio)
        size = (1 + 3 * root) ** n + 2**30 * (1 + root) ** n
        slope = n * (5 * (1 - 5 * root) ** (n - 1) + 3 * 2**30 * (1 - 3 * root) ** (n - 1))
        return [root], float(size / (root * slope)), partial(lastbit.newton_root, coefficients, 0.5, "bernstein")

    return _run(case, range(1, 73, 2))


def almost_tangent_curves() -> Outcome:
    def case(n: int) -> Case:
        r = 2.0**-n
        first = np.column_stack([np.array([-2, -2, 6]) - r, np.array([2, 0, 2]) + 1 / r])
        second = np.column_stack([[-4, -4, 12], np.array([5, -3, 5]) + 1 / r])
        root = [(1 + arb(r).sqrt()) / 2, (2 + arb(r).sqrt()) / 4]
        iterate = partial(lastbit.newton_intersection, first, second, (1, 1), max_iterations=50)
        return root, math.sqrt(10) / (2 * r * r), iterate

    return _run(case, range(2, 51))
