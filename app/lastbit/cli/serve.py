"""`lastbit serve` and `lastbit openapi`. The service is imported only when asked for, since that is slow."""

from __future__ import annotations

import argparse
import json
import signal

from lastbit.cli import console
from lastbit.core import settings


def add_commands(commands: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    parser = commands.add_parser("serve", help="run the HTTP service")
    parser.add_argument("--host", help="address to listen on (default: 127.0.0.1)")
    parser.add_argument("--port", type=int, help="port to listen on (default: 8000)")
    parser.add_argument("--workers", type=int, help="processes that accept requests (default: 1)")
    parser.add_argument("--root-path", help="prefix that a proxy takes off each path (default: none)")
    parser.set_defaults(run=_serve)
    commands.add_parser("openapi", help="print the service's OpenAPI schema").set_defaults(run=_print_schema)


def _serve(options: argparse.Namespace) -> None:
    from lastbit.service.server import run
    from lastbit.service.settings import ServiceSettings

    names = ("host", "port", "workers", "root_path")
    flags = {name: value for name in names if (value := getattr(options, name)) is not None}
    # Bad settings are refused here, in one line, rather than by each worker.
    settings.current()
    chosen = settings.load(ServiceSettings, **flags)
    # Once it has shut down, uvicorn raises the signal again, which would end this process before it has tidied up.
    with console.stopping_tidily():
        # uvicorn leaves SIGHUP alone, and would take an interrupt within a request for that request's fault.
        if signal.getsignal(signal.SIGHUP) is signal.default_int_handler:
            signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))
        run(chosen)


def _print_schema(_: argparse.Namespace) -> None:
    from lastbit.service.app import create_app

    print(json.dumps(create_app().openapi(), indent=2))
