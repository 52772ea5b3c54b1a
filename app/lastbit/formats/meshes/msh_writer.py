"""Writes Gmsh's formats 2.2 and 4.1."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from lastbit.core.arrays import Doubles, Indices
from lastbit.formats.meshes import msh_model
from lastbit.formats.meshes.contents import Writable, in_space
from lastbit.formats.meshes.msh_layout import Layout
from lastbit.formats.meshes.msh_output import DOUBLE, INT, SIZE, Output
from lastbit.formats.meshes.msh_parts import parts_of
from lastbit.formats.meshes.msh_reader import Details
from lastbit.formats.meshes.msh_rebuild import rebuilt
from lastbit.formats.meshes.msh_views import write_part


def write(mesh: Writable, path: Path, version: str, binary: bool) -> None:
    major, points = int(version[0]), in_space(mesh.nodes, mesh.source)
    details = mesh.source.details if mesh.source and isinstance(mesh.source.details, Details) else None
    cell_tags: Indices | None = None
    if details and details.layout.major == major and not details.numbering.shared_tags().size:
        layout = details.layout
    else:
        layout, cell_tags = rebuilt(mesh, points, major)
    with path.open("wb") as file:
        output = Output(file, binary)
        with output.section("MeshFormat"):
            output.lines(f"{version} {1 if binary else 0} 8")
            if binary:
                output.row((INT, [1]))
        msh_model.write_names(output, layout)
        (_mesh_2 if major == 2 else _mesh_4)(output, layout, points)
        msh_model.write_links(output, layout)
        msh_model.write_ghosts(output, layout)
        _verbatim(output, layout)
        for part in parts_of(mesh, details, layout.node_tags, cell_tags):
            write_part(output, part)


def _mesh_2(output: Output, layout: Layout, points: Doubles) -> None:
    with output.section("Nodes"):
        output.lines(len(points))
        output.table(len(points), (INT, layout.node_tags[:, None]), (DOUBLE, points))
    with output.section("Elements"):
        output.lines(sum(len(block.tags) for block in layout.blocks))
        for kind, tags, nodes, labels in layout.blocks:
            # In binary, the type and the number of labels are given once.
            if output.binary:
                output.row((INT, [kind, *labels.shape]))
            head = [] if output.binary else [kind, labels.shape[1]]
            output.table(len(tags), (INT, tags[:, None]), (INT, head), (INT, labels), (INT, nodes))


def _mesh_4(output: Output, layout: Layout, points: Doubles) -> None:
    msh_model.write_entities(output, layout)
    with output.section("Nodes"):
        tags, start = layout.node_tags, 0
        output.row((SIZE, [len(layout.node_blocks), len(tags), tags.min(), tags.max()]))
        for entity, parametric, parameters in layout.node_blocks:
            own = slice(start, start := start + len(parameters))
            output.row((INT, [*entity, parametric]), (SIZE, [len(parameters)]))
            output.table(len(parameters), (SIZE, tags[own, None]))
            output.table(len(parameters), (DOUBLE, points[own]), (DOUBLE, parameters))
    with output.section("Elements"):
        tags = np.concatenate([block.tags for block in layout.blocks])
        output.row((SIZE, [len(layout.blocks), len(tags), tags.min(), tags.max()]))
        for block in layout.blocks:
            output.row((INT, [block.dimension, block.labels[0, 1], block.type]), (SIZE, [len(block.tags)]))
            output.table(len(block.tags), (SIZE, block.tags[:, None]), (SIZE, block.nodes))


def _verbatim(output: Output, layout: Layout) -> None:
    """Sections that are not understood cannot be converted. Gmsh's own among them are binary in a binary file."""
    for name, body, major, encoding in dict.fromkeys(layout.verbatim):
        unchanged = (major, encoding) == (layout.major, SIZE if output.binary else "")
        if unchanged or not (encoding or name in ("Parametrizations", "Entities")):
            with output.section(name, always_text=True):
                output.file.write(body)
