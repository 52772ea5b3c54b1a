"""The calls that every generated client makes."""

import json
import random
import struct
from dataclasses import dataclass
from pathlib import Path

SCHEMA_FILE = Path(__file__).parents[2] / "openapi.json"
SCHEMA = json.loads(SCHEMA_FILE.read_text())


def capitalised(name):
    return "".join(word.capitalize() for word in name.split("_"))


@dataclass(frozen=True)
class Route:
    method: str
    path: str
    tag: str
    model: str | None
    """The name of the body's schema."""

    @property
    def api(self):
        """The class in which OpenAPI Generator puts it."""
        return f"{capitalised(self.tag)}Api"

    @property
    def example(self):
        return self.model and SCHEMA["components"]["schemas"][self.model]["examples"][0]


def _body_model(operation):
    body = operation.get("requestBody")
    return body and body["content"]["application/json"]["schema"]["$ref"].rpartition("/")[2]


ROUTES = {
    operation["operationId"]: Route(method.upper(), path, operation["tags"][0], _body_model(operation))
    for path, methods in SCHEMA["paths"].items()
    for method, operation in methods.items()
}

_random = random.Random(2026)
AWKWARD = [
    5e-324,
    -5e-324,
    2.225073858507201e-308,
    2.2250738585072014e-308,
    1.7976931348623157e308,
    -1.7976931348623157e308,
    0.1,
    0.30000000000000004,
    1.0000000000000002,
    1e23,
    # JavaScript writes these as integers, the last two with made-up zeros and too long for 64 bits.
    9007199254740994.0,
    1.2345678901234567e20,
    -9.999999999999999e20,
    *(_random.uniform(-1, 1) * 2.0**exponent for exponent in range(-1070, 1024, 7)),
]

# Each name's operation and body. They are listed ahead, so that TypeScript checks them all in one compilation.
CALLS = {name: (name, route.example) for name, route in ROUTES.items()} | {
    # A curve of degree zero is its control point.
    "echo": ("evaluate_curve", {"control_points": [AWKWARD], "at": [0.5]}),
    "underflow": ("evaluate_polynomial", {"coefficients": [0, -5e-324], "basis": "monomial", "at": [0.1]}),
    "zero_value": ("evaluate_polynomial", {"coefficients": [1, -1], "at": [0.5, 0]}),
    "zero_axis": ("evaluate_curve", {"control_points": [[1, 1], [-1, 1]], "at": [0.5]}),
    "double_root": ("roots", {"coefficients": [1, -1, 1]}),
    "outside": ("locate_points", {"control_points": [[0, 0], [1, 0], [0, 1]], "points": [[9, 9], [0.1, 0.3]]}),
    "options": (
        "evaluate_bivariate",
        {"coefficients": [[1, 2]], "at": [[0.5, 0.5]], "method": "de_casteljau", "k": 2, "include": []},
    ),
    "refused": ("evaluate_curve", {"control_points": [[0], [1]], "weights": [1, -1], "at": [0.5]}),
}


def bits(tree):
    """JSON data with each number as the 16 hex digits of its double, which tell -0.0 from 0.0."""
    match tree:
        case dict():
            return {name: bits(value) for name, value in tree.items()}
        case list():
            return [bits(item) for item in tree]
        case int() | float() if not isinstance(tree, bool):
            return struct.pack(">d", tree).hex()
    return tree
