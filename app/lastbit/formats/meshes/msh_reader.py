"""Reads Gmsh's formats 2.2 and 4.1."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Field
from lastbit.formats.meshes import msh_model, msh_sections
from lastbit.formats.meshes.contents import Contents, no_cells
from lastbit.formats.meshes.msh_fields import gathered
from lastbit.formats.meshes.msh_layout import QUADRILATERALS, TRIANGLES, Block, Layout, Verbatim
from lastbit.formats.meshes.msh_numbering import Numbering
from lastbit.formats.meshes.msh_schemes import Scheme, read_scheme
from lastbit.formats.meshes.msh_stream import Stream
from lastbit.formats.meshes.msh_views import LOCATIONS, Part, read_part
from lastbit.formats.meshes.naming import is_bookkeeping

_MAJOR_VERSIONS = {2.0: 2, 2.1: 2, 2.2: 2, 4.1: 4}
_OF_BOTH = {"PhysicalNames": msh_model.read_names, "Periodic": msh_model.read_links}
_OF_FORMAT_4 = {
    "Entities": msh_model.read_entities,
    "PartitionedEntities": msh_model.read_entities,
    "GhostElements": msh_model.read_ghosts,
}
_MODEL_READERS = {0: {}, 2: _OF_BOTH, 4: _OF_BOTH | _OF_FORMAT_4}


@dataclass(frozen=True, eq=False)
class Details:
    """What it takes to write the file again as it came."""

    layout: Layout
    numbering: Numbering
    #: By name, each field as it was read, and the sections that it was read from.
    fields: dict[str, tuple[Field, list[Part]]]
    bookkeeping: list[Part]


def read(data: bytes) -> Contents:
    layout, points, parts = _sections(Stream(data))
    _drop_ghosts(layout)
    numbering = Numbering(layout)
    fields = gathered([part for part in parts if not is_bookkeeping(part.name)], numbering)
    bookkeeping = [part for part in parts if is_bookkeeping(part.name)]
    triangles, quadrilaterals = (
        next((shape.cells.nodes for shape in numbering.surfaces if shape.type in types), no_cells(width))
        for types, width in ((TRIANGLES, 3), (QUADRILATERALS, 4))
    )
    return Contents(
        points,
        triangles,
        layout.node_tags,
        numbering.cell_tags[: numbering.count],
        [field for field, _ in fields],
        quadrilaterals=quadrilaterals,
        others=tuple(shape.cells for shape in numbering.shapes if shape.cells.dimension < 2),
        groups=numbering.groups,
        details=Details(layout, numbering, {field.name: (field, own) for field, own in fields}, bookkeeping),
    )


def _sections(stream: Stream) -> tuple[Layout, Doubles, list[Part]]:
    layout, parts = Layout(), []
    points: Doubles | None = None
    schemes: dict[str, Scheme] = {}
    seen: dict[str, list[np.ndarray]] = {}
    for section in stream.sections():
        if section == "MeshFormat":
            layout.major = _read_format(stream)
        elif reader := _MODEL_READERS[layout.major].get(section):
            reader(stream, layout)
        elif layout.major and section in ("Nodes", "ParametricNodes"):
            nodes = (msh_sections.nodes_2 if layout.major == 2 else msh_sections.nodes_4)(stream)
            layout.node_tags, points, layout.node_blocks = nodes
            _check_same(seen, "Nodes", [nodes.tags, nodes.points])
        elif layout.major and section == "Elements":
            layout.blocks = (msh_sections.elements_2 if layout.major == 2 else msh_sections.elements_4)(stream)
            _check_same(seen, "Elements", [array for block in layout.blocks for array in (block.tags, block.nodes)])
        elif section == "InterpolationScheme":
            scheme = read_scheme(stream)
            schemes[scheme.name] = scheme
        elif section in LOCATIONS:
            parts.append(read_part(stream, schemes))
        else:
            encoding = stream.binary_types["size"].str if stream.binary_types else ""
            layout.verbatim.append(Verbatim(section, stream.skip(), layout.major, encoding))
    if points is None or "Elements" not in seen:
        raise InputError(f"is truncated or holds no mesh: it has no ${'Nodes' if points is None else 'Elements'}")
    if stream.section == "InterpolationScheme":
        raise InputError("is truncated: no view follows its $InterpolationScheme")
    return layout, points, parts


def _read_format(stream: Stream) -> int:
    words = stream.line().split()
    if len(words) != 3 or words[1] not in ("0", "1"):
        raise InputError(f"$MeshFormat has '{shortened(' '.join(words))}' where a line like '4.1 0 8' belongs")
    version = float(words[0]) if re.fullmatch(r"[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?", words[0]) else 0.0
    # Some programs print the number from single precision.
    if (major := _MAJOR_VERSIONS.get(round(version, 5))) is None:
        shown = "4.0" if version == 4 else shortened(words[0])
        raise InputError(f"is in Gmsh's format {shown}, which is not supported; save it as 4.1 or 2.2")
    stream.binary_types = None
    if words[1] == "1":
        stream.start_binary(words[2])
    return major


def _check_same(seen: dict[str, list[np.ndarray]], section: str, arrays: list[np.ndarray]) -> None:
    # Gmsh repeats the mesh with each view that it appends to a file.
    earlier = seen.setdefault(section, arrays)
    if earlier is not arrays and [a.tobytes() for a in earlier] != [a.tobytes() for a in arrays]:
        raise InputError(f"holds more than one mesh: its sections ${section} differ")


def _drop_ghosts(layout: Layout) -> None:
    """A partition's own file lists its copies of other partitions' elements on a ghost entity."""

    def is_ghost(block: Block) -> bool:
        return block.dimension == 2 and block.label(1)[0] in layout.ghost_entities[:, 0]

    if dropped := [block.tags for block in layout.blocks if is_ghost(block)]:
        layout.blocks = [block for block in layout.blocks if not is_ghost(block)]
        tags = np.concatenate(dropped)
        layout.ghosts = [[column[~np.isin(run[0][:, 0], tags)] for column in run] for run in layout.ghosts]
