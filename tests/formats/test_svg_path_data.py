import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

from lastbit import InputError, LastbitError, LimitError, Path, settings
from lastbit.formats.svg.document import read_svg_paths

TOKENS = [*"MmLlHhVvCcSsQqTtAAaaZz,-.e", *[" 0", " 1"] * 12, *[" 3", "-4", " 5", ".1", " 2.5"] * 5, " 1e308", " 5e-324"]


def is_on_circle(segment, square):
    """A quartic that vanishes at five places vanishes everywhere."""
    points = np.vectorize(Fraction)(segment.control_points)
    for t in range(5):
        shares = np.array([Fraction(w) * b for w, b in zip(segment.weights, (1, 2 * t, t * t), strict=True)])
        if sum((shares @ points / shares.sum()) ** 2) != square:
            return False
    return True


def mutated(rng):
    letter = rng.choice("AaAaCcSsQqTtLl")
    parts = ["M3 4", letter, *rng.choices(TOKENS[26:], k={"A": 7, "C": 6, "S": 4, "Q": 4}.get(letter.upper(), 2))]
    if letter in "Aa":
        parts[5:7] = rng.choices([" 0", " 1"], k=2)
    for _ in range(rng.choice([0, 0, 1, 3])):
        parts.insert(rng.randrange(len(parts) + 1), rng.choice(TOKENS))
    return "".join(parts)


def check_any_data(data):
    try:
        path = Path.from_svg(data)
    except LastbitError as error:
        assert "position" in str(error)  # noqa: PT017
        return
    assert np.isfinite(path.table).all()
    joined = path.table[1:, 15] == 0
    assert np.array_equal(path.table[1:, :2][joined], path.table[:-1, 6:8][joined])
    assert path.table[:, 11].any() or Path.from_svg(path.to_svg()) == path


def test_any_data_is_read_or_refused_with_its_position():
    rng = random.Random(1)
    for _ in range(1500):
        check_any_data(mutated(rng))


@pytest.mark.parametrize(
    ("data", "plain"),
    [
        ("m0 0" + "h.1" * 3, "M0 0L0.1 0L0.2 0L0.3 0"),
        ("m1e30 0m1,1m-1E+30 0 1.-1.5.5.5", "M1 1L2 -0.5L2.5 0"),
        ("M0 0C1 2 3 4 5 6s1 1 2 2T9 9t1 0", "M0 0C1 2 3 4 5 6C7 8 6 7 7 8Q7 8 9 9Q11 10 10 9"),
        ("M1 1v1h1zl2 2M7 7", "M1 1L1 2L2 2ZM1 1L3 3"),
        ("M0 0a1 2 90 0110 0", "M0 0A5 2.5 0 0 1 5 -2.5A5 2.5 0 0 1 10 0"),
        ("M0 0A0 1 0 0 0 1 1A1 1 0 1 1 1 1", "M0 0L1 1"),
    ],
)
def test_the_grammar(data, plain):
    assert Path.from_svg(data).to_svg() == plain


@pytest.mark.parametrize(
    ("data", "position"),
    [("L1 1", 0), ("M0 0L1", 6), ("M0 0z1", 5), ("M0 0A1 1 0 2 0 1 1", 11), ("M1e9999 0", 2), ("M" + "1" * 2000, 1)],
    ids=range(6),
)
def test_bad_data_has_a_position(data, position):
    with pytest.raises(InputError, match=f"position {position} "):
        Path.from_svg(data)


def test_limits():
    with settings.override(max_path_segments=3), pytest.raises(LimitError, match="MAX_PATH_SEGMENTS"):
        Path.from_svg("M0 0" + " 1 1" * 4)
    with settings.override(max_exact_seconds=0.1), pytest.raises(LimitError, match="MAX_EXACT_SECONDS"):
        Path.from_svg("M0 0" + "a1 2 3 0 0 1 1" * 1000)


@pytest.mark.parametrize("ends", ["3 4/0/-4 3", "3 -4/0/3 4", "5 0/0/-3 4", "3 4/1/4 3", "5 0/1/-5 0"])
def test_arcs_are_exact_where_doubles_allow(ends):
    start, large, end = ends.split("/")
    path = Path.from_svg(f"M{start}A5 5 0 {large} 1 {end}")
    assert all(is_on_circle(segment, 25) for segment in path.segments)
    assert Path.from_svg(f"M{end}A5 5 0 {large} 0 {start}") == path.reversed()
    assert Path.from_svg(path.to_svg()) == path


def test_other_arcs_are_within_rounding_of_their_ellipse():
    rng = random.Random(2)
    for degrees, span in itertools.product((0, 30, 100.5), (0.1, 1.5, 2, 3, 4, 6, -2, -5)):
        turn, first = np.exp(1j * np.radians(degrees)), rng.uniform(0, 7)
        a, b = (complex(turn * complex(3 * np.cos(t), 2 * np.sin(t))) for t in (first, first + span))
        path = Path.from_svg(f"M{a.real} {a.imag}A3 2 {degrees} {abs(span) > np.pi:d} {span > 0:d} {b.real} {b.imag}")
        z = np.concatenate([segment([0, 0.3, 0.7, 1]) for segment in path.segments]) @ [1, 1j] / turn
        assert np.hypot(z.real / 3, z.imag / 2) == pytest.approx(1, abs=1e-13)
        assert len(path) == len(Path.from_svg(path.to_svg())) == np.ceil(abs(span) / (np.pi / 2))


def test_a_filled_path_is_closed_unless_it_is_straight():
    shapes = '<path d="M0 0H4V4"/><path d="M0 0H4V4" fill="none"/><path d="M0 0H1H3"/>'
    shapes += '<circle r="5" transform="scale(-1 2)"/>'
    paths = [Path._of_table(each.table) for each in read_svg_paths(f"<svg>{shapes}</svg>").paths]
    assert [(len(path), path.is_closed) for path in paths] == [(3, True), (2, False), (2, False), (4, True)]
    assert paths[3].to_svg().startswith("M-5 0A5 10 0 0 0 0 10")
