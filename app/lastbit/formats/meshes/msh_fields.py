"""Gathers Gmsh's sections of data into fields on the whole mesh."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from lastbit.core import reference_element
from lastbit.core.arrays import Doubles, Indices
from lastbit.core.fields import Field, Location
from lastbit.formats.meshes.msh_numbering import Numbering
from lastbit.formats.meshes.msh_schemes import at_nodes
from lastbit.formats.meshes.msh_views import Part
from lastbit.formats.meshes.naming import field_error, is_bookkeeping


def gathered(parts: list[Part], numbering: Numbering) -> list[Field]:
    """A field for each time step of each view, called `name@step` if the view has several."""
    parts = [part for part in parts if not is_bookkeeping(part.name)]
    if any(part.location != Location.NODE for part in parts):
        numbering.check_element_tags()
    repeats: Counter[object] = Counter()
    steps: dict[tuple[object, int], list[Part]] = {}
    for part in parts:
        # As in Gmsh, a step that comes again on the same partition starts another view of that name.
        kind = (part.name, part.location, part.components)
        repeats[kind, part.step, part.partition] += 1
        steps.setdefault(((kind, repeats[kind, part.step, part.partition]), part.step), []).append(part)
    step_counts = Counter(view for view, _ in steps)
    return [
        _field(f"{group[0].name}@{step}" if step_counts[view] > 1 else group[0].name, group, numbering)
        for (view, step), group in steps.items()
    ]


def _field(name: str, parts: list[Part], numbering: Numbering) -> Field:
    first = parts[0]
    if first.location == Location.NODE:
        noun, tags, needed = "node", numbering.node_tags, numbering.elements.ravel()
        pieces = [piece for part in parts for piece in _on_nodes(name, part, numbering)]
    else:
        noun, tags, needed = "element", numbering.element_tags, np.arange(len(numbering.elements))
        pieces = [piece for part in parts for piece in _on_elements(name, part, numbering)]
    places = np.concatenate([np.empty(0, np.int64), *(places for places, _ in pieces)])
    if (bare := needed[np.bincount(places, minlength=len(tags))[needed] == 0]).size:
        raise field_error(name, f"covers only part of the mesh: it has no value at {noun} {tags[bare[0]]}")
    given = np.concatenate([values for _, values in pieces])
    # A node outside every triangle may go without a value, and keeps this zero.
    values = np.zeros((len(tags), *given.shape[1:]))
    values[places] = given
    if (clash := ((values[places] != given) & ~np.isnan(values[places])).any(axis=(1, 2))).any():
        raise field_error(name, f"has two different values at {noun} {tags[places[clash][0]]}")
    if first.unpadded and not values[..., first.unpadded :].any():
        values = values[..., : first.unpadded]
    elif first.components == 1:
        values = values[..., 0]
    return Field(name, first.location, values if first.location == Location.ELEMENT_NODE else values[:, 0])


def _on_nodes(name: str, part: Part, numbering: Numbering) -> Iterator[tuple[Indices, Doubles]]:
    for tags, values in part.runs:
        places = numbering.find_node(tags)
        if (unknown := numbering.unexplained(tags[places < 0])).size:
            raise field_error(name, f"has a value at node {unknown[0]}, which is not in the file")
        yield places[places >= 0], values[places >= 0]


def _on_elements(name: str, part: Part, numbering: Numbering) -> Iterator[tuple[Indices, Doubles]]:
    for tags, values in part.runs:
        rows = numbering.find_listed(tags)
        if (unknown := numbering.unexplained(np.setdiff1d(tags[rows < 0], numbering.other_tags))).size:
            raise field_error(name, f"has a value at element {unknown[0]}, which is not in the file")
        rows, values = rows[rows >= 0], values[rows >= 0]
        if rows.size:
            nodal = part.location == Location.ELEMENT_NODE
            yield numbering.element_of[rows], _nodal(name, part, rows, values, numbering) if nodal else values


def _nodal(name: str, part: Part, rows: Indices, values: Doubles, numbering: Numbering) -> Doubles:
    """The values at the nodes of the mesh's elements, from those on the file's triangles `rows`."""
    listed, kept = numbering.listed[rows], numbering.elements[numbering.element_of[rows]]
    wanted = len(part.scheme.coefficients) if part.scheme else kept.shape[1]
    if values.shape[1] != wanted:
        raise field_error(
            name, f"has {values.shape[1]} values on element {numbering.listed_tags[rows[0]]}, not {wanted}"
        )
    if part.scheme:
        values = at_nodes(name, values, part.scheme, reference_element.ORDERS[kept.shape[1]])
    if (turned := (listed != kept).any(axis=1)).any():
        # Gmsh reverses an element for a negative physical group, but not its values, so either listing may be theirs.
        tag = numbering.listed_tags[rows[turned][0]]
        raise field_error(name, f"is ambiguous: element {tag} is listed in both orientations; save it in format 4.1")
    return values
