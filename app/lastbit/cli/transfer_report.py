"""What `lastbit transfer` says of its result: a table, notes and warnings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lastbit import Field, Transfer
from lastbit.cli.report import Report
from lastbit.core.arrays import Doubles
from lastbit.core.errors import shortened
from lastbit.core.fields import Kind, Location
from lastbit.mesh.transfer import TransferredField, Uncovered
from lastbit.service.operations.transfer import field_reply

_COLUMNS = (
    *("field", "component", "location", "donor_integral", "target_integral", "difference", "relative_difference"),
    *("kind", "donor_sum", "target_sum"),
)
# A smaller share of the donor's area is rounding.
_NOTICEABLE = 1e-11
_EFFECTS = {
    Uncovered.ZERO: "fields count as zero there{}. --uncovered extend keeps constants instead of integrals, and "
    "--uncovered balance keeps the integrals and leaves constants level",
    Uncovered.EXTEND: "fields are extended there, which changes their integrals{}. --uncovered balance keeps those",
    Uncovered.BALANCE: "fields are extended there, and then shifted to keep their integrals{}",
}

Pairs = list[tuple[Field, TransferredField]]


def report(transfer: Transfer, fields: list[Field], moved: list[TransferredField]) -> Report:
    pairs = list(zip(fields, moved, strict=True))
    reply = {
        "fields": [field_reply(field) for field in moved],
        "uncovered_area": transfer.uncovered_area,
        "notes": list(transfer.notes),
    }
    rows = [row for given, field in pairs for row in _rows(transfer, given, field)]
    remarks = [f"warning: {warning}" for warning in (*_warnings(transfer, pairs), *transfer.notes)]
    remarks += dict.fromkeys(
        f"note: field '{shortened(series_of(field))}': {note}"
        for field in moved
        for note in field.notes
        if note not in transfer.notes
    )
    return Report(reply, _COLUMNS, rows, remarks=remarks)


def series_of(field: Field) -> str:
    """The name that a field shares with its other time steps."""
    return field.view or field.name


def _rows(transfer: Transfer, given: Field, field: TransferredField) -> Iterator[list[Any]]:
    befores, afters = np.ravel(field.donor_integral).tolist(), np.ravel(field.target_integral).tolist()
    if field.kind == Kind.LABEL:
        # Nothing of a label is conserved, and its integral means nothing.
        yield [field.name, None, field.location, None, None, None, None, field.kind, None, None]
        return
    sizes = _sizes(transfer, given, field).tolist()
    for i, (before, after, size) in enumerate(zip(befores, afters, sizes, strict=True)):
        component, change = i if np.ndim(field.donor_integral) else None, after - before
        both, neither = (before, after), (None, None)
        integrals, sums = (neither, both) if field.kind == Kind.TOTAL else (both, neither)
        relative = change / size if size else None
        yield [field.name, component, field.location, *integrals, change, relative, field.kind, *sums]


def _sizes(transfer: Transfer, given: Field, field: TransferredField) -> Doubles:
    """About the integral of each component's magnitude, which does not cancel where the field changes sign."""
    donor, plain = transfer.donor, np.abs(np.ravel(field.donor_integral))
    values = np.asarray(given.values, np.float64).reshape(*donor.layout(given.location, given.order), len(plain))
    flat = values.reshape(-1, len(plain))
    if not (cancels := (flat.min(axis=0) < 0) & (flat.max(axis=0) > 0)).any():
        return np.asarray(plain)
    means = np.abs(values)
    if given.location == Location.NODE:
        means = (means[donor.cells] / donor.cells.shape[1]).sum(axis=1)
    elif given.location == Location.ELEMENT_NODE:
        means = (donor.padded(means, given.order) / donor.widths(given.order)[:, None, None]).sum(axis=1)
    whole = transfer.apply(means, "element", kind=field.kind, bounded=False).donor_integral
    return np.where(cancels, np.maximum(whole, plain), plain)


def _warnings(transfer: Transfer, pairs: Pairs) -> Iterator[str]:
    if transfer.covered_share == 0:
        yield "the meshes do not overlap, so every field is zero; are they in the same units and place?"
    elif transfer.uncovered_area > 0:
        effect = _EFFECTS[transfer.uncovered].format(_widest_change(pairs))
        yield f"an area of {transfer.uncovered_area!r} of the target is not covered by the donor; {effect}"
    if (outside := 1 - transfer.covered_share) > _NOTICEABLE:
        spread = transfer.uncovered is Uncovered.BALANCE and outside < 1
        fate = "what it holds is spread over the target" if spread else "is lost"
        yield f"about {100 * outside:.3g}% of the donor's area is outside the target, and {fate}"


def _widest_change(pairs: Pairs) -> str:
    """The ranges of the density that leaves its own the most."""
    worst, words = _NOTICEABLE, ""
    for given, field in pairs:
        low, high, least, most = (float(end(each.values)) for each in (given, field) for end in (np.min, np.max))
        size = max(abs(low), abs(high))
        if field.kind == Kind.DENSITY and size and (excess := max(low - least, most - high) / size) > worst:
            ranges = f"from {least:.6g} to {most:.6g}, and on the donor from {low:.6g} to {high:.6g}"
            worst, words = excess, f": '{shortened(field.name)}' now runs {ranges}"
    return words
