"""An adjacency matrix as pandas, R, NumPy or a spreadsheet saves it, and telling one from a table of edges."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import BIPARTITE, COLUMNS, Options, hint
from lagraphpy.io.text.cells import Column, as_cells
from lagraphpy.io.text.edges import Edges, redirect
from lagraphpy.io.text.headers import MAX_TITLE, NUMBER, Row, names_ends
from lagraphpy.io.text.ids import IdColumns, parse_ids
from lagraphpy.io.text.layout import spell_delimiter
from lagraphpy.io.text.lines import Text, show
from lagraphpy.io.text.numerals import Notation, weights
from lagraphpy.io.text.sample import Sample, as_rows, take_sample

_ZERO = re.compile(rb"[+-]?0*[.,]?0*(e[+-]?\d+)?|false", re.IGNORECASE)
_BINARY = re.compile(rb"[01]([.,]0*)?(e\+00)?|true|false|", re.IGNORECASE)
_GAP = re.compile(rb"NA|N/A|nan|-", re.IGNORECASE)
_VALUE = re.compile(rb"|".join(pattern.pattern for pattern in (NUMBER, _BINARY, _GAP)), re.IGNORECASE)
# A smaller square of numbers is more often a few edges.
_LEAST_UNLABELLED = 4
_AS_EDGES = hint("format", "edgelist")


class _Frame(NamedTuple):
    """What stands round the values."""

    header: Row | None  # without its corner
    labelled: bool  # whether each row starts with its label
    body: list[Row]  # the first rows
    width: int
    delimiter: str

    def values(self) -> list[bytes]:
        return [cell for row in self.body[:20] for cell in row.cells[self.labelled :]]

    def rows(self, text: Text) -> Iterator[Row]:
        lines = (line for line in text.lines() if line.number >= self.body[0].line.number)
        return (row for line in lines for row in as_rows([line], self.delimiter, self.labelled or None))


@dataclass
class Matrix:
    """The cells that are not zero, with the labels of the rows and the columns if there are any."""

    frame: _Frame
    labels: list[bytes]
    height: int
    row: np.ndarray
    column: np.ndarray
    cells: Column

    def is_evident(self) -> bool:
        """Whether a square has a sign of a matrix: symmetry, an even diagonal, or mostly zeros."""
        n, places = self.height, zip(self.row.tolist(), self.column.tolist(), strict=True)
        entries = dict(zip(places, self.cells.cells.cast("binary").to_pylist(), strict=True))
        symmetric = all(entries.get((j, i)) == cell for (i, j), cell in entries.items())
        diagonal = {entries.get((i, i)) for i in range(n)}
        if n < _LEAST_UNLABELLED:
            return len(diagonal) == 1 and (symmetric or (diagonal == {None} and self.frame.header is not None))
        return symmetric or len(diagonal) == 1 or 2 * len(entries) < n * n

    def graph(self, source: Input, options: Options) -> Graph:
        frame, cells = self.frame, self.cells
        source.reading |= {"format": "matrix", "delimiter": spell_delimiter(frame.delimiter)}
        gaps = cells.matches(f"(?i){_GAP.pattern.decode()}")
        if options.missing is None and (doubtful := gaps | cells.matches(r"(?i)\+?inf(inity)?")).any():
            word = cells.text(first := int(doubtful.argmax())).decode()
            source.notes.append(
                f"{word!r} on line {cells.lines[first]} was read as {'no edge' if gaps[first] else 'a weight'}: "
                f"give {hint('missing', word)} if it means no edge"
            )
        kept = cells.select(~gaps).replace("(?i)^true$", "1")
        values = weights(kept, Notation(options.decimal, frame.delimiter))
        edges = Edges(self.row[~gaps], self.column[~gaps], values, not options.bipartite or bool(options.directed))
        self._name_ends(edges, source, options)
        graph = edges.build(options)
        if options.bipartite:
            return graph
        A, T = graph.adjacency, graph.transpose
        symmetric = all(np.array_equal(getattr(A, part), getattr(T, part)) for part in ("offsets", "indices", "values"))
        source.reading["direction"] = "by symmetry" if options.directed is None else "as asked"
        return redirect(graph, replace(options, directed=not symmetric) if options.directed is None else options)

    def _name_ends(self, edges: Edges, source: Input, options: Options) -> None:
        """Turn rows and columns into vertices."""
        header, width, line = self.frame.header, self.frame.width, self.frame.body[0].line
        rows, columns = self.labels, [] if header is None else header.cells
        if not options.bipartite:
            if self.height != width:
                raise line.error(f"the matrix is {self.height} × {width}, not square: {BIPARTITE}")
            rows, columns = rows or columns, columns or rows
            if strangers := {*rows} - {*columns}:
                raise line.error(f"the row {show(min(strangers))} has no column of its name: {BIPARTITE}")
        elif rows or columns:
            rows, columns = rows or _numerals(self.height), columns or _numerals(width)
            if {*rows} & {*columns}:
                rows, columns = [b"row " + label for label in rows], [b"column " + label for label in columns]
        if not rows:
            edges.target = edges.target + self.height * options.bipartite
            edges.vertices = range(width + self.height * options.bipartite)
            return
        ids = IdColumns()
        for place, labels in enumerate((rows, columns)):
            if len({*labels}) < len(labels):
                twice = next(label for label in labels if labels.count(label) > 1)
                raise FormatError(f"two {('rows', 'columns')[place]} are labelled {show(twice)}")
            ids.append(place, parse_ids(Column(as_cells(labels), np.full(len(labels), line.number))))
        (of_row, of_column, _), edges.names = ids.finish(source.notes, escaped=self.frame.delimiter != " ")
        edges.source, edges.target = of_row[edges.source], of_column[edges.target]
        edges.isolated = np.append(of_row, of_column)


def read_matrix(source: Input, options: Options) -> Graph:
    text = Text(source, options.encoding)
    if (frame := _find_frame(take_sample(text, options), options)) is None:
        raise FormatError("expected the rows of a matrix", line=max(text.last_line, 1))
    return _read(text, frame, options).graph(source, options)


def find_matrix(text: Text, sample: Sample, options: Options) -> Matrix | None:
    """Return the matrix that a table evidently is. Note or refuse one that it may be."""
    if options.source or options.target or options.weight or (frame := _find_frame(sample, options)) is None:
        return None
    header, labelled, body, width, _ = frame
    labels, values = [row.cells[0] for row in body if labelled], frame.values()
    faults = sum(_VALUE.fullmatch(cell) is None for cell in values)
    # Rows that repeat the header's labels make it a matrix, in which a few other cells are errors.
    repeated = header is not None and len(labels) > 1 and labels == header.cells[: len(labels)]
    numeric = not faults or (repeated and 2 * faults < len(values))
    if width < 2 or not numeric or not all(_fits(row, frame) for row in body):
        return None
    if header is not None and labelled and {*labels} <= {*header.cells} and not header.positional():
        return _read(text, frame, options) if len({*labels}) == len(labels) else None
    if (header is not None and names_ends(header, options)) or len({*labels}) < len(labels):
        return None
    zeros = sum(_ZERO.fullmatch(cell) is not None for cell in values)
    sparse = width >= _LEAST_UNLABELLED and (2 * zeros > len(values) or all(map(_BINARY.fullmatch, values)))
    if options.bipartite:
        return _read(text, frame, options) if sparse or (labelled and header is not None) else None
    numbered = header is not None and labelled and header.positional() and labels == header.cells[: len(labels)]
    if (numbered or header is None or not labelled) and sum(1 for _ in islice(frame.rows(text), width + 1)) == width:
        matrix = _read(text, frame, options)
        if width >= _LEAST_UNLABELLED and (numbered or matrix.is_evident()):
            return matrix
        if width < _LEAST_UNLABELLED and matrix.is_evident():
            if numbered:
                return matrix
            if width == 3:
                _doubt(text, hint("format", "matrix"))
    elif header is not None and labelled and not any(label.isdigit() for label in labels) and _has_no_corner(frame):
        cause = f"this looks like a matrix whose rows and columns have different labels: {BIPARTITE}"
        raise header.line.error(f"{cause}; if it is a table of edges, give {COLUMNS}")
    elif sparse and len(body) > 2:
        _doubt(text, "bipartite=True (--bipartite)")
    return None


def _doubt(text: Text, option: str) -> None:
    text.source.notes.append(f"it was read as a table of edges, but looks like a matrix: give {option} or {_AS_EDGES}")


def _has_no_corner(frame: _Frame) -> bool:
    assert frame.header is not None
    return as_rows([frame.header.line], frame.delimiter, True)[0].cells in (
        frame.header.cells,
        [b"", *frame.header.cells],
    )


def _find_frame(sample: Sample, options: Options) -> _Frame | None:
    """Find the header and the labels that the table would have, if it were a matrix."""
    rows, delimiter = sample.rows, sample.delimiter
    titles = next((place for place, row in enumerate(rows[:MAX_TITLE]) if len(row.cells) > 1), 0)
    if not (rows := rows[titles:]):
        return None
    first, *body = rows
    width = max((len(row.cells) for row in body), default=0)
    short = bool(body) and all(len(row.cells) == len(first.cells) + 1 for row in body)
    heads = [row.cells[0] for row in body]
    repeated = len(body) > 1 and heads == first.cells[1 - short :][: len(heads)]
    if (headed := options.header) is None:
        numbered = len(body) in (width, len(rows) - 1 if not sample.whole else -1) and first.positional()
        worded = not all(map(_VALUE.fullmatch, first.cells[1:]))
        cornered = not first.cells[0] and all(heads)
        headed = worded or cornered or numbered or (repeated and (short or not _VALUE.fullmatch(first.cells[0])))
    if not headed or not body:
        labelled = not _VALUE.fullmatch(first.cells[0])
        return _Frame(None, labelled, rows, max(width, len(first.cells)) - labelled, delimiter)
    labelled = short or not first.cells[0] or not all(map(_VALUE.fullmatch, heads))
    labelled |= repeated and not first.positional()
    header = first._replace(cells=first.cells[labelled and not (short and first.cells[0]) :])
    return _Frame(header, labelled, body, len(header.cells), delimiter) if header.cells else None


def _fits(row: Row, frame: _Frame) -> bool:
    """Whether a row has a cell for each column. Empty ones at its end were trimmed."""
    lacking = frame.width + frame.labelled - len(row.cells)
    marks = row.line.text.count(frame.delimiter.encode()) * (frame.delimiter != " ")
    return lacking == 0 or (lacking > 0 and marks >= frame.width + frame.labelled - 1)


def _read(text: Text, frame: _Frame, options: Options) -> Matrix:
    labels, lines, counts, columns, cells = [], [], [], list[int](), list[bytes]()
    missing = {marker.encode() for marker in options.missing or ()}
    for row in frame.rows(text):
        if not _fits(row, frame):
            raise row.line.error(f"expected {frame.width} values of a matrix, found {len(row.cells) - frame.labelled}")
        values = row.cells[frame.labelled :]
        zeros = missing | {cell for cell in {*values} if _ZERO.fullmatch(cell)}
        kept = [place for place, cell in enumerate(values) if cell not in zeros]
        labels += row.cells[: frame.labelled]
        columns += kept
        cells += [values[place] for place in kept]
        lines.append(row.line.number)
        counts.append(len(kept))
    places = np.repeat(np.arange(len(lines)), counts), np.array(columns, np.int64)
    return Matrix(frame, labels, len(lines), *places, Column(as_cells(cells), np.repeat(lines, counts)))


def _numerals(count: int) -> list[bytes]:
    return [b"%d" % number for number in range(count)]
