"""Users' names and values: spelled briefly, matched with what may have been meant, and kept apart."""

from __future__ import annotations

import reprlib
from collections.abc import Container, Iterable
from difflib import get_close_matches
from itertools import islice
from typing import Any

import numpy as np

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 60
_LONGEST = 120
_MOST_LISTED = 12
# difflib compares this many words with another in some tens of milliseconds.
_SHORTLIST = 300


def show(value: Any) -> str:
    """Spell a value for a message, in a line at most."""
    try:
        text = _BRIEF.repr(value.item() if isinstance(value, np.number | np.str_) else value)
    except ValueError:  # An integer of more digits than Python will print.
        text = f"<{type(value).__name__}>"
    return text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."


def unused(name: str, taken: Container[str]) -> str:
    """Return a column's name, with as many underscores after it as tell it from those that are taken."""
    while name in taken:
        name += "_"
    return name


def listed(values: Iterable[Any]) -> str:
    """Spell the first few of some values."""
    first = list(islice(values, _MOST_LISTED + 1))
    return ", ".join(map(show, first[:_MOST_LISTED])) + (", ..." if len(first) > _MOST_LISTED else "")


def nearest(word: str, known: list[Any]) -> list[str]:
    """Return up to three of the known texts that are most like a word, whatever their case."""
    word, texts = word.strip().lower(), [text for text in known if isinstance(text, str)]
    if not 0 < len(word) <= _LONGEST:
        return []
    if len(texts) > _SHORTLIST:
        texts = _shortlist(word, texts)
    spellings = {text.lower(): text for text in texts if len(text) <= 2 * _LONGEST}
    if word in spellings:
        return [spellings[word]]
    close = get_close_matches(word, spellings, 3) or [text for text in spellings if word in text][:3]
    return [spellings[text] for text in close]


def _shortlist(word: str, texts: list[str]) -> list[str]:
    """Return the texts that share the most of a word's start and end, or that hold it."""
    import pyarrow as pa
    import pyarrow.compute as pc

    try:
        cells, pattern = pc.utf8_lower(pa.array(texts, pa.large_string())), word.encode()
    except UnicodeError:
        return []
    # One slip leaves all that is before it, and all that is after it.
    shared = len(word) * pc.match_substring(cells, pattern).to_numpy(zero_copy_only=False)
    for test, part in ((pc.starts_with, lambda k: word[:k]), (pc.ends_with, lambda k: word[-k:])):
        left, places = cells, np.arange(len(cells))
        for length in range(1, len(word) + 1):
            passed = test(left, part(length))
            if passed.false_count:
                left, places = left.filter(passed), places[passed.to_numpy(zero_copy_only=False)]
            shared[places] += 1
    score = shared - abs(pc.utf8_length(cells).to_numpy() - len(word)) / 2
    return [texts[k] for k in np.sort(np.argpartition(-score, _SHORTLIST)[:_SHORTLIST])]
