"""Reads and writes the sections that describe Gmsh's model: names, entities, partitions and periodic links."""

from __future__ import annotations

import re

import numpy as np

from lastbit.core.errors import InputError, shortened
from lastbit.formats.meshes.msh_layout import Entity, Key, Layout, Link
from lastbit.formats.meshes.msh_output import DOUBLE, INT, SIZE, Output
from lastbit.formats.meshes.msh_stream import Numbers, Stream, unquoted

# Format 2.0 gives a name no dimension.
_NAME = re.compile(r"(?:([0-3])\s+)?([-+]?[0-9]{1,10})(?:\s+|$|(?=\"))(.*)", re.DOTALL)


def read_names(stream: Stream, layout: Layout) -> None:
    for _ in range(stream.integer()):
        if not (match := _NAME.fullmatch(line := stream.line())):
            raise InputError(f"$PhysicalNames has '{shortened(line)}' where a dimension, a tag and a name belong")
        layout.names[int(match[1] or 2), int(match[2])] = unquoted(match[3])
    stream.skip()


def read_entities(stream: Stream, layout: Layout) -> None:
    partitioned = stream.section == "PartitionedEntities"
    with stream.numbers() as numbers:
        if partitioned:
            layout.partition_count, ghost_count = numbers.integers(2, "size")
            (layout.ghost_entities,) = numbers.table(ghost_count, ("int", 2))
        for dimension, count in enumerate(numbers.integers(4, "size")):
            for _ in range(count):
                tag, *above = numbers.integers(3 if partitioned else 1)
                partitions = tuple(_counted(numbers)) if partitioned else ()
                box = numbers.table(1, ("double", 6 if dimension else 3))[0][0].tolist()
                groups, boundary = _counted(numbers), _counted(numbers) if dimension else []
                parent = (above[0], above[1]) if partitioned else None
                layout.entities[dimension, tag] = Entity(box, groups, boundary, parent, partitions)


def read_ghosts(stream: Stream, layout: Layout) -> None:
    head, layout.ghosts = (("size", 1), ("int", 1), ("size", 1)), []
    with stream.numbers() as numbers:
        (left,) = numbers.integers(1, "size")
        while left > 0:
            layout.ghosts.append(numbers.run(left, 2, *head, ("int", numbers.peek(*head)[0])))
            left -= len(layout.ghosts[-1][0])


def read_links(stream: Stream, layout: Layout) -> None:
    layout.links, old = [], layout.major == 2
    # Format 2.2 has this section as text even in a binary file, and a word where 4.1 has a count.
    with stream.numbers(always_text=old, words={b"Affine": b"-16"} if old else None) as numbers:
        for _ in range(*numbers.integers(1, "size")):
            dimension, entity, master = numbers.integers(3)
            size = abs(*numbers.integers(1, "size")) if not old or numbers.peek(("size", 1)) == [-16] else 0
            affine = numbers.table(1, ("double", size))[0][0].tolist()
            (pairs,) = numbers.table(numbers.integers(1, "size")[0], ("size", 2))
            layout.links.append(Link(dimension, entity, master, affine, pairs))


def _counted(numbers: Numbers) -> list[int]:
    return numbers.integers(numbers.integers(1, "size")[0])


def write_names(output: Output, layout: Layout) -> None:
    if layout.names:
        with output.section("PhysicalNames", always_text=True):
            output.lines(len(layout.names), *(f'{dim} {tag} "{name}"' for (dim, tag), name in layout.names.items()))


def write_entities(output: Output, layout: Layout) -> None:
    if layout.entities:
        with output.section("Entities"):
            _entities(output, {key: each for key, each in layout.entities.items() if each.parent is None})
    if layout.partition_count:
        with output.section("PartitionedEntities"):
            output.row((SIZE, [layout.partition_count]))
            output.row((SIZE, [len(layout.ghost_entities)]))
            output.table(len(layout.ghost_entities), (INT, layout.ghost_entities))
            _entities(output, {key: each for key, each in layout.entities.items() if each.parent is not None})


def _entities(output: Output, entities: dict[Key, Entity]) -> None:
    output.row((SIZE, np.bincount([dimension for dimension, _ in entities], minlength=4)))
    for (dimension, tag), entity in sorted(entities.items(), key=lambda item: item[0][0]):
        above = [(INT, entity.parent), (SIZE, [len(entity.partitions)]), (INT, entity.partitions)]
        groups, boundary = ([(SIZE, [len(tags)]), (INT, tags)] for tags in (entity.groups, entity.boundary))
        parts = [(INT, [tag]), *(above if entity.parent else ()), (DOUBLE, entity.box), *groups]
        output.row(*parts, *(boundary if dimension else ()))


def write_ghosts(output: Output, layout: Layout) -> None:
    if total := sum(len(run[0]) for run in layout.ghosts):
        with output.section("GhostElements"):
            output.row((SIZE, [total]))
            for run in layout.ghosts:
                output.table(len(run[0]), *zip((SIZE, INT, SIZE, INT), run, strict=True))


def write_links(output: Output, layout: Layout) -> None:
    if not layout.links:
        return
    with output.section("Periodic", always_text=layout.major == 2):
        output.row((SIZE, [len(layout.links)]))
        for link in layout.links:
            output.row((INT, [link.dimension, link.entity, link.master]))
            if layout.major == 4:
                output.row((SIZE, [len(link.affine)]), (DOUBLE, link.affine))
            elif len(link.affine) == 16:
                output.lines(" ".join(["Affine", *map(repr, link.affine)]))
            output.row((SIZE, [len(link.pairs)]))
            output.table(len(link.pairs), (SIZE, link.pairs))
