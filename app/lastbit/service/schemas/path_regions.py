"""Requests and replies of the routes for what paths enclose: winding numbers and booleans."""

from __future__ import annotations

from typing import Annotated

from lastbit.geometry.booleans import FillRule, Operation
from lastbit.service.schemas.common import ListOf, Model, NonEmpty, Number, Option, PairOf, Reply, example, lenient

_SQUARE = "M0 0H4V4H0Z"
_DISC = "M6 4A2 2 0 0 1 2 4A2 2 0 0 1 6 4Z"


class WindingRequest(Model):
    """A path, and the points to place."""

    model_config = example(path=_SQUARE, points=[[1, 1], [4, 2], [5, 5]])
    path: str
    """SVG path data. An open contour is closed by a line."""
    points: ListOf[PairOf[Number]]
    """Each is `[x, y]`."""


class WindingNumbers(Reply):
    winding_numbers: list[int]
    """How often the path goes round each point, exactly. A turn from the x axis towards the y axis counts as +1."""
    on_path: list[bool]
    """Whether the point lies exactly on the path, where its winding number is given as 0."""


class CombineRequest(Model):
    """Paths, and how to combine the regions that they fill."""

    model_config = example(paths=[_SQUARE, _DISC], operation="difference")
    paths: NonEmpty[str]
    """Each is SVG path data. An open contour is closed by a line."""
    operation: Annotated[Option[Operation], lenient(Operation)] = None
    """`difference` is the first path less all the others. Default: `union`, which of one path removes its overlaps."""
    fill_rule: Annotated[Option[FillRule], lenient(FillRule)] = None
    """Which points each path fills. Default: `nonzero`."""
    tolerance: Option[Number] = None
    """Also close cracks and drop slivers that are narrower than this. Default: 0."""


class CombinedPath(Reply):
    path: str
    """SVG path data that winds once round each point inside, and not round any other. Empty if nothing is left."""
    area: float
    """The area of `path`."""
