"""Writes VTK's unstructured grids in XML, always as compressed binary."""

from __future__ import annotations

import base64
import re
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lastbit.core.fields import Location
from lastbit.formats.meshes.grid import Grid
from lastbit.formats.meshes.naming import field_error

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_TYPES = {"f": "Float", "i": "Int", "u": "UInt"}
_BLOCK = 32768


def write(grid: Grid, path: Path) -> None:
    sections: dict[str, list[tuple[str, NDArray[Any]]]] = {
        "Points": [("Points", grid.points)],
        "Cells": [("connectivity", grid.connectivity), ("offsets", grid.ends), ("types", grid.kinds.astype(np.uint8))],
        "PointData": [(field.name, field.values) for field in grid.fields if field.location == Location.NODE],
        "CellData": [(field.name, field.values) for field in grid.fields if field.location == Location.ELEMENT],
    }
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write('<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"')
        file.write(' compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n')
        if grid.constants:
            arrays = (
                _array(name, values, f' NumberOfTuples="{len(values)}"') for name, values in grid.constants.items()
            )
            file.writelines(["<FieldData>\n", *arrays, "</FieldData>\n"])
        file.write(f'<Piece NumberOfPoints="{len(grid.points)}" NumberOfCells="{len(grid.kinds)}">\n')
        for tag, named in sections.items():
            file.write(f"<{tag}>\n")
            file.writelines(_array(name, values) for name, values in named)
            file.write(f"</{tag}>\n")
        file.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")


def _array(name: str, values: NDArray[Any], attributes: str = "") -> str:
    data = values.astype(values.dtype.newbyteorder("<")).tobytes()
    blocks = [zlib.compress(data[start : start + _BLOCK]) for start in range(0, len(data), _BLOCK)]
    last = len(data) - _BLOCK * max(len(blocks) - 1, 0)
    header = np.array([len(blocks), _BLOCK, last, *map(len, blocks)], "<u4").tobytes()
    text = (base64.b64encode(header) + base64.b64encode(b"".join(blocks))).decode()
    if values.ndim > 1:
        attributes += f' NumberOfComponents="{values.shape[1]}"'
    kind = f"{_TYPES[values.dtype.kind]}{8 * values.itemsize}"
    return f'<DataArray type="{kind}" Name="{_escaped(name)}"{attributes} format="binary">\n{text}\n</DataArray>\n'


def _escaped(name: str) -> str:
    if _NOT_IN_XML.search(name):
        raise field_error(name, "has a control character in its name, which XML cannot hold")
    return "".join(c if " " <= c <= "~" and c not in "<>&\"'" else f"&#{ord(c)};" for c in name)
