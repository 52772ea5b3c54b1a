"""Values on a mesh."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles, check_finite, doubles, whole_number
from lastbit.core.enums import Name
from lastbit.core.errors import InputError, shortened


class Location(Name):
    """`node` is continuous, `element_node` discontinuous, and `element` constant on each element."""

    NODE = "node"
    ELEMENT_NODE = "element_node"
    ELEMENT = "element"


class Kind(Name):
    """A `density` keeps its integral, a `total` per element its sum, and a `label` is never averaged."""

    DENSITY = "density"
    TOTAL = "total"
    LABEL = "label"


@dataclass(frozen=True, eq=False)
class Field:
    """Values on a mesh, under a `name`.

    By their `location`, "node", "element_node" or "element", they are `values[node]`, `values[element, node of it]` or
    `values[element]`; a vector's components are one more axis. A field of a time series has a `step` and a `time`.

    >>> heat = Field("heat", "node", [20, 30, 40])
    >>> Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]], [heat]).fields["heat"].values.tolist()
    [20.0, 30.0, 40.0]
    """

    name: str
    location: str
    values: Any
    _: KW_ONLY
    #: By default a density, or a label if the values are an array of integers.
    kind: str | None = None
    #: Of a field at `element_node`, where it is not the geometry's.
    order: int | None = None
    #: The steps of a time series share a view.
    view: str | None = None
    step: int | None = None
    time: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class FlawedField(Field):
    """A file's field that is not finite or covers only part of the mesh. It can be written again, but not moved."""

    #: What is wrong, in the file's own tags. A value that the file lacks is NaN.
    flaw: str
    file: str = ""


def check_sound(field: Field) -> None:
    """Refuse a flawed field, unless its values have been replaced by finite ones."""
    if isinstance(field, FlawedField) and not np.isfinite(field.values).all():
        raise InputError(f"{field.file}{': ' if field.file else ''}field '{shortened(field.name)}' {field.flaw}")


def checked_order(order: Any, location: Location, name: str) -> int | None:
    if order is None:
        return None
    if whole_number(order, name, 1) > 3:
        raise InputError("must be 1, 2 or 3", name)
    if location is not Location.ELEMENT_NODE:
        raise InputError(f"goes only with a field at 'element_node', not at '{location}'", name)
    return int(order)


def holds_integers(values: Any) -> bool:
    """A list of whole numbers is how people write any field; only an array's own type says more."""
    return isinstance(values, np.ndarray) and values.dtype.kind in "iu"


def shaped_values(values: ArrayLike, layout: tuple[int, ...], location: Location, *, finite: bool = True) -> Doubles:
    """Values with the axes of `layout`, from an array that has them already or has them flattened."""
    array = doubles(values, "values")
    count = layout[0] * (layout[1] if len(layout) == 2 else 1)
    if array.shape[: len(layout)] != layout and array.shape[:1] == (count,):
        array = array.reshape(*layout, *array.shape[1:])
    if array.shape[: len(layout)] != layout or array.ndim > len(layout) + 1 or not array.size:
        given = f"{array.size:,}" if array.ndim == 1 else f"an array of shape {array.shape}"
        raise InputError(f"a field at '{location}' on this mesh has {count:,} values, not {given}", "values")
    if finite:
        check_finite(array, "values")
    return array
