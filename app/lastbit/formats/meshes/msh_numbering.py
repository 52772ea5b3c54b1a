"""From Gmsh's tags, which may be sparse, unordered or repeated, to indices."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Indices, first_index
from lastbit.core.errors import InputError
from lastbit.formats.meshes.contents import check_one_order
from lastbit.formats.meshes.msh_layout import QUADRILATERALS, TRIANGLES, WIDTHS, Block, Key, Layout
from lastbit.formats.meshes.source import Cells, Group


class Lookup:
    def __init__(self, tags: Indices) -> None:
        self._order = np.argsort(tags, kind="stable")
        self._sorted = tags[self._order]

    def __call__(self, tags: Indices) -> Indices:
        """Where each tag is first listed, or -1."""
        places = np.searchsorted(self._sorted, tags).clip(max=len(self._sorted) - 1)
        return np.where(self._sorted[places] == tags, self._order[places], -1)


class Shape(NamedTuple):
    """The cells of one type, which are numbered from `start`."""

    type: int
    start: int
    cells: Cells


class Numbering:
    """Cells are the triangles, then the quadrilaterals, then the lines and points. Listing `i` is cell `cell_of[i]`."""

    def __init__(self, layout: Layout) -> None:
        self.node_tags, self.find_node = layout.node_tags, Lookup(layout.node_tags)
        if (again := self.find_node(self.node_tags) != np.arange(len(self.node_tags))).any():
            raise InputError(f"node {self.node_tags[again][0]} is defined twice")
        # Gmsh saves only what is in a physical group or a partition, but saves a view whole.
        self._selective = bool(layout.partition_count) or any(each.groups for each in layout.entities.values())
        layout.blocks = [kept for block in layout.blocks if len((kept := self._complete(block)).tags)]
        listings = _by_type(layout.blocks)
        self.shapes: list[Shape] = []
        cell_of, turned, entities, start = [], [], [], 0
        for block in listings:
            listed = self.find_node(block.nodes)
            originals = _originals(listed, block.label(0))
            kept = originals == np.arange(len(originals))
            self.shapes.append(Shape(block.type, start, Cells(block.dimension, listed[kept], block.tags[kept])))
            cell_of.append(start + (np.cumsum(kept) - 1)[originals])
            turned.append((listed != listed[originals]).any(axis=1))
            entities.append(block.label(1)[kept])
            start += int(kept.sum())
        self.cell_of, self.turned, self.entities = map(np.concatenate, (cell_of, turned, entities))
        self.listed_tags = np.concatenate([block.tags for block in listings])
        self.find_listed = Lookup(self.listed_tags)
        self.cell_tags = np.concatenate([shape.cells.tags for shape in self.shapes])
        self.surfaces = [shape for shape in self.shapes if shape.cells.dimension == 2]
        #: Of the mesh's elements.
        self.count = sum(len(shape.cells.tags) for shape in self.surfaces)
        self._grouped_elements = any(block.label(0).any() for block in listings if block.dimension == 2)
        self.groups = self._groups(layout, listings, cell_of)

    def unexplained(self, absent: Indices) -> Indices:
        """Those of these tags, which a view has and the mesh lacks, that Gmsh cannot have left out.

        Format 4.1 keeps the tags of what it leaves out, and format 2.2 has none above 0 for it.
        """
        if self._selective:
            return absent[:0]
        return absent[absent > 0] if self._grouped_elements else absent

    def shared_tags(self, *, of_elements: bool = False) -> Indices:
        """Data can refer to a cell only if no other has its tag."""
        first = self.cell_of[self.find_listed(self.listed_tags)]
        return np.extract((first != self.cell_of) & ((first < self.count) | (not of_elements)), self.listed_tags)

    def _complete(self, block: Block) -> Block:
        """Without the points and lines whose nodes the file lacks."""
        if not (missing := self.find_node(block.nodes) < 0).any():
            return block
        if block.dimension == 2:
            place = first_index(missing)
            element, node = block.tags[place[0]], block.nodes[place]
            raise InputError(f"element {element} has a node out of range: there is no node {node}")
        return block.only(np.flatnonzero(~missing.any(axis=1)))

    def _groups(self, layout: Layout, listings: list[Block], cell_of: list[Indices]) -> tuple[Group, ...]:
        members: dict[Key, list[Indices]] = {key: [np.empty(0, np.int64)] for key in layout.names if key[0] < 3}
        for block, cells in zip(listings, cell_of, strict=True):
            # Format 2.2 gives a cell's group, and 4.1 its entity, which has the groups.
            labels = block.label(0 if layout.major == 2 else 1)
            order = np.argsort(labels, kind="stable")
            found, starts = np.unique(labels[order], return_index=True)
            for label, own in zip(found.tolist(), np.split(cells[order], starts[1:]), strict=True):
                entity = layout.entities.get((block.dimension, label))
                for tag in [label] if layout.major == 2 else entity.groups if entity else []:
                    first = 0 if block.dimension == 2 else self.count
                    members.setdefault((block.dimension, abs(tag)), []).append(own - first)
        return tuple(
            Group(layout.names.get(key, ""), *key, np.unique(np.concatenate(members[key])))
            for key in sorted(members)
            if key[1]
        )


def _by_type(blocks: list[Block]) -> list[Block]:
    """One block for each type, with two labels."""
    types = {block.type for block in blocks}
    if types and not types & {*TRIANGLES, *QUADRILATERALS}:
        raise InputError("has no triangles or quadrilaterals: mesh in 2D, and put the surface in a physical group")
    check_one_order(*({shape[kind] for kind in types if kind in shape} for shape in (TRIANGLES, QUADRILATERALS)))
    joined = []
    for kind in filter(types.__contains__, WIDTHS):
        own = [(b.tags, b.nodes, np.column_stack([b.label(0), b.label(1)])) for b in blocks if b.type == kind]
        joined.append(Block(kind, *map(np.concatenate, zip(*own, strict=True))))
    return joined


def _originals(listed: Indices, groups: Indices) -> Indices:
    """Each cell's first listing. Format 2.2 repeats one for each physical group, reversed if the group is."""
    own = np.arange(len(listed))
    if (groups == groups[0]).all():
        return own
    keys = np.sort(listed, axis=1)
    order = np.lexsort(keys.T)
    starts = np.append(True, (keys[order[1:]] != keys[order[:-1]]).any(axis=1))
    first = np.empty_like(own)
    first[order] = order[starts][np.cumsum(starts) - 1]
    return np.where(groups != groups[first], first, own)
