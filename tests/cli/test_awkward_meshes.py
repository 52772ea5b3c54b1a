"""Files as Gmsh, VTK and meshio write them, on which a transfer is easily wrong. Most carry u = x + 2y + 1."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from lastbit import Mesh

FOLDER = Path(__file__).parents[1] / "data" / "meshes" / "awkward"


class Outcome(NamedTuple):
    donor: Mesh
    mesh: Mesh
    rows: dict
    err: str


def words_for(case):
    donor, target, *flags = case.split()
    paths = (FOLDER / (name if "." in name[-4:] else f"{name}.msh") for name in (donor, target))
    return " ".join(["transfer", *(f"'{path}'" for path in paths), "--format csv -o out.msh", *flags])


@pytest.fixture
def transfer(command):
    def run(case):
        words = words_for(case)
        done = command(words)
        rows = {row["field"]: row for row in done.rows()}
        written = Mesh.read("out.vtu" if "out.vtu" in case else "out.msh")
        return Outcome(Mesh.read(words.split("'")[1]), written, rows, done.err)

    return run


def linear(x, y):
    return x + 2 * y + 1


def places(mesh, field):
    if field.location == "node":
        return mesh.nodes
    blocks = zip(mesh.blocks, mesh.types(field.order), strict=True)
    return np.vstack([(own.values(kind.points) @ mesh.nodes[cells]).reshape(-1, 2) for (own, cells), kind in blocks])


def equals(function, integral=None, digits=11):
    def check(outcome):
        ((name, row),) = outcome.rows.items()
        field = outcome.mesh.fields[name]
        assert np.abs(field.values.ravel() - function(*places(outcome.mesh, field).T)).max() < 10.0**-digits
        if integral:
            assert float(row["target_integral"]) == pytest.approx(integral, abs=max(1e-9, 10.0**-digits))

    return check


def has(column, value, tolerance=1e-13):
    def check(outcome):
        assert float([*outcome.rows.values()][-1][column]) == pytest.approx(value, abs=tolerance)

    return check


def within(low, high):
    def check(outcome):
        (field,) = outcome.mesh.fields.values()
        assert low <= field.values.min() <= field.values.max() <= high

    return check


def says(*patterns):
    def check(outcome):
        assert all(re.search(pattern, outcome.err) for pattern in patterns), outcome.err

    return check


def level(outcome):
    assert np.ptp(outcome.mesh.fields["T"].values) < 1e-9


def unchanged(outcome):
    assert np.abs(outcome.mesh.fields["u"].values - outcome.donor.fields["u"].values).max() < 1e-11


def only_ids(outcome):
    assert set(outcome.mesh.fields["material"].values.tolist()) == {1, 7}
    assert (outcome.rows["material"]["kind"], outcome.rows["material"]["target_integral"]) == ("label", "")


def integers(outcome):
    assert outcome.mesh.fields["material"].values.dtype.kind == "i"


def masses(outcome):
    first, second, third = outcome.mesh.nodes[outcome.mesh.elements].transpose(1, 0, 2)
    areas = np.abs(np.linalg.det(np.stack([second - first, third - first], axis=1))) / 2
    assert outcome.mesh.fields["mass_kg"].values == pytest.approx(1000 * areas, rel=1e-12)


def one_series(outcome):
    fields = list(outcome.mesh.fields.values())
    assert [(each.view, each.step, each.time) for each in fields] == [("T", 0, 0), ("T", 1, 0.25), ("T", 2, 1.5)]
    for field in fields:
        assert field.values == pytest.approx(300 + field.time * (outcome.mesh.nodes @ [1, 2]), abs=1e-11)


def groups_and_tags(outcome):
    def section(path, name):
        return Path(path).read_text().split(f"${name}\n")[1].split("$End")[0].splitlines()

    given = FOLDER / "physical_groups_target.msh"
    assert sorted(section("out.msh", "PhysicalNames")) == sorted(section(given, "PhysicalNames"))
    for name in ("Nodes", "Elements"):
        assert section("out.msh", name)[0].split() == section(given, name)[0].split()
    assert sorted(map(str.split, section("out.msh", "Elements"))) == sorted(map(str.split, section(given, "Elements")))


def bits(outcome):
    active = outcome.donor.fields["active"].values
    assert active.tolist() == [i % 2 for i in range(len(active))]


def cubic(outcome):
    assert outcome.mesh.fields["u"].order == 3


KEPT = has("relative_difference", 0)
# But for the slivers of the donor that lie outside the target.
NEARLY_KEPT = has("relative_difference", 0, 1e-5)
AT_300 = within(300 - 1e-9, 300 + 1e-9)
ON_SQUARE = equals(linear, 2.5)
OPTIONS = ("--uncovered extend", "--uncovered balance")
CASES = {
    "wall_disc_p1_300K wall_disc_p2_remeshed": [NEARLY_KEPT, says(r"from 18[01]\.\d+ to 32[12]\.", *OPTIONS)],
    "wall_disc_p1_300K wall_disc_p2_remeshed --uncovered extend": [AT_300, has("relative_difference", 0.0166, 1e-4)],
    "wall_disc_p1_300K wall_disc_p2_remeshed --uncovered balance": [KEPT, level],
    "wall_disc_p2_300K wall_disc_p2_remeshed": [NEARLY_KEPT, says(r"from 298\.7\d+ to 300\.2", *OPTIONS)],
    "wall_disc_p2_300K wall_disc_p2_remeshed --uncovered extend": [AT_300],
    "wall_disc_p2_300K wall_disc_p2_remeshed --uncovered balance": [KEPT, level],
    "wave_p2 barely_covered_p2_target --uncovered extend": [within(-1.1, 1.1)],
    "wave_p2 barely_covered_p3_target --uncovered extend": [within(-1.1, 1.1)],
    "wave_p2 square_p2_target": [KEPT],
    "boundary_layer_p2 boundary_layer_p2": [unchanged, KEPT],
    "boundary_layer_p3 boundary_layer_p3": [unchanged, KEPT],
    "square_p1_u partition_with_ghosts_1": [equals(linear), has("target_integral", 1.10072013922516)],
    "square_p1_u partition_with_ghosts_2": [equals(linear), has("target_integral", 1.39927986077484)],
    "step_0_1 square_p1_target --bounded --target-location node": [within(0, 1), has("target_integral", 0.5)],
    "step_0_1 square_p1_target --bounded --target-location element_node": [within(0, 1), has("target_integral", 0.5)],
    "square_p1_u physical_groups_target": [ON_SQUARE, groups_and_tags],
    "material_ids_int32.vtu square_p1_target -o out.vtu": [only_ids, integers, says("material.*labels")],
    "material_ids_and_totals square_p1_target --label material --total mass_kg": [
        *(only_ids, masses, has("donor_sum", 1000, 1e-10), has("target_sum", 1000, 1e-10))
    ],
    "time_series square_p1_target": [one_series],
    "time_series square_p1_target --field T": [one_series],
    "p2_field_on_p1_geometry square_p2_target": [equals(lambda x, y: x**2 + y, 5 / 6)],
    "p3_field_on_p2_geometry square_p2_target": [has("target_integral", 3 / 4)],
    "p3_field_on_p2_geometry square_p2_target --target-order 3": [cubic, equals(lambda x, y: x**3 + y, 3 / 4)],
    "p1_field_on_p2_geometry square_p2_target": [ON_SQUARE],
    "p1_corner_nodedata_on_p2_geometry square_p2_target": [ON_SQUARE],
    "wall_disc_p1_300K unused_centre_node_target": [AT_300],
    "nan_in_other_field square_p1_target --field u": [ON_SQUARE],
    "square_p1_u nan_in_other_field": [ON_SQUARE, says("replace the target's own: u")],
    "version_2.200000 square_p2_target": [ON_SQUARE],
    "bit_array.vtu square_p2_target --field u": [ON_SQUARE, bits],
    "lz4_compressed.vtu square_p2_target": [ON_SQUARE],
    "legacy_51_ascii.vtk square_p2_target": [equals(linear, 2.5, digits=5)],
    "legacy_42_binary.vtk square_p2_target": [ON_SQUARE],
    "box_around_disc_p1_u disc_quad4": [equals(linear, 2.828427125)],
    "box_around_disc_p1_u disc_quad8": [equals(linear, 3.139147570)],
    "box_around_disc_p1_u disc_quad9": [equals(linear, 3.139147570)],
    "box_around_disc_p1_u disc_quad16": [equals(linear, 3.141946126)],
    "box_around_disc_p1_u disc_mixed_tri6_quad9": [equals(linear, 3.141104722)],
    "disc_quadratic_quad.vtu wall_disc_p2_remeshed -o out.vtu": [has("donor_integral", 3.139147570, 1e-9)],
    "disc_lagrange_quad16.vtu wall_disc_p2_remeshed -o out.vtu": [has("donor_integral", 3.141946126, 1e-9)],
    "square_quad9_u square_p2_target": [ON_SQUARE],
}


@pytest.mark.parametrize("case", CASES)
def test_the_result_is_right(transfer, case):
    outcome = transfer(case)
    for check in CASES[case]:
        check(outcome)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        ("square_p1_u overlapping_surfaces_target", r"surfaces_target.msh: .*overlap.*element \d+ and element \d+"),
        ("square_p1_u duplicate_element_target", r"element_target.msh: .*element 27 and element \d+"),
        ("nan_in_other_field square_p1_target", r"other_field.msh: field 'residual'.* node 3\b"),
        ("time_series square_p1_target --field p", "only T$"),
        ("time_series square_p1_target --label T --total T", "both --total and --label"),
        ("square_p1_u square_p1_target --total u", "p1_u.msh: field 'u': a total is an amount per element"),
        ("square_p1_u square_p1_target --target-order 2", "--target-order: .*element_node"),
    ],
)
def test_a_refusal_speaks_in_the_terms_of_the_file(command, case, cause):
    assert re.search(cause, command(words_for(case)).refusal())
    assert not Path("out.msh").exists()


def test_the_target_keeps_its_own_fields(transfer):
    fields = transfer("wave_p2 nan_in_other_field").mesh.fields
    given = Mesh.read(FOLDER / "nan_in_other_field.msh").fields
    np.testing.assert_array_equal(fields["residual"].values, given["residual"].values)
    assert fields["u"].values.min() < 0 < given["u"].values.min()


def test_a_mixed_mesh_is_drawn_with_a_field_of_another_order(transfer):
    flags = "--target-location element_node --target-order 1 --plot p.svg"
    transfer(f"disc_quadratic_quad.vtu disc_mixed_tri6_quad9 {flags}")
    assert "u on the target" in Path("p.svg").read_text()
