import math

import lastbit

ARCH = [[0, 0], [1, 2], [3, 2], [4, 0]]


def test_roots(post):
    reply = post("roots", coefficients=[4, 0, -4, 0, 1], basis="monomial", interval=[0, 2])
    assert reply == {
        "roots": [{"value": math.sqrt(2), "error_bound": 2.0**-53, "multiplicity": 2, "condition_number": None}],
        "basis": "monomial",
    }


def test_intersections(post):
    pairs = [{"first": ARCH, "second": [[0, 1.5], [4, 1.5]]}, {"first": ARCH, "second": ARCH[::-1]}, {"first": ARCH}]
    tangent, copy, alone = post("intersect/curves", pairs=pairs, tolerance=1e-9)["results"]
    assert tangent["points"] == [
        {"s": 0.5, "t": 0.5, "point": [2, 1.5], "transversal": False, "condition_number": None}
    ]
    assert copy["overlaps"] == [{"s": [0, 1], "t": [1, 0]}]
    assert copy["contacts"] == [{"s": [0, 1], "t": [1, 0], "distance": 0}]
    assert alone == {"points": [], "overlaps": [], "contacts": []}


def test_a_refusal_names_its_pair(refused):
    problem = refused("intersect/curves", pairs=[{"first": ARCH}, {"first": ARCH, "second": [[0, 0]] * 22}])
    assert (problem["loc"], problem["type"]) == (["body", "pairs", 1, "second"], "past_limit")
    assert refused("intersect/curves", pairs=[], tolerance=-1)["loc"] == ["body", "tolerance"]


def test_a_refused_pair_is_reported_in_its_place(client):
    good = {"first": [[0, 0], [2, 2]], "second": [[0, 2], [2, 0]]}
    body = {"pairs": [good, good | {"second": [[i, i % 2] for i in range(30)]}, good]}
    (problem,) = client.post("/v1/intersect/curves", json=body).json()["detail"]
    first, refused, last = client.post("/v1/intersect/curves", json=body | {"on_error": "report"}).json()["results"]
    assert (refused["error"], refused["points"]) == (problem, [])
    assert (first == last, "error" in first, first["points"][0]["s"]) == (True, False, 0.5)


def test_the_work_estimate_counts_the_tolerance(client):
    arch = lastbit.Curve([[0, 0], [1, 2], [3, 2], [4, 0]])
    pair = {"first": arch.control_points.tolist(), "second": arch.restrict([0.1, 0.7]).control_points.tolist()}
    (problem,) = client.post("/v1/intersect/curves", json={"pairs": [pair] * 5500, "tolerance": 1e-9}).json()["detail"]
    assert (problem["loc"], "LASTBIT_MAX_WORK_SECONDS" in problem["msg"]) == (["body", "pairs"], True)


def test_rational_pairs_and_their_refusals(post):
    arc, line = [[5, 0], [5, 5], [0, 5]], [[7, 1], [-1, 7]]
    pairs = [{"first": line, "second": arc, "second_weights": weights} for weights in ([1, 1, 2], [1, 0, 2], [1, 1])]
    touch, zero, short = post("intersect/curves", pairs=pairs, on_error="report")["results"]
    assert [(at["point"], at["transversal"]) for at in touch["points"]] == [([3, 4], False)]
    assert zero["error"]["loc"] == ["body", "pairs", 1, "second_weights", 1]
    assert short["error"]["loc"] == ["body", "pairs", 2, "second_weights"]
