"""The CSS properties that decide whether and where an element is drawn."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

from lastbit.core.errors import InputError

_MOVING = ("transform", "transform-origin", "transform-box", "translate", "rotate", "scale", "offset", "offset-path")
_GEOMETRY = ("d", "x", "y", "cx", "cy", "r", "rx", "ry", "width", "height")
_CUTTING = ("clip-path", "mask", "mask-image")
_HIDING = ("display", "visibility")
_RULE = re.compile(rf"(?<![\w.#-])(?:{'|'.join(_MOVING + _GEOMETRY + _CUTTING + _HIDING)})\s*:", re.IGNORECASE)


def rules_that_matter(sheet: str) -> int:
    return len(_RULE.findall(sheet))


class Style:
    """One element's own: its `style` attribute, and under that its presentation attributes."""

    def __init__(self, element: Element) -> None:
        text = re.sub(r"/\*.*?\*/|!\s*important", "", element.get("style", "").lower(), flags=re.DOTALL)
        self._inline = dict(re.findall(r"([\w-]+)\s*:\s*([^;]*[^;\s])", text))
        self._element = element

    @property
    def is_displayed(self) -> bool:
        return self._get("display") != "none"

    @property
    def is_cut(self) -> bool:
        return any(self._get(name) not in ("", "none") for name in _CUTTING)

    def is_visible(self, inherited: bool) -> bool:
        return {"visible": True, "hidden": False, "collapse": False}.get(self._get("visibility"), inherited)

    def transform(self, is_shape: bool) -> str:
        """The attribute that is in force. Geometry that CSS would change is refused."""
        for name in _MOVING + (_GEOMETRY if is_shape else ()):
            given = self._get(name) if name in ("transform-origin", "transform-box") else self._inline.get(name)
            if given and (given != "none" or name in _GEOMETRY):
                raise InputError(f"the CSS property {name} is not supported; use SVG's own attributes")
        return "" if "transform" in self._inline else self._element.get("transform", "")

    def _get(self, name: str) -> str:
        return str(self._inline.get(name, self._element.get(name, "").strip().lower()))
