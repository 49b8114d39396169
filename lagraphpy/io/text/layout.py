"""Working out, from its first lines, how a table of edges is laid out."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from lagraphpy.errors import FormatError, GraphError
from lagraphpy.graph.columns import find_columns
from lagraphpy.graph.spelling import listed
from lagraphpy.io.options import BIPARTITE, COLUMNS, RAGGED, UNWEIGHTED, Options
from lagraphpy.io.text.cells import Column, as_cells
from lagraphpy.io.text.count_line import Counts, find_counts
from lagraphpy.io.text.hashtags import TAGGED, could_be_edge, note_tagged
from lagraphpy.io.text.headers import (
    NUMBER,
    Row,
    check_headerless,
    describes,
    find_header,
    names_ends,
    paired,
    usual_width,
)
from lagraphpy.io.text.lines import Line, Text, show
from lagraphpy.io.text.numerals import evident_mark
from lagraphpy.io.text.sample import Sample, as_rows, loosely_split

_MAX_COLUMNS = 5000
_SPELLED = {" ": "white space", "\t": "tab", ",": "comma", ";": "semicolon"}


@dataclass
class Layout:
    """Where the data starts, how it is split (a space stands for any white space), and what each column is."""

    start: int
    delimiter: str
    names: list[str]
    source: int = 0
    target: int = 1
    weight: int | None = None
    direction: int | None = None  # Gephi's Type
    directed: bool = False
    networkx: bool = False
    header: bytes | None = None
    decimal: str | None = None  # of the weights, where the first rows show it
    counts: Counts | None = None
    numbered: bool = True  # whether the ids of the first rows are numbers
    hashtags: bool | None = None

    def attributes(self) -> dict[str, int]:
        used = self.source, self.target, self.weight, self.direction
        return {name: place for place, name in enumerate(self.names) if name and place not in used}

    def described(self) -> dict[str, str]:
        """Say how the table is read."""
        counted = self.counts is not None and self.counts.taken
        return {
            "delimiter": spell_delimiter(self.delimiter),
            "header": "counts" if counted else "none" if self.header is None else "names",
            "source": self.names[self.source],
            "target": self.names[self.target],
            "weight": "none" if self.weight is None else self.names[self.weight],
        }


def spell_delimiter(delimiter: str) -> str:
    return _SPELLED.get(delimiter, delimiter)


def find_layout(text: Text, sample: Sample, options: Options) -> Layout:
    """Find the header and the columns, and tell ``lagraphpy info`` of them."""
    comments, rows, delimiter, notes = sample.comments, sample.rows, sample.delimiter, text.source.notes
    if rows and len(rows[0].cells) > _MAX_COLUMNS:
        raise rows[0].line.error(f"a table of edges may have at most {_MAX_COLUMNS:,} columns{RAGGED}")
    counts, header = find_counts(sample, options), None
    commented = as_rows([Line(number, line.lstrip(b" #%")) for number, line in comments[-1:]], delimiter)
    if counts is not None and counts.taken:
        rows = rows[1:]
    elif commented and names_ends(commented[0], options) and describes(commented[0], rows, options):
        header, counts = commented[0], None
    else:
        header, rows = find_header(rows, usual_width(rows), delimiter, options, notes)
    if header is not None:
        layout = Layout(header.line.number + 1, delimiter, header.labels(), header=header.line.text)
        _choose_named(layout, header, rows, options)
    else:
        if options.hashtags is None:
            comments, rows = _take_hashtags(comments, rows, delimiter, notes)
        check_headerless(rows, delimiter, options, notes)
        # Between delimiters, the first row may end in an empty cell.
        width = max(2, len(rows[0].cells) if rows else 0, usual_width(rows) * (delimiter != " "))
        names = [f"column{place + 1}" for place in range(width)]
        layout = Layout(rows[0].line.number if rows else text.last_line + 1, delimiter, names, counts=counts)
        _choose_unnamed(layout, options)
    layout.networkx, layout.hashtags = sample.networkx, options.hashtags
    layout.numbered = bool(rows) and all(NUMBER.fullmatch(cell) for cell in _cells(rows, layout.source, layout.target))
    if (place := layout.weight) is not None:
        cells = _cells(rows, place)
        layout.decimal = evident_mark(Column(as_cells(cells), np.arange(len(cells))))
        _check_weights(layout, rows, options)
    text.source.reading |= layout.described() | {"direction": _find_direction(layout, comments, rows, options)}
    return layout


def _cells(rows: list[Row], *places: int) -> list[bytes]:
    return [row.cells[place] for row in rows for place in places if place < len(row.cells)]


def _take_hashtags(
    comments: list[Line], rows: list[Row], delimiter: str, notes: list[str]
) -> tuple[list[Line], list[Row]]:
    """Move the last comments to the rows if they are cells that start with a hashtag, and note any that may be."""
    width, numbered = usual_width(rows), bool(rows) and all(row.numbered() for row in rows)
    if delimiter != " " and rows and not numbered:
        while (tagged := as_rows(comments[-1:], delimiter)) and _is_tagged(tagged[0], width):
            rows, comments = tagged + rows, comments[:-1]
    for line in comments:
        if TAGGED.match(line.text) and not numbered:
            words = as_rows([line], delimiter, True)[0].cells if rows else loosely_split(line).cells
            if could_be_edge(words, width or None, numbered):
                note_tagged(line, notes)
    return comments, rows


def _is_tagged(row: Row, width: int) -> bool:
    return len(row.cells) == width and re.match(rb"[#%]\S+$", row.cells[0]) is not None


def _check_weights(layout: Layout, rows: list[Row], options: Options) -> None:
    """Drop the weights if they are unwanted. A third column of text is no weight, and may be the target."""
    assert layout.weight is not None
    cells, name = _cells(rows, layout.weight), layout.names[layout.weight]
    numeral = re.compile(rb"[+-]?[\d.,' ]*|.*\xe2\x88\x92.*|.*\d[eEdD][+-]?\d+|[\d.,\x80-\xff]+")
    numbers = any(NUMBER.fullmatch(cell) or numeral.fullmatch(cell) for cell in cells)
    labels = len(cells) == len(rows) > 0 and not numbers and name in ("column3", "2")
    if options.weight is False:
        layout.names[layout.weight], layout.weight = name * labels, None
    elif labels and options.weight is None and all(len(row.cells) == len(rows[0].cells) for row in rows):
        raise rows[0].line.error(
            f"the weight {show(cells[0])} is not a number: if the third column describes the edge, give "
            f"{UNWEIGHTED}; if it is the target, give target={name!r} (--target-column {name})"
        )


def _choose_named(layout: Layout, row: Row, body: list[Row], options: Options) -> None:
    header, names, ends = row.line, layout.names, (options.source, options.target)
    if repeated := [name for name, count in Counter(names).items() if name and count > 1]:
        raise header.error(f"two columns are named {repeated[0]!r}")
    named = [name for name in names if name]
    try:
        familiar = names_ends(Row(header, [name.encode() for name in names]), options)
        guessed = not familiar and ends == (None, None) and len(named) > 1
        first, second = named[:2] if guessed else ends
        source, target, weight = find_columns(named, first, second, options.weight or None)
    except GraphError as error:
        raise header.error(f"{error} ({COLUMNS})" if ends == (None, None) else str(error)) from None
    if guessed and len(named) > 2 + (weight is not None) and not paired(source, target):
        cause = f"which of the columns {listed(named)} hold the ends of an edge? Give {COLUMNS}"
        values = _cells(body, *range(1, len(names)))
        if values and all(NUMBER.fullmatch(cell) for cell in values):
            cause += f"; or, if the table is a matrix, {BIPARTITE}"
        raise header.error(cause)
    if guessed and weight is None and row.positional() and len(named) > 2:
        weight = named[2]
    layout.source, layout.target = names.index(source), names.index(target)
    layout.weight = None if weight is None else names.index(weight)


def _choose_unnamed(layout: Layout, options: Options) -> None:
    names = layout.names
    for asked in (options.source, options.target, options.weight):
        if asked and asked not in names:
            raise FormatError(f"there is no column {asked!r}: with no header, they are {', '.join(names)}")
    layout.source = names.index(options.source or "column1")
    layout.target = names.index(options.target or "column2")
    if options.weight:
        layout.weight = names.index(options.weight)
    elif len(names) > 2 and 2 not in (layout.source, layout.target):
        layout.weight = 2
    if len({layout.source, layout.target, layout.weight}) < 3:
        raise FormatError(f"the source, the target and the weight must be different columns: give {COLUMNS}")


def _find_direction(layout: Layout, comments: list[Line], rows: list[Row], options: Options) -> str:
    """Take the direction from the caller, else a Type column, else the first comment to speak of it; say which."""
    said = re.search(
        rb"\b(un|un-|non-?|not )?directed\b(?! by\b)([ \t]*[:=][ \t]*(false|no)\b)?",
        b"\n".join(line.text for line in comments).lower(),
    )
    layout.directed = said is not None and not (said[1] or said[2])
    for name, place in layout.attributes().items():
        value = b"".join(rows[0].cells[place : place + 1]).lower() if rows else b""
        if name.lower() == "type" and value in (b"directed", b"undirected"):
            layout.direction, layout.directed = place, value == b"directed"
    if options.directed is not None:
        layout.directed = options.directed
        return "as asked"
    return "by the Type column" if layout.direction is not None else "by a comment" if said else "not stated"
