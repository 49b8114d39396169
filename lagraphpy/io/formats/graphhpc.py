"""The GraphHPC contest's packed rows, with a float64 weight for each entry."""

from __future__ import annotations

import struct

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import require_room
from lagraphpy.io.formats.packed import read_array, rows_graph, wrong_size
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.edges import redirect

_HEADER = struct.Struct("<IQBx")  # vertices, entries, directed


def is_graphhpc(head: bytes, size: int | None) -> bool:
    """Whether the header fits the file's size, or, where that is unknown, is modest and followed by offset 0."""
    if len(head) < _HEADER.size + 8:
        return False
    n, entries, directed = _HEADER.unpack_from(head)
    if size == _size(n, entries):
        return True
    return directed < 2 and n > 0 and entries < 2**40 and not any(head[_HEADER.size :][:8])


def _size(n: int, entries: int) -> int:
    return _HEADER.size + 8 * (n + 1) + 12 * entries


def read_graphhpc(source: Input, options: Options) -> Graph:
    head = source.peek(_HEADER.size)
    if len(head) < _HEADER.size:
        raise FormatError("the file is cut off within its header")
    n, entries, directed = _HEADER.unpack(head)
    if directed > 1:
        raise FormatError("the header is not that of a GraphHPC file")
    require_room(n, entries, 0)
    file, size = source.whole()
    if size != _size(n, entries):
        raise wrong_size(_size(n, entries), size)
    file.seek(_HEADER.size)
    offsets = read_array(file, "<i8", n + 1, source)
    indices, weights = (read_array(file, dtype, entries, source) for dtype in ("<u4", "<f8"))
    return redirect(rows_graph(offsets, indices, weights, bool(directed), options), options)
