"""Lines that start as ``#ai ann`` does, which may be comments or edges."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from lagraphpy.io.options import HASHTAGS
from lagraphpy.io.text.lines import Block, Line, show

_START = rb"[ \t]*+[#%]"
_LETTER = rb"[\w\x80-\xff]"
TAGGED = re.compile(_START + _LETTER)
_TAGGED_LINE = re.compile(rb"^%s%s.*" % (_START, _LETTER), re.MULTILINE)
_PLAIN_COMMENT = re.compile(rb"^%s(?!%s).*" % (_START, _LETTER), re.MULTILINE)


def without_comments(block: Block, hashtags: bool) -> Block:
    """Blank the comments that are plainly such if ``hashtags`` are names, and otherwise the tagged lines."""
    if b"#" not in block.data and b"%" not in block.data:
        return block
    return block._replace(data=(_PLAIN_COMMENT if hashtags else _TAGGED_LINE).sub(b"", block.data))


def could_be_edge(words: list[bytes], width: int | None, numbered: bool) -> bool:
    """Whether a tagged line has the form of the rows: ``width`` words, if all have as many, and perhaps numbers."""
    if len(words) < 2 or width not in (None, len(words)):
        return False
    # Among numbers, "#1 2" is an edge that was switched off.
    return not numbered or (words[1].isdigit() and not words[0][1:].isdigit())


def note_tagged(line: Line, notes: list[str]) -> None:
    """Say, of the first such line only, that it was taken for a comment."""
    if not any(note.endswith(HASHTAGS) for note in notes):
        notes.append(
            f"line {line.number}, {show(line.text)}, was passed over as a comment, as are any more like it, "
            f"but has the form of an edge: give {HASHTAGS}"
        )


def watched(blocks: Iterable[Block], width: int | None, numbered: bool, notes: list[str]) -> Iterator[Block]:
    """Pass blocks of words on, and note the first tagged line that could be an edge."""
    blocks = iter(blocks)
    for block in blocks:
        tagged = _TAGGED_LINE.finditer(block.data) if b"#" in block.data or b"%" in block.data else ()
        found = next((match for match in tagged if could_be_edge(match[0].split(), width, numbered)), None)
        if found is not None:
            note_tagged(Line(block.start + block.data.count(b"\n", 0, found.start()), found[0]), notes)
        yield block
        if found is not None:
            break
    yield from blocks
