import copy
import pickle
import subprocess
import sys
from pathlib import Path as File

import matplotlib
import numpy as np
import pytest
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.recordingPen import RecordingPen, RecordingPointPen
from fontTools.ttLib import TTFont

import lastbit
from lastbit import Curve, InputError, Path

MIXED = "M0 0L4 0Q5 1 4 2C3 3 2 3 1 2ZM5 0A5 5 0 0 1 -3 4"


def recorded(*commands):
    pen = RecordingPen()
    pen.value = [(name, arguments) for name, *arguments in commands]
    return pen


def test_a_path_is_rebuilt_from_its_parts():
    path = Path.from_svg(MIXED)
    assert (len(path), [contour.is_closed for contour in path.contours]) == (6, [True, False])
    assert Path(path.contours) == Path(path) == path
    assert Path(contour.segments for contour in path.contours).to_svg() == path.to_svg()
    assert Path(path.contours[1].segments, closed=True).to_svg() == "M5 0A5 5 0 0 1 3 4A5 5 0 0 1 -3 4Z"


def test_a_path_is_a_value():
    path = Path.from_svg(MIXED)
    for other in pickle.loads(pickle.dumps(path)), copy.deepcopy(path), eval(repr(path)), path.reversed().reversed():
        assert (other, hash(other), other.table.flags.writeable) == (path, hash(path), False)
    assert path != path.reversed()
    assert Path() == Path.from_svg("") == Path().reversed()
    assert repr(Path.from_svg("M0 0" + "h1" * 20)) == "<Path of 20 segments in 1 contour>"
    with pytest.raises(AttributeError):
        path.table = None


def test_backwards_a_segment_has_the_same_points():
    path = Path.from_svg(MIXED)
    for contour, back in zip(path.contours, path.reversed().contours, strict=True):
        for segment, other in zip(contour.segments, back.segments[::-1], strict=True):
            assert np.array_equal(segment([0, 0.25, 1]), other([1, 0.75, 0]))


def test_a_map_keeps_arcs_on_their_ellipse():
    path = Path.from_svg("M5 0A5 5 0 0 1 -3 4").transformed((3, 4, 8, -6, 1, 0))
    assert path.to_svg().startswith("M16 20A")
    assert sorted(path.table[0, 11:13]) == [25, 50]
    assert np.allclose(Path.from_svg(path.to_svg()).table[:, :8], path.table[:, :8], rtol=1e-14)
    with pytest.raises(InputError, match="flattens"):
        path.transformed((1, 2, 2, 4, 0, 0))


def test_a_wide_conic_is_halved():
    height = 3**0.5
    path = Path([Curve([(0.5, -height / 2), (2, 0), (0.5, height / 2)], [1, 0.5, 1])])
    assert len(path) == 2
    for segment in path.segments:
        assert np.hypot(*segment(np.linspace(0, 1, 9)).T) == pytest.approx(1, abs=1e-15)


@pytest.mark.parametrize(
    ("contours", "cause"),
    [
        ("M0 0H1", "from_svg"),
        ([[[(0, 0), (1, 0)], [(1, 1), (2, 2)]]], r"contours\[0\]\[1\]: starts at"),
        ([[[(0, 0, 0), (1, 0, 0)]]], "in the plane"),
        ([[[(0, 0), (np.nan, 0)]]], "finite"),
        ([Curve([(0, 0), (1, 1), (2, 0)], [1, 2, 1])], "hyperbola"),
        ([Curve([(0, 0), (1, 1), (2, 0), (3, 3)], [1, 2, 1, 1])], "rational cubic"),
        ([Curve([(0, 0), (1, 1)], basis="monomial")], "bernstein"),
        ([3], "list of segments"),
    ],
)
def test_bad_contours_are_refused(contours, cause):
    with pytest.raises(InputError, match=cause):
        Path(contours)


def test_a_contour_may_have_no_point_on_the_curve():
    pen = recorded(("qCurveTo", (0, 0), (2, 0), (2, 2), (0, 2), None), ("closePath",))
    assert lastbit.from_object(pen).to_svg() == "M0 1Q0 0 1 0Q2 0 2 1Q2 2 1 2Q0 2 0 1Z"


def test_components_are_placed_and_rounded_once():
    glyphs = {
        "bar": recorded(("moveTo", (0, 0)), ("lineTo", (1, 0)), ("endPath",)),
        "far": recorded(("addComponent", "bar", (1, 0, 0, 1, 1e20, 0))),
        "back": recorded(("addComponent", "far", (1, 0, 0, 1, -1e20, 3))),
        "loop": recorded(("addComponent", "loop", (1, 0, 0, 1, 0, 0))),
    }
    assert Path.from_glyph(glyphs["back"], glyphs).to_svg() == "M0 3L1 3"
    for glyph, glyph_set, cause in ("loop", glyphs, "itself"), ("far", None, "glyph_set"), ("far", {}, "not in"):
        with pytest.raises(InputError, match=cause):
            Path.from_glyph(glyphs[glyph], glyph_set)


def test_the_glyphs_of_a_real_font_keep_their_area():
    with TTFont(File(matplotlib.get_data_path()) / "fonts/ttf/DejaVuSans.ttf") as font:
        glyphs = font.getGlyphSet()
        for name in ("space", "a", "at", "Aring", "percent", "ccedilla"):
            path, theirs, again, points = (
                lastbit.from_object(glyphs[name]),
                AreaPen(glyphs),
                RecordingPen(),
                RecordingPointPen(),
            )
            glyphs[name].draw(theirs)
            glyphs[name].drawPoints(points)
            path.draw(again)
            assert path.area() == pytest.approx(theirs.value, rel=1e-12)
            assert Path.from_glyph(again) == Path.from_glyph(font["glyf"][name], font["glyf"]) == path
            assert Path.from_glyph(points, glyphs).area() == path.area()


@pytest.mark.parametrize(("tolerance", "bound"), [(None, 5 * 2.8e-4), (1e-4, 1e-4), (1e-9, 1e-9)])
def test_arcs_reach_a_pen_within_the_tolerance(tolerance, bound):
    Path.from_svg("M5 0A5 5 0 1 1 3 -4").draw(pen := RecordingPen(), tolerance)
    points = np.concatenate([cubic(np.linspace(0, 1, 20)) for cubic in Path.from_glyph(pen).segments])
    assert bound / 70 < abs(np.hypot(*points.T) - 5).max() <= bound


def test_fonttools_is_not_imported_with_lastbit():
    subprocess.run([sys.executable, "-c", "import sys, lastbit; assert 'fontTools' not in sys.modules"], check=True)
