"""Runs the application under uvicorn."""

from __future__ import annotations

import ipaddress
import logging.config
import math
import multiprocessing.util
import os
import tempfile
from copy import deepcopy
from functools import partial
from typing import cast

import uvicorn
from uvicorn.config import LOGGING_CONFIG

from lastbit.service.protocol import Protocol
from lastbit.service.settings import ServiceSettings


def run(settings: ServiceSettings) -> None:
    logs = deepcopy(LOGGING_CONFIG)
    logs["handlers"]["requests"] = {"class": "logging.StreamHandler", "stream": "ext://sys.stdout"}
    logs["loggers"]["lastbit.requests"] = {"handlers": ["requests"], "level": "INFO", "propagate": False}
    logging.config.dictConfig(logs)
    if not settings.api_keys and not _is_loopback(settings.host):
        logging.getLogger("uvicorn.error").warning(
            "Listening on %r without API keys: whoever can reach it can use it. Set LASTBIT_API_KEYS to require one.",
            settings.host,
        )
    # Workers read their settings from the environment.
    os.environ["LASTBIT_WORKERS"] = str(settings.workers)
    # NumPy's and SciPy's small matrices gain nothing from threads, each of which would reserve memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Made here, it is inherited and goes when this process exits. A worker dies by a signal, and would leave its own.
    scratch = multiprocessing.util.get_temp_dir()
    if settings.workers > 1 and "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="metrics-", dir=scratch)
    uvicorn.run(
        "lastbit.service.app:create_app",
        factory=True,
        host=settings.host,
        port=settings.port,
        root_path=settings.root_path,
        workers=settings.workers,
        http=cast("type[Protocol]", partial(Protocol, settings=settings)),
        ws="none",
        log_config=logs,
        access_log=False,
        # Longer than a proxy keeps an idle connection, so that it never reuses one that is being closed.
        timeout_keep_alive=75,
        timeout_graceful_shutdown=math.ceil(3 * settings.deadline_seconds),
    )


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
