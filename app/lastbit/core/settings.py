"""Reads the `LASTBIT_*` variables and holds calls to their limits. Users reach this as `lastbit.settings`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

from pydantic import Field, PositiveFloat, PositiveInt, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from lastbit.core.enums import Name
from lastbit.core.errors import InputError, LimitError


class InstructionSet(Name):
    """The kernels' instruction sets, from narrowest to widest. All give the same bits."""

    BASELINE = "baseline"
    AVX2 = "avx2"
    AVX512 = "avx512"


class Environment(BaseSettings):
    """The base of settings that `LASTBIT_*` variables fill. An empty variable counts as unset.

    >>> isinstance(settings.current(), settings.Environment)
    True
    """

    model_config = SettingsConfigDict(env_prefix="LASTBIT_", env_ignore_empty=True, frozen=True)


class Settings(Environment):
    """The library's limits and resources, each read from `LASTBIT_` and its name in capitals. Immutable.

    `threads` is the most that one call uses, and `simd` the widest instruction set. Degrees are limited by
    `max_degree`, `max_bivariate_degree`, `max_root_degree`, `max_intersection_degree` and `max_spline_degree`; sizes by
    `max_spline_spans`, `max_span_pairs`, `max_path_segments` and `max_path_crossings`; and the time of exact algebra by
    `max_exact_seconds`.

    >>> settings.Settings(max_degree=50).max_degree
    50
    """

    threads: PositiveInt | None = Field(None, description="The most threads that one call uses; default: all cores.")
    simd: InstructionSet = Field(InstructionSet.AVX512, description="The widest instruction set to use.")
    max_degree: PositiveInt = Field(2000, description="The highest degree in one variable.")
    max_bivariate_degree: PositiveInt = Field(200, description="The highest degree a side in two variables.")
    max_root_degree: PositiveInt = Field(200, description="The highest degree for roots.")
    max_intersection_degree: PositiveInt = Field(20, description="The highest degree for intersections.")
    max_spline_degree: PositiveInt = Field(50, description="The highest degree of a spline or of its pieces.")
    max_spline_spans: PositiveInt = Field(4_000_000, description="The most spans of a spline, or cells of a surface.")
    max_span_pairs: PositiveInt = Field(
        10_000_000, description="The most pairs of spans with touching boxes in one intersection of spline curves."
    )
    max_path_segments: PositiveInt = Field(1_000_000, description="The most segments in the paths of one call.")
    max_path_crossings: PositiveInt = Field(1_000_000, description="The most meetings of segments in one call.")
    max_exact_seconds: PositiveFloat = Field(
        30, description="The longest that exact algebra takes on one polynomial, pair or evaluation."
    )


AnySettings = TypeVar("AnySettings", bound=Environment)


def load(kind: type[AnySettings], **given: Any) -> AnySettings:
    """Read settings of the class `kind`, refusing a bad one in a line that names its variable.

    Those `given` overrule the environment. The result is not put in force; `override` does that.

    >>> settings.load(settings.Settings, threads=2).threads
    2
    """
    try:
        return kind(**given)
    except ValidationError as error:
        problem = error.errors()[0]
        raise InputError(problem["msg"], f"LASTBIT_{str(problem['loc'][0]).upper()}") from None


_overridden: ContextVar[Settings | None] = ContextVar("lastbit_settings", default=None)


@cache
def _from_environment() -> Settings:
    return load(Settings)


def current() -> Settings:
    """The settings in force.

    >>> with settings.override(threads=1):
    ...     settings.current().threads
    1
    """
    return _overridden.get() or _from_environment()


@contextmanager
def override(**changes: Any) -> Iterator[Settings]:
    """Make these `changes` to the settings within a `with` block, for this thread or task only.

    >>> with settings.override(max_degree=5000):
    ...     Polynomial([1] * 3001, "monomial").degree
    3000
    """
    token = _overridden.set(load(Settings, **{**current().model_dump(), **changes}))
    try:
        yield current()
    finally:
        _overridden.reset(token)


def check_degree(degree: int, setting: str, *loc: str | int) -> None:
    """Refuse a `degree` above the limit that `setting` names, with a `LimitError` whose place is `loc`.

    >>> try:
    ...     settings.check_degree(21, "max_intersection_degree", "first")
    ... except LimitError as error:
    ...     print(error)
    first: degree 21 is past the limit of 20 (LASTBIT_MAX_INTERSECTION_DEGREE)
    """
    limit = getattr(current(), setting)
    if degree > limit:
        raise LimitError(f"degree {degree:,} is past the limit of {limit:,} (LASTBIT_{setting.upper()})", *loc)


def check_count(count: int, what: str, setting: str, *loc: str | int) -> None:
    """As `check_degree`, for the things that `what` names in the plural. It may show the count, as `{:,}`."""
    limit = getattr(current(), setting)
    if count > limit:
        raise LimitError(f"{what.format(count)} are past the limit of {limit:,} (LASTBIT_{setting.upper()})", *loc)
