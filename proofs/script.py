"""Records arithmetic as a Gappa script.

Each number is kept as it was written and as an expanded polynomial. The expansions only become hints, and Gappa checks
that each hint is an identity, so a fault in them cannot make a false claim pass.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

U = Fraction(1, 2**53)

Monomial = tuple[str, ...]
Polynomial = dict[Monomial, Fraction]
Constant = Fraction | float


def literal(number: Constant) -> str:
    top, bottom = Fraction(number).as_integer_ratio()
    assert bottom & (bottom - 1) == 0, "constants are binary fractions"
    return str(top) if bottom == 1 else f"{top}b-{bottom.bit_length() - 1}"


def total(terms: list[str]) -> str:
    """A balanced sum, which Gappa bounds in fewer steps than a chain."""
    if len(terms) < 2:
        return terms[0] if terms else "0"
    return f"({total(terms[: len(terms) // 2])} + {total(terms[len(terms) // 2 :])})"


def written(polynomial: Polynomial) -> str:
    return total([" * ".join(([] if c == 1 and m else [f"({literal(c)})"]) + list(m)) for m, c in polynomial.items()])


@dataclass(frozen=True, eq=False)
class Real:
    """A real number. Its operators are exact; `Script.rounded` rounds."""

    text: str
    expanded: Polynomial
    cancels: bool = False

    @staticmethod
    def of(x: "Real | Constant") -> "Real":
        return x if isinstance(x, Real) else Real(f"({literal(x)})", {(): Fraction(x)} if x else {})

    def __neg__(self) -> "Real":
        return Real(f"(-{self.text})", {m: -c for m, c in self.expanded.items()}, self.cancels)

    def __add__(self, other: "Real | Constant") -> "Real":
        return self._plus(Real.of(other), "+", 1)

    def __sub__(self, other: "Real | Constant") -> "Real":
        return self._plus(Real.of(other), "-", -1)

    def __mul__(self, factor: "Real | Constant") -> "Real":
        other = Real.of(factor)
        terms: Polynomial = defaultdict(Fraction)
        for m, c in self.expanded.items():
            for n, d in other.expanded.items():
                terms[tuple(sorted(m + n))] += c * d
        return Real(
            f"({self.text} * {other.text})", {m: c for m, c in terms.items() if c}, self.cancels | other.cancels
        )

    def _plus(self, other: "Real", symbol: str, sign: int) -> "Real":
        terms, cancels = dict(self.expanded), self.cancels | other.cancels
        for m, c in other.expanded.items():
            cancels |= terms.get(m, 0) * c * sign < 0
            terms[m] = terms.get(m, 0) + c * sign
        return Real(f"({self.text} {symbol} {other.text})", {m: c for m, c in terms.items() if c}, cancels)


ZERO, ONE = Real.of(0), Real.of(1)


class Script:
    """One theorem. `tightening` multiplies the bound under test; at 1 the claim is the one that the docs make."""

    def __init__(self, fma: bool, tightening: Fraction) -> None:
        self.fma, self.tightening = fma, tightening
        # Set where the scale is a power of two, to use Gappa's own rounding to 53 bits in place of x(1 + e).
        self.binary = False
        self._names: dict[str, str] = {}
        self._sizes: set[str] = set()
        self._hypotheses: list[str] = []
        self._goals: list[str] = []
        self._hints: dict[str, str] = {}
        self._count = 0

    def variable(self, stem: str) -> Real:
        self._count += 1
        name = f"{stem}{self._count}"
        return Real(name, {(name,): Fraction(1)})

    def between(self, stem: str, low: Constant, high: Constant) -> Real:
        if low == high:
            return Real.of(low)
        x = self.variable(stem)
        self._hypotheses.append(f"{x.text} in [{literal(low)}, {literal(high)}]")
        return x

    def within(self, stem: str, bound: Constant) -> Real:
        return self.between(stem, -bound, bound)

    def size(self, stem: str) -> Real:
        """Any nonnegative number in the range of doubles."""
        x = self.variable(stem)
        self._hypotheses.append(f"{x.text} in [0, 1b1024]")
        self._sizes.add(x.text)
        return x

    def named(self, x: Real) -> Real:
        if x.text.isidentifier():
            return x
        name = self._names.setdefault(x.text, f"v{len(self._names)}")
        if x.cancels:
            self._hints[name] = written(x.expanded)
        return Real(name, x.expanded)

    def rounding_error(self, x: Real) -> Real:
        if not x.expanded:
            return ZERO
        x, error = self.named(x), self.variable("d")
        amount = f"rnd({x.text}) - {x.text}" if self.binary else f"{x.text} * {self.within('e', U).text}"
        self._hypotheses.append(f"{error.text} = {amount}")
        return error

    def rounded(self, x: Real) -> Real:
        return self.named(self.named(x) + self.rounding_error(x)) if x.expanded else ZERO

    def assume(self, x: Real, bound: Constant) -> None:
        self._hypotheses.append(f"|{self.named(x).text}| <= {literal(bound)}")

    def show(self, x: Real, bound: Constant) -> None:
        self._goals.append(f"|{self.named(x).text}| <= {literal(bound)}")

    def claim(self, x: Real, bound: Constant) -> None:
        """As `show`, for the bound under test."""
        self.show(x, Fraction(bound) * self.tightening)

    def claim_radius(self, error: Real, radius: Real) -> None:
        """|error| <= radius, whatever the sizes. The hint gathers what multiplies each product of sizes."""
        for room in (radius * self.tightening - error, radius * self.tightening + error):
            groups: dict[Monomial, Polynomial] = defaultdict(dict)
            for m, c in room.expanded.items():
                groups[tuple(x for x in m if x in self._sizes)][tuple(x for x in m if x not in self._sizes)] = c
            name = self.named(room).text
            self._hints[name] = total([" * ".join([*sizes, f"({written(rest)})"]) for sizes, rest in groups.items()])
            self._goals.append(f"{name} >= 0")

    def text(self) -> str:
        lines = ["@rnd = float<53, ne>;"] if self.binary else []
        lines += [f"{name} = {text};" for text, name in self._names.items()]
        lines += ["{ " + "\n  /\\ ".join(self._hypotheses), "  -> " + "\n  /\\ ".join(self._goals) + " }"]
        return "\n".join(lines + [f"{name} -> {form};" for name, form in self._hints.items()]) + "\n"
