"""Double-double operations. Derivations: docs/bounds.md and docs/spline-bounds.md."""

from proofs import kernels
from proofs.catalogue import proof
from proofs.machine import HIGHER_ORDER, Machine, Pair
from proofs.script import ONE, ZERO, U

LARGE = 2**20


@proof(1 / 16, weights=((1, 1), (1, 3), (3, LARGE), (LARGE, 1), (LARGE, LARGE)))
def pair_product(m: Machine, weights: tuple[int, int]) -> None:
    j, k = weights
    (x, a), (y, b) = m.operand(j), m.operand(k)
    m.claim_weight(m.multiply(a, b), x * y, j + k + 1)


@proof(1 / 16, k=(1, LARGE))
def pair_times_double(m: Machine, k: int) -> None:
    (x, a), b = m.operand(k), m.within("b", 1)
    m.claim_weight(m.times_double(a, b), x * b, k + 1)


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


@proof(7 / 8)
def pair_plus_double(m: Machine) -> None:
    """Where the high parts' sum rounds, so that by Sterbenz's lemma the pair is at most twice the result, here 1."""
    x = m.within("x", 2 * (1 + 4 * U))
    m.claim(m.plus_double(m.two_sum(x, ZERO), ONE - x).sum - ONE, 3 * U**2 * HIGHER_ORDER)


@proof(1 / 4, pair=("top", "base"))
def vs_ratio(m: Machine, pair: str) -> None:
    """One operand is a double. Scaled so that the true ratio and the base's high part are 1."""
    low = m.within("low", U * (1 + 4 * U))
    top, base = (Pair(ONE - low, low), Pair(ONE, ZERO)) if pair == "top" else (Pair(ONE + low, ZERO), Pair(ONE, low))
    m.claim(kernels.vs_ratio(m, top, base).sum - ONE, 7 * U**2 * HIGHER_ORDER)
