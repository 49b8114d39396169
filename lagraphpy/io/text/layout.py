"""Working out, from its first lines, how a table of edges is laid out."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

import numpy as np

from lagraphpy.errors import FormatError, GraphError
from lagraphpy.graph.columns import find_columns
from lagraphpy.io.options import COLUMNS, RAGGED, Options
from lagraphpy.io.text.cells import Column, as_cells, split_line
from lagraphpy.io.text.headers import (
    MAX_TITLE,
    SAMPLE,
    Row,
    check_headerless,
    describes,
    find_header,
    names_ends,
    usual_width,
)
from lagraphpy.io.text.lines import Line, Text
from lagraphpy.io.text.numerals import evident_mark

_MAX_COLUMNS = 5000
# What networkx.write_edgelist puts after an edge that has a weight or nothing.
NETWORKX_DATA = re.compile(rb" \{(?:'weight':( )(?:np\.\w+\()?([^,{}()\n]*+)\)?)?\}$", re.MULTILINE)
NETWORKX_WEIGHT = rb"\1\2"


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

    def attributes(self) -> dict[str, int]:
        used = self.source, self.target, self.weight, self.direction
        return {name: place for place, name in enumerate(self.names) if name and place not in used}


def preamble(text: Text) -> list[Line]:
    """Return the comments at the top of the file."""
    comments = []
    for line in text.lines():
        if not re.match(rb'\s*[#%]|"?sep=."?\s*$', line.text):
            break
        comments.append(line)
    return comments


def first_row(text: Text) -> list[bytes]:
    """Return the words of the first line that is no comment."""
    return next((row.cells for line in text.lines() for row in _rows([line], " ")), [])


def find_layout(text: Text, options: Options, default: str = " ") -> Layout:
    """Find the layout. ``default`` is the delimiter that the file's name suggests."""
    comments = preamble(text)
    lines = list(islice(text.lines(), len(comments), len(comments) + SAMPLE))
    networkx = bool(lines and NETWORKX_DATA.search(lines[0].text))
    if networkx:
        lines = [Line(number, NETWORKX_DATA.sub(NETWORKX_WEIGHT, line)) for number, line in lines]
    for line in lines:
        if re.match(rb"[^\s,]+ [^\s,]+ \{'[^']*': .*\}$", line.text):
            raise line.error(
                "of NetworkX's dict of attributes only a weight can be read: "
                "load the file with networkx.read_edgelist, and call Graph.from_networkx"
            )
    delimiter = options.delimiter or _find_delimiter(comments, lines, options, default)
    rows = _rows(lines, delimiter)
    width = usual_width(rows)
    commented = _rows([Line(number, line.lstrip(b" #%")) for number, line in comments[-1:]], delimiter)
    if commented and names_ends(commented[0], options) and describes(commented[0], rows, options):
        header: Row | None = commented[0]
    else:
        header, rows = find_header(rows, width, delimiter, options, text.source.notes)
    if header is None and delimiter != " " and rows and not rows[0].numbered():
        # Hashtags are names, where nothing marks them as comments.
        while (tagged := _rows(comments[-1:], delimiter, comments=False)) and _is_tagged(tagged[0], width):
            rows, comments = tagged + rows, comments[:-1]
    if header is not None:
        layout = Layout(header.line.number + 1, delimiter, header.labels(), header=header.line.text)
        _choose_named(layout, header.line, options)
    else:
        check_headerless(rows, delimiter, text.source.notes)
        # Between delimiters, the first row may end in an empty cell.
        width = max(2, len(rows[0].cells) if rows else 0, width * (delimiter != " "))
        names = [f"column{place + 1}" for place in range(width)]
        layout = Layout(rows[0].line.number if rows else text.last_line + 1, delimiter, names)
        _choose_unnamed(layout, options)
    layout.networkx = networkx
    if layout.weight is not None and options.weight is False:
        layout.names[layout.weight], layout.weight = "", None
    if (place := layout.weight) is not None:
        sample = [cell for row in rows for cell in row.cells[place : place + 1]]
        layout.decimal = evident_mark(Column(as_cells(sample), np.arange(len(sample))))
    _find_direction(layout, comments, rows, options)
    return layout


def _rows(lines: list[Line], delimiter: str, *, comments: bool = True) -> list[Row]:
    comment = re.compile(rb"\s*[#%]" if delimiter == " " else rb"# ")
    rows = (Row(line, split_line(line, delimiter)) for line in lines if not (comments and comment.match(line.text)))
    filled = [row for row in rows if row.cells]
    if filled and len(filled[0].cells) > _MAX_COLUMNS:
        raise filled[0].line.error(f"a table of edges may have at most {_MAX_COLUMNS:,} columns{RAGGED}")
    return filled


def _is_tagged(row: Row, width: int) -> bool:
    return len(row.cells) == width and re.match(rb"[#%]\S+$", row.cells[0]) is not None


def _find_delimiter(comments: list[Line], lines: list[Line], options: Options, default: str) -> str:
    sample = b"\n".join(line.text for line in lines)
    splits = {mark: _rows(lines, mark) for mark in "\t;,|" if mark.encode() in sample}
    words = _rows(lines, " ")
    if default == " ":
        tabbed = [row.cells for row in splits.get("\t", [])] == [row.cells for row in words]
        if tabbed and (comments or all(row.numbered() for row in words)):
            return " "
    for mark, rows in splits.items():
        if any(names_ends(row, options) for row in rows[:MAX_TITLE]):
            return mark
    # In "1 2 0,5" the comma belongs to the weight.
    spaced = re.compile(rb'\s*[^\s,;|"]+\s+[^\s,;|"]+(\s+[\d.,+-]+)*\s*')
    if default == " " and "\t" not in splits and all(spaced.fullmatch(row.line.text) for row in words):
        return " "
    for mark, rows in splits.items():
        if 2 * sum(len(row.cells) > 1 for row in rows) >= len(rows) > 0:
            padded = mark == "\t" and default == " " and any(not _fills(row) for row in rows[-3:])
            return " " if padded and all(row.numbered() for row in words[-3:]) else mark
    return " "


def _fills(row: Row) -> bool:
    """Whether each cell is one word."""
    return all(len(cell.split()) == 1 for cell in row.cells)


def _choose_named(layout: Layout, header: Line, options: Options) -> None:
    names, ends = layout.names, (options.source, options.target)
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
    if guessed and len(named) > 2 + (weight is not None) and not _paired(source, target):
        raise header.error(f"which of the columns {', '.join(named)} hold the ends of an edge? Give {COLUMNS}")
    layout.source, layout.target = names.index(source), names.index(target)
    layout.weight = None if weight is None else names.index(weight)


def _paired(first: str, second: str) -> bool:
    """Whether two names are of a kind, like user1 and user2, or u and v."""
    stem = r"from|to|start|end|\d+|(?<![a-z])[a-z](?![a-z])|[AB]$"
    return re.sub(stem, "", first, flags=re.IGNORECASE) == re.sub(stem, "", second, flags=re.IGNORECASE)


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


def _find_direction(layout: Layout, comments: list[Line], rows: list[Row], options: Options) -> None:
    """Take the direction from the caller, else from a Type column, else from the first comment to speak of it."""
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
