"""The outlines that an SVG file draws, in its own user units. Nothing outside the file is ever opened."""

from __future__ import annotations

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from lastbit.core.errors import InputError, shortened
from lastbit.formats.svg import transforms
from lastbit.formats.svg.outline import ARC_ERROR, Outline, Piece
from lastbit.formats.svg.style import Style, rules_that_matter
from lastbit.formats.svg.transforms import Chain, Matrix

_SHAPES = ("path", "line", "polyline", "polygon", "rect", "circle", "ellipse")
_PER_INCH = {"": "96", "px": "96", "in": "1", "cm": "2.54", "mm": "25.4", "pt": "72", "pc": "6"}
_MOST_ELEMENTS = 1_000_000


def read_drawing(text: str) -> tuple[list[Piece], list[str]]:
    """The pieces of every outline, and warnings."""
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise InputError(f"is not valid XML: {error}") from None
    if _tag(root) != "svg":
        raise InputError("is XML, but not SVG")
    walk, visible = _Walk(root), Style(root).is_visible(True)
    try:
        for child in root:
            walk.visit(child, (), "", visible)
    except RecursionError:
        raise InputError("its groups nest too deeply, or a <use> refers to itself") from None
    warnings = [f"not read: {what} ({count})" for what, count in walk.unread.items()]
    if not walk.pieces:
        raise InputError("; ".join(["has no paths or shapes", *warnings]))
    if rounded := dict.fromkeys(piece.name for piece in walk.pieces if piece.approximate):
        warnings.append(
            f"arcs are not polynomial, so those of {shortened(', '.join(rounded), 80)} are approximated to "
            f"{ARC_ERROR:g} of their radius; their results are marked, and a tangency may be missed or doubled"
        )
    return walk.pieces, warnings


class _Walk:
    def __init__(self, root: Element) -> None:
        self.pieces: list[Piece] = []
        self.unread: Counter[str] = Counter()
        self._by_id = {element.get("id"): element for element in reversed(list(root.iter()))}
        self._visits = 0
        counts: defaultdict[str, Iterator[int]] = defaultdict(lambda: itertools.count(1))
        self._numbers = {element: next(counts[_tag(element)]) for element in root.iter()}
        self._names: set[str] = set()
        sheets = "".join(element.text or "" for element in root.iter() if _tag(element) == "style")
        if rules := rules_that_matter(sheets):
            self.unread["style sheet rules that move, cut or hide shapes"] = rules

    def visit(self, element: Element, chain: Chain, prefix: str, visible: bool, used: bool = False) -> None:
        tag, style = _tag(element), Style(element)
        self._visits += 1
        if self._visits > _MOST_ELEMENTS:
            raise InputError(f"draws more than {_MOST_ELEMENTS:,} elements")
        visible = style.is_visible(visible)
        if not style.is_displayed or (tag in _SHAPES and not visible):
            return
        viewport = tag == "svg" or (tag == "symbol" and used)
        if tag in ("text", "flowRoot", "image", "foreignObject") or (viewport and element.get("viewBox")):
            self.unread[f"<{tag}>{' with its own viewBox' if viewport else ''}"] += 1
            return
        if not viewport and tag not in (*_SHAPES, "g", "a", "switch", "use"):
            return
        if tag == "rect" and element.get("width") == element.get("height") == "100%":
            self.unread["a background of 100% by 100%"] += 1
            return
        name = prefix + (element.get("id") or f"{tag}[{self._numbers[element]}]")
        try:
            chain += transforms.parse(style.transform(tag in _SHAPES))
            if viewport or tag == "use":
                chain += (Matrix(e=_length(element, "x"), f=_length(element, "y")),)
            if style.is_cut:
                self.unread["clipping and masks, so whole outlines count"] += 1
            if tag in _SHAPES:
                self._shape(element, name, chain)
                return
        except InputError as error:
            raise InputError(f"{shortened(name)}: {error}") from None
        if tag == "use":
            link = element.get("href") or element.get("{http://www.w3.org/1999/xlink}href") or ""
            if link.startswith("#") and link[1:] in self._by_id:
                self.visit(self._by_id[link[1:]], chain, f"{name}/", visible, used=True)
            else:
                self.unread["<use> of something outside the file"] += 1
            return
        for child in element:
            self.visit(child, chain, prefix, visible)
            # A switch draws its first child that lastbit can.
            if tag == "switch" and _tag(child) in (*_SHAPES, "g", "use"):
                break

    def _shape(self, element: Element, name: str, chain: Chain) -> None:
        unique, copy = name, 1
        while unique in self._names:
            copy += 1
            unique = f"{name}#{copy}"
        self._names.add(unique)
        # A flattening transform turns drawing off.
        if all(m.a * m.d != m.b * m.c for m in chain):
            outline = Outline(unique, chain)
            _trace(element, outline)
            self.pieces += outline.pieces


def _tag(element: Element) -> str:
    return element.tag.removeprefix("{http://www.w3.org/2000/svg}")


def _length(element: Element, name: str) -> Fraction:
    text = element.get(name, "0").strip()
    found = re.fullmatch(rf"({transforms.NUMBER})(\w*)", text)
    if not found or found[2] not in _PER_INCH:
        raise InputError(f"{name}='{shortened(text)}' is not a length in user units, or in px, in, cm, mm, pt or pc")
    return transforms.written(float(found[1])) * 96 / Fraction(_PER_INCH[found[2]])


def _trace(element: Element, outline: Outline) -> None:
    def lengths(*names: str) -> list[Fraction]:
        return [_length(element, name) for name in names]

    tag = _tag(element)
    # Either radius stands in for the other.
    radii = [name for name in ("rx", "ry") if element.get(name, "auto") != "auto"] or ["rx"]
    if tag == "path":
        outline.trace("" if element.get("d") == "none" else element.get("d", ""))
    elif tag == "rect":
        x, y, width, height, rx, ry = lengths("x", "y", "width", "height", radii[0], radii[-1])
        if width > 0 and height > 0:
            _rounded_box(outline, x, y, width, height, min(rx, width / 2), min(ry, height / 2))
    elif tag in ("circle", "ellipse"):
        x, y, rx, ry = lengths("cx", "cy", *(("r", "r") if tag == "circle" else (radii[0], radii[-1])))
        if rx > 0 and ry > 0:
            outline.move((x + rx, y))
            for end in (x, y + ry), (x - rx, y), (x, y - ry), (x + rx, y):
                outline.arc(rx, ry, 0, False, True, end)
    else:
        flat = lengths("x1", "y1", "x2", "y2") if tag == "line" else transforms.numbers(element.get("points", ""))
        if len(flat) % 2:
            raise InputError("its points have an odd count of numbers")
        for i in range(0, len(flat), 2):
            (outline.line if i else outline.move)(flat[i : i + 2])
        if flat and tag == "polygon":
            outline.closed()


def _rounded_box(
    outline: Outline, x: Fraction, y: Fraction, width: Fraction, height: Fraction, rx: Fraction, ry: Fraction
) -> None:
    if rx <= 0 or ry <= 0:
        rx = ry = Fraction(0)
    right, bottom = x + width, y + height
    outline.move((x + rx, y))
    for side_end, corner_end in (
        ((right - rx, y), (right, y + ry)),
        ((right, bottom - ry), (right - rx, bottom)),
        ((x + rx, bottom), (x, bottom - ry)),
        ((x, y + ry), (x + rx, y)),
    ):
        outline.line(side_end)
        if rx:
            outline.arc(rx, ry, 0, False, True, corner_end)
