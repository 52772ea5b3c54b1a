"""Numbers that are the same on every machine: they come from `random.random` and single IEEE operations."""

import math
import random

import numpy as np

ULP = 2.0**-52


class Draw:
    def __init__(self, seed):
        self._next = random.Random(seed).random

    def unit(self, *shape):
        return np.array([self._next() for _ in range(math.prod(shape))]).reshape(shape)

    def signed(self, *shape):
        return 2 * self.unit(*shape) - 1

    def whole(self, *shape):
        return np.floor(9 * self.unit(*shape)) - 4

    def knots(self, count, degree):
        """For `count` coefficients on [0, 1]."""
        return np.array([0] * (degree + 1) + sorted(self.unit(count - degree - 1)) + [1] * (degree + 1))

    def nets(self, *shape):
        """Ordinary and whole numbers, and numbers whose products underflow or nearly overflow."""
        ordinary = self.signed(*shape)
        return [ordinary, self.whole(*shape), ordinary * 2.0**-1060, ordinary * 2.0**-1000, ordinary * 2.0**900]

    def parameters(self):
        """An odd count, which fills no vector. Whole coefficients give ties at those of 27 and 53 bits."""
        special = [0, 1, 0.5, 0.25, 5e-324, 2.0**-540, 2.0**-53, 1 - ULP / 2, 0.5 + 2.0**-27, 0.75 + 2.0**-18]
        return np.array([*special, *around(0.5, 3), *self.unit(18), -0.375, 1.3])


def around(centre, count=8):
    """The doubles next to a number, and some that close in on it."""
    steps = [i * math.ulp(centre) for i in range(-count, count + 1)]
    return np.array([centre + step for step in steps] + [centre + 2.0 ** (-6 * i) for i in range(1, count - 2)])


def power_of_root(degree):
    """The monomial coefficients of (t - 3/4)^degree, which are exact."""
    return [math.comb(degree, i) * (-3) ** (degree - i) / 4 ** (degree - i) for i in range(degree + 1)]


def alternating(degree):
    """The Bernstein coefficients of (1 - 2t)^degree."""
    return np.array([(-1.0) ** i for i in range(degree + 1)])
