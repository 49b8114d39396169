"""Matrix Market: a banner, a size line, then entries numbered from 1."""

from __future__ import annotations

import re
from functools import partial
from typing import NamedTuple

import numpy as np

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import require_room
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import UNWEIGHTED, Options
from lagraphpy.io.text.cells import Column, split_columns, split_words
from lagraphpy.io.text.edges import Edges, counts, gather, wrong_count
from lagraphpy.io.text.export import Chunks, Export, labelled, table_lines
from lagraphpy.io.text.growing import Growing
from lagraphpy.io.text.lines import Block, Text, map_in_order, show
from lagraphpy.io.text.numerals import Notation, all_within, integers, vertex_numbers, weights
from lagraphpy.io.text.plain import Weight, plain_columns

BANNER = re.compile(r"\s*%+\s*MatrixMarket", re.IGNORECASE)
_FORMS = re.compile(
    rb"matrix (coordinate|array) (?:unsigned-(?=integer))?(pattern|integer|real|double|complex) "
    rb"(general|symmetric|skew-symmetric|hermitian)"
)
_VALUES_PER_ENTRY = {"pattern": 0, "complex": 2}
_WEIGHTS: dict[str, Weight | None] = {"pattern": None, "integer": "integer", "real": "real", "double": "real"}


class _Header(NamedTuple):
    dense: bool
    field: str
    symmetry: str
    rows: int
    columns: int
    entries: int
    line: int


def read_matrix_market(source: Input, options: Options) -> Graph:
    text = Text(source, options.encoding)
    header = _read_header(text, options)
    n = header.rows + header.columns * options.bipartite
    require_room(n, header.entries * (1 if header.symmetry == "general" else 2), 0)
    read = _read_array if header.dense else _read_coordinates
    edges = read(text, header, Notation(options.decimal))
    edges.vertices = range(1, n + 1)
    if header.symmetry == "skew-symmetric" or (options.bipartite and header.symmetry != "general"):
        mirrored = edges.mirror(np.ones(len(edges.source), bool))
        if edges.weight is not None and header.symmetry == "skew-symmetric":
            edges.weight[mirrored:] *= -1
    if options.bipartite:
        edges.target = np.add(edges.target, header.rows, dtype=np.int64)
        edges.directed = bool(options.directed)
    return edges.build_as_stated(options)


def _read_header(text: Text, options: Options) -> _Header:
    lines = text.lines()
    banner = next(lines, None)
    if banner is None or not (start := BANNER.match(banner.text.decode("latin-1"))):
        cause = "expected a banner such as '%%MatrixMarket matrix coordinate real general'"
        raise FormatError(cause, line=banner.number if banner else 1)
    form = _FORMS.fullmatch(b" ".join(banner.text[start.end() :].lower().split()))
    if form is None or form.group(1, 2) == (b"array", b"pattern"):
        raise banner.error(f"the banner {show(banner.text)} names no known kind of matrix")
    dense, field, symmetry = form[1] == b"array", form[2].decode(), form[3].decode()
    if field == "complex" and (dense or options.weight is not False):
        raise banner.error(f"complex numbers cannot be weights: {UNWEIGHTED} reads a sparse matrix's pattern")
    size = next((line for line in lines if not line.text.lstrip().startswith((b"%", b"#"))), None)
    if size is None:
        raise FormatError("the file is cut off: it has no size line", line=text.last_line)
    if len(size.text.split()) != 3 - dense:
        raise size.error(f"expected rows, columns{'' if dense else ' and entries'}, found {show(size.text)}")
    rows, columns, *stated = counts(size, size.text.split())
    if rows != columns and symmetry != "general":
        raise size.error(f"a {rows} × {columns} matrix cannot be {symmetry}")
    if rows != columns and not options.bipartite:
        raise size.error(
            f"the matrix is {rows} × {columns}, not square: "
            "bipartite=True (--bipartite) reads its rows and columns as two sets of vertices"
        )
    triangle = rows * (rows - 1) // 2 + rows * (symmetry != "skew-symmetric")
    entries = stated[0] if stated else rows * columns if symmetry == "general" else triangle
    return _Header(dense, field, symmetry, rows, columns, entries, size.number)


def _values(column: Column, header: _Header, notation: Notation) -> np.ndarray:
    if header.field != "integer":
        return weights(column, notation, real=True)
    values = integers(column, "the weight")
    if header.symmetry == "skew-symmetric":
        column.refuse(values == -(2**63), "the negative of {} does not fit in 64 bits")
    return values


def _is_directed(header: _Header) -> bool:
    return header.symmetry in ("general", "skew-symmetric")


def _read_coordinates(text: Text, header: _Header, notation: Notation) -> Edges:
    batches = map_in_order(partial(_parse_entries, header, notation), text.blocks(header.line + 1))
    edges = gather(batches, header.entries, directed=_is_directed(header))
    if len(edges.source) != header.entries:
        raise wrong_count(f"line {header.line}", header.entries, len(edges.source), "entries", text)
    if not header.entries and header.field not in _VALUES_PER_ENTRY:
        edges.weight = np.empty(0, np.int64 if header.field == "integer" else np.float64)
    return edges


def _parse_entries(header: _Header, notation: Notation, block: Block) -> list[np.ndarray]:
    width, rows, columns = (
        2 + _VALUES_PER_ENTRY.get(header.field, 1),
        range(1, header.rows + 1),
        range(1, header.columns + 1),
    )
    plain = (
        plain_columns(block, width, " ", _WEIGHTS[header.field])
        if header.field in _WEIGHTS and notation.has_points()
        else None
    )
    if plain is not None and all_within(plain[0], rows) and all_within(plain[1], columns):
        return plain
    row, column, *values = split_columns(block, width)
    ends = [vertex_numbers(row, rows), vertex_numbers(column, columns)]
    return [*ends, _values(values[0], header, notation)] if len(values) == 1 else ends


def _read_array(text: Text, header: _Header, notation: Notation) -> Edges:
    """Read every value, column by column; of a symmetric matrix, the lower triangle. A zero is no edge."""
    values = Growing(np.int64)
    for block in text.blocks(header.line + 1):
        values.append(_values(split_words(block, b"#%").words, header, notation))
    if values.size != header.entries:
        raise wrong_count(f"line {header.line}", header.entries, values.size, "values", text)
    if header.symmetry == "general":
        column, row = np.divmod(np.arange(header.entries), max(header.rows, 1))
    else:
        column, row = np.triu_indices(header.rows, header.symmetry == "skew-symmetric")
    edges = Edges(row + 1, column + 1, cells := values.finish(), _is_directed(header))
    edges.select(cells.nonzero()[0])
    return edges


def write_matrix_market(export: Export) -> Chunks:
    graph, numbers = export.graph, export.numbers(1)
    export.drop_attributes()
    u, v, w = graph.edges()
    w = export.text_weights(w)
    if not graph.directed:
        lower = numbers[u] >= numbers[v]
        u, v = np.where(lower, u, v), np.where(lower, v, u)
    field = "pattern" if w is None else "real" if w.dtype.kind == "f" else "integer"
    symmetry = "general" if graph.directed else "symmetric"
    yield f"%%MatrixMarket matrix coordinate {field} {symmetry}\n{graph.n} {graph.n} {len(u)}\n".encode()
    yield from table_lines([labelled(numbers, u), labelled(numbers, v), w], " ")
