"""Shapes and parameters as people have them: whole numbers, even spacing, symmetry, flat rows and equal weights."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lastbit import Bivariate, Curve, Polynomial, Surface, Triangle
from lastbit.core.spaces import triangle_indices
from lastbit.shapes.base import Shape


class Case(NamedTuple):
    name: str
    shape: Shape
    #: The parameters, or a grid's two axes.
    at: np.ndarray | tuple[np.ndarray, np.ndarray]
    derivative: int | tuple[int, int] | None = None
    #: Ill-conditioned, or at the edge of the range of doubles, at most of its points.
    extreme: bool = False

    def evaluate(self):
        if isinstance(self.at, tuple):
            return self.shape.evaluate_grid(*self.at, derivative=self.derivative)
        return self.shape.evaluate(self.at, derivative=self.derivative)

    def random_twin(self, rng: np.random.Generator) -> "Case":
        """The same size of work, with random coefficients, weights and parameters."""
        old = self.shape
        numbers = rng.uniform(-1, 1, (old.coefficients if hasattr(old, "coefficients") else old.control_points).shape)
        weights = () if getattr(old, "weights", None) is None else (rng.uniform(0.5, 2, old.weights.shape),)
        at = tuple(rng.random(len(x)) for x in self.at) if isinstance(self.at, tuple) else rng.random(self.at.shape)
        return self._replace(shape=type(old)(numbers, *weights, basis=old.basis), at=at)


def _in_one_variable(count: int) -> Iterator[Case]:
    unit, wide = np.linspace(0, 1, count), np.linspace(-1, 1, count)
    line, arch = [[0, 0], [1, 2], [2, 4], [3, 6]], [[0, 0], [1, 2], [2, 2], [3, 0]]
    yield Case("range(7)", Polynomial(range(7)), unit)
    yield Case("range(31)", Polynomial(range(31)), unit)
    yield Case("range(201)", Polynomial(range(201)), unit)
    yield Case("range(7), extrapolated to [-1, 2]", Polynomial(range(7)), 3 * unit - 1)
    yield Case("squares, degree 8", Polynomial(np.arange(9) ** 2), unit)
    yield Case("tenths, degree 6", Polynomial(np.arange(7) / 10), unit)
    yield Case("smoothstep at multiples of 2^-20", Polynomial([0, 0, 1, 1]), np.round(unit * 2**20) / 2**20)
    yield Case("a straight cubic", Curve(line), unit)
    yield Case("an arch in the plane z = 0", Curve(np.column_stack([arch, [0] * 4])), unit)
    yield Case("the arch's slope", Curve(arch), unit, 1)
    yield Case("3t in monomials of degree 8", Polynomial([0, 3] + [0] * 7, "monomial"), wide)
    yield Case("whole monomials at whole numbers", Polynomial([-6, 11, -6, 1], "monomial"), np.round(1000 * wide))
    for basis in ("chebyshev", "legendre"):
        yield Case(f"1 + 3t in {basis}, degree 8", Polynomial([1, 3] + [0] * 7, basis), wide)
        yield Case(f"3t in {basis}, degree 100", Polynomial([0, 3] + [0] * 99, basis), wide)
    yield Case("chebyshev, degree 8, on [1, 3]", Polynomial(range(9), "chebyshev"), wide + 2)
    padded = Polynomial([0, 3] + [0] * 99, "legendre")
    yield Case("3t in legendre, degree 100, at whole numbers", padded, np.arange(count, dtype=float))
    yield Case("3t in vs, degree 4", Polynomial([0, 3, 9, 9, 3], "vs"), unit)
    yield Case("a line in wang_ball", Polynomial([0, 1.5, 3], "wang_ball"), unit)
    yield Case("one Bernstein function of degree 20", Polynomial(np.eye(21)[7]), unit)
    yield Case("one Bernstein function of degree 200", Polynomial(np.eye(201)[190]), unit)
    yield Case("a rational cubic with equal weights", Curve(arch, [1] * 4), unit)
    yield Case("the same with weights of 0.7", Curve(arch, [0.7] * 4), unit)
    yield Case("its second derivative", Curve(arch, [0.7] * 4), unit, 2)
    circle = Curve([[1, 0], [1, 1], [0, 1]], [1, math.sqrt(0.5), 1])
    yield Case("a quarter circle", circle, unit)
    yield Case("its sixth derivative", circle, unit, 6)
    yield Case("a rational cubic's 20th derivative", Curve(arch, [1, 2, 2, 1]), unit, 20)
    yield Case("its 90th", Curve(arch, [1, 2, 2, 1]), unit, 90)
    taylor = Polynomial([1 / math.factorial(i) for i in range(171)], "monomial")
    yield Case("exp to degree 170 on [50, 100]", taylor, 50 + 50 * unit)
    yield Case("a constant of degree 200 on [1, 2]", Polynomial(np.ones(201)), 1 + unit, extreme=True)
    tenths, tiny = Curve(np.multiply(line, 0.1)), np.logspace(-12, 0, count)
    yield Case("the slope of a line in tenths, beside a tie", tenths, tiny, 1, extreme=True)
    yield Case("(1 - 2t)^20", Polynomial((-1.0) ** np.arange(21)), unit, extreme=True)
    yield Case("t^200, down to underflow", Polynomial(np.eye(201)[200], "monomial"), unit / 8, extreme=True)


def _in_two_variables(count: int) -> Iterator[Case]:
    unit, side = np.linspace(0, 1, count), np.linspace(0, 1, math.isqrt(count) | 1)
    lattice = np.stack(np.meshgrid(side, side, indexing="ij"), axis=-1).reshape(-1, 2)
    i, j = np.indices((4, 4))
    bumps = (3 * i + 5 * j * j) % 7 - 3
    heights = Surface(np.dstack([i, j, bumps]))
    yield Case("a bicubic height field", heights, lattice)
    yield Case("the same on a grid", heights, (side, side))
    yield Case("its slope", heights, lattice, (1, 0))
    yield Case("a skewed plane", Surface(np.dstack([2 * i + j, i - j, 0 * i])), lattice)
    yield Case("a saddle", Surface(np.dstack([i, j, i * j])), lattice)
    antisymmetric = Bivariate(np.sin(bumps) - np.sin(bumps.T))
    yield Case("an antisymmetric bicubic", antisymmetric, lattice)
    yield Case("the same on its diagonal", antisymmetric, np.column_stack([unit, unit]))
    odd = Bivariate(np.sin(bumps) - np.sin(bumps[::-1]))
    yield Case("an odd bicubic along x = 1/2", odd, np.column_stack([0 * unit + 0.5, unit]))
    clamped = Bivariate(np.pad(np.sin(bumps), 1))
    yield Case("a clamped plate along its edge", clamped, np.column_stack([unit, 0 * unit + 1]))
    yield Case("the same on a grid", clamped, (side, side))
    waves = np.sin(np.arange(625) ** 2).reshape(25, 25)
    yield Case("an antisymmetric 24x24 net on a grid", Bivariate(waves - waves.T), (side, side))
    yield Case("(x - y) / 10 on its diagonal", Bivariate([[0, -0.1], [0.1, 0]]), np.column_stack([unit, unit]))
    cylinder = [[[x, y, z] for z in range(4)] for x, y in ((1, 0), (1, 1), (0, 1))]
    yield Case("a rational cylinder", Surface(cylinder, np.outer([1, math.sqrt(0.5), 1], [1] * 4)), lattice)
    yield Case("monomials of degree 20x20 on [0, 100]^2", Bivariate(np.ones((21, 21)), "monomial"), 100 * lattice)
    flat = Triangle([[2 * s + t, 3 * t] for s, t in triangle_indices(3)])
    yield Case("a straight cubic triangle", flat, lattice)
    bubble = Triangle([[s, t, s * t * (3 - s - t)] for s, t in triangle_indices(3)])
    yield Case("a bubble along its long edge", bubble, np.column_stack([unit, 1 - unit]))


def cases(count: int) -> Iterator[Case]:
    """With about `count` points each."""
    yield from _in_one_variable(count)
    yield from _in_two_variables(count)
