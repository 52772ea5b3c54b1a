"""`lastbit transfer`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from lastbit import Field, InputError, Mesh, Transfer
from lastbit.cli import console, mesh_plot, transfer_report
from lastbit.cli.outputs import Outputs
from lastbit.core.errors import LastbitError, renamed, shortened
from lastbit.core.fields import Kind, Location
from lastbit.formats.atomic_file import shown
from lastbit.mesh.destinations import destinations
from lastbit.mesh.transfer import ShapeFunctions, TransferredField, Uncovered


def run(options: Namespace) -> None:
    outputs = Outputs(options, options.donor, options.target, mesh=True)
    for name, choices in ("target_location", Location), ("shape_functions", ShapeFunctions), ("uncovered", Uncovered):
        if (given := getattr(options, name)) is not None:
            choices.parse(given, f"--{name.replace('_', '-')}")
    with console.progress("reading"):
        donor, target = (Mesh.read("/dev/stdin" if path == "-" else path) for path in (options.donor, options.target))
    for mesh in donor, target:
        for warning in mesh.source.warnings:
            console.say(f"warning: {mesh.source.name}: {warning}")
    fields = _chosen(donor, options)
    with renamed(1, "--target-order"):
        places = destinations(fields, options.target_location, options.target_order)
    files = {"donor": (options.donor, donor), "target": (options.target, target)}
    with console.progress("intersecting the meshes"), _naming_files(files):
        transfer = Transfer(donor, target, options.shape_functions, options.uncovered, bounded=options.bounded)
    moved = []
    with console.progress("moving the fields"):
        for field, place in zip(fields, places, strict=True):
            with _naming_files(files, field):
                moved.append(transfer.apply(field, target_location=place.location, target_order=place.order))
        report = transfer_report.report(transfer, fields, moved)
    replaced = _replaced(donor, target, moved)
    result = target.with_fields([*(own for name, own in target.fields.items() if name not in replaced), *moved])
    outputs.deliver(
        report,
        lambda figure: mesh_plot.fields(figure, donor, target.with_fields(moved)),
        lambda: result.write(options.output, version=options.msh_version, binary=options.binary),
    )
    if replaced:
        console.say(f"note: moved fields replace the target's own: {shortened(', '.join(replaced), 200)}")


def _chosen(donor: Mesh, options: Namespace) -> list[Field]:
    """The fields to move, with the kinds that the flags give them."""
    path = shown(options.donor)
    if not donor.fields:
        raise InputError(f"{path}: has no fields to transfer; the donor comes first, then the target")

    def called(names: list[str] | None) -> Iterator[str]:
        for name in names or ():
            if not (found := [each.name for each in donor.fields.values() if name in (each.name, each.view)]):
                known = ", ".join(dict.fromkeys(map(transfer_report.series_of, donor.fields.values())))
                raise InputError(f"{path}: has no field '{shortened(name)}', only {shortened(known, 200)}")
            yield from found

    kinds: dict[str, Kind] = {}
    for kind in Kind:
        for name in called(getattr(options, kind)):
            if kinds.setdefault(name, kind) is not kind:
                raise InputError(f"field '{shortened(name)}' is given both --{kinds[name]} and --{kind}")
    wanted = set(called(options.field)) or donor.fields
    return [replace(field, kind=kinds.get(name, field.kind)) for name, field in donor.fields.items() if name in wanted]


def _replaced(donor: Mesh, target: Mesh, moved: list[TransferredField]) -> list[str]:
    """The target's fields that give way. A series that is moved whole leaves no stale steps of the same name."""
    names, series_of = {field.name for field in moved}, transfer_report.series_of
    whole = set(map(series_of, moved)) - {series_of(each) for name, each in donor.fields.items() if name not in names}
    return [name for name, own in target.fields.items() if name in names or series_of(own) in whole]


@contextmanager
def _naming_files(files: dict[str, tuple[str, Mesh]], field: Field | None = None) -> Iterator[None]:
    """A refusal names the file, and a node or an element as that file does."""
    try:
        yield
    except LastbitError as error:
        role, *place = error.loc or ("",)
        # A refusal without a place names the file itself.
        if not role or (role not in files and field is None):
            raise
        path, mesh = files.get(str(role), files["donor"])
        match place:
            case ["elements" | "quadrilaterals" as block, int(index), *_] if role in files:
                tag = mesh.source.element_tags[index + (len(mesh.elements) if block == "quadrilaterals" else 0)]
                subject = f"element {tag}: "
            case _:
                subject = f"field '{shortened(field.name)}': " if field and role not in files else ""
        raise type(error)(f"{shown(path)}: {subject}{error.message}") from None
