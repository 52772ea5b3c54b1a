"""Gathers Gmsh's sections of data into fields on the whole mesh."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.fields import Field, FlawedField, Location
from lastbit.core.reference_element import element_type
from lastbit.formats.meshes.msh_element_nodes import Piece, geometry, in_one_space
from lastbit.formats.meshes.msh_numbering import Numbering
from lastbit.formats.meshes.msh_views import Part
from lastbit.formats.meshes.naming import distinct, field_error


def gathered(parts: list[Part], numbering: Numbering) -> list[tuple[Field, list[Part]]]:
    """A field for each time step of each view, called `name@step` if the view has several, with its sections."""
    repeats: Counter[object] = Counter()
    steps: dict[tuple[tuple[Any, ...], int], list[Part]] = {}
    for part in parts:
        # As in Gmsh, a step that comes again on the same partition starts another view of that name.
        kind = (part.name, part.location, part.components)
        repeats[kind, part.step, part.partition] += 1
        steps.setdefault(((*kind, repeats[kind, part.step, part.partition]), part.step), []).append(part)
    series = [view for view, count in Counter(view for view, _ in steps).items() if count > 1]
    views = dict(zip(series, distinct(view[0] for view in series), strict=True))
    names = distinct(f"{view[0]}@{step}" if view in views else view[0] for view, step in steps)
    fields = []
    for name, ((view, step), own) in zip(names, steps.items(), strict=True):
        field = _field(name, own, numbering)
        if view in views or step or own[0].time:
            field = replace(field, view=views.get(view), step=step, time=own[0].time)
        fields.append((field, own))
    return fields


def _field(name: str, parts: list[Part], numbering: Numbering) -> Field:
    first, order = parts[0], None
    if first.location == Location.NODE:
        values, flaw = _on_nodes(name, parts, numbering)
    else:
        values, order, flaw = _on_elements(name, parts, numbering)
    notes = first.notes
    if notes.components and not np.nan_to_num(values[..., notes.components :]).any():
        values = values[..., : notes.components]
    elif first.components == 1:
        values = values[..., 0]
    if flaw:
        return FlawedField(name, first.location, values, kind=notes.kind, order=order, flaw=flaw)
    # Another program may have changed the values and kept the notes.
    with np.errstate(invalid="ignore"):
        if notes.type and ((whole := values.astype(notes.type)) == values).all():
            values = whole
    return Field(name, first.location, values, kind=notes.kind, order=order)


def _on_nodes(name: str, parts: list[Part], numbering: Numbering) -> tuple[Doubles, str]:
    runs = []
    for tags, given in (run for part in parts for run in part.runs):
        places = numbering.find_node(tags)
        if (unknown := numbering.unexplained(tags[places < 0])).size:
            raise field_error(name, f"has a value at node {unknown[0]}, which is not in the file")
        runs.append((places[places >= 0], given[places >= 0, 0]))
    values, known = _placed(name, "node", numbering.node_tags, runs, (parts[0].components,))
    blocks = [(geometry(shape), shape.cells.nodes) for shape in numbering.surfaces]
    needed = np.concatenate([nodes.ravel() for _, nodes in blocks])
    if not (bare := needed[~known[needed]]).size or all(
        (known[nodes] == (np.arange(kind.width) < kind.corners)).all() for kind, nodes in blocks
    ):
        # Values on the corners alone, such as a Taylor-Hood pressure, are of order 1.
        for kind, nodes in blocks if bare.size else ():
            weights = element_type(kind.corners, 1).values(kind.points[kind.corners :])
            with np.errstate(all="ignore"):
                values[nodes[:, kind.corners :]] = weights @ values[nodes[:, : kind.corners]]
        known[needed] = True
        # A node outside every element may go without a value.
        values[~known] = 0
        return values, ""
    return values, _gap("node", numbering.node_tags[bare])


def _on_elements(name: str, parts: list[Part], numbering: Numbering) -> tuple[Doubles, int | None, str]:
    if (shared := numbering.shared_tags(of_elements=True)).size:
        raise field_error(name, f"is ambiguous: two different elements have the tag {shared[0]}")
    nodal, components = parts[0].location == Location.ELEMENT_NODE, parts[0].components
    pieces = [piece for part in parts for piece in _pieces(name, part, numbering)]
    order, flaw, widths = None, "", [1] * len(numbering.surfaces)
    if nodal:
        pieces, order, widths, flaw = in_one_space(name, pieces, numbering.surfaces, parts[0].notes.order)
    blocks = []
    for shape, width in zip(numbering.surfaces, widths, strict=True):
        runs = [(piece.places, piece.values) for piece in pieces if piece.shape is shape]
        values, known = _placed(name, "element", shape.cells.tags, runs, (width, components))
        blocks.append(values)
        flaw = flaw or _gap("element", shape.cells.tags[~known])
    if nodal and len(blocks) == 1:
        return blocks[0], order, flaw
    return np.concatenate([block.reshape(-1, components) for block in blocks]), order, flaw


def _pieces(name: str, part: Part, numbering: Numbering) -> list[Piece]:
    pieces = []
    for tags, values in part.runs:
        rows = numbering.find_listed(tags)
        if (unknown := numbering.unexplained(tags[rows < 0])).size:
            raise field_error(name, f"has a value at element {unknown[0]}, which is not in the file")
        cells = np.where(rows < 0, -1, numbering.cell_of[rows])
        for shape in numbering.surfaces:
            own = (cells >= shape.start) & (cells < shape.start + len(shape.cells.tags))
            if part.location == Location.ELEMENT_NODE and (turned := tags[own & numbering.turned[rows]]).size:
                # Gmsh reverses an element for a negative group, but not its values, so either listing may be theirs.
                cause = f"element {turned[0]} is listed in both orientations"
                raise field_error(name, f"is ambiguous: {cause}; save it in format 4.1")
            if own.any():
                pieces.append(Piece(shape, cells[own] - shape.start, values[own], part.scheme))
    return pieces


def _placed(
    name: str, noun: str, tags: Indices, runs: list[tuple[Indices, Doubles]], shape: tuple[int, ...]
) -> tuple[Doubles, np.ndarray]:
    """A row for each tag, which is NaN if the file gives none, and whether it does."""
    values, known = np.full((len(tags), *shape), np.nan), np.zeros(len(tags), bool)
    for places, given in runs:
        values[places], known[places] = given, True
    for places, given in runs:
        differs = (values[places] != given) & ~(np.isnan(values[places]) & np.isnan(given))
        if differs.any():
            raise field_error(name, f"has two different values at {noun} {tags[places[np.nonzero(differs)[0][0]]]}")
    return values, known


def _gap(noun: str, bare: Indices) -> str:
    return f"covers only part of the mesh: it has no value at {noun} {bare[0]}" if bare.size else ""
