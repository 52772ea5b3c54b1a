"""A transfer in a file: NumPy's .npz, with no pickled object. docs/transfer-method.md describes the format."""

from __future__ import annotations

import dataclasses
import json
import os
import zipfile
import zlib
from typing import Any, NamedTuple

import numpy as np

from lastbit.core.arrays import Indices
from lastbit.core.errors import InputError, LastbitError, shortened
from lastbit.formats.atomic_file import replacing, shown
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.options import ShapeFunctions, Uncovered, checked_bounded
from lastbit.mesh.overlay import Orders, Overlay

FORMAT, VERSION = "lastbit transfer", 1
_MESH_ARRAYS = ("nodes", "elements", "quadrilaterals")


class Stored(NamedTuple):
    donor: Mesh
    target: Mesh
    options: dict[str, Any]
    overlays: dict[Orders, Overlay]
    notes: tuple[str, ...]


def write_transfer(path: str | os.PathLike[str], stored: Stored) -> None:
    head = {
        "format": FORMAT,
        "version": VERSION,
        **stored.options,
        "orders": list(stored.overlays),
        "notes": stored.notes,
    }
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
                # NumPy would read a damaged header before the checksum is known.
                if arrays.zip.testzip() is not None:
                    raise ValueError
                return _of_arrays(arrays)
    except LastbitError as error:
        raise type(error)(f"{shown(path)}: {error}") from None
    except OSError as error:
        raise InputError(f"{shown(path)}: cannot be read: {error.strerror or 'it is damaged'}") from None
    except (ValueError, KeyError, TypeError, IndexError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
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
        _check_fits(overlay, donor.widths(first), target.widths(second))
        overlays[first, second] = overlay
    options = {
        "shape_functions": ShapeFunctions.parse(head["shape_functions"], "shape_functions"),
        "uncovered": Uncovered.parse(head["uncovered"], "uncovered"),
        "bounded": checked_bounded(head["bounded"], False),
    }
    return Stored(donor, target, options, overlays, tuple(map(str, head["notes"])))


def _check_fits(overlay: Overlay, donor_widths: Indices, target_widths: Indices) -> None:
    """SciPy's kernels trust these shapes and indices."""
    donors, columns, targets, rows = len(donor_widths), donor_widths.max(), len(target_widths), target_widths.max()
    pairs, partial = len(overlay.donors), len(overlay.partly_covered)
    numbers = [
        (overlay.donor_areas, (donors,)),
        (overlay.target_areas, (targets,)),
        (overlay.pair_areas, (pairs,)),
        (overlay.donor_integrals, (donors, columns)),
        (overlay.masses, (targets, rows, rows)),
        (overlay.blocks, (pairs, rows, columns)),
        (overlay.covered_masses, (partial, rows, rows)),
    ]
    indices = [
        (overlay.counts, targets, pairs + 1),
        (overlay.donors, pairs, donors),
        (overlay.partly_covered, partial, targets),
    ]
    if not (
        all(array.shape == shape and array.dtype.kind == "f" and np.isfinite(array).all() for array, shape in numbers)
        and all(
            array.shape == (count,) and array.dtype.kind == "i" and ((array >= 0) & (array < end)).all()
            for array, count, end in indices
        )
        and overlay.counts.sum() == pairs
    ):
        raise ValueError
