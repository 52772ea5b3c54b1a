"""Assembles the application."""

from __future__ import annotations

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI, Request, Response
from fastapi.middleware.cors import CORSMiddleware
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException
from starlette.routing import Route

import lastbit
from lastbit.service import openapi
from lastbit.service.exchange import Resources
from lastbit.service.middleware import KeyCheck, Observer
from lastbit.service.operations import OPERATIONS
from lastbit.service.page import add_page
from lastbit.service.refusals import RefusalError
from lastbit.service.routing import Shortcut, add_operation
from lastbit.service.settings import ServiceSettings
from lastbit.service.status import add_status_routes

_DESCRIPTION = """\
Polynomials, splines, surfaces and outlines, right to the last bit, with proven error bounds.

Each input number is read as the nearest double, and "exact" means exact for those doubles.
Names of bases and methods are taken in any letter case, and `null` for an option means its default."""


def create_app(settings: ServiceSettings | None = None) -> FastAPI:
    settings = settings or lastbit.settings.load(ServiceSettings)
    resources = Resources(settings)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        resources.pool.start()
        yield
        resources.pool.close()

    app: FastAPI = FastAPIOffline(
        title="lastbit", version=lastbit.__version__, description=_DESCRIPTION, redoc_url=None, lifespan=lifespan
    )
    for operation in OPERATIONS.values():
        add_operation(app.router, operation, resources)
    add_status_routes(app.router, resources)
    add_page(app.router)
    openapi.complete(app.openapi(), bool(settings.api_keys))
    # After the schema is made, where each would be a second operation.
    for route in app.routes:
        if isinstance(route, Route) and route.methods and "GET" in route.methods:
            route.methods.add("HEAD")

    @app.exception_handler(HTTPException)
    async def refuse_route(request: Request, error: HTTPException) -> Response:
        return RefusalError.because(
            error.status_code,
            "no_such_route",
            f"{error.detail}: see {request.scope.get('root_path', '')}/docs",
            ["path"],
        ).response(error.headers)

    # Each wraps those before it: a browser's preflight needs no key, and its page can read a 401.
    app.add_middleware(Shortcut, OPERATIONS, resources)
    if settings.api_keys:
        app.add_middleware(KeyCheck, settings.api_keys)
    if settings.cors_origins:
        origins = [origin.rstrip("/") for origin in settings.cors_origins]
        app.add_middleware(
            CORSMiddleware, origins, ["GET", "HEAD", "POST"], ["*"], expose_headers=["Retry-After", "X-Request-ID"]
        )
    app.add_middleware(Observer, resources.metrics, {*app.openapi()["paths"], "/metrics"}, settings.access_log)
    return app
