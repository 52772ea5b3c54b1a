"""What a file holds besides the mesh and its fields, in terms that every format shares."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from lastbit.core.arrays import Doubles, Indices


@dataclass(frozen=True, eq=False)
class Cells:
    """Points (dimension 0) or lines (1) of one width. `nodes[cell]` indexes the mesh's nodes, ends first."""

    dimension: int
    nodes: Indices
    tags: Indices


@dataclass(frozen=True, eq=False)
class Group:
    """A set of cells of one dimension. The name may be empty, and the tag 0 if the format has none.

    In dimension 2, `members` index the mesh's elements. Below, they index all of `Source.others` laid end to end.
    """

    name: str
    dimension: int
    tag: int
    members: Indices


@dataclass(frozen=True, eq=False)
class Source:
    """Kept as `mesh.source`. The tags are what the file calls each node and each element."""

    name: str
    node_tags: Indices
    element_tags: Indices
    z: Doubles
    others: tuple[Cells, ...] = ()
    groups: tuple[Group, ...] = ()
    #: What only the same format's writer understands. It tells its own by their type.
    details: Any = None
    #: Signs that the file has lost something, where its format gives no way to be sure.
    warnings: tuple[str, ...] = ()
