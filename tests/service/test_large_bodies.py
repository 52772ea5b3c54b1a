"""Reading a body in pieces gives what pydantic gives for the whole: the same bits, or the same refusal."""

import json
import math
import os
import random
import struct
from decimal import Decimal, localcontext

import numpy as np
import orjson
import pytest
from pydantic import BaseModel, ValidationError

from lastbit.core import native
from lastbit.service import json_bulk, json_wire
from lastbit.service.json_pieces import LongList
from lastbit.service.operations import OPERATIONS
from lastbit.service.refusals import RefusalError
from lastbit.service.settings import ServiceSettings
from tests.service.test_wire import every_route, example_of

EFFORT = int(os.environ.get("TEST_EFFORT", "1"))
POLYNOMIAL = OPERATIONS["/v1/evaluate/polynomial"].request
VALUES = [
    *[
        "0",
        "-0",
        "-0.0",
        "-0e0",
        "1.5",
        "2.0",
        "1E+2",
        "1e999",
        "-1e-999",
        "NaN",
        "-Infinity",
        "Infinity",
        "null",
        "true",
        "false",
        "[]",
        "{}",
        "[[]]",
        "[1]",
        "[1,2]",
    ],
    *[
        "[1,2,3,4]",
        '[1,2,"x"]',
        '[1,"x",3]',
        "[[1,2],[3]]",
        "[[1,2],[3,4]]",
        "[[1,2,3]]",
        '[["t"],[0,1]]',
        '{"x":[1],"y":[2]}',
    ],
    *[r'"t"', r'"VS"', r'"é]}"', r'"\"["', r'"\\"', r'"\ud83d\ude00"', r'["error_bounds"]', r"18446744073709553665"],
]
SCRAPS = [
    *'[]{},:"\\-+.eE01 \n\t\x00\x0c\x7fé',
    *[r"\u", r"\ud800", r"\udc00", r"\u00e9", r"\u+123", r"tru", r"Inf", r"-N", r",,", r",]", r",}"],
]


def plain(value):
    if isinstance(value, BaseModel):
        return {name: plain(each) for name, each in value}, value.model_fields_set
    if isinstance(value, list | np.ndarray | LongList):
        return len(value), [plain(each) for each in value]
    return value.hex() if isinstance(value, float) else value


def outcome(read):
    try:
        return plain(read())
    except ValidationError as error:
        refusal = RefusalError.of_validation(error)
    except RefusalError as error:
        refusal = error
    return refusal.status, refusal.problems


def assert_same(model, text):
    body = text.encode()
    expected = outcome(lambda: model.model_validate_json(body))
    assert outcome(lambda: json_bulk.validate(model, body)) == expected, text
    assert (native.json_fault(memoryview(body)) is not None) == (expected[0] == 400), text


def written(value, rng, names, odds):
    """JSON with odd spacing, and here and there a wrong value or a repeated, escaped, missing or unknown key."""

    def spaced(text):
        return rng.choice(["", "", "", " ", "\r\n\t"]) + text + rng.choice(["", "", "", " ", "\n"])

    if rng.random() < odds:
        return spaced(rng.choice(VALUES))
    if isinstance(value, list):
        items = value * rng.choice([0, 2, 5]) if rng.random() < 2 * odds else value
        return spaced("[" + ",".join(written(item, rng, names, odds) for item in items) + "]")
    if not isinstance(value, dict):
        return spaced(json.dumps(value))
    items = [item for item in value.items() if rng.random() > odds]
    for _ in range(rng.choice([1, 1, 2, 12]) if rng.random() < 8 * odds else 0):
        name = rng.choice([*value, rng.choice(names), rng.choice("abcdefgé")])
        items.insert(rng.randint(0, len(items)), (name, value.get(name, json.loads(rng.choice(VALUES)))))
    keys = [f'"\\u{ord(name[0]):04x}{name[1:]}"' if rng.random() < 0.1 else f'"{name}"' for name, _ in items]
    texts = [spaced(key) + ":" + written(item[1], rng, names, odds) for key, item in zip(keys, items, strict=True)]
    return spaced("{" + ",".join(texts) + "}")


@every_route
def test_pieces_give_what_the_whole_gives(path, monkeypatch):
    rng, model = random.Random(path), OPERATIONS[path].request
    examples = [example_of(path)]
    if path == "/v1/compare":
        examples += [example_of("/v1/evaluate/bivariate"), {"bivariate": example_of("/v1/evaluate/bivariate")}]
    for _ in range(250 * EFFORT):
        monkeypatch.setattr(json_bulk, "PIECE_BYTES", rng.choice([0, 4, 12, 40]))
        monkeypatch.setattr(json_bulk, "KEPT_BYTES", rng.choice([0, 1000]))
        text = written(rng.choice(examples), rng, list(model.model_fields), rng.choice([0.005, 0.03, 0.1]))
        for _ in range(rng.choice([0, 0, 0, 1, 2])):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(["", *SCRAPS]) + text[at + rng.choice([0, 0, 1, 1, 1000]) :]
        assert_same(model, text)


@every_route
@pytest.mark.parametrize("kept_bytes", [0, 1000])
def test_operations_take_arrays_and_long_lists(path, kept_bytes, monkeypatch):
    def answer():
        request = json_wire.parse(OPERATIONS[path].request, json.dumps(example_of(path)).encode(), 10**7)
        reply = json_wire.dump(OPERATIONS[path].function(request, ServiceSettings()))
        return json.loads(reply, object_hook=lambda fields: fields | {"seconds_per_point": None})

    expected = answer()
    monkeypatch.setattr(json_bulk, "PIECE_BYTES", 0)
    monkeypatch.setattr(json_bulk, "KEPT_BYTES", kept_bytes)
    assert answer() == expected


def test_the_parsers_limits_are_pydantics():
    for depth in range(197, 204):
        for inner in ("", "1", "{}", '{"a":1}', "[],1", "x"):
            assert_same(POLYNOMIAL, '{"at":' + "[" * depth + inner + "]" * depth + "}")
    for digits in range(4298, 4303):
        for form in ("{}", "-{}", "{}.5", "-{}e-4400", "0.{}", "1e-{}"):
            # pydantic's releases differ on whether a sign counts toward the 4,300 digits.
            if not (digits == 4300 and form.startswith("-")):
                assert_same(POLYNOMIAL, '{"at":[' + form.format("1" * digits) + "]}")


def hard_numbers(rng):
    yield from [
        "0",
        "-0",
        "-0.0",
        "-0e5",
        "0e999999999999999999999",
        "1e-400",
        "-1e-400",
        "2.4703282292062327e-324",
        "4.9e-324",
    ]
    yield from ["2.4703282292062328e-324", "1.7976931348623158e308", "2.2250738585072011e-308", "9007199254740993"]
    for _ in range(1500 * EFFORT):
        digits = str(rng.choice([rng.getrandbits(rng.randint(1, 68)), 10 ** rng.randint(1, 20) - 1])).zfill(22)
        point = rng.randint(1, 21)
        yield f"{rng.choice(['', '-'])}{int(digits[:point])}.{digits[point:]}"
        places = rng.randint(0, 3)  # ties of at most 19 digits, and their neighbours
        tie = Decimal(2**53 + 2 * rng.getrandbits(rng.randint(1, 52)) + 1) / 2**places
        yield from (str(tie + step * Decimal(10) ** -places) for step in (-1, 0, 1))
        x = struct.unpack("d", rng.randbytes(8))[0] if rng.random() < 0.5 else rng.random() * 2 ** rng.randint(-9, 80)
        if math.isfinite(x):
            with localcontext(prec=1200):
                tie = (Decimal(x) + Decimal(math.nextafter(x, 0))) / 2
                yield from (repr(x), f"{x:.{rng.randint(0, 25)}E}", str(tie), str(tie.next_plus()))
                yield from (str(tie.next_minus()), *(str(int(tie) + step) for step in (-1, 0, 1)))


def test_numbers_are_the_nearest_doubles_and_those_of_pydantic():
    tokens = [token for token in hard_numbers(random.Random(1)) if math.isfinite(float(token))]
    body = f'{{"coefficients":[1],"at":[{",".join(tokens)}]}}'.encode()
    at = json_wire.parse(POLYNOMIAL, body, 10**7).at
    assert at.tobytes() == np.array([0.0 if token == "-0" else float(token) for token in tokens]).tobytes()
    assert at.tobytes() == np.array(POLYNOMIAL.model_validate_json(body).at).tobytes()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_large_body_may_have_any_encoding(encoding):
    body = json.dumps({"coefficients": [1], "at": list(range(9000))}, indent=1).encode(encoding)
    assert np.array_equal(json_wire.parse(POLYNOMIAL, body, 10**7).at, np.arange(9000))


@pytest.mark.parametrize("shape", [(-1,), (-1, 1), (-1, 3)])
@pytest.mark.parametrize("other", [0.0, math.inf, -0.0, -1.0, 3.0, 5e-324, math.nan])
def test_bounds_that_are_looked_up_are_written_like_any_numbers(shape, other):
    reply = {"error_bounds": np.append(2.0 ** np.arange(-1022, 1024), [0, 0, other]).reshape(shape), "method": "auto"}
    assert json_wire.dump(reply) == orjson.dumps(reply, option=orjson.OPT_SERIALIZE_NUMPY)
