"""The outlines that an SVG file draws, in its own user units. Nothing outside the file is ever opened."""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from lastbit.core import segments
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, prefixed, shortened
from lastbit.formats.svg import transforms
from lastbit.formats.svg.basic_shapes import SHAPES, Figure, figure_of, has_negative_size, length, tag_of
from lastbit.formats.svg.fills import Fill, Fills
from lastbit.formats.svg.path_data import check_reading_time
from lastbit.formats.svg.style import Style, rules_that_matter
from lastbit.formats.svg.table_builder import TableBuilder
from lastbit.formats.svg.transforms import Chain, Matrix

_MOST_ELEMENTS = 1_000_000


class Rows(NamedTuple):
    table: Doubles
    #: For each row, which of the element's segments, as written and counted from 0, it is or is a part of.
    sources: list[int]


@dataclass(eq=False)
class SvgPath:
    """A path or a basic shape where it is drawn. If it is filled, each contour that encloses anything is closed."""

    name: str
    fill: Fill
    chain: Chain
    figure: Figure
    _rows: dict[int, Rows] = field(default_factory=dict, repr=False)

    @property
    def filled(self) -> bool:
        return self.fill.paint.lower() not in ("none", "transparent")

    @property
    def table(self) -> Doubles:
        return self.rows().table

    def rows(self, outer: int = 0) -> Rows:
        """Under all but the `outer` outermost transforms, whose rounding could undo a tangency."""
        if outer not in self._rows:
            with prefixed(shortened(self.name)):
                builder = TableBuilder(transforms.composed(self.chain[outer:]), closes=self.filled)
                self.figure.draw(builder)
                self._rows[outer] = Rows(builder.table(), builder.sources)
        return self._rows[outer]


class Drawing(NamedTuple):
    #: In the order in which they are drawn. Each has a segment at least.
    paths: list[SvgPath]
    warnings: list[str]
    #: The attributes of the root that say where user units lie on the page.
    page: dict[str, str]


def read_svg_paths(text: str) -> Drawing:
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise InputError(f"is not valid XML: {error}") from None
    if tag_of(root) != "svg":
        raise InputError(f"is XML, but not SVG: its root is <{shortened(tag_of(root))}>, not <svg>")
    walk = _Walk(root)
    inherited = _Inherited((), "", Style(root).is_visible(True), walk.fills.of(root, Fill()))
    try:
        for child in root:
            walk.visit(child, inherited)
    except RecursionError:
        raise InputError("its groups nest too deeply, or a <use> refers to itself") from None
    warnings = [f"not read: {what} ({count})" for what, count in walk.unread.items()]
    for count in itertools.accumulate(len(path.table) for path in walk.paths):
        segments.check_segments(count)
    paths = [path for path in walk.paths if len(path.table)]
    if not paths:
        raise InputError("; ".join(["has no paths or shapes", *warnings]))
    names = ("width", "height", "viewBox", "preserveAspectRatio")
    return Drawing(paths, warnings, {name: root.attrib[name] for name in names if name in root.attrib})


class _Inherited(NamedTuple):
    chain: Chain
    prefix: str
    visible: bool
    fill: Fill


class _Walk:
    def __init__(self, root: Element) -> None:
        self.paths: list[SvgPath] = []
        self.unread: Counter[str] = Counter()
        self._by_id = {element.get("id"): element for element in reversed(list(root.iter()))}
        self._visits, self._seconds = 0, 0.0
        counts: defaultdict[str, Iterator[int]] = defaultdict(lambda: itertools.count(1))
        self._numbers = {element: next(counts[tag_of(element)]) for element in root.iter()}
        self._names: Counter[str] = Counter()
        self._figures: dict[Element, Figure] = {}
        sheets = "".join(element.text or "" for element in root.iter() if tag_of(element) == "style")
        self.fills = Fills(sheets)
        if rules := rules_that_matter(sheets):
            self.unread["style sheet rules that move, cut or hide shapes"] = rules
        if self.fills.unread:
            self.unread["style sheet rules that fill shapes by more than their tag, class and id"] = self.fills.unread

    def visit(self, element: Element, outer: _Inherited, used: bool = False) -> None:
        tag, style = tag_of(element), Style(element)
        self._visits += 1
        if self._visits > _MOST_ELEMENTS:
            raise InputError(f"draws more than {_MOST_ELEMENTS:,} elements")
        visible = style.is_visible(outer.visible)
        if not style.is_displayed or (tag in SHAPES and not visible):
            return
        viewport = tag == "svg" or (tag == "symbol" and used)
        if tag in ("text", "flowRoot", "image", "foreignObject") or (viewport and element.get("viewBox")):
            self.unread[f"<{tag}>{' with its own viewBox' if viewport else ''}"] += 1
            return
        if not viewport and tag not in (*SHAPES, "g", "a", "switch", "use"):
            return
        if tag == "rect" and element.get("width") == element.get("height") == "100%":
            self.unread["a background of 100% by 100%"] += 1
            return
        name = outer.prefix + (element.get("id") or f"{tag}[{self._numbers[element]}]")
        with prefixed(shortened(name)):
            chain = outer.chain + transforms.parse(style.transform(tag in SHAPES))
            if viewport or tag == "use":
                chain += (Matrix(e=length(element, "x"), f=length(element, "y")),)
            if style.is_cut:
                self.unread["clipping and masks, so whole outlines count"] += 1
            inner = _Inherited(chain, outer.prefix, visible, self.fills.of(element, outer.fill))
            if tag in SHAPES:
                self._shape(element, name, inner)
                return
        if tag == "use":
            link = element.get("href") or element.get("{http://www.w3.org/1999/xlink}href") or ""
            if link.startswith("#") and link[1:] in self._by_id:
                self.visit(self._by_id[link[1:]], inner._replace(prefix=f"{name}/"), used=True)
            else:
                self.unread["<use> of something outside the file"] += 1
            return
        for child in element:
            self.visit(child, inner)
            # A switch draws its first child that lastbit can.
            if tag == "switch" and tag_of(child) in (*SHAPES, "g", "use"):
                break

    def _shape(self, element: Element, name: str, state: _Inherited) -> None:
        while self._names[name]:
            self._names[name] += 1
            name = f"{name}#{self._names[name]}"
        self._names[name] = 1
        # A flattening transform turns drawing off.
        if all(m.a * m.d != m.b * m.c for m in state.chain):
            if has_negative_size(element):
                self.unread["shapes with a negative size"] += 1
            if element not in self._figures:
                self._figures[element] = figure_of(element)
            figure = self._figures[element]
            self._seconds += figure.seconds * (1 + len(state.chain) / 2) + 2e-5 * (1 + len(state.chain))
            check_reading_time(self._seconds, "the drawing")
            fill = state.fill._replace(paint="none") if tag_of(element) == "line" else state.fill
            self.paths.append(SvgPath(name, fill, state.chain, figure))
