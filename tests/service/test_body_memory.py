"""Whatever a body holds, the memory that it takes is a small multiple of its size."""

import re
import sys
from pathlib import Path

import pytest

from lastbit import LastbitError
from lastbit.service import json_bulk, json_wire
from lastbit.service.operations import OPERATIONS
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings

MESH = '{"nodes":[[0,0],[1,0],[0,1]],"elements":[[0,1,2]]}'
FIELD = '{"name":"","location":"node","values":[1]},'
# The route, the text before, the item that repeats, the text after, and the kind of refusal.
BODIES = {
    "pairs": ("intersect/curves", '{"pairs":[', '{"first":[[0,0],[1,1]]},', '{"first":[[0,0]]}]}', "past_limit"),
    "a bad last pair": ("intersect/curves", '{"pairs":[', '{"first":[[0,0]]},', "{}]}", "missing"),
    "keys": ("roots", "{", '"#":0,', '"":0}', "extra_forbidden"),
    "deeper keys": ("intersect/curves", '{"pairs":[{', '"#":0,', '"":0}]}', "extra_forbidden"),
    "an unknown key's value": ("roots", '{"x":[', "[[[]]],", "0]}", "extra_forbidden"),
    "lists for a name": ("roots", '{"basis":[', "[],", "0]}", "enum"),
    "lists for a body": ("roots", "[", "{},", "0]", "model_type"),
    "a long pair": ("roots", '{"coefficients":[1],"interval":[', "0,", "0]}", "too_long"),
    "a bad last number": ("evaluate/polynomial", '{"coefficients":[1],"at":[', "0,", "null]}", "float_type"),
    "a cut body": ("evaluate/polynomial", '{"coefficients":[1],"at":[', "[0],", "", "json_invalid"),
    "text after the body": ("roots", '{"x":[', "[0],", "0]}}", "json_invalid"),
    "nesting": ("roots", '{"x":[', "[" * 150 + "]" * 150 + ",", "[" * 999, "json_invalid"),
    "ragged rows": ("evaluate/curve", '{"at":[],"control_points":[', "[0],", "[0,0]]}", "invalid_input"),
    "strings": ("roots", '{"coefficients":[1],"cuts":[[', '"ab",', '""]]}', "invalid_input"),
    "empty lists": ("roots", '{"coefficients":[1],"cuts":[', "[],", "[]]}", "invalid_input"),
    "points": ("evaluate/bivariate", '{"coefficients":[[1]],"at":[', "[0.5,0],", "[0,0]]}", "past_limit"),
    "moved points": ("compare", '{"coefficients":[[1]],"at":[', "[0.5,0],", "[0,0]]}", "past_limit"),
    "curves": ("integrate", '{"coefficients":[[1]],"boundary":[', "[[0,0]],", "[[0,0],[0,0]]]}", "past_limit"),
    "fields": ("transfer", f'{{"donor":{MESH},"target":{MESH},"fields":[', FIELD, FIELD[:-1] + "]}", "past_limit"),
}


def body_of(name, size):
    _, before, item, after, _ = BODIES[name]
    count = size // len(item)
    items = "".join(item.replace("#", str(i)) for i in range(count // 2)) if "#" in item else item * count
    return (before + items + after).encode()


def problems_with(operation, body, settings):
    try:
        operation.function(json_wire.parse(operation.request, body, settings.max_body_numbers), settings)
    except LastbitError as error:
        return RefusalError.of_library(error).problems
    except RefusalError as refusal:
        return refusal.problems
    return []


def peak_bytes():
    return 1024 * int(re.search(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[1])


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("name", BODIES)
def test_a_refused_body_takes_at_most_eight_times_its_size(name, monkeypatch):
    monkeypatch.setattr(json_bulk, "PIECE_BYTES", 2**12)
    monkeypatch.setattr(json_bulk, "KEPT_BYTES", 2**16)
    operation, body = OPERATIONS[f"/v1/{BODIES[name][0]}"], body_of(name, 700_000)
    settings = ServiceSettings(max_work_seconds=0.1, max_reply_numbers=1000)
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = peak_bytes()
    problems = problems_with(operation, body, settings)
    assert peak_bytes() - before <= 7 * len(body)
    assert BODIES[name][-1] in [problem["type"] for problem in problems]
