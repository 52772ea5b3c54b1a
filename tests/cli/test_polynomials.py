"""Polynomials as people hold them, and the advice that leads from a misreading to the answer."""

import json
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from flint import fmpz_poly

from lastbit.cli import plots
from lastbit.cli.report import Report

# ITS-90, type K: degrees Celsius from millivolts, for 0 to 500 degrees.
TYPE_K = [
    "0.000000E+00",
    "2.508355E+01",
    "7.860106E-02",
    "-2.503131E-01",
    "8.315270E-02",
    "-1.228034E-02",
    "9.804036E-04",
    "-4.413030E-05",
    "1.057734E-06",
    "-1.052755E-08",
]


def wilkinson():
    product = fmpz_poly([1])
    for k in range(1, 21):
        product *= fmpz_poly([-k, 1])
    return [int(c) for c in product.coeffs()]


def following_advice(command, words, files=None):
    """Adds the flag that the command says to add, until it has nothing to say."""
    for _ in range(3):
        run = command(f"{words} --format json", files)
        if not run.err:
            return run.json()
        words += " " + re.findall(r"say (--basis \w+|--exact)", run.err)[-1]
    raise AssertionError(run.err)


def roots(reply):
    return [(root["value"], root["multiplicity"]) for root in reply["roots"]]


def test_advice_leads_to_a_thermocouples_temperature(command):
    reply = following_advice(command, "evaluate k --at 4.096", {"k": "\n".join(TYPE_K)})
    assert reply["values"] == [float(sum(Fraction(float(c)) * Fraction(4.096) ** i for i, c in enumerate(TYPE_K)))]
    assert reply["values"][0] == pytest.approx(100, abs=0.05)


@pytest.mark.parametrize("form", ["inline", "column", "list", "request"])
@pytest.mark.parametrize(
    ("numbers", "wanted"),
    [
        ([-6, 11, -6, 1], [(1, 1), (2, 1), (3, 1)]),
        (wilkinson(), [(k, 1) for k in range(1, 21)]),
        ([0.09, -0.6, 1], [(0.3, 2)]),
    ],
)
def test_advice_leads_to_the_roots(command, form, numbers, wanted):
    column = "\n".join(map(str, numbers))
    files = {"column": column, "list": str(numbers), "request": json.dumps({"coefficients": numbers})}
    source = f"--coefficients {column}" if form == "inline" else form
    assert roots(following_advice(command, f"roots {source}", files)) == wanted


def test_the_note_on_the_default_basis_leaves_the_output_alone(command):
    default, named = (command(f"roots p {flag}", {"p": "-6 11 -6 1"}) for flag in ("", "--basis bernstein"))
    assert (default.out, named.err) == (named.out, "")
    assert "Bernstein" in default.err
    assert not command("roots r", {"r": '{"coefficients": [1, -2], "basis": "bernstein"}'}).err
    assert "--basis" in command("evaluate c --shape curve --at 0", {"c": "0 0\n1 2"}).err


def test_a_level_is_taken_as_written_too(command):
    files = {"r": '{"coefficients": [0, -0.6, 1], "level": -0.09}'}
    for source in ("r", "--coefficients 0 -0.6 1 --level -0.09"):
        assert roots(following_advice(command, f"roots {source}", files)) == [(0.3, 2)]


def test_harmless_rounding_is_not_warned_of(command):
    assert not command("roots --coefficients 0.1 -0.7 1 --basis monomial").err
    assert not command(f"evaluate --coefficients {2**70} 6.02e23 --basis monomial --at 1").err


def test_a_stored_whole_number_is_not_rounded_silently(command):
    np.save("p.npy", np.array([2**60 + 1, -(2**60)]))
    assert following_advice(command, "evaluate p.npy --basis monomial --at 1")["values"] == [1]


@pytest.mark.parametrize(
    "words",
    [
        "-2 3 -1 --basis monomial",
        "-1 3 -2 --highest-first",
        "-1/3 1 -2/3 --highest-first --exact",
        "-x^2+3x-2",
        "x^2 - 3x + 2",
        "'x^2 - 3x + 2' --basis Monomial",
        "[ 1. -3.  2.] --highest-first",
        "'p = [1 -3 2];' --highest-first",
        "200 -300 100 --basis monomial",
        "2, -3, 1 --basis monomial",
        "2 -1.5 0.5 --basis monomial --level 1",
    ],
)
def test_inline_coefficients(command, words):
    assert roots(command(f"roots --coefficients {words} --format json").json()) == [(1, 1), (2, 1)]


def test_a_domain_and_a_family(command):
    words = "--coefficients 0 0 1 --basis chebyshev --domain 0 10 --format json"
    assert command(f"evaluate {words} --range 0 10 3").json()["values"] == [1, -1, 1]
    assert command(f"evaluate {words} --window 0 2 --at 10").json()["values"] == [7]
    assert roots(command(f"roots {words} --level 1").json()) == [(0, 1), (10, 1)]
    assert command(f"integral {words} --interval 0 10").json()["value"] == -10 / 3
    jacobi = "evaluate --coefficients 0 1 --basis jacobi --alpha 1 --beta -0.5 --at 1 --format json"
    assert command(jacobi).json()["values"] == [2]
    assert command("roots --coefficients 1 2 --domain 5 3").out == "no roots in [3.0, 5.0]\n"


@pytest.mark.parametrize("words", ["evaluate --at 1003", "roots", "roots --basis chebyshev --level -0.5"])
def test_a_plot_follows_the_domain(command, monkeypatch, words):
    from matplotlib.figure import Figure

    figure = Figure()
    monkeypatch.setattr(plots, "rendered", lambda draw, _: draw(figure) or b"")
    assert command(f"{words} --coefficients -1 1 --exact --domain 1000 1010 --plot p.png").status == 0
    x, y = max((line.get_data() for line in figure.axes[0].lines), key=lambda data: len(data[0]))
    assert 998 <= x[0] <= 1000
    assert 1010 <= x[-1] <= 1012
    assert max(abs(y)) < 3


def test_a_range_is_rounded_once(command):
    rows = command("evaluate --coefficients x --range 0 1 11 --format csv").rows()
    assert [float(row["t"]) for row in rows] == [i / 10 for i in range(11)]
    rows = command("evaluate n --shape bivariate --range 0 1 2 --range 3 -3 3 --format csv", {"n": "1 2\n3 4"}).rows()
    assert [(float(row["x"]), float(row["y"])) for row in rows] == [(x, y) for x in (0, 1) for y in (3, 0, -3)]
    assert len(command("evaluate t --shape triangle --range 0 1 11 --format csv", {"t": "0 0\n1 0\n0 1"}).rows()) == 66


def test_a_conversion_can_be_read_back(command):
    rows = command("convert --coefficients 2x^2-1 --to chebyshev --format csv").rows()
    assert [float(row["coefficient"]) for row in rows] == [0, 0, 1]
    for to in ("bernstein", "gegenbauer --to-alpha 1"):
        assert command(f"convert --coefficients 2x^2-1 --to {to} -o p.json").status == 0
        assert command("evaluate p.json --at 3 --format json").json()["values"] == [17]
    assert command("convert --coefficients 1 2 --basis legendre --domain 0 4 --to chebyshev -o p.json").status == 0
    assert command("evaluate p.json --at 8 --format json").json()["values"] == [7]
    words = "convert --coefficients 1 2 --basis legendre --domain 0 4 --to monomial"
    assert "--drop-domain" in command(words).err
    assert command(f"{words} --drop-domain --format json").json()["coefficients"] == [-1, 1]


@pytest.mark.parametrize("at", ["--at 1+2j", "--at '1 + 2i'", "--complex --at 1,2", "--complex --at-file z"])
def test_complex_values(command, at):
    (row,) = command(f"evaluate --coefficients x^2+1 {at} --format csv", {"z": "re,im\n1,2"}).rows()
    assert [float(row[name]) for name in ("re", "im", "value_re", "value_im")] == [1, 2, -2, 4]


def test_complex_roots(command):
    assert roots(command("roots --coefficients x^2+1 --complex --format json").json()) == [([0, -1], 1), ([0, 1], 1)]
    for words in ("1 0 -2i", "1 0 0 --imaginary-coefficients 0 0 -2"):
        rows = command(f"roots --coefficients {words} --highest-first --format csv --plot p.svg").rows()
        assert [(float(row["re"]), float(row["im"])) for row in rows] == [(-1, -1), (1, 1)]
    assert "imaginary part" in Path("p.svg").read_text()
    reply = following_advice(command, "roots --coefficients 0.09 -0.6 1 --complex")
    assert roots(reply) == [([0.3, 0], 2)]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("roots p --coefficients 1 2", "not allowed"),
        ("roots --coefficients x^2-1 --basis bernstein", "leave out --basis"),
        ("roots --coefficients x^2-1 --highest-first", "leave out --highest-first"),
        ("roots --coefficients 1 + 2j", "'+'"),
        ("roots --coefficients 1/0 1 --exact", "1/0"),
        ("roots --coefficients 1e999999999 1 --exact", "1e999999999"),
        ("roots --coefficients 1e400 1", "overflows"),
        ("roots p --domain 1 1", "empty"),
        ("roots p --basis jacobi --alpha -2 --beta 0", "--alpha"),
        ("roots p --complex --interval 0 1", "real roots"),
        ("evaluate p --range 0 1 0.1", "count"),
        ("evaluate p --range 0 1 1e12", "limit"),
        ("evaluate c --shape curve --at 0 --exact", "polynomial"),
        ("roots p --complex --level 1", "real roots"),
        ("roots --coefficients 1 0.1j --exact", "imaginary parts are doubles"),
        ("integral p", "--interval"),
        ("convert p", "--to"),
    ],
)
def test_refusals(command, words, cause):
    assert cause in command(words, {"p": "1 2 4", "c": "0 0\n1 2"}).refusal()


def test_names_stay_text_in_csv():
    values, names = ["007", "1e5", "1-2", "3/4", "TRUE", "MAR1", "=1+1"], ["path[2]", "e5", "2nd", "marker1"]
    text = Report({}, ["name"], [[name] for name in values + names]).text("csv")
    assert text.split()[1:] == [f"'{name}" for name in values] + names
