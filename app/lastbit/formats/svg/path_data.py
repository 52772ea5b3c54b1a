"""Reads SVG path data. Its decimals are added exactly, so that steps of 0.1 and 0.2 end at 0.3."""

from __future__ import annotations

import decimal
import math
import re
from decimal import Decimal
from typing import NamedTuple, NoReturn

from lastbit.core import segments, settings
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, LimitError, shortened
from lastbit.formats.svg.table_builder import TableBuilder

#: Any double can be written out in full within these.
MOST_DIGITS, MOST_EXPONENT = 1100, 999
_EXACT = decimal.Context(prec=2 * (MOST_DIGITS + MOST_EXPONENT) + 20, Emin=-9999, Emax=9999, traps=[])

_SPACE = r"[ \t\r\n\f]*+"
_GAP = rf"{_SPACE},?+{_SPACE}"
_FIELDS = {
    "n": rf"([+-]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+){_GAP}",
    "f": rf"([01]){_GAP}",
}
_TAKES = {"M": "nn", "L": "nn", "H": "n", "V": "n", "C": "n" * 6, "S": "n" * 4, "Q": "n" * 4, "T": "nn", "A": "nnnffnn"}
_ARGUMENTS = {
    letter: re.compile(_GAP + "".join(_FIELDS[field] for field in fields))
    for kind, fields in (_TAKES | {"Z": ""}).items()
    for letter in (kind, kind.lower())
}
_LONG = re.compile(r"(?<![0-9])[0-9]{25,}+|[eE][+-]?+([0-9]{2,}+)")


class Command(NamedTuple):
    letter: str
    arguments: tuple[str, ...]
    position: int


class PathData:
    """Data whose syntax and size have been checked."""

    def __init__(self, data: str) -> None:
        width = _widest_sum(data)
        self._data, self._commands = data, _commands(data)
        arcs = sum(command.letter in "Aa" for command in self._commands)
        self.seconds = reading_seconds(len(self._commands), arcs, width)
        check_reading_time(self.seconds, f"{len(self._commands):,} commands, {arcs:,} of them arcs,")

    def draw(self, builder: TableBuilder) -> None:
        _draw(self._data, self._commands, builder)


def read_path_data(data: str) -> Doubles:
    builder = TableBuilder()
    PathData(data).draw(builder)
    return builder.table()


def reading_seconds(commands: int, arcs: int, digits: int = 0) -> float:
    return commands * (1e-5 + 2e-8 * digits) + arcs * 2e-4 * math.sqrt(1 + digits / 100) ** 3


def check_reading_time(seconds: float, what: str) -> None:
    if seconds > (limit := settings.current().max_exact_seconds):
        raise LimitError(f"{what} would take more than {limit:g} s to read (LASTBIT_MAX_EXACT_SECONDS)")


def _draw(data: str, commands: list[Command], builder: TableBuilder) -> None:
    start = here = handle = (Decimal(0), Decimal(0))
    last = ""
    with decimal.localcontext(_EXACT):
        for letter, arguments, position in commands:
            kind, numbers = letter.upper(), [*map(Decimal, arguments)]
            if kind == "H":
                points = [(numbers[0] if letter == kind else here[0] + numbers[0], here[1])]
            elif kind == "V":
                points = [(here[0], numbers[0] if letter == kind else here[1] + numbers[0])]
            else:
                flat = iter(numbers[5:] if kind == "A" else numbers)
                points = [*zip(flat, flat, strict=True)]
                if letter != kind:
                    points = [(here[0] + x, here[1] + y) for x, y in points]
            if kind in "ST":
                # Only a curve of the same degree has its last handle mirrored.
                mirrored = last in ("CS" if kind == "S" else "QT")
                points.insert(0, (2 * here[0] - handle[0], 2 * here[1] - handle[1]) if mirrored else here)
            try:
                if kind == "M":
                    builder.move(start := points[0])
                elif kind == "Z":
                    builder.close()
                    points = [start]
                elif kind == "A":
                    builder.arc(numbers[0], numbers[1], numbers[2], bool(numbers[3]), bool(numbers[4]), points[0])
                else:
                    builder.curve(*points)
            except InputError as error:
                _refuse(data, position, error.message)
            here, last = points[-1], kind
            if len(points) > 1:
                handle = points[-2]


def _commands(data: str) -> list[Command]:
    limit = settings.current().max_path_segments
    segments.check_segments(sum(map(data.count, "LlHhVvCcSsQqTt")))
    position = len(data) - len(data.lstrip("\ufeff \t\r\n\f"))
    if data[position : position + 1] not in "Mm":
        if data[position] == "<" or data.rstrip().lower().endswith(".svg"):
            raise InputError("must be the `d` of one <path>, such as 'M0 0H4V3Z'; the lastbit command reads SVG files")
        _refuse(data, position, "path data must start with M or m")
    commands: list[Command] = []
    letter, moves = "M", 0
    while position < len(data):
        begin = position
        if data[position] in _ARGUMENTS:
            letter, position = data[position], position + 1
        elif letter in "Zz" or data[position] not in "+-.0123456789":
            _refuse(data, position, "expected a command" + ("" if letter in "Zz" else " or a number"))
        else:
            letter = {"M": "L", "m": "l"}.get(letter, letter)
        found = _ARGUMENTS[letter].match(data, position)
        if not found:
            _refuse_arguments(data, position, letter)
        commands.append(Command(letter, found.groups(), begin))
        position = found.end()
        moves += letter in "MmZz"
        if len(commands) - moves > limit or moves > 2 * limit:
            raise LimitError(f"the path has more than {limit:,} segments or contours (LASTBIT_MAX_PATH_SEGMENTS)")
    return commands


def _widest_sum(data: str) -> int:
    """About the most digits that a sum of its numbers has, beyond those of a double."""
    digits = exponent = 0
    for found in _LONG.finditer(data):
        if found.end() - found.start() > MOST_DIGITS:
            _refuse(data, found.start(), f"a number has more than {MOST_DIGITS:,} digits in a row")
        if not found[1]:
            digits = max(digits, len(found[0]))
        elif float(found[1]) > MOST_EXPONENT:
            _refuse(data, found.start(), f"an exponent is beyond ±{MOST_EXPONENT}")
        else:
            exponent = max(exponent, int(float(found[1])))
    return 2 * (digits + exponent)


def _refuse_arguments(data: str, position: int, letter: str) -> NoReturn:
    fields = _TAKES[letter.upper()]
    pattern = _GAP
    for count, field in enumerate(fields):  # noqa: B007
        if not re.compile(pattern + _FIELDS[field]).match(data, position):
            break
        pattern += _FIELDS[field]
    sound = re.compile(pattern).match(data, position)
    wanted = "a flag, 0 or 1," if field == "f" else "a number"
    _refuse(data, sound.end() if sound else position, f"expected {wanted} as argument {count + 1} of {letter}")


def _refuse(data: str, position: int, message: str) -> NoReturn:
    found = f"'{shortened(data[position : position + 13], 12)}'" if position < len(data) else "the end"
    raise InputError(f"{message}, at position {position} ({found})") from None
