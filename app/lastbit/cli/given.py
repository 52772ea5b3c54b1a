"""What the user gave, and what they should be told about how it was read."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from lastbit.cli.requests import without
from lastbit.core.errors import LastbitError, shortened
from lastbit.exact.numbers import exact_number
from lastbit.formats.any_file import Body

_WHOLE = re.compile(r"[+-]?\d{16,}\.?0*")
_HOW_TO_SAY_POWERS = "for plain powers c0 + c1*x + c2*x^2 + ..., say --basis monomial"


@dataclass
class Given:
    shape: str
    body: Body
    #: A polynomial's coefficients as they were written, where `body` has them rounded.
    written: list[str] = field(default_factory=list)
    #: Likewise its level.
    level: str | None = None
    #: The nets of a .bpt file or the splines of a drawing, each to stand in for the body's.
    patches: list[Body] = field(default_factory=list)
    #: The handle and layer of each of those splines.
    entities: list[Body] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: Whether the text says which coefficient is which.
    ordered: bool = False
    #: Whether `--exact` would be taken.
    can_be_exact: bool = True

    def exactly(self, body: Body) -> Body | None:
        """`body` with the coefficients and the level as they were written, if rounding changed any."""
        exact = body
        if any(map(differ, self.written, body.get("coefficients") or ())):
            exact = without(exact, "coefficients") | {"exact_coefficients": self.written}
        if self.level and body.get("level") is not None and differ(self.level, body["level"]):
            exact = without(exact, "level") | {"exact_level": self.level}
        return None if exact is body else exact

    def remarks(self, reply: Body, *warnings: str) -> list[str]:
        pairs = zip(self.written, self.body.get("coefficients") or (), strict=False)
        whole = next((text for text, double in pairs if _WHOLE.fullmatch(text) and differ(text, double)), None)
        found = reply.get("warnings") or []
        if whole:
            advice = "; say --exact to take the coefficients as written" if self.can_be_exact else ""
            rounded = f"{shortened(whole)} is no double and was rounded, so the results are another polynomial's"
            # The route says the same in terms of its fields.
            found = [rounded + advice, *(text for text in found if "exact_coefficients" not in text)]
        return [*(f"warning: {text}" for text in (*found, *warnings)), *self.notes]


def default_basis_note(shape: str, ordered: bool) -> list[str]:
    if shape not in ("polynomial", "bivariate", "curve", "surface"):
        return []
    if shape in ("curve", "surface"):
        return [f"note: read as the control points of a Bézier {shape} (--basis bernstein); --basis names another"]
    order = "" if ordered or shape == "bivariate" else ", or --highest-first if the constant comes last"
    powers = "for plain powers, say --basis monomial" if shape == "bivariate" else _HOW_TO_SAY_POWERS
    return [f"note: read as Bernstein coefficients (--basis bernstein); {powers}{order}"]


def differ(text: str, double: float) -> bool:
    try:
        return bool(exact_number(text) != exact_number(double))
    except LastbitError:
        return False
