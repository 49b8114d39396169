"""Cutting a block of lines into cells, which remember their lines."""

from __future__ import annotations

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import chain
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from lagraphpy.errors import FormatError
from lagraphpy.io.options import RAGGED
from lagraphpy.io.text.lines import Block, Line, show
from lagraphpy.io.text.quotes import GUARD, QUOTED_WORD, guard_padding, quoted_words

NO_BREAK_SPACE = "\N{NO-BREAK SPACE}".encode()


class Column(NamedTuple):
    """Arrow strings, not checked to be UTF-8, and the line of each."""

    cells: pa.Array
    lines: np.ndarray

    def select(self, rows: np.ndarray) -> Column:
        """Select rows by a mask or by indices."""
        return Column(self.cells.filter(rows) if rows.dtype == bool else self.cells.take(rows), self.lines[rows])

    def text(self, row: int) -> bytes:
        return self.cells[row].as_buffer().to_pybytes()

    def lengths(self) -> np.ndarray:
        return pc.binary_length(self.cells).to_numpy()

    def matches(self, pattern: str) -> np.ndarray:
        """Mark the cells that match ``pattern`` from end to end."""
        return pc.match_substring_regex(self.cells, f"^(?:{pattern})$").to_numpy(zero_copy_only=False)

    def replace(self, pattern: str, replacement: str) -> Column:
        return Column(pc.replace_substring_regex(self.cells, pattern, replacement), self.lines)

    def refuse(self, faulty: np.ndarray, cause: str, kind: type[FormatError] = FormatError) -> None:
        """Raise at the first faulty cell, if any. The cell takes the place of ``{}`` in ``cause``."""
        if faulty.any():
            row = int(faulty.argmax())
            raise kind(cause.replace("{}", show(self.text(row))), line=int(self.lines[row]))


class Words(NamedTuple):
    """Lines of any number of words: row i has ``counts[i]`` of them, and is line ``lines[i]``."""

    words: Column
    counts: np.ndarray
    lines: np.ndarray

    def places(self) -> np.ndarray:
        """Return each word's index within its line."""
        return np.arange(len(self.words.lines)) - np.repeat(self.counts.cumsum() - self.counts, self.counts)


class _Spans:
    """A block as Arrow strings that copy nothing: string 2k is word k, and the odd ones are the white space between.

    Taking columns from these is twice as fast as Arrow's CSV reader (25 against 46 ns for a line of two ids).
    """

    def __init__(self, block: Block) -> None:
        self.block = block
        data = block.data.replace(NO_BREAK_SPACE, b" ") if b"\xc2" in block.data else block.data
        self.text = np.frombuffer(data, np.uint8)
        blank = np.ones(len(data) + 1, bool)
        # Tab to carriage return are 9 to 13; what is less wraps round.
        np.less(self.text - 9, 5, out=blank[1:])
        blank[1:] |= self.text == ord(" ")
        self.bounds = np.flatnonzero(blank[1:] != blank[:-1])
        offsets = pa.py_buffer(self.bounds.astype(np.int32))
        self.strings = pa.StringArray.from_buffers(max(len(self.bounds) - 1, 0), offsets, pa.py_buffer(data))

    def is_grid(self, width: int) -> bool:
        """Whether there are ``width`` words to a line, with a line end right after the last of them."""
        ends = self.bounds[2 * width - 1 :: 2 * width]
        return len(self.bounds) == 2 * width * self.block.length and bool((self.text.take(ends) == ord("\n")).all())

    def rows(self, comments: bytes) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the first word, the count of words and the line of each row that is not a comment."""
        after = self.bounds.searchsorted(np.flatnonzero(self.text == ord("\n")), "right") // 2
        counts = np.diff(after, prepend=0)
        first, kept = after - counts, counts == 0
        kept[~kept] = ~np.isin(self.text[self.bounds[2 * first[~kept]]], list(comments))
        return first[kept], counts[kept], self.block.start + np.flatnonzero(kept)


def split_words(block: Block, comments: bytes) -> Words:
    """Split at white space. Blank lines are kept; those that start with one of ``comments`` are not."""
    spans = _Spans(block)
    first, counts, lines = spans.rows(comments)
    words = np.arange(counts.sum()) + np.repeat(first - (counts.cumsum() - counts), counts)
    return Words(Column(spans.strings.take(2 * words), np.repeat(lines, counts)), counts, lines)


def split_columns(block: Block, width: int, comments: bytes = b"#%", *, lists: bool = False) -> list[Column]:
    """Split at white space into ``width`` columns, passing over comments and blank lines.

    With ``lists``, the error for other widths names adjacency lists, if the lines could be those.
    """
    spans = _Spans(block)
    if spans.is_grid(width) and not any(mark in block.data for mark in comments):
        starts, lines = np.arange(0, len(spans.bounds), 2 * width), np.arange(block.start, block.start + block.length)
    else:
        first, counts, lines = spans.rows(comments)
        if (wrong := (counts != width) & (counts != 0)).any():
            row, advice = wrong.argmax(), RAGGED * bool(lists and wrong.sum() > 1 and _like_lists(block, comments))
            raise _wrong_width(block, int(lines[row]), counts[row], width, advice)
        starts, lines = 2 * first[counts > 0], lines[counts > 0]
    return [Column(pc.take(spans.strings[2 * place :], starts, boundscheck=False), lines) for place in range(width)]


def _like_lists(block: Block, comments: bytes) -> bool:
    """Whether each line starts with a vertex of its own, and the words are all integers or all names."""
    rows = split_words(block, comments)
    heads = rows.words.select(rows.places() == 0).cells
    alike = rows.words.matches(r"\d+").all() or not rows.words.matches(r"[+-]?[\d.,]+|[#{].*").any()
    return bool(alike) and len(heads.unique()) == len(heads)


def split_quoted(block: Block, width: int, comments: bytes) -> list[Column]:
    """Split as ``split_columns`` does, where a word in quotes may hold spaces."""
    data = block.data
    if b'"' not in data or not QUOTED_WORD.search(data):
        return split_columns(block, width, comments, lists=True)
    if data.count(b'"') % 2 == 0 and not any(mark in data for mark in b"\\\t" + comments):
        columns = _parse(block, width, " ", quoted=True)
        if columns and all(column.lengths().all() for column in columns):
            return columns
    rows, lines = [], []
    for number, line in enumerate(data.split(b"\n"), block.start):
        if line.strip() and line.lstrip()[0] not in comments:
            # A quote may be a word itself, as in a graph of a text's tokens.
            if len(words := quoted_words(line)) != width and (len(words) != 1 or len(line.split()) != width):
                raise _wrong_width(block, number, len(words), width, "")
            rows.append(words if len(words) == width else line.split())
            lines.append(number)
    return _as_columns(rows, lines, width)


def split_delimited(block: Block, width: int, delimiter: str) -> list[Column]:
    """Split CSV into ``width`` trimmed columns, passing over blank rows and empty cells on the right."""
    quoted, columns = b'"' in block.data, None
    guarded = guard_padding(block.data, delimiter) if quoted else None
    block = block._replace(data=(data := guarded or block.data))
    # Arrow takes a quote after padding as text, and closes an open quote at the end without a word.
    loose = quoted and (data.count(b'"') % 2 or f'{delimiter} "'.encode() in data)
    if not loose and not (b"#" in data and b"\n# " in b"\n" + data):
        first = next(_csv_rows(block, delimiter))[1]
        columns = _parse(block, max(width, len(first)), delimiter, quoted=quoted)
        if not columns and not quoted:
            trimmed = re.sub(rb"(?<!%s)%s++\n" % ((re.escape(delimiter.encode()),) * 2), b"\n", data)
            columns = _parse(block._replace(data=trimmed), width, delimiter, quoted=False)
    if columns and (b" " in data or b"\t" in data):
        columns = [Column(pc.ascii_trim_whitespace(cells), lines) for cells, lines in columns]
    if not columns or any(column.lengths().any() for column in columns[width:]):
        columns = _split_irregular(block, width, delimiter)
    if NO_BREAK_SPACE[:1] in data and NO_BREAK_SPACE in data:
        columns = [column.replace(r"^[\s\xa0]+|[\s\xa0]+$", "") for column in columns]
    if guarded:
        columns = [Column(pc.ascii_trim(cells, GUARD.decode()), lines) for cells, lines in columns]
    filled = reduce(np.logical_or, (column.lengths() > 0 for column in columns))
    return [column if filled.all() else column.select(filled) for column in columns[:width]]


def whole_records(blocks: Iterable[Block], delimiter: str) -> Iterator[Block]:
    """Move a record that was cut at a line break inside quotes to the block where it ends."""
    rest = Block(b"", 0, 0)
    for block in blocks:
        if rest.data:
            block = Block(rest.data + block.data, rest.start, rest.length + block.length)
        rest = Block(b"", 0, 0)
        if b'"' in block.data and block.data.count(b'"') % 2:
            try:
                deque(_csv_rows(block, delimiter), maxlen=0)
            except _OpenQuote as error:
                whole = (error.line or 0) - block.start
                rest = Block(block.data.split(b"\n", whole)[-1], block.start + whole, block.length - whole)
                block = Block(block.data[: -len(rest.data)], block.start, whole)
        if block.length:
            yield block
    if rest.data:
        yield rest


def split_line(line: Line, delimiter: str) -> list[bytes]:
    """Split one line as the functions above do, a space standing for any white space."""
    text = line.text.replace(NO_BREAK_SPACE, b" ")
    if delimiter == " ":
        return quoted_words(text) if b'"' in text else text.split()
    try:
        return _trimmed(next(csv.reader([text.decode("latin-1")], delimiter=delimiter, skipinitialspace=True)))
    except csv.Error as error:
        raise line.error(str(error)) from None


def _parse(block: Block, width: int, delimiter: str, *, quoted: bool) -> list[Column] | None:
    """Return the columns if each line has exactly ``width`` cells."""
    names = [str(place) for place in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(block.data),
            pyarrow.csv.ReadOptions(use_threads=False, block_size=len(block.data) + 1, column_names=names),
            pyarrow.csv.ParseOptions(delimiter=delimiter, quote_char=quoted and '"', ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    if table.num_rows != block.length:
        return None
    lines = np.arange(block.start, block.start + block.length)
    return [Column(cells.chunk(0) if cells.num_chunks == 1 else cells.combine_chunks(), lines) for cells in table]


class _OpenQuote(FormatError):
    """A block that ends inside quotes."""


def _csv_rows(block: Block, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with its line. Latin-1 carries any bytes through the csv module unchanged."""
    record: list[str] = []

    def lines() -> Iterator[str]:
        # A quote that is still open swallows the blank line added here.
        for line in chain(io.BytesIO(block.data), [b"\n"]):
            record.append("\n" if line.startswith(b"# ") and not record else line.decode("latin-1"))
            yield record[-1]

    reader, number = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), block.start
    try:
        for row in reader:
            if row and reader.line_num > block.length:
                raise _OpenQuote("a quote is never closed", line=number)
            if len(record) > 1:
                # Two stray quotes would join the rows between them, so such a record must be well formed.
                next(csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True))
            yield number, row
            number += len(record)
            record.clear()
    except csv.Error as error:
        raise FormatError(f"a quote is out of place ({error})", line=number) from None


def _split_irregular(block: Block, width: int, delimiter: str) -> list[Column]:
    """Split row by row: for blocks with comments, rows of unequal length, or line breaks inside quotes."""
    rows, lines = [], []
    for number, row in _csv_rows(block, delimiter):
        cells = _trimmed(row)
        if not cells or (cells[0].startswith((b"#", b"%")) and len(row) < width):
            continue
        if len(cells) > width or len(row) < width:
            raise _wrong_width(block, number, len(row), width, "")
        rows.append(cells + [b""] * (width - len(cells)))
        lines.append(number)
    return _as_columns(rows, lines, width)


def _as_columns(rows: list[list[bytes]], lines: list[int], width: int) -> list[Column]:
    numbers = np.array(lines, np.int64)
    return [Column(as_cells([row[place] for row in rows]), numbers) for place in range(width)]


def as_cells(texts: list[bytes]) -> pa.Array:
    return pa.array(texts, pa.binary()).view(pa.string())


def _trimmed(row: list[str]) -> list[bytes]:
    cells = [cell.encode("latin-1").strip() for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _wrong_width(block: Block, line: int, found: int, width: int, advice: str) -> FormatError:
    text = block.data.split(b"\n")[line - block.start].replace(GUARD, b"")
    return FormatError(f"expected {width} fields, found {found} in {show(text)}{advice}", line=line)
