"""Reading one part of a table of edges, for processes that each hold a share of a graph."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import IO, Any

from lagraphpy.errors import FormatError
from lagraphpy.io.formats import detect, gap
from lagraphpy.io.formats.edge_list import declarations
from lagraphpy.io.formats.matrix_text import find_matrix
from lagraphpy.io.inputs import open_input
from lagraphpy.io.options import Options
from lagraphpy.io.text import lines
from lagraphpy.io.text.edges import Edges
from lagraphpy.io.text.layout import find_layout
from lagraphpy.io.text.sample import take_sample
from lagraphpy.io.text.tables import Declared, read_edges

_DELIMITERS = {"edgelist": " ", "csv": ",", "tsv": "\t"}
_LINE_END = re.compile(rb"\r\n?|\n")


def read_part(
    path: str | os.PathLike[str],
    part: int,
    parts: int,
    *,
    format: str | None = None,
    verbatim: bool = False,
    **keywords: Any,
) -> Edges:
    """Read the lines that start in the ``part``-th of ``parts`` equal ranges of bytes. Keywords are ``read``'s.

    ``verbatim`` keeps ids such as 1.0 as names, as they are when another part has names.
    """
    options = Options(**keywords)
    with open_input(path) as source:
        format = format or detect(source)
        if source.size is None or lines.marked_encoding(source.peek(512)) or format not in (*_DELIMITERS, "el", "wel"):
            raise FormatError(
                "only a snapshot, or an uncompressed edge list or CSV file that is not UTF-16, "
                "can be read in parts: convert it to .lgraph first"
            )
        head = lines.Text(source, options.encoding)
        if format in _DELIMITERS:
            sample = take_sample(head, options, _DELIMITERS[format])
            if find_matrix(head, sample, options) is not None or options.bipartite:
                raise FormatError("a matrix cannot be read in parts: convert it to .lgraph first")
            layout, declared = find_layout(head, sample, options), declarations(sample.comments)
            if layout.counts is not None and layout.counts.taken:
                raise FormatError("a table below a line of counts cannot be read in parts: convert it to .lgraph first")
        else:
            layout, declared = gap.text_layout(head, options), Declared(gap.ANY_VERTEX)
        file, size = source.whole()
        first = _skip_lines(file, 0, layout.start - 1)
        cuts = (first + (size - first) * index // parts for index in (part, part + 1))
        start, stop = (cut if cut == first else _skip_lines(file, cut - 1, 1) for cut in cuts)
        try:
            blocks = lines.cut_blocks(lines.normalized(_chunks(file, start, stop), options.encoding))
            edges = read_edges(blocks, layout, declared, options, source.notes, verbatim=verbatim)
        except FormatError as error:
            # Only a failing part pays for counting the lines before it.
            before = sum(chunk.count(b"\n") for chunk in lines.normalized(_chunks(file, 0, start), None))
            raise FormatError(error.cause, line=error.line and error.line + before) from None
        if edges.directed != layout.directed:
            raise FormatError("a table of both directed and undirected edges cannot be read in parts")
    for name in [name for name, column in edges.attributes.items() if column.dtype == object]:
        source.notes.append(f"the column {name!r} is left out: a graph that is read in parts holds no text")
        del edges.attributes[name]
    edges.offer_weights(options, source.notes)
    source.warn()
    if format not in _DELIMITERS:
        edges.vertices = None
    if options.weight is False:
        edges.weight = None
    return edges


def _chunks(file: IO[bytes], start: int, stop: int) -> Iterator[bytes]:
    file.seek(start)
    for position in range(start, stop, lines.BLOCK_BYTES):
        yield file.read(min(lines.BLOCK_BYTES, stop - position))


def _skip_lines(file: IO[bytes], position: int, count: int) -> int:
    """Return the position after the next ``count`` line ends, or the end of the file."""
    file.seek(position)
    while count and (data := file.read(1 << 16)):
        while data.endswith(b"\r") and (following := file.read(1)):
            data += following
        for end in _LINE_END.finditer(data):
            if not (count := count - 1):
                return position + end.end()
        position += len(data)
    return position
