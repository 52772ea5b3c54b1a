"""A minute of good, bad and heavy requests at twice the service's capacity, among slow and idle clients."""

import json
import random
import socket
import subprocess
import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from http.client import HTTPResponse

import httpx
import orjson
import psutil

import lastbit
from benchmarks.measure import table
from tests.running import Service, running_service

SECONDS, PROCESSES, QUEUE = 60, 4, 8
ARCH = [[0, 0], [1, 2], [3, 2], [4, 0]]
BULK = [i / 200_001 for i in range(200_000)]
EVALUATE = "/v1/evaluate/polynomial"
ONE_POINT = b'{"coefficients": [1, -2, 4], "at": [0.25]}'
Kind = tuple[int, str, bytes, int, bytes]


def _kinds() -> dict[str, Kind]:
    """How often each is sent, where, its body, and the status and a part of the reply that are right."""
    values = orjson.dumps(lastbit.Polynomial([1, -2, 4, 0.1]).evaluate(BULK).values.tolist())
    bulk = json.dumps({"coefficients": [1, -2, 4, 0.1], "at": BULK}).encode()
    tangent = json.dumps({"pairs": [{"first": ARCH, "second": [[0, 1.5], [3, 1.5]]}] * 5}).encode()
    endless = json.dumps({"coefficients": [0, 1] + [1, -1] * 999, "at": [1e-320] * 5000}).encode()
    axis = [i / 6000 for i in range(6000)]
    greedy = json.dumps({"coefficients": [[1, 2], [3, 5]], "grid": {"x": axis, "y": axis}}).encode()
    return {
        "one point": (100, EVALUATE, ONE_POINT, 200, b'"values":[0.0625]'),
        "a cubic's roots": (20, "/v1/roots", b'{"coefficients": [-1, -1, 1, 1]}', 200, b'"value":0.5,'),
        "200,000 points": (10, EVALUATE, bulk, 200, values),
        "tangent curves": (20, "/v1/intersect/curves", tangent, 200, b'"s":0.5,"t":0.6666666666666666'),
        "cut short": (20, EVALUATE, bulk[:100_000], 400, b"json_invalid"),
        "past the deadline": (2, EVALUATE, endless, 422, b"deadline"),
        "abandoned": (2, EVALUATE, endless, 0, b""),
        "past the memory cap": (1, "/v1/evaluate/bivariate", greedy, 422, b"PROCESS_BYTES"),
    }


def _connect(service: Service, body: bytes | None = None, missing: int = 0) -> socket.socket:
    link = socket.create_connection(("127.0.0.1", service.port), timeout=30)
    if body is not None:
        head = f"POST {EVALUATE} HTTP/1.1\r\nHost: soak\r\nContent-Length: {len(body) + missing}\r\n\r\n"
        link.sendall(head.encode() + body)
    return link


def _in_turn(count: int) -> Iterator[int]:
    """Up to 300 a second, as separate clients would come."""
    for i in range(count):
        time.sleep(1 / 300)
        yield i


def _outcome(link: socket.socket, status: int, part: bytes, pause: float = 0) -> str:
    with HTTPResponse(link) as reply:
        reply.begin()
        pieces = []
        while piece := reply.read(2**18):
            pieces.append(piece)
            time.sleep(pause)
        right = reply.status == status and not reply.length and part in b"".join(pieces)
    return "as expected" if right else "503" if reply.status == 503 else "wrong"


def _slow_kinds(service: Service, bulk: Kind) -> dict[str, tuple[int, Callable[[], list[str]]]]:
    """How many clients there are of each kind, and one round of such a client."""

    def read_slowly() -> list[str]:
        with _connect(service, bulk[2]) as link:
            return [_outcome(link, *bulk[3:], pause=0.05)]

    def never_read() -> list[str]:
        with _connect(service, bulk[2]) as link:
            time.sleep(5)
            return [{b"200": "as expected", b"503": "503"}.get(link.recv(12)[9:], "wrong")]

    def send_late() -> list[str]:
        with ExitStack() as stack:
            links, due = [], deque()
            for _ in _in_turn(300):
                links.append(stack.enter_context(_connect(service, b"", len(ONE_POINT))))
                due.append((time.monotonic() + 1, links[-1]))
                while due[0][0] < time.monotonic():
                    due.popleft()[1].sendall(ONE_POINT)
            for moment, link in due:
                time.sleep(max(0, moment - time.monotonic()))
                link.sendall(ONE_POINT)
            return [_outcome(link, 200, b'"values":[0.0625]') for link in links]

    def stay_idle() -> list[str]:
        with ExitStack() as stack:
            links = [stack.enter_context(_connect(service)) for _ in _in_turn(100)]
            return ["wrong" if link.recv(1) else "as expected" for link in links]

    return {
        "reply read slowly": (6, read_slowly),
        "reply never read": (2, never_read),
        "body sent late": (1, send_late),
        "idle until closed": (1, stay_idle),
    }


def _memory(service: Service) -> float:
    total = 0
    for process in service.family():
        with suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 2**20


def _milliseconds(url: str, *options: str) -> float:
    """Timed by another process, since this one's threads wait for each other."""
    command = ["curl", "-fsS", "-o", "/dev/null", "-w", "%{time_total}", *options, url]
    return float(subprocess.check_output(command)) * 1e3


def tables() -> Iterator[str]:
    kinds, outcomes, counting = _kinds(), Counter(), threading.Lock()
    with running_service(
        processes=PROCESSES, max_queue=QUEUE, deadline_seconds=3, max_process_bytes=2**29, max_reply_numbers=10**9
    ) as service:
        end = time.monotonic() + SECONDS

        def client(seed: int) -> None:
            rng = random.Random(seed)
            while time.monotonic() < end:
                (name,) = rng.choices(list(kinds), [kind[0] for kind in kinds.values()])
                _, route, body, status, part = kinds[name]
                try:
                    reply = service.http.post(route, content=body, timeout=60 if status else 0.3)
                    right = reply.status_code == status and part in reply.content
                    outcome = "as expected" if right else "503" if reply.status_code == 503 else "wrong"
                    assert outcome != "wrong", (name, reply.status_code, reply.text[:200])
                except httpx.TimeoutException:
                    outcome = "wrong" if status else "as expected"
                with counting:
                    outcomes[name, outcome] += 1
                time.sleep(0.2 if outcome == "503" else 0)

        def slow_client(name: str, one_round: Callable[[], list[str]]) -> None:
            while time.monotonic() < end:
                found = one_round()
                assert "wrong" not in found, name
                with counting:
                    outcomes.update((name, outcome) for outcome in found)
                time.sleep(0.2)

        slow_kinds, health, point, memory = _slow_kinds(service, kinds["200,000 points"]), [], [], []
        with ThreadPoolExecutor(64) as pool:
            clients = [pool.submit(client, seed) for seed in range(2 * (PROCESSES + QUEUE))]
            for name, (count, one_round) in slow_kinds.items():
                clients += [pool.submit(slow_client, name, one_round) for _ in range(count)]
            while time.monotonic() < end:
                health.append(_milliseconds(f"{service.url}/health"))
                point.append(_milliseconds(service.url + EVALUATE, "-d", ONE_POINT.decode()))
                memory.append(_memory(service))
                time.sleep(0.1)
        for each in clients:
            each.result()
        assert service.process.poll() is None
        assert "Traceback" not in service.log.read_text()
    columns = ["as expected", "503", "wrong"]
    yield table(
        "The soak's requests",
        ["kind", *columns],
        ([name, *(f"{outcomes[name, c]:,}" for c in columns)] for name in (*kinds, *slow_kinds)),
    )
    third = len(memory) // 3
    yield table(
        "The service during the soak",
        [
            "third of the time",
            "median memory of all processes, MiB",
            "peak, MiB",
            "slowest /health, ms",
            "slowest point, ms",
        ],
        (
            [
                i + 1,
                sorted(part := memory[i * third : (i + 1) * third])[third // 2],
                max(part),
                *(max(times[i * third : (i + 1) * third]) for times in (health, point)),
            ]
            for i in range(3)
        ),
    )
