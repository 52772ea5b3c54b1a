import pytest

from lastbit.service.schemas.transfer import TransferRequest

TRANSFER = TransferRequest.model_json_schema()["examples"][0]


def test_a_transfer(post):
    reply = post("transfer", **TRANSFER, target_location="Element-Node")
    (field,) = reply["fields"]
    assert (field["name"], field["location"], len(field["values"])) == ("density", "element_node", 6)
    assert (field["donor_integral"], field["target_integral"], reply["uncovered_area"]) == (2, pytest.approx(2), 0)


@pytest.mark.parametrize(
    ("change", "loc"),
    [
        ({"target": {"nodes": [[0, 0], [1, 0], [2, 0]], "elements": [[0, 1, 2]]}}, ["target", "elements", 0]),
        ({"donor": {"nodes": [[0, 0]], "elements": [[0, 0, 7]]}}, ["donor", "elements", 0, 2]),
        ({"fields": [{"name": "u", "location": "node", "values": [1]}]}, ["fields", 0, "values"]),
    ],
)
def test_refusals_name_the_place(refused, change, loc):
    assert refused("transfer", **TRANSFER | change)["loc"] == ["body", *loc]


def test_a_point_outside_is_null(post):
    reply = post("triangles/locate", control_points=[[0, 0], [3, 0], [0, 3]], points=[[1, 1], [3, 3]])
    assert reply == {"parameters": [[1 / 3, 1 / 3], None]}
