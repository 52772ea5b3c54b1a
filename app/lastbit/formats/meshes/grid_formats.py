"""Tells the formats that are read as a grid apart, by their content."""

from __future__ import annotations

import re
from pathlib import Path

from lastbit.formats.meshes import abaqus, exodus, med, medit, su2, vtk_legacy, vtu_document, vtu_reader, xdmf
from lastbit.formats.meshes.companions import HDF5_SIGNATURE, hdf5
from lastbit.formats.meshes.grid import Grid, parsing


def read_grid(data: bytes, folder: Path) -> Grid | None:
    """None for any other format. The files that this one names are in `folder`."""
    start = data[:4096].lstrip() or data.lstrip()
    if start.startswith(b"<"):
        root, appended = vtu_document.parsed(data)
        return xdmf.read(root, folder) if root.tag == "Xdmf" else vtu_reader.read(root, appended)
    if re.match(rb"(?i)#\s*vtk\s+DataFile", start):
        return vtk_legacy.read(data)
    if data.startswith(HDF5_SIGNATURE):
        with parsing("HDF5"), hdf5(data) as file:
            if "ENS_MAA" in file:
                return med.read(file)
    if data.startswith((HDF5_SIGNATURE, b"CDF\x01", b"CDF\x02", b"CDF\x05")):
        return exodus.read(data)
    if b"$MeshFormat" in data:
        return None
    if data.startswith(medit.BINARY_STARTS) or _begins_a_line(rb"MeshVersionFormatted\s", data):
        return medit.read(data)
    if _begins_a_line(rb"NDIME\s*=", data):
        return su2.read(data)
    return abaqus.read(data, folder) if _begins_a_line(rb"\*(NODE|INCLUDE)\b", data) else None


def _begins_a_line(pattern: bytes, data: bytes) -> bool:
    return re.search(rb"(?i)(?:\A|[\r\n])[ \t]*" + pattern, data) is not None
