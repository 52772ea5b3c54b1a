"""docker/nginx.conf, run by a real nginx in front of two real replicas."""

import json
import os
import re
import shutil
import socket
import subprocess
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle
from pathlib import Path

import httpx
import psutil
import pytest

from experiments.screenshot import CHROMIUM, chromium
from running import answers, free_port, running_service, wait_until

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
pytestmark = pytest.mark.skipif(not NGINX, reason="nginx is not installed (on Debian: apt-get install nginx-light)")

DOCKER = Path(__file__).parents[2] / "docker"
REPLICA_ADDRESS = re.compile(r"(?<=server )([\d.]+):8000")
NOBODY = 65534
PROCESSES, QUEUE, CLIENTS = 2, 8, 6
KEY = "hush-hush"
ROUTE = "/v1/evaluate/polynomial"
EASY = {"coefficients": [1, -2, 4], "at": [0.25]}
# Every point needs exact arithmetic on millions of bits.
ENDLESS = {"coefficients": [0, 1] + [1, -1] * 999, "at": [1e-320] * 5000}
BULKY = EASY | {"at": [0.25] * 20_000}
LONG = ENDLESS | {"at": [1e-320]}


@dataclass
class Proxy:
    port: int
    http: httpx.Client
    folder: Path

    def lines(self):
        return [json.loads(line) for line in (self.folder / "access.log").read_text().split("\n")[:-1]]

    def attempts(self, request_id):
        """The port and the status of each replica that was tried."""
        wait_until(lambda: any(line["request_id"] == request_id for line in self.lines()))
        (line,) = (line for line in self.lines() if line["request_id"] == request_id)
        ports = map(int, re.findall(r":(\d+)", line["replicas"]))
        return list(zip(ports, re.findall(r"\d+", line["replica_statuses"]), strict=True))


@contextmanager
def running_nginx(*replica_ports, prefix=""):
    """The committed file with other addresses and paths. Its three replicas are dealt out among these ports."""
    port, ports = free_port(), cycle(replica_ports)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        text = (DOCKER / "nginx.conf").read_text()
        text = text.replace("/tmp/", f"{folder}/").replace("/dev/stdout", f"{folder}/access.log")
        text = REPLICA_ADDRESS.sub(lambda _: f"127.0.0.1:{next(ports)}", text)
        text = text.replace("listen 8080;", f"listen 127.0.0.1:{port};")
        if prefix:
            text = text.replace("location / {", f"location {prefix}/ {{").replace("//lastbit;", "//lastbit/;")
        assert all(a.startswith("127.0.0.1:") for a in re.findall(r"^ *(?:listen|server) (?!{)(\S+)", text, re.M))
        (folder / "nginx.conf").write_text(text)
        # As in Compose, nginx is never root.
        account = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.geteuid() == 0 else {}
        if account:
            for path in (folder, folder / "nginx.conf"):
                os.chown(path, NOBODY, NOBODY)
        command = [NGINX, "-e", "stderr", "-c", folder / "nginx.conf", "-g", "daemon off;"]
        url = f"http://127.0.0.1:{port}"
        with (
            (folder / "error.log").open("w") as errors,
            httpx.Client(base_url=url, headers={"x-api-key": KEY}, timeout=30, trust_env=False) as http,
            subprocess.Popen(command, stderr=errors, **account) as process,
        ):
            try:
                wait_until(lambda: process.poll() is not None or listens(port))
                assert process.poll() is None, (folder / "error.log").read_text()
                yield Proxy(port, http, folder)
            finally:
                process.terminate()


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="module")
def replicas():
    """They start together, since starting takes longer than any test."""
    with ExitStack() as stack, ThreadPoolExecutor() as pool:
        services = [running_service(processes=PROCESSES, max_queue=QUEUE, api_keys=KEY) for _ in range(2)]
        yield list(pool.map(stack.enter_context, services))


@pytest.fixture(scope="module")
def survivor(replicas):
    return replicas[1]


@pytest.fixture(scope="module")
def proxy(survivor):
    with running_nginx(survivor.port) as running:
        yield running


def kind(reply):
    assert reply.headers["content-type"] == "application/json"
    assert len(reply.headers.get_list("x-request-id")) == 1
    (problem,) = reply.json()["detail"]
    assert problem.keys() == {"loc", "msg", "type"}
    return reply.status_code, problem["type"]


def start_request(port, body, missing=0):
    connection = socket.create_connection(("127.0.0.1", port))
    content = json.dumps(body).encode()
    head = f"POST {ROUTE} HTTP/1.1\r\nHost: x\r\nX-API-Key: {KEY}\r\nContent-Length: {len(content) + missing}\r\n\r\n"
    connection.sendall(head.encode() + content)
    return connection


def at_work(service):
    """Waits for a computing process to be well into a request."""
    before, found = {process: process.cpu_times().user for process in service.family()}, []

    def look():
        for process in service.family()[1:]:
            with suppress(psutil.NoSuchProcess):
                if process.cpu_times().user > before.get(process, 0) + 0.05:
                    found.append(process)
        return found

    wait_until(look)
    return found[0]


def kill(service):
    for process in service.family():
        with suppress(psutil.NoSuchProcess):
            process.kill()
    service.process.wait()


def test_no_request_is_lost_when_a_replica_is_killed(replicas):
    victim, survivor = replicas
    done, stop = [], threading.Event()

    def load(client):
        for i in range(client, 20_000, CLIENTS):
            if stop.is_set():
                return
            x = i / 1009
            # Every fifth body is too large for nginx's memory, and has to be sent again from its file.
            padding = " " * (300_000 if i % 5 == 0 else 0)
            body = padding + json.dumps({"coefficients": [1, -2, 4], "at": [x]})
            reply = proxy.http.post(ROUTE, content=body, headers={"x-request-id": f"load-{i}"})
            assert reply.status_code == 200, reply.text
            assert reply.json()["values"] == [float(exact(Fraction(x)))]
            done.append(i)

    def exact(x):
        return (1 - x) ** 2 - 4 * x * (1 - x) + 4 * x**2

    def let_pass(count):
        goal = len(done) + count
        wait_until(lambda: len(done) >= goal or any(client.done() for client in clients))

    with running_nginx(victim.port, survivor.port) as proxy, ThreadPoolExecutor(CLIENTS + 1) as pool:
        # A fresh nginx begins with its first replica. Pausing the work keeps it midway on a machine of any speed.
        long = pool.submit(proxy.http.post, ROUTE, json=LONG, headers={"x-request-id": "long"})
        at_work(victim).suspend()
        clients = [pool.submit(load, client) for client in range(CLIENTS)]
        try:
            try:
                let_pass(200)
            finally:
                kill(victim)
            let_pass(200)
        finally:
            stop.set()
        for client in clients:
            client.result()
        assert long.result().json()["values"] == [1999 * 1e-320]
        attempts = proxy.attempts("long")
        wait_until(lambda: len(proxy.lines()) == len(done) + 1)
        lines = proxy.lines()

    assert len(done) >= 400
    assert {line["status"] for line in lines} == {"200"}
    assert {line["replicas"].rpartition(":")[2] for line in lines[:200]} == {str(victim.port), str(survivor.port)}
    assert (attempts[0], attempts[-1]) == ((victim.port, "502"), (survivor.port, "200"))


def take_request(listener):
    listener.settimeout(30)
    connection, _ = listener.accept()
    received = b""
    while not received.endswith(b"}"):
        received += (chunk := connection.recv(4096))
        assert chunk
    return connection


def test_a_reply_that_is_broken_off_is_an_error_and_not_a_short_answer(survivor):
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        running_nginx(listener.getsockname()[1], survivor.port) as proxy,
        ThreadPoolExecutor() as pool,
    ):
        sent = pool.submit(proxy.http.post, ROUTE, json=EASY)
        with take_request(listener) as connection:
            connection.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: 2000000\r\n\r\n" + b"0" * 1_000_000)
        with pytest.raises(httpx.RemoteProtocolError, match="complete message body"):
            sent.result()


def test_busy_replicas_answer_503_and_are_not_marked_dead(survivor, proxy):
    with ExitStack() as held, running_nginx(free_port(), survivor.port) as degraded:
        for _ in range(PROCESSES + QUEUE):
            held.enter_context(start_request(survivor.port, ENDLESS | {"at": [1e-320] * 10_000}))
        at_work(survivor)
        assert answers(f"{survivor.url}/health")
        for i in range(6):
            reply = proxy.http.post(ROUTE, json=BULKY, headers={"x-request-id": f"busy-{i}"})
            assert (*kind(reply), reply.headers["retry-after"]) == (503, "overloaded", "1")
            assert "its queue is full" in reply.text
            assert proxy.attempts(f"busy-{i}") == [(survivor.port, "503")] * 3
            reply = degraded.http.post(ROUTE, json=BULKY)
            assert (*kind(reply), reply.headers["retry-after"]) == (503, "overloaded", "1")
    assert answers(f"{survivor.url}/health")
    assert proxy.http.post(ROUTE, json=EASY).json()["values"] == [0.0625]


def test_work_stops_when_its_client_has_gone(survivor, proxy):
    with start_request(proxy.port, ENDLESS):
        process = at_work(survivor)
    wait_until(lambda: not process.is_running())


def test_the_body_limit_is_the_services_own(proxy):
    body = json.dumps(EASY).encode().ljust(proxy.http.get("/v1/info").json()["limits"]["max_body_bytes"])
    assert proxy.http.post(ROUTE, content=body).json()["values"] == [0.0625]
    for content in (body + b" ", iter([body, b" "])):
        reply = proxy.http.post(ROUTE, content=content)
        assert kind(reply) == (413, "past_limit")
        assert not proxy.attempts(reply.headers["x-request-id"])


def test_refusals_have_the_services_shape_and_no_key_is_logged():
    with running_nginx(free_port()) as proxy:
        reply = proxy.http.post(f"/v1/page.html?key={KEY}", json=EASY, headers={"authorization": f"Bearer {KEY}"})
        assert (*kind(reply), reply.headers["retry-after"]) == (502, "unavailable", "1")
        assert kind(proxy.http.get("/metrics")) == (404, "no_such_route")
        assert kind(proxy.http.get("/health", headers={"x-long": "x" * 10_000})) == (400, "malformed")
        assert kind(proxy.http.get("/" + "x" * 10_000)) == (414, "malformed")
        wait_until(lambda: len(proxy.lines()) == 4)
        assert not any(KEY in log.read_text() for log in proxy.folder.glob("*.log"))


def test_ids_reach_the_replica_over_a_connection_that_is_kept(survivor):
    def connections():
        found = psutil.Process(survivor.process.pid).net_connections()
        return {connection.raddr for connection in found if connection.status == psutil.CONN_ESTABLISHED}

    with running_nginx(survivor.port) as proxy:
        before = connections()
        given = ["mine", '"}', ""]
        ids = [proxy.http.post(ROUTE, json=EASY, headers={"x-request-id": i}).headers["x-request-id"] for i in given]
        assert ids[0] == "mine"
        assert all(i.isalnum() for i in ids)
        wait_until(lambda: all(f'"{i}"' in survivor.log.read_text() for i in ids))
        assert len(connections() - before) == 1


@pytest.mark.skipif(not CHROMIUM, reason="needs `chromium` on PATH")
def test_the_page_and_the_docs_work_behind_a_prefix():
    prefix, replies = "/tools/lastbit", []
    with (
        running_service("--root-path", f"{prefix}/", api_keys=KEY) as service,
        running_nginx(service.port, prefix=prefix) as proxy,
        chromium() as browser,
    ):
        base = f"http://127.0.0.1:{proxy.port}{prefix}"
        assert proxy.http.post(prefix + ROUTE, json=EASY, headers={"x-api-key": ""}).status_code == 401
        assert proxy.http.head(f"{prefix}/health").is_success
        assert proxy.http.get(f"{prefix}/docs/").headers["location"] == f"{base}/docs"
        assert f"{prefix}/docs" in proxy.http.get(f"{prefix}/nowhere").text

        page = browser.new_page(extra_http_headers={"x-api-key": KEY})
        page.on("response", lambda reply: replies.append((reply.url, reply.status)))
        with page.expect_response(base + ROUTE):
            page.goto(base)
        page.goto(f"{base}/docs")
        page.locator("#operations-status-info .opblock-summary-control").click()
        page.get_by_role("button", name="Try it out").click()
        with page.expect_response(f"{base}/v1/info"):
            page.get_by_role("button", name="Execute").click()
    assert {(base + path, 200) for path in ("/page/main.js", ROUTE, "/openapi.json", "/v1/info")} <= set(replies)
    assert all(url.startswith(base) and status < 400 for url, status in replies if url.startswith("http"))


def test_compose_gives_the_replicas_the_addresses_that_nginx_uses():
    addresses = re.findall(r"ipv4_address: ([\d.]+)", (DOCKER / "compose.yaml").read_text())
    assert addresses == REPLICA_ADDRESS.findall((DOCKER / "nginx.conf").read_text())
