"""What the accepting process answers itself."""

import json

import pytest

from lastbit.exact.net import ExactNet
from lastbit.service.admission import Parcel, Room
from lastbit.service.operation import Formats
from lastbit.service.operations import OPERATIONS
from lastbit.service.settings import ServiceSettings
from lastbit.service.tiny import TinyRequests

EASY = {"coefficients": [1, -2, 4], "at": [0.25]}
ARCH = {"control_points": [[0, 0], [1, 2], [3, 2], [4, 0]], "at": [0.1, 0.5]}


def at_once(route, body):
    parcel = Parcel(Room(0))
    parcel.append(json.dumps(body).encode())
    return TinyRequests(ServiceSettings()).answer(OPERATIONS[f"/v1/{route}"], parcel, Formats())


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("evaluate/polynomial", EASY),
        ("evaluate/polynomial", EASY | {"basis": "Chebyshev", "method": "AUTO", "k": None, "include": []}),
        ("evaluate/curve", ARCH),
        ("evaluate/bivariate", {"coefficients": [[1, -2], [0.5, 4]], "at": [[0.25, 0.1]]}),
    ],
)
def test_a_tiny_request_gets_the_pools_answer(client, route, body):
    assert at_once(route, body).body == client.post(f"/v1/{route}", content=json.dumps(body).ljust(5000)).content


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("evaluate/polynomial", EASY | {"coefficients": [1] * 33}),
        ("evaluate/polynomial", EASY | {"at": [0.5] * 43}),
        ("evaluate/polynomial", EASY | {"derivative": 1}),
        ("evaluate/polynomial", EASY | {"method": "de_casteljau"}),
        ("evaluate/polynomial", EASY | {"at": "none"}),
        ("evaluate/curve", ARCH | {"weights": [1, 2, 2, 1]}),
        ("evaluate/curve", ARCH | {"control_points": [[1] * 33]}),
        ("evaluate/bivariate", {"coefficients": [[1]], "grid": {"x": [0], "y": [0]}}),
        ("roots", {"coefficients": [1, -1]}),
    ],
)
def test_the_rest_is_left_to_the_pool(route, body):
    assert at_once(route, body) is None


def test_exact_algebra_never_runs_in_the_accepting_process(post, monkeypatch):
    calls = []
    monkeypatch.setattr(ExactNet, "at", lambda *arguments: calls.append(arguments))
    body = {"coefficients": [0, 1] + [1, -1] * 15, "at": [5e-324, 1e300]}
    assert at_once("evaluate/polynomial", body) is None
    assert not calls
    assert post("evaluate/polynomial", **body | {"at": [5e-324]})["values"] == [31 * 5e-324]
