"""Undoes what editors and Windows do to a text file."""

from __future__ import annotations

import codecs
from contextlib import suppress

from lastbit.core.errors import InputError

# UTF-32 first: its little-endian mark begins with UTF-16's.
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


def narrowed(data: bytes) -> bytes:
    """Without a byte-order mark, and in UTF-8 if it was in UTF-16 or UTF-32. Binary files pass unchanged."""
    for encoding in _WIDE:
        if data.startswith(tuple(first.encode(encoding) for first in "\ufeff$<")):
            try:
                data = data.decode(encoding).encode()
            except UnicodeError:
                raise InputError(f"is truncated or damaged: it is not valid {encoding[:6].upper()}") from None
            break
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    return data


def decoded(data: bytes, declared: str = "utf-8") -> str:
    """Text that is not in its declared encoding is taken for Western Windows. Only names can depend on that guess."""
    for encoding in (declared, "utf-8", "cp1252"):
        with suppress(UnicodeError, LookupError):
            return data.decode(encoding)
    return data.decode("latin-1")
