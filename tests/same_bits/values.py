"""The cases of evaluation. Each function yields a name and its results."""

from collections import defaultdict

import numpy as np

from lastbit import Bivariate, Curve, Piecewise, Polynomial, Spline, SplineCurve, SplineSurface, Surface, Triangle, eft
from lastbit.core.spaces import FURTHER_FAMILIES, Basis, make_space
from lastbit.evaluation.method_table import choices_for
from same_bits.inputs import ULP, alternating, around, power_of_root

CUTS = [["t01"[(i * j) % 3] for j in range(i + 1)] for i in range(7)]
OPTIONS = {
    Basis.PRUNED: {"cuts": CUTS},
    Basis.GEGENBAUER: {"alpha": 0.3},
    Basis.JACOBI: {"alpha": 0.3, "beta": -0.5},
}


def by_method(name, space, calls):
    results = defaultdict(list)
    for choice in choices_for(space):
        for shape, at in calls:
            k = choice.k if choice.algorithm else None
            results[f"{name}, {choice.method}"].append(shape.evaluate(at, method=choice.method, k=k))
    return results.items()


def polynomials(draw):
    at = draw.parameters()
    for basis in Basis:
        options = OPTIONS.get(basis, {})
        shapes = [Polynomial(net, basis, **options) for net in draw.nets(8)]
        space = make_space(basis, (7,), options.get("cuts"), options.get("alpha"), options.get("beta"))
        sevenfold = Polynomial(power_of_root(7), "monomial")
        if basis is not Basis.PRUNED:
            sevenfold = sevenfold.convert(basis, **{f"to_{name}": value for name, value in options.items()})
        calls = [(shape, at) for shape in shapes] + [
            (Polynomial(sevenfold.coefficients, basis, **options), around(0.75))
        ]
        yield from by_method(f"polynomial, {basis}", space, calls)
        yield f"derivative, {basis}", [shape.evaluate(at, derivative=2) for shape in shapes]


def long_and_mapped(draw):
    at = draw.unit(9)
    for basis in ("bernstein", "monomial", "chebyshev", "legendre"):
        yield f"high degree, {basis}", [Polynomial(draw.signed(n), basis).evaluate(at) for n in (61, 301, 1201)]
        yield f"domain, {basis}", Polynomial(draw.signed(9), basis, domain=[0.1, 7]).evaluate(7 * at)
    yield "multiple roots", [Polynomial(alternating(n)).evaluate(around(0.5)) for n in (2, 3, 5, 9, 20, 25)]
    yield "exact coefficients", Polynomial.from_exact(["0.09", "-0.6", 1], "monomial").evaluate(around(0.3))
    near_ties = [[1, ULP / 2, sign * 2.0**-depth] for sign in (-1, 0, 1) for depth in (100, 150, 250, 600)]
    yield "near ties", [Polynomial(net, "monomial").evaluate([1, -1, 3, 0.5]) for net in near_ties]


def two_variables(draw):
    x = draw.parameters()
    at = np.column_stack([x, np.roll(x, 5)])
    for basis in Basis:
        if basis not in FURTHER_FAMILIES:
            cuts = CUTS[:4] if basis is Basis.PRUNED else None
            shapes = [Bivariate(net, basis, cuts=cuts) for net in draw.nets(5, 4)]
            yield from by_method(f"tensor, {basis}", make_space(basis, (4, 3), cuts), [(each, at) for each in shapes])
            yield f"grid, {basis}", [shape.evaluate_grid(x[:19], x[-5:]) for shape in shapes]
    near = around(0.5)
    yield "tensor, roots", Bivariate(np.outer(alternating(5), alternating(4))).evaluate_grid(near, near)
    triangles = [Triangle(net) for net in draw.nets(15, 2)]
    yield "triangle, auto", [each.evaluate(at / 2, derivative=order) for each in triangles for order in (None, (1, 1))]
    yield (
        "triangle, de_casteljau",
        [each.evaluate(at / 2, method="de_casteljau", k=k) for each in triangles for k in (1, 2)],
    )


def rational(draw):
    t = draw.parameters()[:-2]
    curves = [Curve(net, 0.1 + draw.unit(6)) for net in draw.nets(6, 3)]
    yield "rational curve", [curve.evaluate(t, derivative=order) for curve in curves for order in (0, 1)]
    yield "rational root", Curve(alternating(5)[:, None], [3] * 6).evaluate(around(0.5))
    surfaces = [Surface(net, 0.1 + draw.unit(3, 4)) for net in draw.nets(3, 4, 2)]
    yield "rational surface", [surface.evaluate(np.column_stack([t, t[::-1]])) for surface in surfaces]


def complex_values(draw):
    z = [*draw.signed(11, 2).view(complex).ravel().tolist(), 0, 1j, 0.5 + 0.5j, complex(5e-324, 2.0**-540), 0.75]
    for basis in ("monomial", "bernstein", "chebyshev", "legendre", "hermite"):
        yield f"complex, {basis}", [Polynomial(net, basis).evaluate_complex(z, net[::-1]) for net in draw.nets(8)]
    near = [complex(x, x - 0.75) for x in around(0.75)]
    yield "complex, roots", Polynomial(power_of_root(7), "monomial").evaluate_complex(near)


def splines(draw):
    knots = draw.knots(12, 3)
    t = np.concatenate([draw.parameters()[:-2], knots, around(knots[6], 2)])
    functions = [Spline(knots, net, 3) for net in draw.nets(12)]
    yield "spline", [spline.evaluate(t, derivative=order) for spline in functions for order in (0, 1, 3)]
    yield "spline, many points", functions[0].evaluate(draw.unit(1501))
    yield (
        "spline, outside",
        [functions[0].evaluate([-0.1, 1.7, 3e15 + 0.5], outside=way) for way in ("extend", "periodic")],
    )
    yield "spline, lattice", Spline(range(16), draw.whole(12), 3).evaluate(3 + np.arange(145) / 16)
    yield "spline, root", Spline([0] * 6 + [1] * 6, alternating(5), 5).evaluate(around(0.5))
    yield "pieces", [Piecewise([0, 0.3, 0.7, 1], net).evaluate(t) for net in draw.nets(3, 5)]
    yield "NURBS curve", [SplineCurve(knots, net, 3, 0.1 + draw.unit(12)).evaluate(t) for net in draw.nets(12, 2)]
    for name, weights in (("spline surface", None), ("NURBS surface", 0.1 + draw.unit(12, 5))):
        surfaces = [SplineSurface([knots, draw.knots(5, 2)], net, [3, 2], weights) for net in draw.nets(12, 5, 2)]
        yield (
            name,
            [(each.evaluate(np.column_stack([t, t[::-1]])), each.evaluate_grid(t[:9], t[-7:])) for each in surfaces],
        )
    yield "spline integrals", [spline.integral(0.1, 0.9) for spline in functions]
    yield "Bézier pieces", [spline.bezier_pieces() for spline in functions]
    yield "knot insertion", [spline.insert_knots([0.1, 0.5, 0.5]).coefficients for spline in functions]


def transformations(draw):
    a, b = draw.signed(2, 19)
    yield "error-free", [eft.two_sum(a, b * ULP), eft.two_prod(a, b), eft.two_prod(a, b, fma=False), eft.split(a)]
    yield "error-free, sums", [eft.div_rem(a, b), eft.vec_sum(a), eft.sum_k([1e30, *a, -1e30], 3)]


GROUPS = [polynomials, long_and_mapped, two_variables, rational, complex_values, splines, transformations]
