def test_roots_are_pairs_with_multiplicities(post):
    reply = post("roots/complex", exact_coefficients=["0.01", "-0.2", "1.01", "-0.2", "1"], basis="monomial")
    assert reply["basis"] == "monomial"
    assert [(root["value"], root["multiplicity"]) for root in reply["roots"]] == [
        ([0, -1], 1),
        ([0, 1], 1),
        ([0.1, 0], 2),
    ]
    assert reply["roots"][2]["condition_number"] is None


def test_imaginary_coefficients_and_a_domain(post):
    reply = post("roots/complex", coefficients=[0, 1], imaginary_coefficients=[1, 0], basis="legendre", domain=[0, 4])
    assert [root["value"] for root in reply["roots"]] == [[2, -2]]


def test_a_rounded_imaginary_coefficient_is_reported(post):
    reply = post("roots/complex", coefficients=[0, 1], imaginary_coefficients=[2**53 + 1, 0], basis="monomial")
    assert "imaginary_coefficients" in reply["warnings"][0]
