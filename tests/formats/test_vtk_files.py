import json
from pathlib import Path

import meshio
import numpy as np
import pytest

from lastbit import Field, InputError, Mesh
from lastbit.core.reference_element import QUADRILATERALS, TRIANGLES
from lastbit.formats.meshes import grid_marks

pytestmark = pytest.mark.usefixtures("silent_in_a_folder")

DATA = Path(__file__).parents[1] / "data" / "meshes"
FORMATS = [("m.vtu", False), ("m.vtk", False), ("m.vtk", True)]

# A line, a pixel, a ghost, a triangle, a polyline and a point.
MIXED = """# vtk DataFile Version 3.0

ASCII
DATASET UNSTRUCTURED_GRID
FIELD FieldData 1
TIME 1 1 double
0.25
POINTS 6 float
0 0 7 1 0 7 0 1 7 1 1 7 2 0.1 7 2 1 7
CELLS 6 22
2 0 2  4 0 1 2 3  3 4 5 3  3 1 4 3  3 0 1 4  1 4
CELL_TYPES 6
3 8 5 5 4 1
CELL_DATA 6
SCALARS cell%20id int
LOOKUP_TABLE default
10 11 12 13 14 15
SCALARS vtkGhostType unsigned_char 1
0 0 1 0 0 0
"""


def read(text):
    Path("given").write_text(text)
    return Mesh.read("given")


def described(mesh):
    fields = {
        name: (f.location, f.kind, f.order, f.view, f.step, f.time, f.values.dtype, f.values.shape, f.values.tobytes())
        for name, f in mesh.fields.items()
    }
    return mesh.nodes.tobytes(), mesh.elements.tolist(), mesh.quadrilaterals.tolist(), fields


def mixed(triangle, quadrilateral):
    points = np.vstack([QUADRILATERALS[quadrilateral].points, TRIANGLES[triangle].points + np.array([1, 0])])
    nodes, indices = np.unique(points, axis=0, return_inverse=True)
    return Mesh(nodes, [indices[quadrilateral:]], quadrilaterals=[indices[:quadrilateral]])


@pytest.mark.parametrize(
    "name",
    [
        "bit_array.vtu",
        "lz4_compressed.vtu",
        "legacy_42_binary.vtk",
        "legacy_51_ascii.vtk",
        "disc_quadratic_quad.vtu",
        "disc_lagrange_quad16.vtu",
    ],
)
def test_files_that_vtk_wrote(name):
    mesh = Mesh.read(DATA / name)
    np.testing.assert_allclose(mesh.fields["u"].values, mesh.nodes @ [1, 2] + 1, atol=1e-9)
    assert mesh.count == (12 if "quad" in name else 14)


@pytest.mark.parametrize(("name", "area"), [("quadratic_quad", 3.139147570), ("lagrange_quad16", 3.141946126)])
def test_nodes_of_curved_quadrilaterals_are_reordered(name, area):
    mesh = Mesh.read(DATA / f"disc_{name}.vtu")
    ((kind, nodes),) = mesh.blocks
    straight = QUADRILATERALS[4].values(kind.points) @ mesh.nodes[nodes[:, :4]]
    assert abs(mesh.nodes[nodes] - straight).max() < 0.08
    s = np.linspace(0, 1, 2000)
    outline = np.column_stack([np.r_[s, 1 + 0 * s, 1 - s, 0 * s], np.r_[0 * s, s, 1 + 0 * s, 1 - s]])
    x, y = (kind.values(outline) @ mesh.nodes[nodes]).T
    assert abs((x[:-1] * y[1:] - x[1:] * y[:-1]).sum(axis=0)).sum() / 2 == pytest.approx(area, abs=2e-7)


def test_bits_and_integers_stay_integers():
    assert Mesh.read(DATA / "bit_array.vtu").fields["active"].values.tolist() == [0, 1] * 7
    material = Mesh.read(DATA / "material_ids_int32.vtu").fields["material"].values
    assert (material.dtype, set(material.tolist())) == (np.int32, {1, 7})


@pytest.mark.parametrize(("path", "binary"), FORMATS)
@pytest.mark.parametrize("widths", [(3, 4), (6, 8), (6, 9), (10, 16)])
def test_mixed_meshes_come_back_to_the_bit(path, binary, widths, rng):
    mesh = mixed(*widths)
    fields = [Field("é 100%", "element", np.array([2**62 + 1, -7])), Field("mass", "element", [1, 2], kind="total")]
    fields += [Field(f"T@{i}", "node", rng.normal(size=len(mesh.nodes)), view="T", step=i, time=i / 3) for i in (0, 4)]
    for order in (None, 1, 2, 3):
        for shape in ((), (2,)):
            values = rng.normal(size=mesh.layout("element_node", order) + shape)
            fields.append(Field(f"{order}{shape}", "element_node", values, order=order))
    mesh = mesh.with_fields(fields)
    mesh.write(path, binary=binary)
    assert described(Mesh.read(path)) == described(mesh)


def test_other_programs_see_a_field_of_another_order_at_the_nodes():
    mesh = Mesh(TRIANGLES[6].points, [range(6)], [Field("p", "element_node", [[1, 3, 5]], order=1)])
    mesh.write("m.vtu")
    seen = meshio.read("m.vtu")
    assert seen.point_data["p"].tolist() == [1, 3, 5, 2, 4, 3]
    seen.point_data["p"] = seen.point_data["p"] + 1
    seen.write("m.vtu")
    assert Mesh.read("m.vtu").fields["p"].values.tolist() == [[2, 4, 6, 3, 5, 4]]


@pytest.mark.parametrize(("path", "binary"), FORMATS)
def test_the_target_is_written_as_it_came(path, binary):
    mesh = read(MIXED)
    assert (mesh.elements.tolist(), mesh.quadrilaterals.tolist()) == ([[1, 4, 3]], [[0, 1, 3, 2]])
    assert mesh.fields["cell id"].values.tolist() == [13, 11]
    assert [cells.nodes.tolist() for cells in mesh.source.others] == [[[4]], [[0, 2], [0, 1], [1, 4]]]
    mesh.with_fields([*mesh.fields.values(), Field("new", "element", [0.5, 1.5])]).write(path, binary=binary)
    grid = Mesh.read(path).source.details
    assert (grid.kinds.tolist(), grid.points[4].tolist()) == ([3, 8, 5, 4, 1], [2, 0.1, 7])
    arrays = {field.name: field.values.tolist() for field in grid.fields}
    assert arrays["cell id"] == [10, 11, 13, 14, 15]
    assert [arrays["new"][cell] for cell in (0, 1, 2, 4)] == [1.5, 1.5, 0.5, 0.5]
    assert grid.constants["TIME"].tolist() == [0.25]


def test_marks_of_a_later_version_are_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(grid_marks, "VERSION", 2)
        mixed(3, 4).with_fields([Field("m", "element", [1, 2], kind="total")]).write("m.vtu")
    assert json.loads(meshio.read("m.vtu").field_data[grid_marks.DESCRIPTION].tobytes())["version"] == 2
    with pytest.raises(InputError, match="version 2, and needs a newer lastbit"):
        Mesh.read("m.vtu")


@pytest.mark.parametrize("name", ["legacy_42_binary.vtk", "lz4_compressed.vtu"])
def test_a_cut_file_is_refused_or_has_no_wrong_values(name):
    data, whole = (DATA / name).read_bytes(), described(Mesh.read(DATA / name))
    for length in range(0, len(data), 7):
        Path("cut").write_bytes(data[:length])
        try:
            found = described(Mesh.read("cut"))
        except InputError:
            continue
        assert found in (whole, (*whole[:3], {}))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("UNSTRUCTURED_GRID", "STRUCTURED_POINTS", "holds a STRUCTURED_POINTS"),
        ("CELLS 6", "CELLS 5", "not 5 cells"),
        ("3 1 4 3", "3 1 4 6", "element 3 has a node out of range: there is no node 6"),
        ("3 8 5 5", "3 10 5 5", "element 1 is a volume element"),
        ("0.1", "0,1", "'0,1' is not a number"),
        ("0 0 1 0 0 0", "0 0", "it has 2 values, not 6"),
    ],
)
def test_refusals(old, new, cause):
    with pytest.raises(InputError, match=f"^given: .*{cause}"):
        read(MIXED.replace(old, new))
