import pytest


def test_a_reply_has_pairs(post):
    assert post("evaluate/complex", coefficients=[1, 0, 1], basis="monomial", at=[[0, 1], [1, 1]]) == {
        "values": [[0, 0], [1, 2]],
        "error_bounds": [[0, 0], [2.0**-53, 2.0**-52]],
        "condition_numbers": [None, pytest.approx(3 / 5**0.5)],
        "basis": "monomial",
    }


def test_exact_coefficients_a_domain_and_imaginary_parts(post):
    body = {"exact_coefficients": ["0.1", "1/3"], "imaginary_coefficients": [1, 0], "domain": [0, 10]}
    reply = post("evaluate/complex", **body, basis="chebyshev", at=[[3.5, 15]], include=[])
    assert reply == {"values": [[0, 2]], "basis": "chebyshev"}
    assert post("evaluate/complex", **body, at=[])["values"] == []


def test_a_rounded_imaginary_part_is_reported(post):
    reply = post("evaluate/complex", coefficients=[1], imaginary_coefficients=[2**53 + 1], at=[[0, 0]])
    assert "imaginary_coefficients[0] is no double" in reply["warnings"][0]
