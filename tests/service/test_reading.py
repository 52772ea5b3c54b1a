"""The routes that read pasted text."""

import pytest

from lastbit import LastbitError
from lastbit.service.operations import reading
from lastbit.service.settings import ServiceSettings


def read(operation, text, **layout):
    return operation.function(operation.request(text=text, **layout), ServiceSettings())


def test_a_polynomial_comes_exactly_and_as_doubles_where_they_can_hold_it():
    assert read(reading.read_polynomial, "x^2/3 - 2") == {
        "exact_coefficients": ["-2", "0", "1/3"],
        "coefficients": [-2, 0, 1 / 3],
        "rounded": True,
        "basis": "monomial",
        "ordered": True,
        "warnings": [],
    }
    assert not read(reading.read_polynomial, "0,5", decimal="comma")["rounded"]
    for text in ("1e400", "1e-400"):
        assert "coefficients" not in read(reading.read_polynomial, text)


@pytest.mark.parametrize("operation", [reading.read_polynomial, reading.read_points])
@pytest.mark.parametrize("text", ["", "1e999999999", "9" * 99_000, "1/0", "[[[1, 2], [3, 4]]]", "[1e999]x"], ids=len)
def test_a_refusal_points_to_the_text(operation, text):
    with pytest.raises(LastbitError) as refusal:
        read(operation, text)
    assert refusal.value.loc == ("text",)
