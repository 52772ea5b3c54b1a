"""Polynomials, splines, surfaces and outlines, right to the last bit."""

from lastbit import _aliases, eft, settings
from lastbit.core.errors import InputError, LastbitError, LimitError, ResultOverflowError
from lastbit.core.fields import Field
from lastbit.evaluation.results import Evaluation
from lastbit.formats.dxf import read_dxf_splines
from lastbit.geometry.complex_roots import ComplexRoot
from lastbit.geometry.extremes import Nearest, NearestOnPath
from lastbit.geometry.intersection import Intersection, Intersections, intersect_curves
from lastbit.geometry.lengths import Length, PathPlaces
from lastbit.geometry.newton import newton_intersection, newton_root
from lastbit.geometry.regions import integrate
from lastbit.geometry.roots import Root
from lastbit.geometry.spline_extrema import Extrema, Extremum
from lastbit.geometry.spline_rewriting import BezierPieces, Refinement
from lastbit.geometry.spline_roots import SplineRoots
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.transfer import Transfer
from lastbit.shapes.curve import Curve
from lastbit.shapes.foreign import from_object
from lastbit.shapes.path import Path, combine
from lastbit.shapes.polynomial import Bivariate, Polynomial
from lastbit.shapes.spline import Piecewise, Spline
from lastbit.shapes.spline_curve import SplineCurve
from lastbit.shapes.spline_surface import SplineSurface
from lastbit.shapes.surface import Surface
from lastbit.shapes.triangle import Triangle

__version__ = "0.1.0"

_aliases.install()

__all__ = [
    "BezierPieces",
    "Bivariate",
    "ComplexRoot",
    "Curve",
    "Evaluation",
    "Extrema",
    "Extremum",
    "Field",
    "InputError",
    "Intersection",
    "Intersections",
    "LastbitError",
    "Length",
    "LimitError",
    "Mesh",
    "Nearest",
    "NearestOnPath",
    "Path",
    "PathPlaces",
    "Piecewise",
    "Polynomial",
    "Refinement",
    "ResultOverflowError",
    "Root",
    "Spline",
    "SplineCurve",
    "SplineRoots",
    "SplineSurface",
    "Surface",
    "Transfer",
    "Triangle",
    "combine",
    "eft",
    "from_object",
    "integrate",
    "intersect_curves",
    "newton_intersection",
    "newton_root",
    "read_dxf_splines",
    "settings",
]
