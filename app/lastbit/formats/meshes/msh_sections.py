"""Parses Gmsh's sections of nodes and elements."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.errors import InputError
from lastbit.formats.meshes.contents import unsupported
from lastbit.formats.meshes.msh_layout import WIDTHS, Block, NodeBlock
from lastbit.formats.meshes.msh_stream import Numbers, Stream

_REFUSED = {
    "an incomplete quadrilateral of 12 nodes": (39,),
    "a quadrilateral of order above 3": (37, 38, 40, 41, *range(47, 52), *range(57, 62)),
    "an incomplete triangle of 9 nodes": (20,),
    "a triangle of order above 3": (*range(22, 26), *range(42, 47), *range(52, 57)),
    "a volume element": (*range(4, 8), *range(11, 15), 17, 18, 19, *range(29, 34), *range(71, 84), *range(90, 133)),
}


class Nodes(NamedTuple):
    tags: Indices
    points: Doubles
    blocks: list[NodeBlock]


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
    blocks, places = [], []
    with stream.numbers() as numbers:
        block_count, total, _, _ = numbers.integers(4, "size")
        for _ in range(block_count):
            dimension, entity, parametric = numbers.integers(3)
            (count,) = numbers.integers(1, "size")
            tags = numbers.table(count, ("size", 1))
            blocks.append(tags + numbers.table(count, ("double", 3), ("double", dimension if parametric else 0)))
            places.append(NodeBlock((dimension, entity), parametric, blocks[-1][2]))
    _check_total("Nodes", total, sum(len(block[0]) for block in blocks))
    return _joined_nodes(blocks)._replace(blocks=places)


def elements_2(stream: Stream) -> list[Block]:
    total = left = stream.integer()
    blocks = []
    with stream.numbers() as numbers:
        while left > 0:
            blocks.append((_binary_run if stream.binary_types else _text_run)(numbers, left))
            left -= len(blocks[-1].tags)
    _check_total("Elements", total, total - left)
    return blocks


def elements_4(stream: Stream) -> list[Block]:
    blocks = []
    with stream.numbers() as numbers:
        block_count, total, _, _ = numbers.integers(4, "size")
        for _ in range(block_count):
            _, entity, kind = numbers.integers(3)
            (count,) = numbers.integers(1, "size")
            if count:
                width = _node_count(kind, *numbers.peek(("size", 1)))
                tags, nodes = numbers.table(count, ("size", 1), ("size", width))
                blocks.append(Block(kind, tags[:, 0], nodes, np.broadcast_to([0, entity], (count, 2))))
    _check_total("Elements", total, sum(len(block.tags) for block in blocks))
    return blocks


def _text_run(numbers: Numbers, most: int) -> Block:
    tag, kind, label_count = numbers.peek(("int", 3))
    layout = (("int", 1), ("int", 2), ("int", label_count), ("int", _node_count(kind, tag)))
    tags, _, labels, nodes = numbers.run(most, 1, *layout)
    return Block(kind, tags[:, 0], nodes, labels)


def _binary_run(numbers: Numbers, most: int) -> Block:
    kind, count, label_count, tag = numbers.peek(("int", 4))
    if count < 1 or label_count < 0:
        raise InputError("$Elements has a damaged block")
    width = 1 + label_count + _node_count(kind, tag)
    # Gmsh gives each element a header of its own, so blocks with equal headers are read together.
    rows = numbers.run(most // count, 0, ("int", 3), ("int", count * width))[1].reshape(-1, width)
    return Block(kind, rows[:, 0], rows[:, 1 + label_count :], rows[:, 1 : 1 + label_count])


def _node_count(kind: int, tag: int) -> int:
    if count := WIDTHS.get(kind):
        return count
    raise unsupported(tag, next((name for name, kinds in _REFUSED.items() if kind in kinds), f"of Gmsh's type {kind}"))


def _check_total(section: str, declared: int, found: int) -> None:
    if declared != found:
        raise InputError(f"${section} declares {declared:,} entries but holds {found:,}")


def _joined_nodes(blocks: list[list[np.ndarray]]) -> Nodes:
    if not any(len(block[0]) for block in blocks):
        raise InputError("has no nodes")
    tags, points = (np.concatenate([block[column] for block in blocks]) for column in (0, 1))
    return Nodes(tags[:, 0], points, [])
