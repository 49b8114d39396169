"""The first lines of a table: its comments, its delimiter, and enough rows to tell how it is laid out."""

from __future__ import annotations

import re
from itertools import islice
from typing import NamedTuple

from lagraphpy.io.options import Options
from lagraphpy.io.text.cells import split_line
from lagraphpy.io.text.hashtags import TAGGED
from lagraphpy.io.text.headers import MAX_TITLE, SAMPLE, Row, names_ends
from lagraphpy.io.text.lines import Line, Text
from lagraphpy.io.text.quotes import QUOTED_WORD

# What networkx.write_edgelist puts after an edge that has a weight or nothing.
NETWORKX_DATA = re.compile(
    rb"(?:([ \t,;|])\{'weight': (?:np\.\w+\()?([^,{}()\n]*+)\)?|[ \t,;|]\{)\}$",
    re.MULTILINE,
)
NETWORKX_WEIGHT = rb"\1\2"
_OTHER_DATA = re.compile(rb"[^\s,]+( |,)[^\s,]+\1\{'[^']*': .*\}$")


class Sample(NamedTuple):
    comments: list[Line]
    rows: list[Row]
    delimiter: str  # a space stands for any white space
    networkx: bool
    whole: bool  # whether the file has no further lines


def preamble(text: Text, hashtags: bool | None = None) -> list[Line]:
    """Return the comments at the top of the file."""
    comments = []
    for line in text.lines():
        if not re.match(rb'\s*[#%]|"?sep=."?\s*$', line.text):
            break
        if hashtags and TAGGED.match(line.text) and not names_ends(loosely_split(line), Options()):
            break
        comments.append(line)
    return comments


def loosely_split(comment: Line) -> Row:
    """Split what follows a comment's mark at any usual delimiter."""
    return Row(comment, re.split(rb"[\s,;|]+", comment.text.strip(b" \t#%")))


def first_row(text: Text) -> list[bytes]:
    """Return the words of the first line that is no comment."""
    return next((row.cells for line in text.lines() for row in as_rows([line], " ")), [])


def take_sample(text: Text, options: Options, default: str = " ") -> Sample:
    """Look at the top of a file. ``default`` is the delimiter that its name suggests."""
    comments = preamble(text, options.hashtags)
    lines = list(islice(text.lines(), len(comments), len(comments) + SAMPLE))
    networkx = bool(lines and NETWORKX_DATA.search(lines[0].text))
    if networkx:
        lines = [Line(number, NETWORKX_DATA.sub(NETWORKX_WEIGHT, line)) for number, line in lines]
    for line in lines:
        # Below a header, a dict between commas is a column of text like any other.
        if (data := _OTHER_DATA.match(line.text)) and (data[1] == b" " or networkx or line is lines[0]):
            raise line.error(
                "of NetworkX's dict of attributes only a weight can be read: "
                "load the file with networkx.read_edgelist, and call Graph.from_networkx"
            )
    delimiter = options.delimiter or _find_delimiter(comments, lines, options, default)
    return Sample(comments, as_rows(lines, delimiter, options.hashtags), delimiter, networkx, len(lines) < SAMPLE)


def as_rows(lines: list[Line], delimiter: str, hashtags: bool | None = None) -> list[Row]:
    """Split the lines that are not comments. Unless told, ``#ai`` starts one between words, but not between cells."""

    def is_comment(line: Line) -> bool:
        if TAGGED.match(line.text):
            return delimiter == " " if hashtags is None else not hashtags
        return re.match(rb"\s*[#%]" if delimiter == " " else rb"# ", line.text) is not None

    rows = (Row(line, split_line(line, delimiter)) for line in lines if not is_comment(line))
    return [row for row in rows if row.cells]


def _find_delimiter(comments: list[Line], lines: list[Line], options: Options, default: str) -> str:
    sample = b"\n".join(line.text for line in lines)
    splits = {mark: as_rows(lines, mark, options.hashtags) for mark in "\t;,|" if mark.encode() in sample}
    words = as_rows(lines, " ", options.hashtags)
    if default == " ":
        tabbed = [row.cells for row in splits.get("\t", [])] == [row.cells for row in words]
        if tabbed and (comments or all(row.numbered() for row in words)):
            return " "
    for mark, rows in splits.items():
        if any(names_ends(row, options) for row in rows[:MAX_TITLE]):
            return mark
    # In "1 2 0,5" the comma belongs to the weight.
    spaced = re.compile(rb'\s*[^\s,;|"]+\s+[^\s,;|"]+(\s+([\d.,+-]+|q))*\s*')
    unquoted = (QUOTED_WORD.sub(b"q", row.line.text) for row in words)
    if default == " " and "\t" not in splits and all(map(spaced.fullmatch, unquoted)):
        return " "
    for mark, rows in splits.items():
        if 2 * sum(len(row.cells) > 1 for row in rows) >= len(rows) > 0:
            padded = mark == "\t" and default == " " and any(not _fills(row) for row in rows[-3:])
            return " " if padded and all(row.numbered() for row in words[-3:]) else mark
    return " "


def _fills(row: Row) -> bool:
    """Whether each cell is one word."""
    return all(len(cell.split()) == 1 for cell in row.cells)
