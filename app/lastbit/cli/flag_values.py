"""The numbers that flags hold."""

from __future__ import annotations

import re
from argparse import Namespace

from lastbit.core.errors import InputError, shortened
from lastbit.formats.any_file import Body
from lastbit.formats.tables import numerals

_SIZE = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_COMPLEX = re.compile(rf"\(?(?:([+-]?{_SIZE})(?=[+-]))?([+-]?)({_SIZE})?[ij]\)?,?", re.ASCII)


def fields(options: Namespace, *names: str) -> Body:
    """The request's fields for those of these flags that were given, each a number or a pair."""
    found: Body = {}
    for name in names:
        flag, given = f"--{name.replace('_', '-')}", getattr(options, name, None)
        if isinstance(given, list):
            found[name] = [numerals.of_flag(word, flag, options.decimal) for word in given]
        elif given is not None:
            found[name] = numerals.of_flag(given, flag, options.decimal)
    return found


def exact_text(word: str, flag: str, decimal: str | None) -> str:
    mark = "," if decimal == "comma" and "," in word else "."
    text = numerals.exact(numerals.with_plain_minus(word.strip()), mark, fractions=True)
    if text is None:
        raise InputError(f"'{shortened(word)}' is not a number, such as 0.25, -1e-3 or 1/3", flag)
    return text


def is_complex(word: str) -> bool:
    return _match(word) is not None


def complex_texts(word: str) -> tuple[str, str]:
    """The parts of `1+2j`, `-i` or `3`."""
    if found := _match(word):
        return found[1] or "0", found[2] + (found[3] or "1")
    return word.removesuffix(","), "0"


def complex_parts(word: str, flag: str) -> list[float]:
    try:
        return [numerals.of_flag(part, flag) for part in complex_texts(word)]
    except InputError:
        raise InputError(f"'{shortened(word)}' is not a finite number, such as 0.25 or 1-2j", flag) from None


def _match(word: str) -> re.Match[str] | None:
    return _COMPLEX.fullmatch(re.sub(r" *([+-]) *", r"\1", numerals.with_plain_minus(word.strip())))
