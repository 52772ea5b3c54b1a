"""Prometheus metrics. Several workers share them through files in `PROMETHEUS_MULTIPROC_DIR`."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import cache

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

from lastbit.evaluation.results import STAGES

_BUCKETS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30)


class Metrics:
    def __init__(self) -> None:
        self._registry = CollectorRegistry()
        requests = Counter("lastbit_requests", "Requests ended.", ["route", "status"], registry=self._registry)
        seconds = Histogram(
            "lastbit_request_seconds",
            "Time from a request's head to the end of its reply.",
            ["route"],
            buckets=_BUCKETS,
            registry=self._registry,
        )
        points = Counter(
            "lastbit_points", "Points that each stage of `auto` settled.", ["stage"], registry=self._registry
        )
        self._requests, self._seconds = cache(requests.labels), cache(seconds.labels)
        self._points = {stage: points.labels(stage) for stage in STAGES}

    def count_request(self, route: str, status: int, seconds: float) -> None:
        self._requests(route, status).inc()
        self._seconds(route).observe(seconds)

    def count_points(self, stages: Mapping[str, int]) -> None:
        for stage, count in stages.items():
            if count:
                self._points[stage].inc(count)

    def exposition(self) -> bytes:
        if "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
            return generate_latest(self._registry)
        return generate_latest(MultiProcessCollector(None))  # type: ignore[no-untyped-call]
