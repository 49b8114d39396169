"""Adjacency lists: on each line, a vertex and then its neighbours."""

from __future__ import annotations

import re
from itertools import islice

import numpy as np

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options, hint
from lagraphpy.io.text.cells import Column, Words, as_cells, split_words
from lagraphpy.io.text.edges import Edges
from lagraphpy.io.text.headers import SAMPLE
from lagraphpy.io.text.ids import IdColumns, parse_ids
from lagraphpy.io.text.layout import spell_delimiter
from lagraphpy.io.text.lines import Block, Text, show
from lagraphpy.io.text.sample import preamble

# Words, not all of them numbers, with spaces between.
_SPACED = rb" *+(?![#%])(?=[^\t\n]*[^\d\s-])[^\s]++ ++\S[^\t\n]*+"
# Before a tab they are one name. After the last tab they may be one name, or a list of neighbours.
_NAME_BEFORE_TAB = re.compile(rb"(^|\t)%s\t *\S" % _SPACED)
_SPACED_AFTER_TAB = re.compile(rb"^(?![#%%]).*\t%s" % _SPACED, re.MULTILINE)


def read_adjacency(source: Input, options: Options) -> Graph:
    """The graph is undirected if each arc has its reverse."""
    ids, text = IdColumns(), Text(source, options.encoding)
    top, delimiter = b"\n".join(line.text for line in preamble(text)), _delimiter(text, options)
    source.reading["delimiter"] = spell_delimiter(delimiter)
    for block in text.blocks():
        if options.delimiter is None and delimiter == " " and b"\t" in block.data and not source.notes:
            _note_spaces(block, source.notes)
        rows = split_words(block, b"#%") if delimiter == " " else _split(block, delimiter.encode())
        words, places = parse_ids(rows.words), rows.places()
        neighbors = np.flatnonzero(places)
        for column, chosen in enumerate((neighbors - places[neighbors], neighbors, places == 0)):
            ids.append(column, words._replace(values=words.values[chosen]))
    (u, v, listed), names = ids.finish(source.notes)
    graph = Edges(u, v, None, options.directed is not False, names=names, isolated=listed).build(options)
    if options.directed is None:
        undirected = graph.to_undirected()
        if len(undirected.adjacency.indices) == graph.m:
            return undirected
        if b"# GMT " in top:
            source.notes.append(
                "NetworkX's adjacency lists do not state a direction, so it was read as directed; "
                "give directed=True (--directed) or directed=False (--undirected)"
            )
    return graph


def _delimiter(text: Text, options: Options) -> str:
    """Tell from the first lines what separates the names, and refuse lists of other kinds."""
    lines = [line for line in islice(text.lines(), SAMPLE) if not line.text.lstrip().startswith((b"#", b"%"))]
    if any(re.match(rb"\s*\S+\s+\{(\}|'.*\})\s*$", line.text) for line in lines):
        raise FormatError(
            "this is NetworkX's multiline adjacency list: use networkx.read_multiline_adjlist, then Graph.from_networkx"
        )
    if options.delimiter is not None:
        return options.delimiter
    for line in lines[:20]:
        if re.match(rb"\s*(\d+\s*[:,;]|[^#%\s]+:\s)", line.text):
            raise line.error(f"expected a vertex and its neighbours with only spaces between, not {show(line.text)}")
    return "\t" if any(_NAME_BEFORE_TAB.search(line.text) for line in lines) else " "


def _note_spaces(block: Block, notes: list[str]) -> None:
    if match := _SPACED_AFTER_TAB.search(block.data):
        line = block.start + block.data.count(b"\n", 0, match.start())
        notes.append(
            f"line {line}, {show(match[0])}, was split at spaces as well as tabs: "
            f"give {hint('delimiter', 'tab')} if names have spaces, or else {hint('delimiter', 'space')}"
        )


def _split(block: Block, delimiter: bytes) -> Words:
    rows = [
        [] if line.lstrip().startswith((b"#", b"%")) else [*filter(None, map(bytes.strip, line.split(delimiter)))]
        for line in block.data.split(b"\n")
    ]
    counts, lines = np.array(list(map(len, rows))), block.start + np.arange(len(rows))
    return Words(Column(as_cells([word for row in rows for word in row]), lines.repeat(counts)), counts, lines)
