"""Shares the intersecting of two meshes among the workers of a Dask `distributed` client."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from lastbit.core import settings
from lastbit.core.arrays import Indices
from lastbit.mesh.layers import overlay_with_layers
from lastbit.mesh.mesh import Mesh
from lastbit.mesh.nearby import boxes_of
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
    donor_boxes, target_boxes = boxes_of(donor), boxes_of(target)

    def halve(targets: Indices, donors: Indices) -> Iterator[Part]:
        boxes = target_boxes[targets]
        least, most = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
        donors = donors[((donor_boxes[donors, 0] < most) & (donor_boxes[donors, 1] > least)).all(axis=1)]
        if len(targets) <= size:
            yield Part(np.sort(targets), donors)
            return
        for half in np.array_split(targets[np.argsort(boxes[:, 0, np.argmax(most - least)])], 2):
            yield from halve(half, donors)

    everyone = np.arange(donor.count)
    parts = list(halve(np.arange(target.count), everyone))
    far = np.setdiff1d(everyone, np.concatenate([part.donors for part in parts]))
    return parts + [Part(far[:0], far[start : start + size]) for start in range(0, len(far), size)]


def overlay_on(
    client: Any, donor: Mesh, target: Mesh, isoparametric: bool, exponent: int, orders: tuple[int | None, int | None]
) -> Overlay:
    threads = max(1, sum(client.nthreads().values()))
    size = min(_LARGEST_PART, -(-max(donor.count, target.count) // (_PARTS_PER_THREAD * threads)))
    parts = split(donor, target, size)
    whole_donor, whole_target = Arrays.of(donor, orders[0]), Arrays.of(target, orders[1])
    # The arrays travel within the tasks and are not scattered, so the scheduler can repeat a lost worker's.
    futures = [
        client.submit(
            _overlay_part,
            whole_donor.only(part.donors),
            whole_target.only(part.targets),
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
    return _joined(parts, found, whole_donor, whole_target)


def _overlay_part(donor: Arrays, target: Arrays, isoparametric: bool, exponent: int) -> Overlay:
    with settings.override(threads=1):
        return overlay_with_layers(donor, target, isoparametric, exponent)


def _joined(parts: list[Part], found: list[Overlay], donor: Arrays, target: Arrays) -> Overlay:
    donor_count, target_count, rows, columns = donor.size, target.size, target.width, donor.width

    def placed(name: str, places: list[Indices], *shape: int) -> Any:
        """A part of a mixed mesh may have narrower elements than the whole."""
        whole = np.zeros(shape, getattr(found[0], name).dtype)
        for overlay, where in zip(found, places, strict=True):
            if len(piece := getattr(overlay, name)):
                corner = whole[(slice(None), *(slice(size) for size in piece.shape[1:]))]
                corner[where] = piece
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
    ends = np.cumsum([len(overlay.partly_covered) for overlay in found])
    return Overlay(
        donor_areas=placed("donor_areas", donors, donor_count),
        target_areas=placed("target_areas", targets, target_count),
        pair_areas=placed("pair_areas", pairs, total),
        donor_integrals=placed("donor_integrals", donors, donor_count, columns),
        masses=placed("masses", targets, target_count, rows, rows),
        counts=counts,
        donors=pair_donors,
        blocks=placed("blocks", pairs, total, rows, columns),
        partly_covered=np.concatenate(
            [own[overlay.partly_covered] for own, overlay in zip(targets, found, strict=True)]
        ),
        covered_masses=placed("covered_masses", np.split(np.arange(ends[-1]), ends[:-1]), ends[-1], rows, rows),
        blurred=np.sort(np.concatenate([own[overlay.blurred] for own, overlay in zip(targets, found, strict=True)])),
    )
