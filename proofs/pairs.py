"""Double-double operations. Derivations: docs/bounds.md and docs/spline-bounds.md."""

from proofs.catalogue import proof
from proofs.machine import HIGHER_ORDER, Machine, Pair
from proofs.script import ONE, U

LARGE = 2**20


@proof(1 / 16, weights=((1, 1), (1, 3), (3, LARGE), (LARGE, LARGE)))
def pair_product(m: Machine, weights: tuple[int, int]) -> None:
    j, k = weights
    (x, a), (y, b) = m.operand(j), m.operand(k)
    m.claim_weight(m.multiply(a, b), x * y, j + k + 1)


@proof(1 / 16, k=(1, LARGE))
def pair_times_double(m: Machine, k: int) -> None:
    (x, a), b = m.operand(k), m.within("b", 1)
    product = m.two_prod(a.hi, b)
    m.claim_weight(Pair(product.hi, m.mul_add(a.lo, b, product.lo)), x * b, k + 1)


@proof(1 / 8, weights=((0, 1), (1, 0), (1, 1), (2, 1)))
def pair_quotient(m: Machine, weights: tuple[int, int]) -> None:
    """Exact pairs, but for the dividend of weight 2, which is a periodic spline's."""
    j, k = weights
    quotient = m.quotient_of_one(j, k, exact=j < 2)
    m.claim_weight(quotient, ONE, j + k + 2)
    if j < 2:
        m.show(quotient.sum - ONE, (21 if j + k == 1 else 25) * U**2 * HIGHER_ORDER)


@proof(1 / 4, k=(1, LARGE), term=("first", "second"))
def pair_sum(m: Machine, k: int, term: str) -> None:
    (x, a), (y, b) = m.operand(k, term == "first"), m.operand(k, term == "second")
    m.claim_weight(m.pair_sum(a, b), x + y, k + 1)


@proof(1 / 2)
def third_coordinate(m: Machine) -> None:
    """Where the second subtraction rounds, so that by Sterbenz's lemma 1 - s is at most twice the result, here 1."""
    one_less_s = m.within("rest", 2 * (1 + 4 * U))
    first = m.two_sum(one_less_s, ONE * 0)
    second = m.two_sum(first.hi, ONE - one_less_s)
    m.claim(m.two_sum(second.hi, m.rounded(first.lo + second.lo)).sum - ONE, 4 * U**2)
