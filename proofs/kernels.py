"""The steps of the first stages, operation by operation. `steps` proves them, and `comparison` runs them."""

from proofs.machine import Machine, Pair
from proofs.script import Constant, Real


def _sum_with_product(m: Machine, a: Real, b: Real, c: Real) -> tuple[Real, Real, Real]:
    """fl(fl(ab) + c) and the errors of the product's and of c's share. The latter is TwoSum's own, and exact."""
    total = m.rounded(m.rounded(a * b) + c)
    product_part = m.rounded(total - c)
    return total, m.residual(a, b, -product_part), c - (total - product_part)


def nested(m: Machine, old: Pair, ratio: Pair, c: Pair, ratio_is_pair: bool) -> Pair:
    """evaluate/nested.hpp"""
    hi, of_product, of_coefficient = _sum_with_product(m, old.hi, ratio.hi, c.hi)
    error = m.rounded(of_product + m.rounded(of_coefficient + c.lo))
    if ratio_is_pair:
        error = m.mul_add(old.hi, ratio.lo, error)
    return Pair(hi, m.mul_add(old.lo, ratio.hi, error))


def on_offset(m: Machine, old: Pair, c: Pair, basis: Pair) -> Pair:
    """evaluate/pair_sums.hpp, and the sum in chebyshev.hpp. The difference is exact by Sterbenz's lemma."""
    following = m.mul_add(c.hi, basis.hi, old.hi)
    error = m.mul_add(c.hi, basis.lo, m.residual(c.hi, basis.hi, old.hi - following))
    return Pair(following, m.rounded(old.lo + m.mul_add(c.lo, basis.hi, error)))


def in_powers(m: Machine, lowered: Pair, t: Real, term: Pair, most_low: Constant) -> tuple[Pair, Real]:
    """evaluate/unit_powers.hpp: the new sum and the error caught. `lowered` is the old sum less the offset."""
    following = m.mul_add(lowered.hi, t, term.hi)
    error = m.residual(lowered.hi, t, term.hi - following)
    low = m.product_for_sum(lowered.lo, t) + m.rounded(error + term.lo)
    m.assume(low, most_low)
    return Pair(following, m.rounded(low)), error


def chebyshev(m: Machine, twice: Pair, last: Pair, before: Pair, mapped: bool, most_low: Constant) -> tuple[Pair, Real]:
    """evaluate/chebyshev.hpp on [-1, 1]: the next function and the errors caught."""
    product = m.two_prod(twice.hi, last.hi)
    m.assume(product.hi + -before.hi, 1 + 2 * most_low)
    difference = m.two_sum(product.hi, -before.hi)
    errors = m.rounded((m.mul_add(twice.lo, last.hi, product.lo) if mapped else product.lo) + difference.lo)
    low = m.product_for_sum(twice.hi, last.lo) + m.rounded(errors - before.lo)
    m.assume(low, most_low)
    return Pair(difference.hi, m.rounded(low)), errors


def plus_product(m: Machine, a: Pair, b: Pair, c: Pair) -> Pair:
    """ab + c, in splines/taylor.hpp and for the factor of evaluate/three_term.hpp."""
    return m.pair_sum(m.multiply(a, b), c)


def three_term(m: Machine, factor: Pair, last: Pair, constant: Pair, before: Pair) -> Pair:
    """evaluate/three_term.hpp: the next function."""
    return m.two_sum(*m.pair_sum(m.multiply(factor, last), -m.multiply(constant, before)))


def plus_term(m: Machine, old: Pair, c: Pair, function: Pair) -> Pair:
    """evaluate/three_term.hpp: the sum of the terms."""
    hi, of_product, of_sum = _sum_with_product(m, function.hi, c.hi, old.hi)
    error = m.mul_add(c.lo, function.hi, m.mul_add(c.hi, function.lo, m.rounded(of_product + of_sum)))
    return Pair(hi, m.rounded(old.lo + error))


def less_origin(m: Machine, less_first_limb: Pair, second_limb: Real, third_limb: Real) -> Pair:
    """evaluate/mapping.hpp"""
    second = m.two_sum(less_first_limb.hi, -second_limb)
    return Pair(second.hi, m.rounded(second.lo + m.rounded(less_first_limb.lo - third_limb)))


def complex_part(m: Machine, along: Pair, x: Pair, across: Pair, y: Real, c: Pair | None) -> Pair:
    """complex_values/horner.hpp. `c` is None where the coefficient's part is zero."""
    first, second = m.two_prod(along.hi, x.hi), m.two_prod(across.hi, y)
    total = m.two_sum(first.hi, second.hi)
    errors = m.rounded(m.mul_add(along.hi, x.lo, first.lo) + m.rounded(second.lo + total.lo))
    if c:
        total = m.two_sum(total.hi, c.hi)
        errors = m.rounded(errors + m.rounded(total.lo + c.lo))
    return Pair(total.hi, m.mul_add(along.lo, x.hi, m.mul_add(across.lo, y, errors)))


def cox_de_boor(m: Machine, left: Pair, rising: Pair, right: Pair, falling: Pair) -> Pair:
    """splines/pairs.hpp"""
    return m.pair_sum(m.multiply(left, rising), m.multiply(right, falling))


def vs_ratio(m: Machine, top: Pair, base: Pair) -> Pair:
    """methods/vs_frame.hpp. A correctly rounded quotient's remainder is exact."""
    q = m.rounded(m.over(top.hi, base.hi))
    remainder = top.hi - q * base.hi
    numerator = m.rounded((m.rounded(top.lo + remainder) if top.lo.expanded else remainder) - m.rounded(base.lo * q))
    return Pair(q, m.rounded(m.over(numerator, base.hi)))
