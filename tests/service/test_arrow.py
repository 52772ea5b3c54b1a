import json

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from lastbit.service.arrow_wire import MEDIA_TYPE as ARROW
from lastbit.service.operations import OPERATIONS

LINE = {"coefficients": [1, -1]}
PLANE = {"coefficients": [[0, 1], [10, 11]]}


def stream(columns, request, **options):
    table, sink = pa.table(columns, metadata=request and {"request": json.dumps(request)}), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=2**20 if options else 2)
    return sink.getvalue().to_pybytes()


def send(client, route, body, accept="application/json"):
    return client.post(f"/v1/{route}", content=body, headers={"content-type": ARROW, "accept": accept})


@pytest.mark.parametrize("path", [path for path, operation in OPERATIONS.items() if operation.variables])
def test_arrow_carries_what_json_does(client, path):
    request = OPERATIONS[path].request.model_json_schema()["examples"][0]
    expected = client.post(path, json=request).json()
    columns = {"at": request["at"]} if "at" in request else {}
    body = stream(columns, {name: value for name, value in request.items() if name != "at"})
    assert send(client, path.removeprefix("/v1/"), body).json() == expected
    for reply in (
        send(client, path.removeprefix("/v1/"), body, ARROW),
        client.post(path, json=request, headers={"accept": ARROW}),
    ):
        table = pa.ipc.open_stream(reply.content).read_all()
        assert reply.headers["content-type"] == ARROW
        assert table.to_pydict() | json.loads(table.schema.metadata[b"reply"]) == expected


@pytest.mark.parametrize(
    "columns",
    [
        {"x": [0.5, 1, 0], "y": [0, 1, 1]},
        {"y": [0, 1, 1], "x": pa.array([0.5, 1, 0], pa.float32())},
        {"at": pa.array([[9, 9], [0.5, 0], [1, 1], [0, 1]], pa.list_(pa.float64(), 2))[1:]},
    ],
)
def test_layouts_of_pairs(client, columns):
    assert send(client, "evaluate/bivariate", stream(columns, PLANE)).json()["values"] == [5, 11, 1]


def test_an_exact_zero_has_a_null_condition_and_no_rows_give_none(client):
    for at, conditions in (([0.5, 0], [None, 1]), ([], [])):
        reply = send(
            client, "evaluate/polynomial", stream({"at": pa.array(at, pa.float64())}, LINE), f"{ARROW}, */*;q=0.1"
        )
        assert pa.ipc.open_stream(reply.content).read_all()["condition_numbers"].to_pylist() == conditions


@pytest.mark.parametrize(
    ("route", "body", "status", "words"),
    [
        ("evaluate/polynomial", stream({"at": [0.5]}, None), 422, "key 'request'"),
        ("evaluate/polynomial", stream({"at": [0.5, 1, None]}, LINE), 422, '"at",2]'),
        ("evaluate/polynomial", stream({"at": [0.5, np.nan]}, LINE), 422, "finite"),
        ("evaluate/polynomial", stream({"at": [True]}, LINE), 422, "not bool"),
        ("evaluate/polynomial", stream({"a": [1], "b": [2]}, LINE), 422, "one column"),
        ("evaluate/polynomial", stream({"at": [[1, 2]]}, LINE), 422, "must hold numbers"),
        ("evaluate/polynomial", stream({"at": [1]}, LINE | {"at": [2]}), 422, "without `at`"),
        ("evaluate/polynomial", stream({"at": [1]}, LINE | {"metod": "vs"}), 422, "metod"),
        ("evaluate/polynomial", stream({"at": [0.5] * 9}, LINE)[:-20], 400, "Invalid Arrow"),
        ("evaluate/polynomial", b"", 400, "Invalid Arrow"),
        ("evaluate/polynomial", stream({"at": np.zeros(11_000_000, np.int8)}, LINE, compression="zstd"), 413, "limit"),
        ("evaluate/bivariate", stream({"at": [[1, 2], [3]]}, PLANE), 422, "pair"),
        ("roots", stream({"at": [1]}, LINE), 415, "only the evaluation routes"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_refusals_come_as_json(client, route, body, status, words):
    reply = send(client, route, body, f"{ARROW}, application/json;q=0.5")
    assert (reply.status_code, reply.headers["content-type"]) == (status, "application/json")
    assert words in reply.text


def of_pandas(frame):
    table, sink = pa.Table.from_pandas(frame), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()


def of_polars(frame):
    return frame.write_ipc_stream(None).getvalue()


def ask(client, route, body, request, accept="application/json"):
    headers = {"content-type": ARROW, "accept": accept}
    return client.post(f"/v1/evaluate/{route}", content=body, headers=headers, params={"request": json.dumps(request)})


@pytest.mark.parametrize("index", [[7, 3, 4], pd.Index(["a", "b", "c"], name="label"), [[1, 2, 4], [0, 0, 1]]])
def test_a_pandas_index_is_no_coordinate(client, index):
    frame = pd.DataFrame({"x": [0.5, 1, 0], "y": [0, 1, 1]}, index=index)
    assert ask(client, "bivariate", of_pandas(frame), PLANE).json()["values"] == [5, 11, 1]
    assert ask(client, "bivariate", of_pandas(frame.set_index("x")), PLANE).json()["values"] == [5, 11, 1]
    assert ask(client, "polynomial", of_pandas(frame[["x"]]), LINE).json()["values"] == [0, -1, 1]
    assert "two columns" in ask(client, "bivariate", of_pandas(frame[["x"]]), PLANE).json()["detail"][0]["msg"]


def test_a_column_that_numbers_the_rows_is_refused(client):
    for body in (
        of_pandas(pd.DataFrame({"x": [0.5]}).reset_index()),
        of_polars(pl.DataFrame({"x": [0.5]}).with_row_index()),
    ):
        assert "number the rows" in ask(client, "bivariate", body, PLANE).json()["detail"][0]["msg"]


def test_polars_both_ways(client):
    for frame in (pl.DataFrame({"Y": [0, 1], "X": [0.5, 1]}), pl.DataFrame({"at": [[0.5, 0.0], [1.0, 1.0]]})):
        reply = ask(client, "bivariate", of_polars(frame), PLANE, ARROW)
        assert pl.read_ipc_stream(reply.content)["values"].to_list() == [5, 11]


def test_two_sets_of_fields_must_agree(client):
    body = stream({"at": [0.0]}, LINE)
    assert ask(client, "polynomial", body, LINE).json()["values"] == [1]
    assert ask(client, "polynomial", body, {"coefficients": [2]}).json()["detail"][0]["loc"] == ["query", "request"]


def test_a_second_stream_is_refused(client):
    body = stream({"at": [0.0]}, LINE)
    assert send(client, "evaluate/polynomial", body + b"\n").status_code == 200
    reply = send(client, "evaluate/polynomial", body + body)
    assert (reply.status_code, "one stream" in reply.json()["detail"][0]["msg"]) == (400, True)


def test_long_metadata_is_read_alike(client):
    net = {"coefficients": np.full((100, 100), 0.123456789).tolist()}
    columns = {"x": [0.5], "y": [0.25]}
    assert send(client, "evaluate/bivariate", stream(columns, net)).json()["values"] == [0.123456789]
    assert "without `at`" in send(client, "evaluate/bivariate", stream(columns, net | {"at": [[0, 0]]})).text
