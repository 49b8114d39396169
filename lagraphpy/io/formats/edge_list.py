"""Tables of edges, one to a line: SNAP's edge lists, CSV and its relatives."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.io.formats.matrix_text import find_matrix
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.cells import Column, as_cells
from lagraphpy.io.text.count_line import settle_counts
from lagraphpy.io.text.export import Chunks, Export, labelled, spell, table_lines
from lagraphpy.io.text.layout import find_layout
from lagraphpy.io.text.lines import Line, Text
from lagraphpy.io.text.sample import Sample, take_sample
from lagraphpy.io.text.tables import Declared, read_whole

TGF = "this is the Trivial Graph Format, with its vertices above its edges: save it in another format, such as GraphML"
_ISOLATED_PER_LINE = 1000


def read_edge_list(source: Input, options: Options, delimiter: str = " ") -> Graph:
    """Read a table of edges, or the matrix that it turns out to be. ``delimiter`` is what the name suggests."""
    text = Text(source, options.encoding)
    sample = take_sample(text, options, delimiter)
    if not (source.format_given and delimiter == " "):
        if (matrix := find_matrix(text, sample, options)) is not None:
            return matrix.graph(source, options)
        if _lists_vertices_first(text, sample):
            raise FormatError(TGF)
    if options.bipartite:
        raise FormatError("the option bipartite does not apply to a table of edges; format='matrix' reads a matrix")
    layout = find_layout(text, sample, options)
    edges = read_whole(text, layout, declarations(sample.comments), options)
    if layout.counts is not None:
        settle_counts(layout.counts, edges, text, options)
    edges.offer_weights(options, source.notes)
    return edges.build(options)


def _lists_vertices_first(text: Text, sample: Sample) -> bool:
    """Whether numbered labels are followed by a lone #, and then by pairs of those numbers."""
    listed = set[bytes]()
    if not sample.rows or sample.rows[0].numbered() or sample.delimiter != " ":
        return False
    lines = text.lines()
    for line in lines:
        if (first := line.text.split()[0]) in listed or not first.isdigit():
            after = next(lines, line).text.split()
            return line.text.strip() == b"#" and len(after) > 1 and {*after[:2]} <= listed
        listed.add(first)
    return False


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


def write_edge_list(export: Export) -> Chunks:
    """Write SNAP's form. What its lines cannot say is in comments, which other readers pass over."""
    graph = export.graph
    labels = export.labels(r'[\s\v\xa0]|^[#%"]|^\{.*\}$')
    u, v, w, attributes = export.edges()
    columns = export.named_columns(export.text_weights(w), attributes, unfit=r'\s|"')
    columns = export.with_text(columns, unfit=r'[\s\v\xa0]|^["{]|^$', gaps=False)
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
