"""The names of fields in files."""

from __future__ import annotations

from collections.abc import Iterable

from lastbit.core.errors import InputError, shortened

# In a VTU file with discontinuous fields: each point's node, and the start of the name that marks such a field.
NODE_OF_POINT = "lastbit:node"
DISCONTINUOUS = "lastbit:element_node:"
# Gmsh reads a name into a buffer of 256 bytes, with its quotes and the end of its line.
_LONGEST_IN_GMSH = 250

_VTK_ARRAYS = (
    "vtkGhostType",
    "vtkOriginalCellIds",
    "vtkOriginalPointIds",
    "vtkValidPointMask",
    "vtkGhostLevels",
    "HigherOrderDegrees",
)


def is_bookkeeping(name: str) -> bool:
    return name.startswith(("gmsh:", "lastbit:")) or name in _VTK_ARRAYS


def field_error(name: object, message: str) -> InputError:
    return InputError(f"field '{shortened(name)}' {message}")


def check_writable(name: object) -> None:
    """Refuse a name that no format would give back."""
    if not isinstance(name, str) or not name:
        raise field_error(name, "needs a name that is text and not empty")
    if is_bookkeeping(name):
        raise field_error(name, "has a name that is reserved for bookkeeping; rename it")
    if any("\ud800" <= character <= "\udfff" for character in name):
        raise field_error(name, "has a name that is not valid Unicode")


def unfit_for_gmsh(name: str) -> str:
    """Why a .msh file cannot hold the name of a field or a group, or nothing."""
    if any(character in '"\n\r\0' for character in name):
        return "has a double quote, line break or NUL in its name, which .msh cannot hold"
    if len(name.encode()) > _LONGEST_IN_GMSH:
        return f"has a name longer than the {_LONGEST_IN_GMSH} bytes that Gmsh reads"
    return ""


def distinct(names: Iterable[str]) -> list[str]:
    """The same names, with `#2`, `#3` and so on after those that repeat."""
    wanted = [name or "unnamed" for name in names]
    taken = set(wanted)
    last: dict[str, int] = {}
    result = []
    for name in wanted:
        chosen = name
        while name in last and chosen in taken:
            last[name] += 1
            chosen = f"{name}#{last[name]}"
        last.setdefault(name, 1)
        taken.add(chosen)
        result.append(chosen)
    return result
