from pathlib import Path

import numpy as np
import pytest

from experiments.meshes import square
from lastbit import Field, InputError, Mesh


@pytest.fixture
def donor(command):
    mesh = square(2, 3, 0.05, 0.1, seed=1)
    x, y = mesh.nodes.T
    fields = [
        Field("température", "node", 1 + x * y),
        Field("velocity", "node", np.column_stack([x, 1 + y, 2 + x])),
        Field("density", "element", 1.0 + np.arange(len(mesh.elements))),
    ]
    mesh.with_fields(fields).write("donor.msh")
    square(3, 2, -0.05, 0.1, seed=2).write("target.vtu")
    return Mesh.read("donor.msh")


@pytest.mark.parametrize("output", ["out.vtu", "out.msh", "out.msh --msh-version 2.2 --binary"])
def test_every_field_is_carried_and_conserved(command, donor, output):
    run = command(f"transfer donor.msh target.vtu --format csv --output {output}")
    assert [row["field"] for row in run.rows()].count("velocity") == 3
    assert all(abs(float(row["relative_difference"])) < 1e-13 for row in run.rows())
    assert not run.err
    written = Mesh.read(output.split()[0])
    assert {name: field.location for name, field in written.fields.items()} == {
        name: field.location for name, field in donor.fields.items()
    }
    assert written.fields["velocity"].values[:, 0].mean() == pytest.approx(written.nodes[:, 0].mean(), abs=1e-2)


def test_one_field_can_be_picked_relocated_and_drawn(command, donor):
    words = "transfer donor.msh target.vtu -o out.vtu --field density --target-location node --plot p.png"
    assert command(words).status == 0
    assert [(field.name, field.location) for field in Mesh.read("out.vtu").fields.values()] == [("density", "node")]
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


def test_uncovered_and_lost_area_are_warned_of(command, donor):
    Mesh(donor.nodes + np.array([0.25, 0]), donor.elements).write("moved.msh")
    run = command("transfer donor.msh moved.msh -o out.msh --format json")
    assert run.json()["uncovered_area"] == pytest.approx(0.25)
    assert "not covered" in run.err
    assert "25% of the donor's area" in run.err


@pytest.mark.parametrize("uncovered", ["zero", "extend"])
def test_meshes_that_do_not_overlap_are_said_not_to(command, donor, uncovered):
    Mesh(donor.nodes + 5, donor.elements).write("apart.msh")
    apart, lost = command(f"transfer donor.msh apart.msh -o out.msh --uncovered {uncovered}").err.splitlines()
    assert "do not overlap" in apart
    assert "about 100% of" in lost


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("target.vtu donor.msh -o out.msh", "no fields"),
        ("donor.msh target.vtu -o out.msh --field pressure", "density"),
        ("donor.msh target.vtu -o out.msh --uncovered guess", "extend"),
        ("donor.msh out.msh -o new.msh", "out.msh"),
        ("donor.msh target.vtu -o donor.msh", "also an input"),
        ("donor.msh target.vtu -o out.stl", ".vtu"),
        ("donor.msh target.vtu -o out.msh --plot gone/p.png", "cannot be written"),
    ],
)
def test_a_failed_run_changes_no_file(command, donor, words, cause):
    Path("out.msh").write_text("precious")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert cause in command(f"transfer {words}").refusal()
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_mesh_that_cannot_be_written_costs_no_plot(command, donor, monkeypatch):
    def refuse(*_, **__):
        raise InputError("no space left")

    monkeypatch.setattr(Mesh, "write", refuse)
    assert "no space" in command("transfer donor.msh target.vtu -o out.msh --plot p.png", {"p.png": "old"}).refusal()
    assert sorted(path.name for path in Path().iterdir()) == ["donor.msh", "p.png", "target.vtu"]
    assert Path("p.png").read_text() == "old"


def test_a_file_that_may_be_cut_short_is_warned_of(command):
    Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]], [Field("u", "node", [1, 2, 3.25])]).write("whole.vtk")
    done = command("transfer cut.vtk whole.vtk -o out.msh", {"cut.vtk": Path("whole.vtk").read_text()[:-2]})
    assert done.err.startswith("lastbit: warning: cut.vtk: may be incomplete: no line break follows its last number\n")
