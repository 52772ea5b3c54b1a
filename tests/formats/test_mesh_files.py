import base64
import os
import re
import zlib
from pathlib import Path

import meshio
import numpy as np
import pytest

from lastbit import Field, InputError, Mesh, Transfer
from sample_meshes import GMSH_FORMATS, sample

pytestmark = pytest.mark.usefixtures("silent_in_a_folder")

DATA = Path(__file__).parents[1] / "data" / "meshes"
FORMATS = [*GMSH_FORMATS, ("m.vtu", "4.1", False)]

NODES = "$Nodes\n5\n40 0 1 0\n7 0 0 0\n99 5 5 0\n30 1 1 0\n8 1 0 0\n$EndNodes\n"
ELEMENTS = ["5 15 2 0 1 7", "60 2 2 1 1 7 8 30", "6 1 2 0 1 7 8", "50 2 2 1 1 7 30 40"]
ONE_TRIANGLE = {"connectivity": [0, 1, 2], "offsets": [3], "types": [5]}


def msh(*views, nodes=NODES, elements=ELEMENTS):
    """The unit square in format 2.2, with sparse and unordered tags, and a node that is not in use."""
    listed = "".join(f"{line}\n" for line in elements)
    return "".join(
        ["$MeshFormat\n2.2 0 8\n$EndMeshFormat\n", nodes, f"$Elements\n{len(elements)}\n{listed}$EndElements\n", *views]
    )


def view(kind, *rows, name="u", step=0, partition=0, scheme="", count=None):
    head = ["2", f'"{name}"', f'"{scheme}"', "1", "0.5", "4", step, 1, count or len(rows), partition]
    return "".join(f"{line}\n" for line in [f"${kind}Data", *head, *rows, f"$End{kind}Data"])


def scheme(coefficients, exponents):
    size = len(exponents) // 2
    numbers = [1, 3, 2, len(coefficients) // size, size, *coefficients, size, 2, *exponents]
    return f'$InterpolationScheme\n"s"\n{" ".join(map(str, numbers))}\n$EndInterpolationScheme\n'


def vtu(data="", **cells):
    def array(name, kind, values, components=1):
        text = " ".join(map(str, values))
        return f'<DataArray Name="{name}" type="{kind}" NumberOfComponents="{components}">{text}</DataArray>'

    cells = ONE_TRIANGLE | cells
    return (
        '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid"><UnstructuredGrid>'
        f'<Piece NumberOfPoints="3" NumberOfCells="{len(cells["types"])}">'
        f"<Points>{array('Points', 'Float32', [0, 0, 0, 1, 0, 0, 0, 1, 0], 3)}</Points>"
        f"<Cells>{''.join(array(name, 'Int32', values) for name, values in cells.items())}</Cells>"
        f"{data}</Piece></UnstructuredGrid></VTKFile>\n"
    )


def bits(mesh):
    fields = {name: (f.location, f.values.shape, f.values.tobytes()) for name, f in mesh.fields.items()}
    return mesh.nodes.tobytes(), mesh.elements.tolist(), fields


def values(mesh):
    return {name: field.values.tolist() for name, field in mesh.fields.items()}


def read(content):
    Path("given").write_bytes(content.encode() if isinstance(content, str) else content)
    return Mesh.read("given")


@pytest.mark.parametrize("name", ["disc_p2.vtu", "disc_p2_binary.msh", "disc_p2_v22.msh", "disc_p2_clockwise.msh"])
def test_one_disc_in_every_form(name):
    mesh, expected = Mesh.read(DATA / name), Mesh.read(DATA / "disc_p2.msh")
    assert (mesh.elements.shape, mesh.fields) == ((129, 6), {})
    centres = [np.sort(m.nodes[m.elements].mean(axis=1), axis=0) for m in (mesh, expected)]
    np.testing.assert_allclose(*centres, atol=1e-14)


def test_element_node_data_as_gmsh_saves_it():
    mesh = Mesh.read(DATA / "square_p2_elementnodedata.msh")
    x, y = np.moveaxis(mesh.nodes[mesh.elements], 2, 0)
    tags = np.arange(37, 37 + 162)[:, None]
    np.testing.assert_allclose(mesh.fields["u"].values, 5 * y**3 + x**2 + 2 * y + 3 + tags % 2, atol=1e-13)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize(("path", "version", "binary"), FORMATS)
def test_round_trip_to_the_bit(path, version, binary, order, rng):
    mesh = sample(order, rng)
    mesh.write(path.upper(), version=version, binary=binary)
    assert bits(Mesh.read(path.upper())) == bits(mesh)


def test_vtu_shows_jumps_to_other_readers(rng):
    mesh = sample(3, rng)
    mesh.write("m.vtu")
    grid = meshio.read("m.vtu")
    (cells,) = grid.cells
    assert cells.type == "VTK_LAGRANGE_TRIANGLE"
    assert (grid.points[cells.data, :2] == mesh.nodes[mesh.elements]).all()
    assert (grid.point_data["element_node ()"][cells.data] == mesh.fields["element_node ()"].values).all()


@pytest.mark.parametrize(("path", "version", "binary"), FORMATS)
def test_names_survive_or_are_refused(path, version, binary):
    mesh = read(msh())
    good = ["a<b & c's >", " θ 温度 🌡 ", "tab\t\\", "$EndElementData", "&amp;", "u@1", "\u2028"]
    bad = ["", "gmsh:physical", "lastbit:node", "nul\0", "\ud800"]
    (bad if path == "m.msh" else good).extend(['say "u"', "two\nlines", "cr\r", "é" * 200])
    named = mesh.with_fields(Field(name, "element", [i, 2]) for i, name in enumerate(good))
    named.write(path, version=version, binary=binary)
    for name in bad:
        with pytest.raises(InputError, match=rf"^{path}: field '.*name.*\Z"):
            mesh.with_fields([Field(name, "element", [1, 2])]).write(path, version=version, binary=binary)
    assert bits(Mesh.read(path)) == bits(named)
    assert os.listdir() in (["given", path], [path, "given"])


def test_data_go_by_tag():
    mesh = read(
        msh(
            view("Node", "8 2", "30 3", "40 4", "7 1"),
            view("Element", "50 2", "6 9", "60 1", "5 9"),
            view("ElementNode", "6 2 9 9", "50 3 4 5 6", "5 1 9", "60 3 1 2 3", name="w"),
            view("Element", "60 1", name="gmsh:physical"),
        )
    )
    assert mesh.elements.tolist() == [[1, 4, 3], [1, 3, 0]]
    assert values(mesh) == {"u": [4, 1, 0, 3, 2], "u#2": [1, 2], "w": [[1, 2, 3], [4, 5, 6]]}


def test_steps_and_partitions():
    steps = [view("Element", f"60 {step}", "50 0", step=step) for step in (0, 3)]
    parts = [view("Element", row, name="p", partition=i) for i, row in enumerate(["50 2", "60 1"], 1)]
    assert values(read(msh(*steps, *parts))) == {"u@0": [0, 0], "u@3": [3, 0], "p": [1, 2]}


def test_an_element_in_two_groups_is_one_element():
    elements = [*ELEMENTS, "61 2 2 2 1 7 30 8", "50 2 2 2 1 7 30 40", "51 2 2 3 1 7 30 40"]
    mesh = read(msh(view("ElementNode", "60 3 1 2 3", "51 3 4 5 6"), elements=elements))
    assert mesh.elements.tolist() == [[1, 4, 3], [1, 3, 0]]
    assert values(mesh) == {"u": [[1, 2, 3], [4, 5, 6]]}


def test_another_basis_is_evaluated_at_the_nodes():
    monomials = scheme([1, 0, 0, 0, 1, 0, 0, 0, 1], [0, 0, 1, 0, 0, 1])
    mesh = read(msh(monomials, view("ElementNode", "60 3 1 2 3", "50 3 5 0 -1", scheme="s")))
    assert values(mesh) == {"u": [[1, 3, 4], [5, 5, 4]]}


def test_a_constant_or_noisy_z_is_flat():
    for nodes in (NODES.replace(" 0\n", " 7.5\n"), NODES.replace("30 1 1 0", "30 1 1 1e-12").replace("5 5 0", "5 5 5")):
        assert bits(read(msh(nodes=nodes))) == bits(read(msh()))


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("encoding", ["raw", "base64"])
@pytest.mark.parametrize("order", ["<", ">"])
def test_appended_vtu(order, encoding, compressed):
    appended, arrays = b"", ""
    for name in "uv":
        data = np.array([1, 2, ord(name)], f"{order}f8").tobytes()
        data = zlib.compress(data) if compressed else data
        pieces = [np.array([1, 24, 24, len(data)] if compressed else [24], f"{order}u4").tobytes(), data]
        arrays += f'<DataArray Name="{name}" type="Float64" format="appended" offset="{len(appended)}  "/>'
        appended += b"".join(pieces if encoding == "raw" else map(base64.b64encode, pieces))
    attributes = (
        f'byte_order="{"Little" if order == "<" else "Big"}Endian"' + compressed * ' compressor="vtkZLibDataCompressor"'
    )
    text = vtu(f"<PointData>{arrays}</PointData>").replace("<VTKFile", f"<VTKFile {attributes}").encode()
    end = f'<AppendedData encoding="{encoding}">\n _'.encode() + appended + b"\n</AppendedData></VTKFile>"
    assert values(read(text.replace(b"</VTKFile>", end))) == {"u": [1, 2, 117], "v": [1, 2, 118]}


def test_vtu_cell_data_skip_lines_and_ghosts():
    arrays = (
        '<DataArray Name="u" type="Int8">1 2 3</DataArray><DataArray Name="vtkGhostType" type="UInt8">0 0 1</DataArray>'
    )
    mesh = read(
        vtu(f"<CellData>{arrays}</CellData>", connectivity=[0, 1, 0, 1, 2, 0, 1, 2], offsets=[2, 5, 8], types=[3, 5, 5])
    )
    assert values(mesh) == {"u": [2]}


@pytest.mark.parametrize(
    "text",
    [
        msh(view("Element", "60 1", "50 2", name="é€")),
        vtu('<CellData><DataArray Name="é€" type="Float64">1</DataArray></CellData>'),
    ],
    ids=["msh", "vtu"],
)
def test_text_however_saved(text):
    forms = [text.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")]
    forms += [text.replace("\n", end) for end in ("\r\n", "\r", " \t\n", "\n\n  ")] + [text.rstrip(), "\n" + text]
    for form in forms:
        assert bits(read(form)) == bits(read(text))


REFUSALS = {
    "is empty": " \n",
    "neither a Gmsh mesh": "(0 fluent)",
    "format 4.0": msh().replace("2.2 0", "4 0"),
    "element 3 is a quadrilateral of order above 3": msh(elements=["3 37 0" + " 7" * 25]),
    "$PhysicalNames has 'wall' where": msh() + "$PhysicalNames\n1\nwall\n$EndPhysicalNames\n",
    "element 3 is a volume element": msh(elements=["3 4 0 7 8 30 40"]),
    "element 3 is an incomplete triangle": msh(elements=["3 20 0" + " 7" * 9]),
    "mixes orders": msh(elements=[*ELEMENTS, "3 9 0 7 8 30 7 8 30"]),
    "has no triangles": msh(elements=ELEMENTS[:1]),
    "element 70 is inverted": msh(elements=[*ELEMENTS, "70 2 0 7 30 99"]),
    "element 70 has a node out of range: there is no node 9": msh(elements=[*ELEMENTS, "70 2 0 7 30 9"]),
    "not flat: z is 0.0 at node 40 and 1e-09 at node 30": msh().replace("30 1 1 0", "30 1 1 1e-9"),
    "node 30 has a coordinate that is not finite": msh().replace("30 1 1 0", "30 1 1 nan"),
    "node 7 is defined twice": msh().replace("99 5", "7 5"),
    "has '1,5' where a number belongs": msh().replace("30 1 1", "30 1,5 1"),
    "has 7.5 where a tag": msh().replace("7 0 0 0", "7.5 0 0 0"),
    "$Nodes does not end where": msh().replace("$Nodes\n5", "$Nodes\n4"),
    "$Nodes is truncated": msh().replace("$Nodes\n5", "$Nodes\n" + "9" * 18),
    "more than one mesh": msh() + msh().replace("5 5 0", "6 6 0"),
    "field 'u' has a value at node 1, which is not": msh(view("Node", "1 1")),
    "field 'u' has a value at element 1, which is not": msh(view("Element", "1 1")),
    "field 'u' has two different values at element 50": msh(view("Element", "60 1", "50 1", "50 2")),
    "field 'u' has 2 values on element 60, not 3": msh(view("ElementNode", "60 2 1 2", "50 2 1 2")),
    "field 'u': $ElementData is truncated": msh(view("Element", "60 1", count=2)),
    "two different elements have the tag 60": msh(view("Element", "60 1"), elements=[*ELEMENTS, "60 2 0 7 8 99"]),
    "element 61 is listed in both orientations": msh(
        view("ElementNode", "61 3 1 2 3", "50 3 4 5 6"), elements=[*ELEMENTS, "61 2 2 2 1 7 30 8"]
    ),
    "scheme 's' is not defined": msh(view("ElementNode", "60 1 1", "50 1 1", scheme="s")),
    "not VTU": "<html/>",
    "has 2 pieces": vtu().replace("</Piece>", "</Piece><Piece/>"),
    "element 0 is a volume element": vtu(connectivity=[0, 1, 2, 0], offsets=[4], types=[10]),
    "element 0 is of VTK's type 6": vtu(types=[6]),
    "element 0 has a node out of range: there is no node -1": vtu(connectivity=[0, 1, -1]),
    "element 1 is inverted": vtu(connectivity=[0, 0, 1, 1], offsets=[1, 4], types=[1, 5]),
    "field 'u' has 2 values, not 3": vtu('<PointData><DataArray Name="u" type="Float64">1 2</DataArray></PointData>'),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusals(cause):
    with pytest.raises(InputError, match=rf"^given: .*{re.escape(cause)}.*\Z") as caught:
        read(REFUSALS[cause])
    assert len(str(caught.value)) < 140


FLAWS = {
    "covers only part of the mesh: it has no value at node 40": [view("Node", "7 1", "8 1", "30 1")],
    "covers only part of the mesh: it has no value at element 60": [view("Element", "6 1")],
    "is not finite at element 50": [view("Element", "60 1", "50 nan")],
    "is not finite at node 8": [view("Node", "7 1", "8 -inf", "30 1", "40 1")],
    "has an interpolation scheme of a degree above 3": [
        scheme([1], [2, 2]),
        view("ElementNode", "60 1 1", "50 1 1", scheme="s"),
    ],
}


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_flawed_field_is_kept_and_refused_only_when_moved(flaw):
    mesh = read(msh(*FLAWS[flaw], view("Element", "60 1", "50 2", name="sound")))
    for path, version, binary in GMSH_FORMATS:
        mesh.write(path, version=version, binary=binary)
        again = Mesh.read(path)
        assert bits(again) == bits(mesh)
        transfer = Transfer(again, mesh)
        np.testing.assert_allclose(transfer.apply(again.fields["sound"]).values, [1, 2])
        with pytest.raises(InputError, match=rf"^m.msh: field 'u' {flaw}$"):
            transfer.apply(again.fields["u"])


@pytest.mark.parametrize("version", ["2.200000", "2.20", "2.2000000477", "2", "2.1"])
def test_the_version_is_a_number(version):
    assert bits(read(msh().replace("2.2 0", f"{version} 0"))) == bits(read(msh()))


@pytest.mark.parametrize(("path", "version", "binary"), FORMATS)
def test_truncation_at_any_byte(path, version, binary):
    mesh = read(msh(view("ElementNode", "60 3 1 2 3", "50 3 4 5 6")))
    mesh.write(path, version=version, binary=binary)
    data = Path(path).read_bytes().rstrip()
    for length in range(len(data)):
        # A cut between two sections leaves a valid file.
        if not data[:length].rstrip().endswith(b"$EndElements"):
            with pytest.raises(InputError):
                read(data[:length])


def test_paths_and_options_are_refused():
    mesh = read(msh())
    with pytest.raises(InputError, match=r"^absent\.msh: cannot be read: No such file"):
        Mesh.read("absent.msh")
    for path, version, cause in [
        ("m.stl", "4.1", "must end in"),
        ("m.msh", "4.0", "choose from"),
        ("absent/m.msh", "4.1", "cannot be written: No such file"),
    ]:
        with pytest.raises(InputError, match=rf"^{path}: [^:]*{cause}"):
            mesh.write(path, version=version)
    with pytest.raises(InputError, match="10 components"):
        mesh.with_fields([Field("u", "element", np.ones((2, 10)))]).write("m.msh")
    assert os.listdir() == ["given"]
