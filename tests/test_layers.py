import re
from pathlib import Path

# From the bottom up. `make lint` holds the Python package to its own layers.
LAYERS = [
    "arithmetic",
    "boxes",
    "exact",
    "runtime",
    "text",
    "evaluate",
    "methods",
    "complex_values",
    "splines",
    "rewrite",
    "lengths",
    "targets",
    "intersect",
    "spans",
    "roots",
    "paths",
    "extremes",
    "triangle",
    "mesh",
    "bindings",
]


def test_native_includes_run_downward_only():
    sources = list((Path(__file__).parents[1] / "native").glob("*/*pp"))
    assert {source.parent.name for source in sources} == set(LAYERS)
    for source in sources:
        for folder in re.findall(r'#include "(\w+)/', source.read_text(encoding="utf-8")):
            assert LAYERS.index(folder) <= LAYERS.index(source.parent.name), source
