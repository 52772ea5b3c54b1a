"""SVG's numbers and transforms, as fractions, so that a coordinate is rounded only once."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from lastbit.core.errors import InputError, shortened
from lastbit.formats.svg.plane import Affine, exact, sine

NUMBER = r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_MOST_BITS = 20_000
_ZERO, _ONE = Fraction(0), Fraction(1)


class Matrix(NamedTuple):
    a: Fraction = _ONE
    b: Fraction = _ZERO
    c: Fraction = _ZERO
    d: Fraction = _ONE
    e: Fraction = _ZERO
    f: Fraction = _ZERO


#: Outermost first.
Chain = tuple[Matrix, ...]


def composed(chain: Chain) -> Affine | None:
    """None where nothing moves."""
    whole = Affine()
    for matrix in chain:
        whole = whole.after(Affine(*map(exact, matrix)))
        if max(number.height_bits() for number in whole) > _MOST_BITS:
            raise InputError(f"its transforms, multiplied exactly, have numbers of more than {_MOST_BITS:,} bits")
    return None if whole == Affine() else whole


@lru_cache(maxsize=4096)
def written(number: float) -> Fraction:
    """The decimal that a double was read from, so that relative steps of 0.1 and 0.2 end at 0.3."""
    if not math.isfinite(number):
        raise InputError("a number overflows a double")
    return Fraction(repr(number))


def numbers(text: str) -> list[Fraction]:
    if re.sub(rf"{NUMBER}|[\s,]", "", text):
        raise InputError(f"'{shortened(text)}' is not a list of numbers")
    return [written(float(number)) for number in re.findall(NUMBER, text)]


def parse(text: str) -> Chain:
    call = r"(\w+)\s*\(([^()]*)\)"
    if re.sub(rf"{call}|[\s,]", "", text) not in ("", "none"):
        raise InputError(f"the transform '{shortened(text)}' is not valid")
    return tuple(matrix for name, given in re.findall(call, text) for matrix in _matrices(name, numbers(given)))


def _matrices(name: str, given: list[Fraction]) -> Chain:
    match name, given:
        case "matrix", [_, _, _, _, _, _]:
            return (Matrix(*given),)
        case "translate", [x] | [x, _]:
            return (Matrix(e=x, f=given[1] if given[1:] else _ZERO),)
        case "scale", [x] | [x, _]:
            return (Matrix(a=x, d=given[-1]),)
        case "rotate", [angle]:
            cos, sin = sine(angle + 90), sine(angle)
            return (Matrix(cos, sin, -sin, cos),)
        case "rotate", [angle, x, y]:
            return Matrix(e=x, f=y), *_matrices(name, [angle]), Matrix(e=-x, f=-y)
        case "skewX" | "skewY", [angle] if angle % 180 != 90:
            slope = sine(angle) / sine(angle + 90)
            return (Matrix(c=slope) if name == "skewX" else Matrix(b=slope),)
    raise InputError(f"the transform '{shortened(name)}' with {len(given)} number(s) is not valid")
