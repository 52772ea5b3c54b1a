"""The XML of a VTU file and the arrays in it.

meshio's reader is not used: it goes on without a damaged field or an unknown cell, keeps only the last piece's cells,
can confuse the offsets of raw appended data, and knows neither LZ4 nor arrays of bits.
"""

from __future__ import annotations

import base64
import lzma
import re
import zlib
from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import lz4.block
import numpy as np
from numpy.typing import NDArray

from lastbit.core.errors import InputError, shortened
from lastbit.formats.text import decoded

_APPENDED = re.compile(rb"(<AppendedData\b[^<>]*>)\s*_")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!(?i:utf))([\w-]+)""")
# From a block and the size that it should have, which none of them exceeds by more than a byte.
_INFLATERS: dict[str, Callable[[bytes, int], bytes]] = {
    "vtkZLibDataCompressor": lambda block, size: _ended(zlib.decompressobj(), block, size),
    "vtkLZMADataCompressor": lambda block, size: _ended(lzma.LZMADecompressor(), block, size),
    "vtkLZ4DataCompressor": lambda block, size: lz4.block.decompress(block, min(size, 256 * len(block))),
}
_TYPES = {f"{name}{8 * size}": f"{name[0].lower()}{size}" for name in ("Int", "UInt") for size in (1, 2, 4, 8)}
_TYPES |= {"Float32": "f4", "Float64": "f8", "Bit": "u1"}


class Document:
    def __init__(self, root: Element, appended: bytes) -> None:
        self._root, self._appended = root, appended
        if root.tag != "VTKFile" or root.get("type") != "UnstructuredGrid":
            raise InputError("is XML but not VTU or XDMF: it holds no VTK UnstructuredGrid")
        pieces = root.findall("UnstructuredGrid/Piece")
        if len(pieces) != 1:
            raise InputError(f"has {len(pieces):,} pieces, and must have exactly one")
        self.piece = pieces[0]
        self._compressor = root.get("compressor", "")
        if self._compressor and self._compressor not in _INFLATERS:
            raise InputError(f"is compressed by {shortened(self._compressor)}; save it with zlib, LZ4 or LZMA")
        if (order := root.get("byte_order", "LittleEndian")) not in ("LittleEndian", "BigEndian"):
            raise InputError(f"has the unknown byte order '{shortened(order)}'")
        self._order = "<" if order == "LittleEndian" else ">"
        self._word = np.dtype(self._order + ("u8" if root.get("header_type", "").endswith("64") else "u4"))

    def count(self, attribute: str) -> int:
        text = self.piece.get(attribute, "").strip()
        if not re.fullmatch("[0-9]{1,18}", text):
            raise InputError(f"has no valid {attribute}")
        return int(text)

    def array(self, element: Element | None, what: str, rows: int) -> NDArray[Any]:
        """`[row, component]`. A refusal calls the array `what`."""
        if element is None:
            raise InputError(f"{what} is missing")
        if element.get("type") not in _TYPES:
            raise InputError(f"{what} has the unknown type '{shortened(element.get('type'))}'")
        try:
            components = int(element.get("NumberOfComponents") or 1)
            values = self._values(element, rows * components) if rows else np.empty(0, np.int64)
        except (ValueError, LookupError, OverflowError, zlib.error, lzma.LZMAError, lz4.block.LZ4BlockError):
            raise InputError(f"{what} is truncated or damaged: its numbers cannot be decoded") from None
        if components < 1 or values.size != rows * components:
            raise InputError(f"{what} has {values.size:,} values, not {rows * max(components, 1):,}")
        return values.reshape(rows, components)

    def _values(self, element: Element, count: int) -> NDArray[Any]:
        form, dtype = element.get("format", "ascii"), np.dtype(self._order + _TYPES[element.attrib["type"]])
        text = " ".join([element.text or "", *(child.tail or "" for child in element)])
        if form == "ascii":
            with np.errstate(over="ignore", under="ignore"):
                return np.array(text.split(), dtype)
        stored = self._appended_array(int(element.attrib["offset"])) if form == "appended" else _unwrapped(text)
        data = self._payload(stored)
        if element.get("type") == "Bit" and len(data) == (count + 7) // 8:
            return np.unpackbits(np.frombuffer(data, np.uint8))[:count]
        return np.frombuffer(data, dtype)

    def _appended_array(self, start: int) -> bytes:
        offsets = [int(element.attrib["offset"]) for element in self._root.iterfind(".//*[@offset]")]
        data = self._appended[start : min((offset for offset in offsets if offset > start), default=None)]
        return data if self._root.find("AppendedData[@encoding='base64']") is None else _unwrapped(data.decode())

    def _payload(self, stored: bytes) -> bytes:
        """Plain data follow their length. Blocks follow their number, their size, the last one's, and their lengths."""
        first, word = int(np.frombuffer(stored, self._word, 1)[0]), self._word.itemsize
        if not self._compressor:
            return stored[word : word + first]
        _, size, last, *lengths = np.frombuffer(stored, self._word, 3 + first).tolist()
        blocks = [stored[start:end] for start, end in pairwise(accumulate(lengths, initial=word * (3 + first)))]
        sizes = [size] * (first - 1) + [last or size]
        return b"".join(map(_INFLATERS[self._compressor], blocks, sizes))


def _ended(decompressor: Any, block: bytes, size: int) -> bytes:
    data: bytes = decompressor.decompress(block, size + 1)
    if not decompressor.eof:
        raise ValueError("the block has no end")
    return data


def _unwrapped(text: str) -> bytes:
    """A header may be encoded on its own, and then has its own padding."""
    return b"".join(map(base64.b64decode, re.findall("[^=]+=*", "".join(text.split()))))


def parsed(data: bytes) -> tuple[Element, bytes]:
    """The XML, and the appended data, which need not be XML."""
    appended = b""
    if match := _APPENDED.search(data):
        end = data.rfind(b"</AppendedData>")
        if end < match.end():
            raise InputError("is truncated: its appended data have no end")
        data, appended = data[: match.end(1)] + data[end:], data[match.end() : end]
    declared = _DECLARED_ENCODING.match(data)
    text = decoded(data, declared[1].decode() if declared else "utf-8")
    try:
        return ElementTree.fromstring(text.lstrip().rstrip("\x1a")), appended
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"is truncated or not valid XML: {shortened(error, 80)}") from None
