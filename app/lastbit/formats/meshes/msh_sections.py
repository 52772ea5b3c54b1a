"""Parses Gmsh's sections of entities, nodes and elements."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError
from lastbit.formats.meshes.contents import check_one_order, unsupported
from lastbit.formats.meshes.msh_stream import Numbers, Stream

# Gmsh's types of element, with their numbers of nodes.
TRIANGLES = {2: 3, 9: 6, 21: 10}
_POINTS_AND_LINES = {15: 1, 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11}
_REFUSED = {
    "a quadrilateral": (3, 10, 16, *range(36, 42), *range(47, 52), *range(57, 62)),
    "an incomplete triangle of 9 nodes": (20,),
    "a triangle of order above 3": (*range(22, 26), *range(42, 47), *range(52, 57)),
    "a volume element": (*range(4, 8), *range(11, 15), 17, 18, 19, *range(29, 34), *range(71, 84), *range(90, 133)),
}


class Nodes(NamedTuple):
    tags: Indices
    points: Doubles


class Elements(NamedTuple):
    """The triangles as listed, with their nodes' tags and physical groups, and the tags of the points and lines."""

    tags: Indices
    nodes: Indices
    groups: Indices
    other_tags: Indices


class _Block(NamedTuple):
    type: int
    tags: Indices
    nodes: Indices
    groups: Indices


def has_physical_groups(stream: Stream) -> bool:
    """Read the `$Entities` of format 4.1."""
    found = False
    with stream.numbers() as numbers:
        for dimension, count in enumerate(numbers.integers(4, "size")):
            for _ in range(count):
                numbers.table(1, ("int", 1), ("double", 6 if dimension else 3))
                found |= bool(numbers.integers(numbers.integers(1, "size")[0]))
                if dimension:
                    numbers.integers(numbers.integers(1, "size")[0])
    return found


def nodes_2(stream: Stream) -> Nodes:
    left = stream.integer()
    with stream.numbers() as numbers:
        if stream.section == "Nodes":
            return _joined_nodes([numbers.table(left, ("int", 1), ("double", 3))])
        blocks = []
        while left > 0:
            head = (("int", 1), ("double", 3), ("int", 1))
            (dimension,) = numbers.peek(*head)
            blocks.append(numbers.run(left, 2, *head, ("int", 1), ("double", dimension % 3)))
            left -= len(blocks[-1][0])
    return _joined_nodes(blocks)


def nodes_4(stream: Stream) -> Nodes:
    blocks = []
    with stream.numbers() as numbers:
        block_count, total, _, _ = numbers.integers(4, "size")
        for _ in range(block_count):
            dimension, _, parametric = numbers.integers(3)
            (count,) = numbers.integers(1, "size")
            tags = numbers.table(count, ("size", 1))
            blocks.append(tags + numbers.table(count, ("double", 3), ("double", dimension if parametric else 0)))
    _check_total("Nodes", total, sum(len(block[0]) for block in blocks))
    return _joined_nodes(blocks)


def elements_2(stream: Stream) -> Elements:
    total = left = stream.integer()
    blocks = []
    with stream.numbers() as numbers:
        while left > 0:
            blocks.append((_binary_run if stream.binary_types else _text_run)(numbers, left))
            left -= len(blocks[-1].tags)
    _check_total("Elements", total, total - left)
    return _joined_elements(blocks)


def elements_4(stream: Stream) -> Elements:
    blocks = []
    with stream.numbers() as numbers:
        block_count, total, _, _ = numbers.integers(4, "size")
        for _ in range(block_count):
            _, _, kind = numbers.integers(3)
            (count,) = numbers.integers(1, "size")
            if count:
                width = _node_count(kind, *numbers.peek(("size", 1)))
                tags, nodes = numbers.table(count, ("size", 1), ("size", width))
                blocks.append(_Block(kind, tags[:, 0], nodes, np.zeros(count, np.int64)))
    _check_total("Elements", total, sum(len(block.tags) for block in blocks))
    return _joined_elements(blocks)


def _text_run(numbers: Numbers, most: int) -> _Block:
    tag, kind, label_count = numbers.peek(("int", 3))
    layout = (("int", 1), ("int", 2), ("int", label_count), ("int", _node_count(kind, tag)))
    tags, _, labels, nodes = numbers.run(most, 1, *layout)
    return _Block(kind, tags[:, 0], nodes, _groups(labels))


def _binary_run(numbers: Numbers, most: int) -> _Block:
    kind, count, label_count, tag = numbers.peek(("int", 4))
    if count < 1 or label_count < 0:
        raise InputError("$Elements has a damaged block")
    width = 1 + label_count + _node_count(kind, tag)
    # Gmsh gives each element a header of its own, so blocks with equal headers are read together.
    rows = numbers.run(most // count, 0, ("int", 3), ("int", count * width))[1].reshape(-1, width)
    return _Block(kind, rows[:, 0], rows[:, 1 + label_count :], _groups(rows[:, 1 : 1 + label_count]))


def _groups(labels: Indices) -> Indices:
    return labels[:, 0] if labels.shape[1] else np.zeros(len(labels), np.int64)


def _node_count(kind: int, tag: int) -> int:
    if count := TRIANGLES.get(kind) or _POINTS_AND_LINES.get(kind):
        return count
    raise unsupported(tag, next((name for name, kinds in _REFUSED.items() if kind in kinds), f"of Gmsh's type {kind}"))


def _check_total(section: str, declared: int, found: int) -> None:
    if declared != found:
        raise InputError(f"${section} declares {declared:,} entries but holds {found:,}")


def _joined_nodes(blocks: list[list[np.ndarray]]) -> Nodes:
    if not any(len(block[0]) for block in blocks):
        raise InputError("has no nodes")
    return Nodes(np.concatenate([block[0][:, 0] for block in blocks]), np.concatenate([block[1] for block in blocks]))


def _joined_elements(blocks: list[_Block]) -> Elements:
    triangles = [block for block in blocks if block.type in TRIANGLES]
    if blocks and not triangles:
        raise InputError("has no triangles, only points or lines: mesh in 2D, and put the surface in a physical group")
    check_one_order({TRIANGLES[block.type] for block in triangles})
    return Elements(
        np.concatenate([block.tags for block in triangles]),
        np.concatenate([block.nodes for block in triangles]),
        np.concatenate([block.groups for block in triangles]),
        np.concatenate([np.empty(0, np.int64), *(block.tags for block in blocks if block.type not in TRIANGLES)]),
    )
