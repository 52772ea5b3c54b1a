"""A Gmsh file's mesh as its sections list it: what the reader finds, and what the writer is given."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles, Indices

# Gmsh's types of element, with their numbers of nodes.
TRIANGLES = {2: 3, 9: 6, 21: 10}
QUADRILATERALS = {3: 4, 16: 8, 10: 9, 36: 16}
LINES = {1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11}
POINT = 15
WIDTHS = TRIANGLES | QUADRILATERALS | LINES | {POINT: 1}

#: A dimension and a tag, which together name an entity or a physical group.
Key = tuple[int, int]


class Block(NamedTuple):
    """Cells of one type, with their nodes' tags. The labels are those of format 2.2: group, entity, partitions."""

    type: int
    tags: Indices
    nodes: Indices
    labels: Indices

    @property
    def dimension(self) -> int:
        return 0 if self.type == POINT else 1 if self.type in LINES else 2

    def label(self, column: int) -> Indices:
        return self.labels[:, column] if column < self.labels.shape[1] else np.zeros(len(self.tags), np.int64)

    def only(self, rows: np.ndarray | slice) -> Block:
        return Block(self.type, self.tags[rows], self.nodes[rows], self.labels[rows])


class NodeBlock(NamedTuple):
    """In format 4.1, the next `len(parameters)` nodes lie on this entity."""

    entity: Key
    parametric: int
    parameters: Doubles


class Entity(NamedTuple):
    box: list[float]
    groups: list[int]
    boundary: list[int]
    #: Only of a partition's entity.
    parent: Key | None = None
    partitions: tuple[int, ...] = ()


class Link(NamedTuple):
    """An entity is a periodic copy of its master. `pairs` holds the tags of a node and of its master."""

    dimension: int
    entity: int
    master: int
    affine: list[float]
    pairs: Indices


class Verbatim(NamedTuple):
    """A section that means nothing to lastbit. `encoding` is the type of a binary file's sizes, or empty for text."""

    name: str
    body: bytes
    major: int
    encoding: str


@dataclass
class Layout:
    major: int = 0
    node_tags: Indices = field(default_factory=lambda: np.empty(0, np.int64))
    node_blocks: list[NodeBlock] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    names: dict[Key, str] = field(default_factory=dict)
    entities: dict[Key, Entity] = field(default_factory=dict)
    partition_count: int = 0
    #: Each ghost entity's tag and partition.
    ghost_entities: Indices = field(default_factory=lambda: np.empty((0, 2), np.int64))
    #: Runs of `$GhostElements`, as the columns tag, owner, number of other partitions, and those.
    ghosts: list[list[Indices]] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    verbatim: list[Verbatim] = field(default_factory=list)
