"""Figure 1 of Lan, Jiang and Du, "Efficient and accurate evaluation of Bézier tensor product surfaces"."""

import math
from itertools import product

import numpy as np
from flint import fmpq

import lastbit
from experiments.inputs import U, relative_errors
from lastbit.core.arrays import Doubles
from lastbit.evaluation.a_priori_bounds import gamma
from lastbit.exact.rounding import nearest, rational

DEGREES = (6, 7)
ALGORITHMS = {
    "VSTP": ("vs", 1),
    "CompVSTP": ("vs", 2),
    "CompDCTP": ("de_casteljau", 2),
    "DDVSTP": ("vs_double_double", 2),
}


def corollary_1(conditions: Doubles) -> Doubles:
    return U + 3 * sum(gamma(4 * n + 2) ** 2 for n in DEGREES) * conditions


def generate(rng: np.random.Generator, condition: float) -> tuple[lastbit.Bivariate, Doubles, fmpq]:
    """A surface, a point at which it has about this condition, and its exact value there, which is near 1."""
    point = rng.uniform(0.1, 0.9, 2)
    axes = [
        [math.comb(n, i) * t**i * (1 - t) ** (n - i) for i in range(n + 1)]
        for n, t in zip(DEGREES, map(rational, point), strict=True)
    ]
    functions = [a * b for a, b in product(*axes)]
    count = len(functions)
    coefficients, total = np.zeros(count), fmpq(0)
    # Half the terms are random and large. Each of the rest brings the sum down to a smaller random size.
    for rank, i in enumerate(rng.permutation(count)):
        size = (condition / 20) ** min(1, 2 * (count - 1 - rank) / count)
        wanted = rational(size * rng.uniform(0.5, 1) * rng.choice([-1, 1]))
        coefficients[i] = nearest((wanted if 2 * rank < count else wanted - total) / functions[i])
        total += rational(coefficients[i]) * functions[i]
    return lastbit.Bivariate(coefficients.reshape(DEGREES[0] + 1, -1)), point, total


def figure_1() -> tuple[Doubles, dict[str, Doubles]]:
    """The conditions, and each algorithm's relative errors."""
    rng = np.random.default_rng(1)
    cases = [generate(rng, condition) for condition in np.logspace(4, 36, 129)]
    exact = [value for _, _, value in cases]
    errors = {
        name: relative_errors(np.array([f.evaluate(at, method=method, k=k).values for f, at, _ in cases]), exact)
        for name, (method, k) in ALGORITHMS.items()
    }
    return np.array([f.evaluate(at).condition_numbers for f, at, _ in cases]), errors
