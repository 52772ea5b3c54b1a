import io
import sys

import ezdxf
import numpy as np
import pytest

from lastbit import InputError, from_object, read_dxf_splines
from lastbit.formats.dxf import looks_like_dxf

POINTS = [(0.1, 0, 1), (1, 2, 0), (3, 1 / 3, 0), (4, 0, -2), (5, 5, 5)]
KNOTS = [1.7e9] * 4 + [1.7e9 + 1e-6] + [1.7e9 + 1] * 4
WEIGHTS = [1, 0.7, 2, 3, 1]
LINE = (
    "0 SECTION 2 ENTITIES 0 SPLINE 5 A1 8 Wand 71 1 72 4 73 2 40 0 40 0 40 2 40 2 41 1 41 3 "
    "10 1.5 20 2 30 0 10 3 20 4 30 5 0 ENDSEC 0 EOF "
)


def written(drawing, kind="asc"):
    stream = io.StringIO() if kind == "asc" else io.BytesIO()
    drawing.write(stream, fmt=kind)
    return drawing.encode(stream.getvalue()) if kind == "asc" else stream.getvalue()


def tags(words):
    return words.replace(" ", "\n").encode()


@pytest.mark.parametrize(("version", "kind"), [("R2000", "asc"), ("R2018", "asc"), ("R2018", "bin")])
def test_numbers_and_names_are_as_written(version, kind, tmp_path):
    drawing = ezdxf.new(version)
    entity = drawing.modelspace().add_rational_spline(POINTS, WEIGHTS, 3, KNOTS, {"layer": "Tür Ω"})
    (path := tmp_path / "a.dxf").write_bytes(written(drawing, kind))
    (spline,) = read_dxf_splines(path)
    assert (spline.handle, spline.layer, spline.degree, spline.closed) == (entity.dxf.handle, "Tür Ω", 3, False)
    assert (spline.knots.tolist(), spline.weights.tolist()) == (KNOTS, WEIGHTS)
    assert np.array_equal(spline.control_points, POINTS)


def test_a_periodic_spline_closes_and_others_are_reported():
    drawing, notes = ezdxf.new(), []
    model = drawing.modelspace()
    (entity := model.add_spline()).set_closed_rational(POINTS, WEIGHTS)
    model.add_spline(POINTS)
    drawing.blocks.new("B").add_open_spline(POINTS)
    model.add_blockref("B", (1, 1))
    drawing.paperspace().add_open_spline(POINTS)
    (spline,) = read_dxf_splines(written(drawing), notes.append)
    assert all(word in note for word, note in zip(["blocks", "paper", "fit points"], notes, strict=True))
    curve = from_object(spline)
    at = np.linspace(*curve.interval, 9)
    np.testing.assert_allclose(curve(at), [*entity.construction_tool().points(at)], atol=1e-8)
    assert curve.outside == "periodic"
    model.delete_entity(entity)
    with pytest.raises(InputError, match=r"no spline to read.*fit points"):
        read_dxf_splines(written(drawing))


@pytest.mark.parametrize(
    "save",
    [
        lambda data: data.replace(b"\n", b"\r\n") + b"\x1a",
        lambda data: data.replace(b"\n", b"\r"),
        lambda data: b"\xef\xbb\xbf\n" + data.replace(b"\n", b" \t\n"),
        lambda data: data.decode().encode("utf-16"),
        lambda data: b"999\na comment\n" + data.rstrip(),
    ],
)
def test_however_it_is_saved(save):
    assert looks_like_dxf(save(tags(LINE)))
    (spline,) = read_dxf_splines(save(tags(LINE)))
    assert (spline.layer, spline.control_points.tolist()) == ("Wand", [[1.5, 2, 0], [3, 4, 5]])


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("1.5", "1,5", "damaged.*line"),
        ("1.5", "nan", "spline A1: control_points.*finite"),
        ("40 0 ", "", "announces 4 knots, but holds 3"),
        ("40 0 ", "40 1 ", "descend"),
        ("41 1 ", "", "1 weights for 2"),
        ("41 1 ", "41 0 ", "positive"),
        ("30 5 ", "", "lacks a coordinate"),
        ("71 1 ", "", "degree"),
        ("ENTITIES", "ENTITLES", "outside"),
        ("SPLINE", "LINE", "no SPLINE"),
        ("EOF ", "EOF " + LINE, "another drawing"),
        ("0 SECTION", "AC1032", "DWG"),
    ],
    ids=range(12),
)
def test_damage_is_named(old, new, said):
    with pytest.raises(InputError, match=said):
        read_dxf_splines(tags(LINE.replace(old, new, 1)))


def test_a_closed_spline_that_does_not_close_is_flagged():
    with pytest.warns(UserWarning, match="marked closed but are not, first 'A1'") as caught:
        read_dxf_splines(tags(LINE.replace("71 1", "70 1 71 1")))
    assert caught[0].filename == __file__


def test_every_truncation_is_refused():
    data = tags(LINE).rstrip()
    for size in range(len(data)):
        with pytest.raises(InputError):
            read_dxf_splines(data[:size])


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf.lldxf.const", None)
    with pytest.raises(InputError, match=r"pip install ezdxf"):
        read_dxf_splines(tags(LINE))
