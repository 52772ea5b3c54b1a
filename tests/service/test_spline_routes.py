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


def test_roots_stretches_jumps_and_extrema(post):
    assert [root["value"] for root in post("roots/spline", **SQUARE, level=2)["roots"]] == [2**0.5]
    steps = {"breakpoints": [0, 1, 2, 3], "coefficients": [[-1], [1], [0]]}
    assert post("roots/piecewise", **steps) == {"roots": [], "stretches": [[2, 3]], "jumps": [1]}
    found = post("extrema/spline", knots=[0, 0, 0, 3, 3, 3], degree=2, coefficients=[0, 2, 1])
    assert found["greatest"] == {"at": 2, "value": 4 / 3, "kind": "stationary", "until": 2}


def test_integrals_pieces_and_new_knots(post, refused):
    assert post("integrate/spline", **SQUARE)["value"] == 8 / 3
    assert post("integrate/spline", **SQUARE, interval=[3, 0]) == {"value": -9, "error_bound": 0}
    assert refused("integrate/spline", **SQUARE, interval=[0, 3], outside="refuse")["loc"] == ["body", "interval", 1]
    assert post("split/spline", **SQUARE)["coefficients"] == [[0, 0, 1], [1, 2, 4]]
    assert post("split/spline_surface", **SADDLE)["control_points"][1][0] == [[[0], [1]], [[0], [2]]]
    finer = post("refine/spline", **SQUARE, new_knots=[0.5])
    assert (finer["knots"], finer["coefficients"]) == ([0, 0, 0, 0.5, 1, 2, 2, 2], [0, 0, 0.5, 2, 4])
    assert refused("refine/spline", **SQUARE, new_knots=[1, 3])["loc"] == ["body", "new_knots", 1]
    assert refused("refine/spline_surface", **SADDLE, new_knots=[[], [3]])["loc"] == ["body", "new_knots", 1, 0]


def test_spline_curves_meet_once_at_a_knot(post, refused):
    roof = {"knots": [0, 0, 1, 2, 2], "degree": 1, "control_points": [[0, 0], [2, 3], [4, 0]]}
    mast = {"knots": [5, 5, 9, 9], "degree": 1, "control_points": [[2, 0], [2, 4]]}
    (point,) = post("intersect/spline_curves", first=roof, second=mast)["points"]
    assert (point["s"], point["t"], point["point"]) == (1, 8, [2, 3])
    ring = {"knots": [0, 0, 1, 2, 3, 3], "degree": 1, "control_points": [[0, 0], [2, 3], [4, 0], [0, 0]]}
    assert len(post("intersect/spline_curves", first=ring)["points"]) == 1
    assert not post("intersect/spline_curves", first=ring | {"outside": "periodic"})["points"]
    for fault in ({"degree": 0}, {"control_points": [[2, 0, 0], [2, 4, 1]]}):
        assert refused("intersect/spline_curves", first=roof, second=mast | fault)["loc"][:2] == ["body", "second"]
        assert refused("intersect/spline_curves", first=mast | fault, second=roof)["loc"][:2] == ["body", "first"]
