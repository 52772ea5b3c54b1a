"""The bases, and the space of polynomials that a shape's coefficients refer to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from lastbit.core.enums import Name
from lastbit.core.errors import InputError, shortened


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


CORNER_CUTTING_BASES = (Basis.WANG_BALL, Basis.DP, Basis.PRUNED)
WHOLE_LINE_BASES = (Basis.MONOMIAL, Basis.CHEBYSHEV, Basis.LEGENDRE)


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


def make_space(basis: str | None, degrees: tuple[int, ...], cuts: Cuts | None) -> Space:
    if cuts is None and isinstance(basis, str):
        return _shared_space(basis, degrees)
    return _new_space(basis, degrees, cuts)


def _new_space(basis: str | None, degrees: tuple[int, ...], cuts: Cuts | None = None) -> Space:
    parsed = Basis.BERNSTEIN if basis is None else Basis.parse(basis, "basis")
    if (cuts is None) == (parsed is Basis.PRUNED):
        raise InputError("is needed for the pruned basis, and goes with no other", "cuts")
    return Space(parsed, degrees, pruning=() if cuts is None else _parse_cuts(cuts, max(degrees)))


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
