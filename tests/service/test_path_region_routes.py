import math

import pytest

import lastbit

SQUARE, SHIFTED = "M0 0H4V4H0Z", "M2 2H6V6H2"


def test_winding_is_exact(post):
    points = [[1, 1], [3, 3], [4, 1], [math.nextafter(4, 5), 1], [2, 5]]
    reply = post("paths/winding", path=SQUARE + SHIFTED, points=points)
    assert reply["on_path"] == [False, False, True, False, True]
    assert [reply["winding_numbers"][i] for i in (0, 1, 3)] == [1, 2, 0]
    assert post("paths/winding", path="", points=[]) == {"winding_numbers": [], "on_path": []}


@pytest.mark.parametrize(("operation", "area"), [(None, 28), ("Intersection", 4), ("difference", 12), ("XOR", 24)])
def test_combine(post, operation, area):
    reply = post("paths/combine", paths=[SQUARE, SHIFTED], operation=operation)
    assert reply["area"] == lastbit.Path.from_svg(reply["path"]).area() == area


def test_one_path_and_nothing_left(post):
    assert post("paths/combine", paths=[SQUARE + SHIFTED], fill_rule="evenodd")["area"] == 24
    assert post("paths/combine", paths=[SQUARE, SQUARE], operation="xor") == {"path": "", "area": 0}


def test_refusals_name_the_path_and_the_position(refused):
    problem = refused("paths/combine", paths=[SQUARE, "M0 0L1 x"])
    assert problem["loc"] == ["body", "paths", 1]
    assert "position 7" in problem["msg"]
    assert refused("paths/winding", path="M0", points=[])["loc"] == ["body", "path"]
    for field, value in {"paths": [], "operation": "or", "fill_rule": "odd", "tolerance": -1}.items():
        assert refused("paths/combine", **{"paths": [SQUARE], field: value})["loc"] == ["body", field]


def test_too_much_work_is_refused_before_it_starts(refused):
    comb = "M0 0" + "l1 9 1-9" * 20_000
    assert "estimated work" in refused("paths/winding", path=comb, points=[[1, 1]] * 50_000)["msg"]


def test_the_limits_are_shown(client):
    assert {"max_path_segments", "max_path_crossings"} <= client.get("/v1/info").json()["limits"].keys()


@pytest.mark.parametrize(
    ("route", "field", "others"),
    [
        ("paths/winding", "path", {"points": []}),
        ("paths/nearest", "path", {"points": []}),
        ("paths/measure", "path", {}),
        ("intersect/paths", "first", {}),
        ("intersect/paths", "second", {"first": SQUARE}),
    ],
)
def test_arcs_count_as_work_before_they_are_read(refused, route, field, others):
    problem = refused(route, **{field: "M0 0" + "a5 3 9 0 1 1 2" * 200_000}, **others)
    assert "estimated work" in problem["msg"]
    assert problem["loc"] == ["body", field]
