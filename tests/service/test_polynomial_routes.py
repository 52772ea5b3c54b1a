import pytest

ROUTES = {
    "evaluate/polynomial": {"at": [0.5]},
    "roots": {},
    "convert": {"to": "monomial"},
    "integrate/polynomial": {"interval": [0, 1]},
}
every_route = pytest.mark.parametrize("route", ROUTES)


@every_route
@pytest.mark.parametrize(
    ("body", "loc", "said"),
    [
        ({}, ["coefficients"], "or `exact_coefficients`"),
        ({"coefficients": [1], "exact_coefficients": ["1"]}, ["exact_coefficients"], "not both"),
        ({"exact_coefficients": ["1", "1/0"]}, ["exact_coefficients", 1], "zero"),
        ({"exact_coefficients": ["1e999999999"]}, ["exact_coefficients", 0], "limit"),
        ({"exact_coefficients": ["7" * 10**6]}, ["exact_coefficients", 0], "limit"),
        ({"exact_coefficients": [0.1]}, ["exact_coefficients", 0], "string"),
        ({"exact_coefficients": ["1"] * 3000}, ["exact_coefficients"], "degree"),
        ({"coefficients": [1], "domain": [2, 2]}, ["domain"], "empty"),
        ({"coefficients": [1], "basis": "jacobi", "alpha": -1, "beta": 0}, ["alpha"], "above -1"),
    ],
    ids=range(9),
)
def test_bad_polynomials_are_refused(refused, route, body, loc, said):
    problem = refused(route, **body, **ROUTES[route])
    assert problem["loc"] == ["body", *loc]
    assert said in problem["msg"]


@pytest.mark.parametrize(("route", "rest"), [*ROUTES.items(), ("compare", {"at": [0.5]})])
def test_a_rounded_integer_draws_a_warning(post, route, rest):
    reply = post(route, coefficients=[1.5, -(2**53) - 1, 1e30, 10**30], **rest)
    assert reply.get("from_basis", reply["basis"]) == "bernstein"
    assert reply["warnings"][0].startswith("coefficients[1] is no double and was rounded to -9007199254740992.0, and")
    assert "1 more" in reply["warnings"][0]
    assert "warnings" not in post(route, coefficients=[0.1, -(2**53), 1e30, 2**100], **rest)


def test_long_bodies_warn_too(post):
    assert "warnings" in post("evaluate/polynomial", coefficients=[10**200] * 200, at=[0.5])
    assert "warnings" in post("evaluate/polynomial", coefficients=[10**200], at=[0.5] * 10**4)


def test_roots_at_a_level(post):
    square = {"exact_coefficients": [0, "0", "1"], "basis": "monomial", "interval": [0, 1]}
    assert post("roots", **square, level=0.25)["roots"][0]["value"] == 0.5
    assert post("roots", **square, exact_level="1/9")["roots"][0]["value"] == 1 / 3


def test_a_conversion_says_how_to_read_it(post):
    line = {"coefficients": [5, 5], "basis": "chebyshev", "domain": [0, 10]}
    assert post("convert", **line, to="gegenbauer", to_alpha=2) == {
        "coefficients": [5, 1.25],
        "error_bounds": [0, 0],
        "basis": "gegenbauer",
        "domain": [0, 10],
        "window": [-1, 1],
        "alpha": 2,
        "from_basis": "chebyshev",
    }
    powers = post("convert", **line, to="monomial", keep_domain=False)
    assert powers["coefficients"] == [0, 1]
    assert "domain" not in powers


def test_an_integral(post):
    reply = post("integrate/polynomial", coefficients=[0, 0, 1], basis="monomial", interval=[1, 0])
    assert reply == {"value": -1 / 3, "error_bound": 2.0**-55, "basis": "monomial"}


LINE = {"coefficients": [1, 2]}
COSTLY = {"coefficients": [1] * 2001, "basis": "jacobi", "alpha": 0.3, "beta": 0.7}


@pytest.mark.parametrize(
    ("route", "body", "place", "said"),
    [
        ("roots", LINE | {"level": 1, "exact_level": "1"}, "exact_level", "not both"),
        ("roots", LINE | {"exact_level": ""}, "exact_level", "no number"),
        ("roots", {"exact_coefficients": ["0"]}, "exact_coefficients", "zero polynomial"),
        ("convert", LINE | {"to": "jacobi", "to_alpha": 1}, "to_beta", "needed"),
        ("convert", LINE | {"to": "vs", "to_domain": [1, 1]}, "to_domain", "empty"),
        ("convert", LINE | {"to": "vs", "to_window": [0, 1]}, "to_window", "domain"),
        ("convert", LINE | {"to": "vs", "to_domain": [0, 1], "keep_domain": True}, "keep_domain", "to_domain"),
        ("convert", COSTLY | {"to": "monomial"}, "coefficients", "estimated work"),
        ("integrate/polynomial", COSTLY | {"interval": [0, 1]}, "coefficients", "estimated work"),
        ("evaluate/polynomial", COSTLY | {"at": [0], "derivative": 1}, "derivative", "estimated work"),
        ("compare", LINE | {"at": [0], "basis": "jacobi"}, "basis", "no methods to compare"),
        ("compare", LINE | {"at": [0], "domain": [0, 2]}, "domain", "not permitted"),
        ("newton/root", LINE | {"start": 0, "basis": "hermite"}, "basis", "bernstein and monomial"),
        ("newton/root", LINE | {"start": 0, "domain": [0, 2]}, "domain", "not permitted"),
    ],
)
def test_refusals_name_their_field(refused, route, body, place, said):
    problem = refused(route, **body)
    assert problem["loc"] == ["body", place]
    assert said in problem["msg"]
