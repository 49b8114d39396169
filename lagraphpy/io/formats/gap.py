"""The GAP Benchmark Suite's files: arcs as text (.el, .wel), and packed rows (.sg, .wsg). Both count from 0."""

from __future__ import annotations

import struct
from itertools import islice

import numpy as np

from lagraphpy.errors import FormatError, GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import require_room
from lagraphpy.io.formats.packed import array_chunks, read_array, rows_graph, wrong_size
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options, hint
from lagraphpy.io.text.edges import redirect
from lagraphpy.io.text.export import Chunks, Export, labelled, table_lines
from lagraphpy.io.text.layout import Layout
from lagraphpy.io.text.lines import Text
from lagraphpy.io.text.sample import first_row
from lagraphpy.io.text.tables import Declared, read_whole
from lagraphpy.limits import require_memory

_HEADER = struct.Struct("<Bqq")  # directed, entries, vertices
# Any id from 0 is in range: the greatest one gives the number of vertices.
ANY_VERTEX = range(2**63 - 1)


def text_layout(text: Text, options: Options) -> Layout:
    weighted = len(first_row(text)) > 2
    names = ["source", "target", "weight"][: 2 + weighted]
    return Layout(1, " ", names, weight=2 if weighted else None, directed=options.directed is not False)


def read_text(source: Input, options: Options) -> Graph:
    text = Text(source, options.encoding)
    edges = read_whole(text, text_layout(text, options), Declared(ANY_VERTEX), options)
    edges.vertices = range(max(int(end.max(initial=-1)) for end in (edges.source, edges.target)) + 1)
    what = f"numbering every vertex from 0, as GAP does and {hint('format', 'edgelist')} does not,"
    require_memory(24 * len(edges.vertices), what)
    return edges.build(options)


def is_packed(head: bytes) -> bool:
    """Whether the bytes start as a .sg file does: a flag, two modest counts, and a first offset of 0."""
    if len(head) < _HEADER.size + 8:
        return False
    directed, entries, n = _HEADER.unpack_from(head)
    return directed < 2 and 0 <= entries < 2**48 and 0 <= n < 2**31 and not any(head[_HEADER.size :][:8])


def read_packed(source: Input, options: Options, weighted: bool | None = None) -> Graph:
    """Read .sg or .wsg; unless ``weighted`` says which, the size does."""
    head = source.peek(_HEADER.size)
    if len(head) < _HEADER.size:
        raise FormatError("the file is cut off within its header")
    directed, entries, n = _HEADER.unpack(head)
    if directed > 1 or entries < 0 or n < 0:
        raise FormatError("the header is not that of a GAP .sg or .wsg file")
    require_room(n, entries, 0)
    file, size = source.whole()
    # A directed file goes on to give the transpose.
    plain, wide = (_HEADER.size + (1 + directed) * (8 * (n + 1) + entries * each) for each in (4, 8))
    if weighted is None:
        weighted = size > plain
    if size != (expected := wide if weighted else plain):
        raise wrong_size(expected, size)
    file.seek(_HEADER.size)
    offsets = read_array(file, "<i8", n + 1, source)
    ends = read_array(file, "<i4", entries * (1 + weighted), source)
    indices, weights = (ends[::2], ends[1::2].astype(np.int64)) if weighted else (ends, None)
    return redirect(rows_graph(offsets, indices, weights, bool(directed), options), options)


def _fit(export: Export, weighted: bool, bits: int | None = None) -> np.ndarray | None:
    """Give up what neither form holds, and return the weights to write: integers, if ``bits`` is given."""
    export.drop_attributes()
    weights = export.graph.adjacency.values
    if not weighted:
        if weights is not None:
            export.lost.append("weights")
        return None
    if weights is None and export.graph.m:
        export.lost.append("an unweighted graph, except with weights of 1")
    kept = export.integer_weights(weights, bits) if bits else export.text_weights(weights)
    return np.ones(len(export.graph.adjacency.indices), np.int32) if kept is None else kept


def write_text(export: Export, weighted: bool) -> Chunks:
    graph, numbers = export.graph, export.numbers(0)
    u, v, _ = export.arcs()
    if not graph.directed:
        export.lost.append("an undirected graph, except as an arc each way")
    if graph.n and export.isolated()[numbers.argmax()]:
        export.lost.append("isolated vertices after the last one with an edge")
    w = _fit(export, weighted)
    yield b""
    yield from table_lines([labelled(numbers, u), labelled(numbers, v), w], " ")


def write_packed(export: Export, weighted: bool) -> Chunks:
    graph, numbers = export.graph, export.numbers(0)
    if graph.n >= 2**31:
        raise GraphError("GAP's binary form holds fewer than 2^31 vertices")
    w = _fit(export, weighted, bits=32)
    yield _HEADER.pack(graph.directed, len(graph.adjacency.indices), graph.n)
    sides = [(graph.adjacency, w)]
    if graph.directed or (np.diff(numbers) != 1).any():
        u, v = (numbers[end] for end in export.arcs()[:2])
        rebuilt = (Graph.from_edges(a, b, w, n=graph.n, directed=True).adjacency for a, b in ((u, v), (v, u)))
        sides = [(rows, rows.values) for rows in islice(rebuilt, 1 + graph.directed)]
    for rows, values in sides:
        yield from array_chunks(rows.offsets, "<i8")
        yield from array_chunks(rows.indices if values is None else np.stack([rows.indices, values], 1), "<i4")
