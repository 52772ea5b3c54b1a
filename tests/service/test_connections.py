"""Clients that offer HTTP/2, send too much, send too little or stop reading."""

import http.client
import json
import select
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from running import running_service

ROUTE = "/v1/evaluate/polynomial"
EASY = json.dumps({"coefficients": [1, -2, 4], "at": [0.25]})
LARGE = json.dumps({"coefficients": [1, -2, 4], "at": [0.123] * 200_000})
OFFER = "Connection: Upgrade, HTTP2-Settings\r\nUpgrade: h2c\r\nHTTP2-Settings: AAMAAABk\r\n"
HEALTH = b"GET /health HTTP/1.1\r\nHost: x\r\n\r\n"
LIMIT = 2**16


@pytest.fixture(scope="module")
def service():
    with running_service(header_timeout_seconds=1, send_timeout_seconds=1) as running:
        yield running


def post(body=EASY, headers="", route=ROUTE):
    return f"POST {route} HTTP/1.1\r\nHost: x\r\nContent-Length: {len(body)}\r\n{headers}\r\n{body}".encode()


def connect(service, sent=b""):
    link = socket.create_connection(("127.0.0.1", service.port), timeout=20)
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    link.sendall(sent)
    return link


def begin_reply(link):
    reply = http.client.HTTPResponse(link)
    reply.begin()
    return reply


def reply_on(link):
    with begin_reply(link) as reply:
        return reply.status, json.loads(reply.read())


def values(lines):
    return [json.loads(line)["values"] for line in lines]


@pytest.mark.parametrize("chunked", [[], ["-H", "Transfer-Encoding: chunked"]])
@pytest.mark.parametrize("expect", [[], ["-H", "Expect: 100-continue", "--expect100-timeout", "60"]])
def test_curl_offers_http2_and_keeps_its_connection(service, chunked, expect):
    command = ["curl", "-sS", "--noproxy", "*", "--http2", "-d", "@-", "-w", r"\n%{http_version} %{num_connects}\n"]
    command += [*chunked, *expect, *[service.url + ROUTE] * 2]
    done = subprocess.run(command, input=EASY.rjust(300_000), capture_output=True, text=True, check=True, timeout=30)
    lines = done.stdout.splitlines()
    assert (values(lines[::2]), lines[1::2]) == ([[0.0625]] * 2, ["1.1 1", "1.1 0"])


@pytest.mark.skipif(not shutil.which("javac"), reason="no JDK is installed")
def test_javas_default_client(service):
    command = ["java", "-XX:TieredStopAtLevel=1", Path(__file__).with_name("Upgrading.java"), service.url + ROUTE, EASY]
    done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120)
    assert values(done.stdout.splitlines()) == [[0.0625]] * 4


def test_an_offer_may_be_cut_anywhere(service):
    request = post(headers=OFFER)
    with connect(service) as link:
        for cut in range(1, len(request), 3):
            link.sendall(request[:cut])
            time.sleep(0.001)
            link.sendall(request[cut:])
            assert reply_on(link)[1]["values"] == [0.0625]


def test_the_body_after_an_offer_is_never_taken_for_a_request(service):
    sent = post(HEALTH.decode(), OFFER) + post(headers=OFFER) + post(headers=OFFER + "Connection: close\r\n")
    with connect(service, sent) as link, link.makefile("rb") as stream:
        assert [reply[:3] for reply in stream.read().split(b"HTTP/1.1 ")[1:]] == [b"400", b"200", b"200"]


@pytest.mark.parametrize("offer", ["", OFFER], ids=["plain", "offer"])
def test_the_limit_on_headers_is_exact_and_for_each_request(service, offer):
    def with_head_of(size):
        spare = size - len(post(headers=f"{offer}Cookie: \r\n")) + len(EASY)
        return post(headers=f"{offer}Cookie: {'a' * spare}\r\n")

    with connect(service) as link:
        for size, status in ((LIMIT, 200), (LIMIT, 200), (LIMIT + 1, 431)):
            link.sendall(with_head_of(size))
            assert reply_on(link)[0] == status
        assert not link.recv(1)


@pytest.mark.parametrize(
    ("sent", "status", "kind"),
    [
        (post(headers=f"Cookie: {'a' * 5_000_000}\r\n"), 431, "past_limit"),
        (post(headers="A: b\r\n" * 20_000), 431, "past_limit"),
        (post(route="/" + "a" * 100_000), 431, "past_limit"),
        (b"hello\r\n\r\n", 400, "malformed"),
        (b"CONNECT x:1 HTTP/1.1\r\n\r\n", 400, "malformed"),
        (f"POST {ROUTE} HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\nxyz\r\n".encode(), 400, "malformed"),
    ],
    ids=["one header", "many headers", "path", "not HTTP", "tunnel", "chunk"],
)
def test_refusals_have_the_usual_shape(service, sent, status, kind):
    with connect(service, sent) as link:
        found, body = reply_on(link)
    (problem,) = body["detail"]
    assert (found, problem["type"], problem.keys()) == (status, kind, {"loc", "msg", "type"})
    assert "Traceback" not in service.log.read_text()


def test_unfinished_heads_are_closed_while_kept_connections_stay(service):
    half = b"GET /health HTTP/1.1\r\nCookie: "
    with ExitStack() as stack:

        def opened(sent=b"", answered=False):
            link = stack.enter_context(connect(service, sent))
            if answered:
                reply_on(link)
            return link

        kept, refused_early = opened(HEALTH, True), opened(post(route="/nowhere")[:-5], True)
        refused_early.sendall(b" " * 5)
        late_body = opened(post()[:-5])
        later, blank = opened(HEALTH, True), opened(HEALTH, True)
        later.sendall(half)
        trickles = {opened(half): b"a", later: b"a", blank: b"\r\n"}
        waiting, deadline = {opened(), opened(half), opened(HEALTH + half, True), *trickles}, time.monotonic() + 20
        while waiting:
            assert time.monotonic() < deadline
            for link in waiting & trickles.keys():
                with suppress(ConnectionError):
                    link.sendall(trickles[link])
            waiting -= set(select.select(waiting, [], [], 0.1)[0])
        for link, rest in ((kept, HEALTH), (refused_early, HEALTH), (late_body, post()[-5:])):
            link.sendall(rest)
            assert reply_on(link)[0] == 200


def test_a_client_that_stops_reading_is_dropped_and_a_slow_one_is_not(service):
    with (
        connect(service, post(LARGE)) as stopped,
        connect(service, post(LARGE)) as slow,
        begin_reply(stopped) as cut,
        begin_reply(slow) as whole,
    ):
        start = b""
        for _ in range(30):
            start += whole.read(50_000)
            time.sleep(0.1)
        assert len(json.loads(start + whole.read())["values"]) == 200_000
        with pytest.raises((http.client.IncompleteRead, ConnectionError)):
            cut.read()


def test_a_client_that_stops_reading_does_not_hold_up_the_end():
    with running_service(send_timeout_seconds=600) as service, connect(service, post(LARGE)) as link:
        assert link.recv(12) == b"HTTP/1.1 200"
        service.process.terminate()
        assert service.process.wait(20) == 0
