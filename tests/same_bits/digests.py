"""Turns results into a digest of the bits of each field, and compares them with those that are stored."""

import dataclasses
import hashlib
import json
import pathlib
import platform
from collections import defaultdict

import numpy as np

import lastbit
from lastbit.evaluation.method_table import Method
from same_bits import geometry, values
from same_bits.inputs import Draw

GROUPS = values.GROUPS + geometry.GROUPS
STORED = pathlib.Path(__file__).parents[1] / "data" / "same_bits.json"
FORMAT = 1
# Which stage settles a point may depend on its neighbours in a vector.
NOT_PROMISED = {"stages"}
UNFUSED = " without FMA"


def leaves(result, field="value"):
    """The bytes of everything in a result, each with the name of the field that holds it."""
    if isinstance(result, lastbit.Length):
        yield from leaves(float(result), field)
        yield from leaves(result.error_bound, "error_bound")
    elif isinstance(result, lastbit.Intersections):
        yield from leaves([result.table[:, :-1], result.offsets], "meetings")
        yield from leaves(result.table[:, -1], "condition_number")
    elif isinstance(result, lastbit.Path):
        yield from leaves(result.segments, field)
    elif isinstance(result, lastbit.Curve):
        yield from leaves([result.control_points, result.weights], field)
    elif isinstance(result, str | None):
        yield field, str(result).encode()
    elif isinstance(result, np.ndarray | np.generic | int | float | complex):
        array = np.asarray(result)
        numbers = array.astype(complex if array.dtype.kind == "c" else float).ravel().view(float)
        # The sign of a NaN means nothing, and differs between x86 and ARM.
        yield field, np.where(np.isnan(numbers), np.nan, numbers).astype("<f8").tobytes()
    elif names := field_names(result):
        for name in names:
            if name not in NOT_PROMISED:
                yield from leaves(getattr(result, name), name)
    else:
        for item in result:
            yield from leaves(item, field)
        yield field, b"end"


def field_names(result):
    if dataclasses.is_dataclass(result):
        return [field.name for field in dataclasses.fields(result)]
    return getattr(result, "_fields", ())


def digests(group, simd):
    with lastbit.settings.override(simd=simd):
        results = list(group(Draw(group.__name__)))
    found = {}
    for case, result in results:
        fields = defaultdict(list)
        for field, bits in leaves(result):
            fields[field].append(bits)
        found[case] = {
            field: hashlib.sha256(b"|".join(parts)).hexdigest()[:10]
            for field, parts in fields.items()
            if set(parts) != {b"end"}
        }
    return found


def may_depend_on_fma(case, field):
    """Values never do, nor the bounds of `auto`. These are estimates and bounds that are themselves computed."""
    is_named_method = case.endswith(tuple(method for method in Method if method is not Method.AUTO))
    return field in ("condition_numbers", "error_bound") or (field == "error_bounds" and is_named_method)


def differences(group, simd):
    """The cases and fields whose bits, on this instruction set, are not those that are stored."""
    stored = json.loads(STORED.read_text("utf-8"))
    assert stored["format"] == FORMAT
    is_x86 = platform.machine().lower() in ("x86_64", "amd64")
    is_unfused = is_x86 and simd == "baseline"
    expected = {}
    for case, fields in stored[group.__name__].items():
        for field, digest in fields.items():
            if not field.endswith(UNFUSED):
                expected[case, field] = fields.get(field + UNFUSED, digest) if is_unfused else digest
    found = {(case, field): digest for case, fields in digests(group, simd).items() for field, digest in fields.items()}
    # The geometry is compiled for the baseline alone, where ARM fuses and x86 cannot: so no bits are stored for it.
    compared = [(case, field) for case, field in expected | found if is_x86 or field != "condition_number"]
    return [": ".join(key) for key in compared if expected.get(key) != found.get(key)]


def store():
    """Needs an x86 processor with AVX2, which can run both with FMA and without."""
    parts = [f'"format": {FORMAT}']
    for group in GROUPS:
        cases = digests(group, "avx2")
        for case, fields in digests(group, "baseline").items():
            for field, digest in fields.items():
                if digest != cases[case][field] and may_depend_on_fma(case, field):
                    cases[case][field + UNFUSED] = digest
        lines = (f"  {json.dumps(case)}: {json.dumps(fields)}" for case, fields in cases.items())
        parts.append(f'"{group.__name__}": {{\n' + ",\n".join(lines) + "\n}")
    STORED.write_text("{\n" + ",\n".join(parts) + "\n}\n", "utf-8")
