"""Wherever memory runs out, the refusal is the same."""

import sys

import numpy as np
import orjson
import pyarrow as pa
import pytest

from lastbit.service.arrow_wire import MEDIA_TYPE
from lastbit.service.operations import OPERATIONS
from running import running_service

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the cap")
ROUTE = "/v1/evaluate/polynomial"


def is_capped(reply):
    return reply.status_code == 422 and "LASTBIT_MAX_PROCESS_BYTES" in reply.text


def arrow(points):
    table, sink = (
        pa.table({"at": np.arange(points) / 7}, metadata={"request": '{"coefficients": [1, 2]}'}),
        pa.BufferOutputStream(),
    )
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()


def test_every_route_under_a_cap_that_leaves_no_room():
    with running_service(max_process_bytes=2**20) as service:
        for path, operation in OPERATIONS.items():
            example = orjson.dumps(operation.request.model_config["json_schema_extra"]["examples"][0])
            assert is_capped(service.http.post(path, content=example.ljust(8_000_000))), path
        assert is_capped(service.http.post(ROUTE, content=arrow(1_000_000), headers={"content-type": MEDIA_TYPE}))
        assert "500" in service.http.get("/openapi.json").json()["paths"][ROUTE]["post"]["responses"]


def test_memory_that_runs_out_in_reading_computing_or_writing(monkeypatch):
    monkeypatch.setenv("RUST_BACKTRACE", "1")

    def grid(side):
        axis = [i / side for i in range(side)]
        return {"coefficients": [[0.1, 2], [3, 4]], "grid": {"x": axis, "y": axis}}

    with running_service(max_process_bytes=160 * 2**20, max_reply_numbers=10**9) as service:
        pairs = [{"first": [[0, 0], [1, 1]], "second": [[0, 1], [1, 0]]}] * 200_000
        assert is_capped(service.http.post("/v1/intersect/curves", content=orjson.dumps({"pairs": pairs})))
        for side in (4000, 1400):
            assert is_capped(service.http.post("/v1/evaluate/bivariate", json=grid(side)))
        for accept in (MEDIA_TYPE, "application/json"):
            headers = {"content-type": MEDIA_TYPE, "accept": accept}
            assert is_capped(service.http.post(ROUTE, content=arrow(4_000_000), headers=headers))
        assert service.http.post("/v1/evaluate/bivariate", json=grid(100)).is_success
