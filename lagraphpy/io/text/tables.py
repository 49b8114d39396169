"""Tables of edges, one to a line: SNAP's edge lists, and the rows of CSV and its other relatives."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.columns import find_columns
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import RAGGED, Options
from lagraphpy.io.text.attributes import read_attributes
from lagraphpy.io.text.cells import Column, as_cells, split_columns, split_delimited, whole_records
from lagraphpy.io.text.edges import Edges, wrong_count
from lagraphpy.io.text.export import Chunks, Export, labelled, spell, table_lines
from lagraphpy.io.text.growing import Growing
from lagraphpy.io.text.ids import IdColumns, Ids, parse_ids
from lagraphpy.io.text.layout import NETWORKX_DATA, NETWORKX_WEIGHT, Layout, find_layout, preamble
from lagraphpy.io.text.lines import Block, Line, Text, map_in_order
from lagraphpy.io.text.numerals import Notation, all_within, integers, narrowed, vertex_numbers, weights
from lagraphpy.io.text.plain import Weight, plain_columns

_ISOLATED_PER_LINE = 1000


@dataclass
class Declared:
    """What a file says about its graph, beside the edges."""

    vertices: range | None = None
    isolated: Column | None = None
    members: np.ndarray | None = None  # all the vertices, sorted, where another file lists them
    count: tuple[str, int] | None = None  # what promises a number of edges, and the number


class _Batch(NamedTuple):
    source: Ids
    target: Ids
    weight: np.ndarray | None
    arcs: np.ndarray | None
    others: dict[str, Column]


def declarations(comments: list[Line]) -> Declared:
    """Read SNAP's count of edges, and the comments in which ``write_edge_list`` keeps isolated vertices."""
    declared, words, lines = Declared(), list[bytes](), list[int]()
    for number, text in comments:
        if match := re.match(rb"# Nodes: \d+,? Edges: (\d{1,18})\s*$", text):
            declared.count = f"line {number}", int(match[1])
        elif match := re.match(rb"# Vertices: (-?\d{1,18})\.\.(-?\d{1,18})\s*$", text):
            declared.vertices = range(int(match[1]), int(match[2]) + 1)
        elif text.startswith(b"# Isolated: "):
            words += text.split()[2:]
            lines += [number] * (len(words) - len(lines))
    if words:
        declared.isolated = Column(as_cells(words), np.array(lines))
    return declared


def read_edge_list(source: Input, options: Options, delimiter: str = " ") -> Graph:
    text = Text(source, options.encoding)
    layout, declared = find_layout(text, options, delimiter), declarations(preamble(text))
    return read_whole(text, layout, declared, options).build(options)


def read_whole(text: Text, layout: Layout, declared: Declared, options: Options) -> Edges:
    """Read the rest of a file, which must not have fewer edges than it promises."""
    edges = read_edges(text.blocks(layout.start), layout, declared, options, text.source.notes, text.expected_lines())
    if declared.count and len(edges.source) < declared.count[1]:
        raise wrong_count(*declared.count, len(edges.source), "edges", text)
    return edges


def read_edges(
    blocks: Iterable[Block],
    layout: Layout,
    declared: Declared,
    options: Options,
    notes: list[str],
    expected: int = 0,
    *,
    verbatim: bool = False,
) -> Edges:
    """Parse blocks of rows, several at a time. ``verbatim`` keeps ids such as 1.0 as names."""
    notation = Notation(options.decimal, layout.delimiter)
    of_weights = Notation(options.decimal or layout.decimal, layout.delimiter)
    if layout.header is not None and not layout.header.lstrip().startswith((b"#", b"%")):
        blocks = _without_header(blocks, layout.header, notes)
    if layout.delimiter != " ":
        blocks = whole_records(blocks, layout.delimiter)
    ids, weight, arcs = IdColumns(expected), Growing(np.int64, expected), Growing(bool)
    others: dict[str, list[Column]] = {name: [] for name in layout.attributes()}
    for batch in map_in_order(partial(_parse, layout, declared, of_weights), blocks):
        ids.append(0, batch.source)
        ids.append(1, batch.target)
        if batch.weight is not None:
            weight.append(batch.weight)
        if batch.arcs is not None:
            arcs.append(batch.arcs)
        for name, column in batch.others.items():
            others[name].append(column)
    if declared.isolated is not None:
        ids.append(2, _ids(declared.isolated, declared))
    if declared.members is not None:
        ids.append(2, Ids(declared.members))
    (source, target, isolated), names = ids.finish(notes, escaped=layout.delimiter != " ", verbatim=verbatim)
    edges = Edges(source, target, None if layout.weight is None else weight.finish(), layout.directed)
    edges.attributes = read_attributes(others, notation, options.dayfirst, notes)
    edges.names, edges.isolated, edges.vertices = names, isolated, declared.vertices
    edges.promised = declared.count[1] if declared.count else None
    if options.directed is None:
        edges.orient(arcs.finish())
    return edges


def _without_header(blocks: Iterable[Block], header: bytes, notes: list[str]) -> Iterator[Block]:
    """Blank the lines that repeat the header, as they do where files were joined."""
    repeat, noted = re.compile(rb"\n%s(?=\n)" % re.escape(header)), False
    for block in blocks:
        # Looking for one byte is much the quicker, and clears any block of numbers.
        if max(header) in block.data and (match := repeat.search(data := b"\n" + block.data)):
            if not noted:
                line, noted = block.start + data.count(b"\n", 0, match.start()), True
                notes.append(f"line {line} repeats the header: such lines were passed over")
            block = block._replace(data=repeat.sub(b"\n", data)[1:])
        yield block


def _parse(layout: Layout, declared: Declared, notation: Notation, block: Block) -> _Batch:
    if (batch := _parse_plain(layout, declared, notation, block)) is not None:
        return batch
    if layout.networkx:
        block = block._replace(data=NETWORKX_DATA.sub(NETWORKX_WEIGHT, block.data))
    if layout.delimiter == " ":
        columns = split_columns(block, len(layout.names), advice=RAGGED)
    else:
        columns = split_delimited(block, len(layout.names), layout.delimiter)
    weight = arcs = None
    if layout.weight is not None:
        weight = weights(columns[layout.weight], notation)
    if layout.direction is not None:
        kinds = columns[layout.direction]
        kinds.refuse(~kinds.matches("(?i)(un)?directed"), "the type {} is neither Directed nor Undirected")
        arcs = kinds.lengths() == len("directed")
    source, target = _ids(columns[layout.source], declared), _ids(columns[layout.target], declared)
    return _Batch(source, target, weight, arcs, {name: columns[at] for name, at in layout.attributes().items()})


def _parse_plain(layout: Layout, declared: Declared, notation: Notation, block: Block) -> _Batch | None:
    if declared.members is not None or layout.direction is not None or layout.attributes():
        return None
    width = len(layout.names)
    kind: Weight = "either" if notation.has_points() else "integer"
    columns = plain_columns(block, width, layout.delimiter, kind if layout.weight == width - 1 else None)
    if columns is None:
        return None
    u, v = columns[layout.source], columns[layout.target]
    if declared.vertices is not None and not (all_within(u, declared.vertices) and all_within(v, declared.vertices)):
        return None
    return _Batch(Ids(u), Ids(v), None if layout.weight is None else columns[layout.weight], None, {})


def _ids(column: Column, declared: Declared) -> Ids:
    if declared.vertices is not None:
        return Ids(vertex_numbers(column, declared.vertices))
    if declared.members is None:
        return parse_ids(column)
    values = integers(column, "the vertex")
    found = declared.members.searchsorted(values, "right") > declared.members.searchsorted(values)
    column.refuse(~found, "the vertex {} is not in the .v file")
    return Ids(narrowed(values))


def write_edge_list(export: Export) -> Chunks:
    """Write SNAP's form. What its lines cannot say is in comments, which other readers pass over."""
    graph = export.graph
    labels = export.labels(r'[\s\v\xa0]|^[#%"]|^\{.*\}$')
    u, v, w, attributes = export.edges()
    columns = named_columns(export, export.text_weights(w), attributes, unfit=r'\s|"')
    head = [f"{'Directed' if graph.directed else 'Undirected'} graph", f"Nodes: {graph.n} Edges: {len(u)}"]
    if (isolated := export.isolated()).any():
        if (ids := export.id_range()) and max(-ids.start, ids.stop) < 10**18:
            head.append(f"Vertices: {ids.start}..{ids.stop - 1}")
        else:
            head += _isolated_lines(spell(labelled(labels, np.flatnonzero(isolated))).to_pylist())
    head.append("\t".join(["source", "target", *columns]))
    yield "".join(f"# {line}\n" for line in head).encode()
    yield from table_lines([labelled(labels, u), labelled(labels, v), *columns.values()], "\t")


def _isolated_lines(ids: list[str]) -> Iterator[str]:
    for start in range(0, len(ids), _ISOLATED_PER_LINE):
        yield "Isolated: " + " ".join(ids[start : start + _ISOLATED_PER_LINE])


def named_columns(
    export: Export, weight: np.ndarray | None, attributes: dict[str, np.ndarray], unfit: str
) -> dict[str, np.ndarray]:
    """Return the weight and each attribute whose name a reader would neither mistake nor mangle."""
    columns = {} if weight is None else {"weight": weight}
    roles = "source", "target", None if weight is None else "weight"
    for name, values in attributes.items():
        names = ["source", "target", *columns, name]
        try:
            fits = name and names.count(name) == 1 and find_columns(names) == roles
        except GraphError:
            fits = False
        if fits and name.isprintable() and not re.search(unfit, name):
            columns[name] = values
        else:
            export.lost.append(f"an attribute named {name!r}")
    return columns
