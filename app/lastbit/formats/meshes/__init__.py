"""Meshes and their fields in Gmsh's and VTK's files.

meshio decodes and encodes the arrays of VTU. Gmsh's formats are read and written here, because meshio forgets the
tags of nodes and elements, applies `$NodeData` by position instead of by tag, drops `$ElementNodeData`, keeps one
time step of a view, and accepts a truncated block of elements.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lastbit.core import runtime
from lastbit.core.errors import InputError, LastbitError, shortened
from lastbit.formats import text
from lastbit.formats.atomic_file import replacing, shown
from lastbit.formats.meshes import msh_reader, msh_writer, vtu_reader, vtu_writer
from lastbit.formats.meshes.contents import Contents, Made, Maker, Writable

__all__ = ["read_mesh", "write_mesh"]


@runtime.in_standard_mode
def read_mesh(path: str | os.PathLike[str], make: Maker[Made]) -> Made:
    """The mesh in a file, whose format is told from its content."""
    with _naming(path):
        try:
            data = Path(path).read_bytes()
        except (OSError, ValueError) as error:
            raise InputError(f"cannot be read: {getattr(error, 'strerror', 'not a valid file name')}") from None
        return _contents(text.narrowed(data)).mesh(make, shown(path))


@runtime.in_standard_mode
def write_mesh(mesh: Writable, path: str | os.PathLike[str], version: str, binary: bool) -> None:
    """Write in the format of the suffix. `version` and `binary` choose among Gmsh's formats."""
    suffix = Path(path).suffix.lower()
    with _naming(path):
        if suffix not in (".msh", ".vtu"):
            raise InputError("the name must end in .msh or .vtu")
        if str(version) not in ("2.2", "4.1"):
            raise InputError(f"version '{shortened(version)}' cannot be written; choose from 2.2, 4.1")
    with replacing(path) as temporary, _naming(path):
        if suffix == ".vtu":
            vtu_writer.write(mesh, temporary)
        else:
            msh_writer.write(mesh, temporary, str(version), binary)


def _contents(data: bytes) -> Contents:
    start = data.lstrip()[:1]
    if not start:
        raise InputError("is empty")
    if start == b"<":
        return vtu_reader.read(data)
    if b"$MeshFormat" in data:
        return msh_reader.read(data)
    raise InputError("is neither a Gmsh mesh (2.2 or 4.1) nor a VTU file")


@contextmanager
def _naming(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except LastbitError as error:
        raise type(error)(f"{shown(path)}: {error}") from None
