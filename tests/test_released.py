"""Programs written against a release keep working: its import paths, and the objects that it pickled."""

import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import lastbit

HOMES = {
    "curve": ["Curve"],
    "errors": ["InputError", "LastbitError", "LimitError", "ResultOverflowError"],
    "intersection": ["Intersection", "Intersections", "intersect_curves"],
    "mesh.field": ["Field"],
    "mesh.mesh": ["Mesh"],
    "mesh.transfer": ["Transfer"],
    "newton": ["newton_intersection", "newton_root"],
    "polynomial": ["Bivariate", "Polynomial"],
    "regions": ["integrate"],
    "results": ["Evaluation"],
    "roots": ["Root"],
    "surface": ["Surface"],
    "triangle": ["Triangle"],
}


@pytest.mark.parametrize(("home", "names"), HOMES.items())
def test_public_names_import_from_their_released_modules(home, names):
    for name in names:
        assert getattr(import_module(f"lastbit.{home}"), name) is getattr(lastbit, name)


def test_a_released_module_can_be_the_first_import():
    program = "import lastbit.mesh.field, lastbit.roots as r; print(lastbit.mesh.field.Field.__name__, r.Root.__name__)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["Field", "Root"]


def test_released_pickles_open():
    found = pickle.loads((Path(__file__).parent / "data" / "released.pickle").read_bytes())
    assert found["polynomial"].evaluate(0.5).values == 2
    assert found["curve"].evaluate(0.5).values.tolist() == [0.6, 0.8]
    assert found["evaluation"].values.tolist() == [2]
    assert found["roots"][0].value == 0.25
    assert found["mesh"].fields["u"].values.tolist() == [1, 2, 3]
