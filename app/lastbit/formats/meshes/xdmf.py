"""Reads XDMF 2 and 3. meshio's reader would open any path that the file names, and takes no time series."""

from __future__ import annotations

import math
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Field, Location
from lastbit.formats.meshes.companions import beside, hdf5
from lastbit.formats.meshes.grid import Grid, as_field, parsing, series, whole
from lastbit.formats.meshes.words import numbers

# By XDMF's number: its names, VTK's type, and the number of nodes where that is fixed. The nodes' order is VTK's.
_CELLS = {
    1: (("polyvertex",), 2, 0),
    2: (("polyline",), 4, 0),
    3: (("polygon",), 7, 0),
    4: (("triangle",), 5, 3),
    5: (("quadrilateral",), 9, 4),
    34: (("edge_3",), 21, 3),
    35: (("quadrilateral_9", "quad_9"), 28, 9),
    36: (("triangle_6", "tri_6"), 22, 6),
    37: (("quadrilateral_8", "quad_8"), 23, 8),
}
_TYPES = {"float": "f", "int": "i", "uint": "u", "char": "i", "uchar": "u"}
_CENTRES = {"node": Location.NODE, "cell": Location.ELEMENT}


def read(root: Element, folder: Path) -> Grid:
    with parsing("XDMF"), ExitStack() as files:
        return _Reader(root, folder, files).grid()


def _type(element: Element, default: str) -> str:
    return element.get(f"{element.tag}Type", element.get("Type", default)).lower()


class _Reader:
    def __init__(self, root: Element, folder: Path, files: ExitStack) -> None:
        self._root, self._folder, self._files = root, folder, files
        self._open: dict[str, Any] = {}

    def grid(self) -> Grid:
        if any(element.tag.endswith("}include") and element.get("href") for element in self._root.iter()):
            raise InputError("includes another XML file, which is not followed")
        topologies, geometries = (list(self._root.iter(tag)) for tag in ("Topology", "Geometry"))
        if not topologies or not geometries:
            raise InputError("has no Topology or no Geometry")
        cells, points = self._cells(topologies[0]), self._points(geometries[0])
        same = all(all(map(np.array_equal, self._cells(other), cells)) for other in topologies[1:])
        if not same or not all(np.array_equal(self._points(other), points) for other in geometries[1:]):
            raise InputError("has several different meshes, and must have exactly one")
        grid = Grid(points, *cells)
        found: dict[tuple[str, Location], list[tuple[float | None, NDArray[Any]]]] = {}
        for holder, time in self._times().items():
            for attribute in holder.iterfind("Attribute"):
                name, centre = attribute.get("Name", ""), attribute.get("Center", "Node")
                if (location := _CENTRES.get(centre.lower())) is None or attribute.get("ItemType"):
                    grid.unread[name] = "is given neither at the nodes nor on the cells"
                    continue
                values = self._item(attribute.find("DataItem"), f"field '{shortened(name)}'")
                found.setdefault((name, location), []).append((time, values))
        for (name, location), steps in found.items():
            timed = [(time, values) for time, values in steps if time is not None]
            grid.fields += [Field(name, location, as_field(values)) for time, values in steps if time is None]
            grid.fields += series(name, location, timed)
        return grid

    def _times(self) -> dict[Element, float | None]:
        times: dict[Element, float | None] = dict.fromkeys(self._root.iter("Grid"))
        for holder in times:
            if (time := holder.find("Time")) is None:
                continue
            if "Value" in time.attrib:
                times.update(dict.fromkeys(holder.iter("Grid"), float(time.attrib["Value"])))
                continue
            members, listed = holder.findall("Grid"), self._item(time.find("DataItem"), "Time").ravel()
            if _type(time, "list") == "hyperslab":
                listed = listed[0] + listed[1] * np.arange(len(members))
            times.update(zip(members, map(float, listed), strict=True))
        return times

    def _points(self, geometry: Element) -> NDArray[np.float64]:
        form = _type(geometry, "xyz")
        items = [self._item(item, "Geometry").astype(np.float64) for item in geometry.iterfind("DataItem")]
        if form in ("x_y", "x_y_z"):
            return np.column_stack([item.ravel() for item in items])
        if form not in ("xy", "xyz"):
            raise InputError(f"has a geometry of type {shortened(form)}; only unstructured meshes are supported")
        # FEniCS and others go by the array's own shape.
        return items[0] if items[0].shape[1:] in ((2,), (3,)) else items[0].reshape(-1, len(form))

    def _cells(self, topology: Element) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """Their types, sizes and nodes."""
        form = _type(topology, "")
        known = next((cell for cell in _CELLS.values() if form in cell[0]), None)
        if (known is None and form != "mixed") or topology.get("Order"):
            raise InputError(f"has a topology of type {shortened(form)}, or in an order, that is not supported")
        entries = whole(self._item(topology.find("DataItem"), "Topology"), "Topology")
        base = int(topology.get("BaseOffset", 0))
        if known is not None:
            rows = entries.reshape(-1, known[2] or int(topology.get("NodesPerElement") or entries.shape[-1]))
            return np.full(len(rows), known[1]), np.full(len(rows), rows.shape[1]), rows.ravel() - base
        kinds: list[int] = []
        listed, sizes, nodes, at = entries.ravel().tolist(), [], [], 0
        while at < len(listed):
            if listed[at] not in _CELLS:
                raise InputError(f"element {len(kinds)} is of XDMF's type {listed[at]}, which is not supported")
            _, kind, size = _CELLS[listed[at]]
            at, size = (at + 1, size) if size else (at + 2, listed[at + 1])
            if not 0 < size <= len(listed) - at:
                raise InputError(f"its Topology is truncated or damaged at element {len(kinds)}")
            kinds.append(kind)
            sizes.append(size)
            nodes += listed[at : (at := at + size)]
        return np.array(kinds, np.int64), np.array(sizes, np.int64), np.array(nodes, np.int64) - base

    def _item(self, item: Element | None, what: str) -> NDArray[Any]:
        if item is not None and (reference := item.get("Reference")):
            path = (item.text or "" if reference == "XML" else reference).strip()
            item = self._root.find("." + path.removeprefix("/Xdmf"))
        if item is None or item.get("Reference") or item.get("ItemType", "Uniform").lower() != "uniform":
            raise InputError(f"{what} is not a plain DataItem")
        shape, text = [int(size) for size in item.attrib["Dimensions"].split()], (item.text or "").strip()
        kind = item.get("NumberType", item.get("DataType", "Float")).lower()
        match form := item.get("Format", "XML").upper():
            case "XML":
                values = numbers(text.split(), f"{_TYPES[kind]}8", what)
            case "HDF":
                name, _, inside = text.rpartition(":")
                if name not in self._open:
                    self._open[name] = self._files.enter_context(hdf5(beside(self._folder, name)))
                values = np.asarray(self._open[name][inside][()])
            case "BINARY" if not item.get("Compression"):
                order = ">" if item.get("Endian", "").lower() == "big" else "<"
                dtype = f"{order}{_TYPES[kind]}{1 if 'char' in kind else item.get('Precision', 4)}"
                values = np.frombuffer(beside(self._folder, text), dtype, math.prod(shape), int(item.get("Seek", 0)))
            case _:
                raise InputError(f"{what} is in a form of {shortened(form)} that is not supported")
        if values.size != math.prod(shape):
            raise InputError(f"{what} has {values.size:,} values, not {math.prod(shape):,}")
        return values.reshape(shape)
