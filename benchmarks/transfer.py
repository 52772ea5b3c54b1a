"""Transfer between meshes: building it and applying it once."""

import contextlib
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial

import bezier
import medcoupling
import numpy as np

import lastbit
from benchmarks.measure import best_times, figure, table, versus
from experiments.meshes import quadrilaterals, square
from lastbit.core.reference_element import TRIANGLES
from lastbit.mesh.overlay import Overlay, Part


def _ours(donor: lastbit.Mesh, target: lastbit.Mesh, location: str) -> Callable[[], object]:
    values = np.random.default_rng(1).random(donor.layout(location))
    return lambda: lastbit.Transfer(donor, target).apply(values, location)


def _pair(order: int, cells: int) -> tuple[lastbit.Mesh, lastbit.Mesh]:
    return square(order, cells, 0.06, 0.2, seed=1), square(order, cells, -0.05, 0.2, seed=2)


def _quadrilateral_pair(width: int, cells: int) -> tuple[lastbit.Mesh, lastbit.Mesh]:
    return quadrilaterals(width, cells, 0.06, 0.2, seed=1), quadrilaterals(width, cells, -0.05, 0.2, seed=2)


def _remapper(donor: lastbit.Mesh, target: lastbit.Mesh) -> Callable[[], object]:
    def converted(mesh: lastbit.Mesh) -> medcoupling.MEDCouplingUMesh:
        kind = medcoupling.NORM_TRI3 if len(mesh.elements) else medcoupling.NORM_QUAD4
        result = medcoupling.MEDCoupling1SGTUMesh("mesh", kind)
        result.setCoords(medcoupling.DataArrayDouble(mesh.nodes.copy()))
        result.setNodalConnectivity(medcoupling.DataArrayInt(mesh.cells.ravel().tolist()))
        return result.buildUnstructured()

    source, destination = converted(donor), converted(target)
    field = medcoupling.MEDCouplingFieldDouble(medcoupling.ON_CELLS)
    field.setMesh(source)
    field.setArray(medcoupling.DataArrayDouble(np.random.default_rng(1).random(donor.count)))
    field.setNature(medcoupling.IntensiveConservation)

    def run() -> object:
        remapper = medcoupling.MEDCouplingRemapper()
        remapper.prepare(source, destination, "P0P0")
        return remapper.transferField(field, 0.0)

    assert np.allclose(run().getArray().toNumPyArray(), _ours(donor, target, "element")().values)
    return run


def _bezier(donor: lastbit.Mesh, target: lastbit.Mesh) -> Callable[[], object]:
    """It is told which pairs overlap, and only intersects those."""
    overlay = Overlay.of(Part.of(donor, None), Part.of(target, None), True, 0)
    donors, targets = (
        [bezier.Triangle(mesh.triangle(i).control_points.T, 2) for i in range(len(mesh.elements))]
        for mesh in (donor, target)
    )
    pairs = list(zip(np.repeat(np.arange(len(targets)), overlay.counts).tolist(), overlay.donors.tolist(), strict=True))

    def run() -> None:
        for i, j in pairs:
            with contextlib.suppress(ValueError, RuntimeError):
                targets[i].intersect(donors[j], verify=False)

    return run


def _beside_peers() -> Iterator[list[object]]:
    for name, meshes, location, peer, make, target in (
        ("20,000 straight triangles, per-element field", _pair(1, 100), "element", "MEDCoupling", _remapper, 1),
        (
            "19,881 straight quadrilaterals, likewise",
            _quadrilateral_pair(4, 141),
            "element",
            "MEDCoupling",
            _remapper,
            2,
        ),
        ("1,800 quadratic triangles, discontinuous field", _pair(2, 30), "element_node", "bezier", _bezier, 3),
    ):
        ours, theirs = (1e6 * time / meshes[1].count for time in best_times(_ours(*meshes, location), make(*meshes)))
        yield [name, ours, f"{peer} {figure(theirs)}", *versus(theirs / ours, target)]


def _beside_triangles(width: int, order: int) -> list[object]:
    pairs = _quadrilateral_pair(width, 34), _pair(order, 24)
    times = best_times(*(_ours(*pair, "element_node") for pair in pairs))
    ours, triangles = (1e6 * time / pair[1].count for time, pair in zip(times, pairs, strict=True))
    return [width, ours, triangles, ours / triangles, "at most 3" + (": missed" if ours > 3 * triangles else "")]


def _growth(width: int, cells: int) -> list[object]:
    make, first, count = (
        ("square", width // 3, 2 * cells**2) if width in TRIANGLES else ("quadrilaterals", width, cells**2)
    )
    program = f"""
import time, numpy, scipy.sparse.linalg, lastbit
from experiments.meshes import {make}
donor, target = {make}({first}, {cells}, 0.06, 0.2, 1), {make}({first}, {cells}, -0.05, 0.2, 2)
start = time.perf_counter()
lastbit.Transfer(donor, target).apply(numpy.exp(donor.nodes[:, 0]), "node")
print(time.perf_counter() - start, open("/proc/self/status").read().split("VmHWM:")[1].split()[0])"""
    seconds, kibibytes = map(float, subprocess.check_output([sys.executable, "-c", program]).split())
    return [width, f"{count:,}", seconds, seconds * 1e6 / count, kibibytes / 1024]


def _related(order: int) -> list[object]:
    donor, other = _pair(order, 30)
    targets = [other, donor, donor.refined(), square(order, 30, 0.06 + 1e-12, 0.2, seed=1)]
    times = best_times(*(_ours(donor, target, "element_node") for target in targets))
    return [order, *(1e6 * time / len(target.elements) for time, target in zip(times, targets, strict=True))]


def tables() -> Iterator[str]:
    yield table(
        "Transfer beside the peers, µs a target element",
        ["work", "lastbit", "peer", "ratio", "target"],
        _beside_peers(),
    )
    yield table(
        "Curved quadrilaterals beside triangles of their order, µs a target element",
        ["nodes", "quadrilateral", "triangle", "ratio", "target"],
        map(_beside_triangles, (8, 9, 16), (2, 2, 3)),
    )
    yield table(
        "Growth, with a continuous field",
        ["nodes of an element", "elements in each mesh", "seconds", "µs an element", "peak of the process, MiB"],
        (row for width in (3, 6, 10, 4, 9, 16) for row in map(partial(_growth, width), (71, 224))),
    )
    yield table(
        "Related meshes, µs a target element",
        ["order", "unrelated", "onto itself", "onto its refinement", "moved by 1e-12"],
        map(_related, (1, 2, 3)),
    )
