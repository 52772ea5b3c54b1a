"""Cells of every dimension in one list, as VTK keeps them. Every format but Gmsh's is read into this."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lastbit.core.arrays import Doubles, Indices, first_index
from lastbit.core.errors import InputError, LastbitError, shortened
from lastbit.core.fields import Field

#: VTK's types of cell, by their number of nodes.
VERTEX = 1
LINE_KINDS = {2: 3, 3: 21, 4: 68}
TRIANGLE_KINDS = {3: 5, 6: 22, 10: 69}
QUADRILATERAL_KINDS = {4: 9, 8: 23, 9: 28, 16: 70}


@dataclass
class Grid:
    """Cell `c` has the type `kinds[c]` and the `sizes[c]` nodes that end before `connectivity[ends[c]]`.

    A field at `element` has a row for every cell, and one at `element_node` a row for every entry of `connectivity`.
    """

    points: Doubles
    kinds: Indices
    sizes: Indices
    connectivity: Indices
    fields: list[Field] = field(default_factory=list)
    #: What the file calls each point and each cell, if not its place from 0.
    node_tags: Indices | None = None
    cell_tags: Indices | None = None
    #: The cells of each group, by its number (0 if it has none) and its name.
    groups: dict[tuple[int, str], Indices] = field(default_factory=dict)
    #: Arrays that belong to the whole grid, such as its time.
    constants: dict[str, NDArray[Any]] = field(default_factory=dict)
    #: Why a field of the file is not among `fields`, by its name.
    unread: dict[str, str] = field(default_factory=dict)
    #: As in `Source`.
    warnings: list[str] = field(default_factory=list)

    @property
    def ends(self) -> Indices:
        return np.cumsum(self.sizes)

    @property
    def tags(self) -> Indices:
        return np.arange(len(self.kinds)) if self.cell_tags is None else self.cell_tags

    def places(self, cells: Indices) -> Indices:
        """`[cell, node of it]`: where in `connectivity` these cells, all of one size, have their nodes."""
        return self.ends[cells, None] + np.arange(-self.sizes[cells[0]], 0)


class Cells:
    """Collects a grid's cells and groups, block by block."""

    def __init__(self) -> None:
        self.count = 0
        self._blocks: list[tuple[int, Indices]] = []
        self._groups: dict[tuple[int, str], list[Indices]] = {}
        self._derived: dict[tuple[int, ...], int] = {}

    def add(self, kind: int, nodes: ArrayLike) -> Indices:
        """Returns the new cells' places."""
        block = np.asarray(nodes, np.int64)
        if len(block):
            self._blocks.append((kind, block))
        self.count += len(block)
        return np.arange(self.count - len(block), self.count)

    def group(self, name: str, cells: ArrayLike, number: int = 0) -> None:
        self._groups.setdefault((number, name), []).append(np.asarray(cells, np.int64))

    def derived(self, rows: list[list[int]]) -> list[int]:
        """The cells for single nodes or for elements' sides, made once however many groups hold them."""
        for row in map(tuple, rows):
            if row not in self._derived:
                self._derived[row] = int(self.add(LINE_KINDS.get(len(row), VERTEX), [row])[0])
        return [self._derived[tuple(row)] for row in rows]

    def grid(self, points: ArrayLike, tags: ArrayLike | None = None) -> Grid:
        """`tags` are those of the first cells, by default from 1. Later cells get unused ones."""
        if not self._blocks:
            raise InputError("has no triangles or quadrilaterals")
        counts = [len(block) for _, block in self._blocks]
        coordinates = np.asarray(points, np.float64)
        given = np.asarray(() if tags is None else tags, np.int64)
        return Grid(
            coordinates,
            np.repeat([kind for kind, _ in self._blocks], counts),
            np.repeat([block.shape[1] for _, block in self._blocks], counts),
            np.concatenate([block.ravel() for _, block in self._blocks]),
            node_tags=np.arange(1, len(coordinates) + 1),
            cell_tags=np.concatenate([given, given.max(initial=0) + 1 + np.arange(self.count - len(given))]),
            groups={key: np.unique(np.concatenate(parts)) for key, parts in self._groups.items()},
        )


def side(nodes: list[int], which: int) -> list[int]:
    """The ends and then any middle of a linear or quadratic element's side, counted from 0."""
    corners = 3 if len(nodes) in (3, 6) else 4
    if len(nodes) < 3 or not 0 <= which < corners:
        raise InputError(f"names side {which + 1} of an element that has no such side")
    return [nodes[which], nodes[(which + 1) % corners], *nodes[corners + which : corners + which + 1]]


def loose_nodes(grid: Grid, count: int) -> list[str]:
    """A warning if the first `count` cells, which the file lists itself, leave nodes unused."""
    used = grid.connectivity[: grid.sizes[:count].sum()]
    loose = np.flatnonzero(~np.isin(np.arange(len(grid.points)), used))
    if grid.node_tags is None or not len(loose):
        return []
    more = f" or {len(loose) - 1:,} more" if len(loose) > 1 else ""
    return [f"no element uses node {grid.node_tags[loose[0]]}{more}"]


def whole(values: NDArray[Any], what: str) -> Indices:
    if values.dtype.kind == "f" and (bad := (values != values.round()) | ~(abs(values) < 2**53)).any():
        raise InputError(f"{what} must hold whole numbers, not {values[first_index(bad)]}")
    return values.astype(np.int64)


def as_field(values: NDArray[Any]) -> NDArray[Any]:
    """Doubles or integers in this machine's byte order, with at most one axis of components."""
    values = values.astype(values.dtype.newbyteorder("=") if values.dtype.kind in "iu" else np.float64)
    values = values.reshape(len(values), -1) if len(values) else values
    return values[:, 0] if values.shape[1:] == (1,) else values


def series(name: str, location: str, steps: list[tuple[float, NDArray[Any]]]) -> list[Field]:
    """A field for each (time, values)."""
    return [
        Field(f"{name}@{step}" if len(steps) > 1 else name, location, as_field(values), view=name, step=step, time=time)
        for step, (time, values) in enumerate(steps)
    ]


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Turns whatever NumPy or a format's library raises on a broken file into a refusal."""
    try:
        yield
    except (LastbitError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"is a truncated or damaged {what} file: {shortened(error, 80)}") from None
