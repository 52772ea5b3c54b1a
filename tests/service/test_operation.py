"""Deadlines, overload, metrics, logs and shutdown, on the real service."""

import http.client
import json
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import psutil
import pytest
from prometheus_client.parser import text_string_to_metric_families

from running import running_service, wait_until

ROUTE = "/v1/evaluate/polynomial"
EASY = {"coefficients": [1, -2, 4], "at": [0.25]}
# Cheap by the estimate, but every point needs exact arithmetic on millions of bits.
ENDLESS = {"coefficients": [0, 1] + [1, -1] * 999, "at": [1e-320] * 5000}
LARGE = EASY | {"at": [0.25] * 20_000}
LONG_AND_ENDLESS = ENDLESS | {"at": [1e-320] * 10_000}
# A reply of 15 MB, which no socket's buffers hold.
WIDE = {"coefficients": [[1, -2], [0.3, 4]], "grid": {axis: [i / 499 for i in range(500)] for axis in "xy"}}
ROOM = 24_000_000


def kind(reply):
    return reply.status_code, reply.json()["detail"][0]["type"]


def computing(service):
    """The processes at work; the server that forks them is never niced."""
    found = []
    for process in service.family():
        with suppress(psutil.NoSuchProcess):
            if process.nice() > psutil.Process().nice() and process.status() == psutil.STATUS_RUNNING:
                found.append(process)
    return found


def start_request(service, body, missing=0, padding=0, route=ROUTE, name=""):
    connection = socket.create_connection(("127.0.0.1", service.port))
    content = json.dumps(body).encode().ljust(padding)
    head = f"POST {route} HTTP/1.1\r\nHost: x\r\nX-Request-ID: {name}\r\nContent-Length: {len(content) + missing}"
    connection.settimeout(30)
    connection.sendall(f"{head}\r\n\r\n".encode() + content)
    return connection


@pytest.fixture(scope="module")
def patient():
    with running_service(
        processes=1, max_queue=1, max_body_bytes=ROOM, max_queue_bytes=ROOM, deadline_seconds=600
    ) as service:
        yield service


def test_work_stops_when_its_client_has_gone(patient):
    with start_request(patient, ENDLESS):
        wait_until(lambda: any(process.cpu_times().user > 0.2 for process in computing(patient)))
        (process,) = computing(patient)
        assert patient.http.get("/health").is_success
    wait_until(lambda: not process.is_running())
    assert patient.http.post(ROUTE, json=EASY).json()["values"] == [0.0625]


def test_a_full_queue_answers_503_and_then_recovers(patient):
    with start_request(patient, LONG_AND_ENDLESS), start_request(patient, LONG_AND_ENDLESS):
        wait_until(lambda: computing(patient))
        reply = patient.http.post(ROUTE, json=ENDLESS)
        assert (*kind(reply), reply.headers["retry-after"]) == (503, "overloaded", "1")
        assert patient.http.get("/health").is_success
    wait_until(lambda: patient.http.post(ROUTE, json=LARGE).is_success)


def test_cheap_requests_pass_heavy_ones_that_fill_the_pool_and_the_queue(patient):
    cheap = {
        ROUTE: EASY | {"derivative": 1},
        "/v1/roots": {"coefficients": [-6, 11, -6, 1], "basis": "monomial"},
        "/v1/intersect/curves": {"pairs": [{"first": [[0, 0], [1, 2], [2, 0]], "second": [[0, 1], [2, 1]]}]},
    }
    alone = {route: patient.http.post(route, json=body).raise_for_status().json() for route, body in cheap.items()}
    with ExitStack() as heavy:
        for _ in range(2):
            heavy.enter_context(start_request(patient, LONG_AND_ENDLESS))
        wait_until(lambda: any(process.cpu_times().user > 0.2 for process in computing(patient)))
        for _ in range(4):
            heavy.enter_context(start_request(patient, ENDLESS))
        assert kind(patient.http.post(ROUTE, json=LARGE)) == (503, "overloaded")
        assert patient.http.post(ROUTE, json=EASY).json()["values"] == [0.0625]
        assert {route: patient.http.post(route, json=body).json() for route, body in cheap.items()} == alone
    wait_until(lambda: patient.http.post(ROUTE, json=LARGE).is_success)


def test_late_bodies_hold_no_place(patient):
    with ExitStack() as late:
        for _ in range(20):
            late.enter_context(start_request(patient, EASY, missing=1))
        assert patient.http.post(ROUTE, json=LARGE).is_success


def start_unread(service, name):
    """A request whose large reply has begun, and is not being read."""
    connection = start_request(service, WIDE, route="/v1/evaluate/bivariate", name=name)
    assert connection.recv(12, socket.MSG_PEEK) == b"HTTP/1.1 200"
    return connection


def logged_status(service, name):
    wait_until(lambda: f'"{name}"' in service.log.read_text())
    return next(json.loads(line)["status"] for line in service.log.read_text().splitlines() if f'"{name}"' in line)


def test_a_slow_reader_holds_no_process_and_gets_its_whole_reply(patient):
    with start_unread(patient, "slow") as slow:
        assert patient.http.post(ROUTE, json=EASY | {"at": [0.25] * 30_000, "include": []}, timeout=10).is_success
        reply = http.client.HTTPResponse(slow)
        reply.begin()
        assert len(json.loads(reply.read())["values"]) == 500 * 500
    assert logged_status(patient, "slow") == 200


def test_a_reply_that_is_cut_off_is_not_logged_as_sent(patient):
    start_unread(patient, "left").close()
    assert logged_status(patient, "left") == 499
    with start_unread(patient, "first"), start_unread(patient, "second"), start_unread(patient, "third"):
        assert logged_status(patient, "first") == 499
    assert 'route="/v1/evaluate/bivariate",status="499"' in patient.http.get("/metrics").text


def test_the_bodies_held_are_bounded_together_and_a_stalled_one_gives_way(patient):
    large = json.dumps(EASY).ljust(ROOM * 2 // 3)
    with start_request(patient, EASY, missing=1, padding=len(large)) as stalled:
        assert kind(patient.http.post(ROUTE, content=large)) == (503, "overloaded")
        assert patient.http.post(ROUTE, json=EASY).is_success
        wait_until(lambda: patient.http.post(ROUTE, content=large).is_success)
        assert stalled.recv(100).startswith(b"HTTP/1.1 408")


def test_a_killed_process_is_reported_and_replaced(patient):
    with ThreadPoolExecutor() as pool:
        sent = pool.submit(patient.http.post, ROUTE, json=ENDLESS)
        wait_until(lambda: any(process.cpu_times().user > 0.3 for process in computing(patient)))
        computing(patient)[0].kill()
        assert kind(sent.result()) == (500, "process_lost")
    assert patient.http.post(ROUTE, json=EASY).is_success


def test_deadlines_and_a_shutdown_that_lets_requests_finish():
    with running_service(deadline_seconds=1.5) as service, ThreadPoolExecutor() as pool:
        with start_request(service, EASY, missing=1) as stalled:
            assert kind(service.http.post(ROUTE, json=ENDLESS)) == (422, "deadline")
            assert stalled.recv(100).startswith(b"HTTP/1.1 408")
        with start_request(service, EASY, missing=1) as slow:
            sent = pool.submit(service.http.post, ROUTE, json=ENDLESS)
            wait_until(lambda: computing(service))
            family = service.family()
            service.process.send_signal(signal.SIGTERM)
            time.sleep(0.3)
            slow.sendall(b" ")
            assert b'"values":[0.0625]' in slow.makefile("rb").read()
        assert kind(sent.result()) == (422, "deadline")
        service.process.wait(30)
        wait_until(lambda: not any(p.is_running() and p.status() != psutil.STATUS_ZOMBIE for p in family))


def test_metrics_and_logs_with_several_workers():
    with running_service("--workers", "2", api_keys="hush") as service:
        headers = {"x-api-key": "hush", "connection": "close"}

        def send(i):
            return service.http.post(
                f"{ROUTE}?key=hush", json=EASY | {"at": [0.1, 0.2, 0.3]}, headers=headers | {"x-request-id": f"r{i}"}
            )

        wait_until(lambda: service.log.read_text().count("startup complete") == 2)
        with ThreadPoolExecutor(8) as pool:
            assert [reply.headers["x-request-id"] for reply in pool.map(send, range(40))] == [
                f"r{i}" for i in range(40)
            ]
        assert service.http.get('/a%0Ab"', headers={"x-request-id": '"}'}).headers["x-request-id"].isalnum()
        wait_until(lambda: service.log.read_text().count(ROUTE) == 40)
        for _ in range(6):
            families = text_string_to_metric_families(service.http.get("/metrics", headers=headers).text)
            samples = {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}
            assert samples["lastbit_requests_total", ROUTE, "200"] == 40
            assert samples["lastbit_points_total", "compensated"] == 120
        log = service.log.read_text()
    lines = [json.loads(line) for line in log.splitlines() if line.startswith("{")]
    assert {"r7": 200}.items() <= {line["request_id"]: line["status"] for line in lines}.items()
    assert '/a\\nb"' in [line["path"] for line in lines]
    assert "hush" not in log


def test_an_unread_reply_does_not_hold_up_a_shutdown():
    with running_service(deadline_seconds=600, send_timeout_seconds=600) as service, start_unread(service, "unread"):
        service.process.send_signal(signal.SIGTERM)
        service.process.wait(15)
        assert logged_status(service, "unread") == 499
