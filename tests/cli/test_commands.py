"""Each command gives the library's answer, in every format."""

import io
import json
import sys
from pathlib import Path

import numpy as np
import pytest

import lastbit
from lastbit.service.operations import OPERATIONS

CUBIC = {"p.txt": "1 -1 1 -1"}
CURVES = {"arch.csv": "x,y\n0,0\n1,2\n3,2\n4,0", "level.csv": "0,1.5\n4,1.5"}


def test_every_format_has_digits_that_round_trip(command, rng):
    coefficients, at = rng.normal(size=9), rng.random(20)
    np.save("p.npy", coefficients)
    np.savetxt("at.txt", at)
    wanted = lastbit.Polynomial(coefficients).evaluate(at)
    columns = [at, wanted.values, wanted.error_bounds, wanted.condition_numbers]
    words = "evaluate p.npy --basis bernstein --at-file at.txt"
    for flags, delimiter in (("", None), ("--format csv", ",")):
        table = np.loadtxt(io.StringIO(command(f"{words} {flags}").out), delimiter=delimiter, skiprows=1)
        assert np.array_equal(table.T, columns)
    assert command(f"{words} --output out.JSON") == (0, "", "")
    assert json.loads(Path("out.JSON").read_text())["values"] == wanted.values.tolist()


@pytest.mark.parametrize(
    "route", [f"evaluate/{shape}" for shape in ("polynomial", "bivariate", "curve", "surface", "triangle")]
)
def test_a_routes_example_is_told_from_its_content_and_drawn(command, route):
    (example, *_) = OPERATIONS[f"/v1/{route}"].request.model_json_schema()["examples"]
    told = command("evaluate r --format json --plot p.png", {"r": json.dumps(example)}).json()
    assert told == command(f"evaluate r --format json --shape {route.split('/')[1]}").json()
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


def test_flags_override_a_request(command):
    files = {"r": '{"coefficients": [1, 2, 3], "basis": "chebyshev", "at": [7]}'}
    reply = command("evaluate r --basis monomial --at -1e-1 2 --method horner --k 2 --format json", files).json()
    assert (reply["values"], reply["method"]) == ([0.83, 17], "horner")


def test_a_table_of_several_columns_is_the_shape_that_it_is_said_to_be(command):
    files = {"n": "1 2\n3 5\n7 11"}
    assert "--shape curve" in command("evaluate n --at 0.5", files).refusal()
    for flags, values in (
        ("curve --at 0.5", [[3.5, 5.75]]),
        ("bivariate --at 0,1 1,0", [2, 7]),
        ("triangle --at 0,1", [[7, 11]]),
        ("polynomial --columns 2 --at 1", [11]),
    ):
        assert command(f"evaluate n --format json --shape {flags}").json()["values"] == values


def test_one_request_serves_every_command(command):
    files = {"p": '{"coefficients": [1, -3], "at": [0.5], "method": "de_casteljau", "k": 2}'}
    assert command("evaluate p --method auto --format json", files).json()["method"] == "auto"
    assert command("roots p --format json").json()["roots"][0]["value"] == 0.25
    assert {row["value"] for row in command("compare p --format csv").rows()} == {"-1.0"}
    assert "derivative" in command("roots q", {"q": '{"coefficients": [1, -3], "derivative": 1}'}).refusal()
    assert "grid" in command("compare g", {"g": '{"coefficients": [[1]], "grid": {"x": [0], "y": [0]}}'}).refusal()


@pytest.mark.parametrize("flags", ["--at 1,000.5", "--at 0 --skip -1", "--at 0 -o folder/"])
def test_a_flag_is_not_taken_for_something_else(command, tmp_path, flags):
    assert command(f"evaluate p {flags}", {"p": "1\n2\n"}).refusal()
    assert [path.name for path in tmp_path.iterdir()] == ["p"]


def test_standard_input(command, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("2;4,5".encode("utf-16"))))
    assert command("evaluate - --at 1 --format json").json()["values"] == [4.5]


def test_roots(command):
    rows = command("roots p --basis monomial --format csv --plot p.svg", {"p": "4 0 -4 0 1"}).rows()
    assert [(float(row["value"]), row["multiplicity"]) for row in rows] == [(-(2**0.5), "2"), (2**0.5, "2")]
    assert "multiplicity 2" in Path("p.svg").read_text()
    assert command("roots p --basis monomial --interval -1 1").out == "no roots in [-1.0, 1.0]\n"


def test_compare(command):
    rows = command("compare p.txt --at 0.5000001 --format csv --plot p.pdf", CUBIC).rows()
    errors = {(row["method"], row["k"]): float(row["error"]) for row in rows}
    assert errors["auto", ""] < 1e-36 < errors["de_casteljau", "1"]
    assert all(float(row["error"]) <= float(row["error_bound"]) for row in rows)
    assert Path("p.pdf").read_bytes().startswith(b"%PDF")


def test_intersect_takes_two_files_one_file_or_a_request(command):
    (touch,) = command("intersect arch.csv level.csv --format csv --plot p.svg", CURVES).rows()
    assert [touch[name] for name in ("s", "t", "x", "y", "transversal")] == ["0.5", "0.5", "2.0", "1.5", "false"]
    assert "tangent" in Path("p.svg").read_text()
    assert command("intersect arch.csv").out == "no intersections\n"
    line, near = [[0, 0], [2, 0]], [[1, 1e-9], [3, 1e-9]]
    request = json.dumps({"pairs": [{"first": line, "second": [[1, 0], [3, 0]]}, {"first": line, "second": near}]})
    rows = command("intersect r --tolerance 1e-6 --format csv", {"r": request}).rows()
    assert {("0", "overlap"), ("1", "contact")} <= {(row["pair"], row["kind"]) for row in rows}


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("", 2, "COMMAND"),
        ("evaluate p.txt --at 0 --nothing", 2, "--nothing"),
        ("evaluate p.txt", 1, "--at"),
        ("evaluate p.txt --at 0,25", 1, "one number or two"),
        ("evaluate p.txt --at nan", 1, "finite"),
        ("evaluate p.txt --at 0 --basis power-ish", 1, "bernstein"),
        ("evaluate p.txt --at 0 --method horner", 1, "de_casteljau"),
        ("evaluate p.txt --at 0 --derivative 1 1", 1, "one order"),
        ("evaluate gone --at 0", 1, "gone: cannot be read"),
        ("evaluate . --at 0", 1, "cannot be read"),
        ("evaluate p.txt --at 0 -o out.xlsx", 1, "--format"),
        ("evaluate p.txt --at 0 -o gone/out.csv", 1, "cannot be written"),
        ("evaluate p.txt --at 0 -o ./p.txt", 1, "also an input"),
        ("evaluate p.txt --at 0 --plot p.doc", 1, ".png"),
        ("roots arch.csv", 1, "--columns"),
        ("intersect p.txt", 1, "x and y"),
        ("intersect arch.csv level.csv --tolerance -1", 1, "tolerance"),
    ],
)
def test_an_error_is_one_line_and_leaves_nothing(command, words, status, cause):
    run = command(words, CUBIC | CURVES)
    assert cause in run.refusal()
    assert run.status == status
    assert {path.name: path.read_text() for path in Path().iterdir()} == CUBIC | CURVES


def test_a_plot_without_matplotlib_says_what_to_install(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install" in command("roots p.txt --plot p.png", CUBIC).refusal()
