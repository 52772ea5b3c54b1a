"""Lays a mesh out in Gmsh's sections when it did not come from them, or came in the other version."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, pairwise

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError, shortened
from lastbit.formats.meshes.contents import Writable
from lastbit.formats.meshes.msh_layout import (
    LINES,
    POINT,
    QUADRILATERALS,
    TRIANGLES,
    Block,
    Entity,
    Key,
    Layout,
    NodeBlock,
)
from lastbit.formats.meshes.msh_reader import Details
from lastbit.formats.meshes.naming import unfit_for_gmsh
from lastbit.formats.meshes.source import Source

_SURFACE_TYPES = {width: kind for kind, width in (TRIANGLES | QUADRILATERALS).items()}
_OTHER_TYPES = {width: kind for kind, width in LINES.items()} | {1: POINT}


def rebuilt(mesh: Writable, points: Doubles, major: int) -> tuple[Layout, Indices]:
    """The layout, and the tags of the elements followed by those of the lines and points."""
    source = mesh.source or Source("", np.arange(len(points)), np.arange(mesh.count), points[:, 2])
    details = source.details if isinstance(source.details, Details) else None
    layout = Layout(major, source.node_tags if details else _usable(source.node_tags))
    if details:
        layout.names, layout.links = dict(details.layout.names), details.layout.links
        layout.verbatim = details.layout.verbatim
    shapes = [(_SURFACE_TYPES[kind.width], 2, nodes) for kind, nodes in mesh.blocks]
    for cells in source.others:
        if cells.nodes.shape[1] not in _OTHER_TYPES:
            raise InputError(f"line {cells.tags[0]} has {cells.nodes.shape[1]} nodes, and one of Gmsh at most 11")
        shapes.append((_OTHER_TYPES[cells.nodes.shape[1]], cells.dimension, cells.nodes))
    sizes = [len(nodes) for _, _, nodes in shapes]
    dimensions = np.repeat([dimension for _, dimension, _ in shapes], sizes)
    tags = _cell_tags(source)
    wanted = details.numbering.entities if details else np.zeros(len(tags), np.int64)
    entities = _entities(layout, dimensions, wanted, list(_groups(layout, source, mesh.count, check=not details)))
    # Points and lines go first, as in Gmsh's own files.
    for (kind, _, nodes), end in sorted(zip(shapes, np.cumsum(sizes), strict=True), key=lambda each: each[0][1]):
        own = slice(end - len(nodes), end)
        labels = np.column_stack([np.zeros_like(entities[own]), entities[own]])
        block = Block(kind, tags[own], layout.node_tags[nodes], labels)
        starts = [*np.flatnonzero(np.diff(entities[own], prepend=0)).tolist(), len(nodes)]
        if major == 4:
            for start, stop in pairwise(starts):
                layout.blocks.append(block.only(slice(start, stop)))
                _grow_box(layout, (block.dimension, int(labels[start, 1])), points[nodes[start:stop].ravel()])
        elif len(nodes):
            layout.blocks.append(block)
    if major == 2:
        _list_for_each_group(layout, int(tags.max()) + 1)
    else:
        layout.node_blocks = [NodeBlock((2, int(entities[0])), 0, np.empty((len(points), 0)))]
        _complete_entities(layout)
    return layout, tags


def _usable(tags: Indices) -> Indices:
    """These tags if Gmsh can take them, or else 1, 2, 3 and so on."""
    fit = tags.min() > 0 and tags.max() < 2**31 and len(np.unique(tags)) == len(tags)
    return tags if fit else np.arange(1, len(tags) + 1)


def _cell_tags(source: Source) -> Indices:
    elements = _usable(source.element_tags)
    tags = np.concatenate([elements, *(cells.tags for cells in source.others)])
    if elements is not source.element_tags or _usable(tags) is not tags:
        tags[len(elements) :] = elements.max() + 1 + np.arange(len(tags) - len(elements))
    return tags


def _groups(layout: Layout, source: Source, elements: int, check: bool) -> Iterator[tuple[int, Indices]]:
    """Each group's tag and cells. Its name goes into the layout."""
    fresh = count(max([0, *(group.tag for group in source.groups)]) + 1)
    taken: set[Key] = set()
    for group in source.groups:
        tag = group.tag if group.tag > 0 and (group.dimension, group.tag) not in taken else next(fresh)
        taken.add((group.dimension, tag))
        if check and (cause := unfit_for_gmsh(group.name)):
            raise InputError(f"group '{shortened(group.name)}' {cause}")
        if group.name:
            layout.names[group.dimension, tag] = group.name
        yield tag, group.members + (0 if group.dimension == 2 else elements)


def _entities(layout: Layout, dimensions: Indices, wanted: Indices, groups: list[tuple[int, Indices]]) -> Indices:
    """Each cell's entity. Gmsh keeps groups by entity, so one whose cells differ in their groups is split."""
    memberships: list[list[int]] = [[]]
    membership = np.zeros(len(wanted), np.int64)
    for tag, cells in groups:
        before, which = np.unique(membership[cells], return_inverse=True)
        membership[cells] = len(memberships) + which
        memberships += [[*memberships[each], tag] for each in before.tolist()]
    keys = (np.unique(wanted, return_inverse=True)[1] * len(memberships) + membership) * 3 + dimensions
    _, firsts, which = np.unique(keys, return_index=True, return_inverse=True)
    linked = [tag for link in layout.links for tag in (link.entity, link.master)]
    fresh, tags = count(max([0, int(wanted.max()), *linked]) + 1), []
    for cell in firsts.tolist():
        dimension, tag = int(dimensions[cell]), int(wanted[cell])
        tags.append(tag if tag > 0 and (dimension, tag) not in layout.entities else next(fresh))
        layout.entities[dimension, tags[-1]] = Entity([], memberships[membership[cell]], [])
    return np.array(tags)[which]


def _grow_box(layout: Layout, key: Key, points: Doubles) -> None:
    box = layout.entities[key].box
    points = np.concatenate([points, np.reshape(box, (-1, 3))])
    box[:] = [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()][: 6 if key[0] else 3]


def _complete_entities(layout: Layout) -> None:
    """Format 4.1 must declare a periodic entity even if no cell lies on it."""
    for link in layout.links:
        for tag in link.entity, link.master:
            layout.entities.setdefault((link.dimension, tag), Entity([0.0] * (6 if link.dimension else 3), [], []))


def _list_for_each_group(layout: Layout, free: int) -> None:
    """Format 2.2 gives a listing one group, so a cell comes again, under a new tag, for each further group."""
    again = []
    for block in layout.blocks:
        entities, which = np.unique(block.label(1), return_inverse=True)
        groups = [layout.entities[block.dimension, entity].groups for entity in entities.tolist()]
        for turn in range(max(map(len, groups))):
            labels = np.array([own[turn] if turn < len(own) else 0 for own in groups])[which]
            listing = block.only(labels > 0) if turn else block
            listing.labels[:, 0] = labels[labels > 0] if turn else labels
            if turn:
                again.append(listing._replace(tags=free + np.arange(len(listing.tags))))
                free += len(listing.tags)
    layout.blocks += again
