"""Turns a mesh's fields into Gmsh's sections of data. A field that came from such sections goes back into them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lastbit.core.arrays import Indices
from lastbit.core.fields import Field, Kind, Location, holds_integers
from lastbit.formats.meshes.contents import Writable
from lastbit.formats.meshes.msh_notes import Notes
from lastbit.formats.meshes.msh_reader import Details
from lastbit.formats.meshes.msh_schemes import Scheme, nodal_basis
from lastbit.formats.meshes.msh_views import Part, Run
from lastbit.formats.meshes.naming import check_writable, distinct, field_error, unfit_for_gmsh


def parts_of(mesh: Writable, details: Details | None, node_tags: Indices, cell_tags: Indices | None) -> Iterator[Part]:
    """`cell_tags` are None if the cells are listed just as they came."""
    for field, (name, step) in zip(mesh.fields.values(), _places(list(mesh.fields.values())), strict=True):
        read, parts = details.fields.get(field.name, (None, [])) if details else (None, [])
        if name not in (part.name for part in parts):
            check_writable(name)
            if cause := unfit_for_gmsh(name):
                raise field_error(name, cause)
        if details and read and _is_same(field, read):
            parts = [_retagged(part, details, cell_tags) for part in parts]
        else:
            element_tags = mesh.source.element_tags if cell_tags is None else cell_tags[: mesh.count]
            parts = [_part(mesh, field, node_tags if field.location == Location.NODE else element_tags)]
        yield from (replace(part, name=name, step=step, time=float(field.time or 0)) for part in parts)
    if details:
        yield from (_retagged(part, details, cell_tags) for part in details.bookkeeping)


def _places(fields: list[Field]) -> list[tuple[str, int]]:
    """Each field's view and step. A lone step keeps its own name."""
    members: dict[object, list[Field]] = {}
    for field in fields:
        if field.view is not None:
            # Gmsh holds one location and one number of components in a view.
            members.setdefault((field.view, field.location, field.order, field.values.shape), []).append(field)
    series = [own for own in members.values() if len(own) > 1]
    in_series = {field.name for own in series for field in own}
    alone = [field.name for field in fields if field.name not in in_series]
    places = {field.name: (field.name, field.step or 0) for field in fields}
    views = distinct([*map(str, alone), *(str(own[0].view) for own in series)])[len(alone) :]
    for view, own in zip(views, series, strict=True):
        numbered = len({field.step for field in own} - {None}) == len(own)
        places |= {field.name: (view, field.step or 0 if numbered else i) for i, field in enumerate(own)}
    return list(places.values())


def _is_same(field: Field, read: Field) -> bool:
    def essence(each: Field) -> tuple[object, ...]:
        return each.location, each.kind, each.order, each.values.dtype, each.values.shape, each.values.tobytes()

    return essence(field) == essence(read)


def _retagged(part: Part, details: Details, cell_tags: Indices | None) -> Part:
    """Without its values on what the file does not hold."""
    numbering, on_nodes = details.numbering, part.location == Location.NODE
    runs = []
    for tags, values in part.runs:
        rows = (numbering.find_node if on_nodes else numbering.find_listed)(tags)
        held = rows >= 0
        written = tags if on_nodes or cell_tags is None else cell_tags[numbering.cell_of[rows]]
        if not on_nodes and cell_tags is not None:
            # Of a cell's several listings, the first speaks for it.
            first = np.flatnonzero(held)[np.unique(written[held], return_index=True)[1]]
            held = np.isin(np.arange(len(tags)), first)
        runs.append((written[held], values[held]))
    return replace(part, runs=runs)


def _part(mesh: Writable, field: Field, tags: Indices) -> Part:
    location = Location(field.location)
    layout = mesh.layout(location, field.order)
    values = field.values.reshape(int(np.prod(layout)), -1)
    components, whole = values.shape[1], holds_integers(values)
    if components > 9:
        raise field_error(field.name, f"has {components:,} components, and a Gmsh view at most 9; write .vtu instead")
    if whole and max(int(values.max()), -int(values.min())) > 2**53:
        raise field_error(field.name, "has an integer beyond 2^53, which a Gmsh view would round; write .vtu instead")
    padded = next(size for size in (1, 3, 9) if size >= components)
    notes = Notes(
        components if components != padded or field.values.shape[len(layout) :] == (1,) else None,
        None if field.kind in (None, Kind.DENSITY) else str(field.kind),
        values.dtype.name if whole else None,
        field.order,
    )
    values = np.concatenate([values, np.zeros((len(values), padded - components))], axis=1)
    runs: list[Run] = [(tags, values[:, None])]
    types, scheme = mesh.types(field.order), None
    if location is Location.ELEMENT_NODE:
        runs = []
        for kind, (_, nodes) in zip(types, mesh.blocks, strict=True):
            size = len(nodes) * kind.width
            runs.append((tags[: len(nodes)], values[:size].reshape(len(nodes), kind.width, padded)))
            tags, values = tags[len(nodes) :], values[size:]
    if types != mesh.types():
        scheme = Scheme(f"order {field.order}", {kind.corners: list(nodal_basis(kind)) for kind in types})
    return Part(field.name, location, 0, 0.0, 0, padded, notes, scheme, runs)
