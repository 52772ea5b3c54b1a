"""The XML of a VTU file and the arrays in it.

meshio decodes each array. Its reader of whole files is not used: that prints a warning and goes on without a damaged
field or an unknown cell, keeps only the last piece's cells, and can confuse the offsets of raw appended data.
"""

from __future__ import annotations

import base64
import re
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from lastbit.core.errors import InputError, shortened
from lastbit.formats.text import decoded

_APPENDED = re.compile(rb"(<AppendedData\b[^<>]*>)\s*_")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!(?i:utf))([\w-]+)""")
_COMPRESSORS = (None, "vtkZLibDataCompressor", "vtkLZMADataCompressor")


class Document:
    def __init__(self, data: bytes) -> None:
        # Importing meshio takes a while, and Gmsh's files do without it.
        from meshio.vtu._vtu import VtuReader

        self._root, self._appended = _parsed(data)
        if self._root.tag != "VTKFile" or self._root.get("type") != "UnstructuredGrid":
            raise InputError("is XML but not VTU: it holds no VTK UnstructuredGrid")
        pieces = self._root.findall("UnstructuredGrid/Piece")
        if len(pieces) != 1:
            raise InputError(f"has {len(pieces):,} pieces, and must have exactly one")
        self.piece = pieces[0]
        # The decoder's constructor would read the whole file.
        self._decoder = object.__new__(VtuReader)
        self._decoder.compression = self._root.get("compressor") or None
        self._decoder.header_type = self._root.get("header_type", "UInt32")
        self._decoder.byte_order = self._root.get("byte_order", "LittleEndian")
        if self._decoder.compression not in _COMPRESSORS:
            raise InputError(f"is compressed by {shortened(self._decoder.compression)}; save it with zlib or LZMA")
        if self._decoder.byte_order not in ("LittleEndian", "BigEndian"):
            raise InputError(f"has the unknown byte order '{shortened(self._decoder.byte_order)}'")

    def count(self, attribute: str) -> int:
        text = self.piece.get(attribute, "").strip()
        if not re.fullmatch("[0-9]{1,18}", text):
            raise InputError(f"has no valid {attribute}")
        return int(text)

    def array(self, element: Element | None, what: str, rows: int) -> NDArray[Any]:
        """`[row, component]`. A refusal calls the array `what`."""
        if element is None:
            raise InputError(f"{what} is missing")
        try:
            components = int(element.get("NumberOfComponents") or 1)
            values: NDArray[Any] = self._decoder.read_data(self._inline(element)) if rows else np.empty(0, np.int64)
        except MemoryError:
            raise
        except Exception:
            # meshio passes on whatever base64, zlib, lzma and NumPy raise.
            raise InputError(f"{what} is truncated or damaged: its numbers cannot be decoded") from None
        if components < 1 or values.size != rows * components:
            raise InputError(f"{what} has {values.size:,} values, not {rows * max(components, 1):,}")
        return values.reshape(rows, components)

    def _inline(self, element: Element) -> Element:
        """The same array as text or base64 within its own element."""
        form = element.get("format", "ascii")
        inline = Element("DataArray", type=element.get("type", ""), format="ascii" if form == "ascii" else "binary")
        if form == "appended":
            text = self._appended_array(int(element.attrib["offset"]))
        else:
            text = " ".join([element.text or "", *(child.tail or "" for child in element)])
        inline.text = text if form == "ascii" else "".join(text.split())
        return inline

    def _appended_array(self, start: int) -> str:
        offsets = [int(element.attrib["offset"]) for element in self._root.iterfind(".//*[@offset]")]
        data = self._appended[start : min((offset for offset in offsets if offset > start), default=None)]
        if self._root.find("AppendedData[@encoding='base64']") is not None:
            return data.decode()
        if not self._decoder.compression:
            return base64.b64encode(data).decode()
        # The header of compressed data, three numbers and the size of each block, is encoded on its own.
        word = 8 if self._decoder.header_type == "UInt64" else 4
        blocks = int.from_bytes(data[:word], "big" if self._decoder.byte_order == "BigEndian" else "little")
        header = word * (3 + blocks)
        return (base64.b64encode(data[:header]) + base64.b64encode(data[header:])).decode()


def _parsed(data: bytes) -> tuple[Element, bytes]:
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
