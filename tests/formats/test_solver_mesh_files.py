import sys
from pathlib import Path

import h5py
import meshio
import netCDF4
import numpy as np
import pytest

from lastbit import InputError, Mesh
from solver_decks import ABAQUS, CELLS, POINTS, SU2, TEXTS

pytestmark = pytest.mark.usefixtures("silent_in_a_folder")


def read(text, name="given"):
    Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
    return Mesh.read(name)


def check_geometry(mesh):
    assert mesh.nodes.tolist() == POINTS.tolist()
    assert (mesh.elements.tolist(), mesh.quadrilaterals.tolist()) == ([[1, 4, 2]], [[0, 1, 2, 3]])


def groups(mesh):
    """Elements by their place, and points and lines by their nodes."""
    others = [row for cells in mesh.source.others for row in cells.nodes.tolist()]
    return {
        group.name or group.tag: [i if group.dimension == 2 else others[i] for i in group.members.tolist()]
        for group in mesh.source.groups
    }


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("abaqus", {"Far": [[3], [4]], "Steel": [1], "All": [0, 1], "_left": [1], "inlet": [[3, 0]]}),
        ("su2", {"inlet": [[3, 0]]}),
        ("medit", {8: [[3, 0]], 3: [1]}),
    ],
)
def test_text_formats_keep_their_groups(form, expected):
    text = TEXTS[form]
    for saved in (text, text.replace("\n", " \r\n\r\n"), text.replace("\n", "\r"), text.encode("utf-16")):
        mesh = read(saved)
        check_geometry(mesh)
        assert groups(mesh) == expected
    for path in ("out.vtu", "out.vtk"):
        mesh.write(path)
        again = Mesh.read(path)
        assert groups(again) == expected
        assert again.source.element_tags.tolist() == mesh.source.element_tags.tolist()


@pytest.mark.parametrize("suffix", ["meshb", "mesh", "xdmf", "med", "exo"])
def test_files_that_meshio_wrote(suffix):
    has_fields = "mesh" not in suffix
    meshio.Mesh(POINTS, CELLS, {"u": POINTS @ [1, 2]} if has_fields else {}).write(f"m.{suffix}")
    mesh = Mesh.read(f"m.{suffix}")
    check_geometry(mesh)
    if has_fields:
        assert mesh.fields["u"].values.tolist() == (POINTS @ [1, 2]).tolist()


def test_xdmf_time_series():
    with meshio.xdmf.TimeSeriesWriter("m.xdmf") as writer:
        writer.write_points_cells(POINTS, CELLS)
        for time in (0.0, 0.25):
            writer.write_data(time, cell_data={"T": [np.array([1 + time]), np.array([2 + time])]})
    found = [(f.name, f.view, f.time, f.values.tolist()) for f in Mesh.read("m.xdmf").fields.values()]
    assert found == [("T@0", "T", 0, [2, 1]), ("T@1", "T", 0.25, [2.25, 1.25])]


def test_med_families_and_values_on_elements():
    data = {
        "cell_tags": [np.array([-1]), np.array([0])],
        "w": [np.array([[[1.0], [2], [3], [4]]]), np.array([[[5.0], [6], [7]]])],
    }
    made = meshio.Mesh(POINTS, CELLS, cell_data=data)
    made.cell_tags = {-1: ["steel", "all"]}
    made.write("m.med")
    mesh = Mesh.read("m.med")
    assert groups(mesh) == {"steel": [1], "all": [1]}
    assert (mesh.fields["w"].location, mesh.fields["w"].values.tolist()) == ("element_node", [5, 6, 7, 1, 2, 3, 4])


def test_exodus_side_sets_and_steps():
    with netCDF4.Dataset("m.e", "w", format="NETCDF3_64BIT_OFFSET") as file:

        def put(name, values):
            values = np.asarray(values)
            values = values.astype(np.int32) if values.dtype.kind == "i" else values
            axes = [file.createDimension(f"{name}{i}", size) for i, size in enumerate(values.shape)]
            variable = file.createVariable(name, values.dtype, axes)
            variable[:] = values
            return variable

        file.createDimension("num_nodes", 5)
        put("coord", POINTS.T)
        put("connect1", CELLS[0][1] + 1).elem_type = "QUAD4"
        put("connect2", CELLS[1][1] + 1).elem_type = "tri"
        arrays = {"eb_prop1": [5, 6], "ss_prop1": [1], "elem_ss1": [1, 2], "side_ss1": [4, 1], "time_whole": [0, 0.5]}
        arrays |= {"vals_elem_var1eb1": [[1.0], [2]], "vals_elem_var1eb2": [[3.0], [4]]}
        arrays |= {"ss_names": [np.frombuffer(b"wall\0x", "S1")], "name_elem_var": [np.frombuffer(b"T\0", "S1")]}
        for name, values in arrays.items():
            put(name, values)
    mesh = Mesh.read("m.e")
    check_geometry(mesh)
    assert groups(mesh) == {5: [1], 6: [0], "wall": [[3, 0], [1, 4]]}
    assert [(f.time, f.values.tolist()) for f in mesh.fields.values()] == [(0, [3, 1]), (0.5, [4, 2])]
    with pytest.raises(InputError, match="truncated"):
        read(Path("m.e").read_bytes()[:-40])


def test_other_files_are_read_only_within_the_folder():
    Path("deck").mkdir()
    Path("deck/mesh.inp").write_text(ABAQUS)
    check_geometry(read("*Include, input=mesh.inp", "deck/job.inp"))
    Path("mesh.inp").write_text(ABAQUS)
    Path("deck/link.inp").symlink_to(Path("mesh.inp").absolute())
    for name in ("../mesh.inp", Path("mesh.inp").absolute(), "link.inp"):
        with pytest.raises(InputError, match="outside its folder"):
            read(f"*Include, input={name}", "deck/job.inp")
    with pytest.raises(InputError, match="without end"):
        read("*Include, input=job.inp", "deck/job.inp")
    meshio.Mesh(POINTS, CELLS).write("m.xdmf")
    with pytest.raises(InputError, match="outside its folder"):
        read(Path("m.xdmf").read_text().replace("m.h5", "../m.h5"), "deck/m.xdmf")
    with h5py.File("deck/m.h5", "w") as file:
        file["data0"] = h5py.ExternalLink("../m.h5", "data0")
    with pytest.raises(InputError, match="keeps 'data0' in another file"):
        read(Path("m.xdmf").read_text(), "deck/m.xdmf")


@pytest.mark.parametrize(
    ("form", "old", "new", "cause"),
    [
        ("abaqus", "*End Instance", "1., 0., 0.\n*End Instance", r"places nodes or elements by \*INSTANCE"),
        ("abaqus", "cps3", "C3D4", "elements of type C3D4"),
        ("abaqus", "9, 20, 50, 30", "9, 20, 50", "has not 3 nodes"),
        ("abaqus", "9, 20, 50, 30", "9, 20, 51, 30", "element 9 has a node out of range: there is no node 51"),
        ("abaqus", "9, 20, 50, 30", "9, 20, 20, 30", "element 9 is inverted"),
        ("abaqus", "*End Assembly", "", r"truncated: \*ASSEMBLY has no \*END ASSEMBLY"),
        ("su2", "5 1 4 2 1\n", "", "NELEM is not followed by 2 rows"),
        ("su2", "NMARK= 1", "NMARK= 2", "1 markers, not 2"),
        ("medit", "2 5 3 0\nEnd", "2 5", "Triangles has not 1 rows"),
        ("medit", "Quadrilaterals", "Tetrahedra", "section 'tetrahedra'"),
    ],
)
def test_refusals(form, old, new, cause):
    with pytest.raises(InputError, match=f"^given: .*{cause}"):
        read(TEXTS[form].replace(old, new))


@pytest.mark.parametrize(("path", "library"), [("m.med", "h5py"), ("m.xdmf", "h5py"), ("m.exo", "netCDF4")])
def test_a_missing_extra(monkeypatch, path, library):
    meshio.Mesh(POINTS, CELLS).write(path)
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(InputError, match=rf"^{path}: needs {library} .*pip install {library}"):
        Mesh.read(path)


def test_a_format_that_is_not_written():
    with pytest.raises(InputError, match="SU2 files are read but not written"):
        read(SU2).write("out.su2")


@pytest.mark.parametrize(("form", "lost", "node"), [("abaqus", "9, 20, 50, 30\n", 50), ("medit", "Tri", 5)])
def test_a_lost_element_is_warned_of(form, lost, node):
    assert read(TEXTS[form].replace(lost, "")).source.warnings == (f"may be incomplete: no element uses node {node}",)


@pytest.mark.parametrize("kind", [0, 1, 3])
def test_a_triangle_of_a_damaged_type_is_not_dropped(kind):
    read(SU2).write("m.vtk")
    with pytest.raises(InputError, match="element 1 is damaged: it has 3 nodes"):
        read(Path("m.vtk").read_text().replace("\n9 5 3\n", f"\n9 {kind} 3\n"))
