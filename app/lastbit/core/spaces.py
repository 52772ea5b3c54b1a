"""The bases, and the space of polynomials that a shape's coefficients refer to."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from lastbit.core.arrays import doubles
from lastbit.core.enums import Name
from lastbit.core.errors import InputError, LimitError, shortened


class Basis(Name):
    """The functions that coefficients multiply."""

    BERNSTEIN = "bernstein"
    MONOMIAL = "monomial"
    VS = "vs"
    CHEBYSHEV = "chebyshev"
    LEGENDRE = "legendre"
    WANG_BALL = "wang_ball"
    DP = "dp"
    PRUNED = "pruned"
    HERMITE = "hermite"
    HERMITE_E = "hermite_e"
    LAGUERRE = "laguerre"
    CHEBYSHEV_U = "chebyshev_u"
    GEGENBAUER = "gegenbauer"
    JACOBI = "jacobi"


CORNER_CUTTING_BASES = (Basis.WANG_BALL, Basis.DP, Basis.PRUNED)
#: Only a polynomial in one variable takes these.
FURTHER_FAMILIES = (Basis.HERMITE, Basis.HERMITE_E, Basis.LAGUERRE, Basis.CHEBYSHEV_U, Basis.GEGENBAUER, Basis.JACOBI)
THREE_TERM_BASES = (Basis.CHEBYSHEV, Basis.LEGENDRE, *FURTHER_FAMILIES)
WHOLE_LINE_BASES = (Basis.MONOMIAL, *THREE_TERM_BASES)
# Each parameter's default, if it has one, and what it must exceed.
_PARAMETERS: dict[Basis, dict[str, tuple[float | None, float]]] = {
    Basis.LAGUERRE: {"alpha": (0.0, -1.0)},
    Basis.GEGENBAUER: {"alpha": (None, -0.5)},
    Basis.JACOBI: {"alpha": (None, -1.0), "beta": (None, -1.0)},
}
_PARAMETER_SIZES = 1e-30, 1e15


class Cut(IntEnum):
    """A cutting function, numbered as the kernels expect."""

    ZERO = 0
    ONE = 1
    PARAMETER = 2
    HALF = 3


Cuts = Sequence[Sequence[str | int]]
_CUT_NAMES = {"0": Cut.ZERO, "1": Cut.ONE, "t": Cut.PARAMETER}


@dataclass(frozen=True)
class Space:
    """A basis and a degree per variable. A triangle has one degree and two variables."""

    basis: Basis
    degrees: tuple[int, ...]
    triangular: bool = False
    pruning: tuple[bytes, ...] = ()
    alpha: float | None = None
    beta: float | None = None

    @property
    def variables(self) -> int:
        return 2 if self.triangular else len(self.degrees)

    @property
    def terms(self) -> int:
        n = self.degrees[0]
        if self.triangular:
            return (n + 1) * (n + 2) // 2
        return (n + 1) * (self.degrees[1] + 1 if len(self.degrees) == 2 else 1)

    @property
    def cuts(self) -> Cuts | None:
        """The `cuts` that make this space."""
        return [["01t"[cut] for cut in stage] for stage in self.pruning] if self.basis is Basis.PRUNED else None

    def stages(self, degree: int) -> tuple[bytes, ...]:
        """The cuts of stages 1 to `degree`; none for a basis that is no corner-cutting system."""
        return (
            _standard_stages(self.basis, degree) if self.basis in (Basis.WANG_BALL, Basis.DP) else self.pruning[:degree]
        )


def make_space(
    basis: str | None,
    degrees: tuple[int, ...],
    cuts: Cuts | None,
    alpha: float | None = None,
    beta: float | None = None,
) -> Space:
    if cuts is None and alpha is None and beta is None and isinstance(basis, str):
        return _shared_space(basis, degrees)
    return _new_space(basis, degrees, cuts, alpha, beta)


def _new_space(
    basis: str | None,
    degrees: tuple[int, ...],
    cuts: Cuts | None = None,
    alpha: float | None = None,
    beta: float | None = None,
) -> Space:
    parsed = Basis.BERNSTEIN if basis is None else Basis.parse(basis, "basis")
    if (cuts is None) == (parsed is Basis.PRUNED):
        raise InputError("is needed for the pruned basis, and goes with no other", "cuts")
    pruning = () if cuts is None else _parse_cuts(cuts, max(degrees))
    return Space(parsed, degrees, False, pruning, _parameter(parsed, "alpha", alpha), _parameter(parsed, "beta", beta))


def _parameter(basis: Basis, name: str, given: float | None) -> float | None:
    if name not in _PARAMETERS.get(basis, ()):
        if given is not None:
            takers = ", ".join(each for each, own in _PARAMETERS.items() if name in own)
            raise InputError(f"goes only with {takers}, not with the {basis} basis", name)
        return None
    default, below = _PARAMETERS[basis][name]
    if given is None and default is None:
        raise InputError(f"is needed for the {basis} basis", name)
    array = doubles(default if given is None else given, name)  # type: ignore[arg-type]
    if array.ndim or not below < array < math.inf or (basis is Basis.GEGENBAUER and array == 0):
        other = ", and not 0" if basis is Basis.GEGENBAUER else ""
        raise InputError(f"must be one finite number above {below:g}{other}, for the {basis} basis", name)
    least, most = _PARAMETER_SIZES
    if array != 0 and not least <= abs(array) <= most:
        raise LimitError(f"its size is past the limits of {least:g} and {most:g}", name)
    return float(array) + 0.0


_shared_space = lru_cache(maxsize=256)(_new_space)


def _parse_cuts(cuts: Cuts, degree: int) -> tuple[bytes, ...]:
    if len(cuts) != degree:
        raise InputError(f"degree {degree} needs {degree} stages, not {len(cuts)}", "cuts")
    stages = []
    for i, stage in enumerate(cuts):
        if not hasattr(stage, "__len__") or len(stage) != i + 1:
            raise InputError(f"this stage must be a list of {i + 1} cuts", "cuts", i)
        names = [str(cut).strip().lower() for cut in stage]
        for j, name in enumerate(names):
            if name not in _CUT_NAMES:
                raise InputError(f"a cut is '0', '1' or 't', not '{shortened(name)}'", "cuts", i, j)
        stages.append(bytes(_CUT_NAMES[name] for name in names))
    return tuple(stages)


@lru_cache(maxsize=8)
def _standard_stages(basis: Basis, degree: int) -> tuple[bytes, ...]:
    """Equations 8 to 13 of Delgado and Peña, "Accurate evaluation of Bézier curves and surfaces"."""
    zero, one, t, half = (bytes([cut]) for cut in Cut)

    def wang_ball(i: int) -> bytes:
        return zero * ((i - 1) // 2) + t * (2 - i % 2) + one * ((i - 1) // 2)

    def dp(i: int) -> bytes:
        return t if i == 1 else t + one * (i // 2 - 1) + half * (i % 2) + zero * (i // 2 - 1) + t

    return tuple(map(wang_ball if basis is Basis.WANG_BALL else dp, range(1, degree + 1)))


def triangle_indices(degree: int) -> list[tuple[int, int]]:
    """The powers (j, k) of s and t, in the order of a triangle's control points."""
    return [(j, k) for k in range(degree + 1) for j in range(degree - k + 1)]
