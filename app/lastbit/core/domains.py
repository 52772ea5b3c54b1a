"""A polynomial's domain and window, as NumPy has them: the one is mapped onto the other, exactly."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lastbit.core.arrays import interval_of
from lastbit.core.errors import InputError, renamed
from lastbit.core.spaces import WHOLE_LINE_BASES, Basis

Ends = tuple[float, float]


def default_window(basis: Basis) -> Ends:
    return (-1.0, 1.0) if basis in WHOLE_LINE_BASES and basis is not Basis.LAGUERRE else (0.0, 1.0)


def checked_domain(
    basis: Basis, domain: ArrayLike | None, window: ArrayLike | None
) -> tuple[Ends, Ends] | tuple[None, None]:
    if domain is None:
        if window is not None:
            raise InputError("goes only with a domain", "window")
        return None, None
    return _ends(domain, "domain"), default_window(basis) if window is None else _ends(window, "window")


def _ends(given: ArrayLike, name: str) -> Ends:
    with renamed(1, name):
        start, end = interval_of(given)
    if start == end:
        raise InputError(f"is empty: both its ends are {start!r}", name)
    return start + 0.0, end + 0.0
