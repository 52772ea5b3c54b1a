"""Runs cases on every instruction set, has them judged, and keeps the score."""

import re
import warnings
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cache
from operator import attrgetter

import numpy as np

import lastbit
from hunt.cases import Case, make_case
from hunt.judge import Judge
from lastbit.core import native, settings

COLUMNS = ("values", "zeros", "ties", "near_ties", "compensated", "threefold", "fivefold", "exact")


class FoundError(Exception):
    """A wrong value, a false bound or a refusal, with the way to see it again."""


@dataclass
class Closest:
    count: int = 0
    share: float = 0
    case: int = 0


def evaluate(case: Case, simd: str) -> tuple[np.ndarray, np.ndarray, dict[str, int]]:
    """The values and the bounds as flat doubles, and the points that each stage settled."""
    with settings.override(simd=simd, threads=1, max_exact_seconds=600), warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*transpos")
        shape = attrgetter(case.constructor)(lastbit)(**case.arguments)
        result = getattr(shape, case.method)(*case.at, **case.options)
    return np.ravel(result.values).view(np.float64), np.ravel(result.error_bounds).view(np.float64), result.stages


@cache
def stage_name(signature: bytes, form: bytes) -> str:
    """From the signature of the function that made the enclosure."""
    text = re.sub(r"lastbit::(\w+::)?(?=[A-Z])|Nesting::", "", signature.decode())
    if form:
        return "later stages, cut to a pair"
    if "UnitPowers" in text:
        return "UnitPowers"
    kernel = re.search(r"(?:Evaluator|Kernel) = ([^;,\]]+)", text)
    return (kernel[1].replace(" ", "") if kernel else text) + (", quotient" if "rational = true" in text else "")


class Hunt:
    def __init__(self, judge: Judge, seed: int, most_points: int = 10**6) -> None:
        self._judge, self._seed, self._most_points = judge, seed, most_points
        self.by_kind: dict[str, Counter[str]] = defaultdict(Counter)
        self.by_stage: dict[str, Closest] = defaultdict(Closest)
        self.values = self.cases = 0

    def run(self, number: int) -> None:
        case = make_case(self._seed, number, self._most_points)

        def found(what: str, place: int) -> FoundError:
            again = f'make hunt SEED={self._seed} OPTIONS="--first {number}" COUNT=1'
            return FoundError(f"{what}, in column {place % case.columns} of\n  {case.call_at(place)}\nAgain: {again}")

        self._judge.take(case)
        judged = None
        for simd in native.instruction_sets():
            try:
                values, bounds, stages = evaluate(case, simd)
            except Exception as error:
                raise found(f"{simd}: {error!r} for the whole case, whose first point is", 0) from error
            if len(values) != len(case.points) * case.columns:
                raise found(f"{simd}: {len(values)} values for {len(case.points)} points", 0)
            # The same bits need no second verdict.
            if judged != (judged := values.tobytes() + bounds.tobytes()):
                tally = self._judge.tally(values, bounds)
            if (place := tally.wrong_value) >= 0:
                raise found(f"{simd}: {values[place]} is not the nearest double", place)
            if (place := tally.wrong_bound) >= 0:
                raise found(f"{simd}: the error is above its bound {bounds[place]}", place)
            for record in self._judge.records():
                if record.broken >= 0:
                    name = stage_name(record.stage, record.form)
                    raise found(f"{simd}: the enclosure of {name} misses the exact value", record.broken)

        for record in self._judge.records():
            closest = self.by_stage[stage_name(record.stage, record.form)]
            closest.count += record.count
            if record.share > closest.share:
                closest.share, closest.case = record.share, number
        self.by_kind[case.kind].update(
            stages, values=len(values), zeros=tally.zeros, ties=tally.ties, near_ties=tally.near_ties
        )
        self.values += len(values)
        self.cases += 1

    def report(self) -> str:
        sets = " and ".join(native.instruction_sets())
        lines = [f"{self.values:,} values in {self.cases:,} cases of seed {self._seed}, each on {sets}.", ""]
        lines += [f"| kind | {' | '.join(COLUMNS).replace('_', ' ')} |", "|---" * (len(COLUMNS) + 1) + "|"]
        for kind, counts in [*self.by_kind.items(), ("all", sum(self.by_kind.values(), Counter()))]:
            lines.append(f"| {kind} | {' | '.join(f'{counts[name]:,}' for name in COLUMNS)} |")
        lines += ["", "| stage | enclosures | greatest error / radius | in case |", "|---|---|---|---|"]
        for name, closest in sorted(self.by_stage.items()):
            lines.append(f"| `{name}` | {closest.count:,} | {closest.share:.7g} | {closest.case} |")
        return "\n".join(lines)
