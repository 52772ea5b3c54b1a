"""A transfer in a file: NumPy's .npz, with no pickled object. docs/transfer.md describes the format."""

from __future__ import annotations

import dataclasses
import json
import os
import zipfile
import zlib
from typing import Any, NamedTuple

import numpy as np

from lastbit.core.errors import InputError, LastbitError, shortened
from lastbit.formats.atomic_file import replacing, shown
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.overlay import Orders, Overlay

FORMAT, VERSION = "lastbit transfer", 1
_MESH_ARRAYS = ("nodes", "elements", "quadrilaterals")
_OPTIONS = ("shape_functions", "uncovered", "bounded")


class Stored(NamedTuple):
    donor: Mesh
    target: Mesh
    options: dict[str, Any]
    overlays: dict[Orders, Overlay]


def write_transfer(path: str | os.PathLike[str], stored: Stored) -> None:
    head = {"format": FORMAT, "version": VERSION, **stored.options, "orders": list(stored.overlays)}
    arrays: dict[str, Any] = {"head": np.frombuffer(json.dumps(head).encode(), np.uint8)}
    for side, mesh in (("donor", stored.donor), ("target", stored.target)):
        arrays |= {f"{side}.{name}": getattr(mesh, name) for name in _MESH_ARRAYS}
    for i, overlay in enumerate(stored.overlays.values()):
        arrays |= {f"overlay{i}.{each.name}": getattr(overlay, each.name) for each in dataclasses.fields(Overlay)}
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez(file, **arrays)


def read_transfer(path: str | os.PathLike[str]) -> Stored:
    try:
        with open(path, "rb") as file:
            if file.read(2) != b"PK":
                raise InputError("is no saved transfer")
            file.seek(0)
            with np.load(file, allow_pickle=False) as arrays:
                return _of_arrays(arrays)
    except LastbitError as error:
        raise type(error)(f"{shown(path)}: {error}") from None
    except OSError as error:
        raise InputError(f"{shown(path)}: cannot be read: {error.strerror or 'it is damaged'}") from None
    except (ValueError, KeyError, TypeError, IndexError, EOFError, NotImplementedError, zipfile.BadZipFile, zlib.error):
        raise InputError(f"{shown(path)}: is truncated or damaged") from None


def _of_arrays(arrays: Any) -> Stored:
    head = json.loads(arrays["head"].tobytes()) if "head" in arrays else None
    if not isinstance(head, dict) or head.get("format") != FORMAT:
        raise InputError("is no saved transfer")
    if head["version"] != VERSION:
        raise InputError(f"is of format version {shortened(head['version'])}, but this lastbit reads version {VERSION}")
    donor, target = (Mesh(**{name: arrays[f"{side}.{name}"] for name in _MESH_ARRAYS}) for side in ("donor", "target"))
    overlays = {}
    for i, (first, second) in enumerate(head["orders"]):
        overlay = Overlay(**{each.name: arrays[f"overlay{i}.{each.name}"] for each in dataclasses.fields(Overlay)})
        _check_fits(overlay, donor.count, target.count)
        overlays[first, second] = overlay
    return Stored(donor, target, {name: head[name] for name in _OPTIONS}, overlays)


def _check_fits(overlay: Overlay, donors: int, targets: int) -> None:
    """SciPy's kernels trust these indices."""
    pairs, rows, columns = overlay.blocks.shape
    shapes = overlay.donor_integrals.shape, overlay.masses.shape, overlay.counts.shape, overlay.donors.shape
    fits = shapes == ((donors, columns), (targets, rows, rows), (targets,), (pairs,))
    in_range = overlay.counts.min() >= 0 and ((overlay.donors >= 0) & (overlay.donors < donors)).all()
    if not (fits and in_range and overlay.counts.sum() == pairs):
        raise ValueError
