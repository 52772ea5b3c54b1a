import numpy as np
import pytest

import lastbit

GOOD = {"coefficients": [1, -2, 4], "at": [0.25]}


def test_a_reply_has_values_bounds_and_conditions(post):
    assert post("evaluate/polynomial", coefficients=[1, -1], at=[0.25, 0.5]) == {
        "values": [0.5, 0],
        "error_bounds": [2.0**-54, 0],
        "condition_numbers": [2, None],
        "method": "auto",
        "basis": "bernstein",
    }


def test_numbers_cross_the_wire_to_the_bit(post, rng):
    at = rng.integers(0, 0x7FF0 << 48, 3000).view(float).tolist()
    at += [5e-324, 2**53 + 1, 2**64 + 2**11 + 1, 10**40 + 1, 2**200 + 2**147 + 1, -(2**63) - 1025]
    reply = post("evaluate/polynomial", coefficients=[0, 1], basis="monomial", at=at, include=[])
    assert reply == {"values": [float(t) for t in at], "method": "auto", "basis": "monomial"}


def test_a_grid_is_flattened_with_x_slowest(post, rng):
    net, x, y = rng.random((3, 2, 3)), [0, 0.3], [0.1, 0.5, 1]
    reply = post("evaluate/surface", control_points=net.tolist(), grid={"x": x, "y": y})
    np.testing.assert_array_equal(reply["values"], lastbit.Surface(net).evaluate([(a, b) for a in x for b in y]).values)


def test_no_parameters_give_no_values(post):
    assert post("evaluate/curve", control_points=[[1, 2]], at=[])["values"] == []
    assert post("evaluate/bivariate", coefficients=[[1]], at=[])["values"] == []


@pytest.mark.parametrize(
    ("route", "body", "loc", "said"),
    [
        ("polynomial", GOOD | {"coefficients": [1, True]}, ["coefficients", 1], "number"),
        ("polynomial", GOOD | {"at": [None]}, ["at", 0], "number"),
        ("polynomial", GOOD | {"at": ["x"] * 50_000}, ["at", 0], "number"),
        ("polynomial", GOOD | {"at": [10**400]}, ["at", 0], "finite"),
        ("polynomial", GOOD | {"bases": "vs"}, ["bases"], "not permitted"),
        ("polynomial", GOOD | {"x" * 9000: 1}, ["x" * 40 + "..."], "not permitted"),
        ("polynomial", GOOD | {"basis": "x" * 9000}, ["basis"], "bernstein, monomial"),
        ("polynomial", GOOD | {"coefficients": [1] * 3000}, ["coefficients"], "2,999 is past the limit of 2,000"),
        ("polynomial", GOOD | {"at": [0, 1e300]}, ["at", 1], "overflows"),
        ("bivariate", {"coefficients": [[1], [2, 3]], "at": []}, ["coefficients"], "ragged"),
        ("bivariate", {"coefficients": [[1]]}, ["at"], "either"),
        ("bivariate", {"coefficients": [[1]], "at": [], "grid": {"x": [], "y": []}}, ["at"], "either"),
        ("bivariate", {"coefficients": [[1]], "grid": {"x": [0] * 2000, "y": [0] * 2000}}, ["grid"], "12,000,000"),
        (
            "bivariate",
            {"coefficients": [[1] * 201] * 201, "at": [[0, 0]] * 10**4, "method": "de_casteljau", "k": 8},
            ["at"],
            "estimated work",
        ),
    ],
)
def test_refusals_say_where_and_why(refused, route, body, loc, said):
    problem = refused(f"evaluate/{route}", **body)
    assert problem["loc"] == ["body", *loc]
    assert said in problem["msg"]


def test_status_routes(client):
    assert client.get("/health").json() == {"status": "ok"}
    info = client.get("/v1/info").json()
    assert info["instruction_set"] == lastbit.core.runtime.instruction_set()
    assert info["limits"]["max_degree"] == 2000
