"""Meshes and their fields in files: Gmsh's, and the formats that are read as a `Grid`.

meshio is not used. Of Gmsh's files it forgets the tags of nodes and elements, applies `$NodeData` by position instead
of by tag, drops `$ElementNodeData`, keeps one time step of a view, and accepts a truncated block of elements. The other
readers say what it would lose of theirs.
"""

from __future__ import annotations

import os
from pathlib import Path

from lastbit.core import runtime
from lastbit.core.errors import InputError, prefixed, shortened
from lastbit.formats import text
from lastbit.formats.atomic_file import replacing, shown
from lastbit.formats.meshes import (
    grid_formats,
    grid_reader,
    grid_writer,
    msh_reader,
    msh_writer,
    vtk_legacy,
    vtu_writer,
)
from lastbit.formats.meshes.contents import Contents, Made, Maker, Writable

__all__ = ["check_suffix", "read_mesh", "write_mesh"]

_ONLY_READ = {".inp": "Abaqus", ".mesh": "Medit", ".meshb": "Medit", ".su2": "SU2", ".med": "MED"}
_ONLY_READ |= {".xdmf": "XDMF", ".xmf": "XDMF", ".e": "Exodus", ".exo": "Exodus", ".ex2": "Exodus"}


@runtime.in_standard_mode
def read_mesh(path: str | os.PathLike[str], make: Maker[Made]) -> Made:
    """The mesh in a file, whose format is told from its content."""
    with prefixed(shown(path)):
        try:
            data = Path(path).read_bytes()
        except (OSError, ValueError) as error:
            raise InputError(f"cannot be read: {getattr(error, 'strerror', 'not a valid file name')}") from None
        return _contents(text.narrowed(data), Path(path).parent).mesh(make, shown(path))


@runtime.in_standard_mode
def write_mesh(mesh: Writable, path: str | os.PathLike[str], version: str, binary: bool) -> None:
    """Write in the format of the suffix. `version` and `binary` choose among Gmsh's formats."""
    suffix = check_suffix(path)
    with prefixed(shown(path)):
        if str(version) not in ("2.2", "4.1"):
            raise InputError(f"version '{shortened(version)}' cannot be written; choose from 2.2, 4.1")
    with replacing(path) as temporary, prefixed(shown(path)):
        if suffix == ".vtu":
            vtu_writer.write(grid_writer.grid_of(mesh), temporary)
        elif suffix == ".vtk":
            vtk_legacy.write(grid_writer.grid_of(mesh), temporary, binary)
        else:
            msh_writer.write(mesh, temporary, str(version), binary)


def check_suffix(path: str | os.PathLike[str]) -> str:
    """The suffix in lower case, if its format can be written."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".msh", ".vtu", ".vtk"):
        reason = f"{_ONLY_READ[suffix]} files are read but not written; " if suffix in _ONLY_READ else ""
        raise InputError(f"{shown(path)}: {reason}the name must end in .msh, .vtu or .vtk")
    return suffix


def _contents(data: bytes, folder: Path) -> Contents:
    if not data or data.isspace():
        raise InputError("is empty")
    if (grid := grid_formats.read_grid(data, folder)) is not None:
        return grid_reader.contents(grid)
    if b"$MeshFormat" in data:
        return msh_reader.read(data)
    raise InputError("is neither a Gmsh mesh (2.2 or 4.1) nor a VTK, Abaqus, Medit, SU2, XDMF, MED or Exodus file")
