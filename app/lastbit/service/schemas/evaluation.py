"""Requests and replies of the evaluation routes."""

from __future__ import annotations

from typing import Annotated

from pydantic import BeforeValidator, Field

from lastbit.core.spaces import Basis
from lastbit.evaluation.method_table import Method
from lastbit.evaluation.results import Extra
from lastbit.service.schemas.common import (
    Count,
    ListOf,
    Model,
    NonEmpty,
    Number,
    NumberOrNull,
    Option,
    PairOf,
    Reply,
    Text,
    example,
    lenient,
)

# A whole number may come without quotes.
_QUOTED = BeforeValidator(lambda given: str(given) if type(given) is int else given)
CutTable = ListOf[ListOf[Annotated[Text, _QUOTED]]]
ExactNumber = Annotated[str, Field(strict=True), _QUOTED]
Include = Annotated[
    Option[ListOf[Annotated[Extra, lenient(Extra)]]],
    Field(description="Which of `error_bounds` and `condition_numbers` to send. Default: both."),
]


class InBasis(Model):
    basis: Annotated[Option[Basis], lenient(Basis)] = None
    """The basis of the coefficients. Default: `bernstein`."""
    cuts: Option[CutTable] = None
    """For the `pruned` basis: stages 1 to the degree, stage i holding i cutting functions, each `0`, `1` or `t`."""


class Coefficients(Model):
    # A base of its own keeps this field ahead of the other optional ones, for clients that pass them by position.
    coefficients: Option[NonEmpty[Number]] = None
    """`coefficients[i]` multiplies the i-th function of the basis. Give these or `exact_coefficients`."""


class HeldPolynomial(InBasis, Coefficients):
    exact_coefficients: Option[NonEmpty[ExactNumber]] = None
    """Instead of `coefficients`: strings such as `0.1`, `-2e-1`, `1/3` or a long whole number, taken exactly."""
    domain: Option[PairOf[Number]] = None
    """`[a, b]`, mapped exactly onto the window, where the basis is taken. Default: x goes to the basis as it is."""
    window: Option[PairOf[Number]] = None
    """Default: [-1, 1] for `monomial` and the orthogonal families but `laguerre`, else [0, 1]."""
    alpha: Option[Number] = None
    """The parameter of `laguerre` (default: 0) and `gegenbauer`, and the first of `jacobi`."""
    beta: Option[Number] = None
    """The second parameter of `jacobi`."""


class EvaluationOptions(InBasis):
    method: Annotated[Option[Method], lenient(Method)] = None
    """Default: `auto`, which is correctly rounded."""
    k: Option[Count] = None
    """For a named method: the result is as if computed in k times the precision. Default: the least that it has."""
    include: Include = None


class Grid(Model):
    """Every pair from `x` and `y`. Results are flattened with x slowest."""

    x: ListOf[Number]
    y: ListOf[Number]


class OneVariable(EvaluationOptions):
    at: ListOf[Number]
    """The parameters."""
    derivative: Option[Count] = None
    """The order of the derivative. Default: 0."""


class TwoVariables(EvaluationOptions):
    at: Option[ListOf[PairOf[Number]]] = None
    """Points `[x, y]`. Give this or `grid`."""
    grid: Option[Grid] = None
    """A grid of points. Give this or `at`."""
    derivative: Option[PairOf[Count]] = None
    """The orders of the derivative in x and in y. Default: `[0, 0]`."""


class PolynomialRequest(HeldPolynomial, OneVariable):
    """A polynomial in one variable, and where to evaluate it."""

    model_config = example(coefficients=[1, -2, 4], at=[0.25, 0.5])


class BivariateRequest(TwoVariables):
    """A polynomial in two variables, and where to evaluate it."""

    model_config = example(coefficients=[[1, -2], [0.5, 4]], at=[[0.25, 0.5]])
    coefficients: NonEmpty[NonEmpty[Number]]
    """`coefficients[i][j]` multiplies the i-th function of x and the j-th of y."""


class CurveRequest(OneVariable):
    """A curve, and where to evaluate it."""

    model_config = example(control_points=[[0, 0], [1, 2], [3, 2], [4, 0]], at=[0.1, 0.5])
    control_points: NonEmpty[NonEmpty[Number]]
    """`control_points[i][axis]`, in any number of dimensions."""
    weights: Option[NonEmpty[Number]] = None
    """Positive `weights[i]`, for a rational curve."""


class SurfaceRequest(TwoVariables):
    """A tensor-product surface, and where to evaluate it."""

    model_config = example(
        control_points=[[[0, 0, 0], [0, 1, 1]], [[1, 0, 1], [1, 1, 0]]], grid={"x": [0, 0.3], "y": [0.1, 1]}
    )
    control_points: NonEmpty[NonEmpty[NonEmpty[Number]]]
    """`control_points[i][j][axis]`, in any number of dimensions."""
    weights: Option[NonEmpty[NonEmpty[Number]]] = None
    """Positive `weights[i][j]`, for a rational surface."""


class TriangleRequest(EvaluationOptions):
    """A Bézier triangle, and where to evaluate it."""

    model_config = example(control_points=[[0, 4], [2, 4], [4, 4], [2, 6], [6, 8], [4, 8]], at=[[0.25, 0.1]])
    control_points: NonEmpty[NonEmpty[Number]]
    """`control_points[i][axis]`, row by row from the edge t = 0. For degree 2: p200, p110, p020, p101, p011, p002."""
    at: ListOf[PairOf[Number]]
    """Points `[s, t]`, whose barycentric coordinates are (1 - s - t, s, t)."""
    derivative: Option[PairOf[Count]] = None
    """The orders of the derivative in s and in t. Default: `[0, 0]`."""


Warnings = Annotated[
    Option[list[str]], Field(description="Present where a whole number among the coefficients is no double.")
]
BasisRead = Annotated[Basis, Field(description="The basis that the coefficients were read in.")]


class NumbersFound(Reply):
    """One number per parameter."""

    values: list[float]
    """With `auto`, the doubles nearest the exact values."""
    error_bounds: Option[list[float]] = None
    """Proven: |value - exact| is at most this."""
    condition_numbers: Option[list[NumberOrNull]] = None
    """The terms' total size over the exact value's; `null` where that is zero or the ratio overflows."""
    method: Method


class ScalarValues(NumbersFound):
    """One number per parameter."""

    basis: BasisRead
    warnings: Warnings = None


class PointsFound(Reply):
    """One list per parameter, with a number per axis."""

    values: list[list[float]]
    """With `auto`, the doubles nearest the exact values."""
    error_bounds: Option[list[list[float]]] = None
    """Proven: |value - exact| is at most this."""
    condition_numbers: Option[list[list[NumberOrNull]]] = None
    """The terms' total size over the exact value's; `null` where that is zero or the ratio overflows."""
    method: Method


class PointValues(PointsFound):
    """One list per parameter, with a number per axis."""

    basis: BasisRead
