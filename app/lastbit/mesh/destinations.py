"""Where each of several fields goes, when one location and one order are asked for them all."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from lastbit.core.errors import InputError
from lastbit.core.fields import Field, Kind, Location, checked_order


class Destination(NamedTuple):
    location: Location
    order: int | None


def destinations(fields: Iterable[Field], location: str | None, order: int | None) -> list[Destination]:
    """A total exists only per element, and only a discontinuous field can have an order of its own."""
    order = checked_order(order, Location.ELEMENT_NODE, "target_order")
    places = [
        Location.parse(location if location and field.kind != Kind.TOTAL else field.location, "target_location")
        for field in fields
    ]
    if order is not None and places and Location.ELEMENT_NODE not in places:
        raise InputError(
            "goes only with results at 'element_node'; ask for that as the target location", "target_order"
        )
    return [Destination(place, order if place is Location.ELEMENT_NODE else None) for place in places]
