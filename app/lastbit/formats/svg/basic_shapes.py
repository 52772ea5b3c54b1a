"""What each kind of SVG element draws, as commands for a table's builder."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple
from xml.etree.ElementTree import Element

from lastbit.core.errors import InputError, shortened
from lastbit.formats.svg import transforms
from lastbit.formats.svg.path_data import PathData, reading_seconds
from lastbit.formats.svg.table_builder import TableBuilder

SHAPES = ("path", "line", "polyline", "polygon", "rect", "circle", "ellipse")
_SIZES = {"rect": ("width", "height"), "circle": ("r",), "ellipse": ("rx", "ry")}
_PER_INCH = {"": "96", "px": "96", "in": "1", "cm": "2.54", "mm": "25.4", "pt": "72", "pc": "6"}


class Figure(NamedTuple):
    draw: Callable[[TableBuilder], None]
    #: About how long drawing it takes.
    seconds: float


def tag_of(element: Element) -> str:
    return element.tag.removeprefix("{http://www.w3.org/2000/svg}")


def length(element: Element, name: str) -> Fraction:
    text = element.get(name, "0").strip()
    found = re.fullmatch(rf"({transforms.NUMBER})(\w*)", text)
    if not found or found[2] not in _PER_INCH:
        raise InputError(f"{name}='{shortened(text)}' is not a length in user units, or in px, in, cm, mm, pt or pc")
    return transforms.written(float(found[1])) * 96 / Fraction(_PER_INCH[found[2]])


def has_negative_size(element: Element) -> bool:
    """SVG calls that an error, and draws nothing."""
    names = _SIZES.get(tag_of(element), ())
    return any(element.get(name) != "auto" and length(element, name) < 0 for name in names)


def figure_of(element: Element) -> Figure:
    def lengths(*names: str) -> list[Fraction]:
        return [length(element, name) for name in names]

    tag = tag_of(element)
    # Either radius stands in for the other.
    radii = [name for name in ("rx", "ry") if element.get(name, "auto") != "auto"] or ["rx"]
    if tag == "path":
        try:
            data = PathData("" if element.get("d") == "none" else element.get("d", ""))
        except InputError as error:
            raise InputError(f"its path data is not valid: {error}") from None
        return Figure(data.draw, data.seconds)
    if tag == "rect":
        box = lengths("x", "y", "width", "height", radii[0], radii[-1])
        return Figure(partial(_box, box), reading_seconds(10, 4 if box[-1] else 0))
    if tag in ("circle", "ellipse"):
        ellipse = lengths("cx", "cy", *(("r", "r") if tag == "circle" else (radii[0], radii[-1])))
        return Figure(partial(_ellipse, ellipse), reading_seconds(6, 4))
    flat = lengths("x1", "y1", "x2", "y2") if tag == "line" else transforms.numbers(element.get("points", ""))
    if len(flat) % 2:
        raise InputError("its points have an odd count of numbers")
    return Figure(partial(_lines, flat, tag == "polygon"), reading_seconds(len(flat) // 2, 0))


def _lines(flat: list[Fraction], closed: bool, builder: TableBuilder) -> None:
    for i, point in enumerate(zip(flat[::2], flat[1::2], strict=True)):
        (builder.curve if i else builder.move)(point)
    if flat and closed:
        builder.close()


def _ellipse(lengths: list[Fraction], builder: TableBuilder) -> None:
    x, y, rx, ry = lengths
    if rx > 0 and ry > 0:
        builder.move((x + rx, y))
        for end in (x, y + ry), (x - rx, y), (x, y - ry), (x + rx, y):
            builder.arc(rx, ry, 0, False, True, end)
        builder.close()


def _box(lengths: list[Fraction], builder: TableBuilder) -> None:
    x, y, width, height, rx, ry = lengths
    if width <= 0 or height <= 0:
        return
    rx, ry = (min(rx, width / 2), min(ry, height / 2)) if rx > 0 and ry > 0 else (Fraction(0), Fraction(0))
    right, bottom = x + width, y + height
    builder.move(here := (x + rx, y))
    for side_end, corner_end in (
        ((right - rx, y), (right, y + ry)),
        ((right, bottom - ry), (right - rx, bottom)),
        ((x + rx, bottom), (x, bottom - ry)),
        ((x, y + ry), (x + rx, y)),
    ):
        if side_end == here:
            builder.skip()
        else:
            builder.curve(side_end)
        if rx:
            builder.arc(rx, ry, 0, False, True, corner_end)
        here = corner_end
    builder.close()
