"""Compiles and calls judge.cpp, which holds the exact values of one case at a time."""

import ctypes
import os
import subprocess
from collections.abc import Iterator
from ctypes import c_bool, c_char_p, c_double, c_int, c_int64, c_size_t
from pathlib import Path

import numpy as np
from flint import fmpq_mpoly, fmpz

from hunt.cases import Case

DOUBLES, INTEGERS = (np.ctypeslib.ndpointer(kind, flags="C") for kind in (np.float64, np.int64))


class Tally(ctypes.Structure):
    """The last two are places among the values, or -1."""

    _fields_ = tuple((name, c_int64) for name in ("zeros", "ties", "near_ties", "wrong_value", "wrong_bound"))


class Record(ctypes.Structure):
    """One stage's enclosures: the greatest `share` of a radius, its `place`, and that of a `broken` one or -1."""

    _fields_ = (
        *((name, c_char_p) for name in ("stage", "form")),
        *((name, c_int64) for name in ("count", "place", "broken")),
        ("share", c_double),
    )


def _words(cell: list[fmpq_mpoly]) -> Iterator[int]:
    """The cell's polynomials, times their common denominator."""
    common = fmpz(1)
    for polynomial in cell:
        for c in polynomial.coeffs():
            common = common.lcm(c.q)
    for polynomial in cell:
        rows: list[dict[int, int]] = [{} for _ in range(max(polynomial.degrees()[1], 0) + 1)]
        for (i, j), c in (polynomial * common).terms():
            rows[j][int(i)] = int(c.p)
        yield len(rows)
        for row in reversed(rows):
            yield (length := max(row, default=-1) + 1)
            yield from (row.get(i, 0) for i in reversed(range(length)))


class Judge:
    def __init__(self, folder: Path, optimisation: str = "-O2") -> None:
        folder.mkdir(parents=True, exist_ok=True)
        source, file = Path(__file__).with_name("judge.cpp"), folder / "judge.so"
        options = ["-std=c++20", optimisation, "-shared", "-fPIC", "-fno-semantic-interposition"]
        subprocess.run([os.environ.get("CXX", "c++"), *options, source, "-lgmp", "-o", file], check=True)
        # Global, so that the probed kernels find it.
        self.library = library = ctypes.CDLL(str(file), ctypes.RTLD_GLOBAL)
        library.hunt_set_points.argtypes = DOUBLES, INTEGERS, c_size_t, c_bool
        library.hunt_values.argtypes, library.hunt_values.restype = (DOUBLES, DOUBLES, c_int64), Tally
        library.hunt_ball.argtypes = c_char_p, c_char_p, c_int64, DOUBLES, c_int, c_double, c_int

    def shrink_counted_bounds(self, factor: float) -> None:
        c_double.in_dll(self.library, "hunt_shrink").value = factor

    def take(self, case: Case) -> None:
        text = " ".join(f"{word:x}" for cell in case.cells for word in _words(cell))
        self.library.hunt_set_polynomials(ctypes.create_string_buffer(text.encode()), case.columns)
        self._points = case.points
        self.library.hunt_set_points(case.points, case.cell_of_point, len(case.points), case.is_complex)

    def tally(self, values: np.ndarray, bounds: np.ndarray) -> Tally:
        return self.library.hunt_values(values, bounds, len(values))

    def records(self) -> list[Record]:
        """Of the enclosures that were reported since `take`."""
        return (Record * 64).in_dll(self.library, "hunt_records")[
            : c_int.in_dll(self.library, "hunt_record_count").value
        ]
