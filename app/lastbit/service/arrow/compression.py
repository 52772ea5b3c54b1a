"""The two codecs of Arrow's buffers. Neither writes more than the size that a buffer declares."""

from __future__ import annotations

import sys

import lz4.frame
import numpy as np

from lastbit.service.arrow.flatbuffer import DamageError

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

_PIECE_BYTES = 2**18


def decompressed(data: memoryview, codec: str, size: int) -> memoryview:
    if codec not in ("lz4", "zstd"):
        raise DamageError("a column is compressed by neither LZ4 nor Zstandard")
    try:
        whole = _from_lz4(data, size) if codec == "lz4" else _from_zstd(data, size)
    except (RuntimeError, zstd.ZstdError):
        whole = None
    if whole is None or len(whole) != size:
        raise DamageError("a compressed column is damaged")
    return whole


def _from_lz4(data: memoryview, size: int) -> memoryview | None:
    """In pieces that stay in the cache: at one go, the library copies the whole several times."""
    context, whole, filled = lz4.frame.create_decompression_context(), np.empty(size, np.uint8).data, 0
    while True:
        piece, used, ended = lz4.frame.decompress_chunk(context, data, max_length=_PIECE_BYTES)
        if filled + len(piece) > size or not (piece or used):
            return None
        whole[filled : filled + len(piece)] = piece
        data, filled = data[used:], filled + len(piece)
        if ended:
            return whole[:filled]


def _from_zstd(data: memoryview, size: int) -> memoryview | None:
    """A buffer may hold several frames. One byte more lets the last reach its end, or show that it is too long."""
    frames = []
    while data:
        decompressor = zstd.ZstdDecompressor()
        frames.append(decompressor.decompress(data, size + 1))
        size -= len(frames[-1])
        if size < 0 or not decompressor.eof:
            return None
        data = memoryview(decompressor.unused_data)
    return memoryview(b"".join(frames))
