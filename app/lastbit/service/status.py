"""The routes that describe the service itself. They are answered at once, without the queue."""

from __future__ import annotations

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST

import lastbit
from lastbit.core import runtime
from lastbit.core.spaces import Basis
from lastbit.evaluation.method_table import ALGORITHMS, Method
from lastbit.service.exchange import Resources
from lastbit.service.routing import NEEDS_KEY
from lastbit.service.schemas.status import Health, Info, Limits, MethodInfo

_METHODS = [
    MethodInfo(method=Method.AUTO, bases=list(Basis), k=[], triangles=False),
    MethodInfo(method=Method.AUTO, bases=[Basis.BERNSTEIN], k=[], triangles=True),
    *(MethodInfo(method=a.method, bases=list(a.bases), k=list(a.folds), triangles=a.triangular) for a in ALGORITHMS),
]


def add_status_routes(router: APIRouter, resources: Resources) -> None:
    about = Info(
        version=lastbit.__version__,
        instruction_set=runtime.instruction_set(),
        threads=runtime.threads(),
        methods=_METHODS,
        limits=Limits.model_validate(lastbit.settings.current().model_dump() | resources.settings.model_dump()),
    )

    @router.get("/health", operation_id="health", tags=["status"])
    async def health() -> Health:
        """Answers while the service is up, however busy it is."""
        return Health(status="ok")

    @router.get("/v1/info", operation_id="info", tags=["status"], responses=NEEDS_KEY)
    async def info() -> Info:
        """The version, the instruction set in use, the methods and the limits."""
        return about

    @router.get("/metrics", include_in_schema=False)
    def metrics() -> Response:
        return Response(resources.metrics.exposition(), media_type=CONTENT_TYPE_LATEST)
