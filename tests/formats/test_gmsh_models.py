"""A Gmsh file goes through lastbit with its model and its views, as Gmsh itself sees them."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from gmsh_process import run_gmsh
from lastbit import Field, InputError, Mesh, Transfer
from lastbit.formats.meshes.source import Cells, Group, Source
from sample_meshes import GMSH_FORMATS

pytestmark = pytest.mark.usefixtures("silent_in_a_folder")

FORMATS = [(version, binary) for _, version, binary in GMSH_FORMATS]

# The unit square: triangles on the left, quadrilaterals on the right, periodic in x, with overlapping groups.
MAKE = """
import os
os.chdir(sys.argv[1])
geo, mesh, option = gmsh.model.geo, gmsh.model.mesh, gmsh.option.setNumber
gmsh.model.add("m")
for x, y in (0, 0), (0.5, 0), (1, 0), (1, 1), (0.5, 1), (0, 1):
    geo.addPoint(x, y, 2.5, 0.5)
for ends in (1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (1, 6), (2, 5):
    geo.addLine(*ends)
for loop in [1, 7, 5, -6], [2, 3, 4, -7]:
    geo.addPlaneSurface([geo.addCurveLoop(loop)])
geo.synchronize()
for group in [
    (0, [1], 4, "anchor"), (1, [6], 1, "inlet"), (1, [3], 2, ""), (1, [1, 2, 4, 5, 6], 3, "a wall é"),
    (2, [1], 10, "steel"), (2, [2], 20, "copper"), (2, [1, 2], 30, "all"),
]:
    gmsh.model.addPhysicalGroup(*group)
mesh.setPeriodic(1, [3], [6], [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])
mesh.setRecombine(2, 2)
mesh.generate(2)
option("Mesh.SaveParametric", 1)
for order, incomplete in (1, 0), (3, 0), (2, 1), (2, 0):
    option("Mesh.SecondOrderIncomplete", incomplete)
    mesh.setOrder(1)
    mesh.setOrder(order)
    gmsh.write(f"order-{order}-{incomplete}.msh")
option("Mesh.SaveParametric", 0)
tags = mesh.getNodes()[0]
mesh.renumberNodes(tags, 5000 - 7 * tags)
tags, points, _ = mesh.getNodes()
series = gmsh.view.add("T")
for step, time in enumerate([0, 0.25, 1.5]):
    gmsh.view.addModelData(series, step, "m", "NodeData", tags, [[300 + time * x] for x in points[::3]], time)
for version in 2.2, 4.1:
    for binary in 0, 1:
        option("Mesh.MshFileVersion", version)
        option("Mesh.Binary", binary)
        gmsh.view.write(series, f"{version}-{binary}.msh")
option("Mesh.PartitionCreateGhostCells", 1)
mesh.partition(2)
gmsh.write("whole.msh")
option("Mesh.PartitionSplitMeshFiles", 1)
for version in 2.2, 4.1:
    option("Mesh.MshFileVersion", version)
    gmsh.write(f"part-{version}.msh")
"""

DESCRIBE = """
model, mesh, found = gmsh.model, gmsh.model.mesh, {}
def cells(dimension, entities):
    tags = [int(tag) for entity in entities for block in mesh.getElements(dimension, entity)[1] for tag in block]
    return sorted({tuple(mesh.getElement(tag)[1].tolist()) for tag in tags})
for path in sys.argv[1:]:
    gmsh.clear()
    gmsh.logger.start()
    gmsh.open(path)
    tags, points, _ = mesh.getNodes()
    views, probes = {}, {}
    for view in gmsh.view.getTags():
        option = f"View[{gmsh.view.getIndex(view)}]"
        name, steps = gmsh.option.getString(option + ".Name"), int(gmsh.option.getNumber(option + ".NbTimeStep"))
        views[name] = [gmsh.view.getModelData(view, step)[3] for step in range(steps)]
    found[path] = {
        "nodes": sorted(zip(tags.tolist(), points.reshape(-1, 3).tolist())),
        "groups": [
            [*key, model.getPhysicalName(*key), cells(key[0], model.getEntitiesForPhysicalGroup(*key))]
            for key in model.getPhysicalGroups()
        ],
        "entities": [
            [key, model.getPartitions(*key).tolist(), [sorted(tags.tolist()) for tags in mesh.getElements(*key)[1]]]
            for key in model.getEntities()
        ],
        "views": views,
        "complaints": [line for line in gmsh.logger.get() if line.startswith(("Warning", "Error"))],
    }
    gmsh.logger.stop()
    # Gmsh reads the periodic links of format 2.2 only on request, and then moves nodes to suit them.
    gmsh.clear()
    gmsh.option.setNumber("Mesh.IgnorePeriodicity", 0)
    gmsh.open(path)
    gmsh.option.setNumber("Mesh.IgnorePeriodicity", 1)
    links = [(key, *mesh.getPeriodicNodes(*key)) for key in model.getEntities()]
    found[path]["periodic"] = [
        [key, master, sorted(zip(a.tolist(), b.tolist())), t.tolist()] for key, master, a, b, t in links if len(a)
    ]
print(json.dumps(found))
"""


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gmsh")
    run_gmsh(MAKE, str(folder))
    return folder


def described(*paths):
    return json.loads(run_gmsh(DESCRIBE, *map(str, paths)))


def places(mesh, order=None):
    """Of the values of a field at `element_node`."""
    blocks = zip(mesh.blocks, mesh.types(order), strict=True)
    return np.concatenate(
        [(own.values(kind.points) @ mesh.nodes[cells]).reshape(-1, 2) for (own, cells), kind in blocks]
    )


def area(mesh):
    corners = [mesh.nodes[cells[:, : kind.corners]] @ [1, 1j] for kind, cells in mesh.blocks]
    return sum(abs((z.conj() * np.roll(z, -1, axis=1)).imag.sum(axis=1)).sum() / 2 for z in corners)


def test_gmsh_sees_the_target_as_it_came(made):
    pairs = []
    for given in [*made.glob("?.?-?.msh"), made / "whole.msh", made / "order-3-0.msh"]:
        mesh = Mesh.read(given)
        mesh = mesh.with_fields([*mesh.fields.values(), Field("new", "element", np.arange(mesh.count))])
        for version, binary in FORMATS:
            mesh.write(path := f"{given.stem}-as-{version}-{binary}.msh", version=version, binary=binary)
            pairs.append((str(given), path, given.name.startswith("2.2") == (version == "2.2")))
            again = Mesh.read(path)
            assert (again.nodes == mesh.nodes).all()
            assert (again.cells == mesh.cells).all()
            assert (again.source.element_tags == mesh.source.element_tags).all()
            assert all((again.fields[name].values == field.values).all() for name, field in mesh.fields.items())
    seen = described(*{path for pair in pairs for path in pair[:2]})
    for given, written, same_version in pairs:
        before, after = seen[given], seen[written]
        assert len(before["groups"]) == 7
        assert after["views"] == before["views"] | {"new": [0]}
        # From format 4.1 alone, Gmsh moves a periodic node onto its master's image.
        nodes_before, nodes_after = ([[tag, *point] for tag, point in each["nodes"]] for each in (before, after))
        np.testing.assert_allclose(nodes_after, nodes_before, rtol=0, atol=0 if same_version else 1e-11)
        for key in ["groups", "complaints", "entities"][: 2 + same_version]:
            assert after[key] == before[key], (written, key)
        if "whole" not in given:
            # In format 2.2 a point without an element is no entity, so only the lines' links are common to both.
            links = [[link for link in each["periodic"] if same_version or link[0][0] == 1] for each in (before, after)]
            assert links[0]
            for (*link, pairs_before, map_before), (*same, pairs_after, map_after) in zip(*links, strict=True):
                assert (link, map_before) == (same, map_after), written
                # From format 2.2 Gmsh also pairs the nodes inside edges, which no file lists.
                fewer, more = sorted((pairs_before, pairs_after), key=len)
                assert fewer == more if same_version else all(pair in more for pair in fewer), written


def test_groups_and_a_series_as_we_see_them(made):
    for path in made.glob("?.?-?.msh"):
        mesh = Mesh.read(path)
        groups = {group.name: group.members for group in mesh.source.groups}
        left = mesh.nodes[mesh.cells, 0].mean(axis=1) < 0.5
        assert list(groups) == ["anchor", "inlet", "", "a wall é", "steel", "copper", "all"]
        assert groups["steel"].tolist() == np.flatnonzero(left).tolist()
        assert groups["copper"].tolist() == np.flatnonzero(~left).tolist()
        others = [mesh.nodes[nodes] for cells in mesh.source.others for nodes in cells.nodes]
        assert [others[i].tolist() for i in groups["anchor"]] == [[[0, 0]]]
        assert [others[i][:, 0].tolist() for i in groups["inlet"]] == [[0, 0, 0]] * 2
        series = [(name, field.view, field.step, field.time) for name, field in mesh.fields.items()]
        assert series == [("T@0", "T", 0, 0), ("T@1", "T", 1, 0.25), ("T@2", "T", 2, 1.5)]


@pytest.mark.parametrize("version", ["2.2", "4.1"])
def test_partitions_add_up_without_their_ghosts(made, version):
    whole, parts = Mesh.read(made / "whole.msh"), [Mesh.read(path) for path in made.glob(f"part-{version}*")]
    assert (len(parts), sum(part.count for part in parts)) == (2, whole.count)
    assert sum(map(area, parts)) == pytest.approx(1, abs=1e-14)
    parts[0].write("m.msh", version=version)
    assert Mesh.read("m.msh").count == parts[0].count


SAVE_AGAIN = """
for path in sys.argv[1:]:
    gmsh.clear()
    gmsh.open(path)
    for view in gmsh.view.getTags():
        gmsh.view.write(view, "gmsh-" + path, append=view != gmsh.view.getTags()[0])
"""


def test_fields_of_every_order_on_every_geometry(made):
    meshes = {}
    for path in made.glob("order-*"):
        mesh = Mesh.read(path)
        fields = [Field(f"p{n}", "element_node", (places(mesh, n) @ [1, 2]) ** n, order=n) for n in (1, 2, 3)]
        meshes[path.name] = mesh.with_fields(fields)
        meshes[path.name].write(path.name)
        assert [field.order for field in Mesh.read(path.name).fields.values()] == [1, 2, 3]
    assert {mesh.quadrilaterals.shape[1] for mesh in meshes.values()} == {4, 8, 9, 16}
    run_gmsh(SAVE_AGAIN, *meshes)
    for path, mesh in meshes.items():
        # Gmsh keeps our schemes, but not our notes, so a low order comes back raised to the geometry's.
        for field, original in zip(Mesh.read(f"gmsh-{path}").fields.values(), mesh.fields.values(), strict=True):
            if field.values.shape == original.values.shape or original.order == 1:
                expected = (places(mesh, field.order) @ [1, 2]) ** original.order
                np.testing.assert_allclose(field.values, expected, atol=1e-9, err_msg=path)


def plain_view(section, rows):
    lines = [f"${section}", 1, '"u"', 0, 3, 0, 1, len(rows), *(" ".join(map(str, row)) for row in rows)]
    return "".join(f"{line}\n" for line in [*lines, f"$End{section}"])


@pytest.mark.parametrize("name", ["order-2-0.msh", "order-2-1.msh", "order-3-0.msh"])
def test_values_on_the_corners_are_of_order_one(made, name):
    mesh = Mesh.read(made / name)
    u, source = mesh.nodes @ [1, 2], mesh.source
    corners = [cell[: kind.corners] for kind, cells in mesh.blocks for cell in cells]
    on_nodes = [(source.node_tags[i], u[i]) for i in np.unique(np.concatenate(corners))]
    on_elements = [(tag, len(own), *u[own]) for tag, own in zip(source.element_tags, corners, strict=True)]
    views = plain_view("NodeData", on_nodes) + plain_view("ElementNodeData", on_elements)
    Path("m.msh").write_bytes((made / name).read_bytes() + views.encode())
    continuous, broken = Mesh.read("m.msh").fields.values()
    np.testing.assert_allclose(continuous.values, u, atol=1e-10)
    assert (broken.order, broken.values.tolist()) == (1, u[np.concatenate(corners)].tolist())


def test_a_field_of_higher_order_is_moved_whole():
    nodes, triangles = [[0, 0], [1, 0], [1, 1], [0, 1]], [[0, 1, 2], [0, 2, 3]]
    x, y = places(donor := Mesh(nodes, triangles), 3).T
    donor.with_fields([Field("u", "element_node", x**3 + y, order=3)]).write("m.msh")
    donor = Mesh.read("m.msh")
    assert Transfer(donor, donor.refined()).apply(donor.fields["u"]).target_integral == pytest.approx(0.75, abs=1e-14)


@pytest.mark.parametrize(("version", "binary"), FORMATS)
def test_kinds_integers_and_series_survive(version, binary):
    mesh = Mesh([[0, 0], [1, 0], [1, 1], [0, 1], [2, 0]], [[1, 4, 2]], quadrilaterals=[[0, 1, 2, 3]])
    fields = [
        Field("id", "element", np.array([1, -7], np.int32)),
        Field("pairs", "node", np.arange(10, dtype=np.uint8).reshape(5, 2), kind="label"),
        Field("mass", "element", [1.0, 2.0], kind="total"),
        Field("late", "element_node", np.arange(7.0), step=4, time=0.1),
        *(Field(f"T@{step}", "element", [step, 0.5], view="T", step=step, time=step / 3) for step in (0, 5)),
    ]
    mesh = mesh.with_fields(fields)
    mesh.write("m.msh", version=version, binary=binary)
    for field, again in zip(mesh.fields.values(), Mesh.read("m.msh").fields.values(), strict=True):
        assert vars(again) | {"values": repr(again.values)} == vars(field) | {"values": repr(field.values)}
    with pytest.raises(InputError, match="beyond 2"):
        mesh.with_fields([Field("id", "element", np.array([1, 2**53 + 1]))]).write("big.msh")
    Path("m.msh").write_bytes(Path("m.msh").read_bytes().replace(b"version=1", b"version=2"))
    with pytest.raises(InputError, match="field 'id': its notes are of version 2"):
        Mesh.read("m.msh")


def test_a_changed_field_is_not_written_as_it_came(made):
    mesh = Mesh.read(made / "4.1-0.msh")
    first, *later = mesh.fields.values()
    mesh.with_fields([replace(first, values=-first.values), *later]).write("m.msh")
    assert (Mesh.read("m.msh").fields["T@0"].values == -300).all()


def test_groups_of_another_format():
    mesh = Mesh([[0, 0], [1, 0], [1, 1], [0, 1], [2, 0]], [[0, 1, 2], [1, 4, 2], [0, 2, 3]])
    lines = Cells(1, np.array([[0, 1], [1, 4]]), np.array([0, 1]))
    groups = [("square", 2, 0, [0, 2]), ("low", 2, 0, [0, 1]), ("floor", 1, 7, [1])]
    groups = tuple(Group(*head, np.array(members)) for *head, members in groups)
    mesh.source = Source("m.inp", np.arange(5), np.arange(3), np.zeros(5), (lines,), groups)
    for version, binary in FORMATS:
        mesh.write(f"{version}-{binary}.msh", version=version, binary=binary)
        assert (Mesh.read(f"{version}-{binary}.msh").elements == mesh.elements).all()
    for seen in described(*Path().glob("*.msh")).values():
        assert not seen["complaints"]
        assert seen["groups"] == [
            [1, 7, "floor", [[2, 5]]],
            [2, 8, "square", [[1, 2, 3], [1, 3, 4]]],
            [2, 9, "low", [[1, 2, 3], [2, 5, 3]]],
        ]
