"""Shares the intersecting of two meshes among the workers of a Dask `distributed` client."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from lastbit.core import native, settings
from lastbit.core.arrays import Indices
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.overlay import Overlay
from lastbit.mesh.overlay import Part as Arrays

# Smaller parts share the work more evenly and lose less with a worker, but repeat more donors along their borders.
_LARGEST_PART, _PARTS_PER_THREAD = 8192, 4


@dataclass(frozen=True, eq=False)
class Part:
    """Target elements that lie together, and the donor elements near them."""

    targets: Indices
    donors: Indices


def split(donor: Mesh, target: Mesh, size: int) -> list[Part]:
    """Donor elements that are near no target come last, in parts without targets: their integrals are still needed."""
    donor_boxes, target_boxes = (native.element_boxes(mesh.nodes, mesh.elements) for mesh in (donor, target))

    def halve(targets: Indices, donors: Indices) -> Iterator[Part]:
        boxes = target_boxes[targets]
        least, most = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
        donors = donors[((donor_boxes[donors, 0] < most) & (donor_boxes[donors, 1] > least)).all(axis=1)]
        if len(targets) <= size:
            yield Part(targets, donors)
            return
        for half in np.array_split(targets[np.argsort(boxes[:, 0, np.argmax(most - least)])], 2):
            yield from halve(half, donors)

    everyone = np.arange(len(donor.elements))
    parts = list(halve(np.arange(len(target.elements)), everyone))
    far = np.setdiff1d(everyone, np.concatenate([part.donors for part in parts]))
    return parts + [Part(far[:0], far[start : start + size]) for start in range(0, len(far), size)]


def overlay_on(
    client: Any, donor: Mesh, target: Mesh, isoparametric: bool, exponent: int, orders: tuple[int | None, int | None]
) -> Overlay:
    threads = max(1, sum(client.nthreads().values()))
    size = min(_LARGEST_PART, -(-max(len(donor.elements), len(target.elements)) // (_PARTS_PER_THREAD * threads)))
    parts = split(donor, target, size)
    # The arrays travel within the tasks and are not scattered, so the scheduler can repeat a lost worker's.
    futures = [
        client.submit(
            _overlay_part,
            _only(donor, part.donors, orders[0]),
            _only(target, part.targets, orders[1]),
            isoparametric,
            exponent,
            pure=False,
        )
        for part in parts
    ]
    try:
        found = client.gather(futures)
    finally:
        client.cancel(futures)
    return _joined(parts, found, len(donor.elements), len(target.elements))


def _only(mesh: Mesh, elements: Indices, order: int | None) -> Arrays:
    used, renumbered = np.unique(mesh.elements[elements], return_inverse=True)
    return Arrays(
        mesh.nodes[used], renumbered.reshape(len(elements), mesh.elements.shape[1]), mesh.quadrilaterals, order
    )


def _overlay_part(donor: Arrays, target: Arrays, isoparametric: bool, exponent: int) -> Overlay:
    with settings.override(threads=1):
        return Overlay.of(donor, target, isoparametric, exponent)


def _joined(parts: list[Part], found: list[Overlay], donor_count: int, target_count: int) -> Overlay:
    def placed(name: str, places: list[Indices], count: int) -> Any:
        pieces = [getattr(overlay, name) for overlay in found]
        whole = np.empty((count, *pieces[0].shape[1:]), pieces[0].dtype)
        for piece, where in zip(pieces, places, strict=True):
            whole[where] = piece
        return whole

    donors, targets = [part.donors for part in parts], [part.targets for part in parts]
    counts = placed("counts", targets, target_count)
    starts, total = np.cumsum(counts) - counts, int(counts.sum())
    pairs = [
        np.repeat(starts[own] - (np.cumsum(counts[own]) - counts[own]), counts[own]) + np.arange(counts[own].sum())
        for own in targets
    ]
    pair_donors = np.empty(total, np.int64)
    for where, own, overlay in zip(pairs, donors, found, strict=True):
        pair_donors[where] = own[overlay.donors]
    return Overlay(
        donor_areas=placed("donor_areas", donors, donor_count),
        target_areas=placed("target_areas", targets, target_count),
        pair_areas=placed("pair_areas", pairs, total),
        donor_integrals=placed("donor_integrals", donors, donor_count),
        masses=placed("masses", targets, target_count),
        counts=counts,
        donors=pair_donors,
        blocks=placed("blocks", pairs, total),
        partly_covered=np.concatenate(
            [own[overlay.partly_covered] for own, overlay in zip(targets, found, strict=True)]
        ),
        covered_masses=np.concatenate([overlay.covered_masses for overlay in found]),
    )
