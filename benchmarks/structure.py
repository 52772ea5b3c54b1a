"""Structured input beside random input of the same size."""

from collections.abc import Iterator

import numpy as np

from benchmarks.measure import figure, nanoseconds, table
from benchmarks.structured_inputs import cases

POINTS = 200_000


def _rows() -> Iterator[list[object]]:
    rng = np.random.default_rng(1)
    for case in cases(POINTS):
        stages = case.evaluate().stages
        ours, random = nanoseconds(count := sum(stages.values()), case.evaluate, case.random_twin(rng).evaluate)
        most = 50 if case.extreme else 5
        verdict = f"{most}x" + (" (missed)" if ours > most * random else "")
        yield [
            case.name,
            ours,
            random,
            f"{figure(ours / random)}x",
            verdict,
            f"{1 - stages['compensated'] / count:.1%}",
        ]


def tables() -> Iterator[str]:
    header = ["input", "lastbit", "on random input", "slower by", "at most", "past the first stage"]
    yield table("Structured input, ns a point", header, _rows())
