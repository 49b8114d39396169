"""DIMACS: a problem line, then arcs (``a``, in .gr files) or edges (``e``, in .col and .clq), numbered from 1."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from itertools import takewhile

import numpy as np
import pyarrow.compute as pc

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import require_room
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.cells import split_columns
from lagraphpy.io.text.edges import counts, gather, wrong_count
from lagraphpy.io.text.export import Chunks, Export, labelled, table_lines
from lagraphpy.io.text.lines import Block, Text, map_in_order, show
from lagraphpy.io.text.numerals import Notation, vertex_numbers, weights

# Comments, and the n lines that give a vertex's weight or role.
_PASSED_OVER = b"cn#%"
# A .gr file has only weighted arcs. These comments say what they stand for.
_UNDIRECTED = b"c undirected: each edge is given as two arcs"
_UNWEIGHTED = b"c unweighted: each length is given as 1"


def is_dimacs(head: str) -> bool:
    return re.match(r"(\s*+c\b.*+)*+\s*p[ \t]+\S+[ \t]+\d+[ \t]+\d+\s*$", head, re.MULTILINE) is not None


def read_dimacs(source: Input, options: Options) -> Graph:
    text = Text(source, options.encoding)
    lines = (line for line in text.lines() if line.text.lstrip()[0] not in _PASSED_OVER)
    problem, first = next(lines, None), next(lines, None)
    if problem is None or problem.text.split()[0] != b"p" or len(problem.text.split()) != 4:
        cause = "expected a problem line such as 'p sp 4 5' or 'p edge 4 5'"
        raise FormatError(cause, line=problem.number if problem else max(text.last_line, 1))
    _, kind, *sizes = problem.text.split()
    n, m = counts(problem, sizes)
    require_room(n, m, 0)
    record = first.text.split() if first else [b"e" if kind.startswith((b"edge", b"col")) else b"a", b"", b""]
    costs = kind == b"min" and record[0] == b"a" and len(record) == 6
    if first and not costs and (record[0] not in (b"a", b"e") or len(record) not in (3, 4)):
        raise first.error(f"expected an arc 'a 1 2 5' or an edge 'e 1 2', found {show(first.text)}")
    said = {line.text.strip() for line in takewhile(lambda line: line != problem, text.lines())}
    vertices, directed = range(1, n + 1), record[0] == b"a"
    parse = partial(_parse, record[0].decode(), len(record), vertices, Notation(options.decimal))
    batches = map_in_order(parse, text.blocks(problem.number + 1))
    # An arc of a minimum-cost flow instance is 'a u v lower capacity cost'.
    names = ("lower", "capacity") if costs else ()
    edges = gather(batches, m, directed=directed, vertices=vertices, attributes=names)
    found = len(edges.source)
    # Colouring instances list or count each edge once or twice, independently.
    if found != m and (directed or m not in (2 * found, found / 2)):
        raise wrong_count(f"line {problem.number}", m, found, "arcs" if directed else "edges", text)
    if _UNWEIGHTED in said and edges.weight is not None and (edges.weight == 1).all():
        edges.weight = None
    if _UNDIRECTED in said and options.directed is None:
        options = replace(options, directed=False)
    return edges.build_as_stated(options)


def _parse(letter: str, width: int, vertices: range, notation: Notation, block: Block) -> list[np.ndarray]:
    letters, u, v, *w = split_columns(block, width, _PASSED_OVER)
    letters.refuse(~pc.equal(letters.cells, letter).to_numpy(False), f"expected {letter!r}, found {{}}")
    return [vertex_numbers(u, vertices), vertex_numbers(v, vertices), *(weights(one, notation) for one in w)]


def write_arcs(export: Export) -> Chunks:
    graph, numbers = export.graph, export.numbers(1)
    export.drop_attributes()
    u, v, w = export.arcs()
    w = export.integer_weights(w)
    head = [_UNDIRECTED] * (not graph.directed) + [_UNWEIGHTED] * (w is None)
    yield b"\n".join([*head, b"p sp %d %d\n" % (graph.n, len(u))])
    yield from table_lines(["a", labelled(numbers, u), labelled(numbers, v), "1" if w is None else w], " ")


def write_edges(export: Export) -> Chunks:
    graph, numbers = export.graph, export.numbers(1)
    export.drop_attributes()
    u, v, w = export.undirected().edges()
    w = export.integer_weights(w)
    yield b"p edge %d %d\n" % (graph.n, len(u))
    yield from table_lines(["e", labelled(numbers, u), labelled(numbers, v), w], " ")
