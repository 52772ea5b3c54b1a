from collections.abc import Callable
from contextvars import ContextVar
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

_Doubles = NDArray[np.float64]
_Indices = NDArray[np.int64]

STANDARD_MODE: int
FLUSH_TO_ZERO: int
ROUND_UPWARD: int
LIMBS: int
LARGEST_UNSCALED_DEGREE: int
NO_BITS: int
COVERAGE_TOLERANCE: float
progress: ContextVar[Callable[[int, int], object] | None]

def instruction_sets() -> list[str]: ...
def read_mode() -> int: ...
def write_mode(mode: int) -> None: ...
def plain_doubles(numbers: object, /) -> _Doubles | None: ...
def all_finite(array: _Doubles, /) -> bool: ...
def json_fault(text: memoryview, /) -> bytes | None: ...
def json_powers_of_two(array: _Doubles, spellings: bytes, /) -> bytes | None: ...
def json_run(container: memoryview, after: int, most_bytes: int, /) -> tuple[int, int, int, int, int]: ...
def json_numbers(array: memoryview, depth: int, /) -> _Doubles | None: ...
def result_array(shape: tuple[int, ...], /) -> _Doubles: ...
def combine_tables(
    tables: list[_Doubles],
    operation: int,
    even_odd: bool,
    tolerance: float,
    pairs: int,
    crossings: int,
    seconds: float,
    /,
) -> _Doubles | int: ...
def winding_numbers(
    table: _Doubles, points: _Doubles, seconds: float, threads: int, /
) -> tuple[_Indices, NDArray[np.bool_]] | int: ...
def two_sum(a: _Doubles, b: _Doubles) -> tuple[_Doubles, _Doubles]: ...
def two_prod(a: _Doubles, b: _Doubles, fused: bool) -> tuple[_Doubles, _Doubles]: ...
def split(a: _Doubles) -> tuple[_Doubles, _Doubles]: ...
def div_rem(a: _Doubles, b: _Doubles) -> tuple[_Doubles, _Doubles]: ...
def vec_sum(terms: _Doubles) -> _Doubles: ...
def sum_k(terms: _Doubles, k: int) -> float: ...

class Dyadic:
    def __init__(self, x: float, /) -> None: ...
    def __add__(self, other: Dyadic, /) -> Dyadic: ...
    def __sub__(self, other: Dyadic, /) -> Dyadic: ...
    def __mul__(self, other: Dyadic, /) -> Dyadic: ...
    def compare(self, other: Dyadic, /) -> int: ...
    def exact_quotient(self, other: Dyadic, /) -> Dyadic: ...
    def nearest(self, exponent: int, /) -> float: ...
    def nearest_ratio(self, other: Dyadic, exponent: int, /) -> float: ...

class Family:
    bernstein: ClassVar[Family]
    monomial: ClassVar[Family]
    chebyshev: ClassVar[Family]
    legendre: ClassVar[Family]
    three_term: ClassVar[Family]
    corner_cutting: ClassVar[Family]
    triangle: ClassVar[Family]

class Axis:
    def __init__(self, degree: int, constants: _Doubles, cuts: NDArray[np.uint8]) -> None: ...

class Basis:
    def __init__(self, family: Family, x: Axis, y: Axis | None = None) -> None: ...

class Net:
    @staticmethod
    def of_doubles(basis: Basis, coefficients: _Doubles, columns: int) -> Net: ...
    @staticmethod
    def of_limbs(basis: Basis, limbs: _Doubles, scales: list[tuple[int, int]]) -> Net: ...
    def set_map(self, limbs: _Doubles, /) -> None: ...
    def set_powers(self, numerators: list[list[float]], divisor: list[float], exponent: int, /) -> None: ...

MOST_RATIONAL_ORDER: int

class Outside:
    extend: ClassVar[Outside]
    periodic: ClassVar[Outside]
    refuse: ClassVar[Outside]

class Verdict:
    settled: ClassVar[Verdict]
    outside: ClassVar[Verdict]
    pole: ClassVar[Verdict]
    out_of_time: ClassVar[Verdict]

class Spline:
    def __init__(
        self,
        axes: list[tuple[_Doubles, int, Outside]],
        net: _Doubles,
        columns: int,
        weights: _Doubles,
        in_powers: bool,
        /,
    ) -> None: ...

def spline_bezier_pieces(spline: Spline, threads: int, seconds: float, /) -> tuple[_Doubles, _Doubles] | None: ...
def spline_insert_knots(
    spline: Spline, x_count: int, x: _Doubles, y: _Doubles, threads: int, seconds: float, /
) -> tuple[_Doubles, _Doubles] | None: ...
def spline_area_sums(spline: Spline, start: int, end: int, seconds: float, /) -> list[list[tuple[int, int]]] | None: ...

class _RoundedKernel:
    def run(
        self,
        at: object,
        grid_y: _Doubles | None,
        bounds: bool,
        conditions: bool,
        simd: str,
        threads: int,
        seconds: float,
        /,
    ) -> tuple[tuple[_Doubles, _Doubles | None, _Doubles | None, tuple[int, ...]], int, float] | None: ...

def segment_pairs(table: _Doubles, following: _Indices, split: int, reach: float, most: int, /) -> _Indices: ...

class SpanPairs:
    def __init__(self, first: Spline, second: Spline | None, /) -> None: ...
    def count(self, most: int, /) -> int: ...
    def meet(self, seconds: float, threads: int, /) -> tuple[_Doubles, _Doubles, _Doubles, float]: ...

class SplineEvaluator(_RoundedKernel):
    def __init__(self, spline: Spline, x_order: int, y_order: int, has_axes: bool, /) -> None: ...
    def exactly(self, x: float, y: float, seconds: float, /) -> tuple[Verdict, list[tuple[float, float, float]]]: ...

class Evaluator(_RoundedKernel):
    def __init__(self, numerator: Net, denominator: Net | None, has_axes: bool, /) -> None: ...

class Algorithm:
    corner_cutting: ClassVar[Algorithm]
    triangle: ClassVar[Algorithm]
    horner: ClassVar[Algorithm]
    vs: ClassVar[Algorithm]
    vs_double_double: ClassVar[Algorithm]
    clenshaw: ClassVar[Algorithm]
    fourier: ClassVar[Algorithm]

def evaluate_named(
    algorithm: Algorithm,
    k: int,
    basis: Basis,
    coefficients: _Doubles,
    at: _Doubles,
    grid_y: _Doubles | None,
    values: _Doubles,
    error_bounds: _Doubles | None,
    cost: int,
    simd: str,
    threads: int,
) -> int: ...

class Ruler:
    def open_pieces(self) -> list[int]: ...
    def add_part(
        self, piece: int, halves: list[bool], velocity: _Doubles, weight: _Doubles, exponent: int, /
    ) -> bool: ...
    def add_up(self) -> tuple[float, float]: ...
    def find(self, lengths: _Doubles, order: _Indices, threads: int, /) -> tuple[_Indices, _Doubles]: ...

def curve_ruler(points: _Doubles, weights: _Doubles | None, is_bezier: bool, simd: str, /) -> Ruler: ...
def small_bezier_length(points: _Doubles, weights: _Doubles | None, simd: str, /) -> tuple[float, float] | None: ...
def spline_ruler(spline: Spline, simd: str, threads: int, /) -> Ruler: ...
def path_ruler(table: _Doubles, simd: str, threads: int, /) -> Ruler: ...
def path_area(table: _Doubles, threads: int, /) -> tuple[float, list[tuple[float, int]]]: ...
def solve_spans(
    spline: Spline, order: int, level: float, threads: int, seconds: float, /
) -> tuple[_Doubles, _Doubles, float]: ...
def piece_ends(spline: Spline, /) -> _Doubles: ...
def proven_roots(
    bernstein: bool, leading: _Doubles, trailing: _Doubles | None, low: float, high: float, /
) -> list[tuple[float, int, float]] | None: ...
def complex_roots_of_doubles(
    real: _Doubles, imaginary: _Doubles | None, /
) -> list[tuple[complex, float, int, float]] | None: ...
def complex_roots_of_integers(
    coefficients: list[tuple[bytes, bytes]], starts: list[tuple[complex, int]], may_go_on: Callable[[int], bool], /
) -> tuple[list[tuple[complex, float, int, float]], list[tuple[complex, int]]]: ...
def newton_root(
    bernstein: bool, coefficients: _Doubles, start: float, variant: int, most: int, tolerance: float, /
) -> tuple[float, float, int, bool, float]: ...
def newton_intersection(
    first: _Doubles, second: _Doubles, s: float, t: float, variant: int, most: int, tolerance: float, /
) -> tuple[float, float, int, bool, float]: ...
def read_curves(
    curves: object, most_degree: int, optional: bool, net_of: object, /
) -> tuple[_Doubles, _Indices] | None: ...
def intersect_curves(
    first_points: _Doubles,
    first_offsets: _Indices,
    second_points: _Doubles,
    second_offsets: _Indices,
    tolerance: float,
    threads: int,
    first_weights: _Doubles | None,
    second_weights: _Doubles | None,
    /,
) -> tuple[
    _Doubles,
    _Indices,
    list[tuple[int, tuple[float, float], tuple[float, float]]],
    list[tuple[int, tuple[float, float], tuple[float, float], float]],
    list[int],
    list[int],
]: ...
def jacobian(control_points: _Doubles, degree: int, /) -> tuple[int, tuple[float, float] | None]: ...
def locate(control_points: _Doubles, degree: int, points: _Doubles, threads: int, /) -> _Doubles: ...
def orientations(
    nodes: _Doubles, triangles: _Indices, quadrilaterals: _Indices, threads: int, /
) -> NDArray[np.int8]: ...
def overlay(
    donor: tuple[_Doubles, _Indices, _Indices, int],
    target: tuple[_Doubles, _Indices, _Indices, int],
    isoparametric: bool,
    most_pairs: int,
    threads: int,
    /,
) -> (
    tuple[_Doubles, _Doubles, _Doubles, _Doubles, _Doubles, _Indices, _Indices, _Doubles, _Indices, _Doubles] | None
): ...
def element_boxes(nodes: _Doubles, triangles: _Indices, quadrilaterals: _Indices, /) -> _Doubles: ...

_Side = tuple[_Doubles, _Indices, int, int, _Doubles, int, _Doubles]

def layer_products(targets: _Side, donors: _Side, own: bool, threads: int, /) -> tuple[_Doubles, _Doubles]: ...

_Zeros = tuple[tuple[bool, bool], tuple[bool, bool], float]

class ComplexFunctions:
    powers: ClassVar[ComplexFunctions]
    products: ClassVar[ComplexFunctions]
    recurrence: ClassVar[ComplexFunctions]
    cuts: ClassVar[ComplexFunctions]

class ComplexPowers:
    def __init__(
        self, terms: _Doubles, exponent: int, zeros: _Zeros, centre: float, stretch: float, unit: float, /
    ) -> None: ...
    def values(self, z: _Doubles, values: _Doubles, bounds: _Doubles, simd: str, threads: int, /) -> int: ...

class ComplexSeries:
    def __init__(
        self,
        functions: ComplexFunctions,
        coefficients: _Doubles,
        sizes: _Doubles,
        exponent: int,
        zeros: _Zeros,
        affine: _Doubles,
        steps: _Doubles,
        cuts: bytes,
        /,
    ) -> None: ...
    def values(
        self, limbs: int, z: _Doubles, values: _Doubles, bounds: _Doubles, simd: str, threads: int, /
    ) -> int: ...
    def conditions(
        self,
        in_balls: bool,
        z: _Doubles,
        values: _Doubles,
        bounds: _Doubles,
        conditions: _Doubles,
        simd: str,
        threads: int,
        /,
    ) -> int: ...

class ExactComplexPowers:
    def __init__(self, numerators: list[tuple[_Doubles, _Doubles]], denominator: _Doubles, /) -> None: ...
    def values(
        self, seconds: float, z: _Doubles, values: _Doubles, bounds: _Doubles, simd: str, threads: int, /
    ) -> int: ...

def curve_box(
    spline: Spline | None, numbers: _Doubles, weights: _Doubles | None, seconds: float, /
) -> tuple[int, _Doubles]: ...
def nearest_points(
    spline: Spline | None,
    numbers: _Doubles,
    weights: _Doubles | None,
    points: _Doubles,
    seconds: float,
    threads: int,
    /,
) -> tuple[int, _Indices, _Doubles, _Doubles]: ...
