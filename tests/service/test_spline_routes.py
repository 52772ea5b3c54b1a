import json
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pytest

import lastbit

ARROW = "application/vnd.apache.arrow.stream"
# t² on [0, 2].
SQUARE = {"knots": [0, 0, 0, 1, 2, 2, 2], "degree": 2, "coefficients": [0, 0, 2, 4]}
# x · y on [0, 2] by [0, 1].
SADDLE = {
    "knots": [[0, 0, 1, 2, 2], [0, 0, 1, 1]],
    "degrees": [1, 1],
    "control_points": [[[0], [0]], [[0], [1]], [[0], [2]]],
}


def test_values_and_the_rules_outside(post, refused):
    at = [0.1, 1, 2, 2.7]
    assert post("evaluate/spline", **SQUARE, at=at)["values"] == [float(Fraction(t) ** 2) for t in at]
    slopes = post("evaluate/spline", **SQUARE, at=[2.5, -1], derivative=1, outside="Periodic", include=[])
    assert slopes == {"values": [1, 2], "method": "auto"}
    assert refused("evaluate/spline", **SQUARE, at=at, outside="refuse")["loc"] == ["body", "at", 3]


def test_curves_pieces_and_grids(post):
    arc = {"knots": [0, 0, 0, 1, 1, 1], "degree": 2, "control_points": [[5, 0], [5, 5], [0, 5]], "weights": [1, 1, 2]}
    assert post("evaluate/spline_curve", **arc, at=[0.5])["values"] == [[3, 4]]
    pieces = {"breakpoints": [0, 1, 3], "coefficients": [[0, 2], [5, -1]], "at": [1, 3]}
    assert post("evaluate/piecewise", **pieces)["values"] == [5, 3]
    assert post("evaluate/piecewise", **pieces, basis="bernstein")["values"] == [5, -1]
    on_grid = post("evaluate/spline_surface", **SADDLE, grid={"x": [1, 2], "y": [0.25, 1]})
    assert on_grid["values"] == [[0.25], [1], [0.5], [2]]


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        ({"knots": [0, 0, 0, 3, 2, 2, 2]}, ["knots", 4], "descend"),
        ({"degree": 1}, ["knots"], "would fit 5"),
        ({"degree": 1000}, ["degree"], "LASTBIT_MAX_SPLINE_DEGREE"),
        ({"method": "horner"}, ["method"], "auto"),
    ],
)
def test_refusals(refused, change, place, words):
    problem = refused("evaluate/spline", **SQUARE | change, at=[0])
    assert problem["loc"] == ["body", *place]
    assert words in problem["msg"]


def test_work_is_estimated_and_limits_are_shown(client, refused):
    knots, ones = [0] * 51 + [1] * 51, np.ones((51, 51, 1)).tolist()
    grid = {"x": [0.5] * 3000, "y": [0.5] * 3000}
    body = {"knots": [knots, knots], "degrees": [50, 50], "control_points": ones, "grid": grid, "include": []}
    assert "LASTBIT_MAX_WORK_SECONDS" in refused("evaluate/spline_surface", **body)["msg"]
    assert client.get("/v1/info").json()["limits"]["max_spline_spans"] == lastbit.settings.current().max_spline_spans


@pytest.mark.parametrize("rows", [3, 200_000])
def test_long_and_uneven_lists_of_knots(post, rows):
    knots = [(np.arange(rows + 2) / 3).tolist(), [0, 1]]
    net = np.arange(rows).reshape(-1, 1, 1).tolist()
    reply = post("evaluate/spline_surface", knots=knots, degrees=[1, 0], control_points=net, at=[[1, 0.5]])
    assert reply["values"] == [[2]]


def test_arrow_both_ways(client):
    table = pa.table({"x": [1.0, 2.0], "y": [0.25, 0.5]}, metadata={"request": json.dumps(SADDLE)})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    headers = {"Content-Type": ARROW, "Accept": ARROW}
    reply = client.post("/v1/evaluate/spline_surface", content=sink.getvalue().to_pybytes(), headers=headers)
    assert pa.ipc.open_stream(reply.content).read_all()["values"].to_pylist() == [[0.25], [1]]
