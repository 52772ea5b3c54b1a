"""Reads Gmsh's formats 2.2 and 4.1."""

from __future__ import annotations

from typing import TypeVar

from lastbit.core.errors import InputError, shortened
from lastbit.formats.meshes import msh_sections
from lastbit.formats.meshes.contents import Contents
from lastbit.formats.meshes.msh_fields import gathered
from lastbit.formats.meshes.msh_numbering import Numbering
from lastbit.formats.meshes.msh_schemes import Scheme, read_scheme
from lastbit.formats.meshes.msh_sections import Elements, Nodes
from lastbit.formats.meshes.msh_stream import Stream
from lastbit.formats.meshes.msh_views import LOCATIONS, read_part, unquoted

Section = TypeVar("Section", Nodes, Elements)

_MAJOR_VERSIONS = {"2": 2, "2.0": 2, "2.1": 2, "2.2": 2, "4.1": 4}


def read(data: bytes) -> Contents:
    stream = Stream(data)
    major, grouped = 0, False
    nodes: Nodes | None = None
    elements: Elements | None = None
    schemes: dict[str, Scheme | None] = {}
    parts = []
    for section in stream.sections():
        if section == "MeshFormat":
            major = _read_format(stream)
        elif major == 4 and section == "Entities":
            grouped = msh_sections.has_physical_groups(stream)
        elif major and section in ("Nodes", "ParametricNodes"):
            nodes = _only(nodes, (msh_sections.nodes_2 if major == 2 else msh_sections.nodes_4)(stream))
        elif major and section == "Elements":
            elements = _only(elements, (msh_sections.elements_2 if major == 2 else msh_sections.elements_4)(stream))
        elif section == "InterpolationScheme":
            name = unquoted(stream.line())
            schemes[name] = read_scheme(stream)
        elif section in LOCATIONS:
            parts.append(read_part(stream, schemes))
        else:
            stream.skip()
    if nodes is None or elements is None:
        raise InputError(f"is truncated or holds no mesh: it has no ${'Nodes' if nodes is None else 'Elements'}")
    if stream.section == "InterpolationScheme":
        raise InputError("is truncated: no view follows its $InterpolationScheme")
    numbering = Numbering(nodes, elements, grouped)
    return Contents(nodes.points, numbering.elements, nodes.tags, numbering.element_tags, gathered(parts, numbering))


def _read_format(stream: Stream) -> int:
    words = stream.line().split()
    if len(words) != 3 or words[1] not in ("0", "1"):
        raise InputError(f"$MeshFormat has '{shortened(' '.join(words))}' where a line like '4.1 0 8' belongs")
    if words[0] not in _MAJOR_VERSIONS:
        version = "4.0" if words[0] == "4" else shortened(words[0])
        raise InputError(f"is in Gmsh's format {version}, which is not supported; save it as 4.1 or 2.2")
    stream.binary_types = None
    if words[1] == "1":
        stream.start_binary(words[2])
    return _MAJOR_VERSIONS[words[0]]


def _only(earlier: Section | None, later: Section) -> Section:
    # Gmsh repeats the mesh with each view that it appends to a file.
    if earlier is not None and any(a.tobytes() != b.tobytes() for a, b in zip(earlier, later, strict=True)):
        raise InputError(f"holds more than one mesh: its sections ${type(later).__name__} differ")
    return later
