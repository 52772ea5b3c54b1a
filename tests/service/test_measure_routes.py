import math

import numpy as np

QUARTER = {"control_points": [[1, 0], [1, 1], [0, 1]], "weights": [1, 1, 2]}
ROOF = {"knots": [0, 0, 1, 2, 2], "control_points": [[0, 0], [3, 4], [6, 0]]}


def test_bezier_and_spline_curves(post):
    reply = post("curves/measure", **QUARTER)
    assert (reply["box"], reply["length"]) == ([[0, 0], [1, 1]], math.pi / 2)
    assert math.cos(math.pi / 2) <= reply["error_bound"] < 1e-16
    assert post("curves/measure", **ROOF, degree=1)["length"] == 10
    assert post("curves/at_length", **ROOF, lengths=[7.5, 0]) == {"t": [1.5, 0]}
    assert post("curves/at_length", **QUARTER, lengths=[]) == {"t": []}


def test_paths(post):
    reply = post("paths/measure", path="M0 0V3H4")
    assert (reply["box"], reply["length"], reply["area"]) == ([[0, 0], [4, 3]], 7, -6)
    assert post("paths/measure", path="") == {"box": [], "length": 0, "error_bound": 0, "area": 0}


def test_refusals_name_their_field(refused):
    assert refused("curves/at_length", **QUARTER, lengths=[1, 2])["loc"] == ["body", "lengths", 1]
    assert refused("curves/measure", **QUARTER, degree=3)["loc"] == ["body", "degree"]
    assert refused("paths/measure", path="M0 0L1")["loc"][:2] == ["body", "path"]
    assert refused("paths/measure", path="M0 0H1e200V1e200")["loc"] == ["body", "path"]
    wide = {"control_points": np.ones((200, 400)).tolist(), "weights": [1] * 200, "lengths": [0]}
    assert "estimated work" in refused("curves/at_length", **wide)["msg"]
