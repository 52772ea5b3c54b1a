"""The cases of roots, intersections, outlines and meshes. Each function yields a name and its results."""

import numpy as np

import lastbit
from lastbit import Curve, Mesh, Path, Polynomial, Spline, SplineCurve, Transfer, Triangle
from same_bits.inputs import ULP, alternating, power_of_root

ARCH = np.array([[0.0, 0], [1, 2], [3, 2], [4, 0]])
QUARTER = [[5, 0], [5, 5], [0, 5]], [1, 1, 2]
DISC = "M5 0A5 5 0 0 1 -5 0A5 5 0 0 1 5 0Z"


def roots(draw):
    for basis in ("bernstein", "monomial", "chebyshev"):
        yield f"roots, {basis}", [Polynomial(net, basis).roots() for net in draw.nets(12)]
    cluster = np.array(power_of_root(6))
    cluster[0] -= 2.0**-50
    close = [Polynomial(cluster, "monomial"), Polynomial(alternating(5)), Polynomial([1, -1 - ULP, 1])]
    yield "roots, clusters", [each.roots() for each in close]
    yield "complex roots", [Polynomial(net, "monomial").complex_roots() for net in (*draw.nets(9), cluster)]
    splines = [Spline(draw.knots(14, 3), net, 3) for net in draw.nets(14)]
    yield "spline roots", [spline.roots() for spline in splines]
    yield "spline extrema", [spline.extrema() for spline in splines]
    yield "Newton, root", lastbit.newton_root(alternating(3) + 2.0**-30, 0.4)
    yield "Newton, intersection", lastbit.newton_intersection(ARCH, [[0, 1.4999], [4, 1.5]], [0.3, 0.3])


def intersections(draw):
    arch = Curve(ARCH)
    yield "crossings", lastbit.intersect_curves(draw.signed(24, 4, 2), draw.signed(24, 5, 2))
    yield "crossings, whole", lastbit.intersect_curves(draw.whole(24, 3, 2), draw.whole(24, 4, 2))
    yield "crossings, scaled", [Curve(ARCH * size).intersect(ARCH[:, ::-1] * size) for size in (2.0**-1040, 2.0**900)]
    yield "near tangents", [arch.intersect([[0, y], [4, y]]) for y in (1.5 - ULP, 1.5, 1.5 + ULP)]
    yield "overlap", arch.intersect(arch.restrict([0.75, 0.25]))
    nearly = [arch.restrict([0.1, 0.7]), [[0, 1.5 + 1e-13], [4, 1.5 + 1e-13]], [[2, 1.5 + 1e-13]] * 2]
    yield "contacts", [arch.intersect(other, tolerance=1e-12) for other in nearly]
    yield "rational crossings", [Curve(*QUARTER).intersect(other) for other in ([[0, 0], [7, 6]], [[7, 1], [-1, 7]])]
    first, second = (
        SplineCurve(draw.knots(8, 3), draw.signed(8, 2), 3, weights) for weights in (None, 1 + draw.unit(8))
    )
    yield "spline crossings", [first.intersect(second), first.intersect()]


def outline(points):
    """Closed, with a cubic for every three points."""
    ring = np.vstack([points, points[:1]])
    return Path([[ring[i : i + 4] for i in range(0, len(points), 3)]])


def outlines(draw):
    disc, square = Path.from_svg(DISC), Path.from_svg("M-5 -5H5V3H-5Z")
    pairs = [
        (outline(draw.signed(12, 2)), outline(draw.signed(9, 2))),
        (outline(draw.whole(12, 2)), disc),
        (disc, square),
    ]
    yield "booleans", [(a | b, a & b, a - b, a ^ b, a.remove_overlaps()) for a, b in pairs]
    yield "snapping", lastbit.combine([square, Path.from_svg("M5.000000001 -5H8V3H5.000000001Z")], tolerance=1e-6)
    yield "path crossings", [a.intersect(b) for a, b in pairs]
    yield "areas", [path.area() for pair in pairs for path in pair]
    points = [[3, 4], [3, 4 - 2 * ULP], [3, 4 + 4 * ULP], [5, 5e-324], *draw.signed(20, 2)]
    yield "winding", [path.winding(points) for path in (disc, pairs[0][0])]


def measures(draw):
    shapes = {
        "curve": [Curve(net) for net in draw.nets(5, 2)],
        "cusp": [Curve([[0, 0], [1, 1], [0, 1], [1, nudge]]) for nudge in (0, 2.0**-30)],
        "rational": [Curve(*QUARTER), Curve(draw.signed(4, 2), 0.1 + draw.unit(4))],
        "spline": [
            SplineCurve(draw.knots(8, 3), draw.signed(8, 2), 3, weights) for weights in (None, 1 + draw.unit(8))
        ],
        "path": [Path.from_svg(DISC), outline(draw.signed(9, 2))],
    }
    points = [[0, 0], [0.5, 0.75], [5e-324, 0], *draw.signed(6, 2)]
    for name, curves in shapes.items():
        lengths = [curve.length() for curve in curves]
        yield f"length, {name}", lengths
        places = [curve.at_length(length * draw.unit(5)) for curve, length in zip(curves, lengths, strict=True)]
        yield f"at length, {name}", places
        yield f"box, {name}", [curve.box() for curve in curves]
        yield f"nearest, {name}", [curve.nearest(points) for curve in curves]


def triangles(draw):
    nodes = np.array([[-2, 4], [4, -4], [10, 4], [-1, 7], [5, 7], [0, 10]])
    for name, curved in (("whole", Triangle(nodes)), ("random", Triangle(nodes + draw.signed(6, 2) / 8))):
        yield f"triangle, validity, {name}", curved.validate()
        yield f"triangle, locating, {name}", curved.locate([[4, 0], [-2, 4], *(3 + draw.unit(7, 2))])
        yield f"triangle, regions, {name}", curved.intersect([[0, 0], [8, 0], [0, 8]])


def meshes(draw):
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0.5, 0], [1, 0.5], [0.5, 1], [0, 0.5], [0.55, 0.6]])
    target = Mesh(0.1 + 0.7 * corners[:4], [[0, 1, 3], [1, 2, 3]]).refined()
    donors = {
        "straight": Mesh(corners[:4], [[0, 1, 2], [0, 2, 3]]),
        "curved": Mesh(corners, [[0, 1, 2, 4, 5, 8], [0, 2, 3, 8, 6, 7]]),
        "quadrilateral": Mesh(corners[:4] + draw.signed(4, 2) / 16, quadrilaterals=[[0, 1, 2, 3]]),
    }
    for name, donor in donors.items():
        # Only the overlay: a field on nodes is then solved for by SciPy, whose last bits vary.
        yield f"overlay, {name}", Transfer(donor, target).matrix("element") @ np.eye(donor.count)


GROUPS = [roots, intersections, outlines, measures, triangles, meshes]
