"""The papers' a priori error bounds, in the form α|p| + β·Σ|cᵢφᵢ|. They assume that nothing underflows."""

from __future__ import annotations

from lastbit.core.spaces import Basis, Space
from lastbit.evaluation.method_table import Choice, Method

U = 2.0**-53


def gamma(n: int) -> float:
    return n * U / (1 - n * U)


def factors(choice: Choice, space: Space) -> tuple[float, float] | None:
    """(α, β) for parameters in [0, 1], or anywhere for monomials; None where no theorem gives them."""
    method, k, total = choice.method, choice.k, sum(space.degrees)
    tensor = len(space.degrees) == 2
    if method is Method.AUTO:
        return U, 0
    if space.triangular:
        return None
    if method in (Method.DE_CASTELJAU, Method.CORNER_CUTTING) and k == 1:
        return 0, gamma(3 * total)
    if method is Method.DE_CASTELJAU and tensor:
        return (U, gamma(3 * total + 4) ** 2) if k == 2 else None
    if method is Method.DE_CASTELJAU and total >= 2:
        return (
            (U, 2 * gamma(3 * total) ** 2) if k == 2 else (U + 3 * gamma(k) ** 2, _k_fold_multiplier(total, k) * U**k)
        )
    if method is Method.VS and k == 1:
        # The theorem is for the VS basis. Rounding a binomial and its product adds two roundings per variable.
        return 0, gamma(4 * total + tensor + 2 * len(space.degrees) * (space.basis is Basis.BERNSTEIN))
    if method is Method.VS:
        return U, 3 * sum(gamma(4 * n + 2) ** 2 for n in space.degrees)
    if method is Method.HORNER and k == 1:
        return 0, gamma(2 * total)
    if method is Method.HORNER and k == 2 and not tensor:
        return U, gamma(2 * total) ** 2
    return None


def _k_fold_multiplier(degree: int, k: int) -> int:
    """The leading term of Hermes's theorem 5.2, from the recurrence of his lemma 5.2."""
    totals = [0] * k
    for _ in range(degree):
        local = 3
        for level in range(k):
            before, totals[level] = totals[level], totals[level] + local
            local = 3 * before + 5 * (level + 1) * local
    return totals[-1]
