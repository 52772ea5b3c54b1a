"""The brackets, calls and separators of a list in Python, MATLAB, R, Julia or Mathematica."""

from __future__ import annotations

import re
from typing import NamedTuple

from lastbit.core.errors import InputError, shortened

_DEEPEST = 12
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_GAP = re.compile(r"\s*")
_SEPARATOR = re.compile(r"\s*[,;]\s*|\s+")
_OPENER = re.compile(r"([A-Za-z_][\w.]*(?=\()|Float64(?=\[)|Int64(?=\[)|List(?=\[))?([\[{(])")
_KEYWORD = re.compile(r"([A-Za-z_]\w*) *= *")
_QUOTED = re.compile(r"""(["'])([^"'\n]*)\1""")
_WORD = {
    ".": re.compile(r"[^\s,;\[\]{}()']+(?: */ *[\d.]+)?"),
    ",": re.compile(r"(?:[^\s,;\[\]{}()']|(?<=\d),(?=\d))+"),
}
# NumPy wraps at 75 characters, after four numbers or more.
_WRAPPED_WIDTH, _WRAPPED_COUNT = 56, 4


class Group(NamedTuple):
    """A list, or a call if it has a name."""

    name: str
    items: list[Group | str]
    keywords: dict[str, Group | str]


def parsed(text: str, mark: str) -> Group | str:
    """Several lists, one after another, are rows."""
    parser = _Parser(text, mark)
    parser.take(_GAP)
    items = [parser.item(0)]
    while parser.take(_SEPARATOR) and parser.at < len(text):
        items.append(parser.item(0))
    if parser.at < len(text) or any(isinstance(item, str) for item in items):
        raise InputError(f"'{shortened(text)}' has more than a list; give the list alone")
    return items[0] if len(items) == 1 else Group("", items, {})


class _Parser:
    def __init__(self, text: str, mark: str) -> None:
        self.text, self.word, self.at = text, _WORD[mark], 0

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def stuck(self, complaint: str, start: int | None = None) -> InputError:
        start = self.at if start is None else start
        line = self.text.count("\n", 0, start) + 1
        there = self.text[start : start + 200].partition("\n")[0]
        return InputError(f"line {line}: '{shortened(there)}' {complaint}")

    def item(self, depth: int, spaces: bool = True) -> Group | str:
        start = self.at
        if opener := self.take(_OPENER):
            if depth > _DEEPEST:
                raise self.stuck("is nested too deeply", start)
            # In a call, and in any other bracket, `1 -3` is a subtraction.
            return self.group(opener, depth, spaces and opener[2] == "[")
        if quoted := self.take(_QUOTED):
            return quoted[2].strip()
        if word := self.take(self.word):
            return word[0]
        raise self.stuck("stands where a number should")

    def group(self, opener: re.Match[str], depth: int, spaces: bool) -> Group:
        closer = _CLOSERS[opener[2]]
        items: list[Group | str] = []
        keywords: dict[str, Group | str] = {}
        separators: list[str] = []
        self.take(_GAP)
        while not self.text.startswith(closer, self.at):
            if self.at == len(self.text):
                raise self.stuck(f"has no closing '{closer}'", opener.start())
            if closer == ")" and opener[1] and (keyword := self.take(_KEYWORD)):
                keywords[keyword[1]] = self.item(depth + 1, spaces)
            else:
                items.append(self.item(depth + 1, spaces))
            if gap := self.take(_SEPARATOR):
                separators.append(next((sign for sign in ",;\n" if sign in gap[0]), " "))
            elif self.at < len(self.text) and self.text[self.at] != closer:
                raise self.stuck("stands where a comma should")
        self.at += 1
        separators = separators[: max(len(items) - 1, 0)]
        if set(separators) - {","}:
            if not spaces and self.word is _WORD["."]:
                raise self.stuck("needs commas between its numbers", opener.start())
            items = self.rows(items, separators, opener.start())
        if closer == "]" and self.text.startswith("'", self.at):
            self.at += 1
            items = self.transposed(items, opener.start())
        return Group(opener[1] or "", items, keywords)

    def rows(self, items: list[Group | str], separators: list[str], start: int) -> list[Group | str]:
        """MATLAB ends a row at a semicolon or a line's end, where NumPy only wraps a long list."""
        if {",", " "} <= set(separators) and self.word is _WORD["."]:
            raise self.stuck("has both commas and spaces between numbers; use one kind, and decimal points", start)
        rows = [[items[0]]]
        for separator, item in zip(separators, items[1:], strict=True):
            if separator in ";\n":
                rows.append([])
            rows[-1].append(item)
        width = len(rows[0])
        if len(rows) in (1, len(items)):
            return items
        if not {",", ";"} & set(separators) and all(len(row) == width for row in rows[:-1]):
            is_wide = self.text.find("\n", start) - start >= _WRAPPED_WIDTH and width >= _WRAPPED_COUNT
            if is_wide and len(rows[-1]) <= width:
                return items
        if any(len(row) != width for row in rows):
            raise self.stuck("has rows of different lengths; if it is one list, put it on one line", start)
        return [Group("", row, {}) for row in rows]

    def transposed(self, items: list[Group | str], start: int) -> list[Group | str]:
        rows = [item.items for item in items if isinstance(item, Group) and not item.name]
        if not rows:
            return items
        if len(rows) < len(items) or len({len(row) for row in rows}) > 1:
            raise self.stuck("has rows of different lengths", start)
        return [Group("", list(column), {}) for column in zip(*rows, strict=True)]
