"""The one text layer: bytes in any encoding and line ending become numbered blocks of whole lines.

Blocks end every line with a line feed. They are UTF-8 when the file marks its encoding or the caller gives
it. Otherwise they keep the file's bytes, since numbers and delimiters are ASCII in any code page, and only
the names need decoding (see ``decode_names``).
"""

from __future__ import annotations

import codecs
import io
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain, islice
from typing import NamedTuple, TypeVar

import numpy as np
import pyarrow as pa

from lagraphpy.algebra import thread_count
from lagraphpy.errors import FormatError
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import hint
from lagraphpy.limits import require_memory

T = TypeVar("T")
U = TypeVar("U")

# On 16 M lines of two ids, blocks of 0.5, 1, 2 and 4 MiB took 1.27, 1.21, 1.26 and 1.30 s to parse.
BLOCK_BYTES = 1 << 20
# One thread reads the file for all the others, and each holds some blocks in memory.
_MAX_THREADS = 8
# Arrow's strings have 32-bit offsets.
_MAX_LINE = 1 << 30
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Block(NamedTuple):
    """``length`` whole lines, of which the first is line ``start`` of the file."""

    data: bytes
    start: int
    length: int


class Line(NamedTuple):
    number: int
    text: bytes

    def error(self, cause: str) -> FormatError:
        return FormatError(cause, line=self.number)


class Text:
    """A text file whose first lines can be looked at before its blocks are read, once."""

    def __init__(self, source: Input, encoding: str | None = None) -> None:
        self.source = source
        self.last_line = 0  # of those read so far
        self._seen: deque[Block] = deque()
        head = source.peek(512)
        is_utf8 = source.decoded or head.startswith(codecs.BOM_UTF8)
        encoding = None if is_utf8 else marked_encoding(head) or encoding
        self._unseen = cut_blocks(normalized(iter(lambda: source.read(BLOCK_BYTES), b""), encoding))

    def lines(self) -> Iterator[Line]:
        """Yield the lines that are not blank, from the top. For headers: this is a Python loop."""
        index = 0
        while index < len(self._seen) or self._look_further():
            data, number, _ = self._seen[index]
            position = 0
            for match in re.finditer(rb"\S[^\n]*", data):
                number += data.count(b"\n", position, match.start())
                position = data.rfind(b"\n", 0, match.start()) + 1
                yield Line(number, data[position : match.end()])
            index += 1

    def blocks(self, start: int = 1) -> Iterator[Block]:
        """Yield everything from line ``start`` on."""
        while self._seen or self._look_further():
            block = self._seen.popleft()
            skipped = start - block.start
            if skipped <= 0:
                yield block
            elif skipped < block.length:
                yield Block(block.data.split(b"\n", skipped)[-1], start, block.length - skipped)

    def expected_lines(self) -> int:
        """Guess, a little high, how many lines there are, from the file's size and the lines seen; or return 0."""
        seen = sum(len(block.data) for block in self._seen)
        return seen and int(1.1 * self.last_line * (self.source.size or 0) / seen)

    def _look_further(self) -> bool:
        if (block := next(self._unseen, None)) is not None:
            self._seen.append(block)
            self.last_line += block.length
        return block is not None


def marked_encoding(head: bytes) -> str | None:
    """Return the wide encoding that a byte-order mark, or the zero bytes beside ASCII, reveal."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    for encoding, zeros, others in (
        ("utf-16-le", head[1::2], head[::2]),
        ("utf-16-be", head[::2], head[1::2]),
    ):
        if 4 * zeros.count(0) > len(zeros) and 8 * others.count(0) < zeros.count(0):
            return encoding
    return None


def normalized(chunks: Iterable[bytes], encoding: str | None) -> Iterator[bytes]:
    """Convert chunks from ``encoding``, if given, to UTF-8, and their line ends to line feeds."""
    return _with_line_feeds(_transcoded(chunks, encoding) if encoding else chunks)


def _transcoded(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    for chunk in chain(chunks, [b""]):
        try:
            yield decoder.decode(chunk, final=not chunk).encode()
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                # The lines before the fault are passed on, so that it is given its line.
                yield error.object[: error.start].decode(error.encoding, "replace").encode()
            raise FormatError(f"the text is cut off, or is not {encoding}") from None


def _with_line_feeds(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Turn CR and CRLF into LF, wherever the chunks were cut."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    after_return = False
    for chunk in chunks:
        if after_return and chunk.startswith(b"\n"):
            chunk, after_return = chunk[1:], False
        if chunk:
            after_return = chunk.endswith(b"\r")
        if b"\r" in chunk:
            chunk = newlines.decode(chunk.decode("latin-1"), final=True).encode("latin-1")
        yield chunk


def cut_blocks(chunks: Iterable[bytes]) -> Iterator[Block]:
    """Regroup chunks into blocks of whole lines."""
    number, held, size = 1, list[bytes | memoryview](), 0
    try:
        for chunk in chunks:
            if (zero := chunk.find(0)) >= 0:
                cause = "a zero byte: this is not text, or it is damaged"
                raise FormatError(cause, line=number + chunk.count(b"\n", 0, zero))
            if end := chunk.rfind(b"\n") + 1:
                block = _block(b"".join([*held, memoryview(chunk)[:end]]), number)
                number, held, size = number + block.length, [], 0
                yield block
            held.append(chunk[end:])
            size += len(chunk) - end
            if size > BLOCK_BYTES:
                require_memory(16 * size, f"line {number}")
            if size > _MAX_LINE:
                raise FormatError("the line is longer than 1 GiB")
    except FormatError as error:
        raise FormatError(error.cause, line=error.line or number) from None
    # DOS ends a text file with Ctrl-Z.
    if last := b"".join(held).removesuffix(b"\x1a"):
        yield _block(last + b"\n", number)


def _block(data: bytes, start: int) -> Block:
    if b"\xef" in data:
        # Files that were joined keep their marks, each at the start of a line.
        data = data.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
    return Block(data, start, int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n"))))


def map_in_order(function: Callable[[T], U], items: Iterable[T]) -> Iterator[U]:
    """Map on the threads of ``lg.threads``, never more than a few items ahead. Arrow and NumPy release the GIL."""
    items, threads = iter(items), min(thread_count(), _MAX_THREADS)
    first = list(islice(items, 2))
    if len(first) < 2 or threads == 1:
        yield from map(function, chain(first, items))
        return
    pending: deque[Future[U]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for item in chain(first, items):
            pending.append(pool.submit(function, item))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def show(text: bytes) -> str:
    """Quote a piece of the file for a message."""
    return repr(text[:60].decode(errors="replace") + "..." * (len(text) > 60))


def decode_label(text: bytes) -> str:
    """Decode a column's name, which is in the same encoding as the rest."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", "replace")


def first_undecoded(cells: pa.Array) -> int | None:
    """Return the place of the first cell that is not UTF-8, if any."""
    try:
        cells.validate(full=True)
    except pa.ArrowInvalid:
        texts = cells.cast(pa.large_binary()).to_pylist()
        return next(place for place, text in enumerate(texts) if text.decode(errors="ignore").encode() != text)
    return None


def decoded(cells: pa.Array, lines: np.ndarray, notes: list[str]) -> pa.Array:
    """Return cells as UTF-8."""
    if (place := first_undecoded(cells)) is None:
        return cells
    return pa.array(decode_names(cells.cast(pa.large_binary()).to_pylist(), lines[place], notes), pa.large_string())


def decode_names(names: list[bytes], line: int, notes: list[str]) -> list[str]:
    """Decode names of which one, on ``line``, is not UTF-8: as Windows-1252, if they read as Western words.

    Other code pages give runs of accented letters, or symbols and capitals inside words.
    """
    accented = [name for name in names if not name.isascii()]
    for name in accented:
        if "\ufffd" not in name.decode(errors="replace"):
            cause = f"the line is not UTF-8, although {show(name)} elsewhere is: mend the line, or give "
            raise FormatError(cause + f"the code page, as in {hint('encoding', 'cp1251')}", line=line)
        guess = name.decode("cp1252", "replace")
        foreign = re.search(r"\ufffd|[^ -~]{4}|[^\W\d][£¥¦¨¬¯±³¶¸¹¼-¿†‡ˆ‰˜ƒ]|[£¥¦¨¬¯³¸¹¼-¾][^\W\d]", guess)
        if foreign:
            raise FormatError(
                f"the text is not UTF-8, and {guess!r} does not read as Western European: "
                f"give the code page, as in {hint('encoding', 'cp1251')}",
                line=line,
            )
    if not any("read as Windows-1252" in note for note in notes):
        notes.append(
            f"line {line} is not UTF-8, so names such as {accented[0].decode('cp1252')!r} were read as "
            f"Windows-1252; to confirm or change that, give {hint('encoding', 'cp1252')}"
        )
    return [name.decode("cp1252") for name in names]
