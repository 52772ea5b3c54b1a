"""The service on loopback, beside a plain one. Needs wrk."""

import http.client
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import httpx
import numpy as np
import orjson
import pyarrow as pa

from benchmarks.measure import best_times, figure, table, versus
from lastbit.service.arrow_wire import MEDIA_TYPE
from tests.running import answers, free_port, running_service, wait_until

RNG = np.random.default_rng(1)
COEFFICIENTS = RNG.uniform(-1, 1, 21).tolist()
ROUTE = "/v1/evaluate/polynomial"


def _json(points: int) -> bytes:
    return orjson.dumps({"coefficients": COEFFICIENTS, "at": RNG.random(points).tolist()})


def _arrow(points: int) -> bytes:
    data = pa.table({"at": RNG.random(points)}, metadata={"request": orjson.dumps({"coefficients": COEFFICIENTS})})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, data.schema) as writer:
        writer.write_table(data)
    return sink.getvalue().to_pybytes()


def _post(port: int, body: bytes, kind: str = "application/json", route: str = ROUTE) -> None:
    connection = http.client.HTTPConnection("127.0.0.1", port)
    connection.request("POST", route, body, {"Content-Type": kind, "Accept": kind})
    reply = connection.getresponse()
    content = reply.read()
    assert reply.status == 200, content
    connection.close()


def _with_httpx(ports: Iterable[int], body: bytes, repeats: int) -> list[float]:
    """Seconds a request at each port, over a connection that is kept, until the reply's last byte."""
    with httpx.Client(trust_env=False, timeout=60, headers={"Content-Type": "application/json"}) as client:

        def send(port: int) -> None:
            for _ in range(repeats):
                client.post(f"http://127.0.0.1:{port}{ROUTE}", content=body).raise_for_status()

        times = best_times(*(partial(send, port) for port in ports), rounds=25, budget=3)
    return [seconds / repeats for seconds in times]


@contextmanager
def _plain_service() -> Iterator[int]:
    port = free_port()
    command = [sys.executable, "-m", "uvicorn", "benchmarks.plain_service:app", "--port", str(port)]
    with tempfile.TemporaryFile() as log, subprocess.Popen(command, stdout=log, stderr=log) as process:
        try:
            wait_until(lambda: answers(f"http://127.0.0.1:{port}/docs"))
            yield port
        finally:
            process.terminate()


def _wrk(port: int, connections: int) -> tuple[float, float, float]:
    """Requests a second, and the median and the 99th percentile in milliseconds."""
    with tempfile.NamedTemporaryFile("w") as script:
        script.write(
            f"wrk.method = 'POST'; wrk.headers['Content-Type'] = 'application/json'; wrk.body = '{_json(1).decode()}'"
        )
        script.flush()
        command = [
            "wrk",
            "-t1",
            f"-c{connections}",
            "-d2",
            "--latency",
            "-s",
            script.name,
            f"http://127.0.0.1:{port}{ROUTE}",
        ]
        report = subprocess.check_output(command, text=True)
    assert "Non-2xx" not in report
    median, tail = (
        float(x) * {"us": 1e-3, "ms": 1, "s": 1e3}[unit] for x, unit in re.findall(r"(?:50|99)% +([\d.]+)(\w+)", report)
    )
    return float(report.split("Requests/sec:")[1].split()[0]), median, tail


def _peaks(body: bytes, kind: str, route: str) -> list[float]:
    """In MiB: the accepting process, and the largest other."""
    peaks: dict[int, float] = {}
    with running_service() as service, ThreadPoolExecutor() as pool:
        family, sent = service.family(), pool.submit(_post, service.port, body, kind, route)
        while not sent.done():
            for process in family:
                found = process.is_running() and re.search(
                    r"VmHWM:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text()
                )
                peaks[process.pid] = int(found[1]) / 1024 if found else peaks.get(process.pid, 0)
        sent.result()
    return [peaks.pop(family[0].pid), max(peaks.values())]


def tables() -> Iterator[str]:
    with running_service() as service, _plain_service() as plain:
        timed = {
            name: (*_with_httpx((service.port, plain), _json(points), repeats), target)
            for name, points, repeats, target in (("100,000 points as JSON", 100_000, 1, 5), ("one point", 1, 20, 1.2))
        }
        arrow, text = best_times(
            partial(_post, service.port, _arrow(10**6), MEDIA_TYPE),
            partial(_post, service.port, _json(10**6)),
            budget=3,
        )
        rounds = {count: [[_wrk(port, count) for port in (service.port, plain)] for _ in range(3)] for count in (1, 16)}
    loads = {count: [max(runs) for runs in zip(*each, strict=True)] for count, each in rounds.items()}
    yield table(
        "Over HTTP, degree 20",
        ["work", "lastbit", "against", "ratio", "target"],
        [
            *(
                [f"{name}, httpx", f"{figure(a * 1e3)} ms", f"plain {figure(b * 1e3)} ms", *versus(b / a, target)]
                for name, (a, b, target) in timed.items()
            ),
            *(
                [
                    f"one point, wrk, {count} at a time",
                    f"{figure(a[0])} a second",
                    f"plain {figure(b[0])}",
                    *versus(a[0] / b[0], 3),
                ]
                for count, (a, b) in loads.items()
            ),
            [
                "a million points as Arrow",
                f"{figure(arrow * 1e3)} ms",
                f"our JSON {figure(text * 1e3)} ms",
                *versus(text / arrow, 5),
            ],
        ],
    )
    yield table(
        "One point under wrk, ms",
        ["connections", "median", "99th percentile", "plain: median", "plain: 99th percentile"],
        ([count, *a[1:], *b[1:]] for count, (a, b) in loads.items()),
    )
    pairs = b'{"coefficients": [[1]], "include": [], "at": [' + b",".join([b"[0.25,0.125]"] * 4_990_000) + b"]}"
    bodies = {
        "3.3 million points as JSON": (_json(3_333_333), "application/json", ROUTE),
        "3.3 million points as Arrow": (_arrow(3_333_333), MEDIA_TYPE, ROUTE),
        "5 million short pairs as JSON": (pairs, "application/json", "/v1/evaluate/bivariate"),
    }
    yield table(
        "Peak memory at the largest requests allowed, MiB",
        ["request", "body", "accepting process", "computing process"],
        ([name, len(request[0]) / 2**20, *_peaks(*request)] for name, request in bodies.items()),
    )
