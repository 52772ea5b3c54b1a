"""`lastbit transfer`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np

from lastbit import Field, InputError, Mesh, Transfer
from lastbit.cli import console, mesh_plot
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.errors import renamed, shortened
from lastbit.core.fields import Location
from lastbit.formats.atomic_file import shown
from lastbit.mesh.transfer import ShapeFunctions, TransferredField, Uncovered

_COLUMNS = ("field", "component", "location", "donor_integral", "target_integral", "difference", "relative_difference")
# A smaller share of the donor's area is rounding.
_NOTICEABLE = 1e-11


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.donor, options.target, mesh=True)
    for name, choices in ("target_location", Location), ("shape_functions", ShapeFunctions), ("uncovered", Uncovered):
        if (given := getattr(options, name)) is not None:
            choices.parse(given, f"--{name.replace('_', '-')}")
    with console.progress("reading"):
        donor, target = (Mesh.read("/dev/stdin" if path == "-" else path) for path in (options.donor, options.target))
    fields = _chosen(donor, options.field, options.donor)
    with console.progress("intersecting the meshes"):
        transfer = Transfer(donor, target, options.shape_functions, options.uncovered)
    moved = []
    with console.progress("moving the fields"):
        for field in fields:
            with renamed(0, f"field '{shortened(field.name)}'"):
                moved.append(transfer.apply(field, target_location=options.target_location))
        warnings = list(_warnings(transfer))
    result = target.with_fields(moved)
    reply = {
        "fields": [
            {name: getattr(field, name) for name in ("name", "location", "values", "donor_integral", "target_integral")}
            | {"values": field.values.ravel()}
            for field in moved
        ],
        "uncovered_area": transfer.uncovered_area,
    }
    outputs.deliver(
        Report(reply, _COLUMNS, [row for field in moved for row in _rows(field)]),
        lambda figure: mesh_plot.fields(figure, donor, result),
        lambda: result.write(options.output, version=options.msh_version, binary=options.binary),
    )
    for warning in warnings:
        console.warn(warning)


def _chosen(donor: Mesh, names: list[str] | None, path: str) -> list[Field]:
    if not donor.fields:
        raise InputError(f"{shown(path)}: has no fields to transfer; the donor comes first, then the target")
    for name in names or ():
        if name not in donor.fields:
            known = shortened(", ".join(donor.fields), 200)
            raise InputError(f"{shown(path)}: has no field '{shortened(name)}', only {known}")
    return [field for name, field in donor.fields.items() if not names or name in names]


def _rows(field: TransferredField) -> Iterator[list[Any]]:
    pairs = zip(np.ravel(field.donor_integral).tolist(), np.ravel(field.target_integral).tolist(), strict=True)
    for i, (before, after) in enumerate(pairs):
        component, change = i if np.ndim(field.donor_integral) else None, after - before
        yield [field.name, component, field.location, before, after, change, change / abs(before) if before else None]


def _warnings(transfer: Transfer) -> Iterator[str]:
    # The integrals of the field 1 are areas.
    one = transfer.apply(np.ones(len(transfer.donor.elements)), "element")
    extended = transfer.uncovered is Uncovered.EXTEND and one.target_integral > 0
    if one.target_integral == 0:
        yield "the meshes do not overlap, so every field is zero; are they in the same units and place?"
    elif transfer.uncovered_area > 0:
        effect = "extended there, which changes their integrals" if extended else "zero there (see --uncovered)"
        yield f"an area of {transfer.uncovered_area!r} of the target is not covered by the donor; fields are {effect}"
    lost = one.donor_integral - one.target_integral + (transfer.uncovered_area if extended else 0)
    if lost > _NOTICEABLE * one.donor_integral:
        yield f"about {100 * lost / one.donor_integral:.3g}% of the donor's area is outside the target, and is lost"
    if transfer.target.fields:
        yield f"the target's own fields are not copied: {shortened(', '.join(transfer.target.fields), 200)}"
