"""METIS: a header, then a line of neighbours for each vertex, numbered from 1."""

from __future__ import annotations

import re
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.algebra.building import index_type
from lagraphpy.errors import FormatError, GraphError, GraphTooLarge
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import require_room
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.cells import split_words
from lagraphpy.io.text.edges import counts, gather, redirect, wrong_count
from lagraphpy.io.text.export import ROWS_PER_CHUNK, Chunks, Export, as_lines, constant, spell
from lagraphpy.io.text.growing import Growing
from lagraphpy.io.text.lines import Block, Text, map_in_order, show
from lagraphpy.io.text.numerals import Notation, vertex_numbers, weights


class _Header(NamedTuple):
    n: int
    m: int
    leading: int  # numbers before the neighbours: the vertex's size and weights
    weighted: bool
    line: int


def is_metis(head: str, complete: bool) -> bool:
    """Whether text with no telling name is rows of integers, of many lengths, that fit a METIS header."""
    rows = [line.split() for line in head.splitlines()[: None if complete else -1] if not line.startswith("%")]
    widths = [len(row) for row in rows[1:] if row]
    if len(set(widths)) <= 2 or not 2 <= len(rows[0]) <= 4:
        return False
    if not all(re.fullmatch("[0-9]{1,18}", word) for row in rows for word in row):
        return False
    n, m = int(rows[0][0]), int(rows[0][1])
    return len(widths) <= n and (not complete or (n < len(rows) and sum(widths) >= 2 * m))


def read_metis(source: Input, options: Options) -> Graph:
    text = Text(source, options.encoding)
    header = _read_header(text)
    require_room(header.n, 2 * header.m, 0)
    lines = Growing(np.int64)  # of each vertex

    def batches() -> Chunks:
        parse = partial(_parse, header, Notation(options.decimal))
        for numbers, degrees, *entries in map_in_order(parse, text.blocks(header.line + 1)):
            first = lines.size + 1
            lines.append(numbers)
            beyond = np.flatnonzero(degrees[max(header.n + 1 - first, 0) :]) + max(header.n + 1 - first, 0)
            if len(beyond):
                cause = f"line {header.line} promises {header.n:,} vertices, and there are more"
                raise FormatError(cause, line=int(numbers[beyond[0]]))
            yield np.repeat(np.arange(first, lines.size + 1, dtype=index_type(lines.size)), degrees), *entries

    edges = gather(batches(), 2 * header.m, directed=True, vertices=range(1, header.n + 1))
    # Editors drop the blank lines of isolated vertices at the end, so the edges tell a cut-off file.
    ends = len(edges.source) + int(np.count_nonzero(edges.source == edges.target))
    if 2 * header.m not in (ends, len(edges.source)):
        raise wrong_count(f"line {header.line}", 2 * header.m, ends, "ends of edges", text)
    arcs = edges.build(options)
    del edges
    rows = arcs.adjacency
    try:
        graph = Graph.from_csr(rows.offsets, rows.indices, rows.values, directed=False, ids=arcs.ids, copy=False)
    except GraphTooLarge:
        raise
    except GraphError:
        raise _one_sided(arcs, lines.finish()) from None
    return redirect(graph, options)


def _read_header(text: Text) -> _Header:
    line = next((line for line in text.lines() if not line.text.lstrip().startswith((b"%", b"#"))), None)
    if line is None:
        raise FormatError("expected a header of vertices and edges, such as '7 11'", line=max(text.last_line, 1))
    words = line.text.split()
    if not 2 <= len(words) <= 4 or (len(words) > 2 and not re.fullmatch(rb"[01]{1,3}", words[2])):
        raise line.error(f"expected vertices, edges, and perhaps fmt and ncon, found {show(line.text)}")
    n, m, flags, constraints = [*counts(line, words), 0, 0][:4]
    sizes, vertex_weights, edge_weights = (digit == "1" for digit in f"{flags:03}")
    if constraints > 10**6:
        raise line.error(f"{constraints} is too many weights for a vertex")
    return _Header(n, m, sizes + vertex_weights * max(constraints, 1), edge_weights, line.number)


def _parse(header: _Header, notation: Notation, block: Block) -> list[np.ndarray]:
    """Return each row's line and degree, then the neighbours, then any weights."""
    rows, step = split_words(block, b"%#"), 1 + header.weighted
    degrees, odd = np.divmod(np.where(rows.counts > 0, rows.counts - header.leading, 0), step)
    if (wrong := (degrees < 0) | (odd > 0)).any():
        cause = "a neighbour has no weight" if degrees[wrong.argmax()] >= 0 else "a vertex weight is missing"
        raise FormatError(cause, line=int(rows.lines[wrong.argmax()]))
    words = rows.words.select(rows.places() >= header.leading) if header.leading else rows.words
    if not header.weighted:
        return [rows.lines, degrees, vertex_numbers(words, range(1, header.n + 1))]
    neighbors, values = (words.select(np.arange(start, len(words.lines), 2)) for start in (0, 1))
    return [rows.lines, degrees, vertex_numbers(neighbors, range(1, header.n + 1)), weights(values, notation)]


def _one_sided(arcs: Graph, lines: np.ndarray) -> FormatError:
    """Find the first arc that has no reverse of the same weight."""
    u, v, w = arcs.edges()
    keys, reverse = (np.multiply(a, arcs.n, dtype=np.int64) + b for a, b in ((u, v), (v, u)))
    partner = np.minimum(keys.searchsorted(reverse), len(keys) - 1)
    first = ((keys[partner] != reverse) | (False if w is None else w[partner] != w)).argmax()
    cause = f"vertex {u[first] + 1} lists {v[first] + 1}, which does not list it back"
    return FormatError(cause + " with the same weight" * (w is not None), line=int(lines[u[first]]))


def write_metis(export: Export) -> Chunks:
    graph, numbers = export.undirected(), export.numbers(0)
    export.drop_attributes()
    u, v, w = graph.edges()
    w, proper = export.integer_weights(w), u != v
    if w is not None and w[proper].min(initial=1) < 1:
        export.lost.append("weights below 1")
        w = None
    if not proper.all():
        export.lost.append(f"self-loops ({np.count_nonzero(~proper):,})")
    if not proper.all() or (np.diff(numbers) != 1).any():
        u, v = numbers[u[proper]], numbers[v[proper]]
        graph = Graph.from_edges(u, v, None if w is None else w[proper], n=graph.n)
    yield f"{graph.n} {graph.m}{'' if w is None else ' 1'}\n".encode()
    rows = graph.adjacency
    values = None if w is None else export.integer_weights(rows.values)

    def chunk(vertices: tuple[int, int]) -> pa.Buffer:
        offsets = rows.offsets[vertices[0] : vertices[1] + 1]
        entries = slice(offsets[0], offsets[-1])
        words = spell(rows.indices[entries] + 1)
        if values is not None:
            words = pc.binary_join_element_wise(words, spell(values[entries]), constant(" "))
        return as_lines(pc.binary_join(pa.LargeListArray.from_arrays(offsets - offsets[0], words), constant(" ")))

    cuts = rows.offsets.searchsorted(np.arange(0, rows.offsets[-1], ROWS_PER_CHUNK))
    yield from map_in_order(chunk, pairwise(np.union1d(cuts, [0, graph.n]).tolist()))
