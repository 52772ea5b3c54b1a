"""Values on a mesh."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles, check_finite, doubles
from lastbit.core.enums import Name
from lastbit.core.errors import InputError


class Location(Name):
    """`node` is continuous, `element_node` discontinuous, and `element` constant on each element."""

    NODE = "node"
    ELEMENT_NODE = "element_node"
    ELEMENT = "element"


@dataclass(frozen=True, eq=False)
class Field:
    """`values[node]`, `values[element, node of it]` or `values[element]`; a vector's components are one more axis."""

    name: str
    location: str
    values: Any


def shaped_values(values: ArrayLike, layout: tuple[int, ...], location: Location) -> Doubles:
    """Finite values with the axes of `layout`, from an array that has them already or has them flattened."""
    array = doubles(values, "values")
    count = layout[0] * (layout[1] if len(layout) == 2 else 1)
    if array.shape[: len(layout)] != layout and array.shape[:1] == (count,):
        array = array.reshape(*layout, *array.shape[1:])
    if array.shape[: len(layout)] != layout or array.ndim > len(layout) + 1 or not array.size:
        given = f"{array.size:,}" if array.ndim == 1 else f"an array of shape {array.shape}"
        raise InputError(f"a field at '{location}' on this mesh has {count:,} values, not {given}", "values")
    check_finite(array, "values")
    return array
