"""A machine that runs the models on numbers, and rounds as the processor does."""

from fractions import Fraction

from proofs.machine import Machine, Pair
from proofs.script import ZERO, Constant, Real


def value(x: Real) -> Fraction:
    return x.expanded.get((), Fraction(0))


def size(x: Real) -> Real:
    return Real.of(abs(value(x)))


class Doubles(Machine):
    def named(self, x: Real) -> Real:
        return Real.of(value(x))

    def within(self, stem: str, bound: Constant) -> Real:
        """Only the roundings of radii come here."""
        return ZERO

    def rounding_error(self, x: Real) -> Real:
        return Real.of(Fraction(float(value(x))) - value(x))

    def over(self, a: Real, b: Real) -> Real:
        """Rounded already, as a `Real` holds only binary fractions."""
        return Real.of(float(value(a) / value(b)))

    def split(self, x: Real) -> Pair:
        return self._with_error(x)

    def rounded_with_size(self, x: Real) -> tuple[Real, Real]:
        return self.rounded(x), size(self.rounded(x))

    def assume(self, x: Real, bound: Constant) -> None:
        assert abs(value(x)) <= bound, "a sample breaks a model's hypothesis"
