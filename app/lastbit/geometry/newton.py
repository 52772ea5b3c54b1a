"""The Newton iterations of Hermes's chapter 6, for study. Unlike `roots` and `intersect`, they prove nothing."""

from __future__ import annotations

from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from lastbit.core import native
from lastbit.core.arrays import finite_numbers, frozen, nonnegative, whole_number
from lastbit.core.enums import Name
from lastbit.core.errors import InputError, LimitError
from lastbit.core.given_coefficients import refuse_polynomial_object
from lastbit.core.runtime import in_standard_mode
from lastbit.core.settings import check_degree
from lastbit.core.spaces import Basis
from lastbit.geometry.curve_batch import planar_points

MOST_ITERATIONS = 1000


class Variant(Name):
    """What is compensated: nothing, the residual, or the derivative too."""

    BASIC = "basic"
    ACCURATE = "accurate"
    FULL = "full"


class NewtonRoot(NamedTuple):
    """The `value` at which `newton_root` stopped, after this many `iterations`.

    >>> found = newton_root([-2, 0, 1], 1.0, "monomial")
    >>> found.value, found.converged
    (1.4142135623730951, True)
    """

    value: float
    iterations: int
    #: Whether the last step was within the tolerance. It proves nothing.
    converged: bool
    #: At `value`.
    condition_number: float


class NewtonIntersection(NamedTuple):
    """The `s` and `t` at which `newton_intersection` stopped.

    `iterations`, `converged` and `condition_number` are as in a `NewtonRoot`.

    >>> found = newton_intersection([[0, 0], [4, 4]], [[0, 1], [2, 1]], [0.1, 0.9])
    >>> found.s, found.t, found.converged
    (0.25, 0.5, True)
    """

    s: float
    t: float
    iterations: int
    converged: bool
    condition_number: float


@in_standard_mode
def newton_root(
    coefficients: ArrayLike,
    start: float,
    basis: str | None = "bernstein",
    variant: str | None = "full",
    *,
    max_iterations: int | None = 100,
    tolerance: float | None = 1e-15,
) -> NewtonRoot:
    """Newton's iteration for the polynomial with these `coefficients`, in the `basis` "bernstein" or "monomial".

    It goes from `start` until a step is no larger than `tolerance` or is not finite, for at most `max_iterations`. The
    `variant` compensates nothing ("basic"), the residual ("accurate") or the derivative too ("full"). It proves
    nothing; `Polynomial.roots` does.

    >>> newton_root([-2, 0, 1], 1.0, "monomial").value
    1.4142135623730951
    """
    refuse_polynomial_object(coefficients, "coefficients")
    numbers = frozen(coefficients, "coefficients", "[i]")
    check_degree(len(numbers) - 1, "max_root_degree", "coefficients")
    parsed = Basis.BERNSTEIN if basis is None else Basis.parse(basis, "basis")
    if parsed not in (Basis.BERNSTEIN, Basis.MONOMIAL):
        raise InputError("Newton's iteration takes the bernstein and monomial bases", "basis")
    (first,) = finite_numbers(start, "start", (), "one number")
    options = _options(variant, max_iterations, tolerance)
    value, _, *rest = native.newton_root(parsed is Basis.BERNSTEIN, numbers, first, *options)
    return NewtonRoot._make((value, *rest))


@in_standard_mode
def newton_intersection(
    first: Any,
    second: Any,
    start: ArrayLike,
    variant: str | None = "full",
    *,
    max_iterations: int | None = 100,
    tolerance: float | None = 1e-15,
) -> NewtonIntersection:
    """Newton's iteration for the planar Bézier curves `first` and `second` to meet, from `start` = (s, t).

    `variant`, `max_iterations` and `tolerance` are as for `newton_root`. It proves nothing; `Curve.intersect` does.

    >>> newton_intersection([[0, 0], [1, 2], [2, 0]], [[0, 0.75], [2, 0.75]], [0.1, 0.1])[:2]
    (0.25, 0.25)
    """
    a, b = planar_points(first, "first"), planar_points(second, "second")
    s, t = finite_numbers(start, "start", (2,), "two numbers")
    return NewtonIntersection(*native.newton_intersection(a, b, s, t, *_options(variant, max_iterations, tolerance)))


def _options(variant: str | None, max_iterations: int | None, tolerance: float | None) -> tuple[int, int, float]:
    most = 100 if max_iterations is None else whole_number(max_iterations, "max_iterations")
    if most > MOST_ITERATIONS:
        raise LimitError(f"{most:,} is past the limit of {MOST_ITERATIONS:,}", "max_iterations")
    chosen = Variant.FULL if variant is None else Variant.parse(variant, "variant")
    return list(Variant).index(chosen), most, 1e-15 if tolerance is None else nonnegative(tolerance, "tolerance")
