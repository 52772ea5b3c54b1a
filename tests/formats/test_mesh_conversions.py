"""Every format that is read, written in every format and read again, by lastbit and by Gmsh."""

import json
from pathlib import Path

import meshio
import numpy as np
import pytest

from gmsh_process import run_gmsh
from lastbit import Field, InputError, Mesh
from solver_decks import CELLS, POINTS, TEXTS

pytestmark = pytest.mark.usefixtures("silent_in_a_folder")

AWKWARD = Path(__file__).parents[1] / "data" / "meshes" / "awkward"
FILES = ("physical_groups_target.msh", "disc_mixed_tri6_quad9.msh", "partition_with_ghosts_1.msh", "time_series.msh")
FILES += ("disc_lagrange_quad16.vtu", "disc_quadratic_quad.vtu", "legacy_42_binary.vtk", "material_ids_int32.vtu")
INPUTS = (*FILES, *TEXTS, "m.xdmf", "m.med", "m.exo")
OUTPUTS = [("msh", version, binary) for version in ("2.2", "4.1") for binary in (False, True)]
OUTPUTS += [("vtu", "4.1", True), ("vtk", "4.1", False), ("vtk", "4.1", True)]


def given(name, rng):
    """The file's mesh, with a field of every sort beside its own."""
    if name in TEXTS:
        Path(name).write_text(TEXTS[name])
    elif name not in FILES:
        meshio.Mesh(POINTS, CELLS, {"u": POINTS @ [1, 2]}).write(name)
    mesh = Mesh.read(AWKWARD / name if name in FILES else name)
    order = mesh.order % 3 + 1
    fields = [
        Field("velocity", "node", rng.random((len(mesh.nodes), 2))),
        Field("mass", "element", rng.random(mesh.count), kind="total"),
        Field("id", "element", rng.integers(9, size=mesh.count, dtype=np.int32)),
        Field("jump", "element_node", rng.random(mesh.layout("element_node"))),
        Field("other order", "element_node", rng.random((*mesh.layout("element_node", order), 3)), order=order),
        *(Field(f"p@{i}", "element", rng.random(mesh.count), view="p", step=i, time=i / 3) for i in (0, 4)),
    ]
    return mesh.with_fields([*mesh.fields.values(), *fields])


def written(mesh, stem):
    for suffix, version, binary in OUTPUTS:
        mesh.write(path := f"{stem}-{version}-{binary}.{suffix}", version=version, binary=binary)
        yield path


def groups(mesh):
    """The corners of each group's cells, by its dimension and its name or number."""
    faces = [row[: kind.corners] for kind, rows in mesh.blocks for row in rows]
    others = [row[:2] for cells in mesh.source.others for row in cells.nodes]
    return {
        f"{group.dimension} {group.name or group.tag}": sorted(
            mesh.nodes[(faces if group.dimension == 2 else others)[i]].tolist() for i in group.members
        )
        for group in mesh.source.groups
    }


def essence(mesh):
    fields = {
        f.name: (f.location, f.kind, f.order, f.values.dtype, f.values.tolist(), f.step or 0, f.time or 0)
        for f in mesh.fields.values()
    }
    others = sorted(row for cells in mesh.source.others for row in cells.nodes.tolist())
    return mesh.nodes.tolist(), mesh.cells.tolist(), others, groups(mesh), fields


@pytest.mark.parametrize("name", INPUTS)
def test_nothing_is_lost(name, rng):
    mesh = given(name, rng)
    for path in written(mesh, "first"):
        again = Mesh.read(path)
        again.write(onward := "onward.vtu" if path.endswith("msh") else "onward.msh")
        for found in again, Mesh.read(onward):
            assert essence(found) == essence(mesh), path
            for tags in "node_tags", "element_tags":
                if (own := getattr(mesh.source, tags)).min() > 0:
                    assert getattr(found.source, tags).tolist() == own.tolist(), path


GROUPS_IN_GMSH = """
found, model = [], gmsh.model
for path in sys.argv[1:]:
    gmsh.clear()
    gmsh.logger.start()
    gmsh.open(path)
    groups = {}
    for dimension, tag in model.getPhysicalGroups():
        cells = groups.setdefault(f"{dimension} {model.getPhysicalName(dimension, tag) or tag}", [])
        for entity in model.getEntitiesForPhysicalGroup(dimension, tag):
            for kind, tags, nodes in zip(*model.mesh.getElements(dimension, entity)):
                corners = nodes.reshape(len(tags), -1)[:, : model.mesh.getElementProperties(kind)[5]]
                cells += [[model.mesh.getNode(node)[0][:2].tolist() for node in row] for row in corners]
        # Format 2.2 lists a cell once for each of its groups.
        cells[:] = sorted({repr(cell): cell for cell in cells}.values())
    views = {gmsh.view.option.getString(view, "Name"): view for view in gmsh.view.getTags()}
    time = gmsh.view.getModelData(views["p"], 4)[3]
    found.append([groups, time, [line for line in gmsh.logger.get() if line.startswith(("Warning", "Error"))]])
    gmsh.logger.stop()
print(json.dumps(found))
"""


def test_gmsh_sees_the_same_groups(rng):
    expected = {}
    for name in ("physical_groups_target.msh", "disc_lagrange_quad16.vtu", *TEXTS):
        mesh = given(name, rng)
        mesh.write("between.vtu")
        for path in [*written(mesh, name), *written(Mesh.read("between.vtu"), f"{name}-vtu")]:
            if path.endswith(".msh"):
                expected[path] = [groups(mesh), 4 / 3, []]
    assert dict(zip(expected, json.loads(run_gmsh(GROUPS_IN_GMSH, *expected)), strict=True)) == expected


@pytest.mark.parametrize("form", [*TEXTS, "bare deck", "legacy"])
def test_no_cut_gives_another_mesh_in_silence(form):
    Mesh(POINTS, CELLS[1][1], [Field("u", "node", POINTS[:, 0] / 8)], quadrilaterals=CELLS[0][1]).write("m.vtk")
    bare = TEXTS["abaqus"].partition("Plate\n")[2].partition("*Elset")[0]
    text = (TEXTS | {"bare deck": bare, "legacy": Path("m.vtk").read_text()})[form]
    Path("cut").write_text(text)
    whole = Mesh.read("cut")
    assert not whole.source.warnings
    for end in range(len(text)):
        Path("cut").write_text(text[:end])
        try:
            mesh = Mesh.read("cut")
        except InputError:
            continue
        if not mesh.source.warnings:
            assert essence(mesh)[:2] == essence(whole)[:2], text[:end]
            assert essence(mesh)[4].items() <= essence(whole)[4].items(), text[:end]
