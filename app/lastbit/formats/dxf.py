"""The SPLINE entities of a DXF drawing, with their numbers as written.

ezdxf splits the file into tags. Its repairs and its own splines are not used: they drop entities and round knots.
"""

from __future__ import annotations

import io
import os
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from lastbit.core.arrays import Doubles, first_index, frozen
from lastbit.core.errors import InputError, prefixed, shortened
from lastbit.core.notices import warn_caller
from lastbit.core.runtime import in_standard_mode
from lastbit.core.splines import KnotAxis, Outside, SplineForm, checked_degree
from lastbit.formats import text
from lastbit.formats.scipy_splines import as_b_spline

_BINARY = b"AutoCAD Binary DXF"
_START = re.compile(rb"\s*(?:999[ \t]*[\r\n]+[^\r\n]*\s+)*0[ \t]*[\r\n]\s*SECTION\b")
# Half of a surrogate pair is no character.
_ESCAPE = re.compile(r"\\U\+(?!D[89A-F])([0-9A-F]{4})", re.IGNORECASE)
# Group codes.
_TYPE, _HANDLE, _LAYER, _POINT, _FIT_POINT, _KNOT, _WEIGHT = 0, 5, 8, 10, 11, 40, 41
_ON_PAPER, _FLAGS, _DEGREE, _KNOT_COUNT, _POINT_COUNT = 67, 70, 71, 72, 73
_CLOSED, _PERIODIC = 1, 2
# Of a spline's size: more than the digits of a file explain.
_GAP = 1e-6

#: An entity's values under each group code.
Groups = dict[int, list[Any]]


@dataclass(frozen=True, eq=False)
class DxfSpline:
    """One entity, which `lastbit.from_object` makes a `SplineCurve`. Its counts fit one another.

    It has its `layer`, `knots`, `degree` and any `weights`, and the file's flags `closed` and `periodic`.

    >>> import ezdxf
    >>> drawing = ezdxf.new()
    >>> _ = drawing.modelspace().add_open_spline([(0, 0), (1, 2), (2, 0)], degree=2)
    >>> drawing.saveas("arch.dxf")
    >>> [(each.layer, each.degree, each.closed) for each in read_dxf_splines("arch.dxf")]
    [('0', 2, False)]
    """

    #: Empty if the file gives none.
    handle: str
    layer: str
    knots: Doubles
    degree: int
    #: `[i][axis]`, with three axes, in the drawing's coordinates.
    control_points: Doubles
    weights: Doubles | None
    closed: bool
    periodic: bool


def looks_like_dxf(data: bytes) -> bool:
    return data.startswith(_BINARY) or bool(_START.match(text.narrowed(data)))


@in_standard_mode
def read_dxf_splines(
    source: str | os.PathLike[str] | bytes, warn: Callable[[str], object] = warn_caller
) -> list[DxfSpline]:
    """The splines of the model space, from `source`: the path or the bytes of a text or binary DXF file.

    `warn` is told of those that are skipped: in blocks, on paper, or given by fit points alone. A drawing that leaves
    none is refused.

    >>> import ezdxf, lastbit, pathlib, tempfile
    >>> drawing = ezdxf.new()
    >>> _ = drawing.modelspace().add_open_spline([(0, 0), (1, 2), (2, 0)], degree=2)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     drawing.saveas(path := pathlib.Path(folder, "arch.dxf"))
    ...     (arch,) = read_dxf_splines(path)
    >>> lastbit.from_object(arch)(0.5).tolist()
    [1.0, 1.0, 0.0]
    """
    entities, in_blocks = _spline_entities(source if isinstance(source, bytes) else Path(source).read_bytes())
    in_model = [groups for groups in entities if not any(groups[_ON_PAPER])]
    defined = [groups for groups in in_model if not _has_fit_points_only(groups)]
    skipped = {
        "in blocks, since placing them would round them; explode the blocks first": in_blocks,
        "in paper space": len(entities) - len(in_model),
        "with fit points only, which each program joins in its own way; save them with control points": (
            len(in_model) - len(defined)
        ),
    }
    notes = [f"skipped {count:,} spline(s) {why}" for why, count in skipped.items() if count]
    splines = [_spline(groups, i) for i, groups in enumerate(defined)]
    if not splines:
        raise InputError(f"holds no spline to read: {'. It '.join(notes)}" if notes else "holds no SPLINE entities")
    if gaping := [shortened(each.handle) for each in splines if each.closed and _ends_apart(each)]:
        notes.append(
            f"read {len(gaping):,} spline(s) as written that are marked closed but are not, first '{gaping[0]}'"
        )
    for note in notes:
        warn(note)
    return splines


def _spline_entities(data: bytes) -> tuple[list[Groups], int]:
    """Those of the ENTITIES section, and how many more the blocks hold."""
    try:
        from ezdxf.lldxf.const import DXFStructureError
        from ezdxf.lldxf.loader import load_dxf_structure
    except ImportError:
        raise InputError("needs ezdxf to be read: pip install ezdxf") from None
    if not data.strip():
        raise InputError("is empty")
    if not looks_like_dxf(data):
        raise InputError("is a DWG file; save it as DXF" if data.startswith(b"AC10") else "is not a DXF file")
    try:
        tags = _tags(data)
        sections: dict[str, Any] = load_dxf_structure(tags)
    except DXFStructureError as error:
        cause = str(error).removeprefix("DXFStructureError: ").rstrip(".")
        raise InputError(f"is truncated or damaged: {shortened(cause, 100)}") from None
    except MemoryError:
        raise
    # Damage can fail anywhere in ezdxf's parser.
    except Exception:
        raise InputError("is truncated or damaged") from None
    start = (_TYPE, "SPLINE")
    found, in_blocks = (
        [each for each in sections.get(name, []) if each[0] == start] for name in ("ENTITIES", "BLOCKS")
    )
    if len(found) + len(in_blocks) != tags.count(start):
        raise InputError("is damaged: it has a SPLINE outside its ENTITIES and BLOCKS sections")
    return [*map(_grouped, found)], len(in_blocks)


def _tags(data: bytes) -> list[Any]:
    from ezdxf.lldxf import tagger
    from ezdxf.lldxf.const import DXFStructureError
    from ezdxf.lldxf.validator import dxf_info

    if data.startswith(_BINARY):
        return list(tagger.tag_compiler(tagger.binary_tags_loader(data, errors="replace")))
    lines = re.split(rb"\r{0,2}\n|\r", text.narrowed(data).strip().rstrip(b"\x1a"))
    data = b"\n".join(line.strip() for line in lines)
    # The header names a code page even where the file is in UTF-8.
    try:
        stream = io.StringIO(data.decode())
    except UnicodeError:
        stream = io.StringIO(text.decoded(data, dxf_info(io.StringIO(data.decode("latin-1"))).encoding))
    tags = list(tagger.tag_compiler(tagger.ascii_tags_loader(stream)))
    if "\nSECTION\n" in stream.read():
        raise DXFStructureError("another drawing follows its end")
    return tags


def _grouped(entity: Any) -> Groups:
    groups: Groups = defaultdict(list)
    for tag in entity:
        groups[tag.code].append(tag.value)
    return groups


def _has_fit_points_only(groups: Groups) -> bool:
    return bool(groups[_FIT_POINT]) and not groups[_POINT] and not any(groups[_POINT_COUNT])


def _ends_apart(spline: DxfSpline) -> bool:
    """A program may leave it to its reader to repeat the first control points, which DXF does not provide for."""
    axis, points = KnotAxis(spline.knots, spline.degree, Outside.REFUSE), spline.control_points
    weights = np.ones(len(points)) if spline.weights is None else spline.weights
    with np.errstate(all="ignore"):
        net = np.column_stack([(points - points[0]) * weights[:, None], weights])
        start, end = as_b_spline(SplineForm((axis,), net), has_axes=True)(axis.interval)
        return bool(np.abs(start[:3] / start[3] - end[:3] / end[3]).max() > _GAP * np.ptp(points, axis=0).max())


def _spline(groups: Groups, index: int) -> DxfSpline:
    handle, layer = (groups[_HANDLE] or [""])[0], (groups[_LAYER] or ["0"])[0]
    with prefixed(f"spline {shortened(handle)}" if handle else f"spline number {index + 1}"):
        axis, points, weights = _numbers(groups)
    flags = (groups[_FLAGS] or [0])[0]
    closed, periodic = bool(flags & _CLOSED), bool(flags & _PERIODIC)
    layer = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), layer)
    return DxfSpline(handle, layer, axis.knots, axis.degree, points, weights, closed, periodic)


def _numbers(groups: Groups) -> tuple[KnotAxis, Doubles, Doubles | None]:
    for code, counter, noun in (_KNOT, _KNOT_COUNT, "knots"), (_POINT, _POINT_COUNT, "control points"):
        if any(count not in (0, len(groups[code])) for count in groups[counter]):
            raise InputError(f"announces {groups[counter][0]:,} {noun}, but holds {len(groups[code]):,}")
    # The tagger joins x, y and z. Any left over has lost its x.
    if groups[_POINT + 10] or groups[_POINT + 20] or len({*map(len, groups[_POINT])}) > 1:
        raise InputError("a control point lacks a coordinate")
    if len(groups[_DEGREE]) != 1:
        raise InputError("must state its degree, once")
    degree = checked_degree(groups[_DEGREE][0], "degree")
    points = frozen([(*point, 0.0)[:3] for point in groups[_POINT]], "control_points", "[i][axis]")
    axis = KnotAxis.checked(groups[_KNOT], degree, Outside.REFUSE, len(points), "control points", "knots")
    if not groups[_WEIGHT]:
        return axis, points, None
    weights = frozen(groups[_WEIGHT], "weights", "[i]")
    if len(weights) != len(points):
        raise InputError(f"has {len(weights):,} weights for {len(points):,} control points")
    if np.any(weights <= 0):
        raise InputError("must be positive", "weights", *first_index(weights <= 0))
    return axis, points, weights
