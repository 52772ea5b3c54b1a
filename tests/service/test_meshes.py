import pytest

from lastbit.core.fields import Kind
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


SQUARE = {"nodes": TRANSFER["donor"]["nodes"], "quadrilaterals": [[0, 1, 2, 3]]}


def test_each_kind_keeps_what_it_should_on_a_quadrilateral(post):
    donor = {"nodes": [[0, 0], [1, 0], [1, 1], [0, 1], [0.25, 1]], "elements": [[0, 4, 3]]}
    donor["quadrilaterals"] = [[0, 1, 2, 4]]
    fields = [{"name": kind, "location": "element", "values": [1, 9], "kind": kind} for kind in Kind]
    moved = post("transfer", donor=donor, target=SQUARE, fields=fields)["fields"]
    assert {field["kind"]: field["values"] for field in moved} == {
        "density": [pytest.approx(8)],
        "total": [pytest.approx(10)],
        "label": [9],
    }


def test_a_bounded_step_stays_in_range_and_a_total_stays_on_its_elements(post):
    step = {"name": "step", "location": "element", "values": [0, 1]}
    request = TRANSFER | {"target": SQUARE, "target_location": "node", "fields": [step, step | {"kind": "total"}]}
    assert max(post("transfer", **request)["fields"][0]["values"]) > 1.2
    field, total = post("transfer", **request, bounded=True)["fields"]
    assert 0 <= min(field["values"]) < max(field["values"]) <= 1
    assert (field["target_integral"], total["location"]) == (pytest.approx(0.5, abs=1e-14), "element")


def test_fields_have_orders_of_their_own(post):
    x_squared = [0, 1, 1, 0, 0.25, 1, 0.25, 0, 0.25]
    fields = [{"name": "u", "location": "element_node", "values": x_squared, "order": 2}]
    (field,) = post("transfer", donor=SQUARE, target=TRANSFER["target"], fields=fields, target_order=2)["fields"]
    assert field["order"] == 2
    assert field["values"] == pytest.approx([0, 1, 0, 0.25, 0.25, 0, 1, 1, 0, 1, 0.25, 0.25], abs=1e-12)
