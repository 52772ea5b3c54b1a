"""Splits text into rows of cells, and tells the titles and header from the data."""

from __future__ import annotations

import csv
import re
from typing import NamedTuple

from lastbit.core.errors import InputError, shortened
from lastbit.formats.tables import numerals
from lastbit.formats.tables.powers import powers_of

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "newline": "\n"}

# What stands in for a number, and so is neither a header nor a comment.
_STAND_IN = re.compile(
    r"[+-]?<?(nan[qs]?|nat|inf|(complex|directed)?infinity|∞|indeterminate|undef(ined)?|n/?a|n\.a\.|null|none|nothing"
    r"|nil|missing|error|true|false|pi|π)(>|\(\w*\)|\[.*\])?|#[a-z/0]+[!?]|#n/?[av]|#{3,}|\*+|\?+|-{1,3}|\w+:5\d\d",
    re.IGNORECASE,
)
# A spreadsheet's error in any language, if it is in capitals: #N/D, #¡DIV/0!, #YOK.
_ERROR_CELL = re.compile(r"#[¡¿]?[^\W\d][\w/]{2,}[!?]?")
# A number with a slip at its start: a letter for a digit, a stray key, or a minus in the wrong encoding.
_SLIP = re.compile(r"[OolI][\d.,OolI]*([eEdD][+-]?\d+)?|[^\W\d]([+-]\d+|[+-]?\d*[.,]\d+)\S*|[^\x00-\x7f]+[\d.,]+")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]

    def __str__(self) -> str:
        return f"line {self.line}, '{shortened(self.text.strip())}',"


class Cells(NamedTuple):
    separator: str
    #: Titles, comments and the header.
    above: list[Row]
    rows: list[Row]
    #: The blank lines between rows.
    gaps: list[int]


def lines_of(text: str) -> list[str]:
    lines = re.split(r"\r{0,2}\n|\r", numerals.with_plain_minus(_INVISIBLE.sub("", text)))
    # Markdown's fences come along when text is copied.
    return ["" if line.startswith("```") else line for line in lines]


def split(text: str, separator: str | None, decimal: str | None, skip: int | None) -> Cells:
    lines = lines_of(text)
    filled = [(i, line) for i, line in enumerate(lines, 1) if line.replace(",", "").replace(";", "").strip()]
    body = [line for i, line in filled if i > (skip or 0) and not is_comment(line)]
    if not body:
        raise InputError("holds no numbers")
    between = SEPARATORS[separator] if separator else _separator(body, decimal)
    width = len(_cells(body[-1], between))
    above: list[Row] = []
    rows: list[Row] = []
    for i, line in filled:
        if is_comment(line):
            if not rows:
                above.append(Row(i, line, _cells(line.lstrip("#%!/ "), between)))
        elif any(cells := _cells(line, between)) or len(cells) == 1:
            started = any(any(row.cells) for row in rows)
            if i <= skip if skip is not None else not started and _is_heading(cells, width):
                above.append(Row(i, line, cells))
                # In a file of one column, a spreadsheet writes the blank line under a title as `""`.
                rows.clear()
            else:
                rows.append(Row(i, line, cells))
    # The heading `x^2,x,1` holds a number.
    if len(rows) > 1 and powers_of([cell for cell in rows[0].cells if cell]) and not _has_powers_at_left(rows):
        above.append(rows.pop(0))
    if not rows:
        raise InputError("holds no numbers")
    blank = set(range(rows[0].line, rows[-1].line)) - {i for i, line in filled if line.strip('",; \t')}
    return Cells(between, above, rows, sorted(blank))


def _has_powers_at_left(rows: list[Row]) -> bool:
    if not powers_of([row.cells[0] for row in rows]):
        return False
    if len(rows[0].cells) > 2:
        return False
    if len(rows) == 2 and rows[1].cells[0] == "1":
        raise InputError(f"{rows[0]} may be a heading or a row; write the polynomial as a formula, such as 2x + 1")
    return True


def is_stand_in(cell: str) -> bool:
    return bool(_STAND_IN.fullmatch(cell) or (_ERROR_CELL.fullmatch(cell) and cell.isupper()))


def is_label(cell: str) -> bool:
    """A word that cannot have been meant as a number."""
    return cell[:1].isalpha() and not (is_stand_in(cell) or re.search(r"\d[.,]\d|[(=]", cell))


def is_comment(line: str) -> bool:
    start = line.lstrip()
    # `#,x,y` is a header, whose first column is an index.
    if not start.startswith(("#", "%", "!", "//")) or start.startswith(("#,", "#;", "#\t")):
        return False
    first, *rest = re.split(r"[,;\s]+", start)
    # `#TODO check this` is a remark, and `#YOK;2` a row.
    is_row = all(is_stand_in(word) or not word[:1].isalpha() for word in rest)
    return not (_STAND_IN.fullmatch(first) or (is_stand_in(first) and (is_row or start[len(first)] in ",;\t")))


def _separator(lines: list[str], decimal: str | None) -> str:
    """Told from the lines of data, since a title may hold any punctuation."""
    data = [line for line in lines if re.match(r"""[\s,;"']*[+-]?[.,]?\d""", line)] or lines[-1:]
    bare = "\n".join(re.sub(r'"[^"]*"', "0", line).strip() for line in data)
    if ";" in bare:
        return ";"
    if "\t" in bare and not re.search(r",\s|\s,\D", bare):
        return "\t"
    if "," in bare and decimal != "comma":
        return ","
    return " " if " " in bare else "\n"


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        # With decimal commas, `1,5, 2,5` is two numbers.
        line = re.sub(r",?[ \t]+", " ", line.strip())
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    try:
        # Splitting at NUL keeps the line whole and still unquotes it.
        reader = csv.reader([line.strip(" ")], delimiter=separator.replace("\n", "\0"), skipinitialspace=True)
        return [cell.strip() for cell in next(reader)]
    except csv.Error:
        return [line]


def _is_number_or_fraction(word: str) -> bool:
    return all(map(numerals.is_number, word.split("/", 1)))


def _is_heading(cells: list[str], width: int) -> bool:
    words = [cell for cell in cells if cell]
    if not words or (len(cells) == width and any(map(_is_number_or_fraction, words))):
        return False
    if all(is_stand_in(word) or _SLIP.fullmatch(word[:200]) for word in words):
        return False
    first = words[0].lstrip("([<*=_'")
    return first[:1].isalpha() or first == "#" or (len(words[0]) > 2 and not any(c.isnumeric() for c in "".join(words)))
