"""Runs the application under uvicorn."""

from __future__ import annotations

import math
import os
import tempfile
from contextlib import ExitStack
from copy import deepcopy
from functools import partial
from typing import cast

import uvicorn
from uvicorn.config import LOGGING_CONFIG

from lastbit.service.protocol import Protocol
from lastbit.service.settings import ServiceSettings


def run(settings: ServiceSettings) -> None:
    logging = deepcopy(LOGGING_CONFIG)
    logging["handlers"]["requests"] = {"class": "logging.StreamHandler", "stream": "ext://sys.stdout"}
    logging["loggers"]["lastbit.requests"] = {"handlers": ["requests"], "level": "INFO", "propagate": False}
    with ExitStack() as cleanup:
        # Workers read their settings from the environment.
        os.environ["LASTBIT_WORKERS"] = str(settings.workers)
        # NumPy's and SciPy's small matrices gain nothing from threads, each of which would reserve memory.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        if settings.workers > 1 and "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = cleanup.enter_context(
                tempfile.TemporaryDirectory(prefix="lastbit-")
            )
        uvicorn.run(
            "lastbit.service.app:create_app",
            factory=True,
            host=settings.host,
            port=settings.port,
            workers=settings.workers,
            http=cast("type[Protocol]", partial(Protocol, settings=settings)),
            ws="none",
            log_config=logging,
            access_log=False,
            # Longer than a proxy keeps an idle connection, so that it never reuses one that is being closed.
            timeout_keep_alive=75,
            timeout_graceful_shutdown=math.ceil(3 * settings.deadline_seconds),
        )
