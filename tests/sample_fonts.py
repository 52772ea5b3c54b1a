"""Small fonts for tests, and what FreeType makes of them."""

import io

import freetype
import numpy as np
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.svgLib.path import parse_path
from fontTools.ttLib.tables.ttProgram import Program

ADVANCE, NOMINAL, DEFAULT = 700, 650, 500


def box(left, bottom, right, top):
    """Clockwise."""
    return f"M{left} {bottom}V{top}H{right}V{bottom}Z"


def _started(names, is_truetype):
    builder = FontBuilder(1000, isTTF=is_truetype)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({65 + i: name for i, name in enumerate(names[1:])})
    return builder


def _finished(builder, metrics):
    builder.setupHorizontalMetrics(metrics)
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Sample", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    return builder


def truetype(glyphs):
    """Each glyph is path data, or a list of (component, transform). All have instructions, and an origin at x = 7."""
    glyphs, made = {".notdef": ""} | glyphs, {}
    for name, drawn in glyphs.items():
        pen = TTGlyphPen(glyphs)
        if isinstance(drawn, str):
            parse_path(drawn, pen)
        else:
            for component in drawn:
                pen.addComponent(*component)
        made[name] = pen.glyph()
        made[name].program = Program()
        made[name].program.fromBytecode(b"\xb0\x01\x21")
    builder = _started(list(glyphs), True)
    builder.setupGlyf(made)
    return _finished(builder, {name: (ADVANCE, glyph.xMin - 7) for name, glyph in made.items()})


def cff(glyphs, subroutine):
    """Each glyph is (advance, left side bearing, its charstring as text)."""

    def compiled(text):
        return T2CharString(program=[word if word[0].isalpha() else _number(word) for word in text.split()])

    glyphs = {".notdef": (DEFAULT, 0, "endchar")} | glyphs
    builder = _started(list(glyphs), False)
    strings = {name: compiled(text) for name, (*_, text) in glyphs.items()}
    builder.setupCFF("Sample", {}, strings, {"nominalWidthX": NOMINAL, "defaultWidthX": DEFAULT})
    builder.font["CFF "].cff.GlobalSubrs.append(compiled(subroutine))
    return _finished(builder, {name: glyph[:2] for name, glyph in glyphs.items()})


def _number(word):
    return float(word) if "." in word else int(word)


def saved(builder):
    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()


def inked(data):
    """For each glyph, its advance and the pixels that it fills at 200 to the em, counted from the origin."""
    face, found = freetype.Face(io.BytesIO(data)), []
    face.set_pixel_sizes(200, 200)
    for index in range(face.num_glyphs):
        face.load_glyph(index, freetype.FT_LOAD_NO_HINTING | freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
        slot, bitmap = face.glyph, face.glyph.bitmap
        rows = np.unpackbits(np.array(bitmap.buffer, np.uint8).reshape(bitmap.rows, bitmap.pitch), axis=1)
        found.append((slot.advance.x, {(slot.bitmap_left + x, slot.bitmap_top - y) for y, x in np.argwhere(rows)}))
    return found
