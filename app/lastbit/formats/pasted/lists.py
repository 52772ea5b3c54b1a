"""A list of numbers as a program prints it. A call that could change the numbers is refused."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lastbit.core.errors import InputError, shortened
from lastbit.formats.pasted.syntax import Group, parsed
from lastbit.formats.tables import Layout, numerals
from lastbit.formats.tables.cells import lines_of

_LEAD = re.compile(
    r"\s*(?:>>>?|julia>|(?:In|Out) ?\[\d+\](?::=|[:=]))?\s*"
    r"(?:(?:[A-Za-z_][\w.]* ){0,3}[A-Za-z_][\w.]*(?:\[\d*\])? *(?::=|=|<-|:))?\s*"
)
_START = re.compile(
    r"""(?:(?:[A-Za-z_][\w.]*)?[\[{(]\s*){1,40}(?:["']?[-+.\d]|(?i:nan|inf|true|false|null|none)\b|\])"""
)
_REMARK = re.compile(r"(?:^|(?<=[\s;,]))(?:#(?:\s|$)|% *[A-Za-z]|// *[A-Za-z]).*|^\s*(?:%|#(?![A-Z]{2})).*")
_R_LINE = re.compile(r"\s*\[(\d{1,9})\] ([^\[\]]+)")
_ARRAYS = {"", "array", "asarray", "c", "list", "List", "tuple", "matrix", "Matrix", "vector", "Float64", "Int64"}
_SCALAR = re.compile(r"(?:float|double|u?int)(?:8|16|32|64)?|longdouble|Decimal|mpf|object")
_FRACTIONS = {"Fraction", "Rational", "fmpq", "mpq"}
_NARROW: dict[str, Any] = {"float32": np.float32, "float16": np.float16}
#: The classes of `numpy.polynomial`.
_SERIES = {
    "Polynomial": "monomial",
    "Chebyshev": "chebyshev",
    "Legendre": "legendre",
    "Laguerre": "laguerre",
    "Hermite": "hermite",
    "HermiteE": "hermite_e",
}


class Pasted(NamedTuple):
    #: Exact texts, in the list's own shape.
    numbers: NDArray[Any]
    #: That of a polynomial object, whose coefficients then come lowest first.
    basis: str | None
    warnings: list[str]


def read_list(text: str, layout: Layout) -> Pasted | None:
    """None if the text is no such list."""
    if not re.search(r"[\[{(]", text):
        return None
    lines = [_REMARK.sub("", line) if i >= (layout.skip or 0) else "" for i, line in enumerate(lines_of(text))]
    source = _list_in(lines)
    if source is None:
        return None
    if layout.columns:
        raise InputError(f"{layout.flag('skip')} and {layout.flag('columns')} go with text tables only")
    if "..." in source or "…" in source or re.search(r"<<\d+>>", source):
        raise InputError("was shortened with '...', so numbers are missing; print them all, as with .tolist() in NumPy")
    mark = "," if layout.decimal == "comma" else "."
    found, basis = _coefficients(parsed(source, mark))
    numbers = np.array(_numbers(found, mark), dtype=object, ndmin=1)
    if not numbers.size:
        raise InputError("holds no numbers")
    if not all(isinstance(number, str) for number in numbers.flat):
        raise InputError("has rows of different lengths")
    decimals = max(map(len, re.findall(r"\.(\d+)", source)), default=0)
    from_numpy = decimals == 8 and (basis or "array" in source or "," not in source)
    warning = "NumPy prints only 8 decimals; if these numbers had more, paste what .tolist() gives"
    return Pasted(numbers, basis, [warning] if from_numpy else [])


def _list_in(lines: list[str]) -> str | None:
    """Without its prompt and its name, and still on the same lines."""
    filled = [line for line in lines if line.strip()]
    if filled and _R_LINE.fullmatch(filled[0].rstrip()):
        return _printed_by_r(filled)
    text = "\n".join(lines).rstrip()
    start = lead.end() if (lead := _LEAD.match(text)) else 0
    if not _START.match(text, start):
        return None
    # A table's header may be `c(0),c(1)`.
    is_open = sum(map(text.count, "[{(")) > sum(map(text.count, "]})"))
    return "\n" * text.count("\n", 0, start) + text[start:] if is_open or re.search(r"[\]})]", filled[-1]) else None


def _printed_by_r(lines: list[str]) -> str:
    """Each line starts with the position of its first number."""
    words: list[str] = []
    for line in lines:
        if not (found := _R_LINE.fullmatch(line)) or int(found[1]) != len(words) + 1:
            raise InputError(f"'{shortened(line.strip())}' should start with [{len(words) + 1}], as R prints a vector")
        words += found[2].split()
    return f"[{' '.join(words)}]"


def _coefficients(found: Group | str) -> tuple[Group | str, str | None]:
    if isinstance(found, str) or (name := found.name.rpartition(".")[2]) not in ("poly1d", *_SERIES):
        return found, None
    known = {"variable"} if name == "poly1d" else {"domain", "window", "symbol"}
    if len(found.items) != 1 or set(found.keywords) - known:
        raise InputError(f"{name}(…) has arguments that may change its meaning; paste its repr()")
    numbers = _numbers(found.items[0], ".")
    if isinstance(numbers, str) or not all(isinstance(number, str) for number in numbers):
        raise InputError(f"{name}(…) must hold one list of numbers")
    if name == "poly1d":
        return Group("", numbers[::-1], {}), "monomial"
    is_numpys = found.name.startswith(("np.", "numpy.")) or "symbol" in found.keywords
    if name == "Polynomial" and not is_numpys:
        raise InputError("Polynomial(…) has another basis in each library; give its list alone, and say --basis")
    usual = Group("", ["0" if name == "Laguerre" else "-1", "1"], {})
    domain, window = (_numbers(found.keywords.get(key, usual), ".") for key in ("domain", "window"))
    if any(not isinstance(pair, list) or list(map(type, pair)) != [str, str] for pair in (domain, window)):
        raise InputError(f"the domain and the window of {name}(…) must be two numbers each")
    if list(map(numerals.nearest, domain)) != list(map(numerals.nearest, window)):
        ends = [" ".join(map(shortened, pair)) for pair in (domain, window)]
        raise InputError(
            f"{name}(…) has a domain; give its list alone, "
            f"and say --basis {_SERIES[name]} --domain {ends[0]} --window {ends[1]}"
        )
    return Group("", numbers, {}), _SERIES[name]


def _numbers(found: Group | str, mark: str, kind: str = "") -> Any:
    """Nested lists of exact texts."""
    if isinstance(found, str):
        return _number(found, mark, kind)
    name = found.name.rpartition(".")[2]
    if name in _ARRAYS and not set(found.keywords) - {"dtype"}:
        dtype = found.keywords.get("dtype", kind)
        if not isinstance(dtype, str) or (dtype and not _SCALAR.fullmatch(dtype := dtype.rpartition(".")[2])):
            raise InputError(f"the dtype of {name}(…) must be a plain real type")
        items = [_numbers(item, mark, dtype) for item in found.items]
        if name in ("", "c", "List", "Float64", "Int64"):
            return items
        if len(items) == 1 and isinstance(items[0], list):
            return items[0]
    elif not found.keywords and all(isinstance(item, str) for item in found.items):
        if _SCALAR.fullmatch(name) and len(found.items) == 1:
            return _numbers(found.items[0], mark, name)
        if name in _FRACTIONS and len(found.items) in (1, 2):
            return _number("/".join(map(str, found.items)), mark, kind)
    raise InputError(f"'{shortened(found.name)}(…)' is no plain list or number; paste the numbers that it gives")


def _number(word: str, mark: str, kind: str) -> str:
    # Mathematica's precision and exponent, and R's whole numbers.
    plain = re.sub(r"`[\d.]*|(?<=\d)L$| ", "", word).replace("*^", "e") if "/" in word or " " not in word else word
    exact = numerals.exact(plain, mark, fractions=True)
    if exact is None:
        raise InputError(f"'{shortened(word)}' in the list is not a finite real number")
    if re.match(r"[+-]?0\d+(?:\.|$)", plain):
        raise InputError(f"'{shortened(word)}' in the list seems to be the end of a number with a separator inside")
    if "int" in kind and not numerals.nearest(exact).is_integer():
        raise InputError(f"'{shortened(word)}' is not of the type {kind}")
    if kind in _NARROW:
        with np.errstate(over="ignore"):
            narrow = float(_NARROW[kind](numerals.nearest(exact)))
        if math.isinf(narrow):
            raise InputError(f"'{shortened(word)}' overflows a {kind}")
        return str(Fraction(narrow))
    return exact
