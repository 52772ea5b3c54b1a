"""VTK's legacy format, up to version 5.1, as text or binary."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, BinaryIO
from urllib.parse import quote, unquote_to_bytes

import numpy as np
from numpy.typing import NDArray

from lastbit.core.arrays import Indices
from lastbit.core.errors import InputError, shortened
from lastbit.core.fields import Field, Location
from lastbit.formats.meshes.grid import Grid, as_field, parsing, whole
from lastbit.formats.meshes.words import numbers, open_end
from lastbit.formats.text import decoded

_NAMES = {"i1": "signed_char", "u1": "unsigned_char", "i2": "short", "u2": "unsigned_short", "i4": "int"}
_NAMES |= {"u4": "unsigned_int", "i8": "long", "u8": "unsigned_long", "f4": "float", "f8": "double"}
_TYPES = {name: code for code, name in _NAMES.items()} | {"char": "i1", "bit": "u1", "vtkidtype": "i4"}
_TYPES |= {f"vtktype{np.dtype(code).name}": code for code in _NAMES}
_COMPONENTS = {"VECTORS": 3, "NORMALS": 3, "TENSORS": 9, "TENSORS6": 6, "GLOBAL_IDS": 1, "PEDIGREE_IDS": 1}
# The lists of POLYDATA with their types of cell, in the order in which its cell data count them.
_POLYDATA = {"VERTICES": 2, "LINES": 4, "POLYGONS": 7, "TRIANGLE_STRIPS": 6}
_LINE = re.compile(rb"([^\r\n]*)(?:\r*\n|\r|\Z)")
_BLANKS = re.compile(rb"[\s\x1a]*")


def read(data: bytes) -> Grid:
    with parsing("VTK"):
        return _Reader(data).grid()


class _Reader:
    def __init__(self, data: bytes) -> None:
        self._data, self._at = data, 0
        self._words()
        # The title may be blank.
        form = re.compile(rb"(?i)(?<=[\r\n])\s*(ASCII|BINARY)\s+DATASET\s+(\w+)").search(data, self._at - 1)
        if form is None:
            raise InputError("is truncated or damaged: it has no line ASCII or BINARY before a DATASET")
        self._binary, self._at = form[1].upper() == b"BINARY", form.end()
        if form[2].upper() not in (b"UNSTRUCTURED_GRID", b"POLYDATA"):
            raise InputError(f"holds a {shortened(form[2].decode())}; save it as an UNSTRUCTURED_GRID")

    def grid(self) -> Grid:
        nothing = np.empty(0, np.int64)
        grid = Grid(np.empty((0, 3)), nothing, nothing, nothing)
        lists: dict[str, tuple[Indices, Indices]] = {}
        location, rows = None, 0
        while words := self._words():
            match word := words[0].upper():
                case "POINTS":
                    grid.points = self._array(word, int(words[1]), 3, words[2]).astype(np.float64)
                case "CELL_TYPES":
                    grid.kinds = whole(self._array(word, int(words[1]), 1, "int")[:, 0], word)
                case "POINT_DATA" | "CELL_DATA":
                    location, rows = Location.NODE if word == "POINT_DATA" else Location.ELEMENT, int(words[1])
                case _ if word == "CELLS" or word in _POLYDATA:
                    lists[word] = self._cells(word, int(words[1]), int(words[2]))
                case _:
                    for name, values in self._attributes(word, words[1:], rows):
                        if location is None:
                            grid.constants[name] = values
                        else:
                            grid.fields.append(Field(name, location, values))
        if "CELLS" in lists:
            grid.sizes, grid.connectivity = lists["CELLS"]
        elif present := [name for name in _POLYDATA if name in lists]:
            grid.kinds = np.concatenate([np.full(len(lists[name][0]), _POLYDATA[name]) for name in present])
            grid.sizes, grid.connectivity = (np.concatenate([lists[name][i] for name in present]) for i in (0, 1))
        if len(grid.kinds) != len(grid.sizes):
            raise InputError(f"is truncated or damaged: it has {len(grid.sizes):,} cells and {len(grid.kinds):,} types")
        grid.warnings = [] if self._binary else open_end(self._data)
        return grid

    def _attributes(self, word: str, rest: list[str], rows: int) -> list[tuple[str, NDArray[Any]]]:
        colour = "unsigned_char" if self._binary else "float"
        if word == "FIELD":
            heads = (self._words() for _ in range(int(rest[1])))
            return [
                array
                for head in heads
                if head != ["NULL_ARRAY"]
                for array in self._named(head[0], int(head[2]), int(head[1]), head[3])
            ]
        if word == "SCALARS":
            if self._follows(b"LOOKUP_TABLE"):
                self._words()
            return self._named(rest[0], rows, int(rest[2]) if rest[2:] else 1, rest[1])
        if word in _COMPONENTS:
            return self._named(rest[0], rows, _COMPONENTS[word], rest[1])
        if word == "TEXTURE_COORDINATES":
            return self._named(rest[0], rows, int(rest[1]), rest[2])
        if word == "COLOR_SCALARS":
            ((name, values),) = self._named(rest[0], rows, int(rest[1]), colour)
            return [(name, values / 255 if self._binary else values)]
        if word != "LOOKUP_TABLE":
            raise InputError(f"is truncated or damaged: '{shortened(word)}' stands where a keyword should")
        self._array(word, int(rest[1]), 4, colour)
        return []

    def _named(self, name: str, rows: int, components: int, kind: str) -> list[tuple[str, NDArray[Any]]]:
        name = decoded(unquote_to_bytes(name))
        if kind.lower() not in ("string", "utf8_string"):
            return [(name, as_field(self._array(f"field '{shortened(name)}'", rows, components, kind)))]
        for _ in range(min(rows * components, len(self._data))):
            if self._binary:
                # The first two bits tell how many bytes the length has.
                width = 8 >> (self._data[self._at] >> 6)
                self._at += width + int.from_bytes(self._data[self._at : self._at + width]) % (1 << 8 * width - 2)
            else:
                self._line()
        self._skip_metadata(components)
        return []

    def _cells(self, what: str, count: int, length: int) -> tuple[Indices, Indices]:
        """Their sizes and their nodes."""
        if self._follows(b"OFFSETS"):
            offsets = whole(self._array("OFFSETS", count, 1, self._words()[1])[:, 0], what)
            nodes = whole(self._array("CONNECTIVITY", length, 1, self._words()[1])[:, 0], what)
            if offsets[:1].any() or offsets.max(initial=0) != length or (np.diff(offsets) < 0).any():
                raise InputError(f"its OFFSETS must rise from 0 to {length:,}")
            return np.diff(offsets), nodes
        entries = whole(self._array(what, length, 1, "int")[:, 0], what)
        listed, heads, at = entries.tolist(), [], 0
        while at < length and listed[at] >= 0:
            heads.append(at)
            at += listed[at] + 1
        if at != length or len(heads) != count:
            raise InputError(f"its {what} are damaged: they are not {count:,} cells in {length:,} numbers")
        return entries[heads], np.delete(entries, heads)

    def _array(self, what: str, rows: int, components: int, kind: str) -> NDArray[Any]:
        if (code := _TYPES.get(kind.lower())) is None:
            raise InputError(f"{what} has the unknown type '{shortened(kind)}'")
        count = rows * components
        values: NDArray[Any] = np.empty(0)
        if self._binary:
            bits, width = kind.lower() == "bit", int(code[1])
            chunk = self._data[self._at : self._at + ((count + 7) // 8 if bits else count * width)]
            self._at += len(chunk)
            values = np.frombuffer(chunk, f">{code}", len(chunk) // width)
            values = np.unpackbits(values)[:count] if bits else values
        elif count > 0:
            words = self._data[self._at :].split(None, min(count, len(self._data)))
            self._at = len(self._data) - (len(words.pop()) if len(words) > count else 0)
            # Solvers print all the digits of a double under the type `float`.
            dtype = "f8" if code[0] == "f" else "i8" if kind.lower() == "vtkidtype" else code
            values = numbers([word.decode("latin-1").rstrip("\x1a") for word in words], dtype, what)
        if len(values) != count:
            raise InputError(f"{what} is truncated: it has {len(values):,} values, not {count:,}")
        self._skip_metadata(components)
        return values.reshape(rows, components)

    def _skip_metadata(self, components: int) -> None:
        if self._follows(b"METADATA"):
            self._words()
            while line := self._line().strip():
                for _ in range(components if line.upper() == b"COMPONENT_NAMES" else 0):
                    self._line()

    def _follows(self, keyword: bytes) -> bool:
        return re.compile(rb"(?i)\s*%b\s" % keyword).match(self._data, self._at) is not None

    def _line(self) -> bytes:
        match = _LINE.match(self._data, self._at)
        assert match is not None
        self._at = match.end()
        return match[1]

    def _words(self) -> list[str]:
        """Of the next line that is not blank."""
        blanks = _BLANKS.match(self._data, self._at)
        self._at = blanks.end() if blanks else self._at
        return [decoded(word) for word in self._line().split()]


def write(grid: Grid, path: Path, binary: bool) -> None:
    """Version 4.2, which old and new programs read."""

    def put(file: BinaryIO, head: str, values: NDArray[Any]) -> None:
        file.write(f"{head}\n".encode())
        if binary:
            file.write(values.astype(values.dtype.newbyteorder(">")).tobytes() + b"\n")
        else:
            flat = values.ravel().tolist()
            file.writelines(f"{' '.join(map(repr, flat[i : i + 9]))}\n".encode() for i in range(0, len(flat), 9))

    def put_all(file: BinaryIO, head: str, arrays: list[tuple[str, NDArray[Any]]]) -> None:
        if arrays:
            file.write(f"{head}FIELD FieldData {len(arrays)}\n".encode())
        for name, values in arrays:
            code = values.dtype.str[1:]
            # The size of `long` depends on the machine that reads it.
            kind = f"vtktype{values.dtype.name}" if code in ("i8", "u8") else _NAMES[code]
            put(file, f"{quote(name, safe=':@')} {values[:1].size or 1} {len(values)} {kind}", values)

    entries = np.insert(grid.connectivity, grid.ends - grid.sizes, grid.sizes).astype(np.int32)
    with path.open("wb") as file:
        form = "BINARY" if binary else "ASCII"
        file.write(f"# vtk DataFile Version 4.2\nlastbit\n{form}\nDATASET UNSTRUCTURED_GRID\n".encode())
        put_all(file, "", list(grid.constants.items()))
        put(file, f"POINTS {len(grid.points)} double", grid.points)
        put(file, f"CELLS {len(grid.kinds)} {len(entries)}", entries)
        put(file, f"CELL_TYPES {len(grid.kinds)}", grid.kinds.astype(np.int32))
        heads = {Location.ELEMENT: f"CELL_DATA {len(grid.kinds)}\n", Location.NODE: f"POINT_DATA {len(grid.points)}\n"}
        for location, head in heads.items():
            put_all(file, head, [(field.name, field.values) for field in grid.fields if field.location == location])
