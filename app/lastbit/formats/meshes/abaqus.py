"""Reads the mesh of an Abaqus or CalculiX deck.

meshio's reader is not used: it keeps only the last *NODE block, ignores where an instance is placed, puts sets on the
wrong blocks, knows few plane elements, and follows *INCLUDE anywhere.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from lastbit.core.errors import InputError, shortened
from lastbit.formats.meshes.companions import beside
from lastbit.formats.meshes.grid import (
    LINE_KINDS,
    QUADRILATERAL_KINDS,
    TRIANGLE_KINDS,
    VERTEX,
    Cells,
    Grid,
    loose_nodes,
    parsing,
    side,
)
from lastbit.formats.meshes.words import lines, numbers, open_end
from lastbit.formats.text import narrowed

# The digit is the number of nodes, but for a beam, where it is the order.
_FACE = re.compile(r"(?:CPS|CPEG?|CG?AX|[AD]C(?:2D|AX)|DCC(?:2D|AX)|D?S|STRI|M3D|SFM3D|R3D)([34689])(?:[A-Z]*5?)")
_LINE = re.compile(
    r"(?:T[23]D|R2D|RB[23]D|RAX|DC1D|DSAX|SPRING|DASHPOT|CONN[23]D)([23A])[A-Z]*|(?:B[23]|[SM]AX)([123])[A-Z]*"
)
_POINTS = ("MASS", "ROTARYI", "HEATCAP", "SPRING1", "DASHPOT1")
_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT")
_MOST_INCLUDES = 1000


@dataclass
class _Card:
    keyword: str
    options: dict[str, str]
    rows: list[list[str]] = field(default_factory=list)


def read(data: bytes, folder: Path) -> Grid:
    with parsing("Abaqus"):
        deck, cards = _Deck(), _cards(_lines(data, folder, []))
        keywords = [card.keyword for card in cards]
        for scope in ("PART", "INSTANCE", "ASSEMBLY"):
            if keywords.count(scope) > keywords.count(f"END{scope}"):
                raise InputError(f"is truncated: *{scope} has no *END {scope}")
        for card in _placed(cards):
            deck.take(card)
        grid = deck.grid()
    # A deck counts nothing, so only its loose nodes can tell of lost elements.
    grid.warnings = open_end(data) + loose_nodes(grid, deck.element_count)
    return grid


def _card(line: str) -> _Card:
    keyword, *options = re.findall(r'(?:"[^"]*"|[^,])+', line[1:]) or [""]
    pairs = (option.partition("=") for option in options)
    return _Card("".join(keyword.split()).upper(), {k.strip().upper(): v.strip().strip('"') for k, _, v in pairs})


def _lines(data: bytes, folder: Path, included: list[str]) -> Iterator[str]:
    """Without comments, and with the lines of included files in their place."""
    start = ""
    for line in lines(data):
        if not line or line.startswith("**"):
            continue
        line, start = start + line, ""
        if not line.startswith("*"):
            yield line
            continue
        card = _card(line)
        needs = {"ELEMENT": "TYPE", "NSET": "NSET", "ELSET": "ELSET", "INCLUDE": "INPUT"}.get(card.keyword)
        if line.endswith(",") and needs and needs not in card.options:
            start = line
            continue
        if card.keyword != "INCLUDE":
            yield line
        if "INPUT" in card.options and card.keyword in ("INCLUDE", "NODE", "ELEMENT"):
            included.append(name := card.options["INPUT"])
            if included.count(name) > 100 or len(included) > _MOST_INCLUDES:
                raise InputError(f"includes '{shortened(name)}' without end")
            yield from _lines(narrowed(beside(folder, name)), folder, included)


def _cards(text: Iterator[str]) -> list[_Card]:
    cards: list[_Card] = []
    for line in text:
        if line.startswith("*"):
            cards.append(_card(line))
        elif cards:
            cards[-1].rows.append([word.strip().strip('"') for word in line.rstrip(", \t").split(",")])
    return cards


def _placed(cards: list[_Card]) -> Iterator[_Card]:
    """The cards of the one mesh: no parts that are not in use, and no reference points of the assembly."""
    instances = [card for card in cards if card.keyword == "INSTANCE"]
    if len(instances) > 1:
        raise InputError(f"has {len(instances):,} instances, and must have one; write the deck without parts")
    part = instances[0].options.get("PART", "").upper() if instances else None
    scope = ""
    for card in cards:
        moves = card.keyword in ("INSTANCE", "SYSTEM") and any(float(w or 0) for row in card.rows for w in row)
        if moves or card.keyword in _GENERATORS or card.options.get("SYSTEM", "R").upper() != "R":
            raise InputError(f"places nodes or elements by *{card.keyword}; write the deck with all of them listed")
        if card.keyword == "PART":
            scope = "" if part in (None, card.options.get("NAME", "").upper()) else "unused"
        elif card.keyword in ("ENDPART", "INSTANCE", "ENDASSEMBLY"):
            scope = ""
        elif card.keyword in ("ASSEMBLY", "ENDINSTANCE"):
            scope = "assembly"
        elif not scope or (scope == "assembly" and ("INSTANCE" in card.options or card.keyword == "SURFACE")):
            yield card


def _shape(name: str) -> tuple[int, list[int]]:
    """VTK's type, and where Abaqus lists each of its nodes."""
    if face := _FACE.fullmatch(name):
        return (TRIANGLE_KINDS | QUADRILATERAL_KINDS)[int(face[1])], list(range(int(face[1])))
    if line := _LINE.fullmatch(name):
        return (LINE_KINDS[3], [0, 2, 1]) if line[1] == "3" or line[2] == "2" else (LINE_KINDS[2], [0, 1])
    if name in _POINTS:
        return VERTEX, [0]
    raise InputError(f"has elements of type {shortened(name)}; only plane triangles and quadrilaterals are supported")


class _Deck:
    def __init__(self) -> None:
        self._nodes: dict[int, list[str]] = {}
        self._elements: dict[int, tuple[int, list[int]]] = {}
        # By keyword and the name in capitals: the name as first written, and the members.
        self._sets: dict[tuple[str, str], tuple[str, list[int]]] = {}
        self._surfaces: list[tuple[str, int, int]] = []

    def take(self, card: _Card) -> None:
        if card.keyword == "NODE":
            for row in card.rows:
                if len(row) < 3 or int(row[0]) in self._nodes:
                    raise InputError(f"node {shortened(row[0])} is listed twice, or without two coordinates")
                self._nodes[int(row[0])] = [word or "0" for word in [*row, "0"][1:4]]
            self._extend("NSET", card, [int(row[0]) for row in card.rows])
        elif card.keyword == "ELEMENT":
            self._take_elements(card)
        elif card.keyword in ("NSET", "ELSET") and "GENERATE" in card.options:
            known = self._nodes if card.keyword == "NSET" else self._elements
            for first, last, step, *_ in ([*map(int, row), 1] for row in card.rows):
                span = range(first, last + 1, step)
                self._extend(card.keyword, card, span if len(span) <= len(known) else [t for t in known if t in span])
        elif card.keyword in ("NSET", "ELSET"):
            tags = [tag for row in card.rows for word in row if word for tag in self._members(card.keyword, word)]
            if card.keyword == "NSET" and "ELSET" in card.options:
                tags += [n for e in self._members("ELSET", card.options["ELSET"]) for n in self._elements[e][1]]
            self._extend(card.keyword, card, tags)
        elif card.keyword == "SURFACE" and card.options.get("TYPE", "ELEMENT").upper() == "ELEMENT":
            for row in card.rows:
                if face := re.fullmatch("[SE]([1-4])", row[-1].upper()) if len(row) > 1 else None:
                    members = self._members("ELSET", row[0])
                    self._surfaces += [(card.options["NAME"], tag, int(face[1]) - 1) for tag in members]

    def _take_elements(self, card: _Card) -> None:
        kind, order = _shape(name := card.options.get("TYPE", "").upper())
        # A beam may name one more node, for its orientation. Other elements may go on in the next line.
        rows = [row[: len(order) + 1] for row in card.rows] if name.startswith("B") else card.rows
        entries = numbers([word for row in rows for word in row], np.int64, "*ELEMENT")
        if len(entries) % (len(order) + 1) or any(len(row) > len(order) + 1 for row in rows):
            raise InputError(f"is truncated or damaged: an element of type {name} has not {len(order)} nodes")
        table = entries.reshape(-1, len(order) + 1)
        for tag, nodes in zip(table[:, 0].tolist(), table[:, 1:][:, order].tolist(), strict=True):
            if tag in self._elements:
                raise InputError(f"element {tag} is listed twice")
            # A triangle may be given as a quadrilateral whose last two corners are one node.
            collapsed = len(nodes) == 4 and nodes[2] == nodes[3]
            self._elements[tag] = (TRIANGLE_KINDS[3], nodes[:3]) if collapsed else (kind, nodes)
        self._extend("ELSET", card, table[:, 0].tolist())

    def _extend(self, keyword: str, card: _Card, tags: list[int] | range) -> None:
        if name := card.options.get(keyword):
            members = self._sets.setdefault((keyword, name.upper()), (name, []))[1]
            members[:] = dict.fromkeys([*members, *tags])

    def _members(self, keyword: str, word: str) -> list[int]:
        # The name of the instance may come first.
        for name in (word.upper(), word.upper().partition(".")[2]):
            if name.isdecimal():
                return [int(name)]
            if (keyword, name) in self._sets:
                return self._sets[keyword, name][1]
        raise InputError(f"uses the set '{shortened(word)}' before it is defined")

    @property
    def element_count(self) -> int:
        return len(self._elements)

    def grid(self) -> Grid:
        cells, place = Cells(), {tag: i for i, tag in enumerate(self._nodes)}
        cell = {tag: i for i, tag in enumerate(self._elements)}
        for tag, (kind, nodes) in self._elements.items():
            if missing := [node for node in nodes if node not in place]:
                raise InputError(f"element {tag} has a node out of range: there is no node {missing[0]}")
            cells.add(kind, [[place[node] for node in nodes]])
        for (keyword, _), (name, tags) in self._sets.items():
            if keyword == "ELSET":
                cells.group(name, [cell[tag] for tag in tags if tag in cell])
            else:
                cells.group(name, cells.derived([[place[tag]] for tag in tags if tag in place]))
        for name, tag, which in self._surfaces:
            cells.group(name, cells.derived([[place[node] for node in side(self._elements[tag][1], which)]]))
        points = numbers([word for row in self._nodes.values() for word in row], float, "*NODE")
        grid = cells.grid(points.reshape(-1, 3), list(self._elements))
        grid.node_tags = np.array(list(self._nodes), np.int64)
        return grid
