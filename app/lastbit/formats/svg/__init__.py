"""The outlines that an SVG file draws, as Bézier pieces."""

from lastbit.formats.svg.document import read_drawing

__all__ = ["read_drawing"]
