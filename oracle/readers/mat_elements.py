"""Checks the elements of a MAT-file. SciPy trusts their tags, and crashes on a wrong one."""

import struct
import zlib
from collections.abc import Iterator

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMERIC_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_SPARSE_CLASS, _PLAIN_CLASSES, _COMPLEX_FLAG = 5, range(4, 16), 0x800


def unpacked_size(content: bytes, limit: int) -> int:
    """Counted only until it passes the limit. Raises ValueError if the elements do not fit together."""
    order, total = "<" if content[126:128] == b"IM" else ">", 0
    pending = [memoryview(content)[_HEADER_BYTES:]]
    while pending and total <= limit:
        for kind, data in _elements(pending.pop(), order):
            if kind == _COMPRESSED and total <= limit:
                pending.append(memoryview(zlib.decompressobj().decompress(data, limit + 1)))
                total += len(pending[-1])
            elif kind == _MATRIX and data:
                _require_its_parts(data, order)
                pending.append(data)
    return total


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    position = 0
    while position + 8 <= len(data):
        kind, size = struct.unpack_from(order + "2I", data, position)
        start, step = position + 8, 8 + size + (0 if kind == _COMPRESSED else -size % 8)
        if kind >> 16:  # up to four bytes share the eight of their tag
            kind, size, start, step = kind & 0xFFFF, kind >> 16, position + 4, 8
        if kind not in (*_NUMERIC_TYPES, _MATRIX, _COMPRESSED) or start + size > len(data):
            raise ValueError("an element has a wrong type or size")
        yield kind, data[start : start + size]
        position += step


def _require_its_parts(matrix: memoryview, order: str) -> None:
    """Flags, dimensions and a name; two lists of indices if it is sparse; real and imaginary parts."""
    parts = list(_elements(matrix, order))
    if len(parts) < 3 or len(parts[0][1]) != 8:
        raise ValueError("an array lacks its flags")
    (flags,) = struct.unpack_from(order + "I", parts[0][1])
    if flags & 0xFF in _PLAIN_CLASSES:
        count = 4 + 2 * (flags & 0xFF == _SPARSE_CLASS) + bool(flags & _COMPLEX_FLAG)
        if (
            len(parts) != count
            or len(parts[1][1]) < 8
            or any(kind not in _NUMERIC_TYPES for kind, _ in parts)
        ):
            raise ValueError("an array lacks a part")
