"""What quotes protect: the spaces inside a word, and the spaces at the ends of a cell."""

from __future__ import annotations

import re

_INSIDE = rb'(?:[^"\\\n]|\\.|"")*+'
QUOTED_WORD = re.compile(rb'(?<!\S)"%s"(?!\S)' % _INSIDE)
_WORD = re.compile(rb'"(%s)"(?!\S)|(\S+)' % _INSIDE)
# R escapes with a backslash, and pandas doubles the quote.
_ESCAPE = re.compile(rb'\\(["\\])|"(")')
# R pads formatted numbers inside their quotes.
_PADDED_VALUE = re.compile(rb"[\s\d.,:/+-]*")
# No text has this byte, so it can stand between a quote and a space while cells are trimmed.
GUARD = b"\0"


def quoted_words(line: bytes) -> list[bytes]:
    """Split at white space that is not inside a quoted word."""
    return [plain or _ESCAPE.sub(rb"\1\2", quoted) for quoted, plain in _WORD.findall(line)]


def guard_padding(data: bytes, delimiter: str) -> bytes | None:
    """Put ``GUARD`` round each quoted cell's text that starts or ends in a space; return None if none does."""
    mark = re.escape(delimiter.encode())
    if b' "' not in data and b'" ' not in data:
        return None

    def guarded(cell: re.Match[bytes]) -> bytes:
        if cell[2] == cell[2].strip(b" ") or _PADDED_VALUE.fullmatch(cell[2]):
            return cell[0]
        return b'%s"%s"' % (cell[1], GUARD + cell[2] + GUARD)

    data = re.sub(rb'(?<![^%s\n])( *+)"((?:[^"]|"")*+)"' % mark, guarded, data)
    return data if GUARD in data else None
