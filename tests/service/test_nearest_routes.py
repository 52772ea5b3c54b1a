import math

CORNER = [[0, 0], [4, 0], [4, 4]]


def test_curves_splines_and_paths(post):
    quarter = {"control_points": [[5, 0], [5, 5], [0, 5]], "weights": [1, 1, 2]}
    assert post("curves/nearest", **quarter, points=[[0, 0], [6, 8]]) == {"t": [0, 0.5], "distances": [5, 5]}
    assert post("curves/nearest", **quarter, points=[]) == {"t": [], "distances": []}
    points, distances = [[5, 1], [5, -1]], [1, math.sqrt(2)]
    found = post("curves/nearest", control_points=CORNER, knots=[0, 0, 1, 2, 2], points=points)
    assert found == {"t": [1.25, 1], "distances": distances}
    found = post("paths/nearest", path="M0 0H4V4", points=points)
    assert found == {"t": [0.25, 1], "distances": distances, "segments": [1, 0]}


def test_refusals_name_the_field(refused):
    for name, value in {"points": [[1, 2, 3]], "degree": 1, "knots": [0, 1], "weights": [1, 0, 1]}.items():
        assert (
            refused("curves/nearest", **{"control_points": CORNER, "points": [[1, 2]], name: value})["loc"][1] == name
        )
    for path in ("", "M0 0L1"):
        assert refused("paths/nearest", path=path, points=[[1, 2]])["loc"] == ["body", "path"]
