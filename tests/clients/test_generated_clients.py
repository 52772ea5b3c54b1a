"""Each generated client calls the running service. `client.call` gives the status, and the reply as `bits`."""

import pytest
from calls import AWKWARD, CALLS, ROUTES, bits
from with_java import JavaClient
from with_openapi_generator import OpenApiGeneratorClient
from with_python_client import PythonClient
from with_typescript import TypeScriptClient

from running import running_service

KEY = "a-key-for-the-tests"


@pytest.fixture(scope="module")
def service():
    with running_service(api_keys=KEY) as service:
        yield service


@pytest.fixture(scope="module", params=[PythonClient, TypeScriptClient, OpenApiGeneratorClient, JavaClient])
def client(request, tmp_path_factory):
    client = request.param(tmp_path_factory.mktemp(request.param.__name__))
    yield client
    if hasattr(client, "close"):
        client.close()


@pytest.fixture
def answer(client, service):
    def call(name):
        status, reply = client.call(service.url, name, KEY, "bearer")
        assert status == 200, reply
        return reply

    return call


def plain(service, name):
    operation, body = CALLS[name]
    route = ROUTES[operation]
    return bits(service.http.request(route.method, route.path, json=body, headers={"X-API-Key": KEY}).json())


def test_the_generator_skips_nothing(client):
    assert client.warnings == []


@pytest.mark.parametrize("operation", ROUTES)
def test_each_example_gets_the_reply_of_a_plain_call(answer, service, operation):
    got, expected = answer(operation), plain(service, operation)
    if operation == "compare":
        for report in got["methods"] + expected["methods"]:
            del report["seconds_per_point"]
    assert got == expected


def test_doubles_go_and_come_back_intact(answer):
    assert answer("echo")["values"] == bits([AWKWARD])


def test_a_negative_zero_keeps_its_sign(answer):
    assert answer("underflow")["values"] == bits([-0.0])


def test_null_condition_numbers_are_read(answer):
    assert answer("zero_value")["condition_numbers"] == bits([None, 1])
    assert answer("zero_axis")["condition_numbers"] == bits([[None, 1]])
    assert answer("double_root")["roots"][0]["condition_number"] is None


def test_a_point_outside_a_triangle_is_read_as_null(answer):
    assert answer("outside")["parameters"] == bits([None, [0.1, 0.3]])


def test_options_are_sent_and_fields_may_be_absent(answer):
    assert answer("options") == bits({"values": [1.5], "method": "de_casteljau", "basis": "bernstein"})


def test_a_refusal_is_read(client, service):
    status, refusal = client.call(service.url, "refused", KEY, "bearer")
    assert (status, refusal) == (422, plain(service, "refused"))
    assert refusal["detail"][0]["loc"] == bits(["body", "weights", 1])


@pytest.mark.parametrize("scheme", ["key", "bearer"])
@pytest.mark.parametrize("name", ["info", "roots"])
def test_a_key_is_sent(client, service, name, scheme):
    assert client.call(service.url, name, KEY, scheme) == (200, plain(service, name))
    for key in ("another-key", None):
        status, refusal = client.call(service.url, name, key, scheme)
        assert status == 401
        assert refusal["detail"][0]["msg"]
