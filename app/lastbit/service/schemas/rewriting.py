"""Requests and replies of the routes that compare methods, rewrite coefficients and integrate."""

from __future__ import annotations

from typing import Annotated, Any

from pydantic import StrictBool, model_validator

from lastbit.core.spaces import Basis
from lastbit.evaluation.method_table import Method
from lastbit.service.schemas.common import (
    ListOf,
    Model,
    NonEmpty,
    Number,
    NumberOrNull,
    Option,
    PairOf,
    Reply,
    example,
    lenient,
)
from lastbit.service.schemas.evaluation import BasisRead, CutTable, HeldPolynomial, InBasis, Warnings


class BivariateSample(Model):
    """A polynomial in two variables, and points."""

    coefficients: NonEmpty[NonEmpty[Number]]
    at: ListOf[PairOf[Number]]


class CompareRequest(InBasis):
    """A polynomial and parameters: `coefficients` and `at`, or else `bivariate`."""

    model_config = example(coefficients=[1, -1, 1, -1], at=[0.25, 0.50001])
    coefficients: Option[NonEmpty[Number]] = None
    """A polynomial in one variable."""
    at: Option[ListOf[Number]] = None
    """Its parameters."""
    bivariate: Option[BivariateSample] = None

    @model_validator(mode="before")
    @classmethod
    def regroup(cls, body: Any) -> Any:
        """Takes the bivariate route's body: the schema may hold no union, but nested `coefficients` mean one thing."""
        match body:
            case {"coefficients": [list(), *_] as coefficients, "at": at, **rest} if rest.get("bivariate") is None:
                return rest | {"bivariate": {"coefficients": coefficients, "at": at}}
        return body


class MethodReport(Reply):
    """How one method did at each point."""

    method: Method
    k: Option[int] = None
    """Absent for `auto`."""
    values: list[float]
    errors: list[NumberOrNull]
    """|value - exact|, correctly rounded."""
    error_bounds: list[float]
    """The method's running bound."""
    a_priori_bounds: Option[list[NumberOrNull]] = None
    """The published bound, which ignores underflow. Absent without a theorem; `null` outside its hypotheses."""
    seconds_per_point: float


class Comparison(Reply):
    condition_numbers: list[NumberOrNull]
    methods: list[MethodReport]
    """Every method and k that fits the basis and does not overflow, `auto` first."""
    basis: BasisRead
    warnings: Warnings = None


class _Target(InBasis):
    to: Annotated[Basis, lenient(Basis)]
    to_cuts: Option[CutTable] = None
    """The cuts, where `to` is `pruned`."""


class ConvertRequest(HeldPolynomial, _Target):
    """A polynomial, and the basis to write it in."""

    model_config = example(coefficients=[1, -2, 4], basis="bernstein", to="monomial")
    to_alpha: Option[Number] = None
    """The `alpha` of the new basis."""
    to_beta: Option[Number] = None
    """The `beta` of the new basis."""
    to_domain: Option[PairOf[Number]] = None
    """The domain of the result. Default: `domain`."""
    to_window: Option[PairOf[Number]] = None
    """The window of the result. Default: that of the new basis."""
    keep_domain: Option[StrictBool] = None
    """If false the result has no domain, so that `monomial` gives plain powers of x."""


class Conversion(Reply):
    coefficients: list[float]
    """Each is the double nearest the exact coefficient."""
    error_bounds: list[float]
    """Zero where a coefficient is exact."""
    basis: Basis
    """The new basis."""
    domain: Option[list[float]] = None
    """Absent where x goes to the new basis as it is."""
    window: Option[list[float]] = None
    alpha: Option[float] = None
    beta: Option[float] = None
    from_basis: BasisRead
    warnings: Warnings = None


class PolynomialIntegralRequest(HeldPolynomial):
    """A polynomial, and the limits of its integral."""

    model_config = example(coefficients=[0, 0, 1], basis="monomial", interval=[0, 1])
    interval: PairOf[Number]
    """From and to, in x. They may descend."""


class PolynomialIntegral(Reply):
    value: float
    """The double nearest the exact integral."""
    error_bound: float
    """Zero where the value is exact."""
    basis: BasisRead
    warnings: Warnings = None


class RestrictRequest(InBasis):
    """A curve, and the piece of it that is wanted."""

    model_config = example(control_points=[[0, 0], [1, 2], [3, 2], [4, 0]], interval=[0.1, 0.7])
    control_points: NonEmpty[NonEmpty[Number]]
    weights: Option[NonEmpty[Number]] = None
    interval: PairOf[Number]
    """The parameters at which the piece starts and ends. They may be reversed, or outside [0, 1]."""


class Piece(Reply):
    control_points: list[list[float]]
    """Each is correctly rounded."""
    weights: Option[list[float]] = None
