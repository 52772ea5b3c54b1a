"""The other files and the optional libraries that a mesh file needs."""

from __future__ import annotations

import importlib
import io
import os
from pathlib import Path
from typing import Any

from lastbit.core.errors import InputError, shortened

HDF5_SIGNATURE = b"\x89HDF\r\n\x1a\n"


def beside(folder: Path, name: str) -> bytes:
    """The content of a file that a mesh file names. It must lie in or under that file's folder."""
    path = Path(os.path.realpath(folder / name.replace("\\", "/")))
    if not path.is_relative_to(os.path.realpath(folder)):
        raise InputError(f"refers to '{shortened(name)}', which is outside its folder; put that file beside it")
    try:
        if not path.is_file():
            raise InputError(f"refers to '{shortened(name)}', which is missing")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"refers to '{shortened(name)}', which cannot be read: {error.strerror}") from None


def library(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise InputError(f"needs {name} to be read: pip install {name}") from None


def hdf5(data: bytes) -> Any:
    """An open HDF5 file that takes none of its data from other files."""
    h5py = library("h5py")
    file = h5py.File(io.BytesIO(data), "r")

    def elsewhere(name: str, link: Any) -> str | None:
        if isinstance(link, h5py.HardLink):
            item = file[name]
            return name if isinstance(item, h5py.Dataset) and (item.is_virtual or item.external) else None
        return name if isinstance(link, h5py.ExternalLink) else None

    if name := file.visititems_links(elsewhere):
        file.close()
        raise InputError(f"keeps '{shortened(name)}' in another file, which is not followed")
    return file
