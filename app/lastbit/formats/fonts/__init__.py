"""Static TrueType and OpenType fonts, whose outlines are read and replaced through fontTools."""

from __future__ import annotations

import importlib.util
from typing import TYPE_CHECKING

from lastbit.core.errors import InputError
from lastbit.formats.fonts.damage import refusing_damage

if TYPE_CHECKING:
    from lastbit.formats.fonts.font import Font

_SIGNATURES = (b"\0\1\0\0", b"true", b"OTTO", b"wOFF", b"wOF2")


def read_font(data: bytes) -> Font:
    if data.startswith(b"ttcf"):
        raise InputError("is a collection of fonts; take one out with `fonttools ttLib -y 0`")
    if not data.startswith(_SIGNATURES):
        raise InputError("is not a TrueType or OpenType font")
    if importlib.util.find_spec("fontTools") is None:
        raise InputError("fonts need fontTools: pip install fonttools")

    from lastbit.formats.fonts import cff, font, truetype

    with refusing_damage():
        tables = font.opened(data)
        if any(tag in tables for tag in ("fvar", "gvar", "VARC")):
            raise InputError("is a variable font; make a static one with `fonttools varLib.instancer`")
        if "glyf" in tables:
            return truetype.TrueTypeFont(data, tables)
        if "CFF " in tables:
            return cff.CffFont(data, tables)
    raise InputError("has no outlines in a glyf or CFF table")
