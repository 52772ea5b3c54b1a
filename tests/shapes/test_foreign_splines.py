import warnings

import numpy as np
import pytest
import scipy.interpolate as si
from geomdl import NURBS, BSpline

from lastbit import InputError, Piecewise, Spline, SplineCurve, SplineSurface, from_object

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
RNG = np.random.default_rng(14)
X = np.array([0, 0.5, 1.25, 2, 3, 3.5, 4.75, 6])
Y, VECTORS, GRID = RNG.normal(size=8), RNG.normal(size=(8, 3)), RNG.normal(size=(8, 6))
INSIDE, BEYOND = np.append(X, RNG.uniform(0, 6, 20)), np.array([-7.25, -0.5, 6.5, 14.25])
PAIRS = np.column_stack([INSIDE, RNG.uniform(0, 3.5, len(INSIDE))])
KNOTS = [-2, -1, 0, 1.25, 1.25, 1.25, 3, 6, 7, 9]
U, V = [1, 1, 1, 2, 5, 5, 5], [0, 0, 1, 3, 3]


def assert_close(ours, theirs):
    assert np.shape(ours) == np.shape(theirs)
    np.testing.assert_allclose(ours, theirs, rtol=1e-11, atol=1e-11, equal_nan=False)


def assert_refuses(spline, at):
    with pytest.raises(InputError):
        spline(at)


@pytest.mark.parametrize("extrapolate", [True, False, "periodic"])
@pytest.mark.parametrize(
    "make",
    [
        lambda: si.BSpline(KNOTS, Y, 2),
        lambda: si.BSpline(KNOTS, VECTORS, 2),
        lambda: si.BSpline(KNOTS, Y + 0j, 2),
        lambda: si.BSpline(X, Y, 0),
        lambda: si.PPoly(GRID.T[:, :7], X),
        lambda: si.PPoly(GRID[:3, :4], [0, 2, 2, 3, 6]),
        lambda: si.PPoly(GRID[:3, :4], [0, 2, 3, 6, 6]),
        lambda: si.PPoly.from_spline(si.splrep(X, Y)),
        lambda: si.BPoly(GRID.T[:, :7], X),
        lambda: si.BPoly([[1, 2, 3]], [0, 2, 6, 6]),
        lambda: si.BPoly(GRID[:, :1], [0, 6]),
        lambda: si.BPoly([[1, 5], [7, -2], [5, 1]], [6, 2, 0]),
        lambda: si.CubicSpline(X, VECTORS),
        lambda: si.PchipInterpolator(X, Y).antiderivative(),
        lambda: si.Akima1DInterpolator(X, Y),
    ],
)
def test_scipys_objects_there_and_back(make, extrapolate):
    thing = make()
    thing.extrapolate = extrapolate
    spline, at = from_object(thing), np.append(INSIDE, BEYOND) if extrapolate else INSIDE
    assert_close(spline(at), thing(at))
    assert_close(spline.to_scipy()(at), thing(at))
    assert from_object(spline.to_scipy())(at).tolist() == spline(at).tolist()
    assert from_object(spline) is spline
    if not extrapolate:
        assert_refuses(spline, 6.5)


@pytest.mark.parametrize("make", [si.CubicSpline, si.make_interp_spline, si.PchipInterpolator])
def test_a_values_axis_comes_last(make):
    thing = make(X, VECTORS.T, axis=1)
    assert_close(from_object(thing)(INSIDE), thing(INSIDE).T)


@pytest.mark.parametrize("ext", range(4))
def test_fitpacks_modes(ext):
    for thing in si.UnivariateSpline(X, Y, s=1, ext=ext), si.InterpolatedUnivariateSpline(X, Y, ext=ext).derivative():
        spline = from_object(thing)
        assert_close(spline(INSIDE), thing(INSIDE))
        assert_refuses(spline, BEYOND) if ext else assert_close(spline(BEYOND), thing(BEYOND))


def test_tuples():
    at, ring = np.append(INSIDE, BEYOND), np.append(Y[:-1], Y[0])
    square = si.splprep(VECTORS[:3].T, k=2, s=0)[0]
    for tck in si.splrep(X, Y), si.splrep(X, ring, per=True), si.splprep(VECTORS.T, u=X, s=0)[0], square:
        assert_close(from_object(tck)(at), np.transpose(si.splev(at, tck)))
    thing = si.make_interp_spline(X, VECTORS)
    assert from_object(thing.tck) == from_object(thing)


def test_scipys_surfaces():
    thing = si.RectBivariateSpline(X, X[:6], GRID, kx=3, ky=2)
    for each in thing, thing.partial_derivative(1, 1):
        assert_close(from_object(each)(PAIRS), each(*PAIRS.T, grid=False))
    assert_refuses(from_object(thing), [7, 1])
    tck = si.bisplrep(np.repeat(X, 6), np.tile(X[:6], 8), GRID.ravel(), kx=2, ky=3, s=100)
    assert_close(from_object(tck).evaluate_grid(X, X[:6]).values, si.bisplev(X, X[:6], tck))
    for shape in (4, 3), (4, 3, 2):
        thing = si.NdBSpline((U, V), RNG.normal(size=shape), (2, 1))
        assert_close(from_object(thing)(PAIRS), thing(PAIRS))
        assert from_object(thing).to_scipy()(PAIRS).tolist() == thing(PAIRS).tolist()


def test_empty_end_spans():
    spline = Spline([0, 0, 0, 1, 1, 1], [9, 1, 2, 9], 1)
    assert spline.to_scipy()([-1, 0, 1, 2]).tolist() == [0, 1, 2, 3]
    assert Piecewise([0, 0, 1, 1], [[9, 9], [1, 1], [9, 9]]).to_scipy()([-1, 1, 2]).tolist() == [0, 2, 3]
    with pytest.warns(UserWarning, match="last span is empty"):
        assert from_object(si.BSpline(spline.knots, spline.coefficients, 1)) == spline.with_outside("refuse")
    for kind in si.PPoly, si.BPoly:
        assert_refuses(from_object(kind([[1, 2], [3, 4]], [0, 0, 1])), -1)


def test_descending_powers_can_be_mirrored_as_the_refusal_says():
    p = si.PPoly(GRID[:4, :3], [6, 3, 2, 0])
    with pytest.raises(InputError, match="descends") as refusal:
        from_object(p)
    recipe = str(refusal.value).partition("; ")[2].removesuffix(" is exactly p(-x)")
    assert_close(from_object(eval(recipe, {"PPoly": si.PPoly, "np": np, "p": p}))(-INSIDE), p(INSIDE))


class Named(si.CubicSpline):
    label = "harmless"


class Logarithmic(Named):
    def __call__(self, x):
        return np.exp(super().__call__(x))


def test_a_subclass_is_read():
    assert from_object(Named(X, Y)) == from_object(si.CubicSpline(X, Y))


@pytest.mark.parametrize(
    ("thing", "said"),
    [
        (Logarithmic(X, Y), "its own way"),
        (si.CubicSpline(X, Y * 1j), "complex"),
        (si.CubicSpline(X, GRID.reshape(8, 2, 3)), r"shape \(2, 3\)"),
        (si.BPoly([[1, 2], [3, 4]], [2, 1, 0]), "jump"),
        (si.BPoly([[1, 2], [2, 4]], [2, 1, 0], "periodic"), "jump"),
        (si.NdBSpline((V, V, V), np.ones((3, 3, 3)), 1), "3 variables"),
        (si.BSpline(V, np.eye(3), 1).tck, "points or coordinates"),
        ((V, [1, 2], 1), "need 4"),
        ((V, [1, 2, 3], 1.5), "k: must be a whole"),
        ((U, V, [1, 2], 2, 1), "4 times 3"),
        ((1, 2, 3), "cannot read a tuple"),
        (NURBS.Curve(), "no control points"),
        (NURBS.Volume(), "cannot read a Volume"),
    ],
    ids=range(13),
)
def test_what_cannot_be_held_is_refused(thing, said):
    with pytest.raises(InputError, match=said):
        from_object(thing)


def test_what_scipy_cannot_hold_is_refused():
    with pytest.raises(InputError, match="divide"):
        SplineCurve(V, np.eye(3), 1, [1, 2, 1]).to_scipy()
    assert SplineCurve(V, np.eye(3), 1, [2, 2, 2]).to_scipy()(1).tolist() == [0, 1, 0]
    for outside in "periodic", ["extend", "refuse"]:
        with pytest.raises(InputError, match="with_outside"):
            SplineSurface([V, V], np.eye(3), [1, 1], outside=outside).to_scipy()


@pytest.mark.parametrize("normalize", [True, False])
@pytest.mark.parametrize("module", [BSpline, NURBS])
def test_geomdl(module, normalize):
    rng = np.random.default_rng(1)
    points, weights = rng.integers(-9, 9, (12, 3)).tolist(), rng.integers(1, 9, 12).tolist()
    curve, surface = module.Curve(normalize_kv=normalize), module.Surface(normalize_kv=normalize)
    curve.degree, curve.ctrlpts, curve.knotvector = 2, points[:4], U
    surface.degree_u, surface.degree_v, surface.ctrlpts_size_u, surface.ctrlpts_size_v = 2, 1, 4, 3
    surface.ctrlpts, surface.knotvector_u, surface.knotvector_v = points, U, V
    if module is NURBS:
        curve.weights, surface.weights = weights[:4], weights
    at = np.linspace(*curve.domain, 9).tolist()
    pairs = [(u, v) for u in at for v in np.linspace(*surface.domain[1], 5).tolist()]
    assert_close(from_object(curve)(at), curve.evaluate_list(at))
    assert_close(from_object(surface)(pairs), surface.evaluate_list(pairs))
    assert from_object(curve).control_points.tolist() == points[:4]


def test_geomdls_rounded_quotients_are_announced():
    curve = NURBS.Curve()
    curve.degree, curve.ctrlptsw, curve.knotvector = 1, [[1, 0, 3], [1, 1, 1]], [0, 0, 1, 1]
    with pytest.warns(UserWarning, match="half an ulp"):
        assert from_object(curve).control_points.tolist() == curve.ctrlpts


@pytest.mark.parametrize("variables", [1, 2])
@pytest.mark.parametrize("kind", ["BSpline", "NURBS", "Bezier", "RationalBezier"])
def test_splinepy(kind, variables):
    with warnings.catch_warnings(action="ignore"):
        import splinepy
    rng, is_bezier = np.random.default_rng(2), "Bezier" in kind
    count = np.prod(([3, 2] if is_bezier else [4, 3])[:variables])
    given = {"degrees": [2, 1][:variables], "control_points": rng.normal(size=(count, 3))}
    given |= {} if is_bezier else {"knot_vectors": [U, V][:variables]}
    given |= {"weights": rng.uniform(0.5, 2, count)} if kind in ("NURBS", "RationalBezier") else {}
    thing = getattr(splinepy, kind)(**given)
    thing.control_points[1] += 1
    at = np.vstack([thing.parametric_bounds, rng.uniform(*thing.parametric_bounds, (9, variables))])
    assert_close(from_object(thing)(at if variables == 2 else at[:, 0]), thing.evaluate(at))
    with pytest.raises(InputError, match="not complete"):
        from_object(getattr(splinepy, kind)())
