"""Booleans against winding numbers, and those against counting in fractions."""

import math
import random
from fractions import Fraction
from itertools import pairwise

import matplotlib
import numpy as np
import pytest
from flint import fmpq, fmpq_poly
from fontTools.ttLib import TTFont

import lastbit
from lastbit import InputError, LimitError, Path, combine
from lastbit.core import segments

RULES = {
    "union": lambda inside: inside.any(0),
    "intersection": lambda inside: inside.all(0),
    "difference": lambda inside: inside[0] & ~inside[1:].any(0),
    "xor": lambda inside: inside.sum(0) % 2 == 1,
}
ARCH = "M0 0C1 2 3 2 4 0Z"


def box(left, low, right, high):
    return f"M{left} {low}H{right}V{high}H{left}Z"


def circle(x, y, r):
    return f"M{x + r} {y}A{r} {r} 0 0 1 {x - r} {y}A{r} {r} 0 0 1 {x + r} {y}Z"


def scribble(rng, number, kinds="LLQCA"):
    def step(kind):
        numbers = " ".join(repr(number()) for _ in range({"Q": 4, "C": 6}.get(kind, 2)))
        return (
            f"A{rng.randint(1, 2)} {rng.randint(1, 2)} 0 0 {rng.randint(0, 1)} {numbers}"
            if kind == "A"
            else kind + numbers
        )

    return Path.from_svg("".join(map(step, ["M", *rng.choices(kinds, k=4)])) + "Z")


def moved(path, shift):
    table = path.table.copy()
    table[:, segments.POINTS] += np.tile(shift, 4)
    return Path._of_table(table)


def exact_winding(path, point):
    """By a slanted ray, which meets no joint and touches no curve of these tests."""
    px, py = (fmpq(*Fraction(x).as_integer_ratio()) for x in point)
    t, slope, total = fmpq_poly([0, 1]), fmpq(1000003, 7000009), 0
    for row in path.table:
        n, (x, y) = int(row[segments.DEGREE]), (fmpq_poly(0), fmpq_poly(0))
        for i in range(n + 1):
            a, b, w = (
                fmpq(*v.as_integer_ratio()) for v in (row[2 * i], row[2 * i + 1], [*row[segments.WEIGHTS], 1.0][i])
            )
            term = w * math.comb(n, i) * t**i * (1 - t) ** (n - i)
            x, y = x + (a - px) * term, y + (b - py) * term
        if (
            any(root.imag == 0 and not (root.real < 0 or root.real > 1) for root, _ in x.gcd(y).complex_roots())
            or x == y == 0
        ):
            return None
        height = y - slope * x
        for low, high in pairwise([0, *_separators(height), 1]):
            if height(low) * height(high) < 0:
                rises = height(high) > 0
                for _ in range(90):
                    middle = fmpq(low + high) / 2
                    low, high = (low, middle) if (height(middle) > 0) == rises else (middle, high)
                total += (x(low) > 0) * (1 if rises else -1)
    return total


def _separators(p):
    turns = [float(root.real) for root, _ in p.derivative().complex_roots() if root.imag == 0]
    return [fmpq(*turn.as_integer_ratio()) for turn in sorted(turns) if 0 < turn < 1]


def beside(paths, rng, gap):
    """Points all over, and next to every segment."""
    table = np.concatenate([path.table for path in paths] * 6)
    t, found = np.random.default_rng(rng.getrandbits(32)).random(len(table)), []
    for row, s in zip(table, t, strict=True):
        n = int(row[segments.DEGREE])
        basis = np.array(
            [[*row[segments.WEIGHTS], 1][i] * math.comb(n, i) * s**i * (1 - s) ** (n - i) for i in range(n + 1)]
        )
        found.append(basis @ row[segments.POINTS].reshape(4, 2)[: n + 1] / basis.sum())
    step = np.array([math.cos(1), math.sin(1)])
    return np.concatenate([np.array(found) + size * step for size in (gap, -gap, 1e-3, -0.2)])


def check(paths, operation, fill_rule, rng):
    result, at = combine(paths, operation, fill_rule), beside(paths, rng, 1e-10)
    turns = np.array([path.winding(at).winding_numbers for path in paths])
    inside = RULES[operation](turns != 0 if fill_rule == "nonzero" else turns % 2 == 1)
    for path in (result, result.remove_overlaps()):
        assert np.array_equal(path.winding(at).winding_numbers, inside), [each.to_svg() for each in paths]


def test_winding_numbers_on_and_an_ulp_off_the_path():
    rng = random.Random(1)
    for _ in range(12):
        path = scribble(rng, lambda rng=rng: rng.randint(0, 3))
        at = [*beside([path], rng, 0)[:6].tolist(), *([rng.randint(0, 12) / 4, rng.randint(0, 3)] for _ in range(8))]
        found = path.winding(at)
        assert [None if on else n for n, on in zip(*found, strict=True)] == [exact_winding(path, point) for point in at]


def test_winding_beside_a_top_on_a_spike_and_on_a_closing_line():
    level = [[2, 1.5], [2, math.nextafter(1.5, 0)], [2, math.nextafter(1.5, 2)], [1, 1.5], [2, 5e-324], [2, 0], [-1, 0]]
    found = Path.from_svg(ARCH.removesuffix("Z")).winding(level)
    assert found.winding_numbers.tolist() == [0, -1, 0, 0, -1, 0, 0]
    assert np.flatnonzero(found.on_path).tolist() == [0, 5]
    assert Path.from_svg("M0 0Q4 0 0 0").winding([[2, 0], [2.1, 0]]).on_path.tolist() == [True, False]
    assert Path.from_svg(box(-1e308, -1e308, 1e308, 1e308)).winding([1e307, 0]).winding_numbers == 1


@pytest.mark.parametrize("kind", ["random", "grid", "copies", "many"])
def test_every_side_of_every_edge(kind):
    rng = random.Random(kind)
    for _ in range(40):
        number = rng.random if kind in ("random", "copies") else lambda: rng.randint(0, 3)
        paths = [scribble(rng, number) for _ in range(6 if kind == "many" else 2)]
        if kind == "copies":
            paths[1] = moved(paths[0], [10.0 ** -rng.randint(13, 17) * rng.uniform(-1, 1) for _ in range(2)])
        check(paths, rng.choice(list(RULES)), rng.choice(["nonzero", "evenodd"]), rng)


def check_areas(a, b):
    union, common = a | b, a & b
    first, second = a.remove_overlaps().area(), b.remove_overlaps().area()
    close = pytest.approx(first + second, rel=1e-13, abs=1e-13)
    assert union.area() + common.area() == close
    assert (a ^ b).area() + 2 * common.area() == close
    assert (a - b).area() + second + (union & common).area() == close


def test_areas_add_up():
    rng = random.Random(3)
    for number in [rng.random, lambda: rng.randint(0, 3)] * 15:
        check_areas(scribble(rng, number), scribble(rng, number))


@pytest.mark.parametrize("font", ["cmr10.ttf", "STIXGeneralItalic.ttf"])
def test_every_glyph_of_a_font_over_its_neighbour(font):
    glyphs = TTFont(f"{matplotlib.get_data_path()}/fonts/ttf/{font}").getGlyphSet()
    for a, b in pairwise(Path.from_glyph(glyphs[name], glyphs) for name in glyphs):
        check_areas(a, b)


@pytest.mark.parametrize(
    ("paths", "operation", "expected"),
    [
        ([box(0, 0, 1, 1), box(1, 0, 2, 1)], "union", "M0 0L1 0L2 0L2 1L1 1L0 1Z"),
        ([box(0, 0, 1, 1), box(1, 1, 2, 2)], "union", "M0 0L1 0L1 1L0 1ZM1 1L2 1L2 2L1 2Z"),
        ([box(0, 0, 3, 3), box(1, 1, 2, 2)], "difference", "M0 0L3 0L3 3L0 3ZM1 1L1 2L2 2L2 1Z"),
        ([ARCH, ARCH], "union", "M0 0L4 0C3 2 1 2 0 0Z"),
        ([ARCH, "M4 0C3 2 1 2 0 0Z"], "difference", ""),
        ([ARCH, "M0 0C.5 1 1.25 1.5 2 1.5V0Z"], "difference", "M2 1.5L2 0L4 0C3.5 1 2.75 1.5 2 1.5Z"),
        ([ARCH, box(1, 1.5, 3, 2)], "intersection", ""),
        (["M0 0L0 0L2 0L3 0L2 0C2 0 2 0 2 0C2 .5 2 1 2 2L0 2"], "union", "M0 0L2 0C2 0.5 2 1 2 2L0 2Z"),
        ([circle(0, 0, 5), box(3, -9, 9, 9)], "intersection", "M5 0A5 5 0 0 1 3 4L3 -4A5 5 0 0 1 5 0Z"),
        (["", box(0, 0, 1, 1)], "intersection", ""),
    ],
)
def test_segments_and_starts_are_kept(paths, operation, expected):
    assert combine(paths, operation).to_svg().replace("Z M", "ZM") == expected


def test_a_cusp_and_meetings_within_an_ulp():
    rng = random.Random(2)
    check([Path.from_svg("M0 0C2 2 0 2 2 0Z"), Path.from_svg(box(1, 1, 2, 1.5))], "xor", "nonzero", rng)
    # Far along a long edge, neighbouring doubles of x share one parameter.
    comb = [Path.from_svg(box(1 + i * 2**-50, -1, 1 + (i + 0.5) * 2**-50, 1)) for i in range(5)]
    result = combine([box(-1e9, 0, 2, 2), *comb], "difference")
    assert len(result.table) == 4 + 4 * len(comb)


@pytest.mark.parametrize(
    ("paths", "operation", "contours"),
    [
        ([box(0, 0, 0.3, 1), box(0.1 + 0.2, 0, 1, 1)], "union", (2, 1)),
        ([box(0, 0, 0.3, 3), box(0.1 + 0.2, 1, 1, 2)], "union", (2, 1)),
        ([box(0, 0, 0.1 + 0.2, 1), box(0.3, 0.5, 1, 2)], "intersection", (1, 0)),
        ([ARCH, "M0 0V3H4V0C3 2.0000000000001 1 2 0 0"], "union", (2, 1)),
        ([ARCH, "M0 0C.5 1.0000000000001 1.25 1.5 2 1.5000000000001V3H0Z"], "union", (2, 1)),
        ([circle(0, 0, 5), circle(0, 0, 5 - 1e-13)], "difference", (2, 0)),
        (["M0 0C9 0 9 1e-13 0 0Z"], "union", (1, 0)),
        (["M0 0Q10 0 1 1e-13Z"], "union", (1, 0)),
        ([box(0, 0, 4, 4), "M1 1C3 2 3 2.0000000000001 1 1Z"], "difference", (2, 1)),
        ([box(0, 0, 4, 4), "M2 0L4 2L2 4L0 2Z"], "difference", (4, 4)),
        ([box(-5, -5, 5, 5), circle(0, 0, 5)], "xor", (4, 4)),
        ([box(0, 0, 1, 1), box(1.001, 0, 2, 1)], "union", (2, 2)),
    ],
)
def test_a_tolerance_closes_cracks_and_drops_slivers(paths, operation, contours):
    assert tuple(combine(paths, operation, tolerance=each).to_svg().count("M") for each in (0, 1e-12)) == contours


@pytest.mark.parametrize("tooth", ["l1 9 1-9", "l9 1 -9 1"])
def test_the_work_on_a_comb_is_linear(tooth):
    with lastbit.settings.override(max_span_pairs=1):
        assert combine(["M0 0" + tooth * 3000]).area() == 27000


def test_refusals():
    square = Path.from_svg(box(0, 0, 1, 1))
    for call, words in [
        (lambda: combine([]), "at least one"),
        (lambda: combine(square), "list of paths"),
        (lambda: combine([square, "M0 0 L"]), r"paths\[1\]"),
        (lambda: combine([square], "sum"), "choose from union"),
        (lambda: combine([square], tolerance=-1), "tolerance"),
        (lambda: square.winding([[0, math.nan]]), "finite"),
    ]:
        with pytest.raises(InputError, match=words):
            call()
    with pytest.raises(LimitError, match="1e150"):
        combine([box(0, 0, 1e200, 1)])
    with lastbit.settings.override(max_path_crossings=1), pytest.raises(LimitError, match="MAX_PATH_CROSSINGS"):
        square | moved(square, [0.5, 0.5])
