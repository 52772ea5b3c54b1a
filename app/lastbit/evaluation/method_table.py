"""The table of evaluation methods. It feeds validation, dispatch, work estimates, `/v1/info` and the docs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from lastbit.core import native
from lastbit.core.arrays import whole_number
from lastbit.core.enums import Name
from lastbit.core.errors import InputError, LimitError
from lastbit.core.spaces import CORNER_CUTTING_BASES, Basis, Space


class Method(Name):
    """How to evaluate. `auto` is correctly rounded; the others are the published algorithms, with running bounds."""

    AUTO = "auto"
    DE_CASTELJAU = "de_casteljau"
    VS = "vs"
    VS_DOUBLE_DOUBLE = "vs_double_double"
    BERNSTEIN_FOURIER = "bernstein_fourier"
    HORNER = "horner"
    CLENSHAW = "clenshaw"
    CORNER_CUTTING = "corner_cutting"


@dataclass(frozen=True)
class Algorithm:
    """A named method: what it takes, the kernel that runs it, and what it costs."""

    method: Method
    bases: tuple[Basis, ...]
    folds: range
    kernel: native.Algorithm
    #: Nanoseconds a point, roughly, for one polynomial of degree n in k-fold precision.
    cost: Callable[[int, int], float]
    triangular: bool = False
    highest_degree: int = 100_000

    def fits(self, space: Space) -> bool:
        return space.basis in self.bases and space.triangular == self.triangular

    def __str__(self) -> str:
        first, last = self.folds[0], self.folds[-1]
        return f"{self.method} (k = {first if first == last else f'{first} to {last}'})"


_Kernel = native.Algorithm
_BERNSTEIN, _VS = (Basis.BERNSTEIN,), (Basis.BERNSTEIN, Basis.VS)
_ORTHOGONAL = (Basis.CHEBYSHEV, Basis.LEGENDRE)
_VS_DEGREE = native.LARGEST_UNSCALED_DEGREE

ALGORITHMS = (
    Algorithm(Method.DE_CASTELJAU, _BERNSTEIN, range(1, 9), _Kernel.corner_cutting, lambda n, k: 0.4 * (n * k) ** 2),
    Algorithm(Method.DE_CASTELJAU, _BERNSTEIN, range(1, 3), _Kernel.triangle, lambda n, k: 0.2 * n**3 * k, True),
    Algorithm(Method.VS, _VS, range(1, 3), _Kernel.vs, lambda n, k: 2 * n * k, highest_degree=_VS_DEGREE),
    Algorithm(
        Method.VS_DOUBLE_DOUBLE, _VS, range(2, 3), _Kernel.vs_double_double, lambda n, k: 6 * n, False, _VS_DEGREE
    ),
    Algorithm(Method.BERNSTEIN_FOURIER, _BERNSTEIN, range(1, 2), _Kernel.fourier, lambda n, k: 10 * n),
    Algorithm(Method.HORNER, (Basis.MONOMIAL,), range(1, 9), _Kernel.horner, lambda n, k: 0.5 * 2**k * (n + k)),
    Algorithm(Method.CLENSHAW, _ORTHOGONAL, range(1, 3), _Kernel.clenshaw, lambda n, k: 2 * n * k),
    Algorithm(
        Method.CORNER_CUTTING,
        CORNER_CUTTING_BASES,
        range(1, 3),
        _Kernel.corner_cutting,
        lambda n, k: 0.3 * (n * k) ** 2,
    ),
)


@dataclass(frozen=True)
class Choice:
    """An algorithm and its precision; without an algorithm, `auto`."""

    algorithm: Algorithm | None = None
    k: int = 1

    @property
    def method(self) -> Method:
        return self.algorithm.method if self.algorithm else Method.AUTO

    def seconds_per_value(self, space: Space) -> float:
        """A rough time on one core, for a value that the first stage of `auto` settles."""
        degrees = space.degrees
        if self.algorithm:
            passes = zip(degrees, (1, degrees[0] + 1), strict=False)
            return sum(count * self.algorithm.cost(n + 1, self.k) for n, count in passes) * 1e-9
        per_term = 0.5 if space.basis in (Basis.BERNSTEIN, Basis.VS, Basis.MONOMIAL) else 3
        cuts = sum(n * n for n in degrees) if space.basis in CORNER_CUTTING_BASES else 0
        return (space.terms * per_term + cuts * (1 if space.basis is Basis.PRUNED else 0.2)) * 1e-9


AUTO = Choice()


def choices_for(space: Space) -> Iterator[Choice]:
    """Every method and k that fits, `auto` first."""
    yield AUTO
    for algorithm in ALGORITHMS:
        if algorithm.fits(space) and max(space.degrees) <= algorithm.highest_degree:
            yield from (Choice(algorithm, k) for k in algorithm.folds)


def choose(space: Space, method: str | None, k: int | None) -> Choice:
    """What `method` and `k` ask for, or a refusal that lists what would fit."""
    wanted = Method.AUTO if method is None else Method.parse(method, "method")
    if wanted is Method.AUTO and k is None:
        return AUTO
    fitting = [algorithm for algorithm in ALGORITHMS if algorithm.fits(space)]
    subject = "a triangle" if space.triangular else f"the {space.basis} basis"
    offer = f"{subject} takes {', '.join(['auto (no k)', *map(str, fitting)])}"
    if wanted is Method.AUTO:
        raise InputError(f"auto is correctly rounded and has no k; {offer}", "k")
    algorithm = next((algorithm for algorithm in fitting if algorithm.method is wanted), None)
    if algorithm is None:
        bases = next(algorithm.bases for algorithm in ALGORITHMS if algorithm.method is wanted)
        needs = "is not for triangles" if space.triangular else f"needs the basis {' or '.join(bases)}"
        raise InputError(f"{wanted} {needs}; {offer}", "method")
    folds = algorithm.folds[0] if k is None else whole_number(k, "k")
    if folds not in algorithm.folds:
        raise InputError(f"{wanted} has no k = {folds}; {offer}", "k")
    if max(space.degrees) > algorithm.highest_degree:
        message = f"degree {max(space.degrees):,} is past {wanted}'s limit of {algorithm.highest_degree:,}; use auto"
        raise LimitError(message, "method")
    return Choice(algorithm, folds)
