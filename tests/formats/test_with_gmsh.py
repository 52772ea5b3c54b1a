"""Gmsh itself opens our files, and we open its."""

import json
import os

import numpy as np
import pytest

from gmsh_process import run_gmsh
from lastbit import Field, Mesh
from sample_meshes import GMSH_FORMATS, sample

pytestmark = pytest.mark.usefixtures("silent_in_a_folder")


OPEN_IN_GMSH = """
found = []
for path in sys.argv[1:]:
    gmsh.clear()
    gmsh.logger.start()
    gmsh.open(path)
    tags, points, _ = gmsh.model.mesh.getNodes()
    _, (element_tags,), (nodes,) = gmsh.model.mesh.getElements()
    views = {}
    for view in gmsh.view.getTags():
        kind, keys, rows, _, _ = gmsh.view.getModelData(view, 0)
        name = gmsh.option.getString(f"View[{gmsh.view.getIndex(view)}].Name")
        views[name] = kind, [(int(key), row.tolist()) for key, row in zip(keys, rows)]
    complaints = [line for line in gmsh.logger.get() if line.startswith(("Warning", "Error"))]
    gmsh.logger.stop()
    found.append([tags.tolist(), points.tolist(), element_tags.tolist(), nodes.tolist(), views, complaints])
print(json.dumps(found))
"""


def test_gmsh_opens_what_we_write(rng):
    meshes = {}
    for order in (1, 2, 3):
        for _, version, binary in GMSH_FORMATS:
            path = f"{order}-{version}-{binary}.msh"
            mesh = sample(order, rng)
            meshes[path] = mesh.with_fields([*mesh.fields.values(), Field("é" * 125, "element", [1, 2])])
            meshes[path].write(path, version=version, binary=binary)
    for mesh, found in zip(meshes.values(), json.loads(run_gmsh(OPEN_IN_GMSH, *meshes)), strict=True):
        tags, points, element_tags, nodes, views, complaints = found
        assert not complaints
        assert (element_tags, nodes) == ([1, 2], (mesh.elements + 1).ravel().tolist())
        assert set(nodes) <= set(tags)
        assert (np.reshape(points, (-1, 3))[:, :2] == mesh.nodes[np.array(tags) - 1]).all()
        assert list(views) == list(mesh.fields)
        for field in mesh.fields.values():
            kind, rows = views[field.name]
            assert kind == field.location.title().replace("_", "") + "Data"
            assert len(rows) >= (len(set(nodes)) if field.location == "node" else 2)
            expected = field.values.reshape(*mesh.layout(field.location), -1)
            if expected.shape[-1] == 2:
                expected = np.concatenate([expected, np.zeros_like(expected[..., :1])], axis=-1)
            assert all(row == expected[tag - 1].ravel().tolist() for tag, row in rows)


SAVE_FROM_GMSH = """
mesh, option = gmsh.model.mesh, gmsh.option.setNumber
gmsh.model.add("m")
gmsh.model.occ.addDisk(0, 0, 0, 1, 1)
gmsh.model.occ.addPoint(3, 3, 3)
gmsh.model.occ.synchronize()
for dimension, entity in (2, 1), (2, -1), (2, 1):
    gmsh.model.addPhysicalGroup(dimension, [entity])
option("Mesh.MeshSizeMin", 0.5)
mesh.generate(2)
mesh.setOrder(3)
tags = mesh.getNodes()[0]
mesh.renumberNodes(tags, 5000 - 7 * tags)
tags, points, _ = mesh.getNodes()
x = dict(zip(tags, points[::3]))
elements = [tag for block in mesh.getElements()[1] for tag in block]
nodal, broken = gmsh.view.add("x"), gmsh.view.add("broken")
for step in 0, 1:
    gmsh.view.addModelData(nodal, step, "m", "NodeData", tags, [[x[tag] + step] for tag in tags])
rows = [[x[node] for node in mesh.getElement(element)[1]] for element in elements]
gmsh.view.addModelData(broken, 0, "m", "ElementNodeData", elements, rows)
print(len(mesh.getElementsByType(21)[0]))

def formats():
    for version in 2.2, 4.1:
        for binary in 0, 1:
            option("Mesh.MshFileVersion", version)
            option("Mesh.Binary", binary)
            yield f"{version}-{binary}.msh"

for name in formats():
    gmsh.write("groups-" + name)
    option("Mesh.SaveParametric", 1)
    gmsh.write("parametric-" + name)
    option("Mesh.SaveParametric", 0)
for start in "views-groups-", "views-all-":
    for name in formats():
        gmsh.view.write(nodal, start + name)
        gmsh.view.write(broken, start + name, append=True)
    gmsh.model.removePhysicalGroups()
option("Mesh.PartitionCreateGhostCells", 1)
mesh.partition(3)
for name in formats():
    gmsh.write("partitioned-" + name)
"""


def test_we_read_what_gmsh_writes():
    count = int(run_gmsh(SAVE_FROM_GMSH))
    expected = Mesh.read("groups-4.1-1.msh")
    assert len(os.listdir()) == 20
    for path in os.listdir():
        mesh = Mesh.read(path)
        assert mesh.elements.shape == (count, 10), path
        centres = [np.sort(m.nodes[m.elements].mean(axis=1), axis=0) for m in (mesh, expected)]
        np.testing.assert_allclose(*centres, atol=1e-14, err_msg=path)
        if path.startswith("views"):
            x = mesh.nodes[:, 0]
            for name, wanted in {"x@0": x, "x@1": x + 1, "broken": x[mesh.elements]}.items():
                np.testing.assert_allclose(mesh.fields[name].values, wanted, atol=1e-14, err_msg=path)
