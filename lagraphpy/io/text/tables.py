"""Reading the rows of a table of edges, once its layout is known."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from lagraphpy.io.options import Options
from lagraphpy.io.text.attributes import read_attributes
from lagraphpy.io.text.cells import Column, split_delimited, split_quoted, whole_records
from lagraphpy.io.text.edges import Edges, wrong_count
from lagraphpy.io.text.growing import Growing
from lagraphpy.io.text.hashtags import watched, without_comments
from lagraphpy.io.text.ids import IdColumns, Ids, parse_ids
from lagraphpy.io.text.layout import Layout
from lagraphpy.io.text.lines import Block, Text, map_in_order
from lagraphpy.io.text.missing import note_markers, without_missing
from lagraphpy.io.text.numerals import Notation, all_within, integers, narrowed, vertex_numbers, weights
from lagraphpy.io.text.plain import Weight, plain_columns
from lagraphpy.io.text.sample import NETWORKX_DATA, NETWORKX_WEIGHT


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
    unpaired: Ids | None = None  # the ends whose other end is missing


def read_whole(text: Text, layout: Layout, declared: Declared, options: Options) -> Edges:
    """Read the rest of a file, which must not have fewer edges than it promises."""
    edges = read_edges(text.blocks(layout.start), layout, declared, options, text.source.notes, text.expected_lines())
    # Rows that lack an end were left out, and are no sign of a cut.
    if declared.count and not options.missing and len(edges.source) < declared.count[1]:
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
        blocks = _without_header(blocks, layout.header, [] if options.header else notes)
    if layout.delimiter != " ":
        blocks = whole_records(blocks, layout.delimiter)
    elif layout.hashtags is None and declared.vertices is None and declared.members is None:
        blocks = watched(blocks, len(layout.names), layout.numbered, notes)
    ids, weight, arcs = IdColumns(expected), Growing(np.int64, expected), Growing(bool)
    others: dict[str, list[Column]] = {name: [] for name in layout.attributes()}
    for batch in map_in_order(partial(_parse, layout, declared, of_weights, options), blocks):
        ids.append(0, batch.source)
        ids.append(1, batch.target)
        if batch.unpaired is not None:
            ids.append(2, batch.unpaired)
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
    if options.missing is None and names is not None:
        note_markers(names, source, target, notes)
    edges.promised = declared.count[1] if declared.count and not options.missing else None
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


def _parse(layout: Layout, declared: Declared, notation: Notation, options: Options, block: Block) -> _Batch:
    if not options.missing and (batch := _parse_plain(layout, declared, notation, block)) is not None:
        return batch
    if layout.networkx:
        block = block._replace(data=NETWORKX_DATA.sub(NETWORKX_WEIGHT, block.data))
    if layout.hashtags == (layout.delimiter == " "):
        block = without_comments(block, layout.hashtags)
    if layout.delimiter == " ":
        columns = split_quoted(block, len(layout.names), b"" if layout.hashtags else b"#%")
    else:
        columns = split_delimited(block, len(layout.names), layout.delimiter)
    columns, unpaired = without_missing(columns, layout.source, layout.target, options.missing or ())
    weight = arcs = None
    if layout.weight is not None:
        weight = weights(columns[layout.weight], notation)
    if layout.direction is not None:
        kinds = columns[layout.direction]
        kinds.refuse(~kinds.matches("(?i)(un)?directed"), "the type {} is neither Directed nor Undirected")
        arcs = kinds.lengths() == len("directed")
    source, target = _ids(columns[layout.source], declared), _ids(columns[layout.target], declared)
    others = {name: columns[at] for name, at in layout.attributes().items()}
    return _Batch(source, target, weight, arcs, others, None if unpaired is None else _ids(unpaired, declared))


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
