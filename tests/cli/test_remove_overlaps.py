import io
from pathlib import Path

import pytest
from fontTools.pens.areaPen import AreaPen
from fontTools.ttLib import TTCollection, TTFont, newTable
from fontTools.ttLib.tables._g_l_y_f import OVERLAP_COMPOUND, flagOverlapSimple

from sample_fonts import ADVANCE, box, cff, inked, saved, truetype

CROSS = box(100, 200, 400, 300) + box(200, 100, 300, 400)


def at(x, y):
    return 1, 0, 0, 1, x, y


GLYPHS = {
    "square": box(100, 100, 300, 300),
    "backwards": "M100 100H300V300H100Z",
    "touching": box(100, 100, 300, 300) + "M300 200L400 300V100Z",
    "cross": CROSS,
    "abutting": box(100, 100, 200, 300) + box(200, 100, 300, 300),
    "twisted": "M100 100L300 300V100L100 300Z",
    "spike": "M100 100V200H20H100V300H300V100Z",
    "apart": [("square", at(0, 0)), ("square", at(300, 0))],
    "stacked": [("square", at(0, 0)), ("square", at(100, 100))],
    "dotted": [("cross", at(0, 0)), ("square", at(0, 400))],
    "nested": [("dotted", at(10, 0))],
    "hole": "M100 200H400V300H100ZM200 100H300V400H200Z",
    "pierced": [("square", (1.75, 0, 0, 1.75, -100, -100)), ("hole", at(0, 0))],
}


@pytest.fixture
def clean(command):
    """Gives what changed and the new font, which FreeType draws as it did the old."""

    def run(data, pixels=0, ending="ttf"):
        changes = command(f"remove-overlaps in -o out.{ending} --format json", {"in": data}).json()["changes"]
        new = Path(f"out.{ending}").read_bytes()
        for (advance, ink), (new_advance, new_ink) in zip(inked(data), inked(new), strict=True):
            assert advance == new_advance
            assert len(ink ^ new_ink) <= pixels
        assert command(f"remove-overlaps out.{ending} -o again").out == "no overlaps\n"
        assert Path("again").read_bytes() == new
        return changes, TTFont(io.BytesIO(new))

    return run


def area(font, name):
    pen = AreaPen(font.getGlyphSet())
    font.getGlyphSet()[name].draw(pen)
    return pen.value


def test_truetype(clean):
    builder = truetype(GLYPHS)
    builder.font["glyf"]["cross"].flags[0] |= flagOverlapSimple
    builder.font["glyf"]["dotted"].components[0].flags |= OVERLAP_COMPOUND
    builder.setupDummyDSIG()
    data = saved(builder)
    (changes, new), old = clean(data, pixels=20), TTFont(io.BytesIO(data))
    assert changes == {
        **dict.fromkeys(["cross", "abutting", "twisted", "spike", "hole"], "merged"),
        **dict.fromkeys(["stacked", "pierced"], "decomposed"),
        **dict.fromkeys(["dotted", "nested"], "components changed"),
    }
    for name in GLYPHS.keys() - changes.keys():
        assert new["glyf"].glyphs[name].data == old["glyf"].glyphs[name].data
    for tag in ("cmap", "name", "post", "OS/2"):
        assert new.reader[tag] == old.reader[tag]
    areas = {"cross": 50_000, "abutting": 40_000, "twisted": 20_000, "stacked": 70_000, "pierced": 350**2 - 40_000}
    assert {name: -area(new, name) for name in areas} == areas
    glyphs = new["glyf"]
    assert not any(glyphs[name].program.getBytecode() for name in areas)
    assert not hasattr(glyphs["nested"], "program")
    assert not glyphs["cross"].flags[0] & flagOverlapSimple
    assert not glyphs["dotted"].components[0].flags & OVERLAP_COMPOUND
    assert new["hmtx"]["spike"] == (ADVANCE, 93)
    assert new["maxp"].maxPoints == len(glyphs["pierced"].coordinates) == 20
    assert "DSIG" not in new


def test_implied_points_stay_implied(clean):
    builder = truetype({"blob": "M100 100V401H401V100Z" + box(390, 240, 500, 260)})
    glyph = builder.font["glyf"]["blob"]
    glyph.flags = bytearray(4) + glyph.flags[4:]
    # Half a unit is a tenth of a pixel, along two cut curves of about 50 pixels.
    _, new = clean(saved(builder), pixels=10)
    points, _, flags = new["glyf"]["blob"].getCoordinates(new["glyf"])
    assert {(100, 100), (100, 401)} <= {point for point, flag in zip(points, flags, strict=True) if not flag}
    assert all(x > 250 for (x, _), flag in zip(points, flags, strict=True) if flag)


def test_what_names_a_changed_glyphs_points_is_freed_of_them(clean):
    builder = truetype(
        {"cross": CROSS, "square": GLYPHS["square"], "pair": [("cross", at(0, 0)), ("square", at(0, 0))]}
    )
    matched = builder.font["glyf"]["pair"].components[1]
    del matched.x, matched.y
    matched.firstPt, matched.secondPt = 6, 0
    builder.addOpenTypeFeatures("""
        markClass square <anchor 100 100 contourpoint 0> @top;
        feature mark { pos base cross <anchor 300 400 contourpoint 6> mark @top; } mark;
        table GDEF { LigatureCaretByIndex cross 2; } GDEF;""")
    builder.font["hdmx"], builder.font["LTSH"] = newTable("hdmx"), newTable("LTSH")
    builder.font["hdmx"].hdmx = {10: dict.fromkeys(builder.font.getGlyphOrder(), 9)}
    builder.font["LTSH"].yPels = dict.fromkeys(builder.font.getGlyphOrder(), 30)
    changes, new = clean(saved(builder))
    assert changes == {"cross": "merged", "pair": "decomposed"}
    marks = new["GPOS"].table.LookupList.Lookup[0].SubTable[0]
    assert (marks.BaseArray.BaseRecord[0].BaseAnchor[0].Format, marks.MarkArray.MarkRecord[0].MarkAnchor.Format) == (
        1,
        2,
    )
    assert new["GDEF"].table.LigCaretList.LigGlyph[0].CaretValue[0].Coordinate == 400
    assert [new["hdmx"].hdmx[10][name] for name in ("cross", "square")] == [7, 9]
    assert [new["LTSH"].yPels[name] for name in ("cross", "square")] == [1, 30]


def test_cff(clean):
    square = "-107 callgsubr"
    glyphs = {
        "A": (700, 100, f"50 100 200 hstem 100 100 rmoveto {square} endchar"),
        "B": (610, 100, f"-40 100 200 hstem 100 100 rmoveto {square} 100 -100 rmoveto {square} endchar"),
        "C": (500, 100, f"100 100 rmoveto {square} 100.25 -100 rmoveto {square} endchar"),
        "D": (650, 100, f"0 100 100 rmoveto {square} 100 -100 rmoveto 300 -90 0 270 -300 -30 rrcurveto endchar"),
        "E": (500, 20, "100 100 rmoveto 200 200 -200 -100 -80 hlineto 80 hlineto endchar"),
        "acute": (500, 100, f"100 100 rmoveto {square} endchar"),
        "Aacute": (500, 100, "100 100 65 194 endchar"),
        "Bacute": (500, 100, "0 500 66 194 endchar"),
    }
    data = saved(cff(glyphs, "200 200 -200 hlineto return"))
    (changes, new), old = clean(data, pixels=20, ending="otf"), TTFont(io.BytesIO(data))
    assert changes == dict.fromkeys("BCDE", "merged") | {"Aacute": "decomposed", "Bacute": "components changed"}
    strings, before = (font["CFF "].cff[0].CharStrings for font in (new, old))
    assert all(strings[name].bytecode == before[name].bytecode for name in ("A", "acute", "Bacute"))
    assert [area(new, name) for name in ("B", "C", "Aacute")] == [70_000, 70_025, 70_000]
    assert all(area(new, name) and strings[name].width == advance for name, (advance, *_) in glyphs.items())
    assert "hstem" not in strings["B"].program
    assert not any(isinstance(word, float) for word in strings["D"].program)
    assert new["hmtx"]["E"] == (500, 100)


def test_woff_stays_woff(command):
    builder = truetype({"cross": CROSS})
    builder.font.flavor = "woff"
    assert "end the name in .woff" in command("remove-overlaps in -o out.ttf", {"in": saved(builder)}).refusal()
    assert command("remove-overlaps in -o out.woff").out.split() == ["glyph", "change", "cross", "merged"]
    assert TTFont("out.woff").flavor == "woff"


def test_refusals_leave_the_output_alone(command):
    good, variable, collection, file = truetype(GLYPHS), truetype(GLYPHS), TTCollection(), io.BytesIO()
    variable.setupFvar([("wght", 100, 400, 900, "Weight")], [])
    data = saved(good)
    collection.fonts = [good.font]
    collection.save(file)
    start = TTFont(io.BytesIO(data)).reader.tables["glyf"].offset
    circular = TTFont(io.BytesIO(data), recalcBBoxes=False)
    circular["glyf"]["dotted"].components[0].glyphName = "nested"
    circular.save("circular")
    for words, content in {
        "a variable font": saved(variable),
        "a collection": file.getvalue(),
        "not a TrueType or OpenType font": b"",
        "cut short": data[: start + 40],
        "is damaged": data[:start] + b"\x7f" * 40 + data[start + 40 :],
        "a component of itself": Path("circular").read_bytes(),
    }.items():
        assert words in command("remove-overlaps in -o out.ttf", {"in": content, "out.ttf": b"kept"}).refusal()
        assert Path("out.ttf").read_bytes() == b"kept"
    assert "also an input" in command("remove-overlaps in -o in", {"in": data}).refusal()


def test_its_first_word_finds_its_help_but_does_not_run_it(command, capsys):
    assert "remove-overlaps" in command("remove font.ttf").refusal()
    with pytest.raises(SystemExit, match="0"):
        command("remove --help")
    assert capsys.readouterr().out.startswith("usage: lastbit remove-overlaps")
