"""Replies that describe the service itself."""

from __future__ import annotations

from lastbit.core.spaces import Basis
from lastbit.evaluation.method_table import Method
from lastbit.service.schemas.common import Reply


class Health(Reply):
    status: str
    """Always `ok`."""


class Limits(Reply):
    """Each is a setting: `max_degree` is `LASTBIT_MAX_DEGREE`."""

    max_body_bytes: int
    max_body_numbers: int
    max_degree: int
    max_bivariate_degree: int
    max_root_degree: int
    max_intersection_degree: int
    max_exact_seconds: float
    max_reply_numbers: int
    max_work_seconds: float
    deadline_seconds: float
    max_spline_degree: int
    max_spline_spans: int
    max_span_pairs: int
    max_path_segments: int
    max_path_crossings: int


class MethodInfo(Reply):
    """A method and what goes with it."""

    method: Method
    bases: list[Basis]
    k: list[int]
    """Empty for `auto`."""
    triangles: bool
    """Whether this row is for triangles or for the other shapes."""


class Info(Reply):
    """What this service is and allows."""

    version: str
    instruction_set: str
    """`avx512`, `avx2` or `baseline`. Values are the same on all three."""
    threads: int
    methods: list[MethodInfo]
    limits: Limits
