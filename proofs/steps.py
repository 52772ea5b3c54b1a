"""One step of each first stage.

For fixed relative roundings a step is linear in the terms that it adds. So it is proved for each `term` alone, on the
scale 1, and its error on the sum of their scales follows by the triangle inequality.
"""

from fractions import Fraction

from proofs import kernels
from proofs.catalogue import proof
from proofs.machine import HIGHER_ORDER, Machine, Pair
from proofs.pairs import LARGE
from proofs.script import ONE, ZERO, U


@proof(1 / 64, kind=("monomial", "bernstein", "mapped"), k=(3, LARGE), term=("sum", "coefficient"))
def nested_step(m: Machine, kind: str, k: int, term: str) -> None:
    """What the step adds to the error that the sum brought, and the new weight."""
    k = k if term == "sum" else 3
    ratio_weight = {"monomial": 0, "bernstein": 3, "mapped": 4}[kind]
    growth, added = (6, 6 * k + 107) if kind == "mapped" else (5, 5 * k + 56)
    (x, old), (q, ratio) = m.operand(k, term == "sum"), m.operand(ratio_weight)
    a, c = m.operand(3, term == "coefficient")
    new = kernels.nested(m, old, ratio, c, ratio_is_pair=kind != "monomial")
    m.show(new.sum - (old.sum * q + a), added * U**2 * HIGHER_ORDER)
    m.claim_weight(new, x * q + a, k + growth)


@proof(1 / 4, weights=((1, 8), (1000, 1000), (1, LARGE)), term=("sum", "low", "product"))
def offset_step(m: Machine, weights: tuple[int, int], term: str) -> None:
    """The terms are the new partial sum before its rounding, at most 5.1 M; the low part; and the product."""
    j, k = weights
    (x, c), (y, basis) = m.operand(j, term == "product"), m.operand(k)
    old = Pair(m.within("sum", 5.1 * (term == "sum")) - c.hi * basis.hi, m.within("low", U * (term == "low")))
    new = kernels.on_offset(m, old, c, basis)
    low = Fraction({"sum": 5.1, "low": 1, "product": j + k + 1}[term])
    added = {"sum": 22, "low": 0, "product": 3 * j * j + 3 * k * k + j * k + 3 * (j + k) + 5}[term]
    m.claim(new.sum - (old.sum + x * y), (added + low) * U**2 * HIGHER_ORDER)
    m.show(new.lo, low * U * HIGHER_ORDER)


@proof(1 / 8, terms=(2, 128))
def power_step(m: Machine, terms: int) -> None:
    """With B = 1. Both differences are exact by Sterbenz's lemma."""
    m.binary = True
    w, offset = Fraction(5.1) * U, 6
    high, t = m.within("high", Fraction(1.0625)), m.within("t", 1)
    low, rest = m.within("low", 2 * terms * w), m.within("rest", 2 * terms * w)
    raised = m.within("partial", Fraction(1.0625)) + offset - high * t
    new, error = kernels.in_powers(m, Pair(high, low), t, Pair(raised, rest), 2 * terms * w)
    m.claim(new.sum - ((high + low) * t + raised + rest), (Fraction(2.2) + 6 * terms) * U * w)
    m.show(error, w)
    m.show(new.hi - offset, 1.1)


@proof(1 / 4, mapped=(False, True), terms=(2, 401))
def chebyshev_step(m: Machine, mapped: bool, terms: int) -> None:
    """That the new parts are at most 1 + L and L is the induction's to show."""
    most = Fraction(5 if mapped else 3, 2) * terms**2 * U
    last, before = (Pair(m.within("hi", 1 + 2 * most), m.within("low", most)) for _ in range(2))
    twice = Pair(m.within("twice", 2), m.within("twice_low", 2 * U * mapped))
    new, errors = kernels.chebyshev(m, twice, last, before, mapped, most)
    added = 13 * U + 7 * most if mapped else 6 * U + 4 * most
    m.claim(new.sum - (twice.sum * last.sum - before.sum), added * U * HIGHER_ORDER)
    m.show(errors, (5 if mapped else 3) * U * HIGHER_ORDER)


@proof(1 / 4, term=("slope", "shift"))
def three_term_factor(m: Machine, term: str) -> None:
    """A t + B has weight 9, for a mapped t of weight 6."""
    (a, slope), (t, parameter), (b, shift) = m.operand(1, term == "slope"), m.operand(6), m.operand(1, term == "shift")
    m.claim_weight(kernels.plus_product(m, slope, parameter, shift), a * t + b, 9 if term == "slope" else 2)


@proof(1 / 16, term=("last", "before"))
def three_term_step(m: Machine, term: str) -> None:
    """The step's own error, from normalised pairs."""
    (w, factor), (c, constant) = m.operand(9), m.operand(1)
    (f, last), (g, before) = (m.operand(1, term == name, exact=True) for name in ("last", "before"))
    new = kernels.three_term(m, factor, last, constant, before)
    m.claim(new.sum - (w * f - c * g), 3 * (12 if term == "last" else 4) ** 2 * U**2)


@proof(1 / 64, k=(3, LARGE), term=("sum", "product"))
def three_term_sum(m: Machine, k: int, term: str) -> None:
    """Adding a term raises the weight by at most 5."""
    (x, old), (f, last), (a, c) = m.operand(k, term == "sum"), m.operand(1, exact=True), m.operand(1, term == "product")
    m.claim_weight(kernels.plus_term(m, old, c, last), x + a * f, k + 5 if term == "sum" else 6)


@proof(1 / 8)
def mapped_parameter(m: Machine) -> None:
    """With x - z = 1. No double is nearer to z than its first limb, so the rest is at most 1."""
    rest = m.within("rest", 1)
    second_limb = m.rounded(rest)
    third_limb = m.rounded(rest - second_limb)
    difference = kernels.less_origin(m, m.two_sum(ONE + rest, ZERO), second_limb, third_limb)
    m.show(difference.sum - ONE, 8 * U**2 * HIGHER_ORDER)
    s, scale = m.operand(1)
    m.claim_weight(m.multiply(difference, scale), s, 6)


@proof(1 / 16, k=(1, LARGE), term=("along", "across", "coefficient"), adds=(True, False))
def complex_step(m: Machine, k: int, term: str, adds: bool) -> None:
    """One part. `adds` is false where the coefficient's part is zero."""
    if term == "coefficient" and not adds:
        term = "across"
    (_, along), (_, across) = (m.operand(k, term == name, exact=True) for name in ("along", "across"))
    (_, x), y, (a, c) = m.operand(1, exact=True), m.within("y", 1), m.operand(1, term == "coefficient")
    new = kernels.complex_part(m, along, x, across, y, c if adds else None)
    carried = 0 if term == "coefficient" else k
    m.claim(new.sum - (along.sum * x.sum + across.sum * y + a), (4 * carried + 30) * U**2 * HIGHER_ORDER)
    m.show(new.lo, (carried + 4) * U * HIGHER_ORDER)


@proof(1 / 4, k=(7, 7000), term=("rising", "falling"))
def spline_step(m: Machine, k: int, term: str) -> None:
    """A level adds 7 to the weight. The ratios have weight 5 at most, by `pair_quotient`."""
    (f, left), (g, right) = m.operand(k, term == "rising"), m.operand(k, term == "falling")
    (r, rising), (s, falling) = m.operand(5), m.operand(5)
    m.claim_weight(kernels.cox_de_boor(m, left, rising, right, falling), f * r + g * s, k + 7)


@proof(1 / 4, k=(1, 25), term=("sum", "coefficient"))
def taylor_step(m: Machine, k: int, term: str) -> None:
    """A step adds 4 to the weight."""
    (x, old), (t, offset), (a, c) = m.operand(k, term == "sum"), m.operand(2), m.operand(1, term == "coefficient")
    m.claim_weight(kernels.plus_product(m, old, offset, c), x * t + a, k + 4 if term == "sum" else 2)
