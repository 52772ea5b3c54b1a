import json
from pathlib import Path

import pytest

from lastbit.service.operations import OPERATIONS

COMMITTED = json.loads((Path(__file__).parents[2] / "openapi.json").read_text())


def test_openapi_json_is_current(client):
    assert client.get("/openapi.json").json() == COMMITTED, "run `make openapi`"


def test_released_operations_keep_the_names_that_generated_clients_give_them():
    released = {
        "evaluation": "evaluate_polynomial evaluate_bivariate evaluate_curve evaluate_surface evaluate_triangle",
        "rewriting": "compare convert restrict",
        "geometry": "roots intersect_curves newton_root newton_intersection",
        "triangles": "validate_triangle locate_points intersect_triangles integrate transfer",
        "status": "health info",
    }
    tags = {each["operationId"]: each["tags"] for methods in COMMITTED["paths"].values() for each in methods.values()}
    for tag, names in released.items():
        assert [name for name in names.split() if tags[name] != [tag]] == []


def test_no_field_is_a_union():
    text = json.dumps(COMMITTED)
    assert "anyOf" not in text
    assert "oneOf" not in text


@pytest.mark.parametrize("path", OPERATIONS)
def test_each_example_works_and_its_reply_fits_the_schema(client, path):
    operation = OPERATIONS[path]
    for example in COMMITTED["components"]["schemas"][operation.request.__name__]["examples"]:
        reply = client.post(path, json=example)
        assert reply.status_code == 200, reply.text
        assert operation.reply.model_validate_json(reply.content).model_dump(exclude_unset=True) == reply.json()
