import json
from pathlib import Path

import ezdxf
import pytest

FILES = {
    name: json.dumps(body)
    for name, body in {
        "square.json": {"knots": [0, 0, 0, 1, 2, 2, 2], "degree": 2, "coefficients": [0, 0, 2, 4], "at": [0.5]},
        "steps.json": {"breakpoints": [0, 1, 2, 3], "coefficients": [[-1, 2], [-1, 0], [0, 0]]},
        "roof.json": {"knots": [0, 0, 1, 2, 2], "degree": 1, "control_points": [[0, 0], [2, 4], [4, 0]]},
        "patch.json": {"knots": [[0, 0, 2, 2], [0, 1]], "degrees": [1, 0], "control_points": [[[0]], [[8]]]},
    }.items()
} | {"line.csv": "x,y\n0,2\n4,2\n", "fenced.json": '```json\n{"knots": [0, 1]}\n```'}


def columns(run, *names):
    return [tuple(row[name] for name in names) for row in run.rows()]


@pytest.fixture
def handles(command):
    drawing = ezdxf.new()
    add = drawing.modelspace().add_open_spline
    splines = [
        add([(0, 0), (2, 4), (4, 0)], degree=2),
        add([(0, 1.5), (4, 1.5)], degree=1, knots=[0, 0, 8, 8], dxfattribs={"layer": "+cuts"}),
        add([(9, 9), (9, 10)], degree=1),
        add([(2, 0, 1), (2, 4, 1)], degree=1, dxfattribs={"layer": "above"}),
    ]
    drawing.saveas("part.dxf")
    return [each.dxf.handle for each in splines]


def test_evaluating_and_integrating(command):
    run = command("evaluate square.json --samples 3 --format json", FILES)
    assert (run.json()["values"], run.err) == ([0, 1, 4], "")
    assert command("evaluate square.json --at 2.5 --outside periodic --format json").json()["values"] == [0.25]
    assert command("evaluate patch.json --samples 2 --format json").json()["values"] == [[0], [0], [8], [8]]
    assert command("integral square.json --format json").json()["value"] == 8 / 3
    assert command("integral steps.json --interval 2 1 --format json").json()["value"] == 1


def test_roots_stretches_and_jumps(command):
    found = columns(command("roots steps.json --format csv", FILES), "kind", "value", "end")
    assert found == [("root", "0.5", ""), ("jump", "1.0", ""), ("stretch", "2.0", "3.0")]
    assert command("roots square.json --level 2 --format json").json()["roots"][0]["value"] == 2**0.5


def test_a_spline_meets_a_bezier_curve_or_is_in_a_request(command):
    assert columns(command("intersect roof.json line.csv --format csv", FILES), "s", "t") == [
        ("0.5", "0.25"),
        ("1.5", "0.75"),
    ]
    both = json.dumps(dict.fromkeys(("first", "second"), json.loads(FILES["roof.json"])))
    found = command("intersect both.json --format json", {"both.json": both}).json()
    assert found["overlaps"] == [{"s": [0, 2], "t": [0, 2]}]


def test_a_drawing(command, handles):
    arch, cut, _, above = handles
    found = columns(command("evaluate part.dxf --samples 3 --entity +CUTS --format csv"), "layer", "t", "value_x")
    assert found == [("'+cuts", "0.0", "0.0"), ("'+cuts", "4.0", "2.0"), ("'+cuts", "8.0", "4.0")]
    assert f"spline {arch}" in command("evaluate part.dxf --at 2").refusal()
    assert f"spline {above} is not in the plane" in command("intersect part.dxf").refusal()
    assert "'cutz'" in command("intersect part.dxf --entity 0 --entity cutz").refusal()
    (result,) = command("intersect part.dxf --entity 0 --entity +cuts --format json").json()["results"]
    assert (result["first"], result["second"]) == (arch, cut)
    assert [(point["s"], point["t"]) for point in result["points"]] == [(0.25, 2), (0.75, 6)]


@pytest.mark.parametrize(
    "words",
    ["roots steps.json", "evaluate square.json", "evaluate part.dxf --samples 2", "intersect roof.json line.csv"],
)
def test_plots(command, handles, words):
    assert command(f"{words} --plot out.svg", FILES).status == 0
    assert "<path" in Path("out.svg").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("roots roof.json", "holds a spline_curve"),
        ("convert square.json --to monomial", "holds a spline"),
        ("intersect square.json", "holds a spline"),
        ("roots square.json --exact", "goes with a polynomial"),
        ("roots square.json --interval 0 1", "whole range"),
        ("roots fenced.json", "code fence"),
        ("evaluate steps.json", "--samples"),
        ("evaluate square.json --outside wrap", "--outside"),
        ("evaluate --coefficients 1 2 --samples 3", "goes with a spline"),
    ],
)
def test_refusals(command, words, cause):
    assert cause in command(words, FILES).refusal()
