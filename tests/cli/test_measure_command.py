import json
import math

import ezdxf
import pytest

FILES = {
    "line.csv": "x,y\n0,0\n3,4\n",
    "arc.json": json.dumps({"control_points": [[1, 0], [1, 1], [0, 1]], "weights": [1, 1, 2], "at": [0.5]}),
    "roof.json": json.dumps({"knots": [0, 0, 1, 2, 2], "degree": 1, "control_points": [[0, 0], [3, 4], [6, 0]]}),
    "path.json": json.dumps({"path": "M0 0H4V3Z"}),
    "powers.json": json.dumps({"control_points": [[0, 0], [1, 1]], "basis": "monomial"}),
    "wave.json": json.dumps({"knots": [0, 1], "degree": 0, "coefficients": [1]}),
    "two.svg": '<svg><path id="hook" d="M0 0H4V3"/><circle r="1" transform="scale(2)"/></svg>',
}


def test_curves_and_paths_of_requests_and_tables(command):
    run = command("measure line.csv --format csv", FILES)
    (row,) = run.rows()
    assert (row["length"], row["least_x"], row["greatest_y"]) == ("5.0", "0.0", "4.0")
    assert "Bézier" in run.err
    assert command("measure arc.json --format json").json()["length"] == math.pi / 2
    assert command("measure roof.json --format json").json()["box"] == [[0, 0], [6, 4]]
    assert command("measure path.json --format json").json()["area"] == 6


def test_places(command):
    places = command("measure roof.json --at-length 2.5 10 --format json", FILES).json()
    assert (places["t"], places["points"]) == ([0.5, 2], [[1.5, 2], [6, 0]])
    (row,) = command("measure path.json --at-length 9.5 --format csv").rows()
    assert row == {"length": "9.5", "segment": "2", "t": "0.5", "x": "2.0", "y": "1.5"}


def test_an_open_path_of_a_drawing_is_closed_for_its_area_only(command):
    hook, circle = command("measure two.svg --format json", FILES).json()["results"]
    assert (hook["name"], hook["length"], hook["area"]) == ("hook", 7, 6)
    assert (circle["length"], circle["area"], circle["box"]) == (4 * math.pi, 4 * math.pi, [[-2, -2], [2, 2]])


def test_splines_of_a_dxf_file(command):
    drawing = ezdxf.new()
    drawing.modelspace().add_open_spline([(0, 0, 0), (1, 2, 2)], degree=1, dxfattribs={"layer": "pipe"})
    drawing.modelspace().add_open_spline([(0, 0), (0, 1)], degree=1)
    drawing.saveas("part.dxf")
    assert [row["length"] for row in command("measure part.dxf --format csv").rows()] == ["3.0", "1.0"]
    (row,) = command("measure part.dxf --entity pipe --at-length 1.5 --format csv").rows()
    assert (row["layer"], row["z"]) == ("pipe", "1.0")


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("two.svg --at-length 8", "two.svg: hook: --at-length[0]: must be from 0 to the whole length, 7.0"),
        ("powers.json", "bernstein"),
        ("wave.json", "holds a spline"),
        ("line.csv --entity 2F", "goes with a DXF file"),
    ],
)
def test_refusals(command, words, reason):
    assert reason in command(f"measure {words}", FILES).refusal()


@pytest.mark.parametrize("shape", ['rect width="-2" height="3"', 'circle r="-1mm"', 'ellipse rx="auto" ry="-1"'])
def test_a_shape_with_a_negative_size_is_left_out_with_a_warning(command, shape):
    drawing = f'<svg><rect width="2" height="3" x="-1"/><{shape}/></svg>'
    run = command("measure flipped.svg --format json", {"flipped.svg": drawing})
    assert [each["area"] for each in run.json()["results"]] == [6]
    assert "not read: shapes with a negative size (1)" in run.err


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("M0 0H4V4Z", "bare path data"),
        ("m 1.5,2 c 1,2 3,2 4,0\n", "bare path data"),
        ('<path d="M0 0H4V4Z"/>', "its root is <path>, not <svg>"),
    ],
)
def test_a_piece_of_a_drawing_is_refused_as_what_it_is(command, text, advice):
    assert advice in command("measure piece.txt", {"piece.txt": text}).refusal()
