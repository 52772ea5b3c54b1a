"""Keeps released import paths, and pickles that name them, working after a module has moved."""

from __future__ import annotations

import sys
from importlib import import_module

MOVED = {
    "_native": "core._native",
    "comparison": "evaluation.comparison",
    "curve": "shapes.curve",
    "errors": "core.errors",
    "intersection": "geometry.intersection",
    "mesh.field": "core.fields",
    "methods": "evaluation.method_table",
    "newton": "geometry.newton",
    "planar_triangle": "geometry.triangle_maps",
    "polynomial": "shapes.polynomial",
    "regions": "geometry.regions",
    "results": "evaluation.results",
    "rewriting": "evaluation.rewriting",
    "roots": "geometry.roots",
    "runtime": "core.runtime",
    "shape": "shapes.base",
    "spaces": "core.spaces",
    "surface": "shapes.surface",
    "triangle": "shapes.triangle",
}


def install() -> None:
    for old, new in MOVED.items():
        module = sys.modules[f"lastbit.{old}"] = import_module(f"lastbit.{new}")
        parent, _, name = f"lastbit.{old}".rpartition(".")
        setattr(sys.modules[parent], name, module)
