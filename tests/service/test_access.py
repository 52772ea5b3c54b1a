"""Keys, origins and the pages that need neither."""

import re

import pytest
from fastapi.testclient import TestClient

import lastbit
from lastbit.service.app import create_app
from lastbit.service.operations import OPERATIONS
from lastbit.service.settings import ServiceSettings

ORIGIN = "https://drawing.example"


@pytest.fixture(scope="module")
def guarded():
    with TestClient(create_app(ServiceSettings(api_keys="first, second", cors_origins=ORIGIN))) as running:
        yield running


@pytest.mark.parametrize("path", [*OPERATIONS, "/v1/info"])
def test_every_route_needs_a_key(guarded, path):
    for headers in ({}, {"x-api-key": ""}, {"x-api-key": "firs"}, {"authorization": "Basic first"}):
        reply = guarded.request("POST" if path in OPERATIONS else "GET", path, headers=headers)
        assert (reply.status_code, reply.json()["detail"][0]["type"]) == (401, "unauthorized")
    assert {} not in next(iter(guarded.get("/openapi.json").json()["paths"][path].values()))["security"]


def test_either_key_works_in_either_header(guarded):
    for headers in ({"X-API-Key": "first"}, {"Authorization": "bearer second"}):
        reply = guarded.get("/v1/info", headers=headers)
        assert reply.status_code == 200
        assert "first" not in reply.text


@pytest.mark.parametrize("keys", ["", " ", "\n", " , "])
def test_a_list_of_no_keys_is_refused(monkeypatch, keys):
    monkeypatch.setenv("LASTBIT_API_KEYS", keys)
    with pytest.raises(lastbit.InputError, match=r"LASTBIT_API_KEYS.*unset it"):
        create_app()


def test_other_empty_variables_count_as_unset(monkeypatch):
    for name in ("PORT", "CORS_ORIGINS", "ROOT_PATH"):
        monkeypatch.setenv(f"LASTBIT_{name}", "")
    assert ServiceSettings().model_dump() == {name: f.default for name, f in ServiceSettings.model_fields.items()}


@pytest.mark.parametrize("path", ["/health", "/v1/info", "/metrics", "/", "/page/main.js", "/docs", "/openapi.json"])
def test_head_is_answered_like_get(client, path):
    head, get = client.head(path), client.get(path)
    assert (head.status_code, head.content, head.headers["content-type"]) == (200, b"", get.headers["content-type"])


def test_head_needs_a_key_too_and_is_not_in_the_schema(guarded):
    assert guarded.head("/v1/info").status_code == 401
    assert not any("head" in methods for methods in guarded.get("/openapi.json").json()["paths"].values())


def test_only_listed_origins_may_call(guarded, client):
    def preflight(service, origin):
        headers = {
            "origin": origin,
            "access-control-request-method": "POST",
            "access-control-request-headers": "x-api-key",
        }
        return service.options("/v1/roots", headers=headers).headers.get("access-control-allow-origin")

    assert [preflight(guarded, ORIGIN), preflight(guarded, "https://other.example"), preflight(client, ORIGIN)] == [
        ORIGIN,
        None,
        None,
    ]
    assert guarded.post("/v1/roots", headers={"origin": ORIGIN}).headers["access-control-allow-origin"] == ORIGIN


def test_the_docs_load_nothing_from_elsewhere(guarded):
    links = re.findall(r'(?:src|href)="([^"]+)"', guarded.get("/docs").text)
    assert len(links) >= 2
    assert all(link.startswith("/") and guarded.get(link).is_success for link in links)
