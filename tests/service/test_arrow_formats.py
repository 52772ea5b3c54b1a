"""The stream's layouts, as PyArrow and Polars write them, and what damage to them does."""

import json
import subprocess
import sys
from datetime import date
from decimal import Decimal

import numpy as np
import polars as pl
import pyarrow as pa
import pytest

from lastbit.service import arrow_wire
from lastbit.service.operations import OPERATIONS
from lastbit.service.refusals import RefusalError

V4 = pa.ipc.MetadataVersion.V4
OPTIONS = [
    {},
    {"compression": "lz4"},
    {"compression": "zstd"},
    {"metadata_version": V4, "use_legacy_format": True},
    {"metadata_version": V4, "compression": "zstd"},
    {"emit_dictionary_deltas": True},
]
PAIRS = [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]]
WORDS = ["a", "too long to lie inside a view", None]
BYTES = pa.array([0, 0, 0], pa.int8())
OTHER_COLUMNS = [
    *(pa.array(WORDS, kind) for kind in (pa.string(), pa.large_string(), pa.string_view())),
    *(pa.array(WORDS, kind) for kind in (pa.binary(), pa.large_binary(), pa.binary_view())),
    *(pa.array(PAIRS, kind(pa.float64())) for kind in (pa.list_view, pa.large_list_view)),
    *(pa.array([1, 2, 3], kind) for kind in (pa.timestamp("s", "UTC"), pa.duration("s"), pa.time32("s"))),
    *(pa.array([item] * 3) for item in (True, None, Decimal(1), date(2000, 1, 1), {"a": [1]})),
    pa.array([(1, 2, 3)] * 3, pa.month_day_nano_interval()),
    pa.array([b"ab"] * 3, pa.binary(2)),
    pa.array([[("a", 1)]] * 3, pa.map_(pa.string(), pa.int8())),
    pa.chunked_array([pa.array(words).dictionary_encode() for words in (["a"], ["a", "b"])]),
    pa.array([1.0, 2.0, 1.0]).dictionary_encode(),
    pa.RunEndEncodedArray.from_arrays([3], [1.0]),
    pa.UnionArray.from_sparse(BYTES, [BYTES]),
    pa.UnionArray.from_dense(BYTES, pa.array([0, 1, 2], pa.int32()), [BYTES]),
    BYTES.cast(pa.bool8()),
]


def stream(columns, **options):
    table, sink = pa.table(columns), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=2)
    return sink.getvalue().to_pybytes()


def parameters(body, route="polynomial"):
    operation = OPERATIONS[f"/v1/evaluate/{route}"]
    fields = json.dumps({"coefficients": [1] if route == "polynomial" else [[1]]}).encode()
    return arrow_wire.parse(operation.request, operation.variables, body, fields, 10**6).at.tolist()


def status(body, route="polynomial"):
    try:
        parameters(body, route)
    except RefusalError as refusal:
        return refusal.status
    return 200


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_every_type_of_number_and_of_pair(options):
    for dtype in ("i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8"):
        limits = (np.finfo if dtype[0] == "f" else np.iinfo)(dtype)
        numbers = np.array([limits.min, 1, limits.max], dtype)
        assert parameters(stream({"at": numbers}, **options)) == list(map(float, numbers))
    for kind in (pa.list_(pa.float32()), pa.large_list(pa.float64()), pa.list_(pa.float64(), 2)):
        assert parameters(stream({"at": pa.array([[9, 9], *PAIRS], kind)[1:]}, **options), "bivariate") == PAIRS


@pytest.mark.parametrize("column", OTHER_COLUMNS, ids=lambda column: str(column.type))
def test_any_other_type_is_passed_over_as_an_index_and_refused_as_a_parameter(column):
    for options in OPTIONS:
        assert parameters(stream({"__index_level_0__": column, "x": [0.5, 2, 3]}, **options)) == [0.5, 2, 3]
        assert status(stream({"x": column}, **options)) == 422


@pytest.mark.parametrize("compression", ["uncompressed", "lz4", "zstd"])
def test_polars_compresses(compression):
    points = np.random.default_rng(0).random((20_000, 2))
    for frame in (pl.DataFrame({"x": points[:, 0], "y": points[:, 1]}), pl.DataFrame({"at": points})):
        body = frame.write_ipc_stream(None, compression=compression).getvalue()
        assert parameters(body, "bivariate") == points.tolist()


@pytest.mark.parametrize("options", OPTIONS[:3], ids=str)
def test_damage_to_any_byte_raises_nothing_but_a_refusal(options):
    body = stream({"at": PAIRS[:2], "__index_level_0__": pa.array(WORDS[:2], pa.string_view())}, **options)
    seen = {
        status(body[:place] + bytes([byte]) + body[place + 1 :], "bivariate")
        for place in range(len(body))
        for byte in (0, 0xFF)
    }
    assert {200, 400, 422} <= seen <= {200, 400, 413, 422}


def test_a_stream_may_end_only_between_messages():
    body = stream({"at": [1.0, 2.0, 3.0]})
    statuses = [status(body[:end]) for end in range(len(body))]
    assert (statuses.count(200), set(statuses)) == (3, {200, 400})


def test_the_service_needs_no_pyarrow():
    script = """
import sys
sys.modules["pyarrow"] = None
from lastbit.service import arrow_wire, operations
request = arrow_wire.parse(operations.OPERATIONS["/v1/evaluate/polynomial"].request, 1, sys.stdin.buffer.read(),
                           b'{"coefficients": [1]}', 100)
sys.stdout.buffer.write(arrow_wire.dump({"values": request.at}))
"""
    body = stream({"at": [1.0, 2.0, 3.0]}, compression="zstd")
    reply = subprocess.run([sys.executable, "-c", script], input=body, capture_output=True, check=True).stdout
    assert pa.ipc.open_stream(reply).read_all().to_pydict() == {"values": [1, 2, 3]}
