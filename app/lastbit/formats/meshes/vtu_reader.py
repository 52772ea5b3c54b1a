"""Reads VTK's unstructured grids in XML. Nodes and elements are named by their place in the file, from 0."""

from __future__ import annotations

from xml.etree.ElementTree import Element

import numpy as np

from lastbit.core.arrays import Indices
from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Field, Location
from lastbit.formats.meshes.grid import Grid, as_field, whole
from lastbit.formats.meshes.vtu_document import Document


def read(root: Element, appended: bytes) -> Grid:
    document = Document(root, appended)
    point_count, cell_count = document.count("NumberOfPoints"), document.count("NumberOfCells")
    kinds, ends = (_integers(document, name, cell_count) for name in ("types", "offsets"))
    sizes = np.diff(ends, prepend=0)
    if (sizes < 0).any():
        raise InputError("the array 'offsets' must not decrease")
    points = document.array(document.piece.find("Points/DataArray"), "the array of points", point_count)
    grid = Grid(points.astype(np.float64), kinds, sizes, _integers(document, "connectivity", int(sizes.sum())))
    for parent, location, count in (
        ("PointData", Location.NODE, point_count),
        ("CellData", Location.ELEMENT, cell_count),
    ):
        for element in document.piece.iterfind(f"{parent}/DataArray"):
            if element.get("type") != "String":
                name = element.get("Name", "")
                values = document.array(element, f"field '{shortened(name)}'", count)
                grid.fields.append(Field(name, location, as_field(values)))
    for element in root.iterfind("UnstructuredGrid/FieldData/DataArray"):
        name, rows = element.get("Name", ""), element.get("NumberOfTuples", "").strip()
        if element.get("type") != "String" and rows.isdecimal():
            grid.constants[name] = as_field(document.array(element, f"the array '{shortened(name)}'", int(rows[:18])))
    return grid


def _integers(document: Document, name: str, count: int) -> Indices:
    what = f"the array '{name}'"
    values = document.array(document.piece.find(f"Cells/DataArray[@Name='{name}']"), what, count)
    if values.shape[1] != 1:
        raise InputError(f"{what} must hold single whole numbers")
    return whole(values[:, 0], what)
