import numpy as np
import pytest

from grids import TYPES, grid
from lastbit import InputError, Mesh, Transfer
from lastbit.formats.meshes.source import Source


def joined(first, second):
    names = ("elements", "quadrilaterals")
    both = {name: np.vstack([getattr(first, name), getattr(second, name) + len(first.nodes)]) for name in names}
    return Mesh(np.vstack([first.nodes, second.nodes]), **both)


def tagged(mesh):
    tags = np.arange(len(mesh.nodes)), 100 + 10 * np.arange(mesh.count)
    mesh.source = Source("part.msh", *tags, np.zeros(len(mesh.nodes)))
    return mesh


@pytest.mark.parametrize("width", TYPES)
@pytest.mark.parametrize("donor_shift", [0, 9])
def test_surfaces_that_overlap_are_refused_wherever_the_donor_is(width, donor_shift):
    for other in (grid(width, 2, shift=[0.8, 0]), grid(width, 2, scale=0.01, shift=0.47)):
        with pytest.raises(InputError, match="target: its elements overlap each other"):
            Transfer(grid(3, 1, scale=2, shift=donor_shift), joined(grid(width, 7, 0.05), other))


@pytest.mark.parametrize("corners", [[0, 1, 2], [2, 1, 0]])
def test_a_duplicate_is_named_although_a_gap_makes_up_its_area(corners):
    mesh, donor = grid(3, 6), Mesh([[-1, -1], [5, -1], [-1, 5]], [[0, 1, 2]])
    elements = mesh.elements.copy()
    elements[50] = elements[27, corners]
    with pytest.raises(InputError, match=r"elements\[27\] and elements\[50\] share 100%"):
        Transfer(donor, Mesh(mesh.nodes, elements))
    with pytest.raises(InputError, match=r"target: .* element 370 and element 600 of part\.msh share 100%"):
        Transfer(donor, tagged(Mesh(mesh.nodes, elements)))
    with pytest.raises(InputError, match=r"donor: .* element 370 and element 600 of part\.msh share 100%"):
        Transfer(tagged(Mesh(mesh.nodes, elements)), mesh)


def test_a_fold_and_a_fan_that_winds_twice_are_refused():
    mesh = grid(3, 6)
    folded = mesh.nodes + np.isclose(mesh.nodes, 0.5).all(axis=1)[:, None] * [0.25, 0.03]
    rim = np.exp(4j * np.pi * np.arange(9) / 9)
    fan = Mesh([*zip(rim.real, rim.imag, strict=True), (0, 0)], [[9, i, (i + 1) % 9] for i in range(9)])
    for target in (Mesh(folded, mesh.elements), fan):
        with pytest.raises(InputError, match="overlap each other"):
            Transfer(mesh, target)


@pytest.mark.parametrize("width", TYPES)
def test_surfaces_that_only_touch_pass_and_a_slight_overlap_is_noted(width):
    left, whole = grid(width, 3, 0.05), grid(3, 2, scale=[2, 1])
    assert Transfer(whole, joined(left, grid(width, 2, shift=[1, 0]))).notes == ()
    slight = joined(left, grid(width, 2, shift=[0.9999, 0]))
    assert "the target overlaps itself slightly" in Transfer(whole, slight).notes[0]
    assert "the donor overlaps itself" in Transfer(slight, grid(3, 1, scale=[1.5, 1])).notes[0]


def test_a_refused_element_has_its_files_tag():
    mesh = grid(6, 4)
    x, y = np.round(mesh.nodes * 72).T
    bent = tagged(Mesh(np.column_stack([x, y / 128 + x * x]), mesh.elements))
    with pytest.raises(InputError, match=r"donor: element 100 of part\.msh is too bent for global"):
        Transfer(bent, bent, "global")
