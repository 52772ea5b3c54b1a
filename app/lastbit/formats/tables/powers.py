"""Names such as `x^2`, `x` and `1`, which say that the numbers beside them multiply powers."""

from __future__ import annotations

import re

from lastbit.core.errors import InputError, LimitError, shortened

LARGEST_POWER = 10_000
VARIABLES = "xtsuzXTZ"
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_POWER = re.compile(r"([A-Za-z])(?: ?\^ ?[{(]?([0-9]+)[})]?)?")
_CONSTANTS = {"1", "const", "const.", "constant", "intercept", "(intercept)"}


def with_carets(text: str) -> str:
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda found: "^" + found[0].translate(_SUPERSCRIPTS), text).replace("**", "^")


def powers_of(names: list[str]) -> list[str] | None:
    """The exponents, if all the names are powers of one variable."""
    found = [_POWER.fullmatch(with_carets(name)) for name in names]
    if len(names) < 2 or len({match[1] for match in found if match}) != 1:
        return None
    if not all(match or name.casefold() in _CONSTANTS for name, match in zip(names, found, strict=True)):
        return None
    # `a,1` is a labelled number.
    if not any(match and (match[2] or match[1] in VARIABLES) for match in found):
        return None
    powers = [(match[2] or "1") if match else "0" for match in found]
    return powers if len(set(powers)) > 1 else None


def by_power(powers: list[str], numbers: list[str]) -> list[str]:
    """Lowest first, with zeros for the powers that are left out."""
    placed: dict[int, str] = {}
    for power, number in zip(powers, numbers, strict=True):
        if len(power) > 9 or int(power) > LARGEST_POWER:
            raise LimitError(f"the power {shortened(power)} is past the limit of {LARGEST_POWER:,}")
        # More often an exponent was lost in copying than a sum left undone.
        if int(power) in placed:
            raise InputError(f"the power {power} comes twice; give each power once, with its exponent")
        placed[int(power)] = number
    return [placed.get(power, "0") for power in range(max(placed) + 1)]
