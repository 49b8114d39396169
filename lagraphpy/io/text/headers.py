"""Telling a header and a title from the first rows of edges."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from lagraphpy.errors import GraphError
from lagraphpy.graph.columns import find_columns
from lagraphpy.io.options import HEADER, Options
from lagraphpy.io.text.lines import Line, decode_label, show

SAMPLE = 200
MAX_TITLE = 20
NUMBER = re.compile(rb"[+-]?([.,]*+\d[\d.,]*+(e[+-]?\d+)?|inf|infinity|nan)", re.IGNORECASE)
_ABOUT_VERTICES = re.compile(r"^[uvij]$|^id|id\d?$|node|vert", re.IGNORECASE)


class Row(NamedTuple):
    line: Line
    cells: list[bytes]

    def labels(self) -> list[str]:
        return [re.sub(r"^'('*[=+@-])", r"\1", decode_label(cell)) for cell in self.cells]

    def numbered(self) -> bool:
        """Whether the row starts with two numbers."""
        return len(self.cells) > 1 and all(NUMBER.fullmatch(cell) for cell in self.cells[:2])

    def positional(self) -> bool:
        """Whether the row is 0, 1, 2..., perhaps after an empty corner: what pandas calls columns with no names."""
        cells = self.cells[not self.cells[0] :]
        return len(cells) > 1 and all(cell == b"%d" % place for place, cell in enumerate(cells))


def usual_width(rows: list[Row]) -> int:
    return Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0] if rows else 0


def names_ends(row: Row, options: Options) -> bool:
    """Whether the row, read as a header, has a source and a target column."""
    try:
        find_columns(row.labels(), options.source, options.target)
    except GraphError:
        return False
    return True


def describes(comment: Row, rows: list[Row], options: Options) -> bool:
    """Whether a comment that could name the columns does."""
    return not options.header and (not rows or len(comment.cells) == len(rows[0].cells))


def find_header(
    rows: list[Row], width: int, delimiter: str, options: Options, notes: list[str]
) -> tuple[Row | None, list[Row]]:
    """Return the header, if any, and the rows of data."""
    if options.header is not False and _has_row_names(rows):
        return rows[0]._replace(cells=[b"", *rows[0].cells]), rows[1:]
    numbered = bool(rows) and all(row.numbered() for row in rows[len(rows) // 2 :][-10:])
    for index, row in enumerate(rows[: MAX_TITLE * (options.header is not False)]):
        if names_ends(row, options):
            above = [title for title in rows[:index] if len(title.cells) == len(row.cells)]
            apart = index > 0 and row.line.number > rows[index - 1].line.number + 1
            doubt = any(title.numbered() or not (numbered or apart) for title in above)
            if (doubt or _could_be_edge(row, rows[index + 1 :])) and not options.header:
                raise row.line.error(f"{show(row.line.text)} may be a header or an edge: give {HEADER}")
            return row, rows[index + 1 :]
    titles = 0
    while titles < min(len(rows) - 1, MAX_TITLE) and not NUMBER.fullmatch(rows[titles].cells[0]):
        cells = len(rows[titles].cells)
        if not (cells == 1 and delimiter != " " if not numbered else cells != width):
            break
        titles += 1
    skipped, rows = rows[:titles], rows[titles:]
    if rows and (_is_header(rows, delimiter) if options.header is None else options.header):
        return rows[0], rows[1:]
    notes.extend(f"line {line.number}, {show(line.text)}, was passed over as a title" for line, _ in skipped)
    return None, rows


def _has_row_names(rows: list[Row]) -> bool:
    """Whether each row starts with a name or a number that the header has no cell for, as R writes them."""
    if len(rows) < 2 or len(rows[0].cells) < 2 or any(NUMBER.fullmatch(cell) for cell in rows[0].cells):
        return False
    first, *body = rows
    if any(len(row.cells) != len(first.cells) + 1 for row in body) or len({row.cells[0] for row in body}) < len(body):
        return False
    if all(row.line.text.startswith(b'"') for row in rows) and first.line.text.count(b'"') >= 2 * len(first.cells):
        # Where every cell is quoted, a first column of names may be the sources.
        return all(row.cells[0].isdigit() for row in body)
    return all(row.cells[0] == b"%d" % place and not row.numbered() for place, row in enumerate(body, 1)) and (
        names_ends(first, Options()) or first.cells[:2] == [b"V1", b"V2"]
    )


def _could_be_edge(header: Row, body: list[Row]) -> bool:
    """Whether a header such as u,v or node1,node2 is like the edges below it."""
    ends, values = header.cells[:2], header.cells[2:]
    if not all(NUMBER.fullmatch(cell) for cell in values):
        return False
    if all(len(end) == 1 for end in ends):
        return any({*ends} & {*row.cells[:2]} for row in body if row.cells != header.cells)
    return _counted(ends) and _recurs(header, body)


def _counted(ends: list[bytes]) -> bool:
    """Whether two names are one word with 1 and with 2."""
    return re.fullmatch(rb"(\D+)1 (?:\1)2", b" ".join(sorted(ends))) is not None


def _recurs(first: Row, body: list[Row]) -> bool:
    """Whether an end of the first row is found below, perhaps with another number."""
    below = {cell.rstrip(b"0123456789") for row in body if row.cells != first.cells for cell in row.cells[:2]}
    return any(cell.rstrip(b"0123456789") in below for cell in first.cells[:2])


def check_headerless(rows: list[Row], delimiter: str, options: Options, notes: list[str]) -> None:
    if not rows:
        return
    first, *body = rows
    tags = [cell for cell in first.cells[2:] if cell.startswith(b"#")]
    if delimiter == " " and tags and (b"#" in tags or any(len(row.cells) != len(first.cells) for row in body)):
        raise first.line.error("a comment must have a line of its own")
    if options.header is None and body and first.positional():
        # Vertices 0 and 1 are out of place above large ids, and so is a weight of 2 above 2.0 and 0.5.
        large = all(len(cell) > 1 for row in body for cell in row.cells[:2])
        if large or (delimiter != " " and all(b"." in b"".join(row.cells[2:3]) for row in body)):
            notes.append(
                f"line {first.line.number}, {show(first.line.text)}, was read as an edge, "
                f"but may be the numbers of the columns: give {HEADER}"
            )


def paired(first: str, second: str) -> bool:
    """Whether two names are of a kind, like user1 and user2, or u and v."""
    stem = r"from|to|start|end|\d+|(?<![a-z])[a-z](?![a-z])|[AB]$"
    return re.sub(stem, "", first, flags=re.IGNORECASE) == re.sub(stem, "", second, flags=re.IGNORECASE)


def _is_header(rows: list[Row], delimiter: str) -> bool:
    """Decide whether a first row with no familiar column names is a header, by comparing it with the rest."""
    first, body = rows[0], rows[1:]
    if first.positional():
        named = not any(NUMBER.fullmatch(cell) for row in body for cell in row.cells[:2])
        return not first.cells[0] or (bool(body) and named)
    if not body or len(first.cells) < 2 or any(NUMBER.fullmatch(cell) for cell in first.cells):
        return False
    numeric = [
        all(NUMBER.fullmatch(row.cells[place]) for row in body if place < len(row.cells) and row.cells[place])
        and any(place < len(row.cells) for row in body)
        for place in range(len(first.cells))
    ]
    if all(numeric[:2]) or any(numeric[2:]):
        if delimiter != " " or all(_ABOUT_VERTICES.search(label) for label in first.labels()[:2]):
            return True
        if paired(*first.labels()[:2]) and any(numeric[2:]) and not _recurs(first, body):
            return True
    else:
        named_below = {*first.cells[:2]} & {cell for row in body for cell in row.cells[:2]}
        if named_below or (delimiter == " " and (not _counted(first.cells[:2]) or _recurs(first, body))):
            return False
    raise first.line.error(f"{show(first.line.text)} may be a header or an edge: give {HEADER}")
