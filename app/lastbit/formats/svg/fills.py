"""Whether an element is filled, and by which rule: from its attributes, simple style sheet rules and its parents."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import NamedTuple
from xml.etree.ElementTree import Element

from lastbit.formats.svg.basic_shapes import tag_of

_DECLARATION = re.compile(r"(?:^|;)\s*(fill|fill-rule)\s*:([^;!]*)(!)?", re.IGNORECASE)
_SIMPLE_SELECTOR = re.compile(r"(\*|[\w-]*+)((?:[.#][\w-]++)*+)")


class Fill(NamedTuple):
    paint: str = "black"
    rule: str = "nonzero"


class _Rule(NamedTuple):
    needs: frozenset[str]
    rank: tuple[int, ...]
    declarations: str


class Fills:
    def __init__(self, sheet: str) -> None:
        #: How many rules about fills have selectors or conditions that are not understood.
        self.unread = 0
        self._rules: defaultdict[str, list[_Rule]] = defaultdict(list)
        opened: list[str] = []
        parts = re.split("([{}])", _without_comments(sheet))
        for order, (text, brace) in enumerate(zip(parts[::2], parts[1::2], strict=False)):
            if brace == "{":
                opened.append(text.rpartition(";")[2])
            elif opened:
                selectors = opened.pop()
                if _DECLARATION.search(text):
                    for selector in selectors.split(","):
                        self._add(None if opened else _SIMPLE_SELECTOR.fullmatch(selector.strip()), order, text)

    def of(self, element: Element, inherited: Fill) -> Fill:
        marks = {"*", tag_of(element), f"#{element.get('id')}", *(f".{c}" for c in element.get("class", "").split())}
        rules = [rule for mark in marks for rule in self._rules.get(mark, ()) if rule.needs <= marks]
        blocks = [rule.declarations for rule in sorted(rules, key=lambda rule: rule.rank)]
        blocks.append(_without_comments(element.get("style", "")))
        found = {name: element.get(name, "").strip() for name in ("fill", "fill-rule")}
        # The sort is stable, so it only moves what is marked !important to the end.
        for name, value, _ in sorted((d for block in blocks for d in _DECLARATION.findall(block)), key=lambda d: d[2]):
            found[name.lower()] = value.strip()
        paint, rule = found["fill"], found["fill-rule"].lower()
        return Fill(
            inherited.paint if paint.lower() in ("", "inherit", "unset") else paint,
            {"nonzero": "nonzero", "initial": "nonzero", "evenodd": "evenodd"}.get(rule, inherited.rule),
        )

    def _add(self, selector: re.Match[str] | None, order: int, declarations: str) -> None:
        if not selector or not selector[0]:
            self.unread += 1
            return
        needs = [selector[1] or "*", *re.findall(r"[.#][\w-]+", selector[2])]
        rank = selector[2].count("#"), selector[2].count("."), needs[0] != "*", order
        self._rules[needs[-1]].append(_Rule(frozenset(needs), rank, declarations))


def _without_comments(text: str) -> str:
    return re.sub(r"/\*.*?(?:\*/|\Z)", "", text, flags=re.DOTALL)
